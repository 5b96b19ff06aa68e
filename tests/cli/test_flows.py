"""A flow without divergence keeps a constant, and carries a field alike on any background."""

import numpy as np
from numerics import NumericsTest

SQUARE = {"x": [-1, 1], "y": [-1, 1]}
SPOT = {"density": "1 + 9*exp(-25*((x - 0.5)^2 + y^2))"}
ROTATION = ["-y*u", "x*u"]
CELLS = ["sin(pi*x)*cos(pi*y)*u", "-cos(pi*x)*sin(pi*y)*u"]
FLOWS = {
    "rotation": ROTATION,
    "cells": CELLS,
    "a vortex that reverses": [f"{v}*exp(-4*(x^2 + y^2))*cos(3*t)*u" for v in ("-y", "x")],
    "shear": ["tanh(3*y)*u", 0],
    "layers that slide": ["if(y > 0.13, 1, -0.5)*u", 0],
    "slanted layers": ["2*(x - 2*y > 0.1)*u", "(x - 2*y > 0.1)*u"],
    "a jet with kinks": ["max(0, 1 - 25*y^2)*u", 0],
    "Rankine's vortex": [f"{v}*u/max(x^2 + y^2, 0.5)" for v in ("-y", "x")],
    "a nonlinear flux": ["-y*u^2/600", "x*u^2/600"],
}
BELL = "0.02/(0.02 + 0.004*t)*exp(-((x - cos(t)/2)^2 + (y - sin(t)/2)^2)/(0.02 + 0.004*t))"


def stirred(flux, end=1, nodes=21, **keys):
    u = {"flux": flux, "diffusion": 0.001, "exact": 300} | keys
    return {"domain": SQUARE | {"nodes": nodes}, "fields": {"u": u}, "time": {"end": end}}


class FlowsTest(NumericsTest):
    def assert_stays_300(self, case, *overrides, within=1e-6):
        result = self.solve(case, *overrides)[1]
        self.assertGreater(np.ptp(np.diff(result.x[-1])), 0.01)
        self.assertLess(abs(result.fields["u"] - 300).max(), within)

    def test_a_constant_stays_in_a_rotation(self):
        self.assert_stays_300(stirred(ROTATION, "pi", 41) | {"monitor": SPOT}, within=1e-9)

    def test_a_constant_stays_in_any_flow_with_either_scheme(self):
        for name, flux in FLOWS.items():
            for scheme in ("central", "upwind"):
                with self.subTest(name, scheme=scheme):
                    self.assert_stays_300(stirred(flux, scheme=scheme) | {"monitor": SPOT})

    def test_a_constant_stays_at_every_kind_of_wall(self):
        case = stirred(CELLS) | {"monitor": {"density": "2 + sin(pi*(x - t))*cos(pi*y)"}}
        for walls in ("fields.u.boundary.gradient=0", "fields.u.boundary.flux=0"):
            with self.subTest(walls):
                self.assert_stays_300(case, walls)
        self.assert_stays_300(case, 'domain.periodic=["x", "y"]')

    def test_a_constant_stays_in_a_flow_of_given_fields(self):
        case = stirred(["a*u", "b*u"]) | {"monitor": SPOT}
        self.assert_stays_300(case, "fields.a.value=-y*(1 + t)", "fields.b.value=x*(1 + t)")

    def test_a_constant_stays_in_a_radial_flow(self):
        for symmetry, flux in (("cylinder", "u/x"), ("sphere", "u/x^2")):
            with self.subTest(symmetry):
                case = stirred(flux, diffusion=0.01) | {
                    "domain": {"x": [1, 3], "symmetry": symmetry},
                    "monitor": {"density": "1 + 9*exp(-25*(x - 1.5 - t)^2)"},
                }
                self.assert_stays_300(case)

    def test_a_bell_turns_alike_on_any_background(self):
        for scheme, nodes, limit in (("central", 41, 0.026), ("upwind", 25, 0.07)):
            with self.subTest(scheme):
                cases = (
                    stirred(ROTATION, "pi", nodes, exact=f"{base} + {BELL}", scheme=scheme)
                    for base in (0, 300)
                )
                plain, raised = (self.solve(case)[0]["errors"]["u"]["l2"] for case in cases)
                self.assertLess(plain, limit)
                self.assertAlmostEqual(raised / plain, 1, delta=0.01)

    def test_closed_walls_keep_the_integral(self):
        start = "300 + exp(-20*((x - 0.3)^2 + y^2))"
        totals = self.totals(stirred(CELLS, initial=start, boundary={"flux": 0}), "u")
        self.assertLess(np.ptp(totals), 1e-7)

    def test_a_flow_with_divergence_still_compresses(self):
        summary = self.solve(stirred(["-x*u", "-y*u"], exact="exp(2*t)") | {"monitor": SPOT})[0]
        self.assertLess(summary["errors"]["u"]["l2"], 0.05)
