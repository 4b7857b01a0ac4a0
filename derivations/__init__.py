"""The course, one module or package for each topic."""

#: The chapters, in order.
TOPICS = (
    "maxwell",
    "boundary_conditions",
    "poynting_time",
    "electrostatics",
    "steady_currents",
    "magnetostatics",
    "induction",
    "circuits",
    "phasors_polarization",
    "plane_waves",
    "constitutive_relations",
    "lorentz_dispersion",
    "drude_conductors",
    "poynting_complex",
    "eikonal_rays",
    "lossy_media",
    "normal_incidence",
    "oblique_fresnel",
    "oblique_conductor",
    "total_reflection",
    "layers",
    "materials",
    "waveguides",
    "hertzian_dipole",
    "field_regions",
    "extended_sources",
    "wire_antennas",
    "angular_spectrum",
    "apertures",
    "gaussian_beam",
    "stationary_phase",
    "aperture_far_field",
    "huygens",
    "whole_space",
    "antennas",
    "radio_link",
)

#: Functions that were released under another topic than the one that declares them. A pickle names
#: a function's generated module, so that stays as it was.
RELEASED_UNDER = {
    "fresnel_reflection_te": "oblique_fresnel",
    "fresnel_reflection_tm": "oblique_fresnel",
    "fresnel_transmission_te": "oblique_fresnel",
    "fresnel_transmission_tm": "oblique_fresnel",
    "reflected_field": "oblique_fresnel",
    "refracted_field": "oblique_fresnel",
    "oblique_total_field": "oblique_fresnel",
    "refracted_normal_wavenumber": "oblique_conductor",
}
