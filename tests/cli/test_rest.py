"""Fields that lie at rest, or nearly so, until a wall or a source stirs them."""

import math

import numpy as np
from numerics import NumericsTest, errors_at_nodes, integrals, unit_case

# Each has the integral 1 up to t = 1.
SUPPLIES = {
    "exp(-((t - 0.5)/0.02)^2)/(0.02*sqrt(pi))": "a tail of 270 decades",
    "1 + tanh((t - 0.5)/0.01)": "a tail of rounding errors",
}


class RestTest(NumericsTest):
    def solve_briskly(self, case):
        on_line = "y" not in case["domain"]
        summary, result = self.solve(case, *["domain.nodes=[21, 5]"] * (not on_line))
        self.assertEqual(summary["notes"], [])
        self.assertLess(summary["steps"], 12_000 if on_line else 500)
        return result

    def test_a_late_source_and_what_it_feeds(self):
        for dimensions in (1, 2):
            for supply, kind in SUPPLIES.items():
                with self.subTest(kind, dimensions=dimensions):
                    source = f"2*x*({supply}) - 10*u^2"
                    case = unit_case(dimensions, 1, diffusion=0.1, source=source, initial=0)
                    case["fields"]["v"] = {"diffusion": 0.1, "source": "10*u^2", "initial": 0}
                    result = self.solve_briskly(case)
                    total = integrals(result, "u")[-1] + integrals(result, "v")[-1]
                    self.assertAlmostEqual(total, 1, delta=3e-3)

    def test_a_late_given_field(self):
        for dimensions in (1, 2):
            for supply, kind in SUPPLIES.items():
                with self.subTest(kind, dimensions=dimensions):
                    case = unit_case(dimensions, 1, diffusion=0.1, source="q", initial=0)
                    case["fields"]["q"] = {"value": f"2*x*({supply})"}
                    total = integrals(self.solve_briskly(case), "u")[-1]
                    self.assertAlmostEqual(total, 1, delta=3e-3)

    def test_a_late_wall_value(self):
        # The mean of u follows the wall's value, behind it by 1/(3 D).
        for dimensions in (1, 2):
            for supply, kind in SUPPLIES.items():
                with self.subTest(kind, dimensions=dimensions):
                    walls = {"gradient": 0, "left": {"value": supply}}
                    case = unit_case(dimensions, 1, diffusion=10, initial=0, boundary=walls)
                    case["fields"]["v"] = {"diffusion": 1, "source": "u", "initial": 0}
                    result = self.solve_briskly(case)
                    expected = 1 - integrals(result, "u")[-1] / 30
                    self.assertAlmostEqual(integrals(result, "v")[-1], expected, delta=3e-3)

    def test_a_start_that_is_a_mere_trace(self):
        def exact(x, y, t):
            odd = np.pi * np.arange(1, 400, 2)
            return np.sin(np.multiply.outer(x, odd)) @ (4 / odd**3 * (1 - np.exp(-(odd**2) * t)))

        walls = {"left": {"value": 0}, "right": {"value": 0}}
        for dimensions in (1, 2):
            for initial in (1e-13, "1e-20*sin(pi*x)"):
                with self.subTest(initial, dimensions=dimensions):
                    case = unit_case(
                        dimensions, 0.1, diffusion=1, source=1, initial=initial, boundary=walls
                    )
                    self.assertLess(errors_at_nodes(self.solve_briskly(case), exact).max(), 5e-4)

    def test_a_strong_source_that_is_held_back_loosens_no_tolerance(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                case = unit_case(dimensions, 1, source="1e14*(2 + sin(t) - u^2)", initial="sqrt(2)")
                case["fields"]["v"] = {"source": "-30*v + 1e-9*u", "initial": "1 + x"}
                result = self.solve_briskly(case)
                np.testing.assert_allclose(result.fields["u"][-1], math.sqrt(2 + math.sin(1)), 1e-5)
                errors = errors_at_nodes(result, lambda x, y, t: (1 + x) * np.exp(-30 * t), "v")
                self.assertLess(errors.max(), 2e-4)

    def test_a_source_that_would_be_huge_at_zero_loosens_no_tolerance(self):
        for dimensions in (1, 2):
            for factor in ("300/(v + 1e-30)", "exp((300 - v)/3)", "300*(v + 1e-30)^-1"):
                with self.subTest(factor, dimensions=dimensions):
                    source = f"60*cos(60*t)*{factor}"
                    case = unit_case(dimensions, 1, source=source, initial=0)
                    case["fields"]["v"] = {"initial": 300}
                    result = self.solve(case, "domain.nodes=5")[1]
                    self.assertLess(
                        errors_at_nodes(result, lambda x, y, t: np.sin(60 * t)).max(), 2e-4
                    )

    def test_an_early_rise_is_no_jump_however_long_the_run(self):
        source = "(exp(-t) + pi^2*(1 - exp(-t)))*sin(pi*x)"
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                exact = "(1 - exp(-t))*sin(pi*x)"
                case = unit_case(dimensions, 1e12, diffusion=1, source=source, exact=exact)
                result = self.solve(case, "time.outputs=[0.5]")[1]
                self.assertAlmostEqual(result.fields["u"][1].max(), 1 - math.exp(-0.5), delta=1e-3)

    def test_an_early_output_of_a_long_growth_is_right(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                case = unit_case(dimensions, 1e5, source="5*t^4", initial=0)
                case["time"]["outputs"] = [1]
                result = self.solve(case, "domain.nodes=5")[1]
                np.testing.assert_allclose(result.fields["u"][1], 1, 1e-3)
