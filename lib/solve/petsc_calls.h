/* What the users of PETSc's solvers share. */
#pragma once

#include <petscksp.h>
#include <stdbool.h>

#include "base/status.h"

#define TRY_PETSC(call) TRY(petsc_status((call), #call))

static inline Status petsc_status(PetscErrorCode code, const char *call)
{
    if (code == 0) return STATUS_OK;
    const char *general = "";
    char *specific = NULL;
    PetscErrorMessage(code, &general, &specific);
    const bool bad_option = code == PETSC_ERR_ARG_UNKNOWN_TYPE || strstr(call, "FromOptions");
    return FAIL(bad_option ? STATUS_BAD_INPUT : STATUS_ERROR, "PETSc: %s",
                specific && *specific ? specific : general);
}
