#!/usr/bin/env pvpython
"""Draws a run with ParaView: a still, a strip of stills, or a film.

    pliant run workflows/disc.lua -o out/disc --set time.stop=6
    pvpython workflows/render.py out/disc -o still.png --time 4.5 --mesh
    pvpython workflows/render.py out/disc -o strip.png --time 0 2 4 6 --field strain
    pvpython workflows/render.py out/disc -o film.ogv

Without a display, put xvfb-run -a -s -noreset before pvpython.
"""
import argparse
import math
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any, List, Sequence, Tuple

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkImagingCore import vtkImageShrink3D
from vtkmodules.vtkIOImage import vtkPNGReader, vtkPNGWriter
from vtkmodules.vtkIOOggTheora import vtkOggTheoraWriter

Proxy = Any  # ParaView makes its classes as it starts

# For each field: its formula for ParaView's calculator, and the colours that the report gives it.
FIELDS = {
    "speed": ("mag(velocity)", "f7fbf2 c4e8c8 7fd0c3 48aed0 3d82c9 5a58b5"),
    "pressure": ("pressure", "6a5fb5 5aa0d0 aadcc8 fbf7cf f9c877 ee8452 c9414d"),
    "vorticity": ("Vorticity_Z", "2f68b0 6ba6d6 bcd9ec fafafa f8c9b0 e8866a bf3539"),
    "strain": ("ln(({xx} + {yy}) / 2 + sqrt((({xx} - {yy}) / 2)^2 + {xy}^2)) / 2",
               "fff7d6 fdd880 f9a34d ec6447 c0356b 7d2a86"),
}
# The calculator's names for the parts of B, by its count of components: old states have three.
STRAIN_PARTS = {9: dict(xx="B_0", xy="B_1", yy="B_4"), 3: dict(xx="B_X", xy="B_Y", yy="B_Z")}
INK, FLUID, SOLID = "1c2530", "eef3f7", "f6c58c"
FILMS = (".ogv", ".mp4", ".webm", ".gif")
MARGIN, LABEL, BAR, FONT = 8, 26, 58, 17  # in pixels
FINE = 2  # each pixel is the mean of this many, across and up, which smooths the lines


def rgb(colour: str) -> List[float]:
    return [channel / 255 for channel in bytes.fromhex(colour)]


def with_field(source: Proxy, field: str) -> Proxy:
    if field == "vorticity":
        source = simple.Gradient(Input=source, ScalarArray=["POINTS", "velocity"],
                                 ComputeGradient=False, ComputeVorticity=True)
    return simple.Calculator(Input=source, ResultArrayName=field)


class Layout:
    """Where each panel goes. The scene's unit is a pixel, whatever that of the run."""

    def __init__(self, box: Sequence[float], count: int, options: argparse.Namespace):
        self.box = box
        aspect = (box[1] - box[0]) / (box[3] - box[2])
        in_a_row = int(5.5 / aspect) if aspect < 2.5 else 1  # channels are stacked
        self.columns = options.columns or math.ceil(count / math.ceil(count / in_a_row))
        width = options.width or min(1400, max(360, round(720 * aspect * self.columns)))
        across = (width - MARGIN) / self.columns - MARGIN
        up = across / aspect if options.width else min(across / aspect, 900)
        self.panel = (up * aspect, up)
        self.scale = self.panel[0] / (box[1] - box[0])
        self.pitch = (across + MARGIN, self.panel[1] + LABEL + MARGIN)
        height = math.ceil(count / self.columns) * self.pitch[1] + BAR * (options.field != "none")
        self.size = [2 * math.ceil(side / 2) for side in (width, height)]  # as films need

    def corner(self, index: int) -> Tuple[float, float]:
        """The lower left one of a panel."""
        row, column = divmod(index, self.columns)
        return ((column + 0.5) * self.pitch[0] + (MARGIN - self.panel[0]) / 2,
                self.size[1] - (row + 1) * self.pitch[1] + MARGIN)


class Panel:
    """The run at one time."""

    def __init__(self, reader: Proxy, view: Proxy, layout: Layout, index: int,
                 options: argparse.Namespace):
        self.view, self.layout, self.corner, self.layers = view, layout, layout.corner(index), 0
        self.is_cropped = bool(options.window)
        field = self.field = options.field
        whole = self.clock = simple.ForceTime(Input=reader, IgnorePipelineTime=True)
        solids = [name for name in reader.PointData.keys() if name.endswith("_phi")]
        inside = solids and simple.Clip(Input=whole, ClipType="Scalar", Scalars=["POINTS", "phi"],
                                        Value=0, Invert=False)
        domain = self.place(whole)
        self.show(domain, FLUID)
        if field != "none":
            self.calculator = with_field(inside if field == "strain" else whole, field)
            self.choose_formula()
            self.coloured = self.place(self.calculator)
            self.display = self.show(self.coloured, FLUID)
        if solids and field == "none":
            self.show(self.place(inside), SOLID)
        elif solids and field != "strain":
            self.show(self.place(inside), INK, Opacity=0.14)
        if options.mesh:
            self.show(self.place(whole), INK, Opacity=0.4).Representation = "Wireframe"
        walls = simple.FeatureEdges(Input=simple.ExtractSurface(Input=domain), FeatureEdges=False)
        self.show(walls, "56616e", LineWidth=1.5 * FINE)
        for name in solids:
            outline = simple.Contour(Input=domain, ContourBy=["POINTS", name], Isosurfaces=[0])
            self.show(outline, INK, LineWidth=2 * FINE)
        left, bottom = self.corner
        self.label = simple.Text(Text="")
        simple.Show(self.label, view, WindowLocation="Any Location", FontSize=FONT * FINE,
                    Color=rgb(INK), Position=[left / layout.size[0],
                                              (bottom + layout.panel[1] + 3) / layout.size[1]])

    def place(self, source: Proxy) -> Proxy:
        """Moves it from the run's coordinates to this panel."""
        (left, bottom), box, scale = self.corner, self.layout.box, self.layout.scale
        placed = simple.Transform(Input=source, TransformAllInputVectors=False)
        placed.Transform.Scale = [scale] * 3
        placed.Transform.Translate = [left - scale * box[0], bottom - scale * box[2], 0]
        if self.is_cropped:
            placed = simple.Clip(Input=placed, ClipType="Box", Invert=True, Exact=True)
            placed.ClipType.Position = [left, bottom, -1]
            placed.ClipType.Length = [*self.layout.panel, 2]
        return placed

    def show(self, source: Proxy, colour: str, **properties: float) -> Proxy:
        """Adds an unlit layer in front of the others."""
        self.layers += 1
        display = simple.Show(source, self.view, Ambient=1, Diffuse=0, **properties)
        display.ColorArrayName = ["POINTS", ""]
        display.AmbientColor = display.DiffuseColor = rgb(colour)
        display.Position = [0, 0, self.layers]
        return display

    def choose_formula(self) -> None:
        """For the present time, since a resumed run can have states of two releases."""
        parts = {}
        if self.field == "strain":
            self.clock.UpdatePipeline()
            parts = STRAIN_PARTS[self.clock.PointData["B"].GetNumberOfComponents()]
        self.calculator.Function = FIELDS[self.field][0].format(**parts)

    def go_to(self, time: float) -> None:
        self.clock.ForcedTime = time
        if self.field != "none":
            self.choose_formula()
        self.label.Text = f"t = {time:.6g}"

    def values(self, field: str) -> np.ndarray:
        self.coloured.UpdatePipeline()
        array = servermanager.Fetch(self.coloured).GetPointData().GetArray(field)
        return vtk_to_numpy(array).copy() if array else np.zeros(0)


def usual_range(panel: Panel, field: str, times: Sequence[float]) -> Tuple[float, float]:
    """Leaves out the extremes, which a singular corner or a violent start would set."""
    values = []
    for time in times[::math.ceil(len(times) / 12)]:
        panel.go_to(time)
        values.append(panel.values(field))
    known = np.concatenate(values)
    known = known[np.isfinite(known)]
    tail = 2 if field == "vorticity" else 0.5
    low, high = np.percentile(known, [tail, 100 - tail]) if known.size else (0, 0)
    if field == "vorticity":
        low, high = -max(-low, high), max(-low, high)
    elif field != "pressure":
        low = 0
    return (low, high) if high > low else (low, low + 1)


def round_values(low: float, high: float) -> List[float]:
    power = 10 ** math.floor(math.log10((high - low) / 5))
    step = next(k * power for k in (1, 2, 5, 10, 20) if k * power >= (high - low) / 5.5)
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]


def colour_by(field: str, limits: Sequence[float], panels: List[Panel], layout: Layout) -> None:
    colours = FIELDS[field][1].split()
    table = simple.GetColorTransferFunction(field)
    table.AutomaticRescaleRangeMode, table.ColorSpace = "Never", "RGB"
    table.RGBPoints = [number for value, colour in zip(np.linspace(*limits, len(colours)), colours)
                       for number in (float(value), *rgb(colour))]
    for panel in panels:
        panel.display.ColorArrayName, panel.display.LookupTable = ["POINTS", field], table
    length = min(0.7, 380 / layout.size[0])
    simple.SetProperties(
        simple.GetScalarBar(table, panels[0].view), Visibility=True, AutoOrient=False,
        Orientation="Horizontal", WindowLocation="Any Location", ScalarBarLength=length,
        Position=[(1 - length) / 2, (BAR - 16) / layout.size[1]], ScalarBarThickness=12 * FINE,
        TextPosition="Ticks left/bottom, annotations right/top", Title=field, ComponentTitle="",
        TitleColor=rgb(INK), TitleFontSize=(FONT - 2) * FINE,
        LabelColor=rgb(INK), LabelFontSize=(FONT - 3) * FINE,
        AddRangeLabels=False, AutomaticLabelFormat=False, LabelFormat="%.6g", UseCustomLabels=True,
        CustomLabels=round_values(*limits))


def make_view(layout: Layout) -> Proxy:
    width, height = layout.size
    view = simple.CreateView("RenderView", ViewSize=[FINE * width, FINE * height],
                             OrientationAxesVisibility=False, UseFXAA=False,
                             UseColorPaletteForBackground=False, Background=[1, 1, 1])
    simple.Render(view)  # the first one would reset the camera
    simple.SetProperties(view, CameraParallelProjection=True, CameraParallelScale=height / 2,
                         CameraFocalPoint=[width / 2, height / 2, 0],
                         CameraPosition=[width / 2, height / 2, 2000])
    return view


def save_picture(view: Proxy, path: Path) -> None:
    fine, shrink, writer = view.SMProxy.CaptureWindow(1), vtkImageShrink3D(), vtkPNGWriter()
    shrink.SetInputData(fine)
    fine.UnRegister(None)
    shrink.SetShrinkFactors(FINE, FINE, 1)
    writer.SetInputConnection(shrink.GetOutputPort())
    writer.WriteToMemoryOn()
    writer.Write()
    path.write_bytes(vtk_to_numpy(writer.GetResult()).tobytes())


def encode(pictures: List[Path], film: Path, rate: int) -> None:
    if film.suffix != ".ogv":
        pixels = ["-vf", "split[a][b];[a]palettegen[p];[b][p]paletteuse"] \
            if film.suffix == ".gif" else ["-pix_fmt", "yuv420p"]
        subprocess.run(["ffmpeg", "-nostdin", "-loglevel", "error", "-y", "-framerate", str(rate),
                        "-i", "%06d.png", *pixels, str(film.resolve())],
                       cwd=pictures[0].parent, check=True)
        return
    reader, writer = vtkPNGReader(), vtkOggTheoraWriter()
    reader.SetFileName(str(pictures[0]))
    writer.SetInputConnection(reader.GetOutputPort())
    writer.SetFileName(str(film))
    writer.SetRate(rate)
    writer.Start()
    for picture in pictures:
        reader.SetFileName(str(picture))
        reader.Update()
        writer.Write()
    writer.End()


def save_film(panel: Panel, times: Sequence[float], options: argparse.Namespace,
              scratch: Path) -> None:
    pictures = [scratch / f"{index:06d}.png" for index in range(len(times))]
    for time, picture in zip(times, pictures):
        panel.go_to(time)
        save_picture(panel.view, picture)
    film = scratch / f"film{options.output.suffix}"
    encode(pictures, film, options.rate)
    shutil.copyfile(film, options.output)


def positive(word: str) -> int:
    if int(word) < 1:
        raise ValueError(word)
    return int(word)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pvpython render.py", description=__doc__.split("\n")[0])
    add = parser.add_argument
    add("run", type=Path, metavar="DIR", help="the folder of a run, finished or not")
    add("-o", "--output", type=Path, required=True, metavar="FILE",
        help="a still, .png; or a film: .ogv, or with ffmpeg .mp4, .webm or .gif")
    add("--time", type=float, nargs="+", metavar="T",
        help="for a still, the times to draw, by default the last; for a film, the first and last")
    add("--field", choices=[*FIELDS, "none"], default="speed", help="by default speed")
    add("--range", type=float, nargs=2, metavar=("LOW", "HIGH"), help="of the colours")
    add("--mesh", action="store_true", help="draw the mesh")
    add("--window", type=float, nargs=4, metavar=("X0", "X1", "Y0", "Y1"),
        help="draw only this part")
    add("--width", type=positive, metavar="PIXELS", help="of the whole picture")
    add("--columns", type=positive, metavar="N", help="of a strip")
    add("--rate", type=positive, default=20, metavar="N", help="of a film's frames, a second")
    return parser


def find_fault(options: argparse.Namespace) -> str:
    output, ends = options.output, (options.range or []) + (options.window or [])
    if not (options.run / "run.xdmf").is_file():
        return f"{options.run} holds no run: it has no run.xdmf"
    if output.suffix not in (".png", *FILMS):
        return f"{output} should end in .png, {', '.join(FILMS)}"
    if not output.parent.is_dir():
        return f"there is no folder {output.parent}"
    if output.suffix in FILMS[1:] and not shutil.which("ffmpeg"):
        return f"{output} needs ffmpeg; install that, or make an .ogv"
    if any(low >= high for low, high in zip(ends[::2], ends[1::2])):
        return "--range and --window take each lower end before the upper"
    return ""


def render(parser: argparse.ArgumentParser, options: argparse.Namespace, scratch: Path) -> None:
    """ParaView sees only names in `scratch`, since it fails on any that is not UTF-8."""
    (scratch / "states").symlink_to((options.run / "states").resolve())
    shutil.copyfile(options.run / "run.xdmf", scratch / "run.xdmf")
    reader = simple.Xdmf3ReaderS(FileName=[str(scratch / "run.xdmf")])
    saved = [float(time) for time in np.atleast_1d(reader.TimestepValues)] or [0.0]
    reader.UpdatePipeline(saved[0])
    if options.field == "strain" and "B" not in reader.PointData.keys():
        parser.error(f"{options.run} has no solid, and so no strain")

    times = [min(saved, key=lambda time: abs(time - wanted)) for wanted in options.time or []]
    is_film = options.output.suffix in FILMS
    if is_film:
        times = [time for time in saved if not times or min(times) <= time <= max(times)]
    times = times or saved[-1:]
    count = 1 if is_film else len(times)
    layout = Layout(options.window or reader.GetDataInformation().GetBounds(), count, options)
    view = make_view(layout)
    panels = [Panel(reader, view, layout, index, options) for index in range(count)]
    if options.field != "none":
        limits = options.range or usual_range(panels[0], options.field, times)
        colour_by(options.field, limits, panels, layout)
    if is_film:
        save_film(panels[0], times, options, scratch)
    else:
        for panel, time in zip(panels, times):
            panel.go_to(time)
        save_picture(view, options.output)


def main() -> None:
    parser = make_parser()
    options = parser.parse_args()
    if fault := find_fault(options):
        parser.error(fault)
    with tempfile.TemporaryDirectory() as scratch:
        render(parser, options, Path(scratch).resolve())


if __name__ == "__main__":
    main()
