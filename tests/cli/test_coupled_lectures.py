"""The coupled methods in 2D, on the problems of Zegeling's lectures."""

import numpy as np
from numerics import NumericsTest, example, integrals

DIFFERENCES = ("mesh.method=mfd", "mesh.sigma=2", "mesh.tau=1e-3")


def pulse(x, y, t):
    centre = 0.5 - 0.15 * np.sin(np.pi * t), 0.5 + 0.15 * np.cos(np.pi * t)
    return np.exp(-100 * ((x - centre[0]) ** 2 + (y - centre[1]) ** 2))


class RotatingPulse(NumericsTest):
    def extremes(self, *overrides):
        """The columns of Table 1: largest and least value at t = 1/2, then at t = 1."""
        self.summary, self.result = self.solve(
            example("rotating_pulse"), "time.outputs=2", "time.tolerance=1e-5", *overrides
        )
        return np.array([f(u) for u in self.result.fields["u"][1:] for f in (np.max, np.min)])

    def test_differences_without_a_monitor_are_those_of_a_fixed_mesh(self):
        found = self.extremes(*DIFFERENCES, "monitor.alpha=0")
        np.testing.assert_allclose(found, [0.9063, -0.0931, 0.7865, -0.1722], atol=1e-3)

    def test_moving_differences_keep_the_pulse(self):
        for smoothing in (0, 4):
            with self.subTest(smoothing=smoothing):
                found = self.extremes(
                    *DIFFERENCES, "monitor.alpha=0.3", f"monitor.smoothing={smoothing}"
                )
                self.assertGreater(found[::2].min(), 0.95)
                self.assertGreater(found[1::2].min(), -0.04)

    def test_moving_differences_ease_a_monitor_that_would_collapse_cells(self):
        found = self.extremes(*DIFFERENCES, "monitor.alpha=1", "monitor.smoothing=0")
        self.assertGreater(found[::2].min(), 0.95)
        self.assertGreater(self.summary["quality"]["min_jacobian"], 0.1)
        self.assertRegex(" ".join(self.summary["notes"]), r"from t = .* eased .* x = .*, y = ")

    def test_held_elements_are_those_of_a_fixed_mesh(self):
        found = self.extremes("mesh.hold=true")
        np.testing.assert_allclose(found, [0.9739, -0.0093, 0.9490, -0.0107], atol=3e-4)

    def test_moving_elements_reach_the_printed_peaks(self):
        np.testing.assert_allclose(self.extremes()[::2], [1.0027, 1.0056], atol=3e-3)

    def test_weak_penalties_carry_the_pulse_almost_exactly(self):
        for method in ("mfe", "gwmfe"):
            with self.subTest(method):
                found = self.extremes(
                    f"mesh.method={method}", "mesh.viscosity=1e-6", "mesh.spring=1e-10"
                )
                np.testing.assert_allclose(found[::2], 1, atol=1e-3)
                self.assertGreater(found[1::2].min(), -0.005)

    def test_characteristics_keep_their_values_and_turn_the_mesh(self):
        self.extremes("mesh.method=characteristics", "time.tolerance=1e-10")
        x, y, u = self.result.x, self.result.y, self.result.fields["u"]
        np.testing.assert_allclose(u[-1], pulse(x[0], y[0], 0), rtol=0, atol=1e-14)
        np.testing.assert_allclose([x[-1], y[-1]], [1 - x[0], 1 - y[0]], atol=1e-7)
        self.assertIn("followed their characteristics", self.summary["notes"][0])


class CircularHat(NumericsTest):
    def error(self, *overrides):
        return self.solve(example("circular_hat"), *overrides)[0]["errors"]["u"]["l2"]

    def test_moving_elements_halve_the_error_and_converge(self):
        fixed = self.error("mesh.hold=true")
        for method in ("mfe", "gwmfe"):
            with self.subTest(method):
                coarse = self.error(f"mesh.method={method}")
                self.assertLess(coarse, fixed / 2)
                fine = self.error(f"mesh.method={method}", "domain.nodes=41")
                self.assertLess(fine, coarse / 3)


class OtherProblems(NumericsTest):
    def test_combustion_matches_fine_uniform_meshes(self):
        for method in ("mfd", "mfe"):
            with self.subTest(method):
                _, result = self.solve(
                    example("combustion"),
                    f"mesh.method={method}",
                    "domain.nodes=21",
                    "time.tolerance=1e-4",
                    "time.outputs=[0.005]",
                )
                self.assertAlmostEqual(result.fields["u"][1].max(), 1.984, delta=0.01)
                self.assertAlmostEqual(result.fields["u"][2].max(), 2, delta=0.01)
                self.assertAlmostEqual(integrals(result, "u")[2], 1.862, delta=0.01)

    def test_the_plume_gains_what_its_inlet_brings(self):
        _, result = self.solve(example("dispersion"), "domain.nodes=21")
        y = np.linspace(0, 1, 2001)
        inflow = np.mean(1 + np.tanh(50 * (1 / 32 - (y - 0.5) ** 2))) * (1 + np.tanh(50 / 32)) / 4
        mass = integrals(result, "u")
        self.assertAlmostEqual((mass[-1] - mass[0]) / (0.48 * inflow), 1, delta=0.02)
        np.testing.assert_allclose(result.fields["u"], result.fields["u"][:, ::-1], atol=1e-6)
        self.assertGreater(result.fields["u"].min(), -0.01)

    def test_the_gray_scott_ring_is_that_of_a_cylinder(self):
        text = example("gray_scott2d")
        _, plane = self.solve(text, "domain.nodes=21", "time.end=50")
        radial = text.replace("y = [0, 15]", 'symmetry = "cylinder"').replace(" + y^2", "")
        _, line = self.solve(radial, "mesh.method=mfd", "domain.nodes=151", "time.end=50")
        for name, size in (("u", 1), ("v", 4)):
            exact = np.interp(np.hypot(plane.x[-1], plane.y[-1]), line.x[-1], line.fields[name][-1])
            self.assertLess(np.abs(plane.fields[name][-1] - exact).mean(), 0.02 * size)
