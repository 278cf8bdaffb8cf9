"""Runs in FreeCAD, which has no pytest: calls each case that is asked for, and records how it ended."""

import importlib
import json
import os
import sys
import time
import traceback
from pathlib import Path

import FreeCAD


def run_cases():
    folder = Path(os.environ["CASES_FOLDER"])
    sys.path.insert(0, os.environ["CASES_SOURCE"])
    import support

    for case in json.loads((folder / "cases.json").read_text()):
        module, name = case.split(".")
        os.write(1, f"{case} begins\n".encode())
        start = time.monotonic()
        try:
            with support.fresh_document(folder / name) as (doc, files):
                getattr(importlib.import_module(module), name)(doc, files)
            outcome = ["passed", ""]
        except support.Skipped as reason:
            outcome = ["skipped", str(reason)]
        except Exception:
            outcome = ["failed", traceback.format_exc()]
        if FreeCAD.GuiUp:
            from report_view import take_report

            os.write(1, f"{take_report()}\n".encode())
        sys.stdout.flush()
        sys.stderr.flush()
        os.write(1, f"{case} took {time.monotonic() - start:.1f} s\n".encode())
        with (folder / "outcomes.jsonl").open("a") as file:
            print(json.dumps([case, *outcome]), file=file)


def run_and_leave():
    try:
        run_cases()
    except BaseException:
        os.write(2, traceback.format_exc().encode())
    finally:
        os._exit(0)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, run_and_leave)
else:
    run_and_leave()
