"""BACOLI on line_front.py, in the older Python environment that it needs.

Takes the viscosity and the tolerance, and prints the error and the seconds of the solve as JSON.
"""

import json
import sys
import time

import bacoli_py
from line_front import Values, exact, l2_error, points


def solve(eps: float, tolerance: float) -> dict[str, float]:
    def rate(_t: float, _x: float, u: Values, ux: Values, uxx: Values, out: Values) -> Values:
        out[0] = eps * uxx[0] - u[0] * ux[0]
        return out

    # The exact values on the walls are 1 and 0, to rounding.
    def left(_t: float, u: Values, _ux: Values, out: Values) -> Values:
        out[0] = u[0] - 1
        return out

    def right(_t: float, u: Values, _ux: Values, out: Values) -> Values:
        out[0] = u[0]
        return out

    def initial(x: Values, u: Values) -> Values:
        u[0] = exact(eps, 0, x)
        return u

    problem = bacoli_py.ProblemDefinition(1, f=rate, bndxa=left, bndxb=right, uinit=initial)
    x = points(eps)
    begin = time.process_time()
    solution = bacoli_py.Solver(nint_max=2000, kcol=4).solve(
        problem, 0.0, [0, 1], [1.0], x, atol=tolerance, rtol=tolerance, dirichlet=True
    )
    seconds = time.process_time() - begin
    return {"error": l2_error(eps, solution.u[0, 0]), "seconds": seconds}


if __name__ == "__main__":
    print(json.dumps(solve(float(sys.argv[1]), float(sys.argv[2]))))
