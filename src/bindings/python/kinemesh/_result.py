"""What a run gives."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import _plot
from ._arrays import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._core import Run


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Mesh:
    """The nodes and the fields at one time.

    Attributes:
        time: 0 for a mesh that was only adapted.
        coordinates: x and, as far as there are any, y and z.
        fields: The values at the nodes, by name.
        samples: "x", in 2D "y", and the fields at the case's `output.points`; else empty.
        estimated_errors: For each unknown, the L2 norm of its estimated error at this time.
        summary: That of the whole run, as `kinemesh run --json` prints it.
    """

    time: float
    coordinates: list[Array]
    fields: dict[str, Array]
    samples: dict[str, Array]
    summary: dict[str, Any]
    estimated_errors: dict[str, float] = dataclasses.field(default_factory=dict)

    @property
    def x(self) -> Array:
        """The first coordinate."""
        return self._coordinate(0)

    @property
    def y(self) -> Array:
        """The second coordinate, in 2D and 3D."""
        return self._coordinate(1)

    @property
    def z(self) -> Array:
        """The third coordinate, in 3D."""
        return self._coordinate(2)

    def plot(self, field: str | None = None, *, ax: Axes | None = None) -> Axes:
        """Draws the mesh over a field, by default the first, with Matplotlib.

        In 3D it draws the middle layer across z. Returns the axes, which are new unless given.
        """
        name = next(iter(self.fields), None) if field is None else field
        if name is not None and name not in self.fields:
            raise ValueError(f"field: there is no {name!r}, only {list(self.fields)}")
        return _plot.draw(self.coordinates, name, self.fields[name] if name else None, ax)

    def _coordinate(self, axis: int) -> Array:
        if axis >= len(self.coordinates):
            raise AttributeError(f"a mesh in {len(self.coordinates)}D has no {'xyz'[axis]}")
        return self.coordinates[axis]

    def __repr__(self) -> str:
        return f"<Mesh of shape {self.x.shape} at t = {self.time:g}, with {list(self.fields)}>"


class Result:
    """The saved times of a run: `result[-1]` is the last Mesh.

    Attributes:
        times: One for each mesh.
        status: "converged" or "completed"; else how the run was cut short.
        summary: Errors, quality, counts and notes, as `kinemesh run --json` prints them.
        case: Every setting, defaults included, as TOML.
        series: "time" and each of the case's `output.series`, with a value for each step.
        trajectories: For a run in time in 1D, the times (S,) and the nodes (S, nx); else None.
    """

    def __init__(self, run: Run) -> None:
        meshes, traced_times, traced_x, self.series, self.case, summary = run
        self.summary: dict[str, Any] = json.loads(summary)
        self.status: str = self.summary["status"]
        self._meshes = [Mesh(**mesh, summary=self.summary) for mesh in meshes]
        self.times = [mesh.time for mesh in self._meshes]
        self.trajectories: tuple[Array, Array] | None = None
        if len(traced_times) > 0 and meshes:
            self.trajectories = traced_times, traced_x.reshape(-1, self[0].x.size)

    def __len__(self) -> int:
        return len(self._meshes)

    def __getitem__(self, index: int) -> Mesh:
        return self._meshes[index]

    def __iter__(self) -> Iterator[Mesh]:
        return iter(self._meshes)

    def plot(self, field: str | None = None, *, ax: Axes | None = None) -> Axes:
        """Draws the last mesh, as Mesh.plot does."""
        return self[-1].plot(field, ax=ax)

    def __repr__(self) -> str:
        return f"<Result: {self.status}, {len(self)} saved times>"


class Failure(RuntimeError):
    """A computation could not go on.

    Attributes:
        status: "not converged", "stalled" or "blew up".
        result: Of a whole run, what it saved, down to its last valid state; else None.
    """

    def __init__(self, message: str, status: str = "failed", result: Result | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.result = result
