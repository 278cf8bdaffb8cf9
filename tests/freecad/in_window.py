"""For a script or benchmark that starts FreeCAD under Xvfb, and runs itself in there."""

import os
import sys
import tempfile
import traceback
from pathlib import Path

from launch import complaints, run_freecad

_DONE = "The job is done."


def work_in_window(script, job, finish, timeout=600):
    """`job(folder)` runs in FreeCAD. If it ends well, `finish(folder, output)` runs outside."""
    if "FreeCAD" in sys.modules:
        from PySide import QtCore

        QtCore.QTimer.singleShot(0, lambda: _work_and_leave(job))
        return
    with tempfile.TemporaryDirectory() as folder:
        output = run_freecad(Path(script).resolve(), folder, window=True, timeout=timeout, JOB_FOLDER=folder)
        if _DONE not in output or complaints(output):
            sys.exit(output)
        finish(Path(folder), output)


def _work_and_leave(job):
    from report_view import take_report

    try:
        job(Path(os.environ["JOB_FOLDER"]))
        os.write(1, f"{take_report()}\n{_DONE}\n".encode())
    except Exception:
        os.write(2, traceback.format_exc().encode())
    finally:
        os._exit(0)
