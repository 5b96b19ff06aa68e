"""Tables 1 and 2 of Huang and Russell (1997), and their bound on neighbouring cells."""

import numpy as np
from cole_hopf import burgers
from numerics import SECOND_ORDER, NumericsTest, example
from support import trapezoid

# (sigma, cells): the largest ratio of neighbours, that of any two cells, and the error.
TABLE_1 = {
    (0, 10): (2.06, 92.9, 0.168),
    (0, 20): (2.06, 2.42e3, 0.0871),
    (0, 40): (2.06, 1.10e5, 0.0412),
    (0, 80): (2.06, 6.94e6, 0.0189),
    (1, 10): (1.42, 12.8, 0.229),
    (1, 20): (1.42, 212, 0.127),
    (1, 40): (1.42, 9.23e3, 0.0581),
    (1, 80): (1.42, 6.74e5, 0.0244),
}
TABLE_2 = {
    (0, 40): (26.2, 1090, 7.37e-3),
    (0, 50): (31.1, 1080, 5.77e-3),
    (0, 60): (18.3, 1100, 4.07e-3),
    (0, 70): (20.6, 1100, 3.44e-3),
    (0, 80): (17.3, 1090, 2.52e-3),
    (0, 100): (12.7, 1060, 1.46e-3),
    (1, 40): (1.96, 946, 5.24e-4),
    (1, 50): (1.95, 969, 2.62e-4),
    (1, 60): (1.94, 979, 1.48e-4),
    (1, 70): (1.93, 985, 1.08e-4),
    (1, 80): (1.92, 989, 8.36e-5),
    (1, 100): (1.91, 993, 4.40e-5),
}


def h1_error(x, u, a=0.7):
    """Of the interpolant against x^a - x, in closed form."""
    slopes = np.diff(u) / np.diff(x) + 1
    squares = a**2 / (2 * a - 1) * np.diff(x ** (2 * a - 1))
    return np.sqrt(np.sum(squares - 2 * slopes * np.diff(x**a) + slopes**2 * np.diff(x)))


def l1_error(x, u):
    return trapezoid(np.abs(u - burgers(x, 2, 1e-4)), x)


class Tables(NumericsTest):
    always = (SECOND_ORDER,)

    def measure(self, name, error, *overrides):
        summary, result = self.solve(example(name), *overrides)
        x, u = result.x[-1], result.fields["u"][-1]
        widths = np.diff(x)
        return summary["quality"]["neighbour_ratio"], widths.max() / widths.min(), error(x, u)

    def assert_table(self, table, name, error):
        for (sigma, cells), printed in table.items():
            with self.subTest(sigma=sigma, cells=cells):
                ours = self.measure(name, error, f"mesh.sigma={sigma}", f"domain.nodes={cells + 1}")
                np.testing.assert_allclose(ours[:2], printed[:2], rtol=0.01)
                np.testing.assert_allclose(ours[2], printed[2], rtol=0.02)

    def test_table_1(self):
        self.assert_table(TABLE_1, "singular_heat", h1_error)

    def test_table_2(self):
        self.assert_table(TABLE_2, "thin_burgers", l1_error)

    def test_equations_19_and_13_come_to_the_error_of_25(self):
        for equation in ["spacing", "monitor"]:
            for cells in [40, 80]:
                with self.subTest(equation, cells=cells):
                    settings = f"mesh.equation={equation}", f"domain.nodes={cells + 1}"
                    error = self.measure("thin_burgers", l1_error, *settings)[2]
                    np.testing.assert_allclose(error, TABLE_2[1, cells][2], rtol=0.02)

    def test_equation_27_comes_to_the_mesh_of_25(self):
        ours = self.measure("singular_heat", h1_error, "mesh.equation=unweighted", "mesh.tau=1e-6")
        np.testing.assert_allclose(ours, TABLE_1[1, 40], rtol=0.02)

    def test_the_reference_against_a_fourier_solver(self):
        viscosity, modes, step = 0.02, 256, 1e-4
        x = 2 * np.arange(modes) / modes
        k = np.pi * np.arange(modes // 2 + 1)

        def rate(u):
            return -0.5j * k * np.fft.rfft(np.fft.irfft(u) ** 2) - viscosity * k**2 * u

        u = np.fft.rfft(np.sin(2 * np.pi * x) + np.sin(np.pi * x) / 2)
        for _ in range(1000):
            u = u + step * rate(u + step / 2 * rate(u))
        half = slice(modes // 2)
        np.testing.assert_allclose(
            burgers(x[half], 1000 * step, viscosity), np.fft.irfft(u)[half], atol=1e-5
        )
