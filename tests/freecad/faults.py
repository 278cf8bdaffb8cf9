"""Cases that end well, though FreeCAD swallows a fault in all but the last. They test the tests."""

import FreeCADGui
from driving import spin
from PySide import QtCore, QtGui


def fail(*arguments):
    raise RuntimeError("A planted fault.")


class Failing:
    execute = fail


def in_a_slot(doc, files):
    QtCore.QTimer.singleShot(0, fail)
    spin()


def in_a_recompute(doc, files):
    doc.addObject("App::FeaturePython", "Failing").Proxy = Failing()
    doc.recompute()


def in_the_report_view_alone(doc, files):
    FreeCADGui.getMainWindow().findChild(QtGui.QTextEdit, "Report view").append("pyException: planted")


def as_a_widget_is_deleted(doc, files):
    widget = QtGui.QWidget(FreeCADGui.getMainWindow())
    widget.destroyed.connect(fail)
    widget.deleteLater()


def none(doc, files):
    spin()
