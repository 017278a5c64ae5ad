"""A named doubt about a result. Data files carry every flag; a reader gets them ranked, in words and once each."""

from collections.abc import Iterable, Sequence

from capacity.internal import Reason, Weight
from pipeline._messages.display import SI, Display
from pipeline._messages.wording import listed, method_name, share

Flag = Reason


# The result may be unsafe, and the reader can do something about it. These lead, in this order.
_GRAVE = """
    fit_predicts_worse too_dry_when_wet floor_not_given suction_not_measured
    published_methods_alone water_level_assumed strength_guessed clay_would_crack suction_counted_twice
    tested_suction_low friction_raised plasticity_low_for_texture cohesion_when_dry gain_beyond_tests short_record
    weather_too_dry implausible_precipitation implausible_evaporation implausible_year assumed_unit dry_spell
    climatological_fill coarse_rain snow_left_out frozen_ground load_outside_core not_shallow value_guessed
    texture_curve estimated_curve single_year wider_fails below_saturated poor_fit draws_off_centre
""".split()  # noqa: SIM905
# A method was held at the edge of its range, on the safe side. These come last.
_SLIGHT = """
    past_residual_suction stiffness_extrapolated suction_capped stiffening_capped cohesion_falls_steeply
    evaporation_limited running_total trimmed_record half_written_line site_encoding_guessed
""".split()  # noqa: SIM905


def doubts(reasons: Iterable[Reason], show: Display = SI, said: Sequence[str] = ()) -> list[str]:
    """Each message once, the gravest first, with where and how often it holds. Those already `said` are left out."""
    groups: dict[str, list[Reason]] = {}
    for reason in sorted(reasons, key=_rank):
        if reason.weight != Weight.REPEATS and reason.message not in said:
            groups.setdefault(reason.message, []).append(reason)
    return [show.words(message) + _scope(group, show) for message, group in groups.items()]


def _rank(reason: Reason) -> int:
    if reason.weight == Weight.PLAIN and reason.code in (*_GRAVE, *_SLIGHT):
        return Weight.GRAVE if reason.code in _GRAVE else Weight.SLIGHT
    return reason.weight


def _scope(group: Sequence[Reason], show: Display) -> str:
    footings, grounds, methods = ({getattr(r, scope): None for r in group} for scope in ("footing", "ground", "method"))
    shares = {reason.share or 1.0 for reason in group}
    parts = []
    if None not in footings and set(footings) != set(show.footings):
        parts.append(f"for {listed(footings, most=4)}")
    if None not in grounds:
        parts.append(f"on {listed(grounds, most=4)}")
    if None not in methods:
        parts.append(f"by {listed(map(method_name, methods))}")
    if max(shares) <= 0.99:
        parts.append(f"for {'up to ' if len(shares) > 1 else ''}{share(max(shares))} of the time")
    return f" This holds {', '.join(parts)}." if parts else ""
