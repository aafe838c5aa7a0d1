"""What a vertical column of backfill puts on a point below it.

x runs from the top of the wall's back into the fill, and y up from the heel. Every quantity is
linear between the `breaks` in x and the `levels` in y, so two Gauss points integrate it exactly.
"""

from math import inf, radians, tan

import numpy as np
from numpy.typing import NDArray

from seismic.errors import InputError
from seismic.pressures.detailed_ground import REACH, BoundedBackfill, detailed
from seismic.pressures.ground import Backfill, LineLoad, Surcharge, buoyant_weight

Array = NDArray[np.float64]

GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
FAR = 1e6  # in wall heights: where "for ever" ends
LINE_WIDTH = 1e-7  # in wall heights: a line load is a very narrow strip


def gauss_points(edges: Array) -> tuple[Array, Array]:
    """Two points and their weights in each interval along the last axis."""
    width = np.diff(edges)[..., None]
    return edges[..., :-1, None] + width * GAUSS, width * np.full(2, 0.5)


def start_and_fall(values: Array) -> tuple[Array, Array]:
    """A straight line's value at an interval's start, and its fall, from its two Gauss points."""
    fall = (values[..., 0] - values[..., 1]) / (GAUSS[1] - GAUSS[0])
    return values[..., 0] + fall * GAUSS[0], fall


class SoilColumn:
    """A backfill cut into horizontal bands at its layers and its water table."""

    def __init__(
        self, backfill: Backfill, height: float, water_level: float, water_unit_weight: float
    ) -> None:
        self.height, self.water_level = height, water_level
        self.water_unit_weight = water_unit_weight
        self.is_bounded = isinstance(backfill, BoundedBackfill)
        self._cut_bands(backfill)
        self._trace_surface(backfill)
        self.strips = [self._strip(load) for load in backfill.loads]
        # Only a load that covers everything is sure to reach the pore water undiminished.
        self.blanket = sum(s.pressure for s in self.strips if s.start == 0 and s.end is None)
        edges = [x for s in self.strips for x in (s.start, s.end) if x is not None]
        self.breaks = np.unique([*self.surface_x, *edges])

    def _cut_bands(self, backfill: Backfill) -> None:
        tops = [layer.top for layer in reversed(backfill.layers)]
        soils = [*(layer.soil for layer in reversed(backfill.layers)), backfill.soil]
        self.soils = [detailed(soil) for soil in soils]
        datums = [soil.datum for soil in self.soils if soil.cohesion_gradient and soil.datum > 0]
        self.levels = np.unique([0.0, *tops, *datums, self.water_level])
        self.layer = np.searchsorted(tops, self.levels, side="right")
        bands = len(self.levels)
        self.weight, self.inertia, self.lift, self.w_kv, self.free = np.zeros((5, bands))
        self.ru, self.ru_kv, self._cohesion, self._cohesion_rate = np.zeros((4, bands))
        for i, soil in enumerate(self.soils[k] for k in self.layer):
            self.weight[i] = self.inertia[i] = self.lift[i] = soil.unit_weight
            # The part of the ratio that follows the overburden is lightened with it.
            self.ru[i] = self.ru_kv[i] = soil.ru
            self.w_kv[i] = 1.0
            self._cohesion[i] = soil.cohesion_at(self.levels[i])
            self._cohesion_rate[i] = soil.cohesion_gradient * (self.levels[i] < soil.datum)
            if self.levels[i] < self.water_level:
                buoyant_weight(soil, self.water_unit_weight)
                factors = soil.water_factors(self.water_unit_weight)
                self.weight[i], self.inertia[i] = soil.saturated, factors.m_kh * soil.saturated
                self.lift[i], self.w_kv[i] = factors.m_kv * soil.saturated, factors.w_kv
                self.ru[i] += soil.excess_pore_pressure_ratio
                self.free[i] = 1 - soil.restrained_water

    def _trace_surface(self, backfill: Backfill) -> None:
        x = [0.0, *(p[0] for p in backfill.profile)]
        y = [self.height, *(self.height + p[1] for p in backfill.profile)]
        if min(y) <= 0:
            raise InputError("profile must stay above the level of the heel")
        gradient = tan(radians(backfill.slope))
        run = FAR * self.height
        if gradient < 0:  # no slip surface runs below the heel, so the rest does not matter
            run = min(run, y[-1] / -gradient)
        x.append(x[-1] + run)
        y.append(max(y[-1] + gradient * run, 0.0))
        if self.is_bounded:
            end = min(REACH * self.height, x[-1])
            y = [*(b for a, b in zip(x, y, strict=True) if a < end), float(np.interp(end, x, y))]
            x = [*(a for a in x if a < end), end]
        self._has_pond = self.water_level > min(y)
        if self._has_pond and not self.is_bounded:
            raise InputError(
                f"The water behind the wall ({self.water_level:g}) must not stand above the "
                f"ground, which falls to {min(y):g}. For ponded water use the DLO solver "
                "(dlo.solve)."
            )
        outcrops = [
            x[i] + (x[i + 1] - x[i]) * (level - y[i]) / (y[i + 1] - y[i])
            for i in range(len(x) - 1)
            for level in self.levels
            if (y[i] - level) * (y[i + 1] - level) < 0
        ]
        self.surface_x = np.unique([*x, *outcrops])
        self.surface_y = np.interp(self.surface_x, x, y)
        stress = self._below(self.weight, self.surface_y)
        self._stress_gradient = np.array([0, *np.diff(stress) / np.diff(self.surface_x), 0])

    def _strip(self, load: Surcharge | LineLoad) -> Surcharge:
        if isinstance(load, Surcharge):
            return load
        end = load.distance + LINE_WIDTH * (self.height + load.distance)
        pressure = load.force / (end - load.distance)
        return Surcharge(pressure=pressure, start=load.distance, end=end, inertia=load.inertia)

    def _below(self, density: Array, y: Array) -> Array:
        """The integral of a band property from the heel's level up to y."""
        band = self.band(y)
        at_level = np.concatenate([[0], np.cumsum(density[:-1] * np.diff(self.levels))])
        return at_level[band] + density[band] * (y - self.levels[band])

    def band(self, y: Array) -> NDArray[np.intp]:
        return np.searchsorted(self.levels[1:], y, side="right")

    def surface(self, x: Array) -> Array:
        return np.interp(x, self.surface_x, self.surface_y)

    @property
    def is_cohesive(self) -> bool:
        return bool(self._cohesion.any())

    def cohesion(self, y: Array) -> Array:
        band = self.band(y)
        return self._cohesion[band] - self._cohesion_rate[band] * (y - self.levels[band])

    def _soil_above(self, density: Array, x: Array, y: Array) -> Array:
        return self._below(density, self.surface(x)) - self._below(density, y)

    def _pond(self, x: Array) -> Array:
        """The depth of water over the ground. It adds to no effective stress."""
        return np.maximum(self.water_level - self.surface(x), 0) if self._has_pond else np.zeros(())

    def _pore_pressure(self, soil_stress: Array, x: Array, y: Array, kv: float) -> Array:
        """Without the weight of a pond."""
        band = self.band(y)
        static = self.water_unit_weight * np.maximum(self.water_level - self._pond(x) - y, 0)
        excess = (self.ru - kv * self.ru_kv)[band] * (soil_stress + self.blanket - static)
        return static * (1 - self.w_kv[band] * kv) + excess

    def pore_pressure(self, x: Array, y: Array, kv: float) -> Array:
        """Smith & Cubrinovski (2011), eq. 25, without its hydrodynamic term."""
        pond = self.water_unit_weight * (1 - kv) * self._pond(x)
        return self._pore_pressure(self._soil_above(self.weight, x, y), x, y, kv) + pond

    def mean_pore_pressure(self, x: float, rise: float, kv: float) -> float:
        """That at the heel's level, with the soil's properties averaged over a `rise` above it."""
        pond = self.water_unit_weight * float(self._pond(np.array(x)))
        static = self.water_unit_weight * self.water_level - pond
        stress = self._soil_above(self.weight, np.array(x), np.array(0.0)) + self.blanket - static
        shares = np.diff(np.minimum([*self.levels, inf], rise)) / rise
        return pond * (1 - kv) + float(
            shares @ (static * (1 - self.w_kv * kv) + (self.ru - kv * self.ru_kv) * stress)
        )

    def load(self, x: Array, y: Array, kh: float, kv: float) -> tuple[Array, Array]:
        """The column's effective downward force and its push at the wall, per unit of width."""
        soil = self._soil_above(self.weight, x, y)
        is_wet = self.water_level > 0 or self.ru.any()
        down = soil - (self._pore_pressure(soil, x, y, kv) if is_wet else 0.0)
        if kv:
            down -= kv * self._soil_above(self.lift, x, y)
        is_restrained = np.array_equal(self.inertia, self.weight)
        push = kh * (soil if is_restrained else self._soil_above(self.inertia, x, y))
        for strip in self.strips:
            covered = (x >= strip.start) & (x < (inf if strip.end is None else strip.end))
            down += covered * strip.pressure * (1 - kv * strip.inertia)
            push += covered * strip.pressure * kh * strip.inertia
        if self.ru.any():
            # Excess pore pressure is higher under higher ground, so it pushes downhill.
            gradient = self._stress_gradient[np.searchsorted(self.surface_x, x)]
            push += gradient * self._soil_above(self.ru, x, y)
        return down, push
