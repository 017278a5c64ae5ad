"""Numbers and names as people read them, the same in the terminal and on the page."""

import math
from collections.abc import Iterable

_METHODS = {
    "mesa": "MESA",
    "mtsa": "MTSA",
    "profile": "the whole profile",
    "punching": "the punching equation",
    "slipline": "slip lines",
    "logarithmic": "the logarithmic method",
    "bilinear": "the bilinear method",
}


def number(value: float | None, decimals: int | None = None) -> str:
    """To so many decimals, or else to four significant figures. A dash stands for no value."""
    if value is None or not math.isfinite(value):
        return "–"
    if decimals is None:
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}"
    return f"{round(value, decimals) + 0.0:.{decimals}f}"


def safety_factor(factor: float | None) -> str:
    """Rounded down, so that 2.996 never reads as meeting 3."""
    return number(math.floor(100 * factor + 1e-9) / 100 if factor and math.isfinite(factor) else factor, 2)


def share(fraction: float) -> str:
    """A percentage that never rounds to none or all unless it is."""
    if 0 < fraction < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < fraction < 1 else f"{100 * fraction:.0f}%"


def listed(names: Iterable[str], most: int = 100) -> str:
    """`A, B and C`; past `most` names, `A, B and 5 more`."""
    words = list(names)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def shortened(name: str, most: int) -> str:
    """Cut to so many letters, for a legend or a title."""
    return name if len(name) <= most else name[: most - 1] + "…"


def method_name(method: str) -> str:
    """A capacity method as a sentence names it. Those not listed are called after their authors."""
    return _METHODS.get(method, f"{method.capitalize()}'s method")


def utilisation(ratio: float) -> str:
    """Rounded up, so that 1.004 never reads as passing."""
    return number(math.ceil(100 * ratio - 1e-9) / 100, 2) if math.isfinite(ratio) else "fails"
