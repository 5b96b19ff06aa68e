"""Equations in one dimension against exact solutions, and what a run gives its user."""

import re

import h5py
import numpy as np
from numerics import SECOND_ORDER, NumericsTest, example, toml

METHODS = ["fixed", "mfd", "mmpde", "equidistribute", "gcl", "mfe", "gwmfe"]


def line(fields, end=0.2, **domain):
    time = {"end": end, "tolerance": 1e-7, "outputs": 2}
    return {"domain": {"x": [0, 1], "nodes": 21, **domain}, "fields": fields, "time": time}


class SecondOrder(NumericsTest):
    always = (SECOND_ORDER,)

    def assert_converges(self, case):
        """With a mild monitor the order shows on few nodes. Penalties cost elements some of it."""
        for method in METHODS:
            with self.subTest(method):
                settings = f"mesh.method={method}", "monitor.beta=0.1"
                coarse, fine = (
                    self.solve(case, *settings, f"domain.nodes={nodes}")[0]["errors"]
                    for nodes in (21, 81)
                )
                for name in fine:
                    self.assertLess(fine[name]["l2"], 2e-3)
                    order = np.log2(coarse[name]["l2"] / fine[name]["l2"]) / 2
                    self.assertGreater(order, 1.3 if method.endswith("mfe") else 1.8)

    def test_cylinder_and_sphere(self):
        for symmetry, dimensions in [("cylinder", 2), ("sphere", 3)]:
            exact = f"exp(-x^2/(0.1 + 0.4*t))/(1 + 4*t)^({dimensions}/2)"
            u = {"diffusion": 0.1, "exact": exact}
            with self.subTest(symmetry):
                self.assert_converges(line({"u": u}, symmetry=symmetry))

    def test_a_flux_through_spherical_shells(self):
        u = {"flux": "u", "diffusion": 0.1, "source": "(2.2/x - 0.1)*u"}
        case = line({"u": {**u, "exact": "exp(t - x)"}}, x=[1, 3], end=1, symmetry="sphere")
        self.assert_converges(case)

    def test_robin_conditions_as_gradient_and_as_flux(self):
        boundary = {"left": {"gradient": "-2*tan(1)*u"}, "right": {"flux": "tan(1)*u"}}
        u = {"diffusion": 0.5, "exact": "exp(-2*t)*cos(2*x - 1)"}
        self.assert_converges(line({"u": {**u, "boundary": boundary}}))

    def test_nonlinear_diffusion(self):
        u = {"diffusion": "u", "exact": "(1 + t)^(-1/3)*(1 - x^2/(6*(1 + t)^(2/3)))"}
        self.assert_converges(line({"u": u}, x=[-1, 2], end=1))

    def test_a_periodic_system(self):
        decay = "exp(-0.04*pi^2*t)"
        fields = {
            "u": {"flux": "v", "diffusion": 0.01, "exact": f"{decay}*sin(2*pi*(x - t))"},
            "v": {"flux": "u", "diffusion": 0.01, "exact": f"{decay}*sin(2*pi*(x - t))"},
        }
        self.assert_converges(line(fields, periodic=["x"]))

    def test_a_given_field_in_the_equation(self):
        fields = {
            "u": {"diffusion": 1, "source": "f", "exact": "t*sin(3*x)"},
            "f": {"value": "(1 + 9*t)*sin(3*x)"},
        }
        self.assert_converges(line(fields))


class Units(NumericsTest):
    def test_defaults_do_not_depend_on_them(self):
        def scaled(length, height, duration):
            s = f"(x/{length})"
            u = {
                "flux": f"u^2/2*{length / height / duration}",
                "diffusion": 1e-3 * length**2 / duration,
                "initial": f"{height}*(sin(2*pi*{s}) + sin(pi*{s})/2)",
                "boundary": {"value": 0},
            }
            return {"domain": {"x": [0, length]}, "fields": {"u": u}, "time": {"end": duration}}

        for method in ["mfd", "mfe", "gwmfe"]:
            with self.subTest(method):
                _, plain = self.solve(scaled(1, 1, 1), f"mesh.method={method}")
                _, other = self.solve(scaled(1e4, 1e-6, 1e7), f"mesh.method={method}")
                np.testing.assert_allclose(other.x / 1e4, plain.x, atol=2e-3)
                np.testing.assert_allclose(other.fields["u"] * 1e6, plain.fields["u"], atol=5e-3)


class Smoothing(NumericsTest):
    def test_a_mean_goes_at_most_once_round_a_period_each_way(self):
        domain = {"x": [0, 1], "nodes": 5, "periodic": ["x"]}
        case = {"domain": domain, "fields": {"u": {"value": "exp(3*sin(2*pi*x))"}}}
        short, once, more = (self.solve(case, f"monitor.ip={ip}")[1].x for ip in (1, 4, 6))
        np.testing.assert_array_equal(more, once)
        self.assertGreater(np.abs(short - once).max(), 1e-3)


class Outputs(NumericsTest):
    def test_samples_at_given_points(self):
        points = [0, 0.123, 0.5, 0.77, 1]
        case = line({"u": {"diffusion": 1, "exact": "exp(-9*t)*sin(3*x)"}}, nodes=81)
        _, result = self.solve(case, f"output.points={points}")
        with h5py.File(self.directory / "case.h5") as file:
            np.testing.assert_array_equal(file["samples/x"], points)
            exact = np.exp(-9 * result.time[:, None]) * np.sin(3 * np.array(points))
            np.testing.assert_allclose(file["samples/u"], exact, atol=3e-4)

    def test_trajectories_pass_through_the_saved_meshes(self):
        _, result = self.solve(example("advection"))
        with h5py.File(self.directory / "case.h5") as file:
            time, x = file["trajectories/time"][:], file["trajectories/x"][:]
        np.testing.assert_allclose(time[::40], result.time, atol=1e-12)
        np.testing.assert_allclose(x[::40], result.x, atol=1e-6)

    def test_a_field_from_a_file(self):
        x = np.linspace(0, 1, 4001)
        np.save(self.directory / "peak.npy", np.sin(np.pi * x) ** 100)
        _, typed = self.solve(example("peak"))
        _, read = self.solve(example("peak"), "fields.u.file=peak.npy")
        np.testing.assert_allclose(read.x, typed.x, atol=2e-4)

    def test_pictures_differ_with_the_time(self):
        self.solve(example("advection"))
        for name, options in [("a.png", []), ("b.png", ["--time", "0.2"]), ("c.svg", [])]:
            self.kinemesh("plot", "case.h5", "-o", name, *options)
        self.assertNotEqual(self.files()["a.png"], self.files()["b.png"])


class Failures(NumericsTest):
    def test_a_blow_up_is_placed_and_the_outputs_are_kept(self):
        u = {"source": "u^2", "diffusion": 1e-6, "initial": "exp(-20*(x - 0.3)^2)"}
        summary, result = self.solve(line({"u": u}, end=2), "time.outputs=8", status=3)
        time, place = map(float, re.search(r"t = (\S+), x = (\S+);", summary["message"]).groups())
        self.assertAlmostEqual(time, 1, delta=0.02)
        self.assertAlmostEqual(place, 0.3, delta=0.05)  # a cell of the first mesh
        self.assertIn("try an earlier time.end", summary["message"])
        np.testing.assert_allclose(result.time[:4], [0, 0.25, 0.5, 0.75])

    def test_elements_without_penalties_name_them(self):
        settings = "mesh.method=mfe", "mesh.viscosity=0", "mesh.spring=0"
        u = {"diffusion": 1, "initial": "max(x - 0.5, 0)"}
        summary, _ = self.solve(line({"u": u}), *settings, status=3)
        self.assertRegex(summary["message"], r"t = \S+, x = \S+;.*singular.*mesh\.viscosity")

    def test_a_formula_that_turns_unusable(self):
        u = {"diffusion": 1, "source": "sqrt(0.15 - t)", "initial": "x"}
        summary, result = self.solve(line({"u": u}), status=3)
        self.assertIn("fields.u.source", summary["message"])
        self.assertAlmostEqual(result.time[-1], 0.15, delta=1e-3)

    def test_a_formula_that_is_unusable_at_once(self):
        self.write_case(toml(line({"u": {"diffusion": "x - 0.5", "initial": "x"}})))
        self.assert_refused(["run", "case.toml"], "case.toml:", "fields.u.diffusion", "x = 0")
