"""Edits copies of the version-1 states with h5py, for damaged_state_spec.lua.

    damage.py faults    writes NAME.h5 for each fault, and prints NAME, a tab, and the cause
    damage.py edits     writes NAME.h5 for each harmless edit, and prints NAME
"""
import pathlib
import shutil
import sys

import h5py
import numpy as np

FIXTURES = pathlib.Path(__file__).parent / "fixtures/version-1"
BETWEEN, WITHIN = FIXTURES / "between-steps.h5", FIXTURES / "within-step.h5"
VELOCITY, PRESSURE, PHI = "fields/velocity", "fields/pressure", "solids/disc/phi"


def remove(*paths):
    def edit(state):
        for path in paths:
            del state[path]
    return edit


def put(path, where, value):
    return lambda state: state[path].__setitem__(where, value)


def replace(path, change=lambda values: values, **storage):
    def edit(state):
        values = change(state.pop(path)[...])
        state.create_dataset(path, data=values, **storage)
    return edit


def declare(path, shape, **storage):
    """A dataset of which nothing is written. None stands for the number of nodes."""
    def edit(state):
        extent = [len(state["mesh/points"]) if size is None else size for size in shape]
        state.pop(path, None)
        state.create_dataset(path, extent, "f8", **storage)
    return edit


def link(path, target):
    def edit(state):
        state.pop(path, None)
        state[path] = target
    return edit


def attribute(path, name, value):
    if value is None:
        return lambda state: state[path].attrs.__delitem__(name)
    return lambda state: state[path].attrs.create(name, value)


def note(name, value):
    return attribute("notes", name, value)


def each(*edits):
    def edit(state):
        for one in edits:
            one(state)
    return edit


def virtual_pressure(state):
    shape = state.pop(PRESSURE).shape
    layout = h5py.VirtualLayout(shape, "f8")
    layout[:] = h5py.VirtualSource("other.h5", PRESSURE, shape)
    state.create_virtual_dataset(PRESSURE, layout)


def turn_last_refined_cell(state):
    cells, parents = state["mesh/cells"][...], state["mesh/parents"][...]
    cell = np.flatnonzero(parents[cells[:, 0], 0] >= 0)[-1]
    state["mesh/cells"][cell] = np.roll(cells[cell], 1)


def flatten_first_cell(state):
    first, second, _ = state["mesh/cells"][0]
    state["mesh/points"][first] = state["mesh/points"][second]


def bare_mesh(points, cells):
    def edit(state):
        remove(*state)(state)
        state["mesh/points"], state["mesh/cells"] = points, cells
    return edit


def move_pressure_behind_link(state):
    state.move(PRESSURE, "mine")
    state[PRESSURE] = h5py.SoftLink("/mine")


def rewrite(name, libver="earliest", **storage):
    """Copies a state dataset by dataset, as a user's own writer would."""
    with h5py.File(BETWEEN) as source, h5py.File(name, "w", libver=libver) as state:
        def copy(path, item):
            if path.startswith("VTKHDF"):
                return
            if isinstance(item, h5py.Group):
                made = state.create_group(path)
            else:
                made = state.create_dataset(path, data=item[...], **storage)
            made.attrs.update(item.attrs)
        state.attrs.update(source.attrs)
        source.visititems(copy)


SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
NOT_BISECTED = "/mesh/parents: the cells round node"
TOO_LARGE = "too large for a state of"
ELSEWHERE = "/fields/pressure is virtual, or keeps its data in another file"

FAULTS = {
    "no-format": (attribute("/", "format", None), "not a Pliant state"),
    "other-format": (attribute("/", "format", "vtk"), "not a Pliant state"),
    "newer": (attribute("/", "version", 2), "format version 2"),
    "version-as-text": (attribute("/", "version", "1"), "attribute version"),
    "three-dimensions": (attribute("/", "dimension", 3), "its dimension is 3"),
    "negative-step": (attribute("/", "step", -1), "attribute step is -1"),
    "nan-time": (attribute("/", "time", np.nan), "attribute time"),
    "vast-time": (attribute("/", "time", 1e300), "attribute time is 1e+300"),
    "two-times": (attribute("/", "time", [0, 1]), "attribute time"),

    "no-mesh": (remove("mesh"), "/mesh is missing"),
    "no-points": (remove("mesh/points"), "/mesh/points is missing"),
    "no-cells": (remove("mesh/cells"), "/mesh/cells is missing"),
    "no-facets": (remove("mesh/facets"), "/mesh/facets is missing"),
    "no-facet-labels": (remove("mesh/facet_labels"), "/mesh/facet_labels is missing"),
    "empty-cells": (replace("mesh/cells", lambda cells: cells[:0]), "/mesh/cells is empty"),
    "points-in-space": (declare("mesh/points", (None, 3)), "by 3, and should be"),
    "nan-point": (put("mesh/points", (5, 0), np.nan), "node 5 is at (nan"),
    "far-point": (put("mesh/points", (0, 0), -1e150), "node 0 is at (-1e+150"),
    "flat-cell": (flatten_first_cell, "flat or inside out"),
    "index-too-high": (put("mesh/cells", (3, 1), 10**6), "a cell refers to node 1000000"),
    "index-negative": (put("mesh/facets", (3, 1), -2), "a facet refers to node -2"),
    "index-fraction": (replace("mesh/cells", lambda cells: cells + 0.5), "not a 32-bit integer"),
    "index-nan": (replace("mesh/parents", lambda ends: ends * np.nan), "/mesh/parents holds nan"),
    "label-too-wide": (replace("mesh/facet_labels", lambda labels: labels.astype("i8") << 32),
                       "not a 32-bit integer"),
    "facet-dropped": (each(replace("mesh/facets", lambda rows: rows[1:]),
                           replace("mesh/facet_labels", lambda rows: rows[1:])), "or a gap"),
    "hanging-node": (bare_mesh(SQUARE + [[0.5, 0.5]], [[0, 1, 2], [0, 4, 3], [4, 2, 3]]),
                     "touch without sharing nodes"),
    "cell-on-cell": (bare_mesh(SQUARE + [[0.5, 0.1], [0.9, 0.1], [0.9, 0.5]],
                               [[0, 1, 2], [0, 2, 3], [4, 5, 6]]), "cells overlap"),

    "own-parent": (put("mesh/parents", 0, (0, 1)), "not two older nodes"),
    "wrong-parents": (put("mesh/parents", -1, (0, 1)), NOT_BISECTED),
    "lost-parents": (put("mesh/parents", -1, (-1, -1)), NOT_BISECTED),
    "first-node-with-parents": (put("mesh/parents", 4, (0, 1)), NOT_BISECTED),
    "turned-cell": (turn_last_refined_cell, NOT_BISECTED),

    "group-missing": (remove("mesh/groups/1"), "/mesh/groups/1 is missing"),
    "group-unnamed": (attribute("mesh/groups/2", "name", None), "/mesh/groups/2: the attribute"),
    "group-of-volumes": (attribute("mesh/groups/0", "dimension", 3), "dimension is 3"),
    "group-doubled": (attribute("mesh/groups/0", "number", 3), "have the same number"),

    "short-field": (replace(PRESSURE, lambda values: values[1:]), "by 1, and should be"),
    "turned-field": (replace(VELOCITY, np.transpose), "/fields/velocity is 2 by"),
    "full-tensor": (declare("solids/disc/B", (None, 2, 2)), "not a list or a table"),
    "text-field": (replace(PRESSURE, lambda values: values.astype("S8")), "not hold real numbers"),
    "complex-field": (replace(PRESSURE, lambda values: values * 1j), "not hold real numbers"),
    "group-as-field": (link(PRESSURE, h5py.SoftLink("/mesh")), "is not a dataset"),
    "looping-link": (link("rates/" + PHI, h5py.SoftLink("/rates/" + PHI)), "is not a dataset"),
    "nan-velocity": (put(VELOCITY, (7, 1), np.nan), "/fields/velocity is not finite at"),
    "infinite-rate": (put("rates/" + PHI, 7, np.inf), "/rates/solids/disc/phi is not finite"),
    "vast-velocity": (put(VELOCITY, (7, 1), 1e200), "/fields/velocity is 1e+200"),
    "vast-phi": (put(PHI, 7, 1e6), "/solids/disc/phi is 1e+06"),
    "rate-of-other-shape": (declare("rates/fields/dye", (None, 2)), "differ in shape"),

    "vast-points": (declare("mesh/points", (2 * 10**8, 2), chunks=(1000, 2)), TOO_LARGE),
    "vast-cells": (declare("mesh/cells", (2**40, 3), chunks=(1000, 3)), TOO_LARGE),
    "vast-own-field": (declare("fields/mine", (None, 10**6), chunks=(1, 1000)), TOO_LARGE),

    "external-link": (link(PRESSURE, h5py.ExternalLink("other.h5", PRESSURE)),
                      "/fields/pressure is a link to another file"),
    "external-mesh": (link("mesh", h5py.ExternalLink("other.h5", "mesh")),
                      "/mesh is a link to another file"),
    "hidden-external-link": (each(link("mine/far", h5py.ExternalLink("other.h5", PRESSURE)),
                                  link(PRESSURE, h5py.SoftLink("/mine/far"))), "is not a dataset"),
    "external-storage": (declare(PRESSURE, (None,), external="zeros.bin"), ELSEWHERE),
    "virtual": (virtual_pressure, ELSEWHERE),
    "plugin": (replace(PRESSURE, compression="lzf"), "needs the HDF5 plugin 32000"),

    "negative-dt": (note("dt", -0.1), "the note dt is -0.1"),
    "no-next-step": (note("next_dt", 0), "the note next_dt is 0"),
    "no-length": (note("length", 0), "the note length is 0"),
    "negative-area": (note("solids/disc/initial_area", -1), "initial_area is -1"),
    "nan-note": (note("speed", np.nan), "/notes: the attribute speed"),
    "text-note": (note("speed", "high"), "/notes: the attribute speed"),
    "fixed-step-alone": (each(note("fixed_dt", 0.01), note("next_dt", None)), "next_dt is missing"),
}

FAULTS_WITHIN_A_STEP = {
    "no-previous": (remove("previous"), "/previous/fields/velocity is missing"),
    "no-previous-velocity": (each(remove("previous/" + VELOCITY),
                                  attribute("/", "within_step", None)),
                             "/previous/fields/velocity is missing"),
    "no-previous-phi": (remove("previous/" + PHI), "/previous/solids/disc/phi is missing"),
    "narrow-previous": (each(declare("fields/dye", (None, 9)),
                             declare("previous/fields/dye", (None,))), "differ in shape"),
    "no-notes": (remove("notes"), "the note dt is missing"),
    "no-alpha": (note("alpha", None), "the note alpha is missing"),
    "no-start": (note("previous_time", None), "the note previous_time is missing"),
    "step-backwards": (note("previous_time", 5), "from previous_time = 5"),
}

# None of these changes what the state means.
EDITS = {
    "written-in-place": lambda state: put(VELOCITY, np.s_[3:9], state[VELOCITY][3:9])(state),
    "replaced": replace(VELOCITY),
    "column": replace(PRESSURE, lambda values: values[:, None]),
    "big-endian": replace(VELOCITY, lambda values: values.astype(">f8")),
    "wide-indices": replace("mesh/cells", lambda cells: cells.astype("u8")),
    "float-indices": replace("mesh/cells", lambda cells: cells.astype("f8")),
    "soft-link": move_pressure_behind_link,
    "own-mask": lambda state: link("fields/inside", state[PHI][...] > 0)(state),
    "own-zeros": declare("fields/mine", (None, 4)),
    "own-things": each(link("mine/remark", "text"), attribute("/", "author", "me"), note("k", -1)),
    "no-views": remove("VTKHDF", "derived", "cells/eta"),
}

REWRITES = {
    "rewritten": {},
    "compressed": {"compression": "gzip", "shuffle": True},
    "latest": {"libver": "latest", "chunks": True},
}


def write(name, source, edit):
    shutil.copyfile(source, name)
    with h5py.File(name, "r+") as state:
        edit(state)


def write_faults():
    # The files that some states point to are sound, so that only a refusal can fail them.
    shutil.copyfile(BETWEEN, "other.h5")
    pathlib.Path("zeros.bin").write_bytes(bytes(100000))
    for source, faults in (BETWEEN, FAULTS), (WITHIN, FAULTS_WITHIN_A_STEP):
        for name, (edit, cause) in faults.items():
            write(f"{name}.h5", source, edit)
            print(name, cause, sep="\t")


def write_edits():
    for name, edit in EDITS.items():
        write(f"{name}.h5", BETWEEN, edit)
    for name, options in REWRITES.items():
        rewrite(f"{name}.h5", **options)
    print(*EDITS, *REWRITES, sep="\n")


if __name__ == "__main__":
    {"faults": write_faults, "edits": write_edits}[sys.argv[1]]()
