"""The upwind flux against exact solutions of hyperbolic problems.

With FIGURES=1 in the environment, the tests print what they measure.
"""

import os

import numpy as np
from numerics import NumericsTest, example, integrals, toml

METHODS = ("fixed", "mmpde")
STIRRED = {"density": "1 + 2*exp(-6*((x - 0.3 - t)^2 + (y - 0.2 - t)^2))"}


def upwind(flux, **more):
    return {"flux": flux, "scheme": "upwind"} | more


def channel(fields, nodes, end):
    """For problems in x alone."""
    domain = {"x": [-1, 1], "y": [0, 1], "nodes": [nodes, 5]}
    return {"domain": domain, "fields": fields, "time": {"end": end, "outputs": 5}}


def square(fields, nodes, end, **more):
    domain = {"x": [0, 1], "y": [0, 1], "nodes": nodes}
    return {"domain": domain, "fields": fields, "time": {"end": end, "outputs": 1}} | more


def shallow_water(depth, g=1):
    return {
        "h": upwind(["hu", "hv"], initial=depth),
        "hu": upwind([f"hu^2/h + {g}*h^2/2", "hu*hv/h"], initial=0),
        "hv": upwind(["hu*hv/h", f"hv^2/h + {g}*h^2/2"], initial=0),
    }


def in_a_tank(water):
    """Solid walls, along which the water slips."""
    shut = {"value": 0}
    water["h"]["boundary"] = {"flux": 0}
    water["hu"]["boundary"] = {"flux": 0, "left": shut, "right": shut}
    water["hv"]["boundary"] = {"flux": 0, "bottom": shut, "top": shut}
    return water


def jump(left, right):
    """A node right on the jump takes the mean."""
    return f"{(left + right) / 2} - {(left - right) / 2}*tanh(1e4*x)"


def root(function, low, high):
    """Of a rising function, by bisection."""
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if function(middle) > 0 else (middle, high)
    return low


def stoker(speed, deep, shallow):
    """The depth at x/t = speed after a dam breaks with g = 1, and that between the two waves."""

    def behind_bore(h):
        return (h - shallow) * np.sqrt((h + shallow) / (2 * h * shallow))

    middle = root(lambda h: behind_bore(h) - 2 * (deep**0.5 - h**0.5), shallow, deep)
    bore = middle * behind_bore(middle) / (middle - shallow)
    fan = np.clip((2 * deep**0.5 - speed) / 3, middle**0.5, deep**0.5) ** 2
    return np.where(speed < bore, fan, shallow), middle


def sod(speed):
    """The density at x/t = speed in Sod's shock tube, with gamma = 1.4."""
    sound = 1.4**0.5

    def behind_shock(p):
        return (p - 0.1) / np.sqrt(0.125 * (1.2 * p + 0.02))

    p = root(lambda p: behind_shock(p) - 5 * sound * (1 - p ** (1 / 7)), 0.1, 1)
    contact = behind_shock(p)
    shocked = 0.125 * (6 * p + 0.1) / (p + 0.6)
    fan = np.clip((5 - speed / sound) / 6, p ** (1 / 7), 1) ** 5
    return np.select(
        [speed < contact, speed < contact / (1 - 0.125 / shocked)], [fan, shocked], 0.125
    )


def mean_error(result, name, exact):
    """Of the interpolants along the rows of a channel, at the end."""
    x = np.linspace(-1, 1, 20001)
    rows = zip(result.x[-1], result.fields[name][-1], strict=True)
    u = np.array([np.interp(x, *row) for row in rows])
    return abs(u - exact(x / result.time[-1])).mean()


def ripple(values):
    """The most by which values that should fall along x rise again."""
    return (values - np.minimum.accumulate(values, axis=-1)).max()


class UpwindTest(NumericsTest):
    def show(self, *labels, **figures):
        if os.environ.get("FIGURES"):
            texts = (f"{name} {value:.3g}" for name, value in figures.items())
            print(self.id().split(".")[-1], *labels, *texts, sep="  ")

    def assert_conserved(self, result, name, tolerance=1e-13):
        totals = integrals(result, name)
        self.show(name, drift=abs(totals / totals[0] - 1).max())
        np.testing.assert_allclose(totals, totals[0], rtol=tolerance)


class ShallowWater(UpwindTest):
    def test_a_plane_dam_break_converges_without_overshoot(self):
        for deep, shallow in ((2, 1), (1, 0.05)):  # the second fan is transonic
            for method in METHODS:
                with self.subTest(deep=deep, shallow=shallow, method=method):
                    errors = [self.dam_break(deep, shallow, method, n) for n in (51, 101, 201)]
                    self.assertLess(errors[-1], 0.005)
                    self.assertLess(np.diff(errors).max(), 0)
                    self.assertGreater(np.log2(errors[0] / errors[-1]) / 2, 0.8)

    def dam_break(self, deep, shallow, method, nodes):
        case = channel(in_a_tank(shallow_water(jump(deep, shallow))), nodes, 0.5)
        case["domain"]["nodes"][1] = (nodes - 1) * 2 // 25 + 1  # the mesh need not stay plane
        summary, result = self.solve(case, f"mesh.method={method}")
        error = mean_error(result, "h", lambda speed: stoker(speed, deep, shallow)[0])
        h = result.fields["h"][1:]
        middle = stoker(0, deep, shallow)[1]
        past_fan = result.x[1:] > (2 * deep**0.5 - 2 * middle**0.5) * result.time[1:, None, None]
        excess = max(h.max() - deep, h[past_fan].max() - middle, shallow - h.min()) / (
            deep - shallow
        )
        rise = ripple(h[-1]) / (deep - shallow)
        self.show(
            deep,
            shallow,
            method,
            nodes,
            error=error,
            overshoot=excess,
            ripple=rise,
            steps=summary["steps"],
        )
        self.assertLess(max(excess, rise), 0.015)
        self.assertEqual(summary["newton_iterations"], 0)
        self.assert_conserved(result, "h")
        return error

    def test_a_film_of_water_keeps_a_positive_depth(self):
        case = channel(in_a_tank(shallow_water("if(x < 0, 1, 1e-6)")), 61, 0.4)
        for method in METHODS:
            with self.subTest(method=method):
                result = self.solve(case, f"mesh.method={method}")[1]
                self.assertGreater(result.fields["h"].min(), 0)
                self.assertLess(mean_error(result, "h", lambda s: stoker(s, 1, 1e-6)[0]), 0.015)

    def test_the_example_keeps_its_mass_across_the_seams(self):
        settings = ("domain.nodes=21", "time.end=1.2", "time.step=0.06", "mesh.tau=0.1")
        result = self.solve(example("dam_break"), *settings)[1]
        self.assertGreater(abs(result.fields["h"][-1, :, 0] - 10).max(), 0.1)
        self.assert_conserved(result, "h")

    def test_a_wall_reflects_a_bore(self):
        fields = shallow_water(1)
        fields["h"]["boundary"] = {"flux": 0, "left": {"flux": -0.5}}
        fields["hu"] |= {"initial": 0.5, "boundary": {"gradient": 0, "right": {"value": 0}}}
        fields["hv"]["boundary"] = {"value": 0, "right": {"flux": 0}}
        piled = root(lambda h: (h - 1) * np.sqrt((h + 1) / (2 * h)) - 0.5, 1, 3)
        for method in METHODS:
            with self.subTest(method=method):
                result = self.solve(channel(fields, 61, 1), f"mesh.method={method}")[1]
                behind = result.fields["h"][-1][result.x[-1] > 0.4]
                self.show(method, error=abs(behind / piled - 1).max())
                np.testing.assert_allclose(behind, piled, rtol=0.01)
                np.testing.assert_allclose(integrals(result, "h"), 2 + result.time / 2, rtol=1e-12)

    def test_waves_leave_through_the_default_walls(self):
        result = self.solve(channel(shallow_water(jump(2, 1)), 61, 2), "mesh.method=fixed")[1]
        self.show(error=abs(result.fields["h"][-1] / stoker(0, 2, 1)[1] - 1).max())
        np.testing.assert_allclose(result.fields["h"][-1], stoker(0, 2, 1)[1], rtol=0.02)

    def test_units_do_not_matter(self):
        metres = channel(shallow_water(jump(2, 1)), 41, 0.5)
        millimetres = channel(shallow_water(jump(2000, 1000), g=0.001), 41, 0.5)
        millimetres["fields"]["h"]["flux"] = ["hu/64", "hv"]
        millimetres["fields"]["hu"]["flux"] = ["hu^2/h/64 + 0.064*h^2/2", "hu*hv/h"]
        millimetres["fields"]["hv"]["flux"][0] += "/64"
        one, other = (self.solve(c, "mesh.method=fixed")[1] for c in (metres, millimetres))
        np.testing.assert_allclose(other.fields["h"], 1000 * one.fields["h"], rtol=1e-10)

    def test_any_thread_count_gives_the_same_bits(self):
        settings = ("domain.nodes=161", "time.end=0.01", "mesh.method=fixed")
        self.assert_same_bits_on_two_threads(example("dam_break"), *settings)


class OtherLaws(UpwindTest):
    def assert_solves(self, flux, left, right, exact, limit):
        for method in METHODS:
            with self.subTest(method=method):
                case = channel({"u": upwind([flux, 0], initial=jump(left, right))}, 81, 0.5)
                result = self.solve(case, f"mesh.method={method}")[1]
                self.show(method, error=mean_error(result, "u", exact))
                self.assertLess(mean_error(result, "u", exact), limit)
                u = result.fields["u"]
                self.assertLess(abs(u - np.clip(u, *sorted([left, right]))).max(), 1e-12)

    def test_a_shock_has_the_speed_of_rankine_and_hugoniot(self):
        self.assert_solves("u^2/2", 2, -0.5, lambda speed: np.where(speed < 0.75, 2, -0.5), 0.02)

    def test_a_transonic_jump_opens_into_a_fan(self):
        self.assert_solves("u^2/2", -1, 1, lambda speed: np.clip(speed, -1, 1), 0.01)

    def test_a_flux_that_is_not_convex(self):
        # Buckley and Leverett: no wave moves in either of the first states.
        u = np.linspace(1, 0.5**0.5, 1000)
        speeds = 2 * u * (1 - u) / (u**2 + (1 - u) ** 2) ** 2
        self.assert_solves(
            "u^2/(u^2 + (1 - u)^2)", 1, 0, lambda speed: np.interp(speed, speeds, u, right=0), 0.01
        )

    def test_a_shock_oblique_to_the_mesh(self):
        shock = upwind(["u^2/2", "u^2/4"], exact="0.5 - 0.5*tanh(1e3*(x + y/2 - 0.3 - 0.625*t))")
        errors = []
        for settings in (["mesh.method=fixed"], [], ["mesh.coarsening=2"]):
            summary, result = self.solve(square({"u": shock}, 25, 0.5), *settings)
            errors.append(summary["errors"]["u"]["integrated_l2"])
            self.show(*settings, error=errors[-1], steps=summary["steps"])
            self.assertLess(abs(result.fields["u"] - 0.5).max(), 0.5 + 1e-12)
        self.assertLess(max(errors[1:]), 0.7 * errors[0])

    def test_sods_shock_tube(self):
        pressure = "0.4*(e - m^2/(2*rho))"
        fields = {
            "rho": upwind(["m", 0], initial=jump(1, 0.125)),
            "m": upwind([f"m^2/rho + {pressure}", 0], initial=0),
            "e": upwind([f"(e + {pressure})*m/rho", 0], initial=jump(2.5, 0.25)),
        }
        for method in METHODS:
            with self.subTest(method=method):
                result = self.solve(channel(fields, 101, 0.4), f"mesh.method={method}")[1]
                error = mean_error(result, "rho", sod)
                excess = ripple(result.fields["rho"][-1]) / 0.875
                self.show(method, error=error, ripple=excess)
                self.assertLess(error, 0.01)
                self.assertLess(excess, 0.01)

    def test_a_fast_field_does_not_smear_one_that_it_leaves_alone(self):
        still = upwind([0, 0], initial=jump(1, 0))
        fields = {"u": still, "v": upwind(["5*v", 0], initial="x")}
        u = self.solve(channel(fields, 21, 0.1), "mesh.method=fixed")[1].fields["u"]
        np.testing.assert_equal(u[-1], u[0])


class SmoothSolutions(UpwindTest):
    def assert_second_order(self, fields, periodic=None, monitor=STIRRED, least=1.75):
        for method in METHODS:
            with self.subTest(method=method):
                errors = []
                for nodes in (25, 49):
                    # One smoothing width, so that both meshes sample the same map.
                    smoothing = {"smoothing": (nodes - 1) ** 2 / 128}
                    case = square(fields, nodes, 0.3, monitor=monitor | smoothing)
                    case["domain"] |= {"periodic": periodic} if periodic else {}
                    case["time"]["step"] = 0.72 / (nodes - 1)
                    summary = self.solve(case, f"mesh.method={method}", "mesh.tau=0.1")[0]
                    errors.append(np.array([e["l2"] for e in summary["errors"].values()]))
                order = min(np.log2(errors[0] / errors[1]))
                self.show(
                    method, error=max(errors[1]), order=order, newton=summary["newton_iterations"]
                )
                self.assertGreater(order, least)

    def test_advection_through_walls(self):
        self.assert_second_order({"u": upwind(["u", "-u/2"], exact="exp(x + y - t/2)")})

    def test_advection_across_seams(self):
        wave = upwind(["u", "-u/2"], exact="sin(2*pi*(x - t)) + cos(2*pi*(y + t/2))")
        monitor = {"density": "2 + sin(2*pi*(x + t))*sin(2*pi*y)"}
        self.assert_second_order({"u": wave}, ["x", "y"], monitor, least=1.6)  # peaks are clipped

    def test_sound(self):
        along_x, along_y = "exp(x - t)", "exp(y + t)"
        fields = {
            "p": upwind(["u", "v"], exact=f"{along_x} + {along_y}"),
            "u": upwind(["p", 0], exact=along_x),
            "v": upwind([0, "p"], exact=f"-{along_y}"),
        }
        self.assert_second_order(fields)

    def test_diffusion_a_source_a_given_wind_and_each_kind_of_wall(self):
        u = "exp(x - y - t)"
        for d in (0.02, 2):  # explicit, and implicit
            walls = {"value": u, "right": {"gradient": u}, "top": {"flux": f"({d} + 0.5)*{u}"}}
            source = f"(t*x + t - 0.5 - 2*{d})*{u} + u^2 - {u}^2"
            field = upwind(["wind*u", "u/2"], diffusion=d, source=source, exact=u, boundary=walls)
            self.assert_second_order({"wind": {"value": "1 + t*x"}, "u": field})

    def test_a_central_field_in_the_same_system(self):
        u, v = "exp(x - t) + exp(y)", "exp(x - t)"
        central = {"flux": ["u", 0], "diffusion": 0.1, "source": f"-0.1*{v}", "exact": v}
        # On the moving mesh the order of u climbs slowly, to 1.86 at 193 nodes.
        self.assert_second_order({"u": upwind(["v", 0], exact=u), "v": central}, least=1.6)


class Steps(UpwindTest):
    def test_a_step_far_beyond_the_courant_limit_is_stable(self):
        case = channel({"u": upwind(["u", 0], initial=jump(1, 0))}, 81, 0.6)
        summary, result = self.solve(case, "time.step=0.6", "time.outputs=1", "mesh.method=fixed")
        self.assertEqual(summary["steps"], 1)
        self.assertLess(mean_error(result, "u", lambda speed: speed < 1), 0.025)

    def test_a_wind_that_rises_from_rest(self):
        case = channel({"u": upwind(["4*t*u", 0], initial=jump(1, 0))}, 81, 0.5)
        result = self.solve(case, "time.step=0.5", "time.outputs=1", "mesh.method=fixed")[1]
        self.assertLess(mean_error(result, "u", lambda speed: speed < 1), 0.025)
        self.assertLess(ripple(result.fields["u"]), 1e-12)

    def test_a_stiff_source_does_not_shorten_the_steps(self):
        # The relaxation system of Jin and Xin, whose limit is Burgers' equation.
        fields = {
            "u": upwind(["v", 0], initial=jump(1, 0)),
            "v": upwind(["1.5*u", 0], source="1e7*(u^2/2 - v)", initial=f"({jump(1, 0)})^2/2"),
        }
        summary, result = self.solve(channel(fields, 61, 0.8), "mesh.method=fixed")
        error = mean_error(result, "u", lambda speed: speed < 0.5)
        self.show(error=error, steps=summary["steps"], rejected=summary["rejected_steps"])
        self.assertLess(summary["steps"], 200)
        self.assertLess(error, 0.025)

    def test_the_tolerance_governs_a_source(self):
        case = square({"u": upwind([0, 0], source="-40*t*u", exact="(1 + x)*exp(-20*t^2)")}, 5, 5)
        errors = [
            self.solve(case, "mesh.method=fixed", f"time.tolerance={tolerance}")[0]["errors"]["u"][
                "integrated_l2"
            ]
            for tolerance in (1e-4, 1e-7)
        ]
        self.show(loose=errors[0], tight=errors[1])
        self.assertLess(errors[1], errors[0] / 30)

    def test_viscosity_at_a_bore_does_not_stall(self):
        fields = shallow_water(jump(2, 1))
        for name in ("hu", "hv"):
            fields[name]["diffusion"] = 0.002
        for method in METHODS:
            summary = self.solve(channel(fields, 61, 0.5), f"mesh.method={method}")[0]
            self.show(method, steps=summary["steps"], rejected=summary["rejected_steps"])
            self.assertLess(summary["steps"] + summary["rejected_steps"], 600)


class Messages(UpwindTest):
    def notes(self, fields, *settings, status=0):
        case = channel(fields, 41, 0.5)
        summary = self.solve(case, "mesh.method=fixed", *settings, status=status)[0]
        return " ".join(summary["notes"])

    def test_an_oscillating_central_field_is_pointed_to_the_scheme(self):
        shock = {"flux": ["u^2/2", 0], "initial": jump(1, 0), "scheme": "central"}
        wave = {"flux": ["v", 0], "exact": "sin(15*(x - t))"}  # eight nodes to a period
        notes = self.notes({"u": shock, "v": wave})
        self.assertIn('scheme = "upwind" in [fields.u]', notes)
        self.assertNotIn("fields.v", notes)
        self.assertEqual(self.notes({"u": shock | {"diffusion": 0.03}}), "")

    def test_a_failed_run_is_too(self):
        fields = shallow_water(jump(2, 1))
        fields["hu"]["source"] = "sqrt(0.4 - t)"
        for field in fields.values():
            field["scheme"] = "central"
        self.assertIn("[fields.h]", self.notes(fields, status=3))

    def test_bad_input_is_named(self):
        for field, phrases in (
            (upwind(["u", 0], initial=1, scheme="upwnd"), ["fields.u.scheme", "upwind"]),
            ({"value": 1, "scheme": "upwind"}, ["fields.u.scheme", "obeys no equation"]),
            (upwind(["1/u", 0], initial=0), ["fields.u.flux", "must be finite"]),
            (upwind(["sqrt(u)", 0], initial=0), ["fields.u.flux", "wave speed"]),
        ):
            with self.subTest(phrases[1]):
                name = self.write_case(toml(channel({"u": field}, 11, 1)))
                self.assert_refused(["check", name], "case.toml", *phrases)

    def test_waves_too_fast_to_follow_end_the_run(self):
        case = channel({"u": upwind(["if(t < 0.25, 1, 1e13)*u", 0], initial="x")}, 11, 1)
        for settings in ([], ["time.step=0.03"]):
            summary = self.solve(case, "mesh.method=fixed", *settings, status=3)[0]
            self.assertIn("the fastest wave", summary["message"])
            self.assertAlmostEqual(summary["time"], 0.25, delta=1e-6)
