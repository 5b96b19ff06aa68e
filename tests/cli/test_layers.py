"""Diffusion that jumps, against resistances in series and other exact states."""

import numpy as np
from numerics import NumericsTest, errors_at_nodes, unit_case, value_on_line

ENDS = {"left": {"value": 0}, "right": {"value": 1}}


def layered(depth, faces, diffusions):
    """The diffusion and the steady state, from 0 at depth 0 to 1 at depth 1, as formulas."""
    edges = [0, *faces, 1]
    diffusion = str(diffusions[-1])
    for face, value in zip(reversed(faces), reversed(diffusions[:-1]), strict=True):
        diffusion = f"if({depth} < {face}, {value}, {diffusion})"
    total = sum(np.diff(edges) / diffusions)
    parts = zip(edges, edges[1:], diffusions, strict=False)
    steady = " + ".join(f"(min(max({depth}, {a}), {b}) - {a})/{d}" for a, b, d in parts)
    return diffusion, f"({steady})/{total}"


class LineTest(NumericsTest):
    def test_two_layers(self):
        case = unit_case(1, 20, diffusion="if(x < 0.5, 1, 0.1)", initial="x", boundary=ENDS)
        for method in ("mfd", "mmpde", "gcl", "fixed"):
            with self.subTest(method):
                result = self.solve(case, f"mesh.method={method}")[1]
                values = value_on_line(result, [0.25, 0.5, 0.75], 20)
                np.testing.assert_allclose(values, [1 / 22, 1 / 11, 6 / 11], atol=6e-3)

    def test_a_layer_between_two_nodes(self):
        diffusion = "if(abs(x - 0.51) < 0.001, 0.002, 1)"
        result = self.solve(unit_case(1, 5, diffusion=diffusion, initial="x", boundary=ENDS))[1]
        values = value_on_line(result, [0.25, 0.75], 5)
        np.testing.assert_allclose(values, [0.125125, 0.874875], atol=1e-4)

    def test_a_smooth_layer_between_two_nodes(self):
        diffusion = "1/(1 + exp(-((x - 0.51)/1e-4)^2)/(1e-4*sqrt(pi)))"
        result = self.solve(unit_case(1, 5, diffusion=diffusion, initial="x", boundary=ENDS))[1]
        values = value_on_line(result, [0.25, 0.75], 5)
        np.testing.assert_allclose(values, [0.125, 0.875], atol=1e-4)

    def test_random_layers(self):
        rng = np.random.default_rng(5)
        for trial in range(12):
            faces = np.sort(rng.uniform(0.02, 0.98, rng.integers(1, 8))).tolist()
            diffusions = (10 ** rng.uniform(-2, 2, len(faces) + 1)).tolist()
            diffusion, steady = layered("x", faces, diffusions)
            with self.subTest(trial, diffusion=diffusion):
                case = unit_case(1, 500, diffusion=diffusion, initial="x", exact=steady)
                self.assertLess(self.solve(case)[0]["errors"]["u"]["l2"], 3e-3)

    def test_a_sphere_with_a_core(self):
        # pdepe's example pdex2; the values come from finite volumes on 1600 even cells.
        case = unit_case(
            1,
            1,
            diffusion="if(x <= 0.5, 5, 1)",
            source="-if(x <= 0.5, 1000, 1)*exp(u)",
            initial="x >= 1",
            boundary={"right": {"value": 1}},
        )
        result = self.solve(case, "domain.symmetry=sphere")[1]
        values = [*value_on_line(result, [0, 0.5, 0.75], 1), value_on_line(result, 0, 0.1)]
        np.testing.assert_allclose(values, [-2.87361, -2.32138, -0.13935, -2.85799], atol=0.02)

    def test_layers_whose_diffusion_reads_the_field(self):
        # u + u^2/2 is linear in each layer.
        case = unit_case(1, 30, diffusion="(1 + u)*if(x < 0.4, 1, 0.1)", initial="x", boundary=ENDS)

        def steady(x, y, t):
            return np.sqrt(1 + 3 * np.interp(x, [0, 0.4, 1], [0, 1 / 16, 1])) - 1

        self.assertLess(errors_at_nodes(self.solve(case)[1], steady)[-1], 1e-3)


class MaterialTest(NumericsTest):
    def test_a_given_field_acts_as_its_formula_does(self):
        diffusion, steady = layered("x", [0.43], [1, 0.1])
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                case = unit_case(dimensions, 30, diffusion=diffusion, initial="x", exact=steady)
                written_out = self.solve(case)[0]
                summary, result = self.solve(
                    case, "fields.u.diffusion=k", f"fields.k.value={diffusion}"
                )
                self.assertLess(summary["errors"]["u"]["l2"], 1e-4)
                self.assertLess(summary["steps"], 2 * written_out["steps"])
                np.testing.assert_array_equal(result.fields["k"], np.where(result.x < 0.43, 1, 0.1))


class PlaneTest(NumericsTest):
    def assert_settles(self, diffusion, steady, within=0.01):
        """The steady state has a range of about 1."""
        case = unit_case(2, 30, diffusion=diffusion, initial="x", exact=steady)
        summary = self.solve(case)[0]
        self.assertLess(summary["errors"]["u"]["l2"], within)
        self.assertLess(summary["steps"], 400)

    def test_straight_and_slanted_layers(self):
        for depth in ("x", "(0.7*x + 0.3*y)", "(0.5*x + 0.5*y)"):
            for faces, diffusions in (([0.51], [1, 0.1]), ([0.3, 0.62], [0.1, 10, 0.3])):
                with self.subTest(depth, faces=faces):
                    self.assert_settles(*layered(depth, faces, diffusions), within=3e-3)

    def test_a_thin_layer(self):
        for depth in ("x", "(0.7*x + 0.3*y)"):
            with self.subTest(depth):
                diffusion, steady = layered(depth, [0.509, 0.511], [1, 0.002, 1])
                self.assert_settles(diffusion, steady, within=0.02)

    def test_a_round_inclusion(self):
        square = "((x - 0.5)^2 + (y - 0.5)^2)"
        for inside in (0.05, 20):
            with self.subTest(inside):
                dipole = f"{(1 - inside) / (1 + inside)}*0.0625/max({square}, 0.0625)"
                self.assert_settles(
                    f"if({square} < 0.0625, {inside}, 1)", f"0.5 + (x - 0.5)*(1 + {dipole})", 3e-3
                )
