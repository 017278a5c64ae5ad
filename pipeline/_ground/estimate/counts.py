"""The blow counts that speak for a band."""

from pipeline._ground.estimate.band import DRIVE, Band
from pipeline._ground.log import Hole, Spt

_REFUSAL = 50.0  # blows
_FIRM = 25.0  # blows: ground that is described as this firm may well stop a drive


def counts(hole: Hole, band: Band) -> list[Spt]:
    """Each test with an N. A high count or a refusal may be a stone's, so neither goes beyond the description.

    A refusal counts only in ground that is described as firm, or beside another refusal or a high count.
    """
    kind = band.nature
    spans = band.strata or ((band.top, band.bottom),)
    tests = [test for test in hole.spt if any(top <= test.depth + DRIVE < base for top, base in spans)]
    is_hard = kind.blows >= _FIRM or kind.origin == "rock" or sum(test.n is None or test.n >= 30 for test in tests) > 1
    is_hard = is_hard and kind.most_blows >= _FIRM and kind.origin in ("", "rock")
    return [
        test._replace(n=max(min(_REFUSAL if test.n is None else test.n, kind.most_blows), 0.5))
        for test in tests
        if test.n is not None or is_hard
    ]
