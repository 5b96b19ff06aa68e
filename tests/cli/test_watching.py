"""Series, stops, derived fields, samples, and the ways to start and to go on."""

import math

import numpy as np
from numerics import NumericsTest, integrals, toml, unit_case


def heat(dimensions, **output):
    """Its mode decays as exp(-t)."""
    exact = f"2 + exp(-t)*cos(pi*x){'*cos(pi*y)' * (dimensions - 1)}"
    walls = {"gradient": 0}
    case = unit_case(dimensions, 1, diffusion=f"1/({dimensions}*pi^2)", exact=exact, boundary=walls)
    return {**case, "output": output}


def place(dimensions, x, y):
    return f"{x}, {y}" if dimensions == 2 else f"{x}"


class Series(NumericsTest):
    def test_each_kind_has_its_exact_value_after_every_step(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                across = math.cos(0.2 * math.pi) if dimensions == 2 else 1
                series = {
                    "mass": ("integral(u)", 2, 0),
                    "peak": ("maximum(u)", 2, 1),
                    "low": ("minimum(wave)", 0, -1),
                    "gauge": (
                        f"at(u, {place(dimensions, 0.3, 0.2)})",
                        2,
                        math.cos(0.3 * math.pi) * across,
                    ),
                    "slope": (f"at(wave_x, {place(dimensions, 0.5, 0)})/pi", 0, -1),
                    "mixed": ("sqrt(integral(wave^2)) + 0*t", 0, 0.5 ** (dimensions / 2)),
                }
                case = heat(dimensions, series={name: row[0] for name, row in series.items()})
                summary, _ = self.solve({**case, "define": {"wave": "u - 2"}})
                time = self.read("series/time")
                self.assertEqual((len(time), time[0], time[-1]), (summary["steps"] + 1, 0, 1))
                for name, (_, level, amplitude) in series.items():
                    values = self.read(f"series/{name}")
                    np.testing.assert_allclose(values, level + amplitude * np.exp(-time), atol=4e-3)
                    self.assertEqual(summary["series"][name], values[-1])

    def test_a_round_body_has_its_whole_volume(self):
        for dimensions, symmetry, volume in (
            (1, "cylinder", 1),
            (1, "sphere", 4 / 3),
            (2, "cylinder", 1),
        ):
            case = heat(dimensions, series={"volume": "integral(1)", "mass": "integral(u)"})
            self.solve(case, f"domain.symmetry={symmetry}")
            np.testing.assert_allclose(self.read("series/volume"), volume * math.pi, rtol=1e-12)
            self.assertLess(np.ptp(self.read("series/mass")), 1e-9 if dimensions == 2 else 5e-4)

    def test_the_summary_tells_each_range_and_integral(self):
        for dimensions in (1, 2):
            summary, result = self.solve(heat(dimensions))
            u = result.fields["u"][-1]
            found = summary["fields"]["u"]
            self.assertEqual((found["min"], found["max"]), (u.min(), u.max()))
            self.assertAlmostEqual(found["integral"], integrals(result, "u")[-1], places=10)

    def test_a_probe_outside_the_mesh_has_no_value(self):
        case = heat(1, series={"gauge": "at(u, 1.5)"})
        self.solve(case, "domain.speed.right=1")
        time, values = self.read("series/time"), self.read("series/gauge")
        self.assertTrue(np.isnan(values[time < 0.49]).all())
        self.assertTrue(np.isfinite(values[time > 0.5]).all())


class Stops(NumericsTest):
    def test_the_time_is_located_within_a_step(self):
        """u = 1/(1 - t) reaches 50 at t = 0.98."""
        conditions = ["maximum(u) > 50", "50 <= integral(u)", "(t > 0.1)*(minimum(u) >= 50)"]
        for dimensions in (1, 2):
            for condition in conditions:
                with self.subTest(condition, dimensions=dimensions):
                    case = unit_case(dimensions, 2, diffusion=1, source="u^2", initial=1)
                    case["time"].update(stop=condition, tolerance=1e-7)
                    summary, result = self.solve(case, "domain.nodes=5")
                    self.assertEqual(summary["status"], "completed")
                    self.assertIn(condition, summary["notes"][0])
                    self.assertAlmostEqual(summary["time"], 0.98, delta=1e-4)
                    self.assertEqual(result.time[-1], summary["time"])
                    self.assert_between(50 - 1e-9, result.fields["u"][-1].min(), 50.0001)

    def test_one_that_holds_at_the_start_takes_no_step(self):
        summary, result = self.solve(heat(2), "time.stop=maximum(u) > 1")
        self.assertEqual(
            (summary["status"], summary["steps"], len(result.time)), ("completed", 0, 1)
        )

    def test_one_that_never_holds_changes_nothing(self):
        for dimensions in (1, 2):
            _, watched = self.solve(heat(dimensions), "time.stop=maximum(u) > 9")
            np.testing.assert_equal(watched.fields, self.solve(heat(dimensions))[1].fields)


class Outputs(NumericsTest):
    def test_defined_fields_are_saved_and_sampled(self):
        for dimensions, points in ((1, 11), (2, [11, 7])):
            case = heat(dimensions, fields=["slope", "twice"], points=points)
            case["define"] = {"twice": "2*u", "slope": "twice_x/(2*pi)", "unsaved": "u"}
            _, result = self.solve(case)
            self.assertEqual(set(result.fields), {"u", "slope", "twice"})
            np.testing.assert_equal(result.fields["twice"], 2 * result.fields["u"])
            x = self.read("samples/x")
            across = np.cos(np.pi * self.read("samples/y"))[:, None] if dimensions == 2 else 1
            np.testing.assert_allclose(x, np.linspace(0, 1, 11))
            self.assertEqual(self.read("samples/u").shape, (11, *np.atleast_1d(points)[::-1]))
            for name, level, shape in (("u", 2, np.cos), ("slope", 0, lambda z: -np.sin(z))):
                expected = level + shape(np.pi * x) * across / math.e
                np.testing.assert_allclose(self.read(f"samples/{name}")[-1], expected, atol=5e-3)

    def test_samples_outside_a_grid_have_no_value(self):
        case = {
            "domain": {
                "grid": ["(1 + xi)*cos(2*pi*eta)", "(1 + xi)*sin(2*pi*eta)"],
                "nodes": [9, 65],
            },
            "fields": {"u": {"value": "x - 2*y"}},
            "output": {"points": 21},
        }
        self.run_case(toml(case))
        x, y = np.meshgrid(self.read("samples/x"), self.read("samples/y"))
        u, radius = self.read("samples/u")[0], np.hypot(x, y)
        inside = abs(radius - 1.5) < 0.49
        np.testing.assert_allclose(u[inside], (x - 2 * y)[inside], atol=1e-12)
        self.assertTrue(np.isnan(u[abs(radius - 1.5) > 0.55]).all())


class Starts(NumericsTest):
    def test_noise_is_even_and_follows_its_seed(self):
        for dimensions, nodes in ((1, 1601), (2, 41)):
            case = unit_case(dimensions, 1e-6, initial="3 + 2*random()")
            case["fields"]["v"] = {"initial": "random() + 0*u"}
            case["fields"]["w"] = {"initial": "u - 3"}
            case["domain"].update(nodes=nodes, periodic=["x"])
            case["mesh"] = {"method": "fixed"}
            first, again, other = (
                {name: values[0] for name, values in self.solve(case, *seed)[1].fields.items()}
                for seed in ([], ["time.seed=0"], ["time.seed=7"])
            )
            np.testing.assert_equal(first, again)
            np.testing.assert_allclose(first["w"], first["u"] - 3)
            np.testing.assert_equal(first["v"][..., 0], first["v"][..., -1])
            counts, _ = np.histogram(first["v"], bins=4, range=(-1, 1))
            self.assertEqual(counts.sum(), first["v"].size)
            np.testing.assert_allclose(counts / counts.sum(), 0.25, atol=0.04)
            for unlike in (first["u"], other["v"], np.roll(first["v"], 1)):
                self.assertLess(abs(np.corrcoef(first["v"].ravel(), unlike.ravel())[0, 1]), 0.1)

    def test_a_start_reads_files_and_other_starts(self):
        for dimensions in (1, 2):
            x = np.linspace(0, 1, 5)
            np.save(self.directory / "ramp.npy", x if dimensions == 1 else np.tile(x, (3, 1)))
            case = unit_case(dimensions, 0.01, initial="v + max(-bed, 0) + mod(-1, 3)")
            case["fields"]["v"] = {"initial": "2*w"}
            case["fields"]["w"] = {"initial": {"file": "ramp.npy"}}
            case["fields"]["ramp"] = {"file": "ramp.npy"}
            case["fields"]["bed"] = {"value": "-x"}
            case["fields"]["z0"] = {"initial": "u - ramp"}
            _, result = self.solve(case)
            np.testing.assert_allclose(result.fields["u"][0], 3 * result.x[0] + 2, atol=1e-12)
            np.testing.assert_allclose(result.fields["z0"][0], 2 * result.x[0] + 2, atol=1e-12)

    def test_a_run_starts_from_an_earlier_result(self):
        for dimensions in (1, 2):
            self.solve(heat(dimensions))
            (self.directory / "case.h5").rename(self.directory / "old.h5")
            start = 'fields.u.initial={ file = "old.h5", dataset = "u" }'
            summary, _ = self.solve(heat(dimensions), start, "time.start=1", "time.end=2")
            self.assertLess(summary["errors"]["u"]["max"], 2e-3)

    def test_algebraic_fields_are_solved_for_at_the_start(self):
        """p is fixed only up to a constant, and v has a poor guess."""
        for dimensions in (1, 2):
            for seams in ([], ['domain.periodic=["x"]']):
                case = unit_case(dimensions, 0.1, source="p", initial="cos(2*pi*x)")
                case["fields"]["p"] = {
                    "capacity": 0,
                    "diffusion": 1,
                    "source": "4*pi^2*u",
                    "initial": 5,
                }
                case["fields"]["v"] = {"capacity": 0, "source": "exp(3 + u) - exp(v)"}
                summary, result = self.solve(case, *seams)
                self.assertEqual(summary["notes"], [])
                u, p, v = (result.fields[name] for name in "upv")
                np.testing.assert_allclose(v, 3 + u, atol=1e-5)
                np.testing.assert_allclose(p, u, atol=0.01)
                self.assertAlmostEqual(summary["fields"]["p"]["integral"], 0, delta=1e-12)
                self.assertAlmostEqual(u[-1].max(), math.exp(0.1), delta=3e-3)


class LaterEnds(NumericsTest):
    def test_a_completed_run_goes_on(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                name = self.write_case(
                    toml(heat(dimensions, series={"peak": "maximum(u)"}, points=5))
                )
                self.kinemesh("run", name)
                before = self.read_result()
                self.kinemesh("run", name, "--resume", "--set", "time.end=2")
                after = self.read_result()
                np.testing.assert_allclose(after.time, [*before.time, 1.2, 1.4, 1.6, 1.8, 2])
                np.testing.assert_equal(after.fields["u"][:11], before.fields["u"])
                self.assertEqual(after.attributes["status"], "completed")
                self.assertIn("end = 2", after.attributes["case"])
                self.assertEqual(len(self.read("samples/u")), 16)
                time = self.read("series/time")
                self.assertTrue((np.diff(time) > 0).all())
                np.testing.assert_allclose(self.read("series/peak"), 2 + np.exp(-time), atol=2e-3)

                arguments = ["run", name, "--resume", "--set"]
                self.assert_refused([*arguments, "time.end=1.5"], "time.end was 2")
                self.assert_refused([*arguments, "time.end=3", "--set", "domain.nodes=9"], "nodes")
