"""The work behind a report: each formula, with the numbers put in. Results are the report's own."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from springcad.core.units import (
    ANGLE,
    FORCE,
    FREQUENCY,
    LENGTH,
    NUMBER,
    RATE,
    STRESS,
    Dimension,
    show,
    show_number,
    showing_units,
)
from springcad.mechanics import formulas, limits, stability, tolerances
from springcad.model.ends import Ends
from springcad.model.requirements import Method, Seating, ToleranceGrade
from springcad.model.section import round_wire
from springcad.rules.fit import diameter_scatter, greatest_solid_length
from springcad.rules.report import Report
from springcad.rules.subject import Subject

_SYMBOL = re.compile(r"[A-Za-z]\w*")


class Step(NamedTuple):
    """`numbers` is `formula` with values for its symbols, and empty for a figure found numerically."""

    title: str
    symbol: str
    formula: str
    numbers: str
    result: str


class _Work:
    """Steps, and the value of every symbol so far."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._known: dict[str, tuple[float, Dimension]] = {}

    def let(self, dimension: Dimension, **values: float) -> None:
        self._known |= {symbol: (value, dimension) for symbol, value in values.items()}

    def step(self, title: str, equation: str, value: float, dimension: Dimension = NUMBER) -> None:
        symbol, formula = equation.split(" = ")
        self.steps.append(
            Step(title, symbol, formula, _SYMBOL.sub(self._number, formula), show(value, dimension))
        )
        self.let(dimension, **{symbol: value})

    def note(self, title: str, equation: str, value: float, dimension: Dimension = NUMBER) -> None:
        self.step(title, equation, value, dimension)
        self.steps[-1] = self.steps[-1]._replace(numbers="")

    def _number(self, symbol: re.Match[str]) -> str:
        if symbol[0] not in self._known:
            return symbol[0]
        value, dimension = self._known[symbol[0]]
        digits = 8 if symbol[0].startswith("L") else 6  # lengths are subtracted from each other
        return show_number(dimension.to_unit(value, dimension.unit()), digits)


def explain(report: Report, more_points: Sequence[tuple[float, float]] = ()) -> list[Step]:
    """In the current units, except for formulas that hold in mm and N alone. A point is (length, load)."""
    subject, work = Subject(report.spring, report.requirements), _Work()
    _rate(work, subject)
    _lengths(work, subject)
    _stresses(work, subject, [*((point.length, point.load) for point in subject.points), *more_points])
    for part in (_fit, _buckling, _surge, _fatigue, _tolerances):
        part(work, subject)
    return work.steps


def _is_plain(subject: Subject) -> bool:
    return not subject.is_shaped and not subject.spring.pitch_zones


def _rate(work: _Work, subject: Subject) -> None:
    spring, figures, wire = subject.spring, subject.figures, subject.spring.wire
    work.let(
        LENGTH, d=wire.width, w=wire.width, t=wire.thickness, D=min(spring.diameters), L0=spring.free_length
    )
    work.let(STRESS, G=spring.shear_modulus, G20=spring.shear_modulus, E=spring.elastic_modulus)
    work.let(NUMBER, n=spring.active_coils)
    title = "Index of the smallest coil" if subject.is_shaped else "Index"
    work.step(title, f"C = D / {'d' if wire.is_round else 'w'}", figures.index)
    if figures.temperature is not None and figures.shear_modulus != spring.shear_modulus:
        work.let(NUMBER, T=figures.temperature, r=limits.softening(spring.material))
        work.step("Shear modulus at T °C", "G = G20 * (1 - r * (T - 20))", figures.shear_modulus, STRESS)
    all_open = bool((figures.curve.closing_load > 0).all())
    if all_open and wire.is_round and not subject.is_shaped:
        work.step("Rate", "k = G * d^4 / (8 * D^3 * n)", figures.rate, RATE)
    elif all_open and wire.is_round and len(spring.diameters) == 2:
        work.let(LENGTH, D1=spring.diameters[0], D2=spring.diameters[1])
        work.step("Initial rate", "k = G * d^4 / (2 * n * (D1 + D2) * (D1^2 + D2^2))", figures.rate, RATE)
    elif all_open and not subject.is_shaped:
        bar = (
            figures.shear_modulus
            * wire.width
            * wire.thickness**3
            / (spring.diameters[0] ** 3 * spring.active_coils)
        )
        work.note("Stiffness factor", "K2 = from the torsion of this section as coiled", figures.rate / bar)
        work.step("Rate", "k = K2 * G * w * t^3 / (D^3 * n)", figures.rate, RATE)
    else:
        work.note("Initial rate", "k = that of all open stretches of wire in series", figures.rate, RATE)


def _lengths(work: _Work, subject: Subject) -> None:
    spring, figures, wire = subject.spring, subject.figures, subject.spring.wire
    both = (spring.ends, spring.top_ends)
    thickness, in_ends = "d" if wire.is_round else "t", show_number(sum(end.solid_wires for end in both))
    if subject.is_shaped:
        work.note("Solid length", "Ls = the height of the coils as they nest", figures.solid_length, LENGTH)
    else:
        if (inner := float(wire.inner_thickness(spring.diameters[0]))) > wire.thickness:
            work.step("Inner edge after coiling", "ti = 0.48 * t * ((D + w) / D + 1)", inner, LENGTH)
            thickness = "ti"
        work.step("Solid length", f"Ls = {thickness} * (n + {in_ends})", figures.solid_length, LENGTH)
    if _is_plain(subject):
        open_ends = 0.5 * both.count(Ends.OPEN_GROUND)
        coils = f"(n + {show_number(open_ends)})" if open_ends else "n"
        work.step("Pitch", f"p = {thickness} + (L0 - Ls) / {coils}", figures.pitch, LENGTH)
        work.step("Lead angle", "a = atan(p / (pi * D))", figures.lead_angle, ANGLE)
    if _is_plain(subject) and wire.is_round and subject.points:
        hot, dynamic = wire.width > formulas.THICKEST_COLD_WIRE, limits.is_dynamic(subject.required)
        gap = "0.02 * (D + d)" if hot else "(0.0015 * D^2 / d + 0.1 * d)"
        duty = ("2 * " if hot else "1.5 * ") if dynamic else ""
        unground = limits.en_end_allowance(*both)
        equation = f"Ln = Ls + {duty}n * {gap}" + (f" + {unground} * d" if unground else "")
        work.step("Least working length (EN 13906-1)", equation, figures.min_working_length, LENGTH)


def _stresses(work: _Work, subject: Subject, points: list[tuple[float, float]]) -> None:
    spring, figures = subject.spring, subject.figures
    if spring.wire.is_round and figures.method is Method.SMI and not subject.is_shaped:
        work.step("Wahl factor", "Kw = (4 * C - 1) / (4 * C - 4) + 0.615 / C", figures.wahl_factor or 0)
    places = [(str(number), *point) for number, point in enumerate(points, 1)]
    for name, length, load in [*places, ("s", figures.solid_length, figures.solid_load)]:
        where = "at solid" if name == "s" else f"at {show(length, LENGTH)}"
        work.let(LENGTH, **{f"L{name}": length})
        if load <= (figures.linear_limit_load or math.inf):
            work.step(f"Load {where}", f"F{name} = k * (L0 - L{name})", load, FORCE)
        else:
            work.note(f"Load {where}", f"F{name} = from the load curve, with some coils closed", load, FORCE)
        if load:
            _stress(work, subject, name, where, load)
    fraction = limits.allowable_fraction(spring.material, figures.method)
    if spring.tensile_strength and figures.allowable_stress:
        work.let(STRESS, Rm=spring.tensile_strength)
        work.step("Allowable stress", f"Sa = {fraction} * Rm", figures.allowable_stress, STRESS)
        if subject.required.preset and limits.can_preset(spring.material, figures.method):
            preset = limits.PRESET_FRACTION * spring.tensile_strength
            work.step("Allowable stress when preset", f"Sp = {limits.PRESET_FRACTION} * Rm", preset, STRESS)


def _stress(work: _Work, subject: Subject, name: str, where: str, load: float) -> None:
    figures, wire = subject.figures, subject.spring.wire
    stress, force, diameter = figures.stress_at(load), f"F{name}", "D"
    worst = int(figures._stresses(load).argmax())
    mean, carried = float(subject.spring.coils.diameter[worst]), float(figures.curve.carried(load)[worst])
    if carried * limits.ROUNDING < load:
        force = f"Fc{name}"
        work.note("Load on the most stressed coil", f"{force} = that at which it closed", carried, FORCE)
    if subject.is_shaped:
        diameter = f"Dc{name}"
        work.note(
            "Mean diameter of the most stressed coil", f"{diameter} = where the stress peaks", mean, LENGTH
        )
    if not wire.is_round:
        factor = carried * mean / (stress * wire.width * wire.thickness**2)
        if subject.is_shaped or not any(step.symbol == "K1" for step in work.steps):
            work.note("Stress factor", "K1 = from the torsion of this section", factor)
        work.step(f"Stress {where}", f"S{name} = {force} * {diameter} / (K1 * w * t^2)", stress, STRESS)
        return
    corrected = figures.method is Method.SMI
    if corrected and subject.is_shaped:
        work.let(NUMBER, Cc=mean / wire.width)
        wahl = round_wire.wahl_factor(mean / wire.width)
        work.step("Its Wahl factor", "Kw = (4 * Cc - 1) / (4 * Cc - 4) + 0.615 / Cc", wahl)
    equation = f"S{name} = {'Kw * ' * corrected}8 * {force} * {diameter} / (pi * d^3)"
    work.step(f"{'Stress' if corrected else 'Uncorrected stress'} {where}", equation, stress, STRESS)


def _fit(work: _Work, subject: Subject) -> None:
    spring, figures, required = subject.spring, subject.figures, subject.required
    work.let(LENGTH, OD=subject.outside, ID=subject.inside, plating=required.plating or 0.0)
    if required.max_solid_length:
        greatest = greatest_solid_length(subject)
        if subject.is_shaped or not spring.wire.is_round:
            work.note("Greatest solid length", "Lsmax = with wire tolerance and plating", greatest, LENGTH)
        else:
            wires = spring.ends.solid_wires + spring.top_ends.solid_wires
            wires += limits.en_end_allowance(spring.ends, spring.top_ends) * (figures.method is Method.EN)
            work.let(LENGTH, dtol=float(tolerances.wire_tolerance(spring.material, spring.wire.width)))
            equation = f"Lsmax = (d + dtol + 2 * plating) * (n + {show_number(wires)})"
            work.step("Greatest solid length", equation, greatest, LENGTH)
    title, growth = "Diameter growth at solid", figures.diameter_growth
    if not _is_plain(subject) or not spring.wire.is_round:
        work.note(title, "dD = that of the widest coil, whose wire keeps its length", growth, LENGTH)
    elif figures.method is Method.EN:
        ends = 2 * limits.en_end_allowance(spring.ends, spring.top_ends)
        work.let(LENGTH, m=figures.pitch + ends * spring.wire.width / spring.active_coils)
        work.step(title, "dD = 0.1 * (m^2 - 0.8 * m * d - 0.2 * d^2) / D", growth, LENGTH)
    else:
        work.step(title, "dD = sqrt(D^2 + (p^2 - d^2) / pi^2) - D", growth, LENGTH)
    if required.hole_diameter:
        work.let(LENGTH, Dtol=(scatter := diameter_scatter(subject)[0]))
        widest = subject.outside + scatter + growth + subject.coating
        work.step("Widest in the hole", "ODmax = OD + Dtol + dD + 2 * plating", widest, LENGTH)
    if required.rod_diameter:
        work.let(LENGTH, Dtol=(scatter := diameter_scatter(subject, inside=True)[0]))
        narrowest = subject.inside - scatter - subject.coating
        work.step("Narrowest on the rod", "IDmin = ID - Dtol - 2 * plating", narrowest, LENGTH)


def _buckling(work: _Work, subject: Subject) -> None:
    spring, figures = subject.spring, subject.figures
    ratio = spring.shear_modulus / spring.elastic_modulus
    shear, bending = stability.rigidity_ratios(spring.wire, ratio)
    work.let(NUMBER, nu=figures.seating.coefficient)
    if spring.wire.is_round:
        work.step("Ratio of the moduli", "g = G20 / E", ratio)
        shear_symbol = bending_symbol = "g"
    else:
        work.note("Torsion over bending stiffness", "gs = in the plane of the coil", shear)
        work.note("Torsion over bending stiffness", "gb = out of that plane", bending)
        shear_symbol, bending_symbol = "gs", "gb"
    slenderness = math.pi * min(spring.diameters) / (figures.seating.coefficient * spring.free_length)
    root = 1 - (1 - shear) / (0.5 + bending) * slenderness**2
    equation = f"X = 1 - (1 - {shear_symbol}) / (0.5 + {bending_symbol}) * (pi * D / (nu * L0))^2"
    work.step(f"Buckling with {figures.seating} seating: stable if negative", equation, root)
    if figures.buckling_length is not None:
        equation = f"Lk = L0 - L0 * 0.5 / (1 - {shear_symbol}) * (1 - sqrt(X))"
        work.step("Buckling length", equation, figures.buckling_length, LENGTH)


def _surge(work: _Work, subject: Subject) -> None:
    spring, figures = subject.spring, subject.figures
    if figures.surge_frequency is None or spring.material.density is None:
        return
    if not _is_plain(subject):
        work.note(
            "Surge frequency", "f = the lowest mode of the open coils", figures.surge_frequency, FREQUENCY
        )
        return
    with showing_units("mm"):
        work.let(NUMBER, rho=spring.material.density, A=spring.wire.area)
        mass = (
            spring.material.density
            * 1e-9
            * spring.wire.area
            * math.pi
            * spring.diameters[0]
            * spring.active_coils
        )
        work.step("Active mass in kg, from kg/m3 and mm", "M = rho * A * pi * D * n / 10^9", mass)
        half = 0.25 if figures.seating is Seating.FIXED_FREE else 0.5
        work.step(
            "Surge frequency, from N/mm",
            f"f = {half} * sqrt(1000 * k / M)",
            figures.surge_frequency,
            FREQUENCY,
        )


def _fatigue(work: _Work, subject: Subject) -> None:
    goodman, figures = subject.goodman, subject.figures
    if goodman is None or subject.duty_loads is None:
        return
    plain = _is_plain(subject) and subject.spring.wire.is_round
    factor = "Kw" if figures.method is Method.SMI else "Kb"
    if plain and factor == "Kb":
        work.step(
            "Bergstraesser factor",
            "Kb = (C + 0.5) / (C - 0.75)",
            round_wire.bergstraesser_factor(figures.index),
        )
    stresses = (goodman.lower_stress, goodman.upper_stress)
    for end, word, load, stress in zip(
        ("min", "max"), ("Lower", "Upper"), subject.duty_loads, stresses, strict=True
    ):
        work.let(FORCE, **{f"F{end}": load})
        if plain:
            work.step(
                f"{word} stress of the cycle",
                f"S{end} = {factor} * 8 * F{end} * D / (pi * d^3)",
                stress,
                STRESS,
            )
        else:
            work.note(
                f"{word} stress of the cycle", f"S{end} = in the coil nearest to its limit", stress, STRESS
            )
    (_, at_zero), (knee, cap) = goodman.limit_line[:2]
    work.note("Endured from zero", f"S0 = from {goodman.source}", at_zero, STRESS)
    work.let(STRESS, Scap=cap, Sknee=knee)
    work.step("Slope of the Goodman line", "q = (Scap - S0) / Sknee", (cap - at_zero) / knee)
    work.step(
        "Fatigue safety factor", "nf = 1 / max((Smax - q * Smin) / S0, Smax / Scap)", goodman.safety_factor
    )


def _tolerances(work: _Work, subject: Subject) -> None:
    free_length = subject.tolerances.free_length
    if subject.grade is ToleranceGrade.COMMERCIAL or free_length is None:
        return
    shape, coils, factor = tolerances.en_factors(subject.spring, subject.grade)
    with showing_units("mm"):
        work.let(NUMBER, x=subject.figures.index / 10, Q=factor)
        equation = "aF = 65.92 * d^3.3 / D^1.6 * (-0.84 * x^3 + 3.781 * x^2 - 4.244 * x + 2.274)"
        work.step("EN 15800 form factor, from mm and x = C / 10", equation, shape, FORCE)
    work.step("EN 15800 coil factor", "kf = -1 / (3 * n^2) + 8 / (5 * n) + 0.803", coils)
    work.let(RATE, k20=subject.cold_rate)
    work.step("Tolerance on the free length", "L0tol = aF * kf * Q / k20", free_length, LENGTH)
    for number, point in enumerate(subject.points, 1):
        if usual := tolerances.load_tolerance(subject.spring, point.load, subject.grade):
            equation = f"F{number}tol = (aF * kf + 0.015 * F{number}) * Q"
            work.step(f"Tolerance on the load at {show(point.length, LENGTH)}", equation, usual, FORCE)
