"""Seeded problems with known solutions, and the true errors of their results."""

import random

import numpy as np
from numerics import integrals
from random_problems import KINDS
from random_units import Units, case_text, draw_units
from test_sweep import SEED, evaluate


class Drawn:
    """The problem with this number among those of a dimension, in random units or in plain ones."""

    def __init__(self, dimension, number, is_dressed=True):
        self.rng = random.Random(f"accuracy/{SEED}/{dimension}/{number}")
        kinds = [kind for kind, its in KINDS if its == dimension]
        kind = kinds[number % len(kinds)]
        self.name = f"{kind.__name__} in {dimension}D, number {number}"
        self.height = None if dimension == 1 else self.rng.choice([0.5, 1.0])
        self.problem = kind(self.rng, self.height)
        self.units = draw_units(self.rng) if is_dressed else Units()

    def case(self, nodes=None):
        text = case_text(self.problem, self.height, nodes, self.units)
        return text.replace("nodes = None\n", "")

    def relative_error(self, result):
        """The largest over the fields and the outputs, in the norm of accuracy.tolerance."""
        units, sizes = self.units, [1, self.height]
        axes = [result.x] if self.height is None else [result.x, result.y]
        mesh = [(axis - low) / units.length for axis, low in zip(axes, units.origin, strict=False)]
        if self.problem.periodic:
            mesh = [place % size for place, size in zip(mesh, sizes, strict=False)]
        times = ((result.time - units.start) / units.duration).reshape(-1, *[1] * len(axes))
        largest = 0
        for (name, field), (offset, amplitude) in zip(
            self.problem.fields.items(), units.levels, strict=False
        ):
            exact = evaluate(field.exact, T=times, **dict(zip("XY", mesh, strict=False)))
            result.fields["squares"] = ((result.fields[name] - offset) / amplitude - exact) ** 2
            result.fields["ones"] = np.ones_like(exact)
            means = integrals(result, "squares") / integrals(result, "ones")
            largest = max(largest, np.sqrt(means.max()) / np.ptp(exact))
        return largest
