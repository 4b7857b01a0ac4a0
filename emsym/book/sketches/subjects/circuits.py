"""Circuits of lumped parts."""

from emsym.book.sketches.kit.components import (
    battery,
    capacitor,
    coil,
    generator,
    impedance,
    resistor,
    switch,
    terminals,
    voltage,
)
from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    arc,
    polar,
    rectangle,
)
from emsym.book.sketches.kit.sheet import (
    CONTOUR,
    ELECTRIC,
    GUIDE,
    INK,
    MEDIUM,
    METAL,
    Sheet,
)
from emsym.book.sketches.sketch import before
from emsym.book.sketches.subjects.shared import TOP, looking_in, upright_ring


@before("wire_current", opens_chapter=True)
def piece_of_wire(s: Sheet) -> None:
    """A uniform wire of section <area>. The voltage <voltage> between its ends keeps up a field
    along it, and the current density follows the field.
    """
    s.fill([*upright_ring(0, 0.7, 90, 270), *upright_ring(4.4, 0.7, -90, 90)], MEDIUM, INK)
    s.fill(upright_ring(4.4, 0.7), METAL, INK)
    s.label(4.4, "<area>")
    s.arrow(1.3 + 0.25j, 2.6 + 0.25j, "<E(t)>", pen=ELECTRIC)
    s.arrow(1.3 - 0.25j, 2.6 - 0.25j, "<J(t)>")
    s.flow([-1.4, -0.21], "<current>")
    s.line([4.61, 5.6])
    s.measure(-0.7j, 4.4 - 0.7j, "<length>", -0.3j)
    voltage(s, -0.27 + 1j, 4.67 + 1j, "<voltage>")


@before("kirchhoff_current_law")
def junction_and_mesh(s: Sheet) -> None:
    """The closed surface round a junction, and the closed path round a mesh."""
    node = TOP / 2
    s.flow([node - 1.5, node], "<current>", at=0.25)
    s.flow([node, node + polar(1.5, 35)], "<I_1>", UP + LEFT, at=0.75)
    s.flow([node, node + polar(1.5, -35)], "<I_2>", DOWN + LEFT, at=0.75)
    s.dot(node)
    s.line(arc(node, 0.6), CONTOUR)

    battery(s, 4, 4 + TOP, "<voltage>", LEFT)
    impedance(s, 4 + TOP, 6.6 + TOP)
    voltage(s, 4.55 + TOP + 0.4j, 6.05 + TOP + 0.4j, "<V_1>")
    impedance(s, 6.6, 6.6 + TOP)
    voltage(s, 7.1 + TOP, 7.1, "<V_2>")
    s.line([4, 6.6])
    s.flow(arc(5.4 + 0.75j, 0.45, 220, -90), pen=CONTOUR, at=0.9)


@before("series_resistance")
def series_and_parallel(s: Sheet) -> None:
    """Resistors in series carry one current, and divide the voltage. Resistors in parallel have
    one voltage, and divide the current.
    """
    s.flow([TOP, 1 + TOP], "<current>")
    resistor(s, 1 + TOP, 2.8 + TOP, "<R_1>")
    resistor(s, 2.8, 2.8 + TOP, "<R_2>", LEFT)
    voltage(s, 3.3 + TOP, 3.3, "<V_2>")
    s.line([0, 2.8])
    terminals(s, TOP, 0, "<voltage>")

    s.flow([5.4 + TOP, 8.4 + TOP], "<current>", at=0.25)
    s.line([5.4, 8.4])
    for x, n in ((7, 1), (8.4, 2)):
        s.flow([x + TOP, x + 1.2j], f"<I_{n}>", RIGHT)
        resistor(s, x, x + 1.3j, f"<R_{n}>", RIGHT)
    terminals(s, 5.4 + TOP, 5.4, "<voltage>")


@before("loaded_source")
def source_and_load(s: Sheet) -> None:
    """A real source (dashed) is an emf behind a resistance."""
    battery(s, 0, TOP, "<emf>", LEFT)
    resistor(s, TOP, 2.6 + TOP, "<R_internal>", DOWN)
    s.flow([2.6 + TOP, 4.2 + TOP], "<current>")
    resistor(s, 4.2, 4.2 + TOP, "<resistance>", RIGHT)
    s.line([0, 4.2])
    terminals(s, 2.6 + TOP, 2.6, "<voltage>")
    s.line(rectangle(-0.9 - 0.3j, 2.1 + 2.1j), GUIDE)


@before("rc_discharge", opens_chapter=True)
def first_order_circuits(s: Sheet) -> None:
    """A resistor with a capacitor, and with a coil. The switch closes at $<t> = 0$. For a
    discharge or a decay, a wire takes the place of the battery.
    """
    for x, store, name in ((0, capacitor, "<capacitance>"), (6.3, coil, "<inductance>")):
        battery(s, x, x + TOP, "<V_0>", LEFT)
        switch(s, x + TOP, x + 1.3 + TOP)
        resistor(s, x + 1.3 + TOP, x + 2.4 + TOP, "<resistance>")
        s.flow([x + 2.4 + TOP, x + 3.3 + TOP], "<current(t)>")
        store(s, x + 3.3, x + 3.3 + TOP, name, LEFT)
        voltage(s, x + 3.9 + TOP, x + 3.9, "<voltage(t)>")
        s.line([x, x + 3.3])


@before("rlc_equation")
def series_rlc(s: Sheet) -> None:
    """A resistor, a coil and a capacitor in series. The current brings the charge <Q(t)> to the
    upper plate.
    """
    generator(s, 0, TOP)
    voltage(s, -0.6 + TOP, -0.6, "<voltage(t)>")
    s.flow([TOP, 1 + TOP], "<current(t)>")
    resistor(s, 1 + TOP, 2.4 + TOP, "<resistance>")
    coil(s, 2.4 + TOP, 4.4 + TOP, "<inductance>")
    capacitor(s, 4.4, 4.4 + TOP, "<capacitance>", LEFT)
    s.label(4.45 + 0.95j, "<Q(t)>", UP + RIGHT)
    s.line([0, 4.4])


@before("rc_low_pass")
def low_pass(s: Sheet) -> None:
    """A divider whose lower arm is a capacitor."""
    resistor(s, TOP, 2.4 + TOP, "<resistance>")
    capacitor(s, 2.4, 2.4 + TOP, "<capacitance>", LEFT)
    s.line([2.4 + TOP, 3.8 + TOP])
    s.line([0, 3.8])
    terminals(s, TOP, 0, "<voltage_phasor>")
    terminals(s, 3.8 + TOP, 3.8, "<V_2_phasor>")


@before("parallel_rlc_impedance")
def parallel_rlc(s: Sheet) -> None:
    """A resistor, a coil and a capacitor in parallel."""
    for y in (0, TOP):
        s.line([y, 4.2 + y])
    resistor(s, 1.4, 1.4 + TOP, "<resistance>", RIGHT)
    coil(s, 2.8 + TOP, 2.8, "<inductance>", RIGHT)
    capacitor(s, 4.2, 4.2 + TOP, "<capacitance>", RIGHT)
    terminals(s, TOP, 0)
    looking_in(s, 0.2, "<Z_circuit>")
