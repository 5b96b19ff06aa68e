"""The fields and densities on which docs/choosing.md measures the movers."""

import numpy as np
from numerics import corner_jacobians

RADIUS = "hypot(x - 0.5, y - 0.5)"
FIELDS = {
    "fronts": "tanh(50*y) - tanh(50*(0.5*x - y - 1))",
    "wave": "tanh(30*(y - 0.5 - 0.25*sin(2*pi*x)))",
    "ring": f"tanh(50*({RADIUS} - 0.3))",
    "bell": f"exp(-25*{RADIUS}^2)",
    "ripples": "sin(4*pi*x)*sin(4*pi*y)",
    "layers": "exp(-100*x) + exp(-100*y)",
    "peak": "exp(-5000*((x - 0.37)^2 + (y - 0.55)^2))",
    "jump": f"{RADIUS} < 0.3",
    "sheet": "tanh(30*(z - 0.5 - 0.25*sin(2*pi*x)*sin(pi*y)))",
}
RING = f"1 + 10/cosh(200*({RADIUS}^2 - 1/16))^2"
CIRCLING = "1 + 9*exp(-100*((x - 0.5 - cos(2*pi*t)/4)^2 + (y - 0.5 - sin(2*pi*t)/4)^2))"


def square(nodes=41):
    return {"x": [0, 1], "y": [0, 1], "nodes": nodes}


def field_case(name, nodes=41):
    other = {"fronts": {"x": [0, 4], "y": [0, 2]}, "sheet": {"z": [0, 1]}}.get(name, {})
    return {"domain": square(nodes) | other, "fields": {"u": {"value": FIELDS[name]}}}


def density_case(density, nodes=41):
    return {"domain": square(nodes), "monitor": {"density": density}}


def gain(summary, name="u"):
    errors = summary["interpolation_errors"][name]
    return errors["uniform"] / errors["adapted"]


def centres(z):
    return (z[1:, 1:] + z[1:, :-1] + z[:-1, 1:] + z[:-1, :-1]) / 4


def shares(x, y, density):
    """Of each cell, over their mean."""
    masses = corner_jacobians(x, y).mean(axis=0) * density(centres(x), centres(y))
    return masses / masses.mean()


def winding(x, y):
    """The root mean square curl of the map from the uniform mesh of the unit square."""
    along_i, along_j = np.diff(y[1:] + y[:-1]), np.diff(x[:, 1:] + x[:, :-1], axis=0)
    return np.sqrt(np.mean((along_i - along_j) ** 2)) * (len(x) - 1) / 2
