"""Shocks, beds and dry ground, with no word on the scheme."""

import numpy as np
from numerics import NumericsTest, integrals, toml, unit_case, value_on_line
from test_upwind import STIRRED, in_a_tank, ripple, sod

INFLOW = {"left": {"value": 1}, "right": {"gradient": 0}}


def line(fields, end, x=(-1, 1), **time):
    return {"domain": {"x": x}, "fields": fields, "time": {"end": end} | time}


def channel_water(depth, g=1, source=0):
    discharge = {"flux": f"q^2/h + {g}*h^2/2", "source": source, "initial": 0}
    return {"h": {"flux": "q"} | depth, "q": discharge}


def lake(bed, surface=1):
    fields = {
        "h": {"flux": ["hu", "hv"], "initial": f"max(0, {surface} - b)"},
        "hu": {"flux": ["hu^2/h + 4*h^2", "hu*hv/h"], "source": "-8*h*b_x", "initial": 0},
        "hv": {"flux": ["hu*hv/h", "hv^2/h + 4*h^2"], "source": "-8*h*b_y", "initial": 0},
    }
    case = unit_case(2, 0.3) | {"fields": in_a_tank(fields) | {"b": {"value": bed}}}
    case["domain"]["nodes"] = 25
    return case


def gas(density, momenta, energy):
    names = ["mx", "my"][: len(momenta)]
    pressure = f"0.4*(e - ({' + '.join(f'{m}^2' for m in names)})/(2*rho))"
    fields = {"rho": {"flux": names, "initial": density}}
    for m, start in zip(names, momenta, strict=True):
        flux = [f"{m}*{other}/rho" + (f" + {pressure}" if other == m else "") for other in names]
        fields[m] = {"flux": flux, "initial": start}
    return fields | {"e": {"flux": [f"(e + {pressure})*{m}/rho" for m in names], "initial": energy}}


def sod_by_roe(x, end):
    """The density, by Roe's solver with the monotonised central limiter, on cells round x."""
    q = np.where(x < 0, [[1], [0], [2.5]], [[0.125], [0], [0.25]])
    time, width = 0, x[1] - x[0]
    while time < end:
        cells = np.pad(q, [(0, 0), (2, 2)], mode="edge")
        rho, m, e = cells
        u, h = (
            np.convolve(z / rho**0.5, [1, 1], "valid") / np.convolve(rho**0.5, [1, 1], "valid")
            for z in (m, 1.4 * e - 0.2 * m**2 / rho)
        )
        c = np.sqrt(0.4 * (h - u**2 / 2))
        speeds = np.array([u - c, u, u + c])
        vectors = np.array([np.ones_like(speeds), speeds, [h - u * c, u**2 / 2, h + u * c]])
        sizes = np.linalg.solve(vectors.transpose(2, 0, 1), np.diff(cells).T[..., None])[..., 0].T
        ratio = min(0.9 / abs(speeds).max(), (end - time) / width + 1e-12)
        s, own = speeds[:, 1:-1], sizes[:, 1:-1]
        other = np.where(s > 0, sizes[:, :-2], sizes[:, 2:])
        least = np.minimum(2 * np.minimum(abs(own), abs(other)), abs(own + other) / 2)
        second = abs(s) * (1 - ratio * abs(s)) / 2 * (own * other > 0) * np.sign(own) * least
        forward = (vectors[..., 1:-1] * (np.maximum(s, 0) * own - second)).sum(axis=1)
        backward = (vectors[..., 1:-1] * (np.minimum(s, 0) * own + second)).sum(axis=1)
        q = q - ratio * (forward[:, :-1] + backward[:, 1:])
        time += ratio * width
    return q[0]


def crossing(x, u, level):
    """Where values first pass a level."""
    n = np.argmax((u > level) != (u[0] > level))
    return x[n - 1] + (level - u[n - 1]) * (x[n] - x[n - 1]) / (u[n] - u[n - 1])


class OnALine(NumericsTest):
    def assert_front(self, result, level, place):
        u = result.fields["u"]
        self.assertAlmostEqual(crossing(result.x[-1], u[-1], level), place, delta=1e-3)
        self.assertLess(abs(u - 0.5).max(), 0.5 + 1e-12)

    def test_a_step_enters_through_the_wall(self):
        for flux, place in (("u^2/2", 0.25), ("u", 0.5)):
            result = self.solve(unit_case(1, 0.5, flux=flux, initial=0, boundary=INFLOW))[1]
            self.assert_front(result, 0.5, place)

    def test_buckley_and_leverett(self):
        flux = "u^2/(u^2 + 0.5*(1 - u)^2)"
        result = self.solve(unit_case(1, 0.5, flux=flux, initial=0, boundary=INFLOW))[1]
        self.assert_front(result, 0.29, 0.683013)  # by Welge's tangent
        found = value_on_line(result, [0.2, 0.4, 0.6, 0.75], 0.5)
        np.testing.assert_allclose(found, [0.789142, 0.685338, 0.607184, 0], atol=1e-3)

    def test_rain_runs_off_a_dry_slope(self):
        walls = INFLOW | {"left": {"value": 0}}
        h = {"flux": "5*h^(5/3)", "source": "1e-5*(t < 1200)", "initial": 0, "boundary": walls}
        result = self.solve(line({"h": h}, 1800, (0, 100), outputs=6))[1]
        by_characteristics = {
            (50, 300): 3e-3,
            (10, 1200): 1.5157e-3,
            (100, 1200): 6.0342e-3,
            (100, 1800): 2.1198e-3,
        }
        for (x, time), depth in by_characteristics.items():
            self.assertAlmostEqual(value_on_line(result, x, time, "h") / depth, 1, delta=2e-3)
        self.assertGreaterEqual(result.fields["h"].min(), 0)

    def test_a_wave_that_steepens_is_solved_again(self):
        case = line({"u": {"flux": "u^2/2", "initial": "-sin(pi*x)"}}, 0.5 + 1 / 3)
        case["domain"]["periodic"] = ["x"]
        summary, result = self.solve(case)
        self.assertEqual([attempt["order"] for attempt in summary["attempts"]], [4, 2])
        x, u = result.x[-1], result.fields["u"][-1]
        start = np.linspace(0.75, 1, 5)  # of characteristics that have not met the shock
        speed = -np.sin(np.pi * start)
        np.testing.assert_allclose(
            np.interp(start + speed * result.time[-1], x, u), speed, atol=2e-3
        )
        self.assertLess(abs(integrals(result, "u")).max(), 1e-12)
        self.assertEqual(self.solve(case, "time.end=0.1")[0]["order"], 4)

    def test_the_resolution_is_that_of_a_roe_solver(self):
        case = line(gas("if(x < 0, 1, 0.125)", [0], "if(x < 0, 2.5, 0.25)"), 0.4, outputs=1)
        for nodes in (100, 400):
            result = self.solve(case, "mesh.method=fixed", f"domain.nodes={nodes}")[1]
            x = result.x[-1]
            ours, roes = (
                abs(rho - sod(x / 0.4)).mean()
                for rho in (result.fields["rho"][-1], sod_by_roe(x, 0.4))
            )
            self.assertLess(ours, 1.15 * roes)

    def test_a_dam_breaks_onto_dry_ground(self):
        result = self.solve(line(channel_water({"initial": "x < 0"}), 0.3))[1]
        ritter = np.clip((2 - result.x[-1] / 0.3) / 3, 0, 1) ** 2
        np.testing.assert_allclose(result.fields["h"][-1], ritter, atol=5e-3)
        self.assertGreaterEqual(result.fields["h"].min(), 0)
        np.testing.assert_allclose(np.diff(integrals(result, "h")), 0, atol=1e-12)

    def test_friction_holds_that_water_back(self):
        fields = channel_water({"initial": "x < 0"}, source="-0.01*q*abs(q)/h^(7/3)")
        fronts = []
        for settings in (["domain.nodes=61"], ["mesh.method=fixed"]):
            result = self.solve(line(fields, 0.4), "accuracy.estimate=false", *settings)[1]
            h = result.fields["h"]
            fronts.append(crossing(result.x[-1], h[-1], 0.02))
            self.assertGreaterEqual(h.min(), 0)
            self.assertLess(ripple(h), 1e-3)
        self.assertAlmostEqual(*fronts, delta=0.03)
        self.assertLess(max(fronts), 0.4 * (2 - 3 * 0.02**0.5) - 0.02)  # Ritter's, with no friction

    def test_water_sloshes_in_a_bowl(self):
        thacker = {"exact": "max(0, 1 - (x + cos(t)/2)^2)/2"}
        fields = channel_water(thacker, source="-h*b_x") | {"b": {"value": "x^2/2"}}
        summary, result = self.solve(line(fields, 6.3, (-2, 2)))
        self.assertLess(summary["errors"]["h"]["l2"], 8e-3)
        np.testing.assert_allclose(integrals(result, "h"), 2 / 3, rtol=2e-3)

    def test_what_a_line_lacks_is_refused(self):
        case = unit_case(1, 1, flux="u^2/2", initial=1, scheme="upwind")
        name = self.write_case(toml(case))
        for setting, phrase in (
            ("mesh.method=mfe", "equidistribute"),
            ("domain.symmetry=sphere", "slab"),
        ):
            self.assert_refused(["check", name, "--set", setting], "upwind", phrase)


class InAPlane(NumericsTest):
    def test_still_water_stays_still_under_moving_nodes(self):
        bump = "exp(-10*(x - 0.45)^2 - 30*(y - 0.5)^2)"
        for bed in (f"0.8*{bump}", f"1.5*{bump}", "0.6*(x + y/3 > 0.6)"):  # the second is an island
            for more in ([], ["fields.hu.diffusion=1e-9"]):  # in sweeps, and in stages
                with self.subTest(bed=bed, more=more):
                    summary, result = self.solve(lake(bed) | {"monitor": STIRRED}, *more)
                    h, b = result.fields["h"], result.fields["b"]
                    self.assertGreater(abs(result.x[-1] - result.x[0]).max(), 0.02)
                    np.testing.assert_allclose(h, np.maximum(0, 1 - b), atol=1e-12)
                    self.assertLess(np.hypot(result.fields["hu"], result.fields["hv"]).max(), 1e-12)
                    self.assertNotIn("balanced", " ".join(summary["notes"]))

    def test_a_wave_floods_an_island(self):
        case = lake("1.1*exp(-20*(x - 0.6)^2 - 20*(y - 0.5)^2)", "1 + 0.6*(x < 0.3)")
        for method, tolerance in (("fixed", 1e-12), ("mmpde", 2e-3)):
            result = self.solve(case, f"mesh.method={method}")[1]
            h, amounts = result.fields["h"], integrals(result, "h")
            self.assertEqual(h.min(), 0)
            self.assertGreater(h.min(axis=(1, 2)).max(), 0.01)
            np.testing.assert_allclose(amounts, amounts[0], rtol=tolerance)

    def test_a_shock_meets_an_open_wall_where_it_should(self):
        def quadrants(*values):
            return "if(y > 0.8, if(x > 0.8, {}, {}), if(x > 0.8, {}, {}))".format(*values)

        # Configuration 3 of Lax and Liu (1998).
        fields = gas(
            quadrants(1.5, 0.5323, 0.5323, 0.138),
            [quadrants(0, 0.641954, 0, 0.166428), quadrants(0, 0, 0.641954, 0.166428)],
            quadrants(3.75, 1.1371, 1.1371, 0.273212),
        )
        case = unit_case(2, 0.8) | {"fields": fields}
        result = self.solve(case, "domain.nodes=61", "accuracy.estimate=false")[1]
        place = crossing(result.y[-1, :, 0], result.fields["rho"][-1, :, 0], 0.335)
        self.assertAlmostEqual(place, 0.4623, delta=0.004)

    def test_a_gas_keeps_a_positive_density_as_it_parts(self):
        case = unit_case(2, 0.1) | {"fields": gas(1, ["if(x + y < 1, -4, 4)"] * 2, 17)}
        rho = self.solve(case, "domain.nodes=31")[1].fields["rho"]
        self.assert_between(0, rho.min(), 0.01)
