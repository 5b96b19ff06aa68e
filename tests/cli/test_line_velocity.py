"""The velocity methods in one dimension: Soheili and Ameri (2009), and Zegeling's lectures."""

import numpy as np
from numerics import SECOND_ORDER, NumericsTest, example
from support import trapezoid

# The largest errors on moving meshes of 21, 31 and 41 nodes, by viscosity.
TABLE_I = {
    0.08: (0.0023, 0.0015, 0.0009),
    0.04: (0.0215, 0.0114, 0.0101),
    0.01: (0.0503, 0.0391, 0.0346),
}
# Of the same differences on fixed meshes, from an independent implementation.
FIXED = {
    0.08: (0.00259, 0.00115, 0.00066),
    0.04: (0.0192, 0.00830, 0.00498),
    0.01: (0.229, 0.145, 0.0767),
}


def shares(density, x):
    """The share of the density's integral that lies to the left of each node."""
    places, weights = np.polynomial.legendre.leggauss(40)
    points = (x[1:] + x[:-1])[:, None] / 2 + np.diff(x)[:, None] / 2 * places
    running = np.cumsum(density(points) @ weights * np.diff(x))
    return np.append(0, running / running[-1])


class TravellingFront(NumericsTest):
    always = (SECOND_ORDER,)

    def error(self, viscosity, nodes, method):
        settings = f"parameters.epsilon={viscosity}", f"domain.nodes={nodes}"
        summary, _ = self.solve(example("travelling_front"), *settings, f"mesh.method={method}")
        return summary["errors"]["u"]["max"]

    def test_table_i(self):
        for viscosity, row in TABLE_I.items():
            for nodes, printed, fixed in zip((21, 31, 41), row, FIXED[viscosity], strict=True):
                with self.subTest(viscosity=viscosity, nodes=nodes):
                    ours = self.error(viscosity, nodes, "fixed")
                    np.testing.assert_allclose(ours, fixed, rtol=0.05)
                    for method in ["gcl", "levelset"]:
                        self.assertLess(self.error(viscosity, nodes, method), min(printed, ours))

    def test_second_order(self):
        order = np.log2(self.error(0.08, 41, "gcl") / self.error(0.08, 81, "gcl"))
        self.assertAlmostEqual(order, 2, delta=0.2)

    def test_cells_keep_their_shares_however_slowly_drift_is_corrected(self):
        def drift(method):
            settings = (
                f"mesh.method={method}",
                "mesh.tau=1e3",
                "monitor={alpha = 2, site = 'cells', smoothing = 0}",
            )
            _, result = self.solve(example("travelling_front"), *settings)
            arcs = np.hypot(np.diff(result.x), np.sqrt(2) * np.diff(result.fields["u"]))
            relative = arcs / arcs.mean(axis=1, keepdims=True)
            return np.abs(relative - relative[0]).max()

        self.assertLess(drift("gcl"), 1.4e-2)
        self.assertGreater(drift("equidistribute"), 1)


class BreakingWave(NumericsTest):
    def test_the_error_when_it_breaks(self):
        start = np.linspace(-np.pi, 3 * np.pi, 400001)
        values = 0.5 + np.sin(start)
        for nodes, limit in [(21, 0.15), (41, 0.035)]:
            _, result = self.solve(example("breaking_wave"), f"domain.nodes={nodes}")
            x, u = result.x[-1], result.fields["u"][-1]
            self.assertLess(trapezoid(np.abs(u - np.interp(x, start + values, values)), x), limit)


class KnownDensities(NumericsTest):
    def assert_equal_shares(self, method, text, density, end, limit):
        case = {
            "domain": {"x": [0, 1], "nodes": 21},
            "monitor": {"density": text},
            "time": {"end": end, "outputs": 2, "tolerance": 1e-10},
            "mesh": {"method": method},
        }
        _, result = self.solve(case)
        for t, x in zip(result.time[1:], result.x[1:], strict=True):
            found = shares(lambda points, t=t: density(points, t), x)
            np.testing.assert_allclose(found, np.linspace(0, 1, 21), rtol=0, atol=limit)

    def test_a_moving_bell(self):
        def density(x, t):
            return 1 + 5 * np.exp(-(((x - 0.3 - 0.4 * t) / 0.1) ** 2))

        self.assert_equal_shares("gcl", "1 + 5*exp(-((x - 0.3 - 0.4*t)/0.1)^2)", density, 1, 1e-8)

    def test_the_swinging_pulse_and_its_derivatives(self):
        s, c = "sin(pi*x - sin(pi*t))", "cos(pi*x - sin(pi*t))"
        for text in [
            f"1 + {s}^20",
            f"1 + 1e-2*(10*pi*{s}^9*{c})^2",
            f"1 + 1e-4*(10*pi^2*(9*{s}^8*{c}^2 - {s}^10))^2",
        ]:

            def density(x, t, text=text):
                return eval(text.replace("^", "**"), {**vars(np), "x": x, "t": t})

            with self.subTest(text):
                self.assert_equal_shares("deformation", text, density, 0.5, 1e-7)


class SwingingPulse(NumericsTest):
    def test_each_monitor_converges(self):
        for a, b, c in [(1, 0, 0), (0, 1e-2, 0), (0, 0, 1e-4)]:
            settings = f"parameters={{a = {a}, b = {b}, c = {c}}}", "time.end=0.5"
            with self.subTest(settings):
                coarse, fine = (
                    self.solve(example("deformation1d"), *settings, f"domain.nodes={nodes}")[0]
                    for nodes in (21, 41)
                )
                self.assertGreater(coarse["errors"]["u"]["l2"] / fine["errors"]["u"]["l2"], 3)
