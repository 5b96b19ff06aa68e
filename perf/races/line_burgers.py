"""The race on line_front.py. Our nodes are joined by monotone cubics."""

from functools import partial
from pathlib import Path

from ladder import Race, Run, ladder
from line_front import l2_error, points
from programs import Kinemesh, timed
from scipy.interpolate import PchipInterpolator

CASE = """
[domain]
x = [0, 1]
[fields.u]
flux = "u^2/2"
diffusion = {eps}
exact = "(1 - tanh((x - t/2 - 0.25)/(4*{eps})))/2"
[time]
end = 1
outputs = 1
"""


def races(kinemesh: Kinemesh, bacoli_python: str) -> list[Race]:
    def solve(eps: float, nodes: int) -> Run:
        _, seconds = kinemesh.solve(CASE.format(eps=eps), nodes, tolerance=3e-7)
        curve = PchipInterpolator(kinemesh.last("mesh/x"), kinemesh.last("fields/u"))
        return Run(l2_error(eps, curve(points(eps))), seconds)

    def collocate(eps: float, tolerance: float) -> Run:
        script = Path(__file__).with_name("bacoli_front.py")
        return Run(**timed(bacoli_python, "-B", "-Wignore", script, eps, tolerance)[0])

    return [
        Race(
            f"1D Burgers, eps = {name}",
            "bacoli-py",
            1e-6,
            aim,
            ladder(partial(solve, float(name)), range(81, 322, 20)),
            ladder(partial(collocate, float(name)), [1e-4, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 1e-8]),
        )
        for name, aim in [("1e-3", 1 / 2), ("1e-4", 1 / 10)]
    ]
