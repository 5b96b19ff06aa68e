"""Burgers' equation against Table I of Huang (2001), whose error is integrated over the run."""

import numpy as np
from numerics import SECOND_ORDER, NumericsTest, example, integrals

CASE = example("burgers2d")
FOUR_PASSES = "monitor.smoothing=4"  # as in the paper
PUBLISHED = {21: 1.72e-3, 41: 6.52e-4, 81: 7.77e-4}  # on moving meshes, by the nodes along a side


class TableOne(NumericsTest):
    always = (SECOND_ORDER,)

    def error(self, nodes, *settings, coarsening=1):
        grid = (f"domain.nodes={nodes}", f"mesh.coarsening={coarsening}")
        summary, _ = self.solve(CASE, *grid, *settings)
        self.assertEqual(summary["rejected_steps"], 0)
        return summary["errors"]["u"]["integrated_l2"]

    def test_fixed_meshes_give_the_published_errors(self):
        for nodes, published in ((21, 6.34e-2), (41, 2.26e-2), (81, 6.29e-3)):
            with self.subTest(nodes=nodes):
                error = self.error(nodes, "mesh.method=fixed")
                self.assertAlmostEqual(error / published, 1, delta=0.005)

    def test_the_default_smoothing_beats_the_published_errors_at_second_order(self):
        errors = np.array([self.error(nodes) for nodes in PUBLISHED])
        np.testing.assert_array_less(errors, list(PUBLISHED.values()))
        self.assertGreater(min(errors[:-1] / errors[1:]), 3.5, errors)

    def test_four_passes_meet_two_published_errors(self):
        for nodes in (21, 81):
            with self.subTest(nodes=nodes):
                self.assertLess(self.error(nodes, FOUR_PASSES), PUBLISHED[nodes])

    def test_four_passes_miss_the_other_two_by_no_more_than_the_manual_says(self):
        self.assertLess(self.error(41, FOUR_PASSES) / PUBLISHED[41], 1.65)
        self.assertLess(self.error(81, FOUR_PASSES, "time.step=1e-3") / 4.06e-4, 1.3)

    def test_two_levels_come_within_a_tenth_of_the_published_errors(self):
        coarse, fine = self.error(41, coarsening=2), self.error(81, coarsening=4)
        self.assertLess(coarse / 4.21e-4, 1.1)
        self.assertLess(fine / 1.13e-4, 1.1)
        self.assertGreater(coarse / fine, 3.5)

    def test_a_coarsening_factor_need_not_divide_the_cells(self):
        self.assertLess(self.error([48, 54], coarsening=3), 5.3e-4)

    def test_the_reported_errors_are_those_of_the_saved_fields(self):
        settings = ("domain.nodes=21", "mesh.coarsening=1", "time.outputs=125")
        summary, result = self.solve(CASE, *settings)
        exact = 1 / (1 + np.exp((result.x + result.y - result.time[:, None, None]) / 0.01))
        error = result.fields["u"] - exact
        result.fields["squared"] = error**2
        l2 = np.sqrt(integrals(result, "squared"))
        reported = summary["errors"]["u"]
        np.testing.assert_allclose(
            [reported["l2"], reported["max"], reported["integrated_l2"]],
            [l2[-1], abs(error[-1]).max(), 0.01 * l2[1:].sum()],
            rtol=1e-9,
        )

    def test_threads_change_no_bit(self):
        settings = ("domain.nodes=[131, 101]", "mesh.coarsening=1", "time.end=0.3")
        self.assert_same_bits_on_two_threads(CASE, *settings, "time.outputs=1")
