from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias

from ._arrays import Array

# The meshes, the trajectories' times and nodes, the series, the case (TOML) and the summary (JSON).
Run: TypeAlias = tuple[list[dict[str, Any]], Array, Array, dict[str, Array], str, str]

version: str

class MoverOptions:
    def __init__(
        self,
        method: str,
        monitor: str,
        beta: float,
        smoothing: float | None,
        tau: float | None,
        boundary: str,
        coarsening: int,
        periodic_x: bool,
        periodic_y: bool,
        /,
    ) -> None: ...

class MeshMover:
    def __init__(self, mesh: Sequence[Array], options: MoverOptions, /) -> None: ...
    def step(self, duration: float, values: Sequence[Array], /) -> None: ...
    def adapt(self, values: Sequence[Array], /) -> None: ...
    def remap(self, fields: Sequence[Array], conservative: bool, /) -> None: ...
    def nodes(self, into: Sequence[Array], /) -> None: ...
    def velocities(self, into: Sequence[Array], /) -> None: ...
    def quality(self) -> tuple[float, float, float]: ...

def run_case(
    source: dict[str, Any] | str | PathLike[str],
    overrides: Sequence[str],
    output: str | PathLike[str] | None,
    warn: Callable[[bytes], None],
    /,
) -> Run: ...
def read_result(file: str | PathLike[str], /) -> Run: ...
def run_command_line(words: Sequence[bytes], /) -> int: ...
