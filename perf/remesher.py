"""MMG on the two fronts of examples/two_fronts.toml, and one measure of error for any mesh."""

import time

import numpy as np
from mmgpy import MmgMesh2D
from numpy.typing import NDArray

Array = NDArray[np.float64]
Triangles = NDArray[np.int32]

PASSES = 6
GRADATION = 3.0
LONGEST_ASPECT = 1000.0


def field(x: Array, y: Array) -> Array:
    values: Array = np.tanh(50 * y) - np.tanh(50 * (0.5 * x - y - 1))
    return values


def l2_error(corners: Array) -> float:
    """corners[cell, 4, 2] runs round each cell; a triangle repeats its last corner."""
    points, weights = np.polynomial.legendre.leggauss(12)  # type: ignore[no-untyped-call, unused-ignore]
    rule = list(zip((points + 1) / 2, weights / 2, strict=True))
    values = field(corners[..., 0], corners[..., 1])
    total = 0.0
    for s, weight_s in rule:
        for t, weight_t in rule:
            shape = np.array([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t])
            along_s = np.array([t - 1, 1 - t, t, -t]) @ corners
            along_t = np.array([s - 1, -s, s, 1 - s]) @ corners
            areas = abs(along_s[:, 0] * along_t[:, 1] - along_s[:, 1] * along_t[:, 0])
            misses = values @ shape - field(*(shape @ corners).T)
            total += weight_s * weight_t * areas @ misses**2
    return float(np.sqrt(total))


def metric(points: Array, triangles: Triangles, complexity: float) -> Array:
    """det|H|^(-1/6) |H|, scaled so that the integral of the root of its determinant is as asked.

    |H| is exact at the triangles' centres, and averaged to the vertices. At the vertices themselves
    it vanishes along the wall y = 0, and the layer there would be missed.
    """
    x, y = points[triangles].mean(1).T
    hessian = np.zeros((len(x), 2, 2))
    for sign, normal, phase in (1, [0, 50], 50 * y), (-1, [25, -50], 50 * (0.5 * x - y - 1)):
        t = np.tanh(phase)
        hessian += (-2 * sign * t * (1 - t * t))[:, None, None] * np.outer(normal, normal)
    values, vectors = np.linalg.eigh(hessian)
    absolute = np.einsum("nik,nk,njk->nij", vectors, abs(values), vectors)
    mean = np.zeros((len(points), 2, 2))
    np.add.at(mean, triangles, absolute[:, None])
    values, vectors = np.linalg.eigh(mean / np.bincount(triangles.ravel())[:, None, None])
    values = np.maximum(values, 1e-3)
    values = np.maximum(values, values.max(1, keepdims=True) / LONGEST_ASPECT**2)
    values *= values.prod(1, keepdims=True) ** (-1 / 6)
    a, b = (points[triangles[:, k]] - points[triangles[:, 0]] for k in (1, 2))
    areas = abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2
    values *= complexity / (areas @ np.sqrt(values.prod(1))[triangles].mean(1))
    tensors = np.einsum("nik,nk,njk->nij", vectors, np.maximum(values, 1), vectors)
    return np.stack([tensors[:, 0, 0], tensors[:, 0, 1], tensors[:, 1, 1]], 1)


def remesh(vertices: int) -> tuple[float, Array]:
    """Returns the CPU seconds, and the corners of the triangles."""
    n = 31
    points = np.stack(np.meshgrid(np.linspace(0, 4, n), np.linspace(0, 2, n)), -1).reshape(-1, 2)
    k = np.arange(n * n, dtype=np.int32).reshape(n, n)[:-1, :-1].ravel()
    halves = [np.stack([k, k + 1, k + n + 1], 1), np.stack([k, k + n + 1, k + n], 1)]
    triangles = np.concatenate(halves)
    share = 0.6  # the complexity over the vertices; corrected from the third pass on
    start = time.process_time()
    for done in range(PASSES):
        mesh = MmgMesh2D(points, triangles)
        mesh.set_field("tensor", metric(points, triangles, share * vertices))
        mesh.remesh(hgrad=GRADATION, hmin=1e-6, hmax=2, verbose=-1)
        points, triangles = mesh.get_vertices(), mesh.get_triangles()
        if done > 1:
            share *= vertices / len(points)
    return time.process_time() - start, points[triangles[:, [0, 1, 2, 2]]]
