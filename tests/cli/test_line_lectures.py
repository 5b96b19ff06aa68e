"""The problems in one dimension of Zegeling's lectures (2005)."""

import re

import numpy as np
from cole_hopf import burgers, interpolant_error
from numerics import SECOND_ORDER, NumericsTest, example

MOVING = ["mfd", "mfe", "gwmfe"]


def front_of(x, u):
    """Where the descent from the maximum passes the height midway to the minimum behind it."""
    top = u.argmax()
    middle = (u[top] + u[top:].min()) / 2
    below = top + np.argmax(u[top:] < middle)
    return np.interp(middle, u[[below, below - 1]], x[[below, below - 1]])


def peaks_of(x, v):
    is_peak = (v[1:-1] > v[:-2]) & (v[1:-1] >= v[2:]) & (v[1:-1] > 0.1)
    return x[1:-1][is_peak]


class Burgers(NumericsTest):
    def test_the_front_at_t_1_from_a_uniform_start(self):
        lectures = ["monitor.alpha=1", "monitor.site=cells", "mesh.tau=1e-3"]
        for method, settings in [(method, []) for method in MOVING] + [("mfd", lectures)]:
            with self.subTest(method, settings=settings):
                _, result = self.solve(
                    example("burgers1d"), f"mesh.method={method}", "mesh.start=uniform", *settings
                )
                x, u = result.x[5], result.fields["u"][5]
                self.assertAlmostEqual(front_of(x, u), 0.8592, delta=1e-3)
                self.assertLess(interpolant_error(x, u, 1, 5e-4), 5e-4)

    def test_defaults_carry_the_front_into_the_wall(self):
        for method in MOVING:
            for viscosity in [1e-2, 3e-3, 1e-3, 3e-4, 1e-4]:
                for form in [[], ["fields.u.source=0", "fields.u.flux=u^2/2"]]:
                    with self.subTest(method, viscosity=viscosity, form=form):
                        settings = f"mesh.method={method}", f"parameters.viscosity={viscosity}"
                        _, result = self.solve(example("burgers1d"), *settings, *form)
                        x, u = result.x[-1], result.fields["u"][-1]
                        self.assertLess(interpolant_error(x, u, 2, viscosity), 2e-3)

    def test_fixed_differences_and_elements_oscillate(self):
        for settings in [["mesh.method=fixed"], ["mesh.method=mfe", "mesh.hold=true"]]:
            flux_form = "fields.u.source=0", "fields.u.flux=u^2/2", "fields.u.scheme=central"
            _, result = self.solve(example("burgers1d"), "time.end=1", *flux_form, *settings)
            x, u = result.x[-1], result.fields["u"][-1]
            np.testing.assert_allclose(x, np.linspace(0, 1, 41), atol=1e-15)
            self.assertGreater(interpolant_error(x, u, 1, 5e-4), 0.02)

    def test_the_methods_with_a_smoothed_monitor(self):
        for method in ["mmpde", "equidistribute", "gcl"]:
            with self.subTest(method):
                _, result = self.solve(example("burgers1d"), f"mesh.method={method}")
                x, u = result.x[5], result.fields["u"][5]
                self.assertLess(interpolant_error(x, u, 1, 5e-4), 2e-3)

    def test_characteristics_stop_where_the_shock_forms(self):
        settings = "mesh.method=characteristics", "parameters.viscosity=0", "domain.nodes=401"
        summary, result = self.solve(example("burgers1d"), *settings, status=3)
        time, place = map(float, re.search(r"t = (\S+), x = (\S+);", summary["message"]).groups())
        x = np.linspace(0, 1, 100001)
        u = np.sin(2 * np.pi * x) + np.sin(np.pi * x) / 2
        steepest = np.gradient(u, x).argmin()
        self.assertAlmostEqual(time, 0.1579, delta=1e-4)
        self.assertAlmostEqual(place, x[steepest] + time * u[steepest], delta=1e-3)
        self.assertIn("nodes meet", summary["message"])
        self.assertAlmostEqual(result.time[-1], time, delta=1e-5)

    def test_the_reference_has_the_published_values(self):
        self.assertAlmostEqual(burgers([0.5], 1, 5e-4)[0], 0.44249, delta=1e-5)


class Advection(NumericsTest):
    always = (SECOND_ORDER,)

    def test_too_little_and_too_much_smoothing(self):
        for sigma, expected in [(0.2, 0.147), (2, 0.030), (100, 0.435)]:
            with self.subTest(sigma=sigma):
                summary, _ = self.solve(example("advection"), f"mesh.sigma={sigma}")
                np.testing.assert_allclose(summary["errors"]["u"]["max"], expected, rtol=0.1)

    def test_characteristics_carry_values_and_cells_unchanged(self):
        _, result = self.solve(example("advection"), "mesh.method=characteristics")
        np.testing.assert_allclose(result.x - result.time[:, None] - result.x[0], 0, atol=1e-12)
        np.testing.assert_allclose(result.fields["u"] - result.fields["u"][0], 0, atol=1e-12)

    def test_elements_without_penalties_follow_the_characteristics(self):
        case = {
            "domain": {"x": [0, 1], "nodes": 21, "periodic": ["x"]},
            "fields": {"u": {"flux": "0.7*u", "initial": "exp(sin(2*pi*x + 0.1))"}},
            "time": {"end": 1},
            "mesh": {"viscosity": 0, "spring": 0, "start": "uniform"},
        }
        for method in ["mfe", "gwmfe"]:
            _, result = self.solve(case, f"mesh.method={method}")
            np.testing.assert_allclose(result.x[-1] - result.x[0], 0.7, atol=1e-8)
            np.testing.assert_allclose(result.fields["u"][-1], result.fields["u"][0], atol=1e-8)


class OtherProblems(NumericsTest):
    def test_equal_arcs(self):
        summary, result = self.solve(example("peak"))
        x = result.x[-1]
        np.testing.assert_allclose(x[[1, 3]], [0.14058, 0.41285], atol=2e-5)
        self.assertAlmostEqual(np.diff(x).min(), 0.00743, delta=1e-5)
        self.assertAlmostEqual(summary["quality"]["neighbour_ratio"], 4.99, delta=0.01)

    def test_graded_arcs(self):
        summary, _ = self.solve(example("peak"), "mesh.method=mfd")
        self.assert_between(1.3, summary["quality"]["neighbour_ratio"], 1.5)

    def test_nodes_gather_in_a_growing_layer(self):
        _, result = self.solve(example("growing_layer"))
        np.testing.assert_allclose(result.x[0], np.linspace(0, 1, 21), atol=1e-12)
        self.assertGreater((result.x[-1] > 0.95).sum(), 6)

    def test_the_boundary_layer(self):
        for method in MOVING:
            with self.subTest(method):
                _, result = self.solve(example("boundary_layer"), f"mesh.method={method}")
                steady = -np.expm1((result.x[-1] - 1) / 1e-3)
                np.testing.assert_allclose(result.fields["u"][-1], steady, rtol=0, atol=2e-3)

    def test_gray_scott_splits(self):
        _, result = self.solve(example("gray_scott"))
        peaks = [peaks_of(x, v) for x, v in zip(result.x, result.fields["v"], strict=True)]
        self.assertEqual([len(places) for places in peaks], [1, 2, 4, 8])
        np.testing.assert_allclose(peaks[1], [80.8, 119.2], atol=0.1)
        np.testing.assert_allclose(peaks[2], [68.8, 88.45, 111.55, 131.2], atol=0.1)
