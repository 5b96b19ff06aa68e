"""Equations that have no solution, or many, get a message that names the field and the cause."""

from numerics import NumericsTest, example, toml, unit_case


def with_field(dimensions, **v):
    case = unit_case(dimensions, 1, diffusion=1, initial="x")
    case["fields"]["v"] = v
    return case


class Refusals(NumericsTest):
    def refused(self, case, *phrases, overrides=()):
        name = self.write_case(case if isinstance(case, str) else toml(case))
        options = [word for override in overrides for word in ("--set", override)]
        self.assert_refused(["run", name, *options], *phrases)

    def test_an_algebraic_field_that_nothing_determines(self):
        for dimensions in (1, 2):
            for source in ("0", "u", "v - v + u_x"):
                case = with_field(dimensions, capacity=0, source=source)
                self.refused(case, "case.toml:", "fields.v", "nothing determines v")

    def test_a_steady_field_that_nothing_determines(self):
        self.refused(
            {"domain": {"x": [0, 1]}, "fields": {"u": {"source": 1}}}, "nothing determines u"
        )

    def test_sources_that_do_not_cancel_between_closed_walls(self):
        for dimensions in (1, 2):
            case = with_field(dimensions, capacity=0, diffusion=1, source="1 + x")
            self.refused(case, "fields.v", "do not cancel", "no solution")
            del case["time"], case["fields"]["u"], case["fields"]["v"]["capacity"]
            self.refused(case, "fields.v", "no steady solution")

    def test_cycles(self):
        case = unit_case(1, 1, initial="a")
        self.refused(
            {**case, "define": {"a": "b", "b": "c_x", "c": "a"}}, "define.a", "a -> b -> c -> a"
        )
        case = with_field(1, initial="u")
        self.refused(case, "depends on itself", overrides=["fields.u.initial=v"])

    def test_too_many_and_too_few_conditions(self):
        cavity = example("cavity")
        self.refused(
            cavity,
            "fields.psi",
            "too many",
            '"none"',
            overrides=["fields.w.boundary={ value = 0 }"],
        )
        self.refused(
            cavity, "too few", "for w", "left wall", overrides=["fields.psi.boundary={ value = 0 }"]
        )
        one_wall = 'fields.w.boundary={ value = 0, left = "none" }'
        self.refused(cavity, "too many", "for psi", "right wall", overrides=[one_wall])
        for dimensions in (1, 2):
            case = unit_case(dimensions, 1, diffusion=1, initial=0, boundary={"right": "none"})
            self.refused(case, "fields.u", "too few", "right wall")

    def test_names_out_of_their_place(self):
        define = {"p": "u_x", "noise": "random()", "mass": "integral(u)"}
        for override, phrase in {
            "fields.u.initial=p": "a definition that reads u_x",
            "fields.u.flux=u_xx": "a second derivative of u",
            "fields.u.source=noise": "for an initial value only",
            "fields.u.source=mass": "for output.series and time.stop only",
            "fields.u.source=u_t": "derivative in time",
            "fields.u.storage=u + (u > 0.5)": "it jumps at u = 0.5",
            "fields.u.capacity=-1": "at least 0",
            "output.series.a=u": "write integral(u)",
            "output.series.a=at(u, 2)": "not in the domain",
            "output.series.a=at(u, 0.5, 0.5)": "a formula and a place",
            "output.series.a=integral(mass)": "do not nest",
            'output.fields=["q"]': "no name in [define]",
            "time.stop=mass": "expected a comparison",
            "domain.speed.top=1": "no such wall",
        }.items():
            case = {**unit_case(1, 1, diffusion=1, initial="x"), "define": define}
            self.refused(case, override.partition("=")[0], phrase, overrides=[override])

    def test_a_tensor_that_is_negative_in_one_direction(self):
        self.refused(
            unit_case(2, 1, diffusion=[[1, 2], [2, 1]], initial=0), "fields.u.diffusion", "negative"
        )

    def test_diffusion_that_runs_backwards(self):
        for terms in (
            {"source": "-u_xx"},
            {"flux": ["0", "u_y"]},
            {"storage": "-u", "diffusion": 1},
        ):
            self.refused(unit_case(2, 1, initial="x", **terms), "fields.u", "backwards in time")

    def test_methods_that_solve_only_the_basic_form(self):
        case = with_field(1, capacity=0, source="u - v")
        self.refused(
            case, '"mfe" cannot solve', "fields.v", 'try "mfd"', overrides=["mesh.method=mfe"]
        )

    def test_the_new_functions_take_no_names_from_parameters(self):
        case = unit_case(1, 1, initial="mod + at + random + integral + mod(5, 3)")
        case["parameters"] = {"mod": 1, "at": 1, "random": 1, "integral": 1}
        self.assertEqual(self.solve(case)[0]["fields"]["u"]["max"], 6)


class Failures(NumericsTest):
    def test_a_wall_that_crosses_another(self):
        for dimensions in (1, 2):
            case = unit_case(dimensions, 2, diffusion=1, initial="x")
            summary, _ = self.solve(case, "domain.speed.right=-1", "domain.nodes=11", status=3)
            self.assertIn("domain.speed.right", summary["message"])
            self.assertIn("the right wall is about to cross the left wall", summary["message"])
            self.assertAlmostEqual(summary["time"], 1, delta=2e-3)

    def test_an_algebraic_equation_without_a_root(self):
        for dimensions in (1, 2):
            case = with_field(dimensions, capacity=0, source="1 + v^2", initial=1)
            message = self.kinemesh("run", self.write_case(toml(case)), status=3).stderr
            self.assertIn("fields.v", message)
            self.assertIn("no v is found", message)

    def test_a_steady_case_that_reads_the_time(self):
        case = unit_case(1, 1, diffusion=1, source="sin(t)", boundary={"value": 0})
        del case["time"]
        self.assertIn("fields.u.source: it reads t", self.solve(case)[0]["notes"][0])

    def test_bratus_problem_has_two_steady_states_or_none(self):
        """With a factor of 1 their peaks are 0.14054 and 4.09147; beyond 3.51 there is none."""
        walls = {"gradient": 0, "left": {"value": 0}, "right": {"value": 0}}
        for dimensions in (1, 2):
            case = unit_case(dimensions, 1, diffusion=1, source="exp(u)", boundary=walls)
            del case["time"]
            if dimensions == 2:
                case["domain"]["nodes"] = [41, 5]
            for guess, peak in ((0, 0.14054), ("4*sin(pi*x)", 4.09147)):
                summary, _ = self.solve(case, f"fields.u.initial={guess}")
                self.assertAlmostEqual(summary["fields"]["u"]["max"], peak, delta=0.002 * peak)
            summary, _ = self.solve(case, "fields.u.source=4*exp(u)", status=3)
            self.assertEqual(summary["status"], "not converged")
            self.assertIn("steady state", summary["message"])
