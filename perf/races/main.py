"""kinemesh against what one would use instead, at equal error and on one thread.

Takes the program, the Python that has BACOLI, and words of which a race's name must have one.
The word "overheads" chooses those.
"""

import contextlib
import os
import sys
import tempfile
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy starts

import allen_cahn
import line_burgers
import overheads
import plane_burgers
from ladder import Race, seconds_for
from programs import Kinemesh


def ratio_text(ratio: float) -> str:
    return f"{ratio:.2g}" if ratio >= 1 else f"1/{1 / ratio:.3g}"


def hold(race: Race) -> bool:
    """Prints its row, and returns whether the aim is met."""
    ours, theirs = (
        seconds_for(race.error, side, race.repeats) for side in (race.ours, race.theirs)
    )
    is_met = theirs < float("inf") and ours <= race.aim * theirs
    print(f"{race.name:24}{race.error:8.1e}  {race.rival:14}{theirs:9.3g}{ours:9.3g}", end="")
    print(f"{ratio_text(ours / theirs):>9}{ratio_text(race.aim):>7}", end="")
    print("" if is_met else "  MISSED", flush=True)
    return is_met


def show(figure: overheads.Figure) -> bool:
    """The same for an overhead."""
    is_met = figure.found <= figure.aim
    print(f"{figure.name:66}{figure.found:9.2g}{figure.aim:7.2g}{'' if is_met else '  MISSED'}")
    return is_met


def main(program: str, bacoli_python: str, *words: str) -> int:
    """Returns the exit status."""
    program = str(Path(program).resolve())
    with tempfile.TemporaryDirectory() as name, contextlib.chdir(name):
        import dam_break  # PyClaw starts a log in the current folder

        kinemesh = Kinemesh(program, Path(name))
        races = [
            *plane_burgers.races(kinemesh, Path(name)),
            *line_burgers.races(kinemesh, bacoli_python),
            *allen_cahn.races(kinemesh),
            *dam_break.races(kinemesh),
        ]
        chosen = [race for race in races if not words or any(w in race.name for w in words)]
        has_overheads = not words or "overheads" in words
        if not chosen and not has_overheads:
            sys.exit("no race has such a name")
        print(
            f"{'race':24}{'error':>8}  {'rival':14}{'its s':>9}{'our s':>9}{'ratio':>9}{'aim':>7}"
        )
        are_met = [hold(race) for race in chosen]
        if has_overheads:
            are_met += [show(figure) for figure in overheads.figures(kinemesh)]
        return 0 if all(are_met) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
