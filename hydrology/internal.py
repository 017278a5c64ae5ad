"""What `pipeline` needs of this package beyond its promised names. Anything here may change in any release."""

from hydrology._cracks import CRACKED, INTACT
from hydrology._evaporation import wind_at_2m
from hydrology._fitting import Fit, fit_retention
from hydrology._index_tests import Estimate, granular_soil, plastic_soil
from hydrology._retention import MODELS
from hydrology._spin_up import spin_up_near
from hydrology._textures import Texture
from hydrology._units import OVEN_DRY, WATER_WEIGHT, Array
from hydrology._wetting import wetting_curve

__all__ = [
    "CRACKED",
    "INTACT",
    "MODELS",
    "OVEN_DRY",
    "WATER_WEIGHT",
    "Array",
    "Estimate",
    "Fit",
    "Texture",
    "fit_retention",
    "granular_soil",
    "plastic_soil",
    "spin_up_near",
    "wetting_curve",
    "wind_at_2m",
]
