"""Static fields and circuits against direct sums, energy balance and numerical integration."""

import mpmath
import numpy as np
import pytest
from numpy import pi
from pytest import approx
from scipy import constants, integrate, optimize

from emsym import formulas as f

MU, EPS = constants.mu_0, constants.epsilon_0
NODES, WEIGHTS = np.polynomial.legendre.leggauss(200)


def near(value, tolerance=1e-9):
    return approx(value, rel=tolerance, abs=0)


def ring(radius, z=0.0, count=400):
    """Points round a circle, and the step of wire at each."""
    angle = 2 * pi * np.arange(count) / count
    across, along = np.cos(angle), np.sin(angle)
    points = np.stack([radius * across, radius * along, z + 0 * angle], axis=-1)
    return points, np.stack([-along, across, 0 * angle], axis=-1) * 2 * pi * radius / count


def line(length):
    axis = np.array([0, 0, length / 2])
    return NODES[:, None] * axis, WEIGHTS[:, None] * axis


def coulomb(point, places, charges):
    apart = np.subtract(point, places)
    return charges @ (apart / np.linalg.norm(apart, axis=-1)[:, None] ** 3) / (4 * pi * EPS)


def biot_savart(point, places, steps):
    apart = np.subtract(point, places)
    each = np.cross(steps, apart) / np.linalg.norm(apart, axis=-1)[:, None] ** 3
    return MU / (4 * pi) * each.sum(axis=0)


def integral(function, low, high):
    return integrate.quad(function, low, high, epsabs=0, epsrel=1e-11)[0]


def test_published_values():
    bohr, e = constants.value("Bohr radius"), constants.e
    assert f.coulomb_force(e, -e, bohr) == near(-constants.value("atomic unit of force"))
    assert f.point_charge_field(e, bohr) == near(constants.value("atomic unit of electric field"))
    assert f.parallel_wire_force(1, 1, distance=1, length=1) == near(2e-7)
    assert f.sphere_capacitance(6371e3) == near(709e-6, 1e-3)
    # The international standard for annealed copper: 1/58 Ω for a metre of one square millimetre.
    assert f.wire_resistance(1, 1e-6, 5.8e7) == near(0.017241, 1e-4)
    assert f.helmholtz_field(1, 1, 1) == near(8.99e-7, 1e-3)


def test_charges_against_coulomb_sums():
    places, _ = ring(0.3)
    assert f.charged_ring_field(-0.2, 0.3, 4.0, 2) == near(
        coulomb([0, 0, -0.2], places, np.full(400, 0.01))[2] / 2
    )

    def of_ring(radius):
        return coulomb([0, 0, 0.2], ring(radius)[0], np.full(400, 2 * pi * radius / 400))[2]

    assert f.charged_disc_field(0.2, 0.3, 1.0) == near(integral(of_ring, 0, 0.3))
    beside = integral(lambda z: coulomb([0.2, 0, 0], [[0, 0, z]], np.ones(1))[0], -np.inf, np.inf)
    assert f.line_charge_field(1.0, 0.2) == near(beside)


def test_dipoles_are_small_sources():
    theta = 0.7
    out, down = np.array([[np.sin(theta), 0, np.cos(theta)], [np.cos(theta), 0, -np.sin(theta)]])
    pair = coulomb(2 * out, [[0, 0, 5e-5], [0, 0, -5e-5]], np.array([3, -3]))
    assert f.electric_dipole_field(2, theta, 3e-4) == near((pair @ out, pair @ down), 1e-7)
    loop = biot_savart(2 * out, *ring(1e-4))
    assert f.magnetic_dipole_field(2, theta, pi * 1e-8) == near((loop @ out, loop @ down), 1e-7)


def test_capacitors_hold_the_energy_of_their_fields():
    """With unit charge, Gauss's law gives the field, and the energy is 1/(2C)."""

    def capacitance(surface, low, high):
        return 1 / integral(lambda place: 1 / (3 * EPS * surface(place)), low, high)

    assert f.plate_capacitance(2, 0.1, 3) == near(capacitance(lambda z: 2, 0, 0.1))
    cable = f.coaxial_capacitance(1, 4, 5, 3)
    assert cable == near(capacitance(lambda rho: 2 * pi * rho * 5, 1, 4))
    assert f.spherical_capacitance(1, 4, 3) == near(capacitance(lambda r: 4 * pi * r**2, 1, 4))
    assert f.coaxial_peak_field(7, 1, 4) == near(f.line_charge_field(7 * cable / 5, 1, 3))
    # A battery gives twice the work that the plates do, and the other half is stored.
    closer, wider = (
        f.capacitor_energy(f.plate_capacitance(2, d, 3), 7) for d in (0.99999, 1.00001)
    )
    assert f.plate_force(7, 2, 1, 3) == near((closer - wider) / 2e-5, 1e-8)


def test_the_bound_charge_of_a_sphere_makes_its_field():
    inside, moment = f.dielectric_sphere(100, radius=2, eps_r1=5)
    polarisation = EPS * (5 - 1) * inside
    assert moment == near(polarisation * 4 * pi * 2**3 / 3)
    places = 2 * np.stack([np.sqrt(1 - NODES**2), 0 * NODES, NODES], axis=-1)
    bound = coulomb([0, 0, 0], places, polarisation * NODES * 2 * pi * 2**2 * WEIGHTS)
    assert inside == near(100 + bound[2])
    assert f.dielectric_sphere(100, 2, 15, 3) == near((inside, 3 * moment))


def test_wires_and_coils_against_biot_savart():
    assert f.segment_magnetic_field(0.3, 2, 5) == near(5 * biot_savart([0.3, 0, 0], *line(2))[1])
    assert f.wire_magnetic_field(0.3, 5) == near(f.segment_magnetic_field(0.3, 1e6, 5))
    pair = sum(biot_savart([0, 0, 0], *ring(0.4, z))[2] for z in (-0.2, 0.2))
    assert f.helmholtz_field(0.4, 10, 3) == near(30 * pair)
    heights = np.linspace(-500, 500, 20001)
    long = f.loop_magnetic_field(0.4, heights, 1, 3)[1].sum()
    assert f.solenoid_field(20, 1, 3) == near(long, 1e-5)
    # Round the toroid, the rising wires make the field, and the falling ones none.
    rising = ring(1, count=60)[0][:, :2]
    apart = [1.7, 0] - rising
    sideways = f.wire_magnetic_field(np.hypot(*apart.T), 3, 50) * apart[:, 0] / np.hypot(*apart.T)
    assert f.toroid_field(1.7, 60, 3, 50) == near(sideways.sum())


@pytest.mark.parametrize(
    ("rho", "z"),
    [
        *[(0.4, 0.3), (2.5, -1.0), (1e-12, 0.5), (0.0, 0.5)],
        *[(3e7, 4e7), (1e9, 1.0), (1.0, 1e9)],
        *[(1 + 2**-30, 2**-31), (1.0, 1e-12), (1 - 2**-40, 0.0)],
    ],
)
def test_the_loop_keeps_its_digits_on_the_axis_far_away_and_at_the_wire(rho, z):
    with mpmath.workdps(45):
        x, h = mpmath.mpf(rho), mpmath.mpf(z)
        cuts = [
            0,
            *(mpmath.mpf(100) ** -n for n in range(7 * (abs(rho - 1) + abs(z) < 0.1), -1, -1)),
            mpmath.pi,
        ]

        def summed(above):
            def each(u):
                return above(u) / ((1 - x) ** 2 + h**2 + 4 * x * mpmath.sin(u / 2) ** 2) ** 1.5

            return float(mpmath.quad(each, cuts) * 1.25663706127e-6 / (2 * mpmath.pi))

        radial = summed(lambda u: h * mpmath.cos(u)) if rho else 0
        axial = summed(lambda u: 1 - x * mpmath.cos(u))
    assert f.loop_magnetic_field(rho, z, 1, 1) == near((radial, axial), 1e-14)


def test_the_field_on_the_wire_is_refused():
    with pytest.raises(f.DomainError, match="off the wire"):
        f.loop_magnetic_field(0.1, 0, 0.1, 1)


def test_mutual_inductance_against_neumanns_sum():
    (first, steps), (second, others) = ring(0.5), ring(0.3, 0.2)
    distances = np.linalg.norm(first[:, None] - second, axis=-1)
    neumann = MU / (4 * pi) * (steps @ others.T / distances).sum()
    assert f.loop_mutual_inductance(0.5, 0.3, 0.2) == near(neumann)
    assert f.loop_vector_potential(0.3, 0.2, 0.5, 2) == near(2 * neumann / (2 * pi * 0.3))


def test_inductors_hold_the_energy_of_their_fields():
    def stored(field, height):
        return integral(lambda rho: field(rho) ** 2 / (2 * 7 * MU) * 2 * pi * rho * height, 1, 3)

    toroid = f.inductor_energy(f.toroid_inductance(40, 1, 3, 0.5, 7), 2)
    assert toroid == near(stored(lambda rho: f.toroid_field(rho, 40, 2, 7), 0.5))
    cable = f.inductor_energy(f.coaxial_inductance(1, 3, 9, 7), 2)
    assert cable == near(stored(lambda rho: f.wire_magnetic_field(rho, 2, 7), 9))
    solenoid = f.inductor_energy(f.solenoid_inductance(40, 0.1, 9, 7), 2)
    assert solenoid == near(f.solenoid_field(40, 9, 2, 7) ** 2 / (2 * 7 * MU) * 0.1 * 9)
    # A wave runs along a cable at the speed of light.
    assert f.coaxial_inductance(1, 3, 1) * f.coaxial_capacitance(1, 3, 1) == near(constants.c**-2)


def test_cores_magnets_and_moving_charges():
    field = f.air_gap_field(turns=300, current=2, length=0.4, gap=1e-3, mu_r=900)
    assert field / (900 * MU) * 0.4 + field / MU * 1e-3 == near(600)
    time = np.linspace(0, 0.02, 20001)
    flux = 30 * 0.2 * 0.01 * np.cos(2 * pi * 50 * time)
    assert f.generator_peak_emf(30, 0.2, 0.01, 50) == near(np.gradient(flux, time).max(), 1e-7)
    # Half an orbit takes a particle across one diameter.
    half = solved(
        lambda t, s: [s[2], s[3], 5 * 7 / 2 * s[3], -5 * 7 / 2 * s[2]], [0, 0, 3, 0], 2 * pi / 35
    )
    assert f.cyclotron_radius(mass=2, speed=3, charge=5, flux_density=7) == near(-half[1] / 2, 1e-8)
    width, drift = 0.3, 2 / (1e22 * constants.e * 0.3 * 1e-4)
    assert f.hall_voltage(2, 0.5, 1e-4, 1e22, constants.e) == near(drift * 0.5 * width)


def solved(rates, start, time):
    return integrate.solve_ivp(rates, (0, time), start, "DOP853", rtol=1e-12, atol=1e-13).y[:, -1]


def test_transients_against_the_integrated_circuit():
    r, c, coil, source = 2.0, 0.3, 1.7, 5.0
    (falling,) = solved(lambda t, v: -v / r / c, [source], 0.8)
    assert f.rc_discharge(0.8, r, c, source) == near(falling)
    (rising,) = solved(lambda t, v: (source - v) / r / c, [0], 0.8)
    assert f.rc_charging(0.8, r, c, source) == near((rising, (source - rising) / r))
    (current,) = solved(lambda t, i: (source - r * i) / coil, [0], 0.8)
    assert f.rl_growth(0.8, r, coil, source) == near((current, source - r * current))
    charge, _ = solved(lambda t, s: [s[1], -(r * s[1] + s[0] / c) / coil], [4, 0], 3)
    assert f.rlc_ringing(3, r, coil, c, 4) == near(charge)
    leak, store = f.wire_resistance(0.1, 2, 1e-9), f.plate_capacitance(2, 0.1, 3)
    assert f.relaxation_time(1e-9, 3) == near(leak * store)


def test_impedances_against_the_driven_circuit():
    r, c, coil, cycles = 2.0, 0.3, 1.7, 0.5
    omega = 2 * pi * cycles

    def settled(rates):
        """The phasors of the state, after whole periods in which the start has died away."""
        return solved(lambda t, s: rates(np.exp(1j * omega * t), *s), [0j, 0j], 30 / cycles)

    _, current = settled(lambda v, q, i: [i, (v - r * i - q / c) / coil])
    assert f.series_rlc_impedance(cycles, r, coil, c) == near(1 / current)
    assert f.ac_power(1, current) == near(
        np.mean((current * np.exp(2j * pi * np.arange(8) / 8)).real ** 2) * r
    )
    voltage, _ = settled(lambda i, v, own: [(i - v / r - own) / c, v / coil])
    assert f.parallel_rlc_impedance(cycles, r, coil, c) == near(voltage)
    tank = f.parallel_impedance(1j * omega * coil, 1 / (1j * omega * c))
    assert f.parallel_impedance(r, tank) == near(voltage)
    output, _ = settled(lambda v, out, _: [(v - out) / r / c, 0])
    assert f.rc_low_pass(cycles, r, c) == near(output)
    assert f.parallel_resistance(6, 3) == near(2)


def test_the_quality_factor_is_the_sharpness_of_the_resonance():
    r, c, coil = 0.2, 0.3, 1.7
    middle = f.resonant_frequency(coil, c)
    assert f.series_rlc_impedance(middle, r, coil, c) == near(r)

    def beyond_half_power(cycles):
        return abs(f.series_rlc_impedance(cycles, r, coil, c)) ** 2 - 2 * r**2

    low, high = (optimize.brentq(beyond_half_power, middle, end) for end in (0.01, 10))
    assert f.rlc_quality_factor(r, coil, c) == near(middle / (high - low))
