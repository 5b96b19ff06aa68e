"""A circle that shrinks by its curvature: the L2 error at the nodes, against a radial solution."""

import time
from functools import cache

import numpy as np
from ladder import Race, Run, ladder
from programs import Kinemesh, Values
from scipy import fft, integrate, interpolate, sparse

EPS, END = 0.01, 0.04
CASE = f"""
[domain]
x = [-0.5, 0.5]
y = [-0.5, 0.5]
[fields.u]
diffusion = 1
source = "(u - u^3)/{EPS}^2"
initial = "tanh((0.35 - hypot(x, y))/(sqrt(2)*{EPS}))"
[time]
end = {END}
outputs = 1
"""


def initial(r: Values) -> Values:
    return np.asarray(np.tanh((0.35 - r) / (np.sqrt(2) * EPS)))


@cache
def radial_solution(cells: int) -> interpolate.CubicSpline:
    dr = 0.5 / cells
    r, faces = (np.arange(cells) + 0.5) * dr, np.arange(1, cells) * dr
    slope = sparse.diags([-1.0, 1.0], [0, 1], (cells - 1, cells)) / dr
    laplace = (-sparse.diags(1 / r) @ slope.T @ sparse.diags(faces) @ slope).tocsc()
    solution = integrate.solve_ivp(
        lambda _, u: laplace @ u + (u - u * u * u) / EPS**2,
        (0, END),
        initial(r),
        "BDF",
        [END],
        jac=lambda _, u: laplace + sparse.diags((1 - 3 * u * u) / EPS**2),
        rtol=1e-9,
        atol=1e-9,
    )
    return interpolate.CubicSpline(r, solution.y[:, 0])


def reference(x: Values, y: Values) -> Values:
    """Richardson's extrapolation of two radial solutions."""
    r = np.minimum(np.hypot(x, y), 0.5)
    return np.asarray((4 * radial_solution(4000)(r) - radial_solution(2000)(r)) / 3)


def solve_spectrally(size: tuple[int, int]) -> Run:
    """Fourier collocation with Cox and Matthews' ETDRK4; the weights come from contour means."""
    n, steps = size
    begin = time.process_time()
    dt = END / steps
    x, y = np.meshgrid(*2 * [np.arange(n) / n - 0.5], indexing="ij")
    linear = -dt * (2 * np.pi * n) ** 2 * (fft.fftfreq(n)[:, None] ** 2 + fft.rfftfreq(n) ** 2)
    z = linear[..., None] + np.exp(1j * np.pi * (np.arange(8) + 0.5) / 8)
    e, whole, half = np.exp(z), np.exp(linear), np.exp(linear / 2)
    q, w1, w2, w3 = (
        dt / EPS**2 * f.mean(-1).real
        for f in (
            (np.exp(z / 2) - 1) / z,
            (e * (4 - 3 * z + z * z) - 4 - z) / z**3,
            2 * (2 + z + e * (z - 2)) / z**3,
            (e * (4 - z) - 4 - 3 * z - z * z) / z**3,
        )
    )

    def reaction(v: Values) -> Values:
        u = fft.irfft2(v, (n, n))
        return np.asarray(fft.rfft2(u * (1 - u * u)))

    v = fft.rfft2(initial(np.hypot(x, y)))
    for _ in range(steps):
        damped, nv = half * v, reaction(v)
        a = damped + q * nv
        na = reaction(a)
        nb = reaction(damped + q * na)
        nc = reaction(half * a + q * (2 * nb - nv))
        v = whole * v + w1 * nv + w2 * (na + nb) + w3 * nc
    u = fft.irfft2(v, (n, n))
    seconds = time.process_time() - begin
    return Run(float(np.sqrt(np.mean((u - reference(x, y)) ** 2))), seconds)


def races(kinemesh: Kinemesh) -> list[Race]:
    def solve(nodes: int) -> Run:
        _, seconds = kinemesh.solve(CASE, nodes)
        x, y, u, areas = kinemesh.last_plane("u")
        return Run(float(np.sqrt(np.sum(areas * (u - reference(x, y)) ** 2))), seconds)

    ours = ladder(solve, range(41, 162, 4))
    theirs = ladder(solve_spectrally, [(96, 800), (112, 800), (112, 900), (128, 1600)])
    return [Race("Allen-Cahn circle", "FFT, ETDRK4", 7e-4, 1 / 3, ours, theirs)]
