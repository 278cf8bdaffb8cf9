import springcad_freecad.gui.workbench  # noqa: F401
