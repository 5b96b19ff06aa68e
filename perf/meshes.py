"""The default steady mesh, beside MMG's and beside the basic method's. Takes the program."""

import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy starts

import h5py
import numpy as np
from remesher import l2_error, remesh

REPEATS = 5
RADIUS = "hypot(x - 0.5, y - 0.5)"
SQUARE = "x = [0, 1]\ny = [0, 1]"
FIELDS = {
    "fronts": ("x = [0, 4]\ny = [0, 2]", "tanh(50*y) - tanh(50*(0.5*x - y - 1))"),
    "wave": (SQUARE, "tanh(30*(y - 0.5 - 0.25*sin(2*pi*x)))"),
    "ring": (SQUARE, f"tanh(50*({RADIUS} - 0.3))"),
    "bell": (SQUARE, f"exp(-25*{RADIUS}^2)"),
    "ripples": (SQUARE, "sin(4*pi*x)*sin(4*pi*y)"),
    "sheet": (SQUARE + "\nz = [0, 1]", "tanh(30*(z - 0.5 - 0.25*sin(2*pi*x)*sin(pi*y)))"),
}


class Program:
    def __init__(self, path: str, folder: Path) -> None:
        self.path = path
        self.case, self.result = folder / "case.toml", folder / "result.h5"

    def adapt(self, name: str, nodes: int, *settings: str) -> tuple[dict[str, Any], float]:
        """Returns the summary, and the CPU seconds of the whole process."""
        box, value = FIELDS[name]
        self.case.write_text(f'[domain]\n{box}\nnodes = {nodes}\n[fields.u]\nvalue = "{value}"\n')
        command = [self.path, "run", str(self.case), "-o", str(self.result), "--threads=1"]
        command += ["--json", "--quiet", *[f"--set={setting}" for setting in settings]]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        summary = json.loads(subprocess.check_output(command))
        return summary, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    def error_on_fronts(self, nodes: int) -> float:
        self.adapt("fronts", nodes)
        with h5py.File(self.result) as result:
            p = np.stack([result["mesh/x"][-1], result["mesh/y"][-1]], -1)
        corners = np.stack([p[:-1, :-1], p[:-1, 1:], p[1:, 1:], p[1:, :-1]], 2)
        return l2_error(corners.reshape(-1, 4, 2))


def mark(is_met: bool) -> str:
    return "" if is_met else "  MISSED"


def race_basic_method(program: Program) -> bool:
    print("field    nodes  gain  steps (<= 25)  basic gain  time over the basic method's (<= 2)")
    are_met = True
    for name in FIELDS:
        basic = "mesh.method=" + ("gcl" if name == "sheet" else "mmpde")
        for nodes in (33,) if name == "sheet" else (41, 321):
            runs = [
                [program.adapt(name, nodes, *settings)[0] for settings in ([], [basic])]
                for _ in range(REPEATS)
            ]
            ours, theirs = (min(pair[n]["seconds"] for pair in runs) for n in (0, 1))
            errors = [summary["interpolation_errors"]["u"] for summary in runs[0]]
            gains = [error["uniform"] / error["adapted"] for error in errors]
            steps = runs[0][0]["steps"]
            is_met = steps <= 25 and ours <= 2 * theirs
            print(f"{name:9}{nodes:5}{gains[0]:6.3g}{steps:7}{gains[1]:20.3g}", end="")
            print(f"{ours / theirs:8.2f}{mark(is_met)}")
            are_met &= is_met
    return are_met


def race_remesher(program: Program) -> bool:
    """MMG is timed within its process, so the aim holds for our run's own seconds."""
    print("\nerror    MMG: vertices  seconds  ours: nodes  times as fast (>= 10)  with the start")
    are_met = True
    nodes = 31
    for vertices in (961, 3721, 16641):
        remeshed = [remesh(vertices) for _ in range(REPEATS)]
        theirs, error = min(seconds for seconds, _ in remeshed), l2_error(remeshed[0][1])
        while (excess := program.error_on_fronts(nodes) / error) > 1:
            nodes = max(nodes + 1, int(nodes * excess**0.4))
        runs = [program.adapt("fronts", nodes) for _ in range(REPEATS)]
        ours, whole = min(run["seconds"] for run, _ in runs), min(cpu for _, cpu in runs)
        print(f"{error:.1e}{vertices:15}{theirs:9.3f}{nodes:13}{theirs / ours:15.1f}", end="")
        print(f"{theirs / whole:24.1f}{mark(theirs >= 10 * ours)}")
        are_met &= theirs >= 10 * ours
    return are_met


def main(path: str) -> int:
    """Returns the exit status."""
    with tempfile.TemporaryDirectory() as folder:
        program = Program(path, Path(folder))
        return 0 if all([race_basic_method(program), race_remesher(program)]) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
