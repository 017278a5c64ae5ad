"""The settlement of the whole profile under load: the immediate part, and the consolidation that follows it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from capacity._compile import compiled
from capacity._ground.governing import Element
from capacity._ground.lookup import Singles, heads_by_node
from capacity._ground.profile import Profile
from capacity._ground.properties import poisson
from capacity._ground.soil import Soil
from capacity._movement import consolidation
from capacity._movement.depths import Depths
from capacity._movement.extent import Slices
from capacity._movement.half_space import Stress
from capacity._options import Options
from capacity._units import Array
from capacity._working import BLANK, Sheet

_UNDRAINED = 0.5  # Poisson's ratio


class Settlement(NamedTuple):
    """In m, by row. `estimated` is the part of the `consolidation` that rests on no oedometer."""

    elastic: Array
    consolidation: Array
    estimated: Array


class Compression:
    """The ground's stiffness by depth and row, which all footings share.

    A layer with no `modulus` takes that of the one above. A settlement is NaN if there is none to take, and is given
    whether or not the ground can carry the load.
    """

    def __init__(self, layers: Sequence[Soil], profile: Profile, options: Options) -> None:
        self._layers, self._profile, self._options = layers, profile, options
        self._parts = list(Depths.of(layers, profile.depth, endless=True))
        self._lenders: list[Soil] = []
        for layer in layers:
            self._lenders.append(self._lenders[-1] if layer.modulus is None and self._lenders else layer)
        self._compliances: dict[int, Singles] = {}

    def settlement(self, stress: Stress, lasting: Stress | None = None, sheet: Sheet = BLANK) -> Settlement:
        """The immediate part under the `stress`, and consolidation under that part of it which is `lasting`."""
        rows, level = len(self._profile.head), self._levels[1]
        sheet.note("Net pressure", "p_net = p − σv", stress.net, "kPa")
        if (slices := self._slices(stress, self._parts)) is None:
            return Settlement(np.full(rows, np.nan), np.zeros(rows), np.zeros(rows))
        if lasting is None:
            lasting = stress
        else:
            sheet.note("Net pressure that lasts", "for consolidation", lasting.net, "kPa")
        if sheet:
            words = "where Δσ is a fifth of σ′v, or a tenth in soft ground, or below any buried soft ground"
            sheet.note("Depth at which the sum ends", words, slices.depth[slices.counted[0] > 0].max(), "m")
        straining, added = stress.straining(slices.depth), lasting.mean(slices.depth)
        straining_on = straining if lasting is stress else lasting.straining(slices.depth)
        elastic, measured, estimated = np.zeros((3, rows))
        for index, here in slices.within.items():
            soil, lines, counted = self._layers[index], sheet.layer(index), slices.counted[:, here]
            if not counted.any():
                continue
            # With an oedometer the layer first strains undrained, at its own shear modulus.
            drained = poisson(self._lenders[index])
            ratio = _UNDRAINED if soil.consolidates else drained
            loading = counted * straining(ratio)[here]
            own = (1 + drained) / (1 + ratio) * self._over_modulus(index, slices.depth[here], loading)
            elastic += own
            if lines:
                _write_elastic(lines, ratio, float(loading[0].sum()), own, undrained=soil.consolidates)
            if share := 1.0 if soil.consolidates else consolidation.estimated_share(soil):
                final, reached = self._oedometer(soil, index, slices, added, stress, lines)
                lasts = _ratio((counted * straining_on(ratio)[here]).sum(axis=1), loading.sum(axis=1))
                held = (1 - consolidation.added_share(soil)) * lasts[level] * own
                rest = share * reached[level] * (final[level] - held)
                measured, estimated = (
                    (measured + rest, estimated) if soil.consolidates else (measured, estimated + rest)
                )
                if lines:
                    _write_rest(lines, held, share, rest, short=self._options.load_duration is not None)
        measured, estimated = measured.clip(0), estimated.clip(0)
        sheet.note("Elastic settlement", "the sum over the layers", 1000 * elastic, "mm")
        if (measured + estimated).any():
            sheet.note("Consolidation", "the sum over the layers", 1000 * (measured + estimated), "mm")
        return Settlement(elastic, measured + estimated, estimated)

    def supposing(self, stress: Stress, compressibility: Callable[[Soil], float | None]) -> dict[int, float]:
        """The most [m] that each layer would consolidate by, of those for which a `compressibility` is supposed."""
        supposed = {part.index: mv for part in self._parts if (mv := compressibility(part.soil))}
        parts = [
            replace(part, soil=replace(part.soil, compressibility=supposed[part.index]))
            if part.index in supposed
            else part
            for part in self._parts
        ]
        if not supposed or (slices := self._slices(stress, parts)) is None:
            return {}
        found, added = {}, stress.mean(slices.depth)
        for index in sorted(supposed.keys() & slices.within.keys()):
            final, reached = self._oedometer(parts[index].soil, index, slices, added, stress, BLANK)
            found[index] = float((final * reached).max())
        return found

    def turning_compliance(self, stress: Stress) -> Array:
        """(1 − ν²)/E [1/kPa] by row, of the ground that a moment strains. Where it consolidates, that counts too.

        A moment loads each half of the base, one up and one down. So this is the settlement of a base half as wide,
        over that of the same base on ground whose compliance is one.
        """
        footing = stress.footing
        length = None if footing.length is None else footing.length / 2
        half = Stress(replace(footing, width=footing.width / 2, length=length), max(stress.net, 1.0))
        settled = self.settlement(half)
        if (slices := self._slices(half, self._parts)) is None:
            return settled.elastic
        ratio = poisson(self._lenders[min(slices.within)])
        on_unit = (slices.counted * half.straining(slices.depth)(ratio)).sum(axis=1) / (1 - ratio**2)
        return np.asarray((settled.elastic + settled.consolidation) / on_unit[self._levels[1]])

    @cached_property
    def _levels(self) -> tuple[Array, NDArray[np.intp]]:
        """The water table's few levels [m], and each row's. They are rounded up, more coarsely where they are deep."""
        depth = self._profile.water_table(float(self._profile.depth[-1])).clip(0, 200) + 1e-4
        step = np.select([depth < 5, depth < 20], [0.05, 0.5], 5.0)
        return np.unique(step * np.floor(depth / step), return_inverse=True)

    def _slices(self, stress: Stress, parts: Sequence[Depths]) -> Slices | None:
        standing = next(part.index for part in parts if part.endless or part.knots[-1] > stress.footing.depth + 1e-9)
        if self._lenders[standing].modulus is None:
            return None
        moduli = [lender.modulus or np.nan for lender in self._lenders]
        return Slices.under(stress, parts, moduli, self._levels[0])

    def _over_modulus(self, index: int, depth: Array, loading: Array) -> Array:
        """Σ loading/E over a layer's slices by row, for a `loading` [kN/m] by level and by slice."""
        part = self._parts[index]
        if index not in self._compliances:
            head = heads_by_node(self._profile, part.knots)
            modulus = Element.by_node(self._lenders[index], self._options, self._layers, part.knots, head).modulus
            self._compliances[index] = np.reciprocal(modulus, out=head)
        weights = np.ascontiguousarray(part.shared_out(depth, loading).T)
        return _summed(self._compliances[index], weights, self._levels[1])

    def _oedometer(
        self, soil: Soil, index: int, slices: Slices, added: Array, stress: Stress, sheet: Sheet
    ) -> tuple[Array, Array]:
        """By level, a layer's final sum [m], and the degree of consolidation that it reaches while the load stands."""
        here = slices.within[index]
        counted, before = slices.counted[:, here], slices.before[:, here]
        compressibility = consolidation.compressibility(soil, before, added[here])
        squeezed = compressibility * added[here] * counted
        final = squeezed.sum(axis=1)
        if sheet:
            _write_oedometer(sheet, soil, counted[0], before[0], added[here], final)
        if (duration := self._options.load_duration) is None:
            return final, np.ones_like(final)
        path = consolidation.drainage_path(self._layers, index, stress.footing.width)
        coefficient = consolidation.coefficient(soil, compressibility)
        reached = _ratio((squeezed * consolidation.degree(coefficient * duration / path**2)).sum(axis=1), final)
        if sheet and np.isfinite(typical := np.median(coefficient[0, counted[0] > 0])):
            source = "cv" if soil.consolidation_coefficient else "cv = k/(mv·γw)"
            sheet.note("Coefficient of consolidation", source, 365.25 * typical, "m²/year")
            sheet.note("Duration of the load", "t", duration, "days")
            sheet.note("Drainage path", "d, the lesser of B and half the clay", path, "m")
        sheet.note("Degree of consolidation", "U, by Terzaghi, for cv·t/d²", reached)
        return final, reached


def _ratio(part: Array, whole: Array) -> Array:
    return np.asarray(np.divide(part, whole, out=np.zeros_like(part), where=whole > 0))


@compiled
def _summed(values: Singles, weights: Array, level: NDArray[np.intp]) -> Array:
    """Each row's weighted sum, of `values` by knot and row, with `weights` by knot and the row's `level`."""
    total = np.zeros(values.shape[1])
    for knot in range(len(weights)):
        least, most = weights[knot].min(), weights[knot].max()
        if least != most:
            for row in range(len(total)):
                total[row] += weights[knot, level[row]] * values[knot, row]
        elif most:
            for row in range(len(total)):
                total[row] += most * values[knot, row]
    return total


def _write_elastic(sheet: Sheet, ratio: float, loading: float, settlement: Array, *, undrained: bool) -> None:
    if not loading:
        return
    sheet.note("Poisson's ratio", "ν, undrained" if undrained else "ν", ratio)
    sheet.note("Stress that strains it", "F = ∫(Δσz − ν·(Δσx + Δσy)) dz, the mean under the base", loading, "kN/m")
    words = "E, the harmonic mean weighted by that stress"
    sheet.note("Modulus", f"{words}, times 1.5/(1 + ν′)" if undrained else words, loading / settlement, "kPa")
    sheet.note("Settlement", "F/E", 1000 * settlement, "mm")


def _write_oedometer(sheet: Sheet, soil: Soil, counted: Array, before: Array, added: Array, final: Array) -> None:
    loading = sheet.note("Stress added", "∫Δσz dz, the mean under the base", float(added @ counted), "kN/m")
    if soil.compression_index is None:
        source = "mv" if soil.consolidates else f"mv = 1/({consolidation.CONSTRAINED:g}·cu), an estimate"
        sheet.note("Compressibility", source, 1000 * consolidation.compressibility(soil, before, added), "m²/MN")
        sheet.note("Oedometer's sum", "s = mv·∫Δσz dz", 1000 * final, "mm")
    elif loading:
        reloading, first = consolidation.cycles(soil, before, added)
        sheet.note("Void ratio", "e0", soil.require("void_ratio"))
        sheet.note("Recompression index", "Cr", soil.recompression_index or 0.0)
        sheet.note("Compression index", "Cc", soil.compression_index)
        sheet.note("Reloading", "Lr = ∫log₁₀(min(σ′ + Δσ, OCR·σ′)/σ′) dz", reloading @ counted, "m")
        sheet.note("First loading", "Lc = ∫log₁₀((σ′ + Δσ)/(OCR·σ′)) dz, where > 0", first @ counted, "m")
        sheet.note("Oedometer's sum", "s = (Cr·Lr + Cc·Lc)/(1 + e0)", 1000 * final, "mm")


def _write_rest(sheet: Sheet, held: Array, share: float, rest: Array, *, short: bool) -> None:
    sheet.note("Immediate part within it", "si: F/E in stiff clay, and none in soft", 1000 * held, "mm")
    factors = ["U"] if short else []
    if share < 1:
        sheet.note("Weight of the estimate", "w, by how far E/cu is past a drained clay's", share)
        factors.append("w")
    sheet.note("Consolidation", "·".join([*factors, "(s − si)"]) if factors else "s − si", 1000 * rest, "mm")
