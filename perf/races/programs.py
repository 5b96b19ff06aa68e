"""Runs programs, and times their whole processes."""

import json
import resource
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


def timed(*command: object) -> tuple[dict[str, Any], float]:
    """Returns the JSON that the command prints, and its CPU seconds."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run([str(word) for word in command], capture_output=True, check=True)
    return json.loads(done.stdout), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


class Plane(NamedTuple):
    x: Values
    y: Values
    values: Values
    areas: Values  # of the nodes


class Kinemesh:
    """A race may choose the nodes and the tolerance, and nothing else."""

    def __init__(self, path: str, folder: Path) -> None:
        self.path = path
        self.case, self.result = folder / "case.toml", folder / "result.h5"

    def solve(
        self, case: str, nodes: int, tolerance: float | None = None
    ) -> tuple[dict[str, Any], float]:
        self.case.write_text(case)
        settings = [f"domain.nodes={nodes}", "accuracy.estimate=false"]
        settings += [f"time.tolerance={tolerance}"] if tolerance else []
        flags = ["--threads=1", "--json", "--quiet", *[f"--set={setting}" for setting in settings]]
        return timed(self.path, "run", self.case, "-o", self.result, *flags)

    def last(self, path: str) -> Values:
        with h5py.File(self.result) as result:
            return np.asarray(result[path][-1])

    def last_plane(self, field: str) -> Plane:
        x, y = self.last("mesh/x"), self.last("mesh/y")
        a, b, c, d = np.s_[:-1, :-1], np.s_[:-1, 1:], np.s_[1:, 1:], np.s_[1:, :-1]
        cells = ((x[c] - x[a]) * (y[d] - y[b]) - (x[d] - x[b]) * (y[c] - y[a])) / 2
        areas = np.zeros_like(x)
        for corner in a, b, c, d:
            areas[corner] += cells / 4
        return Plane(x, y, self.last("fields/" + field), areas)
