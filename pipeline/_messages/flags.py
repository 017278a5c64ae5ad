"""A named doubt about a result. Data files carry every flag; a reader gets them ranked, in words and once each."""

from collections.abc import Iterable, Sequence

from capacity.internal import Reason, Weight
from pipeline._messages.display import SI, Display
from pipeline._messages.wording import listed, method_name, share


def doubts(reasons: Iterable[Reason], show: Display = SI, said: Sequence[str] = ()) -> list[str]:
    """Each message once, the gravest first, with where and how often it holds. Those already `said` are left out."""
    groups: dict[str, list[Reason]] = {}
    for reason in sorted(reasons, key=lambda reason: reason.weight):
        if reason.weight != Weight.REPEATS and reason.message not in said:
            groups.setdefault(reason.message, []).append(reason)
    return [show.words(message) + _scope(group, show) for message, group in groups.items()]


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
