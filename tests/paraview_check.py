"""Opens states in ParaView, checks their arrays, and draws them.

xvfb-run pvpython tests/paraview_check.py PICTURE.png FILE.xdmf|FILE.hdf...
"""
import math
import os
import sys

from paraview import simple

POINT_ARRAYS = {"velocity": 3, "pressure": 1, "phi": 1, "B": 3, "stress": 3}


def check(path: str):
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
    return source, time


def draw(source, time: float, picture: str) -> None:
    view = simple.CreateView("RenderView", ViewSize=[640, 640])
    view.OrientationAxesVisibility = False
    view.UseColorPaletteForBackground = False
    view.Background = [1, 1, 1]
    edges = simple.Show(simple.ExtractEdges(Input=source), view, Opacity=0.2)
    edges.ColorArrayName = ["POINTS", ""]
    edges.DiffuseColor = edges.AmbientColor = [0, 0, 0]
    display = simple.Show(source, view)
    simple.ColorBy(display, ("POINTS", "phi"))
    simple.GetColorTransferFunction("phi").RescaleTransferFunction(-1.6, 1.3)
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = time
    simple.Render(view)
    view.ResetCamera(True)
    simple.SaveScreenshot(picture, view)


if __name__ == "__main__":
    opened = [check(path) for path in sys.argv[2:]]
    draw(*opened[0], sys.argv[1])
