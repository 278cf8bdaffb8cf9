"""Where an object stands in FreeCAD's tree, and so in space."""

from FreeCAD import DocumentObject, Placement

from springcad_freecad.objects.properties import BETWEEN_FACES, FITTED, is_follower

COMPRESSION = "compression"
ASSEMBLY = "Assembly::AssemblyObject"
SUB_ASSEMBLY = "Assembly::AssemblyLink"


def containers_of(obj: DocumentObject) -> list[DocumentObject]:
    """Return the Bodies, Parts and Assemblies that hold an object, the innermost first."""
    found = []
    container = obj.getParentGeoFeatureGroup()
    while container:
        found.append(container)
        container = container.getParentGeoFeatureGroup()
    return found


def frame_of(obj: DocumentObject) -> Placement:
    """Return the global placement of the system in which an object's own Placement is given."""
    frame = Placement()
    for container in containers_of(obj):
        frame = container.Placement * frame
    return frame


def body_of(obj: DocumentObject) -> DocumentObject | None:
    """Return the Body of which an object is a feature, or None."""
    container = obj.getParentGeoFeatureGroup()
    if container and container.isDerivedFrom("PartDesign::Body"):
        return container
    return None


def same_place(one: Placement, other: Placement) -> bool:
    """Return whether two placements differ by no more than the noise of the assembly solver."""
    return all(abs(a - b) < 1e-7 for a, b in zip(one.Matrix.A, other.Matrix.A, strict=True))


def is_link(obj: DocumentObject) -> bool:
    return obj.isDerivedFrom("App::Link")


def is_folder(obj: DocumentObject) -> bool:
    return obj.isDerivedFrom("App::DocumentObjectGroup")


def is_spring(obj: DocumentObject) -> bool:
    """Return whether this is a spring itself. A Link is not, though it shows its spring's properties."""
    return obj.TypeId == "Part::FeaturePython" and hasattr(obj.Proxy, "adjustment")


def kind_name(spring: DocumentObject) -> str:
    """Return "compression", "extension" or "torsion"."""
    return getattr(spring, "Kind", COMPRESSION)


def is_seated(obj: DocumentObject) -> bool:
    """Return whether this is a compression spring between faces."""
    return is_spring(obj) and getattr(obj, "Compression", None) == BETWEEN_FACES


def is_fitted(obj: DocumentObject) -> bool:
    """Return whether this is a spring between faces, on pins or on an arbor."""
    return is_seated(obj) or (is_spring(obj) and getattr(obj, "Deflection", None) == FITTED)


def stand_in_tree(spring: DocumentObject) -> DocumentObject:
    """Return what shows a spring in the model: itself, or the Link whose own copy it is."""
    if not is_follower(spring):
        return spring
    return min(filter(is_link, spring.InList), key=lambda link: link.ID, default=spring)


def exists(obj: DocumentObject) -> bool:
    """Return False once an object is deleted, though Undo may bring it back."""
    try:
        return bool(obj.Name and obj.Document.getObject(obj.Name) == obj)
    except (ReferenceError, RuntimeError):
        return False
