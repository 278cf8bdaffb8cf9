"""Seeded springs of every wire, shape and end, for the property tests and build_many.py."""

import math
import random

import springcad

ENDS = ("open", "open-ground", "closed", "closed-ground")
SHAPES = ("cylinder", "cone", "barrel", "hourglass", "mixed")


def random_keys(seed, plain=False, most_coils=100):
    """Wire 0.1 to 40 mm, index 3 to 25, 1.5 active coils and up. `plain` is round wire on a cylinder."""
    rng = random.Random(seed)

    def between(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    width = thickness = between(0.1, 40)
    keys = {"wire_diameter": width}
    if not plain and rng.random() < 0.5:
        thickness = width * between(1 / 3, 3)
        keys = {"wire_width": width, "wire_thickness": thickness, "keystone": rng.random() < 0.7}
        if rng.random() < 0.4:
            keys["corner_radius"] = min(width, thickness) * rng.uniform(0.03, 0.4)
    small, large = sorted(width * between(3, 25) for _ in range(2))
    diameters = {
        "cylinder": [rng.choice([small, large])],
        "cone": rng.choice([[small, large], [large, small]]),
        "barrel": [small, large, small],
        "hourglass": [large, small, large],
        "mixed": [rng.choice([small, large, rng.uniform(small, large)]) for _ in range(rng.randint(3, 5))],
    }["cylinder" if plain else rng.choice(SHAPES)]
    coils = round(between(max(1.5, len(diameters) - 1), most_coils), rng.choice([0, 1, 3]))
    # From barely open to a lead angle of 20 degrees.
    closed = 1.2 * thickness
    pitch = between(closed, max(math.pi * min(diameters) * math.tan(math.radians(20)), 1.3 * closed))
    keys |= {
        "mean_diameter": diameters,
        "active_coils": coils,
        "free_length": coils * pitch + 3.4 * thickness,
        "ends": rng.choice(ENDS),
        "hand": rng.choice(["left", "right"]),
    }
    if rng.random() < 0.3:
        keys["top_ends"] = rng.choice(ENDS)
    if not plain and coils >= 3 and rng.random() < 0.3:
        zones = [{"coils": coils * rng.uniform(0.2, 0.5), "pitch": rng.uniform(closed, pitch)}, {}]
        keys["pitch_zones"] = zones[:: rng.choice([1, -1])]
    return keys


def random_special_keys(seed, most_coils=100):
    """The same with any closed coils, end coils of their own diameter or a constant rate, or a stock cone."""
    keys, rng = random_keys(seed, most_coils=most_coils), random.Random(-1 - seed)
    width, thickness = (keys.get(side) or keys["wire_diameter"] for side in ("wire_width", "wire_thickness"))
    diameters, coils = keys["mean_diameter"], keys["active_coils"]
    kinds = rng.choice(
        ["closed", "reduced", "constant", "stock", "closed reduced", "closed reduced constant"]
    )
    if kinds == "stock":
        coils, small = rng.uniform(2, 5), width * rng.uniform(3.5, 9)
        cone = [small + 2 * coils * width * rng.uniform(0.9, 2), small][:: rng.choice([1, -1])]
        length = thickness * 5 + small * rng.uniform(0.2, 0.6) * coils
        keys |= {"mean_diameter": cone, "active_coils": coils, "free_length": length, "ends": "closed"}
        return keys | {"top_ends": None, "pitch_zones": None, "constant_rate": True}
    if "closed" in kinds:
        keys["ends"] = rng.choice(ENDS[2:])
        keys["closed_coils"] = rng.choice([0.5, 0.75, 1.5, 2, 3, rng.uniform(0.5, 4)])
        if "closed" in keys.get("top_ends", "closed") and rng.random() < 0.4:
            keys["top_closed_coils"] = rng.uniform(0.5, 3)
        keys["free_length"] += 2.4 * thickness * max(keys["closed_coils"], keys.get("top_closed_coils", 0))
    if "reduced" in kinds:
        for name, next_coil in (("end_diameter", diameters[0]), ("top_end_diameter", diameters[-1])):
            if rng.random() < 0.8:  # the change takes a turn, or less on a short spring
                change = (rng.uniform(0.55, 1.3) - 1) * min(coils / 4, 1)
                keys[name] = max(next_coil * (1 + change), 3 * width)
            elif name == "top_end_diameter":
                keys[name] = next_coil
    if "constant" in kinds:
        keys |= {"constant_rate": True, "pitch_zones": None}
    return keys


def random_spring(seed, **options):
    return springcad.Spring(**random_keys(seed, **options))
