"""The working of a collapse load, set out as the three terms that a checker knows."""

import numpy as np

from capacity._bearing.limit.analysis import Analysis
from capacity._bearing.limit.ladder import Priced
from capacity._working import Sheet


def write(analysis: Analysis, priced: list[Priced], deepest: float, sheet: Sheet) -> None:
    """Note the first row."""
    first, surcharge, drained = slice(1), float(analysis.surcharge[0]), analysis.setting.drained
    whole, cohesion = analysis.strength(first)[:, 0], analysis.strength(first, friction=False)[:, 0]
    columns = np.column_stack([whole, cohesion, analysis.slope, np.ones_like(whole)])
    sums, capacity = np.zeros(4), float(analysis.base[0])
    for shape in priced:
        capacity += shape.shape.share * shape.net[0]
        for weight, table in shape.tables:
            each = table.kernels[table.loads[:, 0].argmin()] @ columns
            sums += shape.shape.share * weight * each * (shape.net[0] / each[0] if each[0] > 0 else 1.0)
    _, from_cohesion, from_slope, nc = sums

    sheet.note("Depth that the mechanism reaches", "below ground", deepest, "m")
    sheet.note("Mechanism's factor on cohesion", "Nc = ∫ shear dz, with the shape in it", nc)
    law = "c′ + ψ·S^κ·tan φ′" if drained else "cu(ψ)"
    mean = f"c = the mean of {law}, with its factors, weighted by the shear at each depth"
    sheet.note("Cohesion along the mechanism", mean, from_cohesion / nc, "kPa")
    terms = sheet.note("Cohesion term", "c·Nc", from_cohesion, "kPa")
    if from_slope:
        sheet.note("Effective overburden", "σ′v = σv − u", surcharge, "kPa")
        nq = analysis.depth_factors[1] * (1 + from_slope)
        sheet.note("Mechanism's factor on overburden", "Nq = 1 + ∫ shear·tan φ dz, with any depth factor", nq)
        water = 0.0 if drained else analysis.overburden - surcharge
        terms += sheet.note("Overburden term", "σ′v·Nq + u" if water else "σ′v·Nq", surcharge * nq + water, "kPa")
        formula = "∫ shear·tan φ·(the effective weight of soil from the base down) dz"
        sheet.note("Weight term", formula, capacity - terms, "kPa")
    else:
        sheet.note("Overburden term", "σ′v" if drained else "σv", analysis.base, "kPa")
    sheet.note("Collapse load", "q = the sum of the terms", capacity, "kPa")
