"""What a source puts in arrives, however narrow, quick or sharp it is."""

import numpy as np
from numerics import NumericsTest, integrals, unit_case


def spot(width, *centre):
    """A bell whose integral is 1."""
    square = " + ".join(f"({axis} - ({at}))^2" for axis, at in zip("xy", centre, strict=False))
    return f"exp(-({square})/{width}^2)/(sqrt(pi)*{width})^{len(centre)}"


class NarrowTest(NumericsTest):
    def assert_puts_in_t(self, dimensions, source, *overrides):
        case = unit_case(dimensions, 1, diffusion=0.01, source=source, initial=0)
        result = self.solve(case, *overrides)[1]
        np.testing.assert_allclose(integrals(result, "u"), result.time, rtol=0, atol=3e-3)
        return result

    def test_on_a_line(self):
        sources = {
            "a bell": spot(0.001, 0.31),
            "a finer bell": spot(1e-6, 0.31),
            "a box": "(abs(x - 0.31) < 0.001)/0.002",
            "a moving bell": spot(0.001, "0.2 + 0.6*t"),
            "a moving box": "(abs(x - 0.5 - 0.3*sin(5*t)) < 0.002)/0.004",
        }
        for name, source in sources.items():
            for method in ("mfd", "fixed"):
                with self.subTest(name, method=method):
                    self.assert_puts_in_t(1, source, f"mesh.method={method}")

    def test_in_a_plane(self):
        sources = {
            "a bell": spot(0.005, 0.31, 0.41),
            "a disc": "(hypot(x - 0.31, y - 0.41) < 0.004)/(pi*0.004^2)",
            "a line": spot(0.002, 0.31),
            "a moving bell": spot(0.005, "0.2 + 0.6*t", "0.5 + 0.2*sin(4*t)"),
        }
        for name, source in sources.items():
            with self.subTest(name):
                self.assert_puts_in_t(2, source)

    def test_a_pole_with_a_finite_integral(self):
        root = f"1/sqrt(abs(x - 0.513))/{2 * (0.513**0.5 + 0.487**0.5)}"
        self.assert_puts_in_t(1, root)
        self.assert_puts_in_t(2, "1/hypot(x - 0.5, y - 0.5)/(4*asinh(1))")

    def test_across_a_seam_and_with_the_upwind_scheme(self):
        source = spot(0.004, 0.03, 0.41)
        flow = ['fields.u.flux=["-u", 0]', 'domain.periodic=["x", "y"]', "domain.nodes=21"]
        for scheme in ("central", "upwind"):
            with self.subTest(scheme):
                self.assert_puts_in_t(2, source, *flow, f"fields.u.scheme={scheme}")

    def test_a_narrow_sink_that_reads_the_field(self):
        # A point sink of strength 4 halves the value between two walls at 1.
        source = f"-4*u*{spot(1e-4, 0.5)}"
        case = unit_case(1, 3, diffusion=1, source=source, initial=1, boundary={"value": 1})
        self.assertAlmostEqual(self.solve(case)[1].fields["u"][-1].min(), 0.5, delta=2e-3)

    def test_short_pulses_in_time(self):
        pulses = ("exp(-((t - 0.437)/1e-4)^2)/(1e-4*sqrt(pi))", "(t > 0.437)*(t < 0.4371)/1e-4")
        for dimensions in (1, 2):
            for pulse in pulses:
                with self.subTest(pulse, dimensions=dimensions):
                    case = unit_case(dimensions, 1, diffusion=0.1, source=f"2*x*{pulse}", initial=0)
                    result = self.solve(case, "domain.nodes=15")[1]
                    self.assertAlmostEqual(integrals(result, "u")[-1], 1, delta=5e-3)

    def test_a_flash_that_is_one_function_of_place_and_time(self):
        flash = "exp(-({})/1e-5 - (t - 0.437)^2/1e-7)"
        flashes = {
            flash.format("(x - 0.31)^2") + "/(pi*1e-6)": 1,
            flash.format("(x - 0.31)^2 + (y - 0.41)^2") + "/(pi*1e-5*sqrt(pi*1e-7))": 2,
        }
        for source, dimensions in flashes.items():
            with self.subTest(source):
                case = unit_case(dimensions, 1, diffusion=0.01, source=source, initial=0)
                summary, result = self.solve(case, *["domain.nodes=21"] * (dimensions - 1))
                self.assertAlmostEqual(integrals(result, "u")[-1], 1, delta=5e-3)
                self.assertLess(summary["steps"], 20_000 if dimensions == 1 else 600)
                self.assertEqual(summary["notes"], [])

    def test_a_pulse_within_one_given_step(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                source = "1000*x*(abs(t - 0.417) < 1e-3)"
                case = unit_case(dimensions, 1, diffusion=0.01, source=source, initial=0)
                result = self.solve(case, "time.step=0.1", "domain.nodes=11")[1]
                self.assertAlmostEqual(integrals(result, "u")[-1], 1, delta=1e-3)

    def test_a_late_flash_on_a_spot_is_no_stall(self):
        source = f"{spot(1e-4, 0.3)}*(t > 0.4)*(t < 0.4001)/1e-4"
        result = self.solve(unit_case(1, 1, diffusion=1, source=source, initial=0))[1]
        self.assertAlmostEqual(integrals(result, "u")[-1], 1, delta=0.01)


class SharpTest(NumericsTest):
    def consumed(self, dimensions, sink, status=0):
        case = unit_case(dimensions, 0.25, diffusion=1, source=sink, initial="(1 - x)^2/2")
        return self.solve(case, *["domain.nodes=21"] * (dimensions - 1), status=status)

    def test_a_saturating_sink_takes_all_and_no_more(self):
        sinks = ("-u/(u + 1e-5)", "-u/(u + 1e-8)", "-tanh(u/1e-5)", "-u/(abs(u) + 1e-6)")
        for dimensions in (1, 2):
            for sink in sinks:
                with self.subTest(sink, dimensions=dimensions):
                    u = self.consumed(dimensions, sink)[1].fields["u"]
                    self.assertGreater(u.min(), -1e-3)
                    self.assertLess(abs(u[-1]).max(), 1e-3)

    def test_a_culture_turns_all_its_food_into_itself(self):
        uptake = "5*u*v/(u + 1e-6)"
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                case = unit_case(
                    dimensions, 1, diffusion=1, source=f"-{uptake}", initial="(1 - x)^2/2"
                )
                case["fields"]["v"] = {"diffusion": 0.1, "source": uptake, "initial": 0.1}
                result = self.solve(case, "domain.nodes=" + ["41", "[41, 5]"][dimensions - 1])[1]
                self.assertLess(abs(result.fields["u"][-1]).max(), 1e-5)
                self.assertAlmostEqual(integrals(result, "v")[-1], 0.1 + 1 / 6, delta=1e-3)

    def test_a_switch_that_holds_the_field_is_named_soon(self):
        for dimensions in (1, 2):
            for sink in ("-(u > 0)", "-sign(u)", "if(u > 0.01, -2, 1)"):
                with self.subTest(sink, dimensions=dimensions):
                    summary = self.consumed(dimensions, sink, status=3)[0]
                    self.assertRegex(summary["message"], "fields.u.source.* switch")
                    self.assertLess(summary["steps"], 20_000 if dimensions == 1 else 400)

    def test_a_switch_that_is_passed_is_no_obstacle(self):
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                case = unit_case(dimensions, 1, diffusion=1, source="1 + (u > 0.5)", initial=0)
                u = self.solve(case, "domain.nodes=11")[1].fields["u"]
                np.testing.assert_allclose(u[-1], 1.5, atol=5e-3)

    def test_a_switch_without_a_jump_stops_no_long_run(self):
        source = "if(u > 0, -u, 0) + 100*sin(300*t)*max(0, 0.3 - x)"
        case = unit_case(2, 4, diffusion=1e-3, source=source, initial=0)
        self.assertGreater(self.solve(case, "domain.nodes=7")[0]["steps"], 2000)

    def test_an_ignition_front_travels_at_its_speed(self):
        # McKean's front of u_t = D u_xx - u + (u > a) has the speed (1 - 2a) sqrt(D / (a - a^2)).
        for dimensions, within in ((1, 0.05), (2, 0.12)):
            with self.subTest(dimensions=dimensions):
                start = "(1 - tanh((x - 0.2)/0.03))/2"
                case = unit_case(
                    dimensions, 10, diffusion=1e-3, source="(u > 0.2) - u", initial=start
                )
                burnt = integrals(self.solve(case)[1], "u")
                self.assertAlmostEqual((burnt[10] - burnt[5]) / 5 / 0.047434, 1, delta=within)
