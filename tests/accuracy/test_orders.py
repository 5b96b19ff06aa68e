"""Orders 4 and 6: for each term and wall, for series and samples, and on Burgers' front."""

import numpy as np
import test_manufactured
from cole_hopf import burgers
from numerics import SECOND_ORDER, NumericsTest, example, unit_case
from support import slow, trapezoid

# It keeps the mesh curved and on the move, whatever the solution does.
STIRRED = {"density": "1 + 2*exp(-6*((x - 0.3 - t)^2 + (y - 0.2 - t)^2))"}
STIRRED_LINE = {"density": "1 + 2*exp(-6*(x - 0.3 - t)^2)"}
ANNULUS = {"grid": ["(2 - eta)*cos(2*pi*xi)", "(2 - eta)*sin(2*pi*xi)"]}


def is_plane(case):
    return "x" not in case["domain"] or "y" in case["domain"]


class FourthOrder(test_manufactured.Orders):
    always = ("accuracy.order=4", "monitor.safeguard=false")
    least_order = 3.3
    plane_settings = ("time.tolerance=2e-7",)

    def assert_order(self, case):
        settings = list(self.plane_settings if is_plane(case) else ["time.tolerance=1e-10"])
        settings = [each for each in settings if "time" in case or not each.startswith("time")]
        coarse, fine = (
            self.solve(case, f"domain.nodes={cells + 1}", *settings)[0]
            for cells in ((20, 40) if is_plane(case) else (80, 160))
        )
        for name, error in fine["errors"].items():
            order = np.log2(coarse["errors"][name]["l2"] / error["l2"])
            self.assertTrue(order > self.least_order or error["l2"] < 3e-9, (name, order, error))
            self.assertGreater(fine["estimated_errors"][name]["l2"], error["l2"] / 2 - 1e-9)


@slow
class SixthOrder(FourthOrder):
    always = ("accuracy.order=6", "monitor.safeguard=false")
    least_order = 4  # most walls give 5 or more, but not those whose terms read gradients
    plane_settings = ("time.tolerance=1e-8", "mesh.method=fixed")

    def assert_order(self, case):
        if not (is_plane(case) and "speed" in case["domain"]):
            super().assert_order(case)


class Domains(NumericsTest):
    def order_of(self, case, cells, *settings, read=lambda summary: summary["errors"]["u"]["l2"]):
        coarse, fine = (
            read(self.solve(case, f"domain.nodes={n + 1}", *settings)[0])
            for n in (cells, 2 * cells)
        )
        return np.log2(np.divide(coarse, fine))

    def wave(self, dimensions):
        phase = "2*pi*(x - t)" if dimensions == 1 else "2*pi*(x + y - t/2)"
        flux = "u" if dimensions == 1 else ["u", "-u/2"]
        exact = f"exp(-0.04*{dimensions}*pi^2*t)*sin({phase})"
        case = unit_case(dimensions, 0.2, flux=flux, diffusion=0.01, exact=exact)
        case["time"] |= {"outputs": 1, "tolerance": 1e-12 if dimensions == 1 else 2e-7}
        return case

    def test_seams(self):
        for dimensions, order, method in ((1, 4, "mfd"), (1, 6, "mfd"), (2, 4, "mmpde")):
            with self.subTest(dimensions=dimensions, order=order):
                case = self.wave(dimensions)
                case["domain"]["periodic"] = list("xy"[:dimensions])
                waves = "sin(2*pi*(x - t))" + "*cos(2*pi*y)" * (dimensions - 1)
                case["monitor"] = {"density": f"3 + {waves}"}
                settings = f"accuracy.order={order}", f"mesh.method={method}"
                self.assertGreater(
                    self.order_of(case, 120 // dimensions**2, *settings), order - 0.5
                )

    def test_sixth_order_on_a_fixed_mesh(self):
        settings = "accuracy.order=6", "mesh.method=fixed", "time.tolerance=1e-8"
        self.assertGreater(self.order_of(self.wave(2), 20, *settings), 5)

    def test_an_axis(self):
        for dimensions, symmetry, power in (
            (1, "cylinder", 2),
            (1, "sphere", 3),
            (2, "cylinder", 3),
        ):
            with self.subTest(symmetry, dimensions=dimensions):
                square = "x^2" if dimensions == 1 else "(x^2 + (y - 0.4)^2)"
                exact = f"exp(-{square}/(0.2 + 0.4*t))/(1 + 2*t)^({power}/2)"
                case = unit_case(dimensions, 0.2, diffusion=0.1, exact=exact)
                case["domain"]["symmetry"] = symmetry
                case["monitor"] = STIRRED if dimensions == 2 else STIRRED_LINE
                self.assertGreater(self.order_of(case, 20, "time.tolerance=1e-8"), 3)

    def test_a_grid_from_a_file(self):
        errors = []
        for cells in (24, 48):
            xi, eta = np.meshgrid(*[np.linspace(0, 1, cells + 1)] * 2)
            np.savez(self.directory / "grid.npz", x=xi + 0.1 * eta**2, y=eta + 0.1 * np.sin(3 * xi))
            case = self.wave(2) | {"domain": {"grid": "grid.npz"}, "monitor": STIRRED}
            errors.append(self.solve(case)[0]["errors"]["u"]["l2"])
        self.assertGreater(np.log2(errors[0] / errors[1]), 3.5)

    def test_two_levels(self):
        case = self.wave(2) | {"monitor": STIRRED}
        self.assertGreater(self.order_of(case, 36, "mesh.coarsening=3"), 3.5)

    def test_series_and_samples(self):
        for dimensions in (1, 2):
            case = self.wave(dimensions) | {"monitor": STIRRED if dimensions == 2 else STIRRED_LINE}
            height = np.exp(-0.008 * dimensions * np.pi**2)
            phase = 2 * np.pi * (0.17 if dimensions == 1 else 0.37 + 0.53 - 0.1)
            place = "0.37" if dimensions == 1 else "0.37, 0.53"
            known = {
                "integral(u^2)": height**2 / 2,
                "maximum(u)": height,
                f"at(u_x, {place})": 2 * np.pi * height * np.cos(phase),
            }
            series = {f"s{n}": formula for n, formula in enumerate(known)}
            case["output"] = {"series": series, "points": 23}
            with self.subTest(dimensions=dimensions):
                summary, _ = self.solve(case, "domain.nodes=61", "time.tolerance=1e-7")
                found = list(summary["series"].values())
                np.testing.assert_allclose(found, list(known.values()), rtol=1e-4)
                x = np.linspace(0, 1, 23)
                phases = 2 * np.pi * (x - 0.2 if dimensions == 1 else x + x[:, None] - 0.1)
                errors = self.read("samples/u")[-1] - height * np.sin(phases)
                self.assertLess(abs(errors).max(), 3 * summary["errors"]["u"]["max"])

    def test_third_order_in_time_across_a_seam(self):
        for order in (2, 4):
            field = {
                "flux": ["-y*u", "x*u"],
                "diffusion": 0.05,
                "initial": "exp(-(x - 1.5)^2 - y^2)",
            }
            case = {"domain": ANNULUS, "fields": {"u": field}, "time": {"end": 0.4, "outputs": 1}}
            settings = "domain.nodes=[31, 11]", "mesh.method=fixed", f"accuracy.order={order}"
            ends = [
                self.solve(case, *settings, f"time.step={step}")[1].fields["u"][-1]
                for step in (0.04, 0.02, 0.01)
            ]
            gaps = abs(np.diff(ends, axis=0)).max(axis=(1, 2))
            self.assertGreater(np.log2(gaps[0] / gaps[1]), 2.5)


class Invariants(NumericsTest):
    SCHEMES = (
        (1, "accuracy.order=4"),
        (1, "accuracy.order=6"),
        (2, "accuracy.order=4"),
        (2, "accuracy.order=4", "mesh.coarsening=2"),
        (2, "accuracy.order=4", "domain.symmetry=cylinder"),
        (2, "accuracy.order=6", "mesh.method=fixed"),
    )

    def stirred(self, dimensions, **u):
        case = unit_case(dimensions, 0.3, **u)
        case["domain"]["nodes"] = 21
        return case | {"monitor": STIRRED if dimensions == 2 else STIRRED_LINE}

    def test_a_constant_stays_constant(self):
        for dimensions, *settings in self.SCHEMES:
            with self.subTest(settings, dimensions=dimensions):
                flux = "u^2" if dimensions == 1 else [0, "u^2"]
                case = self.stirred(dimensions, flux=flux, diffusion="0.01*u", initial=3.7)
                u = self.solve(case, *settings)[1].fields["u"]
                np.testing.assert_allclose(u, 3.7, rtol=2e-11)

    def test_a_constant_stays_constant_in_a_swirl(self):
        swirl = ["u*sin(pi*x)*cos(pi*y)", "-u*cos(pi*x)*sin(pi*y)"]
        case = self.stirred(2, flux=swirl, diffusion=0.01, initial=3.7)
        np.testing.assert_allclose(self.solve(case)[1].fields["u"], 3.7, rtol=1e-11)

    def test_closed_walls_keep_the_integral(self):
        for dimensions, *settings in self.SCHEMES:
            with self.subTest(settings, dimensions=dimensions):
                flux = "u^2/2" if dimensions == 1 else ["x*u/3", "u^2/2"]
                bell = "exp(-20*(x - 0.4)^2" + " - 20*(y - 0.4)^2" * (dimensions - 1) + ")"
                case = self.stirred(
                    dimensions, flux=flux, diffusion=0.1, initial=bell, boundary={"flux": 0}
                )
                totals = self.totals(
                    case, "u", *settings, *["time.tolerance=1e-10"] * (2 - dimensions)
                )
                np.testing.assert_allclose(totals, totals[0], rtol=1e-8)  # what the solver leaves

    def test_a_steady_state_keeps_the_integral_of_its_guess(self):
        for dimensions in (1, 2):
            flux = "u" if dimensions == 1 else ["u", "u/2"]
            case = unit_case(
                dimensions, 1, flux=flux, diffusion=0.05, initial=1, boundary={"flux": 0}
            )
            del case["time"]
            summary, _ = self.solve(case)
            self.assertGreater(summary["order"], 2)
            self.assertAlmostEqual(summary["fields"]["u"]["integral"], 1, delta=1e-4)


class Burgers(NumericsTest):
    def test_the_plane(self):
        case = example("burgers2d").partition("step =")[0]  # the rest are the paper's settings
        for nodes, limit in ((41, 5e-5), (81, 4e-6)):
            summary, _ = self.solve(case, f"domain.nodes={nodes}")
            self.assertLess(summary["errors"]["u"]["integrated_l2"] / 1.25, limit)

    def test_the_line_against_cole_and_hopf(self):
        start = "sin(2*pi*x) + sin(pi*x)/2"
        case = unit_case(1, 1, flux="u^2/2", diffusion=1e-3, initial=start, boundary={"value": 0})
        limits = {4: {81: 4e-6, 161: 4e-7, 641: 3e-9}, 6: {81: 2e-6, 161: 5e-8, 321: 3e-9}}
        for order, by_nodes in limits.items():
            for nodes, limit in by_nodes.items():
                with self.subTest(order=order, nodes=nodes):
                    result = self.solve(case, f"domain.nodes={nodes}", f"accuracy.order={order}")[1]
                    x, u = result.x[-1], result.fields["u"][-1]
                    self.assertLess(trapezoid(abs(u - burgers(x, 1, 1e-3)), x), limit)


class Choice(NumericsTest):
    def test_a_front_that_is_too_thin_gets_the_answer_of_order_2(self):
        case = example("burgers2d")
        settings = "mesh.method=fixed", "domain.nodes=21"
        summary, chosen = self.solve(case, *settings)
        self.assertEqual([attempt["order"] for attempt in summary["attempts"]], [6, 2])
        np.testing.assert_equal(chosen.fields, self.solve(case, *settings, SECOND_ORDER)[1].fields)

    def test_a_front_that_starts_in_a_corner_keeps_its_order(self):
        case = example("burgers2d").partition("[time]")[0] + "[time]\nend = 1\n"
        summary, _ = self.solve(case, "domain.nodes=41")
        self.assertEqual((summary["order"], summary["notes"]), (6, []))
        self.assertLess(summary["errors"]["u"]["l2"], 5e-5)

    def test_terms_that_jump_keep_order_2_or_warn(self):
        case = unit_case(1, 0.01, diffusion="if(x < 0.43, 1, 0.1)", initial="cos(pi*x)")
        self.assertEqual(self.solve(case)[0]["order"], 2)
        notes = self.solve(case, "accuracy.order=4")[0]["notes"]
        self.assertIn("reads it at points only", " ".join(notes))

    def test_an_order_that_is_not_to_be_had_is_refused(self):
        case = self.write_case(example("burgers2d"))
        for settings, phrase in (
            (["accuracy.order=3"], "2, 4 or 6"),
            (["accuracy.order=6", "domain.speed={right=1}"], "needs walls that rest"),
            (["accuracy.order=4", "domain.nodes=7", "mesh.coarsening=1"], "at least 8 nodes"),
            (["accuracy.order=4", "fields.u.scheme=upwind"], "upwind"),
        ):
            options = [f"--set={setting}" for setting in settings]
            self.assert_refused(["run", case, *options], "accuracy.order", phrase)
