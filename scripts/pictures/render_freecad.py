"""Make the tutorial's pictures and the README's animation in docs/images, by doing the job in FreeCAD 1.0.

    scripts/test_in_freecad.sh --run trixie python scripts/pictures/render_freecad.py [FOLDER]

It starts FreeCAD under Xvfb as the tests do, and runs itself in there. pdftoppm draws the sheet.
"""

import math
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests/freecad"))
from in_window import work_in_window

FRAMES, FRAME_MS, PAUSE_MS = 20, 70, 900
ANIMATION_WIDTH, ANIMATION_COLOURS = 380, 64


def do_the_job(folder: Path) -> None:
    import driving
    import FreeCAD
    import FreeCADGui
    import job
    from PySide import QtCore, QtGui
    from springcad_freecad.objects.export import export_sheet

    def photograph(name: str, wait: int = 500, view_only: bool = False) -> None:
        driving.spin(wait)
        widget = job.viewport() if view_only else FreeCADGui.getMainWindow()
        area = QtCore.QRect(widget.mapToGlobal(QtCore.QPoint()), widget.size())
        QtGui.QApplication.primaryScreen().grabWindow(0).copy(area).save(str(folder / f"{name}.png"))

    notices = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/NotificationArea")
    notices.SetBool("NonIntrusiveNotificationsEnabled", False)  # Debian's TechDraw misses two fonts
    settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    settings.SetBool("Gradient", False)
    settings.SetBool("Simple", True)
    settings.SetUnsigned("BackgroundColor", 0xFFFFFFFF)
    doc = FreeCAD.newDocument("Plunger")
    with driving.watching():
        seats = job.build_assembly(doc)
        FreeCADGui.activateWorkbench("SpringcadWorkbench")
        job.pick(doc, seats)
        photograph("tutorial-pick")
        job.fit_and_type_a_load()
        photograph("tutorial-load")
        spring = job.confirm(doc)
        job.look(doc)
        photograph("frame-00", view_only=True)
        travels = [job.STROKE * math.sin(math.pi * frame / FRAMES) ** 2 for frame in range(1, FRAMES + 1)]
        for frame, _ in enumerate(job.drag_plunger(doc, travels), 1):
            photograph(f"frame-{frame:02}", wait=60, view_only=True)
            if frame == FRAMES // 2:
                photograph("tutorial-drag", wait=0)
        doc.undo()
        job.rest()
        export_sheet(spring, folder / "sheet.pdf")
        bill = job.bill_of_materials(doc)
        bill.setColumnWidth("B", 230)
        bill.setColumnWidth("D", 320)
        bill.ViewObject.showSheetMdi()
        photograph("tutorial-bill")
        job.draw(doc)
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.runCommand("TechDraw_ToggleFrame")
        photograph("tutorial-drawing", wait=2000)


def publish(folder: Path, _output: str) -> None:
    from PIL import Image  # it comes with matplotlib

    images = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[2] / "docs/images"
    subprocess.run(
        ["pdftoppm", "-png", "-r", "80", "-singlefile", "sheet.pdf", "tutorial-sheet"], cwd=folder, check=True
    )
    for path in folder.glob("tutorial-*.png"):
        Image.open(path).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(
            images / path.name, optimize=True
        )
    frames = [Image.open(path).convert("RGB") for path in sorted(folder.glob("frame-*.png"))]
    width, height = frames[0].size
    middle = ((width - ANIMATION_WIDTH) // 2, 0, (width + ANIMATION_WIDTH) // 2, height)
    palette = frames[FRAMES // 2].crop(middle).quantize(ANIMATION_COLOURS)
    first, *rest = (
        frame.crop(middle).quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
    )
    times = [PAUSE_MS if frame % (FRAMES // 2) == 0 else FRAME_MS for frame in range(len(frames))]
    first.save(images / "drag.gif", save_all=True, append_images=rest, duration=times, loop=0, optimize=True)


work_in_window(__file__, do_the_job, publish)
