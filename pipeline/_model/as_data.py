"""A verdict as the plain data that the stores hold."""

from collections.abc import Iterable
from typing import Any

from capacity.internal import Check, Reason, Step
from pipeline._model.verdict import SiteVerdict


def verdict_data(verdict: SiteVerdict, footing: str) -> dict[str, Any]:
    """A footing's `status`, its `unproven` reasons, and each of its `checks` at its worst."""
    own = verdict.footings[footing]
    return {
        "status": own.status,
        "unproven": list(dict.fromkeys(reason_text(reason) for reason in own.reasons)),
        "checks": [check_data(check) | {"time": verdict.time(check.row)} for check in own.checks],
        "passes_saturated": own.passes_saturated,
    }


def check_data(check: Check) -> dict[str, Any]:
    """A check in its worst row. What it has no choice of, such as a ground, is left out."""
    choices = {"approach": check.approach, **check.cause._asdict()}
    return {
        "name": check.name,
        **{key: choice for key, choice in choices.items() if choice is not None},
        "value": check.worst_value,
        "limit": check.worst_limit,
        "unit": check.unit,
        "utilisation": check.greatest,
        "passes": check.passes,
    }


def steps_data(steps: Iterable[Step]) -> list[dict[str, Any]]:
    """From the conventional check to what governs."""
    return [
        {"cause": cause, "capacity_kpa": capacity, "settlement_mm": 1000 * float(settlement)}
        for cause, capacity, settlement in steps
    ]


def reason_text(reason: Reason) -> str:
    """Its message, with its ground if it has one."""
    return f"On {reason.ground}: " + reason.message if reason.ground else reason.message


def flag_data(reason: Reason) -> dict[str, Any]:
    """A reason as a flag of the data files."""
    scope = {"footing": reason.footing, "method": reason.method, "share": reason.share}
    ground = {"ground": reason.ground} if reason.ground else {}
    return {"name": reason.code, "message": str(reason.message), **scope, **ground}
