"""The figures of the course, in its order."""

from emsym.book.figures.figure import Figure

FIGURES: tuple[Figure, ...] = (
    Figure(
        "polarisation_ellipse",
        "polarisation_ellipticity",
        "waves",
        "The tip of the electric field over one period, with z pointing out of the page. The y "
        "component leads the x component by δ, and the arrow shows the sense of turning.",
    ),
    Figure(
        "lorentz_dispersion",
        "lorentz_parts",
        "media",
        "The Lorentz permittivity for three damping rates, with the plasma frequency equal to the "
        "resonant one. The real part rises with frequency except across the absorption line.",
    ),
    Figure(
        "lorentz_regimes",
        "lorentz_line_shape",
        "regimes",
        "The three approximations of the Lorentz permittivity, for a damping rate of a hundredth "
        "of the resonant frequency. Each holds in its own band.",
    ),
    Figure(
        "atmosphere_permittivity",
        "atmosphere_permittivity",
        "media",
        "The relative permittivity of the reference atmosphere at three heights, from the lines "
        "of oxygen and water vapour in Recommendation ITU-R P.676-12. Each peak of loss comes "
        "with a swing of the real part. Higher up the air is thinner and drier, and its lines are "
        "narrower.",
    ),
    Figure(
        "drude_regime",
        "drude_low_frequency",
        "regimes",
        "The Drude conductivity and its low-frequency form, which holds while the frequency is "
        "well below the damping rate α.",
    ),
    Figure(
        "luneburg_lens",
        "ray_equation",
        "waves",
        "The ray equation, solved numerically in a Luneburg lens of radius R. The index falls "
        "from √2 at the centre to 1 at the rim. Each ray bends towards the higher index, and all "
        "meet at one point of the rim.",
    ),
    Figure(
        "phase_constant_regimes",
        "good_conductor_phase_constant",
        "regimes",
        "The phase constant of a conducting medium, with its two approximations. Neither holds "
        "where the conduction and displacement currents are alike.",
    ),
    Figure(
        "attenuation_regimes",
        "good_conductor_attenuation",
        "regimes",
        "The attenuation constant of a conducting medium. It grows as the conductivity in a good "
        "dielectric, and as its square root in a good conductor.",
    ),
    Figure(
        "low_loss_regime",
        "low_loss_dielectric",
        "regimes",
        "The attenuation constant of a lossy dielectric and its low-loss form, whose error falls "
        "as the square of the loss tangent.",
    ),
    Figure(
        "zenith_path",
        "attenuation_in_decibels",
        "media",
        "The attenuation by clear air between sea level and a satellite at the zenith, by "
        "Recommendations ITU-R P.676-12 and P.835-6. Links to space use the windows between the "
        "lines.",
    ),
    Figure(
        "impedance_regimes",
        "good_conductor_impedance",
        "regimes",
        "The intrinsic impedance of a conducting medium, with its two approximations. The error "
        "is that of the complex value, so it includes the phase.",
    ),
    Figure(
        "conductor_reflection_regime",
        "perfect_conductor_reflection",
        "regimes",
        "Reflection at normal incidence from the vacuum on a conductor. The error is that of the "
        "complex coefficient. Copper at 1 GHz has a loss tangent of 10⁹, far to the right.",
    ),
    Figure(
        "fresnel_coefficients",
        "brewster_angle",
        "waves",
        "The reflection coefficients between air and glass of index 1.5. The TM wave is not "
        "reflected at the Brewster angle. From the glass side, past the critical angle, both "
        "waves are wholly reflected, with different shifts of phase, whose size is shown.",
    ),
    Figure(
        "dipole_regimes",
        "dipole_far_field",
        "regimes",
        "The electric field in the equatorial plane of a Hertzian dipole. It falls as the cube of "
        "the distance nearby, and as its first power far away. The two forms cross at kr = 1.",
    ),
    Figure(
        "polar_directivity",
        "half_wave_dipole_directivity",
        "patterns",
        "Directivity against the angle from the z axis, along which the currents flow. The eight "
        "dipoles are half a wavelength apart and in phase: a longer antenna has a narrower beam, "
        "and side lobes.",
    ),
    Figure(
        "te01_patterns",
        "te01_e_plane",
        "patterns",
        "The two principal cuts of the spectrum of a TE01 aperture, over the real angles. An "
        "aperture smaller than the wavelength radiates widely. A larger one has a narrow main "
        "lobe and side lobes, which are lower in the plane of the cosine taper.",
    ),
    Figure(
        "rectangle_images",
        "rectangular_aperture_spectrum",
        "screens",
        "Fraunhofer patterns of rectangles 4 mm wide and b high, in light of 0.5 µm, on screens "
        "at 20 m and 40 m. Each is relative to its own peak, and the x axis is stretched. The "
        "narrower the aperture, the wider its pattern.",
    ),
    Figure(
        "rectangle_cuts",
        "rectangular_aperture_spectrum",
        "screens",
        "The cuts of those patterns at x = 0. The first dark line is at the wavelength times the "
        "distance, over b.",
    ),
    Figure(
        "slit_true_pattern",
        "rectangular_aperture_spectrum",
        "screens",
        "The far field of a 4 mm slit begins at 64 m in this light, so neither screen is in it. "
        "For b = 1.2 mm, the true pattern, from the whole angular spectrum, has a lower peak and "
        "no dark lines along x. The cuts are at y = 0, and every level is relative to the "
        "Fraunhofer peak.",
    ),
    Figure(
        "circle_images",
        "circular_aperture_spectrum",
        "screens",
        "Airy patterns of three circular apertures in light of 0.5 µm on a screen at 10 m, which "
        "is in the far field of each, and their cuts. The first bright ring is 17.6 dB below the "
        "peak.",
    ),
    Figure(
        "paraxial_regime",
        "gaussian_beam_field",
        "regimes",
        "The field on the axis of a Gaussian beam at its Rayleigh range, from the whole angular "
        "spectrum and from the paraxial formula. A waist of a few wavelengths is enough for the "
        "formula.",
    ),
    Figure(
        "small_rectangle",
        "y_polarised_power_density",
        "screens",
        "The power that crosses a distant screen at d, behind a rectangle of 0.5 λ along x by "
        "0.25 λ along y, with the field along y. So small an aperture has no side lobes: "
        "distance, obliquity and polarisation shape the spot.",
    ),
    Figure(
        "small_circle",
        "y_polarised_power_density",
        "screens",
        "The same for a circle of radius 0.5 λ. The aperture is round, but the spot is longer "
        "along the electric field.",
    ),
    Figure(
        "distance_regimes",
        "distance_second_order",
        "regimes",
        "The distance R from a source point to the observer, and its two expansions, when the two "
        "are 60° apart as seen from the origin. The error is that of R.",
    ),
    Figure(
        "source_regions",
        "fresnel_potential",
        "regimes",
        "The field broadside to a uniform line current of length D = 10 λ. The Fresnel form "
        "follows the exact field much nearer than the far-field form, whose error is mostly one "
        "of phase.",
    ),
)
