import math

import numpy as np
import pytest
from scipy.constants import c
from scipy.integrate import quad, simpson

from emsym import formulas
from emsym.formulas import DomainError, RegimeWarning
from emsym.solvers import (
    atmospheric_attenuation,
    atmospheric_permittivity,
    gas_attenuation,
    link_budget,
    reference_atmosphere,
    slant_attenuation,
    trace_ray,
    zenith_attenuation,
)

STANDARD = 101325, 288.15, 7.5e-3
DB, EARTH = 20 / math.log(10), 6371e3

# From ITU-R's validation examples for P.676-12: GHz, then oxygen, water and both in dB/km.
PUBLISHED = [
    (1, 0.005388658, 5.09e-05, 0.005439563),
    (12, 0.008698264, 0.009535388, 0.018233652),
    (22, 0.013130223, 0.174207033, 0.187337256),
    (50, 0.277268639, 0.111158547, 0.388427186),
    (57, 10.06523767, 0.140613831, 10.2058515),
    (60, 14.6234748, 0.154841841, 14.77831664),
    (64, 6.844588594, 0.175764689, 7.020353283),
    (90, 0.038869711, 0.341973394, 0.380843105),
    (119, 1.306379041, 0.61799348, 1.924372521),
    (183, 0.012733909, 27.66500831, 27.67774222),
    (250, 0.018753887, 3.077989748, 3.096743635),
    (325, 0.030098959, 37.86211053, 37.89220949),
    (350, 0.036805627, 10.12267314, 10.15947877),
]


@pytest.mark.parametrize(("gigahertz", "oxygen", "water", "both"), PUBLISHED)
def test_the_published_values(gigahertz, oxygen, water, both):
    shares = 1000 * DB * np.array(gas_attenuation(gigahertz * 1e9, *STANDARD))
    assert shares == pytest.approx([oxygen, water], rel=1e-6, abs=1e-7)
    total = 1000 * DB * atmospheric_attenuation(gigahertz * 1e9, *STANDARD)
    assert total == pytest.approx(both, rel=1e-6)


def test_arguments_broadcast_over_many_blocks():
    frequency, temperature = np.linspace(1e9, 1e12, 700), np.array([[220], [260], [300]])
    found = atmospheric_attenuation(frequency, 5e4, temperature, 1e-3)
    assert found.shape == (3, 700)
    assert found[2, 650] == pytest.approx(atmospheric_attenuation(frequency[650], 5e4, 300, 1e-3))
    assert (found > 0).all()


def test_a_vacuum_is_clear():
    assert atmospheric_attenuation(60e9, 0, 200, 0) == 0
    assert atmospheric_permittivity(60e9, 0, 200, 0) == 1


def test_the_permittivity_gives_the_same_attenuation_by_the_derived_wavenumber():
    frequency = np.geomspace(1e9, 1e12, 30)
    k = formulas.dielectric_wavenumber(frequency, atmospheric_permittivity(frequency, *STANDARD))
    assert -k.imag == pytest.approx(atmospheric_attenuation(frequency, *STANDARD), rel=3e-4)


@pytest.mark.filterwarnings("ignore::emsym.formulas.RegimeWarning")
@pytest.mark.parametrize("gigahertz", [20, 57, 63, 185])
def test_dispersion_follows_from_loss_by_kramers_and_kronig(gigahertz):
    def index(f):
        return np.sqrt(atmospheric_permittivity(1e9 * f, *STANDARD))

    # The integrand is regular once the value at the pole, which adds nothing, is taken out.
    f = np.geomspace(1e-4, 1e7, 12_000)
    loss = -index(f).imag / f + index(gigahertz).imag / gigahertz
    wanted = 2 / np.pi * gigahertz**2 * simpson(loss / (f**2 - gigahertz**2), x=f)
    wanted += 2 / np.pi * loss[0] * -f[0]
    assert (index(gigahertz) - index(1e-9)).real == pytest.approx(wanted, abs=4e-9)


@pytest.mark.parametrize(
    ("height", "pressure", "temperature"),
    [
        (0, 101325, 288.15),
        (10e3, 26500, 223.25),
        (30e3, 1197.0, 226.51),
        (50e3, 79.779, 270.65),
        (80e3, 1.0524, 198.64),
        (100e3, 0.032011, 195.08),
    ],
)
def test_the_profile_is_the_us_standard_atmosphere_of_1976(height, pressure, temperature):
    assert reference_atmosphere(height, 0) == pytest.approx((pressure, temperature, 0), rel=5e-4)


def test_vapour_takes_its_share_of_the_pressure():
    dry, temperature, density = reference_atmosphere([0, 2000, 50e3])
    assert density[:2] == pytest.approx([7.5e-3, 7.5e-3 / math.e])
    assert dry[0] + 461.5 * density[0] * temperature[0] == pytest.approx(101325)
    assert 461.5 * density[2] * temperature[2] / dry[2] == pytest.approx(2e-6, rel=1e-3)


@pytest.mark.parametrize("frequency", [3e9, 22.235e9, 60e9, 118.750334e9])
@pytest.mark.parametrize("station", [0, 4200])
def test_the_zenith_path_agrees_with_a_fine_sum(frequency, station):
    heights = np.linspace(station, 100e3, 2001)
    wanted = simpson(atmospheric_attenuation(frequency, *reference_atmosphere(heights)), x=heights)
    assert zenith_attenuation(frequency, height=station) == pytest.approx(wanted, rel=2e-4)


def test_high_paths_follow_the_cosecant_and_space_is_clear():
    found = slant_attenuation(30e9, np.radians([90, 60, 30]))
    assert found == pytest.approx(found[0] * np.array([1, 2 / 3**0.5, 2]), rel=2e-3)
    assert zenith_attenuation(60e9, height=100e3) == 0


@pytest.mark.parametrize("elevation", [0, 0.02])
def test_a_low_path_is_that_of_the_traced_ray(elevation):
    def index(position):
        height = math.hypot(*position) - EARTH
        temperature = 288.15 - 6.5e-3 * 6356766 * height / (6356766 + height)
        pressure = 1013.25 * (temperature / 288.15) ** (34.1632 / 6.5)
        vapour = 7.5 * math.exp(-height / 2000) * temperature / 216.7
        return 1 + 1e-6 / temperature * (77.6 * pressure + (3.75e5 / temperature - 5.6) * vapour)

    ray = trace_ray(index, [0, 0, EARTH], [math.cos(elevation), 0, math.sin(elevation)], 2e5)
    heights = np.maximum(np.linalg.norm(ray.positions, axis=1) - EARTH, 0)
    wanted = simpson(atmospheric_attenuation(23e9, *reference_atmosphere(heights)), x=ray.distance)
    budget = link_budget(23e9, 2e5, 1, 1, 1, elevation=elevation)
    assert budget.atmospheric_loss == pytest.approx(DB * wanted, rel=1e-5)


def test_a_link_to_a_geostationary_satellite():
    frequency, distance = np.array([12e9, 30e9]), 35786e3
    budget = link_budget(frequency, distance, 100, 1e3, 1e4)
    assert budget.antenna_gain == pytest.approx(70)
    assert budget.spreading_loss[0] == pytest.approx(205.1, abs=0.01)
    clear = 100 * 1e7 * (c / frequency / (4 * np.pi * distance)) ** 2
    nepers, _ = quad(
        lambda h: atmospheric_attenuation(30e9, *reference_atmosphere(h)), 0, 1e5, epsrel=1e-5
    )
    assert budget.received_power[1] / clear[1] == pytest.approx(math.exp(-2 * nepers), rel=1e-5)


@pytest.mark.parametrize("distance", [1, 1000])
def test_a_short_link_along_the_ground(distance):
    budget = link_budget(60e9, distance, 1, 1, 1, elevation=0, height=30)
    local = atmospheric_attenuation(60e9, *reference_atmosphere(30))
    assert budget.atmospheric_loss == pytest.approx(DB * local * distance, rel=1e-5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((60, *STANDARD), "from 1 to 1000 GHz"),
        ((2e12, *STANDARD), "from 1 to 1000 GHz"),
        ((60e9, 101325, 15, 7.5e-3), "kelvins"),
        ((60e9, 101325, 288, 7.5), "not in g/m³"),
    ],
)
def test_other_units_are_warned_of(arguments, message):
    with pytest.warns(RegimeWarning, match=message):
        atmospheric_attenuation(*arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: atmospheric_attenuation(1e9, -1, 288, 0), "dry_pressure must be in"),
        (lambda: atmospheric_attenuation(1e9, 1e5, 0, 0), "temperature must be in"),
        (lambda: slant_attenuation(1e9, 30), "radians"),
        (lambda: slant_attenuation(1e9, 0, vapour_density=0.09), "traps the ray"),
        (lambda: zenith_attenuation(1e9, height=2e5), "height must be in"),
        (lambda: zenith_attenuation(1e9, vapour_density=7.5), "vapour_density must be in"),
        (lambda: link_budget(1e9, 1e3, 1, -3, 1), "gain_1 must be in"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()
