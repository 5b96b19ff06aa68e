"""A slanted front of Burgers' equation: the L2 error at the nodes, at the end."""

import subprocess
from functools import partial
from pathlib import Path

from ladder import Race, Run, Rung, ladder
from programs import Kinemesh, timed

CASE = """
[domain]
x = [0, 1]
y = [0, 1]
[fields.u]
flux = ["u^2/2", "u^2/2"]
diffusion = {a}
exact = "1/(1 + exp((x + y - t)/(2*{a})))"
[time]
start = 0.25
end = 1.25
outputs = 1
"""


def races(kinemesh: Kinemesh, folder: Path) -> list[Race]:
    rival = folder / "burgers_uniform"
    flags = ["-O3", "-march=native", "-mprefer-vector-width=512"]
    source = Path(__file__).with_name("burgers_uniform.c")
    subprocess.run(["gcc", *flags, str(source), "-o", str(rival), "-lm"], check=True)

    def solve(a: float, nodes: int) -> Run:
        summary, seconds = kinemesh.solve(CASE.format(a=a), nodes)
        return Run(summary["errors"]["u"]["l2"], seconds)

    def solve_uniformly(a: float, nodes: int) -> Run:
        summary, seconds = timed(rival, nodes, a)
        return Run(summary["error"], seconds)

    def sides(a: float, ours: range, theirs: list[int]) -> tuple[list[Rung], list[Rung]]:
        return ladder(partial(solve, a), ours), ladder(partial(solve_uniformly, a), theirs)

    thick = sides(5e-3, range(17, 62, 2), [101, 111])
    thin = sides(1e-3, range(19, 122, 4), [421, 451, 691, 721])
    thinnest = sides(2e-4, range(21, 162, 6), [1401, 2001, 2201])
    name = "order 6 in C"
    return [
        Race("2D Burgers, a = 5e-3", name, 1e-4, 4, *thick),
        Race("2D Burgers, a = 1e-3", name, 1e-4, 1 / 3, *thin, repeats=3),
        Race("2D Burgers, a = 1e-3", name, 1e-5, 1 / 3, *thin, repeats=3),
        Race("2D Burgers, a = 2e-4", name, 1e-4, 1 / 30, *thinnest, repeats=1),
    ]
