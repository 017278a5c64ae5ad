"""What `pipeline` needs of this package beyond its promised names. Anything here may change in any release."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from capacity._bearing.br470 import br470
from capacity._bearing.factors import FACTOR_SETS
from capacity._bearing.limit.cones import NoMechanismError
from capacity._bearing.limit.mechanisms import reporting
from capacity._bearing.limit.search import Effort
from capacity._bearing.methods import METHODS
from capacity._correlations.clay import clay_friction_angle, clay_modulus
from capacity._correlations.cone import behaviour_index, cone_friction_angle, cone_modulus, cone_undrained_strength
from capacity._correlations.spt import normalised_blows, spt_friction_angle, spt_modulus, spt_undrained_strength
from capacity._curves import closed_form_line, slip_line_collapse
from capacity._ground.layers import layer_name, layer_under, slices, weight_between
from capacity._ground.lookup import heads_by_node
from capacity._ground.profile import FAR, Profile
from capacity._ground.soil import ACTIVE_DEPTH
from capacity._loads.approaches import APPROACHES, CHARACTERISTIC, Partial
from capacity._loads.cases import PSI, Action, Kind, LoadCase, count_combinations
from capacity._loads.footing import Shape, base_area
from capacity._loads.stability import may_float
from capacity._movement.beside import Place
from capacity._movement.codes import (
    SHRINKABLE,
    Nearby,
    as2870_class,
    as2870_movement,
    depth_of_suction_change,
    moisture_index,
    nhbc_depth,
)
from capacity._movement.shrink_swell import FADING, estimated_index
from capacity._movement.total import season_share, travel
from capacity._options import Averaging, Saturation
from capacity._units import FINE, TOUCHING, WATER, Array, Mask
from capacity._verdict.assess import assessment
from capacity._verdict.behaviour import Behaviour, Loading, Placed, at_one_time
from capacity._verdict.conventional import Step, steps
from capacity._verdict.explain import MethodCheck, Working, check_working, explain, loads_working
from capacity._verdict.flags import CAVEAT, WEIGHTS
from capacity._verdict.judge import checks_of, group_checks, judge
from capacity._verdict.mechanism import find_mechanisms, mechanism
from capacity._verdict.neighbours import differences, together
from capacity._verdict.record import Record
from capacity._verdict.terms import (
    SLOPE,
    WORST_FIRST,
    Check,
    Criteria,
    Reason,
    Status,
    Verdict,
    Weight,
    worst_checks,
)
from capacity._words import Quantity, Words
from capacity._working import Row

if TYPE_CHECKING:
    from capacity._fe.loading import Response
    from capacity._fe.model import Settings, geometry, is_drained, stress_settlement

__all__ = [
    "ACTIVE_DEPTH",
    "APPROACHES",
    "CAVEAT",
    "CHARACTERISTIC",
    "FACTOR_SETS",
    "FADING",
    "FAR",
    "FINE",
    "METHODS",
    "PSI",
    "SHRINKABLE",
    "SLOPE",
    "TOUCHING",
    "WATER",
    "WEIGHTS",
    "WORST_FIRST",
    "Action",
    "Array",
    "Averaging",
    "Behaviour",
    "Check",
    "Criteria",
    "Effort",
    "Kind",
    "LoadCase",
    "Loading",
    "Mask",
    "MethodCheck",
    "Nearby",
    "NoMechanismError",
    "Partial",
    "Place",
    "Placed",
    "Profile",
    "Quantity",
    "Reason",
    "Record",
    "Response",
    "Row",
    "Saturation",
    "Settings",
    "Shape",
    "Status",
    "Step",
    "Verdict",
    "Weight",
    "Words",
    "Working",
    "as2870_class",
    "as2870_movement",
    "assessment",
    "at_one_time",
    "base_area",
    "behaviour_index",
    "br470",
    "check_working",
    "checks_of",
    "clay_friction_angle",
    "clay_modulus",
    "closed_form_line",
    "cone_friction_angle",
    "cone_modulus",
    "cone_undrained_strength",
    "count_combinations",
    "depth_of_suction_change",
    "differences",
    "estimated_index",
    "explain",
    "find_mechanisms",
    "geometry",
    "group_checks",
    "heads_by_node",
    "is_drained",
    "judge",
    "layer_name",
    "layer_under",
    "loads_working",
    "may_float",
    "mechanism",
    "moisture_index",
    "nhbc_depth",
    "normalised_blows",
    "reporting",
    "season_share",
    "slices",
    "slip_line_collapse",
    "spt_friction_angle",
    "spt_modulus",
    "spt_undrained_strength",
    "steps",
    "stress_settlement",
    "together",
    "travel",
    "weight_between",
    "worst_checks",
]


def __getattr__(name: str) -> Any:
    """The finite elements, which are slow to load and which only `curve` needs."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("capacity._fe.model"), name)
