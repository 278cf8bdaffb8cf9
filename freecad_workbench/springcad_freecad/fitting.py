"""Seating a spring or a Link to one, and putting it into the Part or the Assembly that it belongs to."""

from FreeCAD import DocumentObject

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad_freecad.properties import BETWEEN_FACES
from springcad_freecad.seats import Reference, measure_gap, references, stand_in_tree
from springcad_freecad.spring_object import is_spring, make_follower


def fit_between_faces(spring: DocumentObject, bottom: Reference, top: Reference) -> None:
    """Seat a spring on `bottom` and compress it to `top`. Each is `(object, "Face6")`, or a circular edge.

    A Link to a spring gets seats of its own, and the spring that it shows stays as it is.
    """
    seat_on(spring, bottom, top).recompute()


def seat_on(shown: DocumentObject, bottom: Reference, top: Reference) -> DocumentObject:
    """Returns the spring that has the seats: `shown` itself, or a Link's own copy."""
    if not is_spring(shown.getLinkedObject()):
        raise SpringError(Message("workbench.not-a-spring", label=shown.Label))
    measure_gap(bottom, top)
    for holder, _ in (bottom, top):
        if holder == shown or shown in holder.OutListRecursive:
            raise SpringError(Message("workbench.seat-depends-on-spring", label=holder.Label), "seats")
        if holder.Document != shown.Document:
            raise SpringError(Message("workbench.seat-in-other-file", label=holder.Label), "seats")
    spring = shown if is_spring(shown) else _own_copy(shown)
    spring.MapMode = "Deactivated"
    spring.BottomSeat, spring.TopSeat = ((holder, [path]) for holder, path in (bottom, top))
    spring.Compression = BETWEEN_FACES
    return spring


def _own_copy(link: DocumentObject) -> DocumentObject:
    """FreeCAD's copy-on-change would copy the seats' parts too, and forget the seats at each change."""
    linked = link.getLinkedObject()
    if link.LinkedObject == linked and stand_in_tree(linked) == link:
        return linked
    if link.ElementCount:
        raise SpringError(Message("workbench.link-array", label=link.Label))
    original = link.LinkCopyOnChangeSource or linked
    copy = make_follower(link.Document, getattr(original, "Source", None) or original)
    link.LinkCopyOnChange, link.LinkTransform = "Disabled", False
    link.LinkedObject, link.LinkClaimChild = copy, True
    copy.Visibility = False
    return copy


def assembly_of(pair: list[Reference]) -> DocumentObject | None:
    """The innermost Assembly that holds both seats."""
    first, second = (_containers(holder) for holder, _ in pair)
    return next((one for one in first if one in second and one.TypeId == "Assembly::AssemblyObject"), None)


def join(shown: DocumentObject, container: DocumentObject | None) -> None:
    """Unless a seat depends on the container, as a Link to it does: the spring would depend on itself."""
    holders = [holder for holder, _ in references(shown.getLinkedObject())]
    if container and not any(container in (holder, *holder.OutListRecursive) for holder in holders):
        container.addObject(shown)


def _containers(obj: DocumentObject) -> list[DocumentObject]:
    container = obj.getParentGeoFeatureGroup()
    return [container, *_containers(container)] if container else []
