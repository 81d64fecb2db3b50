#!/usr/bin/python3
"""A flow stage for outside_stage.lua: rigid_flow.py IN.h5 OUT.h5 sets a rigid rotation."""
import shutil
import sys

import h5py


def main(source: str, target: str) -> None:
    shutil.copyfile(source, target)
    with h5py.File(target, "r+") as state:
        x, y = (state["mesh/points"][:] - 0.5).T
        state["fields/velocity"][:, 0] = -y
        state["fields/velocity"][:, 1] = x
        state["fields/pressure"][:] = (x**2 + y**2) / 2


if __name__ == "__main__":
    main(*sys.argv[1:])
