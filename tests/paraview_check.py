"""Opens states with each of ParaView's readers, and checks their arrays.

pvpython tests/paraview_check.py FILE.xdmf|FILE.hdf...
"""
import math
import os
import sys
from typing import Any, List

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

Proxy = Any  # ParaView makes its classes as it starts

POINT_ARRAYS = {"velocity": 3, "pressure": 1, "phi": 1, "B": 9, "stress": 9}


def readers_of(path: str) -> List[Proxy]:
    if not path.endswith(".xdmf"):
        return [simple.OpenDataFile(path)]
    return [simple.XDMFReader(FileNames=[path]), simple.Xdmf3ReaderS(FileName=[path]),
            simple.Xdmf3ReaderT(FileName=[path])]


def check_tensors(source: Proxy) -> None:
    grid = servermanager.Fetch(simple.MergeBlocks(Input=source, MergePoints=False))
    b, stress, pressure = (vtk_to_numpy(grid.GetPointData().GetArray(name))
                           for name in ("B", "stress", "pressure"))
    for tensors, zz in (b.reshape(-1, 3, 3), 1), (stress.reshape(-1, 3, 3), -pressure):
        assert np.array_equal(tensors, tensors.transpose(0, 2, 1))
        assert not tensors[:, 2, :2].any() and (tensors[:, 2, 2] == zz).all()
    assert (b[:, 0] > 0).all() and (b[:, 4] > 0).all()


def check(source: Proxy, time: float) -> None:
    source.UpdatePipeline(time)
    for name, components in POINT_ARRAYS.items():
        assert source.PointData[name].GetNumberOfComponents() == components, name
    low, high = source.PointData["phi"].GetRange()
    assert math.isclose(low, -1, abs_tol=0.05) and math.isclose(high, 1, abs_tol=0.05)
    assert source.CellData["eta"].GetRange()[1] > 0
    assert simple.StreamTracer(Input=source).Vectors[1] == "velocity"
    assert simple.TensorGlyph(Input=source).Tensors[1] == "B"
    check_tensors(simple.ForceTime(Input=source, ForcedTime=time, IgnorePipelineTime=True))


def main() -> None:
    for path in sys.argv[1:]:
        for source in readers_of(os.path.abspath(path)):
            source.UpdatePipelineInformation()
            times = getattr(source, "TimestepValues", None) or [0]
            for time in times if hasattr(times, "__iter__") else [times]:
                check(source, time)
                print(path, source.GetXMLLabel(), time,
                      source.GetDataInformation().GetNumberOfCells())


if __name__ == "__main__":
    main()
