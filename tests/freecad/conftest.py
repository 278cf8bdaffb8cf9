# These files run inside FreeCAD, which test_freecad.py starts.
collect_ignore_glob = ["*.py"]
