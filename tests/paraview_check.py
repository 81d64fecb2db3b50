"""Opens states in ParaView, and checks their arrays.

pvpython tests/paraview_check.py FILE.xdmf|FILE.hdf...
"""
import math
import os
import sys

from paraview import simple

POINT_ARRAYS = {"velocity": 3, "pressure": 1, "phi": 1, "B": 3, "stress": 3}


def check(path: str) -> None:
    source = simple.OpenDataFile(os.path.abspath(path))
    source.UpdatePipelineInformation()
    times = getattr(source, "TimestepValues", None) or [0]
    for time in times if hasattr(times, "__iter__") else [times]:
        source.UpdatePipeline(time)
        for name, components in POINT_ARRAYS.items():
            assert source.PointData[name].GetNumberOfComponents() == components, name
        low, high = source.PointData["phi"].GetRange()
        assert math.isclose(low, -1, abs_tol=0.05) and math.isclose(high, 1, abs_tol=0.05)
        assert source.CellData["eta"].GetRange()[1] > 0
        print(path, time, source.GetDataInformation().GetNumberOfCells())


if __name__ == "__main__":
    for name in sys.argv[1:]:
        check(name)
