"""accuracy.tolerance is met, or the run says that it is not."""

import json
import resource

import numpy as np
from known_problems import Drawn
from numerics import NumericsTest, toml, unit_case
from support import HEAT, slow


class Suite(NumericsTest):
    def assert_met(self, dimension, count, tolerances):
        shares = {}
        for number in range(count):
            tolerance = tolerances[number % len(tolerances)]
            # An offset of 300 leaves too few digits for the least of them.
            drawn = Drawn(dimension, number, is_dressed=tolerance > 1e-7)
            with self.subTest(drawn.name, tolerance=tolerance):
                result = self.solve(drawn.case(), f"accuracy.tolerance={tolerance}")[1]
                shares[drawn.name] = drawn.relative_error(result) / tolerance
        self.assertLess(max(shares.values()), 2, shares)
        self.assertLessEqual(sum(share > 1 for share in shares.values()), count / 20, shares)
        self.assertGreater(np.median(list(shares.values())), 0.03, "far more than was asked for")

    def test_lines(self):
        self.assert_met(1, 20, [1e-3, 1e-4, 1e-5, 1e-6])

    def test_a_line_to_1e_8(self):
        drawn = Drawn(1, 0, is_dressed=False)
        result = self.solve(drawn.case(), "accuracy.tolerance=1e-8")[1]
        self.assertLess(drawn.relative_error(result), 1e-8)

    def test_planes(self):
        self.assert_met(2, 10, [1e-3, 3e-4, 1e-3])

    @slow
    def test_more_lines_down_to_1e_8(self):
        self.assert_met(1, 45, [1e-3, 1e-5, 1e-6, 1e-8])

    @slow
    def test_more_planes_down_to_1e_5(self):
        self.assert_met(2, 20, [1e-4, 1e-3, 1e-5])

    def test_steady_states(self):
        for dimensions, tolerance in ((1, 1e-8), (2, 1e-5)):
            with self.subTest(dimensions=dimensions):
                exact = "exp((x - 1)/0.02)" + " + exp((y - 1)/0.04)" * (dimensions - 1)
                flux = "u" if dimensions == 1 else ["u", "u/2"]
                case = unit_case(dimensions, 1, flux=flux, diffusion=0.02, exact=exact)
                del case["time"]
                summary, _ = self.solve(case, f"accuracy.tolerance={tolerance}")
                self.assertLess(summary["errors"]["u"]["l2"], dimensions * tolerance)

    def test_a_given_step_is_refined_too(self):
        summary, _ = self.solve(HEAT, "accuracy.tolerance=1e-6", "time.step=0.05")
        self.assertLess(summary["errors"]["u"]["l2"] / np.sqrt(2), 2e-6)

    def test_a_constant_field_asks_for_nothing(self):
        case = unit_case(2, 0.1, flux=["u^2", 0], diffusion=0.1, initial=3.7)
        case["monitor"] = {"density": "2 + sin(3*x*y + 9*t)"}
        self.assertEqual(len(self.solve(case, "accuracy.tolerance=1e-8")[0]["attempts"]), 1)

    def test_a_start_with_a_jump(self):
        exact = "erfc((x - 0.43)/sqrt(0.04*t))/2"
        case = unit_case(1, 0.5, diffusion=0.01, initial="x < 0.43", exact=exact)
        self.assertLess(self.solve(case, "accuracy.tolerance=1e-4")[0]["errors"]["u"]["l2"], 1e-4)


class Reports(NumericsTest):
    def test_the_attempts_are_announced_and_only_the_last_is_kept(self):
        process = self.kinemesh(
            "run", self.write_case(HEAT), "--json", "--set=accuracy.tolerance=1e-5"
        )
        attempts = json.loads(process.stdout)["attempts"]
        nx, ny = attempts[-1]["nodes"]
        self.assertIn(f"attempt {len(attempts)}: {nx} x {ny} nodes", process.stderr)
        self.assertEqual(self.read_result().x.shape, (5, ny, nx))

    def assert_out_of_reach(self, case, tolerance, cause, **options):
        name = self.write_case(toml(case))
        process = self.kinemesh(
            "run", name, "--json", f"--set=accuracy.tolerance={tolerance}", status=3, **options
        )
        summary = json.loads(process.stdout)
        self.assertRegex(summary["message"], f"out of reach: .*{cause}.* estimated error is \\d")
        result = self.read_result()
        self.assertEqual(result.time[-1], case["time"]["end"])
        self.assertEqual(result.x.shape[-1], summary["attempts"][-1]["nodes"][0])

    def test_a_shock_is_out_of_reach(self):
        case = unit_case(2, 0.1, flux=["u^2/2", 0], initial="x + y/5 < 0.4", scheme="upwind")
        self.assert_out_of_reach(case, 1e-5, "would need")

    def test_memory_can_put_it_out_of_reach(self):
        def limit_memory():
            resource.setrlimit(resource.RLIMIT_AS, (700 << 20, 700 << 20))

        case = unit_case(2, 1e-6, diffusion=1, exact="exp(-800*t)*sin(20*x)*sin(20*y)")
        case["time"]["outputs"] = 1
        case |= {"mesh": {"method": "fixed"}, "accuracy": {"order": 4}}
        self.assert_out_of_reach(case, 3e-11, "GB", preexec_fn=limit_memory)

    def test_what_cannot_serve_a_tolerance_is_refused(self):
        for settings, phrase in (
            (["accuracy.tolerance=0"], "at least 1e-14"),
            (["accuracy.tolerance=1e-3", "accuracy.estimate=false"], "needs the estimate"),
            (["accuracy.tolerance=1e-3", "fields.u.initial=random()"], "random()"),
        ):
            options = [f"--set={setting}" for setting in settings]
            self.assert_refused(["run", self.write_case(HEAT), *options], "accuracy.", phrase)
