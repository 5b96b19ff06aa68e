"""The variational and Monge-Ampere movers, on each kind of domain."""

import json

import numpy as np
from fields import CIRCLING, RING, density_case, field_case, gain, shares, square, winding
from numerics import NumericsTest, toml, unit_case

ANNULUS = {"grid": ["(1 + eta)*sin(2*pi*xi)", "(1 + eta)*cos(2*pi*xi)"], "nodes": [81, 21]}


class Variational(NumericsTest):
    always = ("mesh.method=variational",)

    def test_a_constant_monitor_keeps_a_grid(self):
        moved = self.solve({"domain": ANNULUS, "monitor": {"density": 3}})[1]
        kept = self.solve({"domain": ANNULUS, "monitor": {"density": 3}}, "mesh.method=fixed")[1]
        self.assert_same_mesh(moved, kept, 1e-12)

    def test_nodes_slide_along_curved_walls(self):
        summary, result = self.solve(
            {"domain": ANNULUS, "fields": {"u": {"value": "tanh(12*(x - 0.4*y - 0.3))"}}}
        )
        self.assertGreater(gain(summary), 2)
        radii = np.hypot(result.x[0], result.y[0])
        np.testing.assert_allclose(radii[[0, -1]] / [[1], [2]], 1, rtol=1e-12)

    def test_a_seam_does_not_show(self):
        def gain_at(place):
            bell = f"exp(4*cos(2*pi*(x - {place})) + 4*cos(2*pi*(y - {place})))"
            domain = square() | {"periodic": ["x", "y"]}
            return gain(self.solve({"domain": domain, "fields": {"u": {"value": bell}}})[0])

        self.assertGreater(gain_at(0.5), 1.5)
        self.assertAlmostEqual(gain_at(0) / gain_at(0.5), 1, delta=0.02)

    def test_a_mesh_does_not_drift_round_a_seam(self):
        domain = square(21) | {"periodic": ["x"]}
        field = {"u": {"value": "exp(4*cos(2*pi*(x - t)) - 30*(y - 0.5)^2)"}}
        case = {"domain": domain, "fields": field, "time": {"end": 10, "step": 0.02}}
        x = self.solve(case)[1].x
        self.assertGreater(np.ptp(np.diff(x[-1])), 0.02)
        np.testing.assert_allclose(x[-1], x[2], atol=1e-3)

    def test_pins_stay_while_the_rest_adapts(self):
        for settings in ([], ["time.end=0.2"]):
            case = field_case("wave")
            case["fields"]["u"]["value"] = "tanh(30*(y - 0.55 - t/2 - 0.1*sin(2*pi*x)))"
            result = self.solve(case, "mesh.pin=['j == 4', '(i == 0)*(j == 36)']", *settings)[1]
            np.testing.assert_allclose(result.y[:, 4], 0.1, atol=1e-14)
            np.testing.assert_allclose(result.x[-1, 4], np.linspace(0, 1, 41), atol=1e-14)
            np.testing.assert_allclose(result.y[:, 36, 0], 0.9, atol=1e-14)
            self.assertLess(np.diff(result.y[-1, :, 20]).min(), 0.5 / 40)

    def test_several_fields_share_the_nodes(self):
        case = field_case("ring")
        case["fields"]["v"] = {"value": "1e9*tanh(60*(x - 0.06))"}
        summary = self.solve(case)[0]
        self.assertGreater(min(gain(summary, "u"), gain(summary, "v")), 2)

    def test_a_steady_layer_is_resolved(self):
        exact = "(1 - exp((x - 1)/0.01))*(1 - exp((y - 1)/0.01))"
        case = unit_case(2, 1, flux=["u", "u"], diffusion=0.01, exact=exact)
        del case["time"]
        self.assertLess(self.solve(case)[0]["errors"]["u"]["l2"], 2e-4)

    def test_a_solid_follows_a_sheet(self):
        case = field_case("sheet", 17) | {"time": {"end": 0.2}}
        case["fields"]["u"]["value"] = "tanh(20*(z - 0.4 - t - 0.1*x))"
        name = self.write_case(toml(case))
        summary = json.loads(self.kinemesh("run", name, f"--set={self.always[0]}", "--json").stdout)
        self.assertGreater(summary["quality"]["min_jacobian"], 0)
        z, x = self.read("mesh/z")[-1], self.read("mesh/x")[-1]
        self.assertGreater((abs(z - 0.6 - 0.1 * x) < 0.1).mean(), 0.35)  # 0.2 if uniform

    def test_a_circling_density_brings_the_same_mesh_back(self):
        case = density_case(CIRCLING, 31) | {"time": {"end": 10, "step": 0.025}}
        x = self.solve(case)[1].x
        np.testing.assert_allclose(x[-1], x[2], atol=0.01 / 30)

    def test_threads_do_not_change_the_mesh(self):
        self.assert_same_bits_on_two_threads(field_case("wave", 200))


class MongeAmpere(Variational):
    always = ("mesh.method=monge-ampere",)

    def test_shares_converge_at_second_order_with_no_curl(self):
        def ring(x, y):
            return 1 + 10 / np.cosh(200 * ((x - 0.5) ** 2 + (y - 0.5) ** 2 - 1 / 16)) ** 2

        errors = []
        for nodes in (81, 161, 321):
            summary, result = self.solve(density_case(RING, nodes))
            errors.append(shares(result.x[0], result.y[0], ring).std())
            self.assertLessEqual(summary["steps"], 25)
            self.assertLess(winding(result.x[0], result.y[0]), 1e-3)
        np.testing.assert_allclose(-np.diff(np.log2(errors)), 2, atol=0.15)

    def test_a_product_of_densities_gives_the_product_of_their_lines(self):
        result = self.solve(density_case("(1 + 3*x)*exp(2*y)", 33))[1]
        even = np.linspace(0, 1, 33)
        x, y = np.meshgrid((np.sqrt(1 + 15 * even) - 1) / 3, np.log1p(even * np.expm1(2)) / 2)
        np.testing.assert_allclose([result.x[0], result.y[0]], [x, y], atol=2e-4)
