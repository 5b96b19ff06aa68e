"""A radial dam break with a bore: the mean error of the depth, against a radial solution."""

import time
from functools import cache

import numpy as np
from clawpack import pyclaw, riemann
from ladder import Race, Run, ladder
from programs import Kinemesh, Values

CASE = """
[domain]
x = [-2.5, 2.5]
y = [-2.5, 2.5]
[fields.h]
flux = ["hu", "hv"]
initial = "1.5 - tanh((hypot(x, y) - 0.5)/0.05)/2"
scheme = "upwind"
[fields.hu]
flux = ["hu^2/h + h^2/2", "hu*hv/h"]
initial = 0
scheme = "upwind"
[fields.hv]
flux = ["hu*hv/h", "hv^2/h + h^2/2"]
initial = 0
scheme = "upwind"
[time]
end = 1
outputs = 1
"""


def initial(r: Values) -> Values:
    return np.asarray(1.5 - np.tanh((r - 0.5) / 0.05) / 2)


@cache
def radial_solution(cells: int = 4000) -> tuple[Values, Values]:
    """MUSCL with the MC limiter, Rusanov's flux and Heun's method, on 0 < r < 2.5."""
    dr = 2.5 / cells
    r = (np.arange(cells) + 0.5) * dr

    def flux(q: Values) -> Values:
        return np.array([q[1], q[1] ** 2 / q[0] + q[0] ** 2 / 2])

    def rate(q: Values) -> Values:
        p = np.hstack([q[:, 1::-1] * [[1], [-1]], q, q[:, [-1, -1]]])
        a, b = np.diff(p)[:, :-1], np.diff(p)[:, 1:]
        half = (a * b > 0) * np.sign(a) * np.minimum(np.minimum(abs(a), abs(b)), abs(a + b) / 4)
        left, right = (p[:, 1:-1] + half)[:, :-1], (p[:, 1:-1] - half)[:, 1:]
        speed = np.maximum(*(abs(s[1] / s[0]) + np.sqrt(s[0]) for s in (left, right)))
        faces = (flux(left) + flux(right) - speed * (right - left)) / 2
        return np.asarray(-np.diff(faces) / dr - q * q[1] / (q[0] * r))

    q, steps = np.array([initial(r), 0 * r]), int(3 / dr)
    for _ in range(steps):
        first = q + rate(q) / steps
        q = (q + first + rate(first) / steps) / 2
    return r, q[0]


def reference(x: Values, y: Values) -> Values:
    return np.asarray(np.interp(np.hypot(x, y), *radial_solution()))


def solve_by_pyclaw(cells: int) -> Run:
    """The classic solver, split by direction, with Roe's Riemann solver and the MC limiter."""
    solver = pyclaw.ClawSolver2D(riemann.shallow_roe_with_efix_2D)
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.dimensional_split = True
    solver.all_bcs = pyclaw.BC.extrap
    domain = pyclaw.Domain([-2.5, -2.5], [2.5, 2.5], [cells, cells])
    state = pyclaw.State(domain, 3)
    state.problem_data["grav"] = 1.0
    x, y = state.p_centers
    state.q[0], state.q[1:] = initial(np.hypot(x, y)), 0
    solution = pyclaw.Solution(state, domain)
    begin = time.process_time()
    solver.setup(solution)
    solver.dt = 2.5 / cells
    solver.evolve_to_time(solution, 1.0)
    seconds = time.process_time() - begin
    return Run(float(abs(solution.q[0] - reference(x, y)).mean()), seconds)


def races(kinemesh: Kinemesh) -> list[Race]:
    def solve(nodes: int) -> Run:
        _, seconds = kinemesh.solve(CASE, nodes)
        x, y, h, areas = kinemesh.last_plane("h")
        return Run(float(np.average(abs(h - reference(x, y)), weights=areas)), seconds)

    ours = ladder(solve, range(41, 262, 4))
    theirs = ladder(solve_by_pyclaw, [80, 100, 190, 210])
    return [Race("radial dam break", "PyClaw", error, 1, ours, theirs) for error in (3e-3, 1.3e-3)]
