"""The velocity methods in 2D, against exact motions and the figures for Soheili and Ameri's method
and for Zegeling's."""

import numpy as np
from cells import at_offset, least_jacobian, off_walls, share_defects
from numerics import SECOND_ORDER, NumericsTest, example
from share_table import VARIANTS, final_mesh, heated_bump, moving_bump

METHODS = ["gcl", "levelset", "deformation"]
SQUARE = "[domain]\nx = [0, 1]\ny = [0, 1]\n"


class VelocityTest(NumericsTest):
    def meshes(self, density, method, *overrides, nodes=33):
        """Of the shape [time, coordinate, ny, nx]."""
        case = f'{SQUARE}nodes = {nodes}\n[monitor]\ndensity = "{density}"\n'
        result = self.solve(case, f"mesh.method={method}", *overrides)[1]
        return np.stack([result.x, result.y], axis=1)


def steps(count, end=1):
    return [f"time={{end={end}, step={end / count}, outputs=1}}"]


class Shares(VelocityTest):
    def test_a_moving_bump_is_equidistributed_at_second_order(self):
        case, density = moving_bump(2)
        for variant in VARIANTS:
            with self.subTest(variant):
                meshes = [final_mesh(case, variant, cells, 1 / cells) for cells in (32, 64)]
                coarse, fine = (share_defects(mesh, density) for mesh in meshes)
                np.testing.assert_array_less(fine, [5e-3, 1.5e-3])
                self.assertGreater(coarse[1] / fine[1], 3.5)
                self.assertGreater(least_jacobian(meshes[1]), 0)
                self.assertEqual(off_walls(meshes[1], [1, 1]), 0)

    def test_one_long_step_gets_there_too(self):
        case, density = moving_bump(2)
        for variant in VARIANTS:
            with self.subTest(variant):
                self.assertLess(share_defects(final_mesh(case, variant, 32, 1), density)[1], 0.01)

    def test_the_start_inverts_the_integral_of_a_density_of_x(self):
        def error(method, nodes):
            x, y = self.meshes("exp(4*x)", method, nodes=nodes)[0]
            even = np.linspace(0, 1, nodes)
            self.assertLess(np.abs(y - even[:, None]).max(), 1e-5)
            return np.abs(x - np.log1p(even * np.expm1(4)) / 4).max()

        for method in METHODS[:2]:
            with self.subTest(method):
                self.assertLess(error(method, 65), min(1e-4, error(method, 33) / 4))

    def test_a_drift_decays_in_the_time_tau(self):
        keys = ["mesh.start=uniform", "mesh.tau=0.5", *steps(10)]
        x = self.meshes("1 + cos(pi*x)/2", "gcl", *keys, nodes=65)[-1, 0]
        # The density of the nodes has gone the part 1 - exp(-2) of the way.
        indices = x + (1 - np.exp(-2)) * np.sin(np.pi * x) / (2 * np.pi)
        self.assertLess(np.abs(indices - np.linspace(0, 1, 65)).max(), 3e-4)

    def test_a_bump_crosses_the_seams(self):
        density = "2 + cos(2*pi*(x - t))*cos(2*pi*y)"

        def at_end(x, y):
            return 2 + np.cos(2 * np.pi * (x - 0.7)) * np.cos(2 * np.pi * y)

        for method, seams in [("gcl", '["x", "y"]'), ("levelset", '["x"]')]:
            with self.subTest(method):
                keys = [f"domain.periodic={seams}", *steps(64, 0.7)]
                mesh = self.meshes(density, method, *keys, nodes=97)[-1]
                self.assertLess(share_defects(mesh, at_end)[0], 2.5e-3)
                np.testing.assert_allclose(mesh[0, :, -1] - mesh[0, :, 0], 1, atol=1e-14)

    def test_random_densities(self):
        random = np.random.default_rng(6)
        for trial in range(12):
            a, b, c, d = random.uniform(-3, 3, 4)
            width, height = 10.0 ** random.uniform(-4, 4) * random.uniform(0.5, 2, 2)
            formula = f"exp(sin({a}*x/{width} + {b}) + sin({c}*y/{height} + {d}*x/{width})/2)"
            keys = [f"domain.x=[0, {width}]", f"domain.y=[0, {height}]"]
            nodes = random.integers(25, 40, 2).tolist()
            with self.subTest(formula):
                mesh = self.meshes(formula, METHODS[trial % 3], *keys, nodes=nodes)[0]
                unit = mesh / np.array([width, height])[:, None, None]

                def density(x, y, a=a, b=b, c=c, d=d):
                    return np.exp(np.sin(a * x + b) + np.sin(c * y + d * x) / 2)

                self.assertLess(share_defects(unit, density)[1], 2e-3)
                self.assertEqual(off_walls(mesh, [width, height]), 0)


class Velocities(VelocityTest):
    def test_the_weight_frees_the_velocity_of_curl(self):
        density = "1 + 4*exp(-((x - 0.4 - t)^2 + (y - 0.4)^2)/0.04)"

        def curl(keys, weight):
            start, end = self.meshes(density, "gcl", *keys, *steps(1, 0.002), nodes=65)
            x, y = start
            flow = weight(x - 0.4, y - 0.4) * (end - start)
            terms = [
                (at_offset(flow, [0.5, 0.5], a) * at_offset(start, [0.5, 0.5], 1 - a)).sum(axis=0)
                for a in (0, 1)
            ]
            return np.abs(terms[0] - terms[1]).sum() / np.abs(terms).sum()

        weights = {
            "uniform": lambda x, y: 1,
            "monitor": lambda x, y: 1 + 4 * np.exp(-(x**2 + y**2) / 0.04),
        }
        for chosen in weights:
            for name, weight in weights.items():
                with self.subTest(chosen=chosen, measured=name):
                    share = curl([f"mesh.weight={chosen}"], weight)
                    self.assert_between(*((0, share, 0.03) if name == chosen else (0.2, share, 1)))

    def test_only_the_curl_of_a_reference_moves_the_nodes(self):
        def vortex(x, y):
            s, c = np.sin(np.pi * np.array([x, y])), np.cos(np.pi * np.array([x, y]))
            return np.array([s[0] * c[1], -c[0] * s[1]])

        # The other terms are the gradient of x + x y, which also crosses the walls.
        reference = '["2*t*sin(pi*x)*cos(pi*y) + 1 + y", "-2*t*cos(pi*x)*sin(pi*y) + x"]'

        def error(method, n):
            keys = [f"mesh.reference={reference}", *steps(n, 0.4)]
            exact, end = self.meshes("1", method, *keys, nodes=n + 1)
            for _ in range(100):  # by the midpoint rule, up to the integral of 2 t
                exact = exact + 0.0016 * vortex(*(exact + 0.0008 * vortex(*exact)))
            return np.abs(end - exact).max()

        for method in METHODS[:2]:
            with self.subTest(method):
                self.assertLess(error(method, 64), min(5e-3, error(method, 32) / 1.8))

    def test_a_reference_carries_a_periodic_mesh_along(self):
        keys = ['domain.periodic=["x"]', "mesh.reference=[1, 0]", *steps(10, 1.5)]
        start, end = self.meshes("1", "gcl", *keys)
        np.testing.assert_allclose(end, [start[0] + 1.5, start[1]], atol=1e-6)

    def test_the_deformation_is_zegelings(self):
        start, end = self.meshes("1 + t*cos(pi*x)", "deformation", *steps(1, 1e-3))
        x, y = np.pi * start
        along_x = -(1 + np.pi / 2 * np.sin(y)) * np.sin(x) / (2 * np.pi)
        along_y = ((1 - np.cos(y)) / 2 - y / np.pi) * np.cos(x) / 2
        error = np.abs((end - start) / 1e-3 - [along_x, along_y])
        self.assertLess(error[:, 1:-1, 1:-1].max(), 2e-3)

    def test_level_sets_meet_where_the_nodes_go(self):
        def distance(cells):
            gcl, levelset = (final_mesh(moving_bump(2)[0], m, cells, 0.25) for m in METHODS[:2])
            return np.abs(gcl - levelset).max()

        self.assert_between(1e-9, distance(64), distance(16) / 8)

    def test_a_wound_up_mesh_stalls_untangled(self):
        case = SQUARE + 'nodes = 17\n[fields.u]\nvalue = "x + t"\n[monitor]\ndensity = 1\n'
        keys = ["mesh.method=gcl", 'mesh.reference=["0.5 - y", "x - 0.5"]', *steps(2000, 100)]
        summary, result = self.solve(case, *keys, status=3)
        self.assertEqual(summary["status"], "stalled")
        self.assertIn(
            f"at t = {result.time[-1]:g} the cells have become too skewed", summary["message"]
        )
        np.testing.assert_allclose(result.fields["u"][-1], result.x[-1] + result.time[-1])

    def test_threads_change_no_bit(self):
        self.assert_same_bits_on_two_threads(
            example("ring"), "mesh.method=levelset", "domain.nodes=101"
        )


class Equations(VelocityTest):
    def test_the_heated_bump_with_its_exact_density(self):
        case, density = heated_bump()
        for cells, limit in [(20, 0.0146), (40, 0.0038), (80, 0.0010)]:
            with self.subTest(cells):
                mesh = final_mesh(case, "deformation", cells, 0.1)
                self.assertLess(share_defects(mesh, density)[0], limit)
                self.assertEqual(off_walls(mesh, [1, 1]), 0)

    def test_the_heated_bump_is_solved_at_second_order(self):
        case = example("deformation2d")
        coarse, fine = (
            self.solve(case, SECOND_ORDER, f"domain.nodes={nodes}")[0]["errors"]["u"]["l2"]
            for nodes in (21, 41)
        )
        self.assert_between(3.5, coarse / fine, 4.5)

    def test_a_front_is_solved_better_than_on_a_fixed_mesh(self):
        def error(method):
            summary = self.solve(example("burgers2d"), "domain.nodes=41", f"mesh.method={method}")[
                0
            ]
            return summary["errors"]["u"]["integrated_l2"]

        fixed = error("fixed")
        for method, gain in zip(METHODS, [6, 6, 3], strict=True):
            with self.subTest(method):
                self.assertLess(error(method), fixed / gain)

    def test_the_weighted_mean_of_one_node_each_way_is_one_pass_inside(self):
        def mesh(method, *keys):
            return self.solve(example("ring"), f"mesh.method={method}", *keys)[1]

        for method in ["gcl", "mmpde"]:
            with self.subTest(method):
                mean = mesh(method, "monitor.ip=1")
                self.assert_same_mesh(mean, mesh(method, "monitor.smoothing=1"), 1e-4)
                self.assertGreater(
                    np.abs(mean.x - mesh(method, "monitor.smoothing=0").x).max(), 1e-3
                )
