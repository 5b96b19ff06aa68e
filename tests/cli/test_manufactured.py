"""Each kind of term and of wall is of second order, on a mesh that moves and is curved."""

import numpy as np
from manufactured import Formula, T, X, Y, cos, formula, sin, with_sources
from numerics import SECOND_ORDER, NumericsTest
from support import slow

# Its left and right walls are straight, and its mesh lines meet them at a slant.
CURVED = {"grid": ["0.5 + xi", "eta + 0.15*sin(3*xi) + 0.1*xi*eta"]}
LINE = {"x": [0.5, 1.5]}

TERMS = {
    "capacity": lambda u: [{"capacity": 1 + u() ** 2 + X, "diffusion": 0.3}],
    "capacity of the gradient": lambda u: [{"capacity": 1 + 0.1 * u("x") ** 2, "diffusion": 0.3}],
    "storage": lambda u: [{"storage": u() ** 2 * (1 + X * T), "diffusion": 0.5}],
    "storage of another field": lambda u, v: [
        {"storage": u() * v(), "diffusion": 0.5},
        {"diffusion": 0.2},
    ],
    "storage of the gradient": lambda u, v: [
        {"storage": u() + 0.2 * v("x"), "diffusion": 0.5},
        {"diffusion": 0.2},
    ],
    "gradient in a flux": lambda u, v: [
        {"flux": [u() * v("x"), 0.5 * u() * v("x")], "diffusion": 0.5},
        {"diffusion": 0.5, "source": u()},
    ],
    "gradient in a diffusion": lambda u: [{"diffusion": 0.2 + 0.1 * u("x") ** 2}],
    "tensor": lambda u: [{"diffusion": [[0.5 + 0.1 * u(), 0.2 * X], [0.1, 0.4]]}],
    "second derivative": lambda u, v: [
        {"source": 0.3 * X * u("xx") + 0.1 * v("xx") * u(), "diffusion": 0.1},
        {"diffusion": 0.5},
    ],
    "algebraic field": lambda u, v: [
        {"flux": [u() * v("x"), 0], "diffusion": 0.5},
        {"capacity": 0, "diffusion": 1 + u(), "source": u() - v() ** 3},
    ],
}


def solutions(count, axes, steady=False):
    t = formula(0) if steady else T
    y = Y if "y" in axes else formula(0)
    both = {"u": 2 + sin(3 * X + 2 * y - 4 * t), "v": 2 + 0.5 * cos(2 * X - y + 3 * t)}
    return dict(list(both.items())[:count])


class Orders(NumericsTest):
    # These fields are too smooth for a default mesh to move, and the tests need one that does.
    always = (SECOND_ORDER, "monitor.safeguard=false")
    cells = 16
    least_order = 1.6

    def case(self, equations, axes, power=0, steady=False):
        known = solutions(equations.__code__.co_argcount, axes, steady)
        case = {
            "domain": dict(CURVED if axes == "xy" else LINE),
            "fields": with_sources(equations, known, axes, power),
        }
        if axes == "xy":  # a mild mesh, on which the orders show with few nodes
            case["mesh"] = {"method": "mmpde"}
        if power > 0:
            case["domain"]["symmetry"] = ["cylinder", "sphere"][power - 1]
        if not steady:
            case["time"] = {"end": 0.2, "outputs": 1}
        return case, known

    def assert_order(self, case):
        errors = []
        is_plane = "x" not in case["domain"] or "y" in case["domain"]
        # A steady line follows the curvature, which gives a smooth mesh only on many nodes.
        coarse = self.cells if is_plane else (80 if "time" in case else 320)
        for cells in (coarse, 2 * coarse):
            pace = f"time.step={0.2 / cells}" if is_plane else "time.tolerance=1e-8"
            summary, _ = self.solve(case, f"domain.nodes={cells + 1}", *[pace] * ("time" in case))
            errors.append([error["l2"] for error in summary["errors"].values()])
        self.assertGreater(np.log2(np.divide(*errors)).min(), self.least_order, errors)
        self.assertLess(max(errors[1]), 0.02)
        x = self.read_result().x
        moved = x[-1] - (x[0] if "time" in case else np.linspace(x.min(), x.max(), cells + 1))
        self.assertGreater(abs(moved).max(), 0.2 / cells)

    def test_each_kind_of_term(self):
        for name, equations in TERMS.items():
            for axes in ("x", "xy"):
                with self.subTest(name, axes=axes):
                    self.assert_order(self.case(equations, axes)[0])

    def test_all_second_derivatives_of_a_plane(self):
        def equations(u):
            return [{"source": 0.4 * u("xx") + 0.2 * u("xy") + 0.15 * u() * u("yy")}]

        self.assert_order(self.case(equations, "xy")[0])

    def test_walls_that_read_the_fields(self):
        """The right wall radiates, and the left has a Robin condition that a flux reads."""
        for axes in ("x", "xy"):
            with self.subTest(axes=axes):
                case, known = self.case(TERMS["gradient in a flux"], axes)
                u, v = known["u"], known["v"]
                outflow = u * v.d("x") - 0.5 * u.d("x")
                radiation = 0.05 * (Formula("u") ** 4 - u**4)
                case["fields"]["u"]["boundary"] = {
                    "left": {"gradient": (-u.d("x")).text},
                    "right": {"flux": (outflow + radiation).text},
                }
                case["fields"]["v"]["boundary"] = {
                    "left": {"gradient": (-v.d("x") - Formula("u*v") + u * v).text},
                    "right": {"value": (v + 0.3 * (Formula("u") - u)).text},
                }
                self.assert_order(case)

    def test_a_flux_reads_a_gradient_on_a_wall_that_has_none_prescribed(self):
        for name in ("tensor", "algebraic field", "second derivative"):
            for axes in ("x", "xy"):
                with self.subTest(name, axes=axes):
                    case, known = self.case(TERMS[name], axes)
                    slope = known["u"].d("x")
                    case["fields"]["u"]["boundary"] = {"right": {"gradient": slope.text}}
                    self.assert_order(case)

    def test_two_conditions_on_one_field(self):
        def equations(u, v):
            return [
                {"capacity": 0, "diffusion": 1, "source": v()},
                {"diffusion": 0.5},
            ]

        for axes in ("x", "xy"):
            with self.subTest(axes=axes):
                case, known = self.case(equations, axes)
                u = known["u"]
                case["fields"]["u"]["boundary"] = {
                    "right": {"value": u.text, "gradient": u.d("x").text}
                }
                case["fields"]["v"]["boundary"] = {"right": "none"}
                self.assert_order(case)

    def test_derivatives_of_a_definition(self):
        for axes in ("x", "xy"):
            with self.subTest(axes=axes):
                case, known = self.case(lambda u: [{"diffusion": 0.2 * u()}], axes)
                field = case["fields"]["u"]
                del field["diffusion"]
                field["flux"] = [f"-p_{axis}" for axis in axes]
                field["boundary"] = {"right": {"gradient": known["u"].d("x").text}}
                self.assert_order({**case, "define": {"p": "q/10", "q": "u^2"}})

    def test_round_bodies(self):
        def equations(u, v):
            return [
                {"storage": u() ** 2, "flux": [u() * v("x"), u()], "diffusion": 1},
                {"flux": [v(), X * v()], "diffusion": 0.5, "source": 0.1 * u("xx")},
            ]

        for axes, power in (("x", 1), ("x", 2), ("xy", 1)):
            with self.subTest(axes=axes, power=power):
                self.assert_order(self.case(equations, axes, power)[0])

    def test_steady_states(self):
        for name in ("gradient in a flux", "tensor", "algebraic field"):
            for axes in ("x", "xy"):
                with self.subTest(name, axes=axes):
                    case, _ = self.case(TERMS[name], axes, steady=True)
                    for field in case["fields"].values():
                        field["initial"] = 2
                    self.assert_order(case)

    def test_walls_that_move(self):
        """The speed is the chosen one only where the field is."""
        for axes in ("x", "xy"):
            with self.subTest(axes=axes):
                case, known = self.case(TERMS["storage"], axes)
                u = known["u"]
                speed = 0.5 + 0.3 * sin(3 * T + X) + 0.2 * (Formula("u_x") - u.d("x"))
                case["domain"]["speed"] = {"right": speed.text, "left": -0.4}
                if axes == "xy":
                    case["domain"]["speed"]["top"] = "0.3*x"
                case["fields"]["u"]["boundary"] = {"left": {"gradient": (-u.d("x")).text}}
                self.assert_order(case)


@slow
class OrdersOnFinerMeshes(Orders):
    cells = 48
    least_order = 1.8
