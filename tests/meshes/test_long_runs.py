"""Features that go round many times."""

from fields import CIRCLING, density_case, winding
from numerics import NumericsTest
from support import ROOT, slow


class VelocityMethods(NumericsTest):
    def follow(self, turns, nodes, *settings):
        case = density_case(CIRCLING, nodes) | {"time": {"end": turns, "step": 0.025}}
        for method in ("gcl", "levelset"):
            with self.subTest(method, settings=settings):
                summary, result = self.solve(case, f"mesh.method={method}", *settings)
                self.assertLess(winding(result.x[-1], result.y[-1]), 0.35)
                self.assertLess(summary["quality"]["equidistribution"], 1.02)

    def test_a_hundred_turns_do_not_wind_the_mesh_up(self):
        self.follow(100, 31)

    def test_nor_do_ten_with_the_other_weight(self):
        self.follow(10, 31, "mesh.weight=monitor")

    @slow
    def test_a_fine_mesh(self):
        self.follow(0.25, 513)


class Elements(NumericsTest):
    def test_they_warn_before_a_rotation_drains_them(self):
        pulse = (ROOT / "perf/cases/pulse.toml").read_text()
        settings = ["domain.nodes=11", "accuracy.estimate=false"]
        settings += ["fields.u.diffusion=1e-4", "fields.u.boundary.value=0"]
        for method in ("mfe", "gwmfe"):
            for end, is_wound in ((1, False), (3.5, True)):
                summary = self.solve(pulse, *settings, f"mesh.method={method}", f"time.end={end}")[
                    0
                ]
                self.assertEqual("wound the elements" in " ".join(summary["notes"]), is_wound)
