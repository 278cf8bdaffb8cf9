"""All that needs a window: the workbench, its commands and the dialog."""
