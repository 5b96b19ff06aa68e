"""The time in which a solver reaches an error, from a ladder of ever finer runs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple


class Run(NamedTuple):
    error: float
    seconds: float


Rung = Callable[[], Run]


def ladder(solve: Callable[..., Run], settings: Iterable[object]) -> list[Rung]:
    return [partial(solve, setting) for setting in settings]


@cache
def best_of(repeats: int, rung: Rung) -> Run:
    """Of the first run, which looked for the error, and of further ones."""
    return rung() if repeats == 1 else min(best_of(repeats - 1, rung), rung())


def seconds_for(error: float, rungs: list[Rung], repeats: int) -> float:
    """Between the two rungs round that error, the logarithms of time and error are on a line."""
    for n, rung in enumerate(rungs):
        if not best_of(1, rung).error <= error:
            continue
        fine = best_of(repeats, rung)
        if n == 0:
            raise ValueError(f"the first rung is already below the error {error:g}")
        coarse = best_of(repeats, rungs[n - 1])
        share = math.log(fine.error / error) / math.log(fine.error / coarse.error)
        return math.exp((1 - share) * math.log(fine.seconds) + share * math.log(coarse.seconds))
    return math.inf


@dataclass
class Race:
    name: str
    rival: str
    error: float
    aim: float  # for our time over theirs
    ours: list[Rung]
    theirs: list[Rung]
    repeats: int = 5
