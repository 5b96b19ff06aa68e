"""No default depends on a field's size, the end, the domain's shape, the step or the nodes."""

import numpy as np
from numerics import SECOND_ORDER, NumericsTest, errors_at_nodes, example, unit_case

BURGERS = ["u^2/2", "u^2/2"]


def oblique_front(a, end):
    exact = f"(1 - tanh((x + y - t)/{4 * a}))/2"
    return unit_case(2, end, flux=BURGERS, diffusion=a, exact=exact)


def line_front(a, end):
    exact = f"(1 - tanh((x - t/2 - 0.25)/{4 * a}))/2"
    return unit_case(1, end, flux="u^2/2", diffusion=a, exact=exact)


def error_of(summary, name="u"):
    return summary["errors"][name]["l2"]


class DefaultsTest(NumericsTest):
    def assert_free_of_size(self, case, limit):
        """The case has the parameter `size`, by which all its fields scale."""
        plain = self.solve(case, "parameters.size=1")[0]
        for name in plain["errors"]:
            self.assertLess(error_of(plain, name), limit)
        for size in (1e-20, 1e20):
            summary = self.solve(case, f"parameters.size={size}")[0]
            self.assertLess(summary["steps"], 1.3 * plain["steps"])
            for name in plain["errors"]:
                self.assertLess(error_of(summary, name) / size, 1.2 * error_of(plain, name) + 1e-6)

    def test_the_size_of_a_field_and_of_one_that_it_feeds(self):
        bell = "exp(-(x - 0.5)^2/(0.006 + 0.012*t))/sqrt(1 + 2*t)"
        for dimensions in (1, 2):
            with self.subTest(dimensions=dimensions):
                case = unit_case(dimensions, 1, diffusion=0.003, source="-u")
                case["fields"]["u"]["exact"] = f"size*exp(-t)*{bell}"
                v = {"diffusion": 0.003, "source": "u", "exact": f"size*(1 - exp(-t))*{bell}"}
                case["fields"]["v"] = v
                self.assert_free_of_size(case, 1e-3 if dimensions == 1 else 3e-3)

    def test_the_size_of_a_field_that_starts_flat(self):
        fed = {"source": "size*(2*t + pi^2*t^2)*sin(pi*x)", "exact": "size*t^2*sin(pi*x)"}
        from_wall = {"source": "size*(x^2 - 2*t)", "exact": "size*t*x^2"}
        for dimensions in (1, 2):
            for keys in (fed, from_wall):
                with self.subTest(keys["exact"], dimensions=dimensions):
                    self.assert_free_of_size(unit_case(dimensions, 1, diffusion=1, **keys), 3e-3)

    def test_an_early_answer_does_not_depend_on_the_end(self):
        fronts = {
            oblique_front: (0.005, lambda x, y, t: (1 - np.tanh((x + y - t) / 0.02)) / 2),
            line_front: (0.001, lambda x, y, t: (1 - np.tanh((x - t / 2 - 0.25) / 0.004)) / 2),
        }
        for front, (a, exact) in fronts.items():
            for end in (1, 100, 1e4):
                with self.subTest(front.__name__, end=end):
                    result = self.solve(front(a, end), "time.outputs=[0.5, 1]")[1]
                    self.assertLess(errors_at_nodes(result, exact)[:2].max(), 0.01)

    def test_the_aspect_ratio(self):
        walls = {"top": {"gradient": 0}, "bottom": {"gradient": 0}}
        exact = "(1 - tanh((x - 0.25 - t/2)/0.02))/2"
        case = unit_case(2, 1, flux=["u^2/2", 0], diffusion=0.005, exact=exact, boundary=walls)
        for height in (1e-5, 1e-4, 1e-2, 1, 1e4):
            with self.subTest(height):
                summary, result = self.solve(
                    case, f"domain.y=[0, {height}]", "domain.nodes=[41, 11]"
                )
                self.assertLess(summary["steps"] + summary["rejected_steps"], 400)

                def front(x, y, t):
                    return (1 - np.tanh((x - 0.25 - t / 2) / 0.02)) / 2

                self.assertLess(errors_at_nodes(result, front).max(), 0.01)

    def test_the_unit_of_one_axis(self):
        errors = []
        for length in (1, 8, 1e4, 1e-4):
            exact = f"(1 - tanh((x/{length} + y - t)/0.02))/2"
            flux, diffusion = [f"{length}*u^2/2", "u^2/2"], [0.005 * length**2, 0.005]
            case = unit_case(2, 1, flux=flux, diffusion=diffusion, exact=exact)
            errors.append(self.solve(case, f"domain.x=[0, {length}]")[0]["errors"]["u"]["max"])
        self.assertLess(max(errors), 0.01)

    def test_one_step_from_a_uniform_mesh(self):
        for nodes in (81, 161):
            with self.subTest(nodes):
                settings = ["time.step=1e-4", "time.outputs=1", "mesh.start=uniform"]
                summary = self.solve(oblique_front(0.01, 1e-4), *settings, f"domain.nodes={nodes}")[
                    0
                ]
                self.assertEqual((summary["steps"], summary["rejected_steps"]), (1, 0))

    def test_short_steps_do_not_make_the_mesh_tremble(self):
        settings = ["time.start=0.25", "time.step=0.002", "domain.nodes=81"]
        self.assertLess(error_of(self.solve(oblique_front(0.001, 0.55), *settings)[0]), 3e-4)

    def test_many_nodes_on_a_line_lower_the_error(self):
        settings = ["domain.nodes=641", "time.tolerance=1e-9", "time.outputs=1"]
        summary = self.solve(line_front(0.001, 1), *settings)[0]
        self.assertLess(error_of(summary), 1e-6)
        self.assertLess(summary["steps"], 3000)

    def test_many_nodes_on_a_line_take_no_more_steps(self):
        case = example("burgers1d")
        few, many = (self.solve(case, SECOND_ORDER, f"domain.nodes={n}")[0] for n in (410, 4100))
        self.assertLess(many["steps"], 1.3 * few["steps"])
