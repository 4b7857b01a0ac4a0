"""Circuits, lines and two-ports."""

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
    cos,
    curve,
    polar,
    rectangle,
)
from emsym.book.sketches.kit.sheet import (
    CONTOUR,
    ELECTRIC,
    ELECTRIC_LINE,
    GUIDE,
    INK,
    MEDIUM,
    METAL,
    THIN,
    WIRE,
    Sheet,
)
from emsym.book.sketches.sketch import before
from emsym.book.sketches.subjects.shared import coaxial_section, upright_ring

#: From the lower wire of a circuit to the upper one.
_TOP = 1.7j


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
    node = _TOP / 2
    s.flow([node - 1.5, node], "<current>", at=0.25)
    s.flow([node, node + polar(1.5, 35)], "<I_1>", UP + LEFT, at=0.75)
    s.flow([node, node + polar(1.5, -35)], "<I_2>", DOWN + LEFT, at=0.75)
    s.dot(node)
    s.line(arc(node, 0.6), CONTOUR)

    battery(s, 4, 4 + _TOP, "<voltage>", LEFT)
    impedance(s, 4 + _TOP, 6.6 + _TOP)
    voltage(s, 4.55 + _TOP + 0.4j, 6.05 + _TOP + 0.4j, "<V_1>")
    impedance(s, 6.6, 6.6 + _TOP)
    voltage(s, 7.1 + _TOP, 7.1, "<V_2>")
    s.line([4, 6.6])
    s.flow(arc(5.4 + 0.75j, 0.45, 220, -90), pen=CONTOUR, at=0.9)


@before("series_resistance")
def series_and_parallel(s: Sheet) -> None:
    """Resistors in series carry one current, and divide the voltage. Resistors in parallel have
    one voltage, and divide the current.
    """
    s.flow([_TOP, 1 + _TOP], "<current>")
    resistor(s, 1 + _TOP, 2.8 + _TOP, "<R_1>")
    resistor(s, 2.8, 2.8 + _TOP, "<R_2>", LEFT)
    voltage(s, 3.3 + _TOP, 3.3, "<V_2>")
    s.line([0, 2.8])
    terminals(s, _TOP, 0, "<voltage>")

    s.flow([5.4 + _TOP, 8.4 + _TOP], "<current>", at=0.25)
    s.line([5.4, 8.4])
    for x, n in ((7, 1), (8.4, 2)):
        s.flow([x + _TOP, x + 1.2j], f"<I_{n}>", RIGHT)
        resistor(s, x, x + 1.3j, f"<R_{n}>", RIGHT)
    terminals(s, 5.4 + _TOP, 5.4, "<voltage>")


@before("loaded_source")
def source_and_load(s: Sheet) -> None:
    """A real source (dashed) is an emf behind a resistance."""
    battery(s, 0, _TOP, "<emf>", LEFT)
    resistor(s, _TOP, 2.6 + _TOP, "<R_internal>", DOWN)
    s.flow([2.6 + _TOP, 4.2 + _TOP], "<current>")
    resistor(s, 4.2, 4.2 + _TOP, "<resistance>", RIGHT)
    s.line([0, 4.2])
    terminals(s, 2.6 + _TOP, 2.6, "<voltage>")
    s.line(rectangle(-0.9 - 0.3j, 2.1 + 2.1j), GUIDE)


@before("rc_discharge", opens_chapter=True)
def first_order_circuits(s: Sheet) -> None:
    """A resistor with a capacitor, and with a coil. The switch closes at $<t> = 0$. For a
    discharge or a decay, a wire takes the place of the battery.
    """
    for x, store, name in ((0, capacitor, "<capacitance>"), (6.3, coil, "<inductance>")):
        battery(s, x, x + _TOP, "<V_0>", LEFT)
        switch(s, x + _TOP, x + 1.3 + _TOP)
        resistor(s, x + 1.3 + _TOP, x + 2.4 + _TOP, "<resistance>")
        s.flow([x + 2.4 + _TOP, x + 3.3 + _TOP], "<current(t)>")
        store(s, x + 3.3, x + 3.3 + _TOP, name, LEFT)
        voltage(s, x + 3.9 + _TOP, x + 3.9, "<voltage(t)>")
        s.line([x, x + 3.3])


@before("rlc_equation")
def series_rlc(s: Sheet) -> None:
    """A resistor, a coil and a capacitor in series. The current brings the charge <Q(t)> to the
    upper plate.
    """
    generator(s, 0, _TOP)
    voltage(s, -0.6 + _TOP, -0.6, "<voltage(t)>")
    s.flow([_TOP, 1 + _TOP], "<current(t)>")
    resistor(s, 1 + _TOP, 2.4 + _TOP, "<resistance>")
    coil(s, 2.4 + _TOP, 4.4 + _TOP, "<inductance>")
    capacitor(s, 4.4, 4.4 + _TOP, "<capacitance>", LEFT)
    s.label(4.45 + 0.95j, "<Q(t)>", UP + RIGHT)
    s.line([0, 4.4])


@before("rc_low_pass")
def low_pass(s: Sheet) -> None:
    """A divider whose lower arm is a capacitor."""
    resistor(s, _TOP, 2.4 + _TOP, "<resistance>")
    capacitor(s, 2.4, 2.4 + _TOP, "<capacitance>", LEFT)
    s.line([2.4 + _TOP, 3.8 + _TOP])
    s.line([0, 3.8])
    terminals(s, _TOP, 0, "<voltage_phasor>")
    terminals(s, 3.8 + _TOP, 3.8, "<V_2_phasor>")


@before("parallel_rlc_impedance")
def parallel_rlc(s: Sheet) -> None:
    """A resistor, a coil and a capacitor in parallel."""
    for y in (0, _TOP):
        s.line([y, 4.2 + y])
    resistor(s, 1.4, 1.4 + _TOP, "<resistance>", RIGHT)
    coil(s, 2.8 + _TOP, 2.8, "<inductance>", RIGHT)
    capacitor(s, 4.2, 4.2 + _TOP, "<capacitance>", RIGHT)
    terminals(s, _TOP, 0)
    _looking_in(s, 0.2, "<Z_circuit>")


def _looking_in(s: Sheet, x: float, text: str) -> None:
    s.arrow(x - 0.6 + _TOP / 2, x + _TOP / 2)
    s.label(x - 0.6 + _TOP / 2, text, LEFT)


def _line(s: Sheet, start: float, end: float, text: str = "") -> None:
    for y in (0, _TOP):
        s.line([start + y, end + y], WIRE)
    s.label((start + end + _TOP) / 2, text)


@before("tem_fields", opens_chapter=True)
def line_and_its_circuit(s: Sheet) -> None:
    r"""The voltage between two conductors, and the current that goes out on one and back on the
    other. A short stretch $\Delta <z>$ acts as the circuit on the right.
    """
    _line(s, 0, 4.4)
    s.flow([_TOP, 2 + _TOP], "<line_i>")
    s.flow([2, 0], "<line_i>", DOWN)
    voltage(s, 1 + _TOP, 1, "<line_v>")
    for z in (2.6, 3.4):
        s.line([z, z + _TOP], GUIDE)
    s.measure(2.6, 3.4, r"$\Delta <z>$", -0.25j)
    s.arrow(3.8 + _TOP / 2, 4.5 + _TOP / 2, "<z>", pen=THIN)

    resistor(s, 6 + _TOP, 7.6 + _TOP, r"$<line_R>\,\Delta <z>$")
    coil(s, 7.6 + _TOP, 9.2 + _TOP, r"$<line_L>\,\Delta <z>$")
    resistor(s, 9.4, 9.4 + _TOP, r"$<line_G>\,\Delta <z>$", LEFT)
    capacitor(s, 10.3, 10.3 + _TOP, r"$<line_C>\,\Delta <z>$", RIGHT)
    s.line([9.2 + _TOP, 11.6 + _TOP])
    s.line([6, 11.6])
    for z in (6, 11.6):
        terminals(s, z + _TOP, z)


@before("coax_line_pattern")
def three_lines(s: Sheet) -> None:
    """The sections of a coaxial cable, two wires and two strips, with their electric fields."""
    coaxial_section(s, 0, "<inner_radius>", "<outer_radius>")

    middle, half, radius = 4.6, 1.3, 0.45
    focus = (half**2 - radius**2) ** 0.5
    # Each field line is an arc through the two foci.
    for sweep in (-100, -55, 0.1, 55, 100):
        size = focus / abs(polar(1, sweep).imag)
        side = 1 if sweep > 0 else -1
        points = arc(-1j * size * cos(sweep), size, 90 - abs(sweep), 90 + abs(sweep))
        s.flow([middle + complex(p.real, side * p.imag) for p in points], pen=ELECTRIC_LINE)
    for x in (middle - half, middle + half):
        s.fill(arc(x, radius), METAL, THIN)
    s.radius(middle + half, middle + half + radius, "<inner_radius>", UP)
    s.measure(middle - half - 0.4j, middle + half - 0.4j, "<wire_spacing>", -1.25j)

    for y in (-0.5j, 0.4j):
        s.fill(rectangle(7.6 + y, 10.4 + y + 0.1j), METAL, THIN)
    for n in range(5):
        s.flow([7.8 + 0.6 * n + 0.4j, 7.8 + 0.6 * n - 0.4j], pen=ELECTRIC_LINE)
    s.measure(7.6 - 0.5j, 10.4 - 0.5j, "<strip_width>", -0.3j)
    s.measure(10.4 - 0.4j, 10.4 + 0.4j, "<strip_gap>", 0.3)


@before("loaded_line_waves")
def loaded_line(s: Sheet) -> None:
    """A line that ends in a load. The origin of <z> is at the load, so the line lies at negative
    <z>.
    """
    _line(s, 0, 5.6)
    s.label(1.2 + _TOP / 2, "$<Z_0>,\\ <line_gamma>$")
    impedance(s, 5.6, 5.6 + _TOP, "<Z_L>", RIGHT)
    terminals(s, _TOP, 0)
    _looking_in(s, 0, "<Z_in>")
    s.arrow(3 + 1.15j, 4.2 + 1.15j, "<V_plus>")
    s.arrow(4.2 + 0.55j, 3 + 0.55j)
    s.label(4.2 + 0.6j, "<V_minus>", RIGHT)
    s.label(-0.1j, "$<z> = -<line_length>$", DOWN)
    s.label(5.6 - 0.1j, "$<z> = 0$", DOWN)


@before("line_standing_wave")
def standing_voltage(s: Sheet) -> None:
    """The amplitude of the voltage in front of a load that reflects half of it."""

    def amplitude(z: float) -> complex:
        return complex(z, 1.2 * abs(1 + polar(0.5, 60 + 360 * z / 2.4)))

    s.arrow(-6.4, 0.7, "<z>", pen=THIN)
    s.line([0, 2j], THIN)
    s.label(0, "load", DOWN)
    for height, name in ((1.8j, "<V_max>"), (0.6j, "<V_min>")):
        s.line([height - 6.4, height], GUIDE)
        s.label(height - 6.4, name, LEFT)
    s.line(curve(amplitude, -6.4, 0, 160), ELECTRIC)
    s.measure(-5.2 + 1.8j, -2.8 + 1.8j, "$<wavelength>/2$", 0.25j)


@before("source_load_power")
def generator_and_load(s: Sheet) -> None:
    """A generator and a load, each with a resistance and a reactance."""
    generator(s, 0, _TOP, "<V_g>", LEFT)
    impedance(s, _TOP, 2.6 + _TOP, "$<R_g>,\\ <X_g>$")
    s.flow([2.6 + _TOP, 4 + _TOP], "<line_I>")
    impedance(s, 4, 4 + _TOP, "$<R_L>,\\ <X_L>$", RIGHT)
    s.line([0, 4])
    terminals(s, 2.6 + _TOP, 2.6, "<line_V>")


@before("quarter_wave_transformer")
def matching_section(s: Sheet) -> None:
    """A quarter of a wavelength of another line, between the line and its load."""
    _line(s, 0, 2.4, "<Z_0_real>")
    for y in (0, _TOP):
        s.fill(rectangle(2.4 + y - 0.07j, 5 + y + 0.07j), METAL, INK)
        s.line([5 + y, 5.5 + y])
    s.label(3.7 + _TOP / 2, "<Z_section>")
    resistor(s, 5.5, 5.5 + _TOP, "<R_L>", RIGHT)
    s.measure(2.4 - 0.07j, 5 - 0.07j, "$<wavelength>/4$", -0.25j)


@before("line_admittance")
def shorted_stub(s: Sheet) -> None:
    """A shorted stub in parallel with the line, at the distance <stub_distance> from the load."""
    _line(s, 0, 6)
    s.label(0.4 + _TOP / 2, "<Z_0_real>")
    impedance(s, 6, 6 + _TOP, "$<R_L>,\\ <X_L>$", RIGHT)
    stub = -1.3 - 1.1j
    s.line([2.8 + _TOP, 2.8 + _TOP + stub, 2.8 + stub, 2.8], WIRE)
    for y in (0, _TOP):
        s.dot(2.8 + y)
    s.measure(2.8 + _TOP, 6 + _TOP, "<stub_distance>", 0.3j)
    s.measure(2.8, 2.8 + stub, "<line_length>", 0.2 - 0.24j)


def _two_port(s: Sheet, x: float, text: str) -> None:
    s.fill(rectangle(x - 0.25j, x + 2 + _TOP + 0.25j), MEDIUM, INK)
    s.label(x + 1 + _TOP / 2, text)


def _port(s: Sheet, x: float, number: int, terminal: float) -> None:
    """Leads from x to x + 1.3, with the terminals that far along them."""
    s.flow([x + _TOP, x + 1.3 + _TOP], f"<port_I{number}>", at=0.3 if terminal == 0.8 else 0.5)
    s.line([x, x + 1.3])
    terminals(s, x + terminal + _TOP, x + terminal, f"<port_V{number}>")


@before("chain_matrix", opens_chapter=True)
def two_port(s: Sheet) -> None:
    """A two-port. Both currents are counted towards the load, which is to the right."""
    _port(s, -1.3, 1, 0)
    _port(s, 2, 2, 1.3)
    _two_port(s, 0, "$<chain_A>,<chain_B>,<chain_C>,<chain_D>$")


@before("series_element")
def series_and_shunt(s: Sheet) -> None:
    """An impedance in series, and an admittance in shunt."""
    for x in (0, 6):
        s.line([x, x + 1.2])
        _port(s, x - 1.3, 1, 0)
        _port(s, x + 1.2, 2, 1.3)
    impedance(s, _TOP, 1.2 + _TOP, "<Z_series>", DOWN)
    s.line([6 + _TOP, 7.2 + _TOP])
    impedance(s, 6.6, 6.6 + _TOP, "<Y_shunt>", RIGHT)


@before("chain_cascade")
def cascade(s: Sheet) -> None:
    """The output of one two-port is the input of the next."""
    _port(s, -1.3, 1, 0)
    _port(s, 2, 2, 0.8)
    _port(s, 5.3, 3, 1.3)
    _two_port(s, 0, "first")
    _two_port(s, 3.3, "second")


@before("port_waves")
def waves_at_the_ports(s: Sheet) -> None:
    """The waves that enter and leave a two-port, on lines of impedance <Z_0_real>."""
    _line(s, -2, 4)
    _two_port(s, 0, "two-port")
    for edge, way, n in ((0, LEFT, 1), (2, RIGHT, 2)):
        near, far = edge + 0.25 * way, edge + 1.3 * way
        s.arrow(far + 1.15j, near + 1.15j)
        s.label(far + 1.15j, f"<wave_a{n}>", way)
        s.arrow(near + 0.55j, far + 0.55j, f"<wave_b{n}>")
