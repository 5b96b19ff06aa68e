"""Moves the nodes of a structured mesh to where a solution needs them, and solves PDEs on it.

Arrays have the shape (nx,), (ny, nx) or (nz, ny, nx). Bad input raises ValueError, and a
computation that cannot go on raises Failure.
"""

from . import _threads  # noqa: F401
from ._core import version as __version__
from ._mover import Mover, Quality
from ._result import Failure, Mesh, Result
from ._runs import adapt, open, solve

__all__ = ["Failure", "Mesh", "Mover", "Quality", "Result", "__version__", "adapt", "open", "solve"]
