"""A problem's program in units that suit the core, and the way back to the user's x and y."""

import math

import numpy as np

from leastdist.methods.interior.program import formulate
from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, power_of_two
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.factorizations import independent_rows

FAR = 16.0  # a constraint further than this from 0 is scaled down, lest its slack set the units


class ScaledProgram:
    """Rows, columns and b are brought near 1 by powers of two, which makes no rounding error.

    origin: in Problem 1, seek x above this point rather than above 0.
    size: in Problems 2 and 3, an estimate of ‖x‖, which no entry's unit need exceed.
    drop_dependent: in Problem 2, leave out the equations that follow from the others.
    """

    def __init__(
        self,
        instance: Instance,
        norm: LpNorm,
        origin: Array | None = None,
        size: float = math.inf,
        drop_dependent: bool = False,
    ) -> None:
        self._rows, columns = instance.units
        A, b = instance.A / columns, instance.b / self._rows
        self._origin = 0.0 if origin is None else origin
        if origin is not None:
            b = instance.b - instance.A @ origin
            if np.abs(b).max() < tolerances.CANCELLED_B * np.abs(instance.b).max():
                b = exact_residual(instance.b, instance.A, origin)[0]
        if instance.kind is not Kind.LEAST_ERROR:
            A /= self._rows[:, None]
        self._kept = independent_rows(A, tolerances.RANK) if drop_dependent else slice(None)
        A, b = A[self._kept], b[self._kept]

        unit = float(power_of_two((b if instance.kind is Kind.LEAST_DISTANCE else np.abs(b)).max()))
        if instance.kind is Kind.LEAST_DISTANCE and b.min() < -FAR * unit:
            distances = power_of_two(np.maximum(b / (-FAR * unit), 1))
            A, b, self._rows = A / distances[:, None], b / distances, self._rows * distances
        self._x_units = unit / columns
        weights: Array | float = 1.0
        if size < math.inf:
            self._x_units = np.minimum(self._x_units, power_of_two(size))
            A *= self._x_units * columns / unit
            weights = self._x_units / self._x_units.max()
        elif instance.kind is not Kind.LEAST_ERROR:
            weights = math.exp(np.log(columns).mean()) / columns
        self.program = formulate(instance.kind, A, b / unit, norm, weights)

    def read(self, v: Array) -> tuple[Array, Array]:
        """x and y from the core's variables and multipliers."""
        program = self.program
        x, kept_y = program.read(program.net(v[: len(program.entry)]), v[len(program.entry) :])
        y = np.zeros(len(self._rows))
        y[self._kept] = kept_y
        return x * self._x_units + self._origin, y / self._rows
