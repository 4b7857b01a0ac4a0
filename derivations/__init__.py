"""The course, one module for each topic."""

#: The chapters, in order.
TOPICS = (
    "maxwell",
    "boundary_conditions",
    "plane_waves",
    "lossy_media",
    "normal_incidence",
    "oblique_fresnel",
    "hertzian_dipole",
)
