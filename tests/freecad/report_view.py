"""What FreeCAD's window has complained of."""

import gc

import FreeCADGui
from PySide import QtCore, QtGui


def delete_closed_widgets():
    """Do what Qt does once control is back in its main loop, which a case never lets it reach."""
    QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)


def take_report():
    """Return the text of the Report view, and clear it. All that is pending gets its chance to fail first."""
    delete_closed_widgets()
    gc.collect()
    QtCore.QCoreApplication.processEvents()
    view = FreeCADGui.getMainWindow().findChild(QtGui.QTextEdit, "Report view")
    text = view.toPlainText()
    view.clear()
    return text
