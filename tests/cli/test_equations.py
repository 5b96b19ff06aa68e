"""PDEs against exact and manufactured solutions, and what the scheme must conserve."""

import numpy as np
from numerics import SECOND_ORDER, NumericsTest, example, integrals

# A density that keeps the mesh curved and on the move, whatever the solution does.
STIRRED = {"density": "1 + 2*exp(-6*((x - 0.3 - t)^2 + (y - 0.2 - t)^2))"}

# A smooth solution, and its derivatives. Its Laplacian is -5 (U - 2).
U = "(2 + exp(-t)*sin(2*x + y))"
U_T = "(-exp(-t)*sin(2*x + y))"
U_X = "(2*exp(-t)*cos(2*x + y))"
U_Y = "(exp(-t)*cos(2*x + y))"
LAPLACIAN = f"(-5*({U} - 2))"


def case_of(fields, nodes=21, monitor=None, **time):
    domain = {"x": [0, 1], "y": [0, 0.8], "nodes": nodes}
    return {"domain": domain, "fields": fields, "time": time, "monitor": monitor or {}}


def on_walls(condition, along_x, along_y):
    """The outward component of a vector, as the condition on each wall."""
    data = {"left": f"-({along_x})", "right": along_x, "bottom": f"-({along_y})", "top": along_y}
    return {wall: {condition: datum} for wall, datum in data.items()}


def l2_errors(summary):
    return np.array([errors["l2"] for errors in summary["errors"].values()])


class SpaceOrder(NumericsTest):
    always = (SECOND_ORDER,)

    # u_t + div(u, -u/2) = 0.3 u_xx + 0.1 u_yy + source
    @staticmethod
    def transport(**more):
        source = f"{U_T} + {U_X} - {U_Y}/2 + (0.3*4 + 0.1)*({U} - 2)"
        terms = {"flux": ["u", "-u/2"], "diffusion": [0.3, 0.1], "source": source}
        return {"u": terms | {"exact": U} | more}

    def assert_second_order(self, fields):
        for method in ("fixed", "mmpde"):
            with self.subTest(method=method):
                errors = []
                for nodes in ([21, 17], [41, 33]):
                    # One smoothing width, so that both meshes sample the same map.
                    monitor = STIRRED | {"smoothing": (nodes[0] - 1) ** 2 / 100}
                    case = case_of(fields, nodes, monitor, end=0.3, step=0.015, outputs=1)
                    errors.append(l2_errors(self.solve(case, f"mesh.method={method}")[0]))
                self.assertLess(max(errors[1]), 2e-3)
                np.testing.assert_allclose(np.log2(errors[0] / errors[1]), 2, atol=0.2)

    def test_value_conditions(self):
        self.assert_second_order(self.transport())

    def test_gradient_conditions(self):
        self.assert_second_order(self.transport(boundary=on_walls("gradient", U_X, U_Y)))

    def test_flux_conditions(self):
        walls = on_walls("flux", f"{U} - 0.3*{U_X}", f"-{U}/2 - 0.1*{U_Y}")
        self.assert_second_order(self.transport(boundary=walls))

    def test_conditions_of_each_kind_meet_at_corners(self):
        walls = {"value": U, "right": {"gradient": U_X}, "top": {"flux": f"-{U}/2 - 0.1*{U_Y}"}}
        self.assert_second_order(self.transport(boundary=walls))

    def test_nonlinear_diffusion(self):
        source = f"{U_T} - 0.1*({U}^2*{LAPLACIAN} + 2*{U}*({U_X}^2 + {U_Y}^2))"
        terms = {"diffusion": "0.1*u^2", "source": source, "exact": U}
        self.assert_second_order({"u": terms | {"boundary": on_walls("gradient", U_X, U_Y)}})

    def test_a_source_with_derivatives(self):
        source = f"u_y^2 - u*u_x + {U_T} - 0.3*{LAPLACIAN} - {U_Y}^2 + {U}*{U_X}"
        terms = {"diffusion": 0.3, "source": source, "exact": U}
        self.assert_second_order({"u": terms | {"boundary": on_walls("gradient", U_X, U_Y)}})

    def test_a_given_field_as_a_coefficient(self):
        source = f"{U_T} + (1 + x*t)*{U_X} + t*{U} - 0.3*{LAPLACIAN}"
        terms = {"flux": ["wind*u", 0], "diffusion": 0.3, "source": source, "exact": U}
        self.assert_second_order({"wind": {"value": "1 + x*t"}, "u": terms})

    def test_a_nonlinear_system(self):
        v, v_t, v_x = "cos(x - 2*y + t)", "(-sin(x - 2*y + t))", "(-sin(x - 2*y + t))"
        v_y = f"(-2*{v_x})"
        rest_u = f"{U_T} + {U_X}*{v} + {U}*{v_x} - 0.2*{LAPLACIAN} + {U}*{v}^2"
        spread_v = f"0.1*({U_X}*{v_x} + {U_Y}*{v_y} - 5*{U}*{v})"
        rest_v = f"{v_t} + {U}*{U_Y} - {spread_v} - {v}*{U_X}"
        first = {"flux": ["u*v", 0], "diffusion": 0.2, "source": f"{rest_u} - u*v^2"}
        second = {"flux": [0, "u^2/2"], "diffusion": "0.1*u", "source": f"{rest_v} + v*u_x"}
        self.assert_second_order({"u": first | {"exact": U}, "v": second | {"exact": v}})


class TimeSteps(NumericsTest):
    def errors(self, fields, **time):
        summary, _ = self.solve(case_of(fields, 9, end=1, outputs=1, **time), "mesh.method=fixed")
        return l2_errors(summary), summary["steps"]

    def assert_third_order(self, fields):
        coarse, fine = (self.errors(fields, step=step)[0] for step in (1 / 40, 1 / 80))
        np.testing.assert_allclose(np.log2(coarse / fine), 3, atol=0.2)

    # The differences in space are exact for these solutions, which leaves the error in time.
    @staticmethod
    def heat(diffusion):
        source = f"3*cos(3*t)*(1 + x^2 + y) - 2*{diffusion}*sin(3*t)"
        return {"u": {"diffusion": diffusion, "source": source, "exact": "sin(3*t)*(1 + x^2 + y)"}}

    def test_third_order_with_wall_values_that_change(self):
        self.assert_third_order(self.heat(0.1))

    def test_third_order_for_a_nonlinear_system(self):
        u, v = "(1 + x)*exp(-t)", "(1 + y)*cos(2*t)"
        first = {"flux": ["u*v", 0], "source": f"exp(-t)*{v} - u", "exact": u}
        second = {"source": f"u^2 - ({u})^2 - 2*(1 + y)*sin(2*t)", "exact": v}
        self.assert_third_order({"u": first | {"diffusion": 0.1}, "v": second | {"diffusion": 0.1}})

    def test_the_error_follows_the_tolerance(self):
        steps = []
        for tolerance in (1e-5, 1e-6, 1e-8):
            (error,), count = self.errors(self.heat(0.1), tolerance=tolerance, start=0.2)
            self.assert_between(tolerance / 100, error, 10 * tolerance)
            steps.append(count)
        self.assert_between(3, steps[2] / steps[1], 6)  # the cube root of 100 is 4.6

    def test_steps_do_not_depend_on_the_fields_units(self):
        def steps(size):
            field = {"diffusion": 0.1, "initial": f"{size}*exp(-20*(x^2 + y^2))"}
            return self.errors({"u": field})[1]

        self.assertEqual([steps(1e-9), steps(1e9)], [steps(1)] * 2)

    def test_outputs_fall_on_their_times(self):
        for control in ({"step": 0.07}, {"tolerance": 1e-4}):
            with self.subTest(**control):
                case = case_of(self.heat(0.1), 9, end=1, outputs=[0.1, 1 / 3], **control)
                _, result = self.solve(case, "mesh.method=fixed")
                self.assertEqual(list(result.time), [0, 0.1, 1 / 3, 1])
                np.testing.assert_allclose(
                    result.fields["u"][:, 4, 4], 1.65 * np.sin(3 * result.time), atol=2e-3
                )

    def test_a_field_that_starts_at_zero(self):
        shape = "sin(pi*x)*sin(pi*y/0.8)"
        decay = "0.1*pi^2*(1 + 1/0.64)"
        for power in (1, 3):
            with self.subTest(power=power):
                source = f"({power}*t^{power - 1} + {decay}*t^{power})*{shape}"
                field = {"diffusion": 0.1, "source": source, "exact": f"t^{power}*{shape}"}
                summary, _ = self.solve(case_of({"u": field}, end=1))
                self.assertLess(summary["errors"]["u"]["max"], 0.02)
                self.assertLess(summary["steps"] + summary["rejected_steps"], 200)

    def test_a_wall_that_is_switched_on(self):
        exact = "erfc(x/(2*sqrt(0.01*t + 1e-30)))"
        walls = {"gradient": 0, "left": {"value": 1}}
        field = {"diffusion": 0.01, "initial": 0, "exact": exact, "boundary": walls}
        summary, _ = self.solve(case_of({"u": field}, [31, 5], end=1))
        self.assertLess(summary["errors"]["u"]["max"], 0.01)

    def test_a_blow_up_exits_3_and_keeps_its_outputs(self):
        # The solution, 1/(1/u(0) - t), is infinite at t = 0.5 on the right wall.
        fields = {"u": {"source": "u^2", "initial": "1 + x"}}
        for control in ({"step": 0.01}, {"tolerance": 1e-4}):
            with self.subTest(**control):
                case = case_of(fields, 7, end=1, outputs=5, **control)
                summary, result = self.solve(case, "mesh.method=fixed", status=3)
                self.assertEqual(summary["status"], "blew up")
                self.assertIn("x = 1,", summary["message"])
                np.testing.assert_allclose(result.time, [0, 0.2, 0.4, 0.5], atol=0.02)
                exact = 1 / (1 / (1 + result.x[2]) - 0.4)
                np.testing.assert_allclose(result.fields["u"][2], exact, rtol=0.01)
                self.assertTrue(np.isfinite(result.fields["u"]).all())


class HardStarts(NumericsTest):
    def final(self, field, nodes=5, end=1):
        return self.solve(case_of({"u": field}, nodes, end=end))[1]

    def test_a_source_too_small_for_single_precision(self):
        u = self.final({"initial": 0, "source": 1e-45}).fields["u"]
        np.testing.assert_allclose(u[-1], 1e-45, rtol=1e-6)

    def test_a_pulse_that_rises_from_nothing(self):
        u = self.final({"initial": 0, "source": "exp(-((t - 0.5)/0.05)^2)"}).fields["u"]
        np.testing.assert_allclose(u[-1], 0.05 * np.sqrt(np.pi), rtol=1e-3)

    def test_a_brief_source_is_not_passed_over(self):
        u = self.final({"initial": "x", "source": "100*(t > 0.52)*(t < 0.54)"}).fields["u"]
        # The integral is 2. A jump is placed only to within the first stage of a step.
        self.assertAlmostEqual(u[-1].min(), 2, delta=100 * 0.44 / 50)

    def test_a_degenerate_diffusion_may_undershoot(self):
        cap = "max(0, 1 - 20*((x - 0.5)^2 + (y - 0.5)^2))"
        totals = integrals(self.final({"initial": cap, "diffusion": "u"}, 21, 0.01), "u")
        np.testing.assert_allclose(totals, totals[0], rtol=1e-7)

    def test_a_diffusion_that_turns_negative_ends_the_run(self):
        case = case_of({"u": {"initial": "x", "diffusion": "0.1 - t"}}, 5, end=0.2)
        self.assertIn("fields.u.diffusion", self.solve(case, status=3)[0]["message"])

    def test_steps_that_get_nowhere_end_the_run(self):
        case = case_of({"u": {"initial": "x", "source": "1e6*(1 - u)*cos(1e14*t)"}}, 5, end=100)
        summary = self.solve(case, status=3)[0]
        self.assertLessEqual(summary["steps"], 5000)
        self.assertIn("the error of the steps is largest at", summary["message"])

    def test_a_root_at_zero_is_named_as_a_likely_cause(self):
        case = case_of({"u": {"initial": "x", "source": "sqrt(u)"}}, 5, end=1)
        self.assertIn("no finite derivative", self.solve(case, status=3)[0]["message"])

    def test_the_mesh_does_not_chase_the_solvers_noise(self):
        fields = {
            "u": {"initial": 1, "diffusion": 0.01, "source": "1 - 4*u + u^2*v"},
            "v": {"initial": 1, "diffusion": 0.01, "source": "3*u - u^2*v"},
        }
        _, result = self.solve(case_of(fields, 11, end=10))
        np.testing.assert_allclose(result.x[-1], result.x[0], atol=1e-12)


class Invariants(NumericsTest):
    MOVERS = ("mesh.boundary=slide", "mesh.boundary=orthogonal", "mesh.coarsening=3")
    always = (SECOND_ORDER,)

    def solve_moving(self, case, setting):
        _, result = self.solve(case, setting)
        self.assertGreater(abs(result.x[-1] - result.x[0]).max(), 0.02)
        return result

    def test_a_constant_stays_constant(self):
        fields = {"u": {"flux": ["u^2/2", "-u"], "diffusion": "0.01*u", "initial": 3.7}}
        for setting in self.MOVERS:
            with self.subTest(setting):
                result = self.solve_moving(case_of(fields, 21, STIRRED, end=0.5), setting)
                np.testing.assert_allclose(result.fields["u"], 3.7, rtol=1e-14)

    def test_closed_walls_keep_the_integral(self):
        bell = "exp(-40*((x - 0.3)^2 + (y - 0.3)^2))"
        field = {"flux": ["u", "u^2"], "diffusion": "0.03*(1 + u)", "initial": bell}
        case = case_of({"u": field | {"boundary": {"flux": 0}}}, end=0.5)
        for setting in self.MOVERS:
            with self.subTest(setting):
                totals = integrals(self.solve_moving(case, setting), "u")
                np.testing.assert_allclose(totals, totals[0], rtol=1e-8)  # 1e-9 a stage


class Examples(NumericsTest):
    def test_the_reaction_only_turns_one_species_into_the_other(self):
        _, result = self.solve(example("autocatalysis"), "domain.nodes=31", "time.end=0.3")
        fuel, product = integrals(result, "fuel"), integrals(result, "product")
        self.assertGreater(product[-1], 2 * product[0])
        np.testing.assert_allclose(fuel + product, 1, rtol=1e-7)

    def test_the_moving_mesh_carries_the_bell_better(self):
        moving, fixed = (
            l2_errors(self.solve(example("rotating_bell"), f"mesh.method={method}")[0])[0]
            for method in ("mmpde", "fixed")
        )
        self.assertLess(moving, fixed / 2)
