"""The estimate is near the true error, and a run that is wrong says so."""

import itertools

import numpy as np
from known_problems import Drawn
from numerics import NumericsTest, toml, unit_case
from support import HEAT, slow


class Sharpness(NumericsTest):
    def assert_sharp(self, rounds):
        """The few exceptions are fields that have decayed, and whose errors then cancel."""
        ratios = {}
        for dimension, kinds, nodes in ((1, 9, 161), (2, 10, 49)):
            for number, order in itertools.product(range(rounds * kinds), (2, 4)):
                drawn = Drawn(dimension, number)
                summary, _ = self.solve(drawn.case(nodes), f"accuracy.order={order}")
                for name, estimate in summary["estimated_errors"].items():
                    if estimate["trusted"]:
                        ratios[drawn.name, order] = estimate["l2"] / summary["errors"][name]["l2"]
        off = {key: ratio for key, ratio in ratios.items() if not 0.5 < ratio < 2}
        self.assertGreater(len(ratios), 30 * rounds)
        self.assertLess(len(off), 0.07 * len(ratios), off)
        self.assertTrue(all(0.2 < ratio < 8 for ratio in off.values()), off)

    def test_each_kind_of_problem(self):
        self.assert_sharp(1)

    @slow
    def test_four_of_each_kind(self):
        self.assert_sharp(4)

    def test_it_covers_the_steps(self):
        """The differences in space get this solution exactly."""
        for dimensions, steps in ((1, "time.tolerance=1e-4"), (2, "time.step=0.1")):
            source = "3*cos(3*t)*(1 + x^2) - 0.2*sin(3*t)"
            case = unit_case(
                dimensions, 1, diffusion=0.1, source=source, exact="sin(3*t)*(1 + x^2)"
            )
            summary, _ = self.solve(case, steps, "mesh.method=fixed", "domain.nodes=15")
            ratio = summary["estimated_errors"]["u"]["l2"] / summary["errors"]["u"]["l2"]
            self.assert_between(0.5, ratio, 2)

    def test_a_rough_case_is_compared_with_a_coarser_run(self):
        exact = "erfc((x - 0.43)/sqrt(0.04*t))/2"
        case = unit_case(1, 0.5, diffusion=0.01, initial="x < 0.43", exact=exact)
        summary, _ = self.solve(case, "domain.nodes=81")
        ratio = summary["estimated_errors"]["u"]["l2"] / summary["errors"]["u"]["l2"]
        self.assert_between(0.5, ratio, 3)

    def test_few_nodes_do_not_hide_the_error_in_space(self):
        summary, _ = self.solve(HEAT, "domain.nodes=[9, 7]")
        self.assertGreater(summary["estimated_errors"]["u"]["l2"], summary["errors"]["u"]["l2"] / 2)


class Reports(NumericsTest):
    def test_the_summary_and_the_result_agree(self):
        summary, result = self.solve(HEAT, "domain.nodes=[25, 13]")
        estimate, saved = summary["estimated_errors"]["u"], self.read("estimated_errors/u")
        self.assertEqual(saved.shape, result.time.shape)
        self.assertEqual(saved[-1], estimate["l2"])
        mean = estimate["l2"] / np.sqrt(2)
        self.assertAlmostEqual(
            estimate["relative"] * np.ptp(result.fields["u"]) / mean, 1, delta=0.02
        )
        self.assertEqual(summary["notes"], [])

    def test_it_can_be_left_out_and_leaves_the_answer_alone(self):
        for case in (HEAT, unit_case(1, 0.1, diffusion=1, initial="cos(pi*x)")):
            estimated = self.solve(case, "domain.nodes=21")[1]
            summary, plain = self.solve(case, "domain.nodes=21", "accuracy.estimate=false")
            self.assertEqual(summary["estimated_errors"], {})
            np.testing.assert_allclose(plain.fields["u"], estimated.fields["u"], rtol=0, atol=1e-9)


class Warnings(NumericsTest):
    def warning_of(self, case, *overrides):
        options = [f"--set={override}" for override in overrides]
        return self.kinemesh("run", self.write_case(toml(case)), "--quiet", *options).stderr

    def assert_warns(self, case, *overrides):
        self.assertRegex(self.warning_of(case, *overrides), "warning: .*estimate.*domain.nodes")

    def test_a_pinned_front(self):
        source = "1e5*u*(1 - u)*(u - 0.3)"
        case = unit_case(
            1, 0.005, diffusion=1, source=source, initial="1/(1 + exp(224*(x - 0.21)))"
        )
        for order in ("auto", 2, 4):
            self.assert_warns(case, "mesh.method=fixed", f"accuracy.order={order}")

    def test_a_pulled_front(self):
        """Ablowitz and Zeppetella's solution of Fisher's equation."""
        exact = "(1 + exp(sqrt(1e4/6)*x - 5e4/6*t))^-2"
        case = unit_case(1, 0.002, diffusion=1, source="1e4*u*(1 - u)", exact=exact)
        case["domain"]["x"] = [-0.2, 0.8]
        self.assert_warns(case, "domain.nodes=101", "accuracy.order=2")
        self.assertIn("estimate", " ".join(self.solve(case, status=3)[0]["notes"]))
        message = self.solve(
            case, "domain.nodes=81", "time.end=0.004", "domain.x=[-0.2, 1.2]", status=3
        )[0]["message"]
        self.assertIn("the mesh may be to blame", message)
        summary, _ = self.solve(case, "accuracy.tolerance=1e-4")
        self.assertLess(summary["errors"]["u"]["l2"], 1e-4)

    def test_the_last_moments_of_a_blow_up(self):
        walls = {"value": 0}
        case = unit_case(
            1, 0.08243, diffusion=1, source="u^2", initial="20*sin(pi*x)", boundary=walls
        )
        self.assert_warns(case, "monitor.safeguard=false")  # with it, the error is ten times less

    def test_a_steady_state_near_resonance(self):
        case = unit_case(1, 1, diffusion=1, source="(5*pi)^2*0.9999*u + 1", boundary={"value": 0})
        del case["time"]
        self.assert_warns(case)

    def test_a_moment_of_sharpness_is_no_cause(self):
        walls = {"gradient": 0, "left": {"value": "t > 0.45"}}
        self.assertEqual(
            self.warning_of(unit_case(1, 1, diffusion=0.01, initial=0, boundary=walls)), ""
        )
