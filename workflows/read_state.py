#!/usr/bin/python3
"""Reads a state with h5py, and prints its top speed and the size and place of each solid.

    pliant run workflows/disc.lua -o out/short --set time.stop=0.5
    /usr/bin/python3 workflows/read_state.py out/short/final.h5
"""
import sys

import h5py
import numpy as np


def describe(state: h5py.File) -> None:
    points, cells = state["mesh/points"][:], state["mesh/cells"][:]
    speed = np.linalg.norm(state["fields/velocity"][:], axis=1)
    print(f"t = {state.attrs['time']:g}: {len(cells)} cells, top speed {speed.max():.4g}")

    corners = points[cells]  # by cell, corner and axis
    areas = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 2
    for name, solid in state.get("solids", {}).items():
        inside = solid["phi"][:][cells].mean(axis=1) > 0  # whole cells; history.csv cuts them
        if inside.any():
            x, y = np.average(corners[inside].mean(axis=1), axis=0, weights=areas[inside])
            print(f"{name}: area {areas[inside].sum():.4g}, centroid {x:.4g} {y:.4g}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: read_state.py STATE.h5")
    with h5py.File(sys.argv[1], "r") as opened:
        describe(opened)
