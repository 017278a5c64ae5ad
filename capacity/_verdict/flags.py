"""The name, the weight and the meaning of each doubt that an assessment can raise."""

from capacity._verdict.terms import Weight

CAVEAT = (
    "The methods were tested on model footings under steady suction, and never on a full-size footing through a wet "
    "season."
)

_GRAVE = {
    "cohesion_when_dry": (
        "Past its residual suction, this soil of low plasticity still gets cohesion from suction, which dry sand does "
        "not have. Check its plasticity and its retention curve, or lower `max_suction`."
    ),
    "origin_not_given": (
        "The clay that governs has no `origin`, so wetting softens it as it would fill. Natural clay loses far less: "
        "if that is what it is, give it `origin: natural`."
    ),
    "friction_raised": (
        "A `friction_factor` over 1 suits model footings. On load tests of 0.3 m and wider, 1.1 gave twice the "
        "measured capacity."
    ),
    "gain_beyond_tests": (
        "Suction gives over ten times the saturated capacity; the footing tests behind the methods reach seven."
    ),
    "load_outside_core": "The load falls outside the core (middle third) of the base, so an edge lifts.",
    "not_shallow": "The base is more than three widths deep, beyond the shallow mechanism that the methods assume.",
}
_PLAIN = {
    "deep_layer_not_checked": (
        "A lower layer has no strength or no `modulus`, and is taken to be like the one above it. Give its own."
    ),
    "effective_stress_on_plastic_soil": (
        "No total-stress method checks this plastic soil; effective stress alone has given 1.5 to 6 times the measured "
        "capacity."
    ),
    "plasticity_out_of_range": "The plasticity index is outside the 8 to 60 for which μ was fitted.",
    "punching_not_square": "The punching equation was derived for a square base alone.",
    "wetter_than_plastic_limit": (
        "The soil is wetter than its plastic limit, where the bilinear fit gives many times the saturated cohesion."
    ),
    "profile_not_linear": "The method takes suction to vary gently and linearly with depth, and here it does not.",
    "friction_beyond_range": "The friction angle in the factors is over 50°, beyond their tables.",
    "settlement_not_assessed": "A layer of the influence zone has no `modulus`, so no settlement is given.",
    "small_footing": (
        "The base is under 0.3 m wide, where capacity and stiffness depend on size: do not scale the result up."
    ),
}
_SLIGHT = {
    "past_residual_suction": "The suction is at or past the residual value, beyond the method's fitted range.",
    "cohesion_falls_steeply": (
        "Cohesion falls too fast with depth for a net of slip lines, so a flatter and weaker line is taken; finite "
        "elements can take the profile as it is."
    ),
    "suction_capped": "Some suction in the influence zone is above `max_suction`, and counts as that.",
    "stiffening_capped": "Suction would stiffen the soil by more than `max_stiffening`, so the modulus is held there.",
    "stiffness_extrapolated": "The modulus law's α was fitted for plasticity indices up to 15.5, and this is above.",
}
_REPEATS = {
    "bearing_failure": "The pressure reaches the ultimate capacity: the footing fails, and has no finite settlement.",
    "lower_layer_governs": "A layer below the founding one sets the capacity.",
    "average_unsafe": (
        "The whole profile carries under nine tenths of what the average suction gives, so the published methods' "
        "values are not ones to design by. The verdict does not rest on them."
    ),
    "shrink_swell_not_assessed": (
        "Clay under the footing has no `shrink_swell_index`; its seasonal movement may exceed the settlement."
    ),
    "slides": "The horizontal load is more than the base can safely resist.",
}

_BY_WEIGHT = {Weight.GRAVE: _GRAVE, Weight.PLAIN: _PLAIN, Weight.SLIGHT: _SLIGHT, Weight.REPEATS: _REPEATS}
WEIGHTS = {name: weight for weight, flags in _BY_WEIGHT.items() for name in flags}
FLAGS = _GRAVE | _PLAIN | _SLIGHT | _REPEATS
# Released names that a program may still look up.
FLAGS |= dict.fromkeys(
    ("weak_layer_below", "soft_ground_below", "sliding_not_checked"), "This is always checked, and never raised."
)
FLAGS["suction_counted_twice"] = "This is never raised: a pass that could rest on it is withheld instead."
