"""Equations beyond the basic form, against values that were found without kinemesh.

Each sets nothing but the node count, and must be right to 0.5 % of its field's range.
"""

import math

import numpy as np
from numerics import NumericsTest, example, integrals, unit_case, value_on_line
from support import slow

LAMBDA = 0.6200626333  # of Neumann's solution, for a Stefan number of 1

FIVE_SPOT = """
[domain]
x = [0, 1]
y = [0, 1]

[define]
inject = "4*exp(-(x^2 + y^2)/0.02^2)/(pi*0.02^2)"
produce = "4*exp(-((x - 1)^2 + (y - 1)^2)/0.02^2)/(pi*0.02^2)"

[fields.p]
capacity = 0
diffusion = 1
source = "inject - produce"

[fields.s]
flux = ["-s*p_x", "-s*p_y"]
source = "inject - produce*s"
scheme = "upwind"
initial = 0
boundary = { flux = 0 }

[time]
end = 1
stop = "at(s, 1, 1) > 0.5"

[output]
series = { water_cut = "integral(produce*s)/integral(produce)" }
"""

COMPRESSIBLE_CAVITY = """
[domain]
x = [0, 1]
y = [0, 1]

[fields.u]
flux = ["u*u + p", "u*v"]
diffusion = 0.01
initial = 0
boundary = { value = 0, top = { value = 1 } }

[fields.v]
flux = ["u*v", "v*v + p"]
diffusion = 0.01
initial = 0
boundary = { value = 0 }

[fields.p]
flux = ["10*u", "10*v"]
diffusion = 1e-3
initial = 0
boundary = { flux = 0 }

[time]
end = 20

[output]
points = [3, 201]
"""


def elliptic_k(m):
    """The complete elliptic integral of the first kind, by the midpoint rule."""
    angles = (np.arange(32) + 0.5) * math.pi / 64
    return math.pi / 2 * np.mean((1 - m * np.sin(angles) ** 2) ** -0.5)


def five_spot_time(share):
    """The pore volumes after which potential flow brings the well that share of water."""
    return math.pi / 2 * elliptic_k(math.sin(math.pi * share / 2) ** 2) / elliptic_k(0.5) ** 2


class Line(NumericsTest):
    def assert_values(self, result, time, expected, name="u"):
        allowed = 0.005 * np.ptp(result.fields[name][-1])
        for x, value in expected.items():
            self.assertAlmostEqual(value_on_line(result, x, time, name), value, delta=allowed)

    def test_chemotaxis(self):
        """Finite volumes on 800 even cells."""
        _, result = self.solve(example("chemotaxis"))
        values = {0: 0.96075, 0.25: 1.02953, 0.5: 0.99200, 0.75: 0.96804, 1: 1.05191}
        self.assert_values(result, 200, values, "n")

    def test_cahn_hilliard_however_it_is_typed(self):
        """A cosine series of 256 terms."""
        start = "0.2 + 0.1*cos(2*pi*x)"
        closed = {"flux": "-mu_x", "initial": start, "boundary": {"flux": 0}}
        potential = "u^3 - u - 0.0025*u_xx"
        by_source = {"capacity": 0, "source": potential + " - mu"}
        by_flux = {"capacity": 0, "flux": "-0.0025*u_x", "source": "mu + u - u^3"}
        ways = [
            {"fields": {"u": closed, "mu": by_source}},
            {"fields": {"u": closed, "mu": {**by_flux, "boundary": {"flux": 0}}}},
            {"fields": {"u": {"source": "mu_xx", "initial": start}, "mu": by_source}},
            {
                "define": {"mu": potential},
                "fields": {"u": {**closed, "boundary": {"flux": 0, "gradient": 0}}},
            },
        ]
        for way in ways:
            with self.subTest(way):
                totals = self.totals({**unit_case(1, 0.5), **way}, "u", "domain.nodes=121")
                result = self.read_result()
                self.assert_values(result, 0.05, {0: 0.31919, 0.25: 0.58993, 0.5: -0.66567})
                self.assert_values(result, 0.5, {0: 0.99912, 0.25: 0.60879, 0.5: -0.98597})
                np.testing.assert_allclose(totals, 0.2, atol=5e-5)

    def test_steady_layers(self):
        for width in (1e-3, 1e-5):
            u = {"flux": "u", "diffusion": width, "source": 1, "boundary": {"value": 0}}
            summary, result = self.solve({"domain": {"x": [0, 1]}, "fields": {"u": u}})
            self.assertEqual((summary["status"], summary["notes"]), ("converged", []))
            places = [0.5, 1 - 5 * width, 1 - width]
            self.assert_values(result, 0, {x: x - math.exp((x - 1) / width) for x in places})

    def test_stefan(self):
        for method in ("mfd", "fixed", "gcl"):
            _, result = self.solve(example("melting"), f"mesh.method={method}")
            np.testing.assert_allclose(result.x[:, -1], 2 * LAMBDA * result.time**0.5, atol=5e-4)
            self.assert_values(result, 1, {0.5: 0.553923})

    def test_melting_by_enthalpy(self):
        start = f"if(x < 2*{LAMBDA}*sqrt(t), 2 - erf(x/(2*sqrt(t)))/erf({LAMBDA}), 0)"
        walls = {"left": {"value": 2}, "right": {"value": 0}}
        for terms in ({"diffusion": "u > 1"}, {"flux": "-T_x"}):
            case = unit_case(1, 0.4, initial=start, boundary=walls, **terms)
            case["define"] = {"T": "max(u - 1, 0)"}
            _, result = self.solve(case, "time.start=0.01", "domain.nodes=101")
            u = result.fields["u"]
            self.assertGreater(u.min(), -1e-4)
            front = np.interp(-0.5, -u[-1], result.x[-1])
            self.assertAlmostEqual(front, 2 * LAMBDA * 0.4**0.5, delta=0.005)

    def test_growing_domain(self):
        for walls in ({"gradient": 0}, {"flux": 0}):
            case = unit_case(1, 1, flux="x*u/(1 + t)", diffusion=0.1, initial="1 + cos(pi*x)")
            case["fields"]["u"]["boundary"] = walls
            _, result = self.solve(case, "domain.speed.right=1")
            self.assert_values(result, 1, {0: 0.805249, 0.5: 0.715844, 2: 0.194751})
            np.testing.assert_allclose(integrals(result, "u"), 1, atol=5e-5)

    def test_a_melting_peak_as_capacity_and_as_storage(self):
        """Differences on 1600 even cells."""
        walls = {"left": {"value": "1 - exp(-50*t)"}, "right": {"value": 0}}
        for terms in (
            {"capacity": "1 + 20*exp(-100*(u - 0.5)^2)"},
            {"storage": "u + sqrt(pi)*erf(10*(u - 0.5))"},
        ):
            _, result = self.solve(
                unit_case(1, 0.2, diffusion=1, initial=0, boundary=walls, **terms)
            )
            self.assert_values(result, 0.2, {0.1: 0.71377, 0.25: 0.40774, 0.5: 0.23061})

    def test_ions_come_to_boltzmanns_distribution_in_time_and_as_a_steady_state(self):
        in_time = example("electrodes")
        for case in (in_time.replace("0.5", "20"), in_time.partition("[time]")[0]):
            summary, result = self.solve(case)
            cations, phi = result.fields["cations"][-1], result.fields["phi"][-1]
            self.assertGreater(cations.max(), 6)
            self.assertLess(np.ptp(np.log(cations) + phi), 0.01)
            self.assertAlmostEqual(summary["fields"]["cations"]["integral"], 2, delta=1e-4)

    def test_a_soliton_of_korteweg_and_de_vries_keeps_its_shape_in_few_steps(self):
        case = unit_case(1, 2, flux="3*u^2 + v", exact="2*sech(x - 4*t + 4)^2")
        case["domain"] = {"x": [-15, 15], "nodes": 161, "periodic": ["x"]}
        case["fields"]["v"] = {"capacity": 0, "source": "u_xx - v"}
        summary, _ = self.solve(case)
        self.assertLess(summary["errors"]["u"]["max"], 0.01)
        self.assertLess(summary["steps"], 10000)

    def test_a_storage_takes_a_sudden_wall_value(self):
        """The heat that enters grows as the root of the time."""
        for storage in ("u + u^3", "u + tanh(u/0.05)/2", "u + min(max(50*u, -0.5), 0.5)"):
            walls = {"left": {"value": 1}}
            case = unit_case(1, 0.02, storage=storage, diffusion=1, initial=-0.5, boundary=walls)
            case["output"] = {"series": {"heat": f"integral({storage})"}}
            self.solve(case, "domain.nodes=81")
            time, heat = self.read("series/time"), self.read("series/heat")
            late = time > 0.002
            gains = (heat - heat[0])[late] / time[late] ** 0.5
            np.testing.assert_allclose(gains, gains[-1], rtol=5e-3)

    def test_storages_with_a_root_or_with_layers_keep_what_enters(self):
        for storage, start in (("u + 2*u^0.7", 0), ("if(x < 0.3, 20, 1)*u", 293)):
            walls = {"left": {"flux": -1}}
            case = unit_case(1, 1, storage=storage, diffusion=1, initial=start, boundary=walls)
            gained = storage.replace("u", f"abs(u - {start})")
            case["output"] = {"series": {"gain": f"integral({gained})"}}
            self.assertAlmostEqual(self.solve(case)[0]["series"]["gain"], 1, delta=0.015)

    def test_a_shrinking_drop_keeps_its_salt(self):
        for symmetry in ("cylinder", "sphere"):
            for method in ("mfd", "fixed"):
                case = unit_case(1, 1.8, diffusion=0.01, initial=1, boundary={"flux": 0})
                case["domain"].update(symmetry=symmetry, speed={"right": -0.5})
                case["output"] = {"series": {"salt": "integral(u)"}}
                self.solve(case, f"mesh.method={method}")
                salt = self.read("series/salt")
                np.testing.assert_allclose(salt, salt[0], rtol=2e-4)

    def test_a_long_chain_of_reactions_gives_poissons_distribution(self):
        """So many fields get a sparse matrix in place of the band."""
        case = unit_case(1, 0.5)
        case["fields"] = {
            f"u{n}": {
                "diffusion": 0.1,
                "source": f"10*({f'u{n - 1}' if n > 0 else 0} - u{n})",
                "exact": f"(10*t)^{n}*exp(-10*t)/{math.factorial(n)}*cos(pi*x)*exp(-0.1*pi^2*t)",
                "boundary": {"gradient": 0},
            }
            for n in range(14)
        }
        errors = self.solve(case)[0]["errors"]
        self.assertLess(max(error["max"] for error in errors.values()), 2e-4)


class Plane(NumericsTest):
    def test_plate_with_robin_walls(self):
        """A product of two cosine series."""
        for walls in ({"gradient": "-2*u"}, {"flux": "2*u"}):
            case = unit_case(2, 0.2, diffusion=1, initial=1, boundary=walls)
            case["domain"] = {"x": [-1, 1], "y": [-1, 1]}
            places = {"a": "0, 0", "b": "1, 0", "c": "1, 1"}
            case["output"] = {"series": {name: f"at(u, {at})" for name, at in places.items()}}
            found = self.solve(case)[0]["series"]
            np.testing.assert_allclose(
                list(found.values()), [0.842526, 0.420062, 0.209433], atol=1e-3
            )

    def test_a_mode_of_cahn_hilliard_grows_as_linear_theory_says(self):
        start = "1e-4*cos(2*pi*x)*cos(2*pi*y)"
        overrides = ["parameters.eps=0.05", f"fields.c.initial={start}", "domain.nodes=41"]
        for seams in ([], ['domain.periodic=["x"]']):
            totals = self.totals(example("cahn_hilliard"), "c", *overrides, *seams)
            result = self.read_result()
            wave = 8 * math.pi**2
            growth = math.exp(0.05 * wave * (1 - 0.05**2 * wave))
            self.assertAlmostEqual(
                result.fields["c"][-1].max() / 1e-4, growth, delta=0.005 * growth
            )
            self.assertLess(np.ptp(totals), 1e-12)

    def test_cavity(self):
        summary, _ = self.solve(example("cavity"))
        self.assertAlmostEqual(summary["fields"]["psi"]["min"], -0.1034, delta=0.005 * 0.1034)

    def test_a_clamped_beam_and_plate_sag_as_timoshenko_says(self):
        for dimensions, sag in ((1, 1 / 384), (2, 0.00126532)):
            case = unit_case(dimensions, 1, diffusion=1, source="m")
            del case["time"]
            case["fields"]["u"]["boundary"] = {"value": 0, "gradient": 0}
            case["fields"]["m"] = {"diffusion": 1, "source": 1, "boundary": "none"}
            found = self.solve(case, "domain.nodes=65")[0]["fields"]["u"]["max"]
            self.assertAlmostEqual(found, sag, delta=0.005 * sag)

    def test_a_pressure_needs_a_little_diffusion(self):
        """With it, Stokes's cavity has its least velocity of -0.2077 on the middle line."""
        case = unit_case(2, 1, flux=["p", 0], diffusion=1)
        del case["time"]
        case["fields"]["u"]["boundary"] = {"value": 0, "top": {"value": "(0 < x)*(x < 1)"}}
        case["fields"]["v"] = {"flux": [0, "p"], "diffusion": 1, "boundary": {"value": 0}}
        case["fields"]["p"] = {"capacity": 0, "flux": ["u", "v"], "boundary": {"flux": 0}}
        case["output"] = {"points": [3, 201]}
        message = self.solve(case, "domain.nodes=9", status=3)[0]["message"]
        self.assertIn("The equation of p does not read p", message)
        self.solve(case, "fields.p.diffusion=1e-5", "domain.nodes=65")
        self.assertAlmostEqual(self.read("samples/u")[-1, :, 1].min(), -0.2077, delta=0.005)

    def test_a_wave_needs_only_the_value_of_its_displacement(self):
        for dimensions, walls in ((1, {}), (1, {"boundary": "none"}), (2, {})):
            mode = "sin(pi*x)" + "*sin(pi*y)" * (dimensions - 1)
            case = unit_case(dimensions, 0.7, source="v", exact=f"{mode}*cos(pi*t)")
            laplacian = ["u_xx", "(u_xx + u_yy)/2"][dimensions - 1]
            case["fields"]["v"] = {"source": laplacian, "initial": 0, **walls}
            summary, result = self.solve(case)
            self.assertLess(summary["errors"]["u"]["max"], 3e-3)
            speed = math.pi * math.tan(0.7 * math.pi) * result.fields["u"][-1]
            np.testing.assert_allclose(result.fields["v"][-1], -speed, atol=0.2)

    def test_a_condition_may_read_gradients(self):
        """An oblique derivative, that of another field, and a Robin wall written as a value."""
        for dimensions in (1, 2):
            y = "y" if dimensions == 2 else "0"
            along = "u_y/2 - u" if dimensions == 2 else "0"
            case = unit_case(dimensions, 0.2, diffusion=0.1, source="0.1*u")
            growth = 0.6 if dimensions == 2 else 0.2
            exact = f"exp(x + 2*{y} + {growth}*t)"
            walls = {"value": exact, "right": {"gradient": f"v_x/3 + {along}"}}
            case["fields"]["u"].update(exact=exact, boundary=walls)
            case["fields"]["v"] = {"diffusion": 0.1, "source": "0.1*v", "exact": f"3*{exact}"}
            robin = {"value": f"v_x/2 + 1.5*{exact}"}
            case["fields"]["v"]["boundary"] = {"value": f"3*{exact}", "left": robin}
            coarse, fine = (self.solve(case, f"domain.nodes={n}")[0]["errors"] for n in (17, 33))
            for name in "uv":
                self.assertLess(fine[name]["l2"], coarse[name]["l2"] / 3)
                self.assertLess(fine[name]["l2"], 5e-3)

    def test_a_front_melts_alike_in_a_plane(self):
        overrides = ["domain.y=[0, 1]", "domain.nodes=[21, 9]"]
        for seams in ([], ['domain.periodic=["y"]']):
            _, result = self.solve(example("melting"), *overrides, *seams)
            np.testing.assert_allclose(result.x[-1, :, -1], 2 * LAMBDA, atol=1e-3)

    def test_franks_disc_grows_into_its_undercooled_melt(self):
        """With the similarity solution for a radius of 2 sqrt(t)."""
        integral = (
            "(-0.5772156649 - log(s) + s - s^2/4 + s^3/18 - s^4/96"
            " + s^5/600 - s^6/4320 + s^7/35280)"
        )
        case = {
            "domain": {
                "grid": ["(1 + 0.4*xi)*cos(eta)", "(1 + 0.4*xi)*sin(eta)"],
                "nodes": 17,
                "speed": {"left": "-hypot(u_x, u_y)"},
            },
            "define": {"s": "(x^2 + y^2)/(4*t)"},
            "fields": {"u": {"diffusion": 1, "exact": f"exp(1)*({integral} - 0.2193839344)"}},
            "time": {"start": 0.25, "end": 0.4},
        }
        sides = {"gradient": 0}
        case["fields"]["u"]["boundary"] = {"left": {"value": 0}, "bottom": sides, "top": sides}
        _, result = self.solve(case)
        radii = np.hypot(result.x[-1, :, 0], result.y[-1, :, 0])
        np.testing.assert_allclose(radii, 2 * 0.4**0.5, rtol=2e-3)

    def test_heat_in_a_cylinder_decays_as_its_first_bessel_mode(self):
        bessel = " + ".join(
            f"({(-1) ** k / math.factorial(k) ** 2})*(2.404825557695773*x/2)^{2 * k}"
            for k in range(9)
        )
        exact = f"({bessel})*cos(pi*y)*exp(-(2.404825557695773^2 + pi^2)*t)"
        case = unit_case(2, 0.1, diffusion=1, exact=exact)
        summary, _ = self.solve(case, "domain.symmetry=cylinder")
        self.assertLess(summary["errors"]["u"]["max"], 5e-4)

    @slow
    def test_five_spot(self):
        _, result = self.solve(FIVE_SPOT)
        time, water_cut = self.read("series/time"), self.read("series/water_cut")
        tolerances = {0.01: 0.01, 0.1: 0.006, 0.2: 0.005, 0.35: 0.005, 0.5: 0.005}
        for share, tolerance in tolerances.items():
            reached = time[np.argmax(water_cut > share)]
            self.assertAlmostEqual(reached, five_spot_time(share), delta=tolerance)
        self.assert_between(-1e-6, result.fields["s"].min(), 1)
        self.assertLess(result.fields["s"].max(), 1.001)

    @slow
    def test_cavity_by_artificial_compressibility(self):
        """Ghia, Ghia and Shin's least velocity on the middle line."""
        self.solve(COMPRESSIBLE_CAVITY)
        self.assertAlmostEqual(self.read("samples/u")[-1, :, 1].min(), -0.2109, delta=0.005 * 1.25)
