"""Periodic directions: adaptation, the PDE solver, results and pictures."""

import numpy as np
from numerics import SECOND_ORDER, NumericsTest, toml

TORUS = {"x": [0, 2], "y": [-1, 0], "periodic": ["x", "y"], "nodes": [21, 17]}
CHANNEL = TORUS | {"periodic": ["x"]}
WAVE = {
    "flux": ["u", "u/4"],
    "diffusion": 0.02,
    "exact": "exp(-0.1*pi^2*t)*sin(pi*(x + 2*y - 1.5*t))",
}


def blob(x, y):
    return f"exp(6*(cos(pi*(x - {x})) + cos(2*pi*(y - {y})) - 2))"


class PeriodicTest(NumericsTest):
    def assert_closed(self, result, axes):
        """The closing nodes repeat the first, a period further on."""
        for axis in axes:
            along = -1 - axis
            ends = {"x": result.x, "y": result.y} | result.fields
            for name, values in ends.items():
                jump = {("x", 0): 2, ("y", 1): 1}.get((name, axis), 0)
                gap = values.take(-1, along) - values.take(0, along)
                np.testing.assert_allclose(gap, jump, rtol=0, atol=1e-13)

    def test_the_seam_leaves_no_trace_in_an_adapted_mesh(self):
        for monitor in ({"kind": "arclength"}, {"kind": "hessian", "smoothing": 12}):
            gains = []
            for centre in ((1, -0.5), (0, -1), (1.87, -0.13)):
                case = {
                    "domain": TORUS | {"nodes": 41},
                    "fields": {"u": {"value": f"tanh(20*({blob(*centre)} - 0.3))"}},
                    "monitor": monitor,
                }
                summary, result = self.solve(case)
                self.assertEqual((summary["status"], summary["notes"]), ("converged", []))
                self.assert_closed(result, (0, 1))
                gains.append(summary["quality"]["min_jacobian"])
            self.assertLess(max(gains), 0.5)
            np.testing.assert_allclose(gains, gains[0], rtol=0.1)

    def test_the_spacing_follows_a_density_across_the_seam(self):
        density = "2 + cos(pi*(x - 0.3))"
        for domain, boundary in ((TORUS, "slide"), (CHANNEL, "slide"), (CHANNEL, "orthogonal")):
            case = {
                "domain": domain | {"nodes": [161, 9]},
                "monitor": {"density": density, "smoothing": 0},
                "mesh": {"boundary": boundary},
            }
            x = self.solve(case)[1].x[0]
            shares = np.diff(2 * x + np.sin(np.pi * (x - 0.3)) / np.pi)
            np.testing.assert_allclose(shares, 4 / 160, rtol=0.02)

    def test_every_way_to_the_steady_mesh_works(self):
        for domain in (TORUS, CHANNEL, TORUS | {"periodic": ["y"]}):
            case = {
                "domain": domain,
                "fields": {"u": {"value": blob(0.2, -0.3)}},
                "monitor": {"kind": "arclength"},
            }
            default = self.solve(case)[1]
            self.assert_same_mesh(default, self.solve(case, "mesh.solver=ilu")[1], 1e-4)
            self.assert_same_mesh(default, self.solve(case, "mesh.control=paper")[1], 0.01)
            for setting in ("coarsening=2", "boundary=fixed", "boundary=orthogonal"):
                self.assertEqual(self.solve(case, f"mesh.{setting}")[0]["status"], "converged")

    def test_a_wave_converges_at_second_order(self):
        for domain in (TORUS, CHANNEL, TORUS | {"periodic": ["y"]}):
            case = {
                "domain": domain,
                "fields": {"u": WAVE},
                "monitor": {"density": f"1 + 2*{blob('t', -0.1)}^0.2"},
                "time": {"end": 0.4, "step": 0.02, "outputs": 1},
            }
            coarse, fine = (
                self.solve(case, SECOND_ORDER, f"domain.nodes={nodes}")[0]["errors"]["u"]["l2"]
                for nodes in (21, 41)
            )
            self.assert_between(1.8, np.log2(coarse / fine), 2.2)

    def test_a_pulse_keeps_its_integral_round_the_torus(self):
        case = {
            "domain": TORUS,
            "fields": {
                "u": {"flux": ["u + u^2/9", "-u/2"], "diffusion": 0.02, "initial": blob(1.7, -0.8)}
            },
            "time": {"end": 2.5, "step": 0.05},
        }
        for coarsening in (1, 2):
            totals = self.totals(case, "u", f"mesh.coarsening={coarsening}")
            result = self.read_result()
            self.assert_closed(result, (0, 1))
            np.testing.assert_allclose(totals, totals[0], rtol=1e-8)
            self.assertGreater(np.ptp(result.x[:, :, 0]), 0.02)
            # The mesh does not wander off with the pulse.
            np.testing.assert_allclose(result.x[:, :-1, :-1].mean(axis=(1, 2)), 0.95, atol=0.03)

    def test_formulas_and_samples_repeat_beyond_the_domain(self):
        np.save(self.directory / "tent.npy", [[0, 2, 1, 0, 0]] * 2)
        case = {
            "domain": TORUS,
            "fields": {"u": {"value": "x*(2 - x)"}, "v": {"file": "tent.npy"}},
            "monitor": {"density": f"1 + 5*{blob(1.6, -0.5)}^0.3"},
        }
        result = self.solve(case)[1]
        self.assertLess(result.x.min(), -0.02)
        x = result.x % 2
        np.testing.assert_allclose(result.fields["u"], x * (2 - x), atol=1e-12)
        tent = np.interp(x, np.linspace(0, 2, 5), [0, 2, 1, 0, 0])
        np.testing.assert_allclose(result.fields["v"], tent, atol=1e-12)

    def test_the_result_names_its_periods(self):
        result = self.solve({"domain": CHANNEL, "fields": {"u": {"value": blob(0.2, 0)}}})[1]
        self.assertEqual(list(result.attributes["periodic_x"]), [0, 2])
        self.assertNotIn("periodic_y", result.attributes)
        self.kinemesh("plot", "case.h5")

    def test_conditions_on_a_seam_are_refused(self):
        def assert_refused(domain, boundary, *phrases):
            field = {"initial": 0, "boundary": boundary}
            case = toml({"domain": domain, "fields": {"u": field}, "time": {"end": 1}})
            self.assert_refused(["run", self.write_case(case)], *phrases)

        assert_refused(CHANNEL, {"left": {"value": 1}}, "boundary.left", "x is periodic")
        assert_refused(TORUS, {"value": 1}, "fields.u.boundary", "no walls")
        assert_refused(TORUS | {"periodic": ["z"]}, {}, "domain.periodic", "x, y")
        assert_refused(TORUS | {"periodic": True}, {}, "domain.periodic", '["x", "y"]')
