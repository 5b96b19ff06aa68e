"""What the tests of the numerics share: cases from dictionaries, and a mesh's geometry."""

import json

import numpy as np
from support import ROOT, CommandTest


def example(name):
    return (ROOT / "examples" / f"{name}.toml").read_text()


def toml(settings, prefix=""):
    """A case file, with dotted keys, from nested dictionaries."""
    return "".join(
        toml(value, f"{prefix}{key}.")
        if isinstance(value, dict)
        else f"{prefix}{key} = {json.dumps(value)}\n"
        for key, value in settings.items()
    )


def corner_jacobians(x, y):
    """Of shape [corner, ..., ny - 1, nx - 1]."""
    ends = (slice(None, -1), slice(1, None))
    x_i, y_i, x_j, y_j = (np.diff(z, axis=axis) for axis in (-1, -2) for z in (x, y))
    return np.array(
        [x_i[..., j, :] * y_j[..., i] - y_i[..., j, :] * x_j[..., i] for i in ends for j in ends]
    )


def integrals(result, name):
    """At each saved time; a node counts for a quarter of the cells that touch it."""
    u = result.fields[name]
    if result.y is None:
        return (np.diff(result.x) * (u[:, 1:] + u[:, :-1]) / 2).sum(axis=1)
    means = (u[:, 1:, 1:] + u[:, 1:, :-1] + u[:, :-1, 1:] + u[:, :-1, :-1]) / 4
    return (corner_jacobians(result.x, result.y).mean(axis=0) * means).sum(axis=(1, 2))


def errors_at_nodes(result, exact, name="u"):
    """The largest at each saved time after the start, against exact(x, y, t)."""
    ys = [None] * len(result.time) if result.y is None else result.y
    states = zip(result.fields[name], result.x, ys, result.time, strict=True)
    return np.array([abs(u - exact(x, y, t)).max() for u, x, y, t in list(states)[1:]])


def value_on_line(result, x, time, name="u"):
    (saved,) = np.flatnonzero(np.isclose(result.time, time, rtol=1e-9, atol=0))
    return np.interp(x, result.x[saved], result.fields[name][saved])


def unit_case(dimensions, end, **u):
    """One unknown on the unit interval or square, with default settings."""
    domain = {axis: [0, 1] for axis in "xy"[:dimensions]}
    return {"domain": domain, "fields": {"u": u}, "time": {"end": end}}


SECOND_ORDER = "accuracy.order=2"  # that of the papers, which conserves what integrals() finds


class NumericsTest(CommandTest):
    always = ()  # overrides for each run of a class

    def solve(self, case, *overrides, status=0, threads=1):
        """Returns the summary and the result of a run, none of whose meshes may be tangled."""
        name = self.write_case(case if isinstance(case, str) else toml(case))
        options = [word for override in (*self.always, *overrides) for word in ("--set", override)]
        options += ["--json", "--threads", str(threads)]
        summary = json.loads(self.kinemesh("run", name, *options, status=status).stdout)
        result = self.read_result()
        cells = np.diff(result.x) if result.y is None else corner_jacobians(result.x, result.y)
        self.assertGreater(cells.min(), 0)
        return summary, result

    def totals(self, case, name, *overrides):
        """A field's integral after each step, by the quadrature of the scheme."""
        self.solve(case, f"output.series={{total='integral({name})'}}", *overrides)
        return self.read("series/total")

    def assert_between(self, low, value, high):
        self.assertTrue(low <= value <= high, f"{value} is not between {low} and {high}")

    def assert_same_mesh(self, first, second, tolerance):
        np.testing.assert_allclose([first.x, first.y], [second.x, second.y], rtol=0, atol=tolerance)

    def assert_same_bits_on_two_threads(self, case, *overrides):
        one, two = (self.solve(case, *overrides, threads=count)[1] for count in (1, 2))
        self.assert_same_mesh(one, two, 0)
        np.testing.assert_equal(one.fields, two.fields)
