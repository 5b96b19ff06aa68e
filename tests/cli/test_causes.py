"""Messages name the true cause, and nothing doubtful passes without a word."""

import numpy as np
from numerics import NumericsTest, toml, unit_case

INFLOW = {"gradient": 0, "left": {"value": 1}}


class CausesTest(NumericsTest):
    def test_a_blow_up_is_blamed_on_the_source(self):
        for dimensions in (1, 2):
            for source, height in (("u^2", 20), ("u^5", 5), ("5*exp(u)", 3), ("5/(1 - u)", 0.5)):
                with self.subTest(source, dimensions=dimensions):
                    start = f"{height}*sin(pi*x)"
                    walls = {"gradient": 0, "left": {"value": 0}, "right": {"value": 0}}
                    case = unit_case(
                        dimensions, 1, diffusion=1, source=source, initial=start, boundary=walls
                    )
                    summary = self.solve(case, "domain.nodes=21", status=3)[0]
                    self.assertEqual(summary["status"], "blew up")
                    self.assertRegex(summary["message"], "fields.u.source.* runs away")
                    self.assertNotIn("mesh", summary["message"])

    def test_a_source_that_is_no_number_is_not_blamed_on_the_flux(self):
        for dimensions, scheme in ((1, "central"), (2, "central"), (2, "upwind")):
            for source in ("sqrt(0.3 - t)", "-1 - sqrt(u)", "log(u)"):
                with self.subTest(source, dimensions=dimensions, scheme=scheme):
                    flux = "u^2/2" if dimensions == 1 else ["u^2/2", "u"]
                    case = unit_case(
                        dimensions, 2, flux=flux, diffusion=0.05, source=source, initial="0.5 + x/4"
                    )
                    settings = ["domain.nodes=15", f"fields.u.scheme={scheme}"]
                    message = self.solve(case, *settings, status=3)[0]["message"]
                    self.assertIn("fields.u.source", message)
                    self.assertNotIn("flux", message)

    def test_a_diffusion_that_switches_is_solved_or_named(self):
        """A plain threshold is solved: the flux 0.55 is the same on both sides of x = 1/11."""
        walls = {"gradient": 0, "left": {"value": 0}, "right": {"value": 1}}
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                case = unit_case(
                    dimensions, 5, diffusion="if(u > 0.5, 1, 0.1)", initial="x", boundary=walls
                )
                nodes = "domain.nodes=" + ["41", "[41, 3]"][dimensions - 1]
                result = self.solve(case, nodes)[1]
                x = result.x[-1]
                steady = np.minimum(5.5 * x, 0.45 + 0.55 * x)
                np.testing.assert_allclose(result.fields["u"][-1], steady, atol=2e-3)
                hidden = "fields.u.diffusion=if(u^3 > 0.125, 1, 0.1)"
                message = self.solve(case, nodes, hidden, status=3)[0]["message"]
                self.assertRegex(message, "fields.u.diffusion: .* u = 0.5; smooth")
                self.solve(case, nodes, "fields.u.diffusion=0.55 + 0.45*tanh((u - 0.5)/0.01)")

    def test_upwind_is_not_advised_for_a_layer_that_the_mesh_resolves(self):
        exact = "(1 - exp((x - 1)/1e-3))*(1 - exp((y - 1)/1e-3))"
        case = unit_case(2, 5, flux=["u", "u"], diffusion=1e-3, initial=0, exact=exact)
        summary = self.solve(case)[0]
        self.assertLess(summary["errors"]["u"]["l2"], 1e-3)
        self.assertNotIn("upwind", " ".join(summary["notes"]))

    def warnings_of(self, case, status=0):
        return self.kinemesh("run", self.write_case(toml(case)), "--quiet", status=status).stderr

    def test_a_shock_without_diffusion_warns_even_when_quiet(self):
        flux = "u^2/(u^2 + 0.5*(1 - u)^2)"
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                fluxes = flux if dimensions == 1 else [flux, 0]
                case = unit_case(dimensions, 0.2, flux=fluxes, initial=0, boundary=INFLOW)
                case["fields"]["u"]["scheme"] = "central"
                self.assertIn("warning: the solution oscillates", self.warnings_of(case))

    def test_a_zigzag_along_a_wall_warns_with_a_coupled_method(self):
        walls = {"value": 0, "bottom": {"value": "t*cos(6*pi*x)"}}
        case = unit_case(2, 0.1, flux=["1e-9*u", 0], initial=0, boundary=walls)
        case["domain"]["nodes"] = 7
        case["mesh"] = {"method": "mfe", "hold": True}
        self.assertIn("warning: the solution oscillates", self.warnings_of(case))

    def test_the_errors_stay_numbers_when_the_exact_solution_does_not(self):
        case = unit_case(
            1, 0.1, diffusion=1, initial=0, boundary={"value": 0}, exact="sqrt(0.05 - t)"
        )
        summary = self.solve(case, "domain.nodes=21", status=3)[0]
        self.assertIn("fields.u.exact", summary["message"])
        self.assert_between(0, summary["errors"]["u"]["max"], 0.05**0.5)

    def test_a_pole_without_an_integral_is_named_at_the_start(self):
        poles = (
            (1, "1/(x - 0.513)", "x = 0.513 "),
            (1, "u*tan(3*x)", "x = 0.523599 "),
            (2, "1/(y - 0.413)^2", "y = 0.413 "),
            (2, "1/((x - 0.513)^2 + (y - 0.41)^2)", "x = 0.513, y = 0.41 "),
        )
        for dimensions, source, place in poles:
            with self.subTest(source):
                case = unit_case(dimensions, 1e-9, diffusion=1, source=source, initial=1)
                case["mesh"] = {"method": "fixed"}
                self.assertRegex(self.warnings_of(case), f"fields.u.source: .*pole at .*{place}")

    def test_no_pole_is_made_up(self):
        for source in (
            "1/hypot(x - 0.513, y - 0.41)",
            "1/(x*x - x + 0.26)",
            "sin(x - y + 0.01)/(x - y + 0.01)",
        ):
            with self.subTest(source):
                case = unit_case(2, 1e-9, diffusion=1, source=source, initial=1)
                self.assertNotIn("pole", self.warnings_of(case))

    def test_water_over_a_bed_warns_that_it_will_not_rest(self):
        case = unit_case(2, 0.01, flux=["u^2/2", 0], source="-b_x", initial=1, scheme="upwind")
        case["fields"]["b"] = {"value": "exp(-9*x^2)"}
        self.assertIn("not well balanced", self.warnings_of(case))

    def test_a_method_that_cannot_integrate_a_layer_says_so(self):
        case = unit_case(1, 0.01, diffusion="if(x < 0.51, 1, 0.1)", initial="x")
        self.assertEqual(self.warnings_of(case), "")
        case["mesh"] = {"method": "gwmfe", "hold": True}
        self.assertRegex(self.warnings_of(case), "fields.u.diffusion.* at points only")
