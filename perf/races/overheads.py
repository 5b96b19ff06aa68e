"""What a run costs beyond its steps, and what a second thread gains."""

from collections.abc import Iterator
from typing import NamedTuple

from plane_burgers import CASE
from programs import Kinemesh, timed

SMALL = """
[domain]
x = [0, 1]
y = [0, 1]
nodes = 11
[fields.u]
value = "x + t"
[mesh]
method = "fixed"
tau = 1
[time]
end = 1
"""


class Figure(NamedTuple):
    name: str
    found: float
    aim: float  # the most that it may be


def figures(kinemesh: Kinemesh) -> Iterator[Figure]:
    def run(*flags: str) -> tuple[float, float]:
        """Returns the seconds by the clock, and those of the CPU."""
        summary, seconds = timed(
            kinemesh.path, "run", kinemesh.case, "-o", kinemesh.result, "--json", "--quiet", *flags
        )
        return summary["seconds"], seconds

    kinemesh.case.write_text(SMALL)
    one, many = (
        min(run("--threads=1", f"--set=time.outputs={count}")[1] for _ in range(9))
        for count in (1, 501)
    )
    yield Figure("a small run from start to end, ms", 1e3 * one, 10)
    yield Figure("a further small output, ms", 1e3 * (many - one) / 500, 0.3)

    kinemesh.case.write_text(CASE.format(a=1e-3))
    large = "--set=domain.nodes=257", "--set=time.end=0.35"
    alone, together = (min(run(*large, f"--threads={n}")[0] for _ in range(2)) for n in (1, 2))
    yield Figure("257x257: two threads' time over one's", together / alone, 1 / 1.7)
