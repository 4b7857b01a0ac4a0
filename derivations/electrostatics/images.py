"""Image charges. A potential that obeys Poisson's equation and fits the conductors is the only one."""

from sympy import Integral, oo, pi, sqrt

from emsym.algebra import Partial, Quantity, Relation, ValueAt, r, rho, theta, z
from emsym.physics import charge, epsilon
from emsym.proof import Derivation, Relations, result

from .capacitors import E_n, conductor_surface_field
from .dipoles import distance_from
from .gauss import coulomb_law
from .quantities import Q, V, a, gap, height, q_1, q_2, sheet_charge
from .superposition import potential_of

image = charge.like("image_charge", "q'", "image charge")
image_distance = a.like("image_distance", "b", "distance of the image from the centre")
induced = sheet_charge.like("sigma_of_rho", r"\sigma", depends=(rho,))


def potentials(*coordinates: Quantity) -> list[Quantity]:
    """The whole potential, that of the charge, and that of its image."""
    letters = {"whole": "V", "real": "V_{q}", "image": "V_{q'}"}
    return [V.like(f"V_{name}", letter, depends=coordinates) for name, letter in letters.items()]


V_plane, V_above, V_below = potentials(rho, z)
V_sphere, V_outer, V_inner = potentials(r, theta)


@result("The image in a plane")
def plane_image(d: Derivation) -> Relations:
    """Above an earthed plane, the field is that of the charge and of an opposite one at its mirror image."""
    near, far = sqrt(rho**2 + (z - height) ** 2), sqrt(rho**2 + (z + height) ** 2)
    real, mirrored = potential_of(d, V_above, charge, near), potential_of(d, V_below, image, far)
    total = d.assume(
        V_plane, "=", V_above + V_below, why="Try a second charge at the mirror point."
    )
    total = d.substitute(total, real, mirrored, why="Put in both potentials.")
    earthed = d.assume(ValueAt(V_plane, z, 0), "=", 0, why="The plane z = 0 is earthed.")
    size = d.solve(
        d.substitute(earthed, total, why="Go to the plane."),
        image,
        why="One value of the image charge makes this true at every point of the plane.",
    )
    return size, d.substitute(
        total, size, why="Put it back.", tidy=charge / (4 * pi * epsilon) * (1 / near - 1 / far)
    )


@result("The charge induced on a plane")
def plane_induced_charge(d: Derivation) -> Relations:
    """It gathers under the charge. In all it equals the image, so every field line ends on the plane."""
    field = d.compute(-Partial(V_plane, z), d.use(plane_image)[1], why="Find the upward field.")
    field = d.evaluate(field, z, 0, why="Go to the plane.")
    surface = d.use(conductor_surface_field, {E_n: field.lhs, sheet_charge: induced})
    surface = d.substitute(surface, field, why="This is the field that leaves the conductor.")
    density = d.solve(surface, induced, why="It tells the induced charge.")
    total = d.define(Q, Integral(2 * pi * rho * induced, (rho, 0, oo)), why="Sum over rings.")
    return density, d.integrate(
        d.substitute(total, density, why="Put in the density."), why="Integrate."
    )


@result("The force between a charge and a plane")
def plane_image_force(d: Derivation) -> Relation:
    """A conductor attracts a charge of either sign."""
    felt, _ = d.use(coulomb_law, {q_1: image, q_2: charge, r: 2 * height})
    return d.substitute(
        felt, d.use(plane_image)[0], why="The charge feels only the field of its image."
    )


@result("The image in a sphere")
def sphere_image(d: Derivation) -> Relations:
    """The image is smaller than the charge. It lies at the inverse point, and nears the surface as the charge does."""
    d.assume(gap, ">", a, why="The charge is outside the sphere.")
    d.assume(image_distance, "<", a, why="Its image must lie inside.")
    real = potential_of(d, V_outer, charge, distance_from(gap))
    mirrored = potential_of(d, V_inner, image, distance_from(image_distance))
    total = d.assume(V_sphere, "=", V_outer + V_inner, why="Try a second charge on the same axis.")
    total = d.substitute(total, real, mirrored, why="Put in both potentials.")
    earthed = d.assume(ValueAt(V_sphere, r, a), "=", 0, why="The sphere is earthed.")
    earthed = d.substitute(earthed, total, why="Go to its surface.")
    poles = [
        d.evaluate(
            earthed, theta, pole, why="Go to the two points of the sphere that lie on the axis."
        )
        for pole in (0, pi)
    ]
    size, place = d.solve_together(
        poles,
        [image, image_distance],
        why="Solve these two conditions for the size and the place of the image.",
    )
    d.satisfy(earthed, size, place, why="The whole sphere is then at zero.")
    return size, place
