#include "physics/constraints.h"

#include "base/memory.h"

/* Slip walls that meet at more than about 40 degrees form a corner, where nothing can slide. */
static const double corner_cosine = 0.75;

typedef struct {
    const Condition *condition; /* the strongest of the node's facets */
    int shares;                 /* how many of its facets give the velocity */
    Vector normal;              /* summed by length, so that sliding carries no net flux */
    bool corner;
} Meeting;

static Status meet(const Mesh *mesh, const Model *model, double time, int facet, int end,
                   Meeting *meeting, Vector *value)
{
    const Condition *condition = model_condition(model, mesh->facet_labels[facet]);
    if (!meeting->condition || condition->kind > meeting->condition->kind)
        meeting->condition = condition;
    if (condition->kind == CONDITION_SLIP) {
        const Vector normal = mesh_normal(mesh, mesh->facets[facet]);
        meeting->corner |= vector_dot(normal, meeting->normal) <
                           corner_cosine * vector_norm(normal) * vector_norm(meeting->normal);
        meeting->normal = vector_add(meeting->normal, normal);
    } else if (condition->kind == CONDITION_VELOCITY) {
        Vector given;
        TRY(source_evaluate(&condition->value, mesh->points[mesh->facets[facet][end]], time,
                            &given));
        *value = vector_add(*value, given);
        meeting->shares++;
    }
    return STATUS_OK;
}

static Constraint settle(const Meeting *meeting, Vector summed_value)
{
    if (!meeting->condition || condition_is_natural(meeting->condition))
        return (Constraint){.free = sym_identity()};
    Constraint constraint = {.held = true};
    if (meeting->condition->kind == CONDITION_VELOCITY) {
        constraint.value = vector_scale(1.0 / meeting->shares, summed_value);
    } else if (meeting->condition->kind == CONDITION_SLIP && !meeting->corner) {
        constraint.free = sym_tangential(meeting->normal);
    }
    return constraint;
}

Status constraints_find(const Mesh *mesh, const Model *model, double time, Constraint *constraints)
{
    SCRATCH Meeting *meetings = NEW(Meeting, mesh->node_count);
    SCRATCH Vector *values = NEW(Vector, mesh->node_count);
    for (int facet = 0; facet < mesh->facet_count; facet++)
        for (int end = 0; end < FACET_NODES; end++) {
            const int node = mesh->facets[facet][end];
            TRY(meet(mesh, model, time, facet, end, &meetings[node], &values[node]));
        }
    for (int node = 0; node < mesh->node_count; node++)
        constraints[node] = settle(&meetings[node], values[node]);
    return STATUS_OK;
}

void constraints_impose(const Mesh *mesh, const Constraint *constraints, Vector *velocity)
{
    for (int node = 0; node < mesh->node_count; node++) {
        const Constraint *constraint = &constraints[node];
        if (constraint->held)
            velocity[node] =
                vector_add(sym_apply(constraint->free, velocity[node]), constraint->value);
    }
}
