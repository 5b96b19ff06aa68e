"""Mesh movement for a solver that has its own arrays."""

import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, as_doubles


class Quality(NamedTuple):
    """Each figure is 1 for the given mesh under a constant monitor."""

    min_jacobian: float
    equidistribution: float
    alignment: float


class Mover:
    """Holds a structured mesh in 2D or 3D, and moves it a step at a time.

    A call that raises leaves the mesh as it was.

    Args:
        coordinates: x, y and, in 3D, z, as np.meshgrid gives them. A constant monitor keeps this
            mesh as it is, however graded or curved.
        method: "mmpde", "variational", "monge-ampere", "gcl", "levelset", "deformation" or
            "fixed". In 3D "mmpde" means "gcl".
        monitor: What step and adapt take: fields, for "arclength", "winslow", "harmonic" and
            "hessian"; one "density"; or in 2D the "tensor" itself, as xx, xy and yy.
        beta: The share of the nodes that fields draw to their features.
        smoothing: Passes of the 1-2-1 filter over the monitor. The default suits the mesh.
        tau: The time in which the mesh answers a change. By default the length of each step.
        boundary: The nodes on walls "slide", are "fixed" or keep the mesh "orthogonal".
        coarsening: Move a mesh that is this many times coarser.
        periodic_x, periodic_y: For an even rectangle, whose last node then repeats the first.
    """

    def __init__(
        self,
        *coordinates: ArrayLike,
        method: str = "mmpde",
        monitor: str = "arclength",
        beta: float = 0.5,
        smoothing: float | None = None,
        tau: float | None = None,
        boundary: str = "slide",
        coarsening: int = 1,
        periodic_x: bool = False,
        periodic_y: bool = False,
    ) -> None:
        self._shape = as_doubles(coordinates[0], "mesh").shape if coordinates else ()
        if len(coordinates) not in [2, 3] or len(coordinates) != len(self._shape):
            raise ValueError(
                "mesh: expected x and y with two axes, or x, y and z with three, "
                f"not {len(coordinates)} arrays of the shape {self._shape}"
            )
        options = _core.MoverOptions(
            method, monitor, beta, smoothing, tau, boundary, coarsening, periodic_x, periodic_y
        )
        self._mover = _core.MeshMover(self._on_nodes(coordinates, "mesh"), options)
        self._lock = threading.Lock()

    def step(self, duration: float, *values: ArrayLike) -> None:
        """Moves the mesh over a time step, for values on the present nodes."""
        with self._lock:
            self._mover.step(duration, self._on_nodes(values, "values"))

    def adapt(self, *values: ArrayLike) -> None:
        """Moves the mesh to where it rests, for values that stay in place in space."""
        with self._lock:
            self._mover.adapt(self._on_nodes(values, "values"))

    def nodes(self) -> tuple[Array, ...]:
        """The coordinates, in new arrays."""
        return self._vector(self._mover.nodes)

    def velocities(self) -> tuple[Array, ...]:
        """Those of the nodes in the last step; zero before the first, and after adapt."""
        return self._vector(self._mover.velocities)

    def remap(self, field: ArrayLike, *, conservative: bool = False) -> Array:
        """Returns a field on the present nodes, from its values before the last move.

        It has no new extrema. In 2D it keeps its integral, if conservative.
        """
        result = self._on_nodes([field], "field")[0].copy()
        with self._lock:
            self._mover.remap([result], conservative)
        return result

    def quality(self) -> Quality:
        """That of the present mesh, against the last monitor."""
        with self._lock:
            return Quality(*self._mover.quality())

    def _on_nodes(self, arrays: Sequence[ArrayLike], name: str) -> list[Array]:
        result = [as_doubles(array, name) for array in arrays]
        for array in result:
            if array.shape != self._shape:
                raise ValueError(f"{name}: expected the shape {self._shape}, not {array.shape}")
        return result

    def _vector(self, fill: Callable[[Sequence[Array]], None]) -> tuple[Array, ...]:
        components = tuple(np.empty(self._shape) for _ in self._shape)
        with self._lock:
            fill(components)
        return components
