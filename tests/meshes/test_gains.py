"""What the default mesh gains over the uniform one, and which method is the default."""

import json
import tomllib

import numpy as np
from fields import RING, density_case, field_case, gain, square
from numerics import SECOND_ORDER, NumericsTest, example, toml, unit_case
from support import ROOT

PULSE = (ROOT / "perf/cases/pulse.toml").read_text()
BURGERS = example("burgers2d").partition("[time]")[0] + "[time]\nstart = 0.25\nend = 1.25\n"


class GivenFields(NumericsTest):
    def test_gains(self):
        least = {"fronts": 80, "wave": 9.5, "ring": 6.3, "bell": 1.55, "ripples": 1.12}
        for name, wanted in (least | {"layers": 150, "peak": 30, "jump": 2}).items():
            with self.subTest(name):
                self.assertGreater(gain(self.solve(field_case(name))[0]), wanted)

    def test_a_sheet_in_a_cube(self):
        case = self.write_case(toml(field_case("sheet", 33)))
        summary = json.loads(self.kinemesh("run", case, "--json").stdout)
        self.assertGreater(gain(summary), 7.5)
        self.assertGreater(summary["quality"]["min_jacobian"], 0)
        self.assertLessEqual(summary["steps"], 25)

    def test_steps_do_not_grow_with_the_mesh(self):
        for name in ("fronts", "wave", "ring", "layers", "peak"):
            for nodes in (21, 64, 257):
                with self.subTest(name, nodes=nodes):
                    summary = self.solve(field_case(name, nodes))[0]
                    self.assertLessEqual(summary["steps"], 25)
                    self.assertEqual(summary["notes"], [])

    def test_random_fronts_gain(self):
        rng = np.random.default_rng(16)
        for _ in range(8):
            a, b, c, sharpness = *rng.uniform(-0.4, 0.4, 3), rng.uniform(20, 200)
            front = f"tanh({sharpness}*(y - 0.5 + {a}*(x - 0.5) + {b / 2}*sin(5*x + {9 * c})))"
            with self.subTest(front):
                nodes = rng.integers(30, 60, 2).tolist()
                case = {"domain": square(nodes), "fields": {"u": {"value": front}}}
                better = gain(self.solve(case)[0])
                self.assertGreater(better, gain(self.solve(case, "mesh.method=mmpde")[0]))


class Equations(NumericsTest):
    def gain_of(self, case, norm, *settings):
        moved, fixed = (
            self.solve(case, *settings, *more)[0]["errors"]["u"][norm]
            for more in ([], ["mesh.method=fixed"])
        )
        return fixed / moved

    def test_a_rotating_pulse(self):
        self.assertGreater(self.gain_of(PULSE, "l2", SECOND_ORDER), 11)

    def test_burgers(self):
        gained = self.gain_of(BURGERS, "integrated_l2", SECOND_ORDER, "domain.nodes=41")
        self.assertGreater(gained, 70)

    def test_a_thin_front_is_not_left_behind(self):
        settings = (SECOND_ORDER, "domain.nodes=41", "parameters.a=1e-3")
        default, paper = (
            self.solve(BURGERS, *settings, *more)[0] for more in ([], ["mesh.method=mmpde"])
        )
        self.assertLess(default["errors"]["u"]["l2"], paper["errors"]["u"]["l2"])
        self.assertLess(default["steps"], paper["steps"] / 2)

    def test_decaying_heat_is_not_harmed(self):
        shapes = {1: "exp(-0.4*pi^2*t)*cos(2*pi*x)", 2: "exp(-0.5*pi^2*t)*cos(2*pi*x)*cos(pi*y)"}
        for dimensions, exact in shapes.items():
            case = unit_case(dimensions, 0.3, diffusion=0.1, exact=exact, boundary={"gradient": 0})
            with self.subTest(dimensions=dimensions):
                self.assertGreater(self.gain_of(case, "l2", SECOND_ORDER), 0.8)

    def test_orders_on_both_optimal_meshes(self):
        spread = "(0.03 + 0.04*t)"
        bell = f"exp(-((x - 0.4 - t)^2 + (y - 0.55 + t/2)^2)/{spread})/{spread}"
        case = unit_case(2, 0.15, flux=["u", "-u/2"], diffusion=0.01, exact=bell)
        for method in ("variational", "monge-ampere"):
            for order in (2, 4):
                with self.subTest(method, order=order):
                    settings = [f"mesh.method={method}", f"accuracy.order={order}"]
                    settings += ["time.tolerance=1e-7", "accuracy.estimate=false"]
                    coarse, fine = (
                        self.solve(case, *settings, f"domain.nodes={nodes}")[0]["errors"]["u"]["l2"]
                        for nodes in (31, 61)
                    )
                    self.assertGreater(np.log2(coarse / fine), 0.8 * order)


class Choice(NumericsTest):
    def method_of(self, case, *settings):
        options = [f"--set={setting}" for setting in settings]
        printed = self.kinemesh("check", self.write_case(toml(case)), *options).stdout
        return tomllib.loads(printed)["mesh"]["method"]

    def test_fields_get_the_variational_mesh(self):
        ring = {"grid": ["(1 + eta)*cos(2*pi*xi)", "(1 + eta)*sin(2*pi*xi)"], "nodes": [41, 11]}
        heat = unit_case(2, 1, diffusion=1, initial="x*y")
        for case in (field_case("ring"), field_case("sheet"), heat, heat | {"domain": ring}):
            self.assertEqual(self.method_of(case, "monitor.beta=0.6"), "variational")

    def test_what_was_tuned_for_mmpde_keeps_it(self):
        keys = ["mesh.tau=0.1", "mesh.substeps=2", "mesh.boundary=fixed", "mesh.pin=i == 3"]
        for setting in [*keys, "monitor.kind=winslow", "monitor.alpha=2", "monitor.indicator=u"]:
            self.assertEqual(self.method_of(field_case("ring"), setting), "mmpde", setting)
        self.assertEqual(self.method_of(density_case(RING)), "mmpde")
        self.assertEqual(self.method_of(field_case("sheet"), "mesh.weight=monitor"), "gcl")

    def test_the_default_falls_back(self):
        for keys in (
            {"initial": "x < 0.5"},
            {"initial": "x", "flux": ["u", 0], "scheme": "upwind"},
            {"initial": 1, "boundary": {"value": 0}},
            {"initial": 0, "boundary": {"value": "t > 0.5"}},
        ):
            self.assertEqual(self.method_of(unit_case(2, 1, diffusion=1, **keys)), "mmpde", keys)
        heat = unit_case(2, 1, diffusion=1, initial="x")
        layers = {"grid": ["xi", "(exp(9*eta) - 1)/(exp(9) - 1)"], "nodes": 21}
        self.assertEqual(self.method_of(heat | {"domain": layers}), "mmpde")

    def test_an_unfit_choice_is_refused(self):
        line = {"domain": {"x": [0, 1]}, "fields": {"u": {"value": "x^2"}}}
        for method, case, setting, cause in (
            ("variational", line, "domain.nodes=9", "does not work in 1D"),
            ("variational", field_case("ring"), "mesh.boundary=orthogonal", "mmpde has"),
            ("variational", field_case("sheet"), "mesh.pin=i == 3", "in 2D only"),
            ("variational", field_case("sheet"), "mesh.coarsening=2", "in 2D only"),
            ("monge-ampere", field_case("ring"), "mesh.boundary=fixed", 'has only "slide"'),
        ):
            options = [f"--set=mesh.method={method}", f"--set={setting}"]
            run = self.kinemesh("check", self.write_case(toml(case)), *options, status=2)
            self.assertIn(cause, run.stderr)
