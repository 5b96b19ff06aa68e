"""Any number of ranks gives the answer of one."""

import os
import subprocess
from pathlib import Path

import numpy as np
from launch import BURGERS, SMALL, RanksTest
from numerics import example
from support import ROOT

RING = (ROOT / "examples/ring.toml").read_text()

HILLS = """
[domain]
x = [0, 2]
y = [-1, 0.5]
nodes = [101, 96]

[fields.u]
value = "exp(2*sin(pi*(x - t) + 0.3) + 2*cos(2*pi*(y - t)/1.5 + 1))"
"""

WAVE = """
[domain]
x = [0, 2]
y = [-1, 0.5]
nodes = [101, 96]
periodic = ["x", "y"]

[fields.u]
flux = ["u/4", "u/2"]
diffusion = 0.02
exact = "sin(pi*(x - t/4)) * sin(4*pi*(y - t/2)/3 + 1) * exp(-0.02*25/9*pi^2*t)"

[time]
end = 0.02
step = 0.01
outputs = 1
"""

ALONG_Y = "domain.periodic=['y']"
TORUS = "domain.periodic=['x', 'y']"
MOVING = ["time.end=0.1", "time.step=0.05", "time.outputs=2"]
STOCHASTIC = ["mesh.method=stochastic", "mesh.subdomains=[2, 5]", "mesh.start=uniform", SMALL]
ON_EVERY_COUNT = {
    "a symmetric steady mesh": (RING, "domain.nodes=132"),
    "a PDE": (BURGERS,),
    "two levels": (BURGERS, "mesh.coarsening=4"),
    "seams": (WAVE,),
    "variational": (HILLS, "domain.nodes=[101, 132]"),
    "monge-ampere": (RING, "mesh.method=monge-ampere", "domain.nodes=[90, 104]"),
    "gcl": (RING, "mesh.method=gcl", "domain.nodes=[210, 204]"),
}

ON_THREE = {
    "the Hessian, widely smoothed": (HILLS, TORUS, "monitor.kind=hessian", "monitor.smoothing=900"),
    "walls that close on themselves": (HILLS, ALONG_Y, "monitor.kind=winslow"),
    "a seam along x": (HILLS, "domain.periodic=['x']", "monitor.indicator=u_xx + u_yy"),
    "pins": (RING, "mesh.boundary=orthogonal", "mesh.pin=j == 20"),
    "a jump": (RING, "monitor.density=1 + 20*(x + y/2 < 0.1)", "domain.nodes=32"),
    "the paper's control": (RING, "mesh.control=paper", "domain.nodes=[21, 24]"),
    "gcl in time": (BURGERS, "mesh.method=gcl", "monitor.ip=2"),
    "gcl on a torus": (HILLS, TORUS, "mesh.method=gcl", *MOVING),
    "variational on a torus": (HILLS, TORUS, *MOVING),
    "variational with pins": (HILLS, "mesh.method=variational", "mesh.pin=j == 20", *MOVING),
    "variational with a PDE": (BURGERS, "mesh.method=variational"),
    "monge-ampere on a torus": (HILLS, TORUS, "mesh.method=monge-ampere", *MOVING),
    "monge-ampere with pins": (BURGERS, "mesh.method=monge-ampere", "mesh.pin=(i == 0)*(j == 9)"),
    "levelset": (HILLS, ALONG_Y, "mesh.method=levelset", *MOVING),
    "upwind": (BURGERS, "fields.u.scheme=upwind", "fields.u.diffusion=0", "mesh.coarsening=3"),
    "upwind across seams": (WAVE, "fields.u.scheme=upwind", "mesh.coarsening=2"),
    "a system": (BURGERS, SMALL, "fields.v={initial=0, source='u - v', diffusion=0.01}"),
    "rough terms": (
        BURGERS,
        SMALL,
        'fields.u.flux=["-y*u", "x*u"]',
        "fields.u.diffusion=(0.1 + u^2)*if(x + 2*y < 1.5, 0.1, 0.02)",
        "fields.u.source=1e3*exp(-((x - 0.3)^2 + (y - 0.33)^2)/1e-4) - u/(u + 1)",
    ),
    "jumps of a flow and of a wall": (
        BURGERS,
        SMALL,
        'fields.u.flux=["if(y > 0.47, 0.2, -0.1)*u", 0]',
        "fields.u.boundary={gradient=0, top={value='t > 0.27'}}",
    ),
    "a film": (BURGERS, SMALL, "domain.y=[0, 1e-3]", "fields.u.boundary={gradient=0}"),
    "fixed": (BURGERS, "mesh.method=fixed"),
    "order 2": (WAVE, "accuracy.order=2"),
    "order 6": (BURGERS, "mesh.method=fixed", "accuracy.order=6"),
    "a tolerance": (BURGERS, SMALL, "accuracy.tolerance=3e-6"),
    "a coarse mesh for fewer ranks": (BURGERS, SMALL, "mesh.coarsening=10"),
}

WATCHED = "output={points=9, series={mass='integral(c)', gauge='at(c_y, 0.3, 0.5)'}}"
GENERAL = {
    "a steady cavity": (example("cavity"), "domain.nodes=21"),
    "phases from noise": (
        example("cahn_hilliard"),
        "domain.nodes=[18, 25]",
        "time.end=1e-4",
        WATCHED,
    ),
    "a field that floats": (
        WAVE,
        SMALL,
        "fields.p={capacity=0, diffusion=1, source='u'}",
        "fields.u.flux=['u*p_x', 'u*p_y']",
    ),
    "a wall that melts": (
        example("melting_plane"),
        "domain.nodes=25",
        "time.stop=maximum(x) > 0.25",
    ),
    "a round body": (BURGERS, SMALL, "domain.symmetry=cylinder", "fields.u.storage=u + u^2"),
}

TO_ROUNDING = {
    "walls": (BURGERS, *STOCHASTIC, "time.step=0.001"),
    "seams and gaps": (WAVE, *STOCHASTIC, "mesh.stride=3", "mesh.tau=0.2"),
    "the longest stride": (WAVE, *STOCHASTIC, "mesh.stride=1000000000"),
    "cut subdomains": (HILLS, *STOCHASTIC, *MOVING, "mesh.subdomains=[2, 2]", "mesh.paths=64"),
    "idle ranks": (BURGERS, "mesh.method=stochastic", "domain.nodes=17", "mesh.coarsening=4"),
}


def figures_of(summary):
    errors = [*summary["errors"].values(), *summary["interpolation_errors"].values()]
    errors += [{"l2": estimate["l2"]} for estimate in summary["estimated_errors"].values()]
    return [value for table in [summary["quality"], *errors] for value in table.values()]


class Answers(RanksTest):
    def compare(self, cases, counts, tolerance):
        for name, case in cases.items():
            expected, answer = self.run_on(1, *case)
            for ranks in counts:
                with self.subTest(name, ranks=ranks):
                    summary, result = self.run_on(ranks, *case)
                    self.assertEqual(summary["work"]["ranks"], ranks)
                    self.assert_same_mesh(result, answer, 10 * tolerance)
                    np.testing.assert_allclose(figures_of(summary), figures_of(expected), tolerance)
                    for field, values in answer.fields.items():
                        limit = tolerance * np.ptp(values)
                        np.testing.assert_allclose(result.fields[field], values, 0, limit)
                    self.assertEqual(result.attributes["case"], answer.attributes["case"])
                    iterations = [run["work"]["krylov_iterations"] for run in (summary, expected)]
                    self.assertLessEqual(iterations[0], 1.2 * iterations[1])

    def test_two_three_and_four_ranks_agree_with_one(self):
        self.compare(ON_EVERY_COUNT, [2, 3, 4], 1e-4)

    def test_every_distributed_method_agrees(self):
        self.compare(ON_THREE, [3], 1e-4)

    def test_equations_beyond_the_basic_form_agree(self):
        self.compare(GENERAL, [3], 1e-4)

    def test_series_and_samples_agree(self):
        found = []
        for ranks in (1, 3):
            self.run_on(ranks, *GENERAL["phases from noise"])
            found.append([self.read(path) for path in ("series/mass", "series/gauge", "samples/c")])
        for one, three in zip(*found, strict=True):
            np.testing.assert_allclose(three, one, rtol=0, atol=1e-4 * abs(one).max())

    def test_stochastic_agrees_to_rounding(self):
        self.compare(TO_ROUNDING, [2, 3, 4], 1e-12)

    def test_paths_may_run_round_a_period_many_times(self):
        narrow = ["domain.x=[0, 101]", "domain.nodes=5", "mesh.subdomains=2", "mesh.tau=1e-5"]
        case = HILLS, ALONG_Y, *STOCHASTIC, *MOVING, *narrow, "mesh.paths=8"
        self.compare({"narrow": case}, [2], 1e-12)

    def test_a_small_mesh_has_the_same_bits(self):
        case = BURGERS.replace("step = 0.005", ""), SMALL
        self.compare({"chosen steps": case}, [3], 0)

    def test_buffers_may_pass_through_the_host(self):
        for case in [(RING, "domain.nodes=132"), (BURGERS, *STOCHASTIC)]:
            direct, staged = (
                self.run_on(3, *case, KINEMESH_MPI_BUFFERS=way)[1] for way in ("device", "host")
            )
            self.assert_same_mesh(staged, direct, 0)

    def test_the_example_in_c_gives_the_nodes_of_the_serial_one(self):
        self.assert_gives_the_serial_ring(os.environ["RING_MPI"])

    def test_so_does_that_of_the_first_release(self):
        self.assert_gives_the_serial_ring(os.environ["RELEASED_RING_MPI"])

    def assert_gives_the_serial_ring(self, program):
        whole = subprocess.check_output([os.environ["RING"]], text=True)
        self.launch((3, [program]))
        blocks = [np.loadtxt(file) for file in sorted(Path(self.directory).glob("block*.txt"))]
        joined = np.concatenate([blocks[0], *(block[33:] for block in blocks[1:])])
        np.testing.assert_allclose(joined, np.loadtxt(whole.splitlines()), 0, 1e-12)


class Costs(RanksTest):
    def test_a_rank_holds_only_its_share(self):
        for method in ["mmpde", "gcl"]:
            case = RING, "domain.nodes=[300, 1200]", f"mesh.method={method}"
            one, four = (self.run_on(ranks, *case)[0]["work"]["array_bytes"] for ranks in (1, 4))
            self.assertLess(four, 0.32 * one, method)

    def test_subdomains_need_the_same_few_exchanges_for_any_step(self):
        def exchanges_in_a_step(step, *overrides):
            case = HILLS, *STOCHASTIC, "mesh.tau=1", "monitor.smoothing=2", "time.outputs=1"
            counts = [
                self.run_on(4, *case, *overrides, f"time.end={end}")[0]["work"]["exchanges"]
                for end in (step, 2 * step)
            ]
            return counts[1] - counts[0]

        counts = set()
        for step, paths in [(1e-4, 32), (2e-3, 2000)]:  # one stage, and several
            counts.add(exchanges_in_a_step(step, f"time.step={step}", f"mesh.paths={paths}"))
        self.assertEqual(len(counts), 1)
        self.assertLessEqual(counts.pop(), 12)
