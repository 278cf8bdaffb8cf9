"""What the dialogs call the choices that documents and spring files hold as fixed words."""

from springcad.model.materials import builtin_materials
from springcad_freecad.properties import AS_BOTTOM, BETWEEN_FACES
from springcad_freecad.resources import translate


def materials() -> dict[str, str]:
    return {name: material.title for name, material in builtin_materials().items()}


def ends() -> dict[str, str]:
    return {
        "closed-ground": translate("springcad", "Closed and ground"),
        "closed": translate("springcad", "Closed"),
        "open-ground": translate("springcad", "Open and ground"),
        "open": translate("springcad", "Open"),
    }


def hands() -> dict[str, str]:
    return {"right": translate("springcad", "Right hand"), "left": translate("springcad", "Left hand")}


def property_choices() -> dict[str, dict]:
    diameters = translate("springcad", "{count} diameters")
    zones = translate("springcad", "{count} zones")
    return {
        "WireShape": {
            "round": translate("springcad", "Round wire"),
            "rectangular": translate("springcad", "Rectangular wire"),
        },
        "GivenDiameter": {
            "outside": translate("springcad", "Outside diameter"),
            "mean": translate("springcad", "Mean diameter"),
            "inside": translate("springcad", "Inside diameter"),
        },
        "GivenCoils": {
            "active": translate("springcad", "Active coils"),
            "total": translate("springcad", "Total coils"),
        },
        "Ends": ends(),
        "TopEnds": {AS_BOTTOM: translate("springcad", "As at the bottom"), **ends()},
        "Hand": hands(),
        "Material": materials(),
        "Keystone": {
            "automatic": translate("springcad", "Metals only"),
            "yes": translate("springcad", "Yes"),
            "no": translate("springcad", "No"),
        },
        "DiameterCount": {
            1: translate("springcad", "Cylinder"),
            2: translate("springcad", "Cone"),
            3: translate("springcad", "Barrel or hourglass"),
            **{count: diameters.format(count=count) for count in range(4, 8)},
        },
        "PitchZones": {
            0: translate("springcad", "Even"),
            **{count: zones.format(count=count) for count in range(2, 6)},
        },
        "Compression": {
            "free": translate("springcad", "Free"),
            "length": translate("springcad", "At a length"),
            "load": translate("springcad", "Under a load"),
            "solid": translate("springcad", "Solid"),
            BETWEEN_FACES: translate("springcad", "Between faces"),
        },
        "Representation": {
            "detailed": translate("springcad", "Detailed"),
            "envelope": translate("springcad", "Envelope"),
            "centreline": translate("springcad", "Centreline"),
        },
    }


def folded_requirements() -> dict[str, dict[str, str]]:
    """Groups of keys with their captions. A key of `[spring]` is one that a design must keep."""
    return {
        translate("springcad", "Rate and stroke"): {
            "rate": translate("springcad", "Rate"),
            "rate_tolerance": translate("springcad", "Rate ±"),
            "rate_lengths": translate("springcad", "Rate between"),
            "stroke": translate("springcad", "Stroke"),
        },
        translate("springcad", "Space"): {
            "max_solid_length": translate("springcad", "Max. solid length"),
            "max_outside_diameter": translate("springcad", "Max. outside Ø"),
            "min_inside_diameter": translate("springcad", "Min. inside Ø"),
            "min_free_length": translate("springcad", "Min. free length"),
            "max_free_length": translate("springcad", "Max. free length"),
            "seating": translate("springcad", "Seating"),
        },
        translate("springcad", "Life and duty"): {
            "cycles": translate("springcad", "Life in cycles"),
            "working_lengths": translate("springcad", "Cycles between"),
            "frequency": translate("springcad", "Frequency"),
            "temperature": translate("springcad", "Temperature"),
            "preset": translate("springcad", "Preset"),
            "shot_peened": translate("springcad", "Shot peened"),
            "method": translate("springcad", "Method"),
        },
        translate("springcad", "Kind of spring"): {
            "ends": translate("springcad", "Ends"),
            "top_ends": translate("springcad", "Top end"),
            "hand": translate("springcad", "Winding"),
            "wire_diameter": translate("springcad", "Wire diameter"),
            "outside_diameter": translate("springcad", "Outside diameter"),
            "free_length": translate("springcad", "Free length"),
            "wire_series": translate("springcad", "Wire sizes"),
            "side_ratio": translate("springcad", "Wire's side ratio"),
            "taper": translate("springcad", "Taper"),
            "rank_by": translate("springcad", "Rank by"),
        },
        translate("springcad", "For the maker"): {
            "tolerance_grade": translate("springcad", "Tolerance grade"),
            "outside_diameter_tolerance": translate("springcad", "Outside Ø ±"),
            "inside_diameter_tolerance": translate("springcad", "Inside Ø ±"),
            "free_length_tolerance": translate("springcad", "Free length ±"),
            "either_hand": translate("springcad", "Either hand will do"),
            "squareness": translate("springcad", "Squareness"),
            "plating": translate("springcad", "Plating"),
            "finish": translate("springcad", "Finish"),
            "end_use": translate("springcad", "End use"),
            "notes": translate("springcad", "Notes"),
        },
    }


def requirement_choices() -> dict[str | bool | None, str]:
    return {
        None: translate("springcad", "Default"),
        True: translate("springcad", "Yes"),
        False: translate("springcad", "No"),
        "fixed-fixed": translate("springcad", "Both ends fixed"),
        "fixed-pivoted": translate("springcad", "Fixed and pivoted"),
        "pivoted-pivoted": translate("springcad", "Both ends pivoted"),
        "fixed-sliding": translate("springcad", "Fixed and sliding"),
        "fixed-free": translate("springcad", "Fixed and free"),
        "smi": translate("springcad", "SMI handbook"),
        "en13906": "EN 13906-1",
        "us": translate("springcad", "US"),
        "metric": translate("springcad", "Metric"),
        "economy": translate("springcad", "Economy"),
        "stress": translate("springcad", "Stress"),
        "mass": translate("springcad", "Mass"),
        "solid-length": translate("springcad", "Solid length"),
        "commercial": translate("springcad", "US commercial"),
        **{grade: translate("springcad", "EN 15800, grade {grade}").format(grade=grade) for grade in "123"},
    }
