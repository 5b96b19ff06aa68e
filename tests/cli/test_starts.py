"""Starts and wall values that jump, and formulas that are 0/0 on the axis."""

import math

import numpy as np
from numerics import NumericsTest, errors_at_nodes, integrals, toml, unit_case, value_on_line

erf = np.vectorize(math.erf)


def quenched(distance, time):
    return erf(distance / (2 * np.sqrt(time)))


class WallValueTest(NumericsTest):
    def test_a_quenched_slab(self):
        for dimensions in (1, 2):
            for end in (1e-3, 1e-5):
                with self.subTest(dimensions=dimensions, end=end):
                    walls = {"gradient": 0, "left": {"value": 0}}
                    case = unit_case(dimensions, end, diffusion=1, initial=1, boundary=walls)
                    errors = errors_at_nodes(self.solve(case)[1], lambda x, y, t: quenched(x, t))
                    self.assertLess(errors.max(), 0.01)

    def test_a_quenched_corner(self):
        walls = {"gradient": 0, "right": {"value": 300}, "top": {"value": 300}}
        result = self.solve(unit_case(2, 1e-2, diffusion=1, initial=301, boundary=walls))[1]

        def exact(x, y, t):
            return 300 + quenched(1 - x, t) * quenched(1 - y, t)

        self.assertLess(errors_at_nodes(result, exact).max(), 0.01)

    def test_a_wetting_front(self):
        # The similarity solution of u_t = (u u_x)_x has taken in 0.88750 sqrt(t).
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                walls = {"gradient": 0, "left": {"value": 1}}
                result = self.solve(
                    unit_case(dimensions, 0.01, diffusion="u", initial=0, boundary=walls)
                )[1]
                taken_in = integrals(result, "u")[1:] / np.sqrt(result.time[1:])
                np.testing.assert_allclose(taken_in, 0.8875, rtol=0.01)

    def test_wetting_fronts_of_any_power_are_similar_in_time(self):
        for dimensions in (1, 2):
            for diffusion in ("u^2", "u^2.5", "sqrt(u)", "exp(6*(u - 1))"):
                with self.subTest(diffusion, dimensions=dimensions):
                    walls = {"gradient": 0, "right": {"value": 1}}
                    case = unit_case(
                        dimensions, 0.01, diffusion=diffusion, initial=0, boundary=walls
                    )
                    result = self.solve(case, "domain.nodes=" + ["41", "[41, 5]"][dimensions - 1])[
                        1
                    ]
                    taken_in = integrals(result, "u")[1:] / np.sqrt(result.time[1:])
                    np.testing.assert_allclose(taken_in, taken_in[-1], rtol=0.01)
                    self.assertGreater(result.fields["u"].min(), -0.012)


class JumpTest(NumericsTest):
    def assert_follows(self, case, exact, within, *overrides):
        summary, result = self.solve(case, *overrides)
        self.assertEqual(summary["notes"], [])
        self.assertLess(errors_at_nodes(result, exact).max(), within)

    def test_a_wall_that_is_heated_later(self):
        # Between two outputs, just after one, at the start, and before the first.
        for dimensions in (1, 2):
            for when, size in ((0.45, 1), (0.5, 1e20), (0, 1), (0.01, 1e-20)):
                with self.subTest(when, dimensions=dimensions):
                    walls = {"gradient": 0, "left": {"value": f"{size}*(t > {when})"}}
                    case = unit_case(dimensions, 1, diffusion=1e-3, initial=0, boundary=walls)

                    def exact(x, y, t, when=when, size=size):
                        return size * (1 - quenched(x, 1e-3 * (t - when))) if t > when else 0

                    self.assert_follows(case, exact, 0.01 * size)

    def test_a_wall_that_jumps_leaves_nodes_for_another_front(self):
        for delay in (0, 1e-4, 4.5e-3):
            with self.subTest(delay=delay):
                walls = {"gradient": 0, "left": {"value": f"t > {delay}"}}
                case = unit_case(1, 0.01, diffusion=1, initial="x > 0.5", boundary=walls)

                def exact(x, y, t, delay=delay):
                    heated = 1 - quenched(x, t - delay) if t > delay else 0
                    return heated + (1 + quenched(x - 0.5, t)) / 2

                self.assertLess(errors_at_nodes(self.solve(case)[1], exact).max(), 0.015)

    def test_a_jump_at_an_output_is_part_of_it(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                walls = {"gradient": 0, "left": {"value": "t >= 0.5"}}
                case = unit_case(dimensions, 1, diffusion=1, source="q", initial=0, boundary=walls)
                case["fields"]["q"] = {"value": "if(t < 0.5, 0, 2)"}
                fields = self.solve(case, "domain.nodes=11")[1].fields
                np.testing.assert_allclose(fields["u"][4:7, ..., 0].T - [0, 1, 1], 0, atol=1e-9)
                np.testing.assert_allclose(fields["q"][4:7].T - [0, 2, 2], 0, atol=1e-9)

    def test_a_wall_flux_that_is_switched_on(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                walls = {"gradient": 0, "left": {"flux": "-(t > 0.45)"}}
                case = unit_case(dimensions, 1, diffusion=0.01, initial=0, boundary=walls)
                result = self.solve(case)[1]
                put_in = np.maximum(result.time - 0.45, 0)
                np.testing.assert_allclose(integrals(result, "u"), put_in, atol=1e-4)

    def test_a_square_wave_on_a_wall(self):
        def exact(x, y, t):
            passed = range(int(t / 0.23) + 1)
            return sum((-1) ** n * (1 - quenched(x, 0.01 * (t - 0.23 * n))) for n in passed)

        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                walls = {"gradient": 0, "left": {"value": "sin(pi*t/0.23) > 0"}}
                case = unit_case(dimensions, 1, diffusion=0.01, initial=0, boundary=walls)
                self.assert_follows(case, exact, 0.01)

    def test_a_start_with_several_jumps_on_a_line(self):
        def exact(x, y, t):
            return (quenched(x - t - 0.2, 1e-3 * t) - quenched(x - t - 0.43, 1e-3 * t)) / 2

        box, steep = "(x > 0.2)*(x < 0.43)", "(tanh((x - 0.2)/1e-7) - tanh((x - 0.43)/1e-7))/2"
        for start, nodes, within in ((box, 41, 0.015), (box, 201, 1e-3), (steep, 41, 0.06)):
            with self.subTest(start, nodes=nodes):
                case = unit_case(1, 0.3, flux="u", diffusion=1e-3, initial=start)
                case["domain"]["nodes"] = nodes
                self.assert_follows(case, exact, within, "accuracy.estimate=false")

    def test_jumps_on_a_background(self):
        def exact(x, y, t):
            heated = 1 - quenched(x, 1e-3 * (t - 0.45)) if t > 0.45 else 0
            return 300 + heated + (1 + quenched(x - 0.6, 1e-3 * t)) / 2

        walls = {"gradient": 0, "left": {"value": "300 + (t > 0.45)"}}
        case = unit_case(1, 1, diffusion=1e-3, initial="300 + (x > 0.6)", boundary=walls)
        case["domain"]["nodes"] = 101
        self.assert_follows(case, exact, 0.01)

    def test_two_bodies_that_touch(self):
        def exact(x, y, t):
            contact = 1 / (1 + np.sqrt(0.01))
            warm = contact + (1 - contact) * quenched(0.47 - x, t)
            return np.where(x < 0.47, warm, contact * (1 - quenched(x - 0.47, 0.01 * t)))

        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                diffusion = "if(x < 0.47, 1, 0.01)"
                case = unit_case(dimensions, 4e-3, diffusion=diffusion, initial="x < 0.47")
                self.assertLess(errors_at_nodes(self.solve(case)[1], exact).max(), 0.01)


class LimitTest(NumericsTest):
    def test_a_mode_of_a_sphere(self):
        wall = {"right": {"value": "exp(-t)*sin(2)/2"}}
        case = unit_case(1, 1, diffusion=1, initial="sin(x)/x", boundary=wall)
        result = self.solve(case, "domain.x=[0, 2]", "domain.symmetry=sphere")[1]
        values = value_on_line(result, [0, 1], 1)
        np.testing.assert_allclose(values, [0.367879, 0.309560], atol=5e-4)

    def test_limits_on_axes_and_at_the_origin(self):
        limits = {
            "(1 - cos(x))/x^2": 0.5,
            "(exp(x) - 1)/x": 1,
            "(sin(x) - x*cos(x))/x^3": 1 / 3,
            "x*log(x)": 0,
            "sin(3*y)/y": 3,
            "sin(hypot(x, y))/hypot(x, y)": 1,
        }
        for formula, limit in limits.items():
            with self.subTest(formula):
                case = {"domain": {"x": [0, 1], "y": [0, 1]}, "fields": {"h": {"value": formula}}}
                corner = self.solve(case, "mesh.method=fixed")[1].fields["h"][0, 0, 0]
                self.assertAlmostEqual(corner, limit, delta=1e-4)

    def test_a_source_with_a_limit(self):
        case = unit_case(1, 1, diffusion=1, source="sin(x)/x", exact="sin(x)/x")
        summary = self.solve(case, "domain.symmetry=sphere")[0]
        self.assertLess(summary["errors"]["u"]["l2"], 1e-4)

    def test_similarity_solutions_start_from_their_limits(self):
        solutions = (
            "erf(x/(2*sqrt(t)))",
            "erfc((x - 0.5)/2*t^-0.5)",
            "10*(2*sqrt(t/pi)*exp(-x^2/(4*t)) - x*erfc(x/(2*sqrt(t))))",
        )
        for dimensions in (1, 2):
            for exact in solutions:
                with self.subTest(exact, dimensions=dimensions):
                    summary = self.solve(unit_case(dimensions, 0.01, diffusion=1, exact=exact))[0]
                    self.assertLess(summary["errors"]["u"]["max"], 3e-3)

    def test_a_start_that_is_infinite_between_the_nodes_is_refused(self):
        case = unit_case(1, 1, diffusion=1, exact="exp(-(x - 0.31)^2/(4*t))/sqrt(t)")
        self.assert_refused(["run", self.write_case(toml(case))], "fields.u.exact", "finite")

    def test_no_limit_is_made_up(self):
        for formula in ("sin(x)/x^2", "x/abs(x)", "x*y/(x^2 + y^2)"):
            with self.subTest(formula):
                case = {"domain": {"x": [-1, 1], "y": [-1, 1]}, "fields": {"h": {"value": formula}}}
                self.assert_refused(["run", self.write_case(toml(case))], "fields.h.value", "x = 0")
