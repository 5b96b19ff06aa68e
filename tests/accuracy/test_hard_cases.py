"""Cases that a coarse mesh gets wrong: right with a tolerance, and right or warned of without."""

from pathlib import Path

import numpy as np
from numerics import NumericsTest

BLOW_UP = 0.082437  # by differences on graded grids, extrapolated


def hard_case(name):
    return (Path(__file__).parent / "cases" / f"{name}.toml").read_text()


class HardCases(NumericsTest):
    def check(self, name, reading, right, within, *settings, tolerance=1e-3):
        settings = [f"output.series={{it='{reading}'}}", *settings]
        summary, _ = self.solve(hard_case(name), *settings)
        if "estimate" not in " ".join(summary["notes"]):
            self.assertAlmostEqual(summary["series"]["it"], right, delta=2 * within)
        summary, _ = self.solve(hard_case(name), *settings, f"accuracy.tolerance={tolerance}")
        self.assertAlmostEqual(summary["series"]["it"], right, delta=within)
        self.assertEqual(summary["notes"], [])

    def test_humps_that_vanish(self):
        """Differences on 500 to 2000 even cells, extrapolated."""
        for end, right in ((30, 0.43200), (35, -0.01846), (60, -0.97167)):
            self.check("allen_cahn", "at(u, -0.3)", right, 0.005, f"time.end={end}")

    def test_a_circle_that_shrinks_by_its_curvature(self):
        radius = "sqrt(integral((1 + u)/2)/pi)"
        self.check("allen_cahn_circle", radius, 0.3002, 0.003, tolerance=1e-2)

    def test_coarsening(self):
        """Fourier splitting on 192 x 192 nodes."""
        self.check("allen_cahn_coarsening", "integral(u)", 0.1049, 5e-4)

    def test_the_peak_of_an_aggregation(self):
        """Radial finite volumes."""
        self.check("keller_segel_by_gradients", "maximum(rho)", 3.989e4, 600)

    def test_the_time_of_a_blow_up(self):
        case, tolerance = hard_case("blow_up_1d"), "accuracy.tolerance=1e-5"
        for end in (0.1, 1):
            summary, _ = self.solve(case, f"time.end={end}", status=3)
            self.assertAlmostEqual(summary["time"], BLOW_UP, delta=1e-5)
        self.assertAlmostEqual(
            self.solve(case, tolerance, status=3)[0]["time"], BLOW_UP, delta=2e-6
        )
        summary, _ = self.solve(case, tolerance, "time.stop=maximum(u) > 1e9")
        self.assertAlmostEqual(summary["time"], BLOW_UP, delta=2e-6)

    def test_a_blow_up_is_followed_over_ten_decades(self):
        for height in (2e5, 2e8, 2e11):
            summary, result = self.solve(
                hard_case("blow_up_1d"), f"time.stop=maximum(u) > {height}"
            )
            x, u = result.x[-1], result.fields["u"][-1]
            self.assertGreaterEqual(np.sum(u > height / 2), 7)
            # The self-similar profile, to its leading order.
            width = 2 * np.sqrt(8 * np.log(height) / height)
            self.assert_between(0.4, np.ptp(x[u > height / 2]) / width, 1.2)
            self.assertAlmostEqual(summary["time"] + 1 / height, BLOW_UP, delta=1e-5)
