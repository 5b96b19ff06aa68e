"""A travelling front of Burgers' equation: the L2 error on points that are dense at the front."""

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


def exact(eps: float, t: float, x: Values) -> Values:
    return np.asarray((1 - np.tanh((x - t / 2 - 0.25) / (4 * eps))) / 2)


def points(eps: float) -> Values:
    return np.union1d(np.linspace(0, 1, 1000), 0.75 + eps * np.linspace(-60, 60, 1201))


def l2_error(eps: float, values: Values) -> float:
    x = points(eps)
    squares = (values - exact(eps, 1, x)) ** 2
    return float(np.sqrt(np.diff(x) @ (squares[1:] + squares[:-1]) / 2))
