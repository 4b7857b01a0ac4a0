"""Transmission lines and two-ports."""

from emsym.book.sketches.kit.components import (
    capacitor,
    coil,
    generator,
    impedance,
    resistor,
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
from emsym.book.sketches.subjects.shared import TOP, coaxial_section, looking_in


def _line(s: Sheet, start: float, end: float, text: str = "") -> None:
    for y in (0, TOP):
        s.line([start + y, end + y], WIRE)
    s.label((start + end + TOP) / 2, text)


@before("tem_fields", opens_chapter=True)
def line_and_its_circuit(s: Sheet) -> None:
    r"""The voltage between two conductors, and the current that goes out on one and back on the
    other. A short stretch $\Delta <z>$ acts as the circuit on the right.
    """
    _line(s, 0, 4.4)
    s.flow([TOP, 2 + TOP], "<line_i>")
    s.flow([2, 0], "<line_i>", DOWN)
    voltage(s, 1 + TOP, 1, "<line_v>")
    for z in (2.6, 3.4):
        s.line([z, z + TOP], GUIDE)
    s.measure(2.6, 3.4, r"$\Delta <z>$", -0.25j)
    s.arrow(3.8 + TOP / 2, 4.5 + TOP / 2, "<z>", pen=THIN)

    resistor(s, 6 + TOP, 7.6 + TOP, r"$<line_R>\,\Delta <z>$")
    coil(s, 7.6 + TOP, 9.2 + TOP, r"$<line_L>\,\Delta <z>$")
    resistor(s, 9.4, 9.4 + TOP, r"$<line_G>\,\Delta <z>$", LEFT)
    capacitor(s, 10.3, 10.3 + TOP, r"$<line_C>\,\Delta <z>$", RIGHT)
    s.line([9.2 + TOP, 11.6 + TOP])
    s.line([6, 11.6])
    for z in (6, 11.6):
        terminals(s, z + TOP, z)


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
    s.label(1.2 + TOP / 2, "$<Z_0>,\\ <line_gamma>$")
    impedance(s, 5.6, 5.6 + TOP, "<Z_L>", RIGHT)
    terminals(s, TOP, 0)
    looking_in(s, 0, "<Z_in>")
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
    generator(s, 0, TOP, "<V_g>", LEFT)
    impedance(s, TOP, 2.6 + TOP, "$<R_g>,\\ <X_g>$")
    s.flow([2.6 + TOP, 4 + TOP], "<line_I>")
    impedance(s, 4, 4 + TOP, "$<R_L>,\\ <X_L>$", RIGHT)
    s.line([0, 4])
    terminals(s, 2.6 + TOP, 2.6, "<line_V>")


@before("quarter_wave_transformer")
def matching_section(s: Sheet) -> None:
    """A quarter of a wavelength of another line, between the line and its load."""
    _line(s, 0, 2.4, "<Z_0_real>")
    for y in (0, TOP):
        s.fill(rectangle(2.4 + y - 0.07j, 5 + y + 0.07j), METAL, INK)
        s.line([5 + y, 5.5 + y])
    s.label(3.7 + TOP / 2, "<Z_section>")
    resistor(s, 5.5, 5.5 + TOP, "<R_L>", RIGHT)
    s.measure(2.4 - 0.07j, 5 - 0.07j, "$<wavelength>/4$", -0.25j)


@before("line_admittance")
def shorted_stub(s: Sheet) -> None:
    """A shorted stub in parallel with the line, at the distance <stub_distance> from the load."""
    _line(s, 0, 6)
    s.label(0.4 + TOP / 2, "<Z_0_real>")
    impedance(s, 6, 6 + TOP, "$<R_L>,\\ <X_L>$", RIGHT)
    stub = -1.3 - 1.1j
    s.line([2.8 + TOP, 2.8 + TOP + stub, 2.8 + stub, 2.8], WIRE)
    for y in (0, TOP):
        s.dot(2.8 + y)
    s.measure(2.8 + TOP, 6 + TOP, "<stub_distance>", 0.3j)
    s.measure(2.8, 2.8 + stub, "<line_length>", 0.2 - 0.24j)


def _two_port(s: Sheet, x: float, text: str) -> None:
    s.fill(rectangle(x - 0.25j, x + 2 + TOP + 0.25j), MEDIUM, INK)
    s.label(x + 1 + TOP / 2, text)


def _port(s: Sheet, x: float, number: int, terminal: float) -> None:
    """Leads from x to x + 1.3, with the terminals that far along them."""
    s.flow([x + TOP, x + 1.3 + TOP], f"<port_I{number}>", at=0.3 if terminal == 0.8 else 0.5)
    s.line([x, x + 1.3])
    terminals(s, x + terminal + TOP, x + terminal, f"<port_V{number}>")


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
    impedance(s, TOP, 1.2 + TOP, "<Z_series>", DOWN)
    s.line([6 + TOP, 7.2 + TOP])
    impedance(s, 6.6, 6.6 + TOP, "<Y_shunt>", RIGHT)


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
