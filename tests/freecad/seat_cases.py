"""Fitting between faces, and the datums at the seats."""

import FreeCAD
from FreeCAD import Placement, Rotation, Vector
from springcad_freecad import add_seat_datums, fit_between_faces, make_spring
from support import PLAIN, box, face_at, near, plates, refused, reopened, same, says


def fitted(doc, gap=40):
    lower, upper = plates(doc, gap)
    spring = make_spring(doc, **PLAIN)
    fit_between_faces(spring, (lower, "Face6"), (upper, "Face5"))
    return spring, lower, upper


def at(point, *expected):
    near((point - Vector(*expected)).Length, 0, within=1e-6)


def test_it_sits_between_faces_and_follows_them(doc, files):
    spring, *_ = fitted(doc)
    at(spring.Placement.Base, 20, 20, 5)
    near(spring.Load, 25, "N")
    doc = reopened(doc, files / "fitted.FCStd")
    doc.Lower.Height, doc.Upper.Placement.Base.z = 8, 38
    doc.recompute()
    near(box(doc.Spring.Shape).ZMin, 8, within=1e-4)
    near(box(doc.Spring.Shape).ZMax, 38, within=1e-4)
    near(doc.Spring.Load, 50, "N")


def test_a_gap_too_wide_or_too_narrow_is_reported(doc, files):
    spring, _, upper = fitted(doc, 60)
    says(spring.Status, "loose", "60 mm")
    near(spring.Load, 0, "N")
    upper.Placement.Base.z = 15
    doc.recompute()
    says(spring.Status, "Failed", "10 mm apart", "solid at 20 mm")
    same((spring.Gap.Value, spring.Length.Value, spring.Verdict), (10, 20, "failed"))
    near(spring.Load, 75, "N")
    upper.Placement.Base.z = 5 - 60  # right through the floor, to as far on its other side
    doc.recompute()
    same((spring.Length.Value, spring.Verdict), (20, "failed"))


def test_a_seat_that_tilts_or_goes_is_reported(doc, files):
    spring, _, upper = fitted(doc)
    upper.Placement.Rotation = Rotation(Vector(1, 0, 0), 60)
    doc.recompute()
    same(spring.Verdict, "failed")
    doc.removeObject(upper.Name)
    doc.recompute()
    says(spring.Status, "lacks a seat")


def test_unfit_seats_are_refused(doc, files):
    lower, upper = plates(doc, 40)
    spring, pin = make_spring(doc, **PLAIN), doc.addObject("Part::Cylinder", "Pin")
    doc.recompute()
    for top, words in (
        ((upper, "Face1"), "parallel"),
        ((lower, "Face6"), "one plane"),
        ((pin, "Face1"), "not a flat face"),
        ((upper, "Edge1"), "not a flat face"),
        ((upper, "Face99"), "no longer exists"),
    ):
        with refused(words):
            fit_between_faces(spring, (lower, "Face6"), top)
    same(spring.Compression, "free")


def test_the_smaller_seat_centres_it_and_a_shim_shortens_it(doc, files):
    lower, _ = plates(doc, 100)
    pin, spring = doc.addObject("Part::Cylinder", "Pin"), make_spring(doc, **PLAIN)
    pin.Placement.Base = Vector(12, 15, 45)
    doc.recompute()
    fit_between_faces(spring, (lower, "Face6"), (pin, face_at(pin, 45)))
    spring.SeatOffset = Vector(0, 0, 2)
    doc.recompute()
    at(spring.Placement.Base, 12, 15, 7)
    near(spring.Load, 30, "N")


def test_a_circle_and_a_datum_plane_are_seats(doc, files):
    pin, spring = doc.addObject("Part::Cylinder", "Pin"), make_spring(doc, **PLAIN)
    pin.Placement.Base = Vector(7, 8, 0)
    body = doc.addObject("PartDesign::Body", "Body")
    plane = body.newObject("PartDesign::Plane", "Plane")
    plane.Placement.Base.z = 40
    doc.recompute()
    rim = next(n for n, edge in enumerate(pin.Shape.Edges, 1) if edge.BoundBox.ZMin > 9)
    fit_between_faces(spring, (body, "Plane."), (pin, f"Edge{rim}"))
    at(spring.Placement.Base, 7, 8, 40)
    at(spring.Placement.multVec(Vector(0, 0, 30)), 7, 8, 10)
    near(spring.Load, 50, "N")


def test_it_follows_parts_and_links_that_move(doc, files):
    lower, upper = plates(doc, 40)
    frame, carriage = doc.addObject("App::Part", "Frame"), doc.addObject("App::Part", "Carriage")
    link, spring = doc.addObject("App::Link", "Link"), make_spring(doc, **PLAIN)
    link.setLink(upper)
    link.Placement.Base.z = 45
    carriage.addObject(link)
    frame.addObjects([lower, carriage, spring])
    frame.Placement = Placement(Vector(100, 0, 0), Rotation(Vector(0, 1, 0), 90))
    doc.recompute()
    fit_between_faces(spring, (lower, "Face6"), (link, "Face5"))
    doc.recompute()
    at(spring.getGlobalPlacement().Base, 105, 20, -20)
    carriage.Placement.Base.z = -10
    doc.recompute()
    near(spring.Load, 50, "N")
    at(spring.getGlobalPlacement().multVec(Vector(0, 0, 30)), 135, 20, -20)
    link.Placement.Base.z = 49
    link.purgeTouched()  # as the assembly solver does
    doc.recompute()
    near(spring.Load, 40, "N")


def test_the_datums_outlast_any_change(doc, files):
    spring = make_spring(doc, **PLAIN)
    spring.Placement = Placement(Vector(5, 0, 0), Rotation(Vector(0, 1, 0), 90))
    bottom, top = add_seat_datums(spring)
    same(add_seat_datums(spring), (bottom, top))
    spring.Ends, spring.ActiveCoils, spring.Representation = "open", 5.3, "envelope"
    spring.Compression, spring.TargetLength = "length", 33
    doc.recompute()
    assert bottom.isValid() and top.isValid()
    at(bottom.getGlobalPlacement().Base, 5, 0, 0)
    at(top.getGlobalPlacement().Base, 38, 0, 0)


def test_the_datums_part_takes_the_springs_place(doc, files):
    spring, frame = make_spring(doc, **PLAIN), doc.addObject("App::Part", "Frame")
    frame.addObject(spring)
    frame.Placement.Base.x, spring.Placement.Base.z = 100, 3
    _, top = add_seat_datums(spring)
    same(frame.Group, [doc.SpringPart])
    at(spring.getGlobalPlacement().Base, 100, 0, 3)
    at(top.getGlobalPlacement().Base, 100, 0, 53)


def test_the_datums_follow_a_fitted_spring(doc, files):
    spring, lower, _ = fitted(doc)
    bottom, top = add_seat_datums(spring)
    lower.Height = 9
    doc.recompute()
    at(bottom.Placement.Base, 20, 20, 9)
    at(top.Placement.Base, 20, 20, 45)


def test_a_part_holds_on_to_a_datum(doc, files):
    """By an assembly joint, or by attachment in FreeCAD 0.20, which has no assemblies."""
    spring, cap = make_spring(doc, **PLAIN), doc.addObject("Part::Box", "Cap")
    _, top = add_seat_datums(spring)
    if FreeCAD.Version()[0] == "0":
        doc.SpringPart.addObject(cap)
        cap.Support, cap.MapMode, solve = (top, ""), "ObjectXY", doc.recompute
    else:
        solve = joined(doc, top, cap).solve
    for length in (50, 42):
        spring.FreeLength = length
        doc.recompute()
        solve()
        near(cap.Shape.Faces[4].CenterOfMass.z, length, within=1e-5)


def joined(doc, datum, cap):
    import JointObject

    assembly = doc.addObject("Assembly::AssemblyObject", "Assembly")
    assembly.addObjects([doc.SpringPart, cap])
    joints = assembly.newObject("Assembly::JointGroup", "Joints")
    JointObject.GroundedJoint(joints.newObject("App::FeaturePython", "Ground"), doc.SpringPart)
    doc.recompute()
    joint = joints.newObject("App::FeaturePython", "Joint")
    JointObject.Joint(joint, 0)
    joint.Reference1 = [assembly, [f"SpringPart.{datum.Name}."] * 2]
    joint.Reference2 = [assembly, [f"{cap.Name}.Face5"] * 2]
    return assembly
