"""The Python package, as its users call it."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import h5py
import matplotlib as mpl
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import kinemesh

mpl.use("agg")

ROOT = Path(__file__).resolve().parents[2]
FRONT = "tanh(10*(x + y/2 - 0.7))"
HEAT = {
    "domain": {"x": [0, 1], "y": (0, 1), "nodes": np.array([17, 13])},
    "fields": {"u": {"diffusion": 0.1, "exact": "exp(-0.2*pi^2*t)*sin(pi*x)*sin(pi*y)"}},
    "time": {"end": 0.2, "outputs": 2},
}
LINE = {
    "domain": {"x": [0, 1], "nodes": 21},
    "fields": {"u": {"diffusion": 0.1, "exact": "exp(-0.1*pi^2*t)*sin(pi*x)"}},
    "time": {"end": 0.2, "outputs": 2},
    "output": {"points": np.linspace(0, 1, 4)},
}


def front(x, y):
    return np.tanh(10 * (x + y / 2 - 0.7))


def square(nx=21, ny=15):
    return np.meshgrid(np.linspace(0, 1, nx), np.linspace(0, 1, ny))


def sector():
    angle, radius = np.meshgrid(np.linspace(0, 1, 21), np.linspace(0.5, 1, 15))
    return radius * np.cos(angle), radius * np.sin(angle)


def large_mesh(_=None):
    return kinemesh.adapt(FRONT, nodes=129).x


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class Adapt(unittest.TestCase):
    def test_a_formula_a_function_and_an_array_give_the_same_mesh(self):
        for options in [{"monitor": {"kind": "arclength"}}, {"mesh": {"method": "gcl"}}]:
            formula, function, array = (
                kinemesh.adapt(field, nodes=(21, 15), **options)
                for field in [FRONT, front, front(*square(801, 601))]
            )
            self.assertGreater(abs(formula.x - square()[0]).max(), 0.03)
            assert_allclose(function.x, formula.x, atol=1e-8)
            assert_allclose(array.x, formula.x, atol=1e-3)
            assert_allclose(function.fields["u"], front(function.x, function.y), atol=1e-14)

    def test_the_spacing_follows_a_density_in_every_dimension(self):
        for nodes in [(41,), (41, 4), (41, 4, 4)]:
            array = np.broadcast_to([1, 3], (2,) * len(nodes))
            for density in ["1 + 2*x", lambda x, *_: 1 + 2 * x, array]:
                with self.subTest(nodes=nodes, density=density):
                    mesh = kinemesh.adapt(
                        density=density,
                        nodes=nodes,
                        monitor={"smoothing": 0},
                        mesh={"method": "gcl"},
                    )
                    self.assertEqual(mesh.x.shape, nodes[::-1])
                    x = mesh.x.reshape(-1, 41)[0]
                    assert_allclose(x * (1 + x) / 2, np.linspace(0, 1, 41), atol=6e-3)

    def test_a_grid_of_arrays_is_the_reference_and_carries_its_values(self):
        x, y = sector()
        assert_allclose(kinemesh.adapt(density="1", grid=(x, y)).y, y, atol=1e-12)
        mesh = kinemesh.adapt(front(x, y), grid=[x, y])
        self.assertGreater(abs(mesh.y - y).max(), 0.01)
        assert_allclose(np.hypot(mesh.x[0], mesh.y[0]), 0.5, atol=2e-4)
        assert_allclose(mesh.fields["u"], front(mesh.x, mesh.y), atol=0.02)

    def test_an_array_of_the_size_of_the_mesh_draws_its_nodes(self):
        by_array = kinemesh.adapt(front(*square(41, 41)))
        by_formula = kinemesh.adapt(FRONT)
        shift = abs(by_formula.x - square(41, 41)[0]).max()
        assert_allclose(by_array.x, by_formula.x, atol=shift / 3)

    def test_a_function_may_raise(self):
        with self.assertRaises(ZeroDivisionError):
            kinemesh.adapt(lambda x, y: 1 // 0)

    def test_bad_input_is_named(self):
        x, y = sector()
        holed = np.where(np.arange(12).reshape(3, 4) == 6, np.nan, 1)
        for cause, arguments in [
            ("a field or a density", {}),
            (r"\[1, 2\] is not finite", {"field": holed}),
            ("masked", {"field": np.ma.masked_invalid(holed)}),
            ("complex", {"field": x + 1j}),
            ("no array|not object", {"field": [[1, 2], [3]]}),
            ("1 to 3 axes", {"field": np.ones((2, 2, 2, 2))}),
            ("array is 1D, but the domain is 2D", {"field": x[0], "nodes": (9, 9)}),
            (r"gave the shape \(41,\)", {"field": lambda x, y: x[0]}),
            ("finite", {"field": lambda x, y: np.where(x > 0.5, np.inf, 0)}),
            ("finite", {"field": lambda x: np.where(x > 0.5, np.nan, 0), "nodes": [9]}),
            ("positive", {"density": x - 0.5}),
            ("fields.u.value.*tanh", {"field": "tanhh(x)"}),
            ("domain: expected two ends", {"field": FRONT, "domain": (0, 1)}),
            ("domain.nodes", {"field": FRONT, "nodes": 2}),
            ("monitor.bta.*beta", {"field": FRONT, "monitor": {"bta": 0.5}}),
            ("differ in shape", {"field": FRONT, "grid": (x, y.T)}),
            ("two axes", {"field": FRONT, "grid": (x[0], y[0])}),
            ("grid's 21 x 15 nodes", {"field": x.T, "grid": (x, y)}),
            ("mesh.tau.*found", {"field": FRONT, "mesh": {"tau": abs}}),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(ValueError, cause):
                kinemesh.adapt(**arguments)


class Solve(InFolder):
    def test_a_dict_a_file_and_the_command_agree(self):
        result = kinemesh.solve(HEAT)
        self.assertEqual((result.status, result.times), ("completed", [0, 0.1, 0.2]))
        last = result[-1]
        exact = np.exp(-0.04 * np.pi**2) * np.sin(np.pi * last.x) * np.sin(np.pi * last.y)
        assert_allclose(last.fields["u"], exact, atol=5e-3)

        case = self.folder / "heat.toml"
        case.write_text(result.case)
        assert_array_equal(kinemesh.solve(case)[-1].x, last.x)
        self.assertEqual(kinemesh.solve(str(case), overrides=["time.outputs=1"]).times, [0, 0.2])
        command = [sys.executable, "-m", "kinemesh", "run", case, "--json"]
        ran = subprocess.run(command, cwd=self.folder, capture_output=True, check=True)
        self.assertEqual(json.loads(ran.stdout)["errors"], result.summary["errors"])

    def test_series_stops_samples_and_steady_states(self):
        """HEAT decays at the rate 0.2 pi^2, so v is u over 2 pi^2."""
        case = {**HEAT, "define": {"twice": "2*v"}}
        v = {"capacity": 0, "diffusion": 1, "source": "u", "boundary": {"value": 0}}
        case["fields"] = {**HEAT["fields"], "v": v}
        case["time"] = {"end": 1, "stop": "maximum(u) < 0.5"}
        case["output"] = {"series": {"peak": "maximum(u)"}, "fields": ["twice"], "points": [5, 3]}
        file = self.folder / "watched.h5"
        for result in (kinemesh.solve(case, output=file), kinemesh.open(file)):
            time, peak = result.series["time"], result.series["peak"]
            assert_allclose(peak, np.exp(-0.2 * np.pi**2 * time), atol=5e-3)
            self.assertAlmostEqual(peak[-1], 0.5, places=6)
            self.assertEqual(result[-1].samples["twice"].shape, (3, 5))
            assert_allclose(result[-1].samples["twice"][1, 2], 0.5 / np.pi**2, rtol=0.02)

        steady = kinemesh.solve({"domain": {"x": [0, 1]}, "fields": {"v": {**v, "source": 2}}})
        self.assertEqual(steady.status, "converged")
        assert_allclose(steady[-1].fields["v"], steady[-1].x * (1 - steady[-1].x), atol=1e-9)

    def test_an_unknown_starts_from_an_array_or_a_function(self):
        for case, initial in [(HEAT, np.array([[0, 1], [2, 3]])), (LINE, lambda x: x + 0)]:
            start = kinemesh.solve({**case, "fields": {"u": {"diffusion": 1, "initial": initial}}})[
                0
            ]
            assert_allclose(start.fields["u"], start.x + 2 * getattr(start, "y", 0), atol=1e-9)

    def test_a_result_opens_with_all_its_numbers(self):
        path = self.folder / "line.h5"
        ran = kinemesh.solve(LINE, output=path)
        with h5py.File(path) as file:
            for result in [ran, kinemesh.open(path)]:
                assert_array_equal(result.times, file["time"])
                assert_array_equal([mesh.x for mesh in result], file["mesh/x"])
                assert_array_equal([mesh.fields["u"] for mesh in result], file["fields/u"])
                assert_array_equal([mesh.samples["u"] for mesh in result], file["samples/u"])
                assert_array_equal(result.trajectories[1], file["trajectories/x"])
                self.assertEqual(result.summary["errors"], ran.summary["errors"])

    def test_results_of_format_version_one_open(self):
        mesh = kinemesh.open(ROOT / "tests/results/plane.h5")[1]
        assert_allclose(mesh.fields["height"], mesh.y + 0.25, atol=1e-12)
        with self.assertRaisesRegex(ValueError, "README.md: it is not an HDF5 file"):
            kinemesh.open(ROOT / "README.md")

    def test_a_failure_keeps_the_last_valid_state(self):
        case = {**HEAT, "fields": {"u": {"source": "u^2", "initial": 10}}}
        with self.assertRaises(kinemesh.Failure) as caught:
            kinemesh.solve(case)
        self.assertAlmostEqual(caught.exception.result.times[-1], 0.1, delta=1e-3)
        self.assertEqual(caught.exception.status, caught.exception.result.status)

    def test_notes_on_the_input_are_warnings(self):
        np.save(self.folder / "holed.npy", [[1, 2, 3], [2, np.nan, 4], [3, 4, 5]])
        case = {"domain": HEAT["domain"], "fields": {"h": {"file": self.folder / "holed.npy"}}}
        with self.assertWarnsRegex(UserWarning, "holed.npy"):
            kinemesh.solve(case)

    def test_a_slice_of_a_file(self):
        np.savez(self.folder / "a.npz", time=[0, 6], h=[np.zeros((3, 3)), np.full((3, 3), 7)])
        field = {"file": self.folder / "a.npz", "select": {"time": np.int64(6)}}
        result = kinemesh.solve({"domain": HEAT["domain"], "fields": {"h": field}})
        assert_allclose(result[-1].fields["h"], 7)

    def test_a_picture_has_the_lines_of_the_mesh(self):
        ax = kinemesh.solve(HEAT).plot()
        self.assertEqual((len(ax.lines), len(ax.collections)), (17 + 13, 1))
        line = kinemesh.solve(LINE)
        assert_array_equal(line.plot("u").lines[0].get_ydata(), line[-1].fields["u"])
        self.assertEqual(len(kinemesh.adapt(density="1 + z", nodes=(5, 6, 7)).plot().lines), 11)
        with self.assertRaisesRegex(ValueError, "no 'v'"):
            line.plot("v")


class Stepping(unittest.TestCase):
    def test_velocities_lead_to_the_new_nodes_and_a_remap_follows(self):
        x, y = square()
        mover = kinemesh.Mover(x, y)
        plane = x - 2 * y
        mover.step(0.5, front(x, y))
        assert_allclose(mover.nodes(), (x, y) + 0.5 * np.array(mover.velocities()), atol=1e-14)
        new_x, new_y = mover.nodes()
        assert_allclose(mover.remap(plane), new_x - 2 * new_y, atol=1e-12)
        assert_array_equal(plane, x - 2 * y)
        self.assertTrue(0 < mover.quality().min_jacobian < 0.99)

    def test_any_layout_and_type_is_read_by_its_indices(self):
        x, y = np.meshgrid(np.arange(9), np.arange(7))
        meshes = []
        for arrange in [np.float64, np.asfortranarray, lambda a: a[::-1].astype(">f4")[::-1]]:
            mover = kinemesh.Mover(arrange(x), y.tolist(), monitor="density")
            mover.adapt(arrange(1 + x))
            meshes.append(mover.nodes())
        assert_array_equal(meshes[1:], [meshes[0]] * 2)

    def test_every_option_reaches_the_mover(self):
        x, y = square()
        u = np.sin(2 * np.pi * x + 1) * np.sin(2 * np.pi * y + 1)
        changes = {"method": "gcl", "monitor": "winslow", "beta": 0.2, "smoothing": 7, "tau": 5}
        changes |= {"boundary": "fixed", "coarsening": 2, "periodic_x": True, "periodic_y": True}
        meshes = set()
        for options in [{}, *({key: value} for key, value in changes.items())]:
            mover = kinemesh.Mover(x, y, **options)
            mover.step(1, u)
            meshes.add(mover.nodes()[0].tobytes())
        self.assertEqual(len(meshes), len(changes) + 1)

    def test_bad_input_is_named(self):
        x, y = square()
        mover = kinemesh.Mover(x, y)
        for cause, call in [
            ("two axes", lambda: kinemesh.Mover(x[0], y[0])),
            ("two axes", kinemesh.Mover),
            ("hessian", lambda: kinemesh.Mover(x, y, monitor="hesian")),
            ("folded|flat", lambda: kinemesh.Mover(np.sin(9 * x), y)),
            (r"shape \(15, 21\), not \(21, 15\)", lambda: mover.step(1, x.T)),
            ("not finite at i = 0, j = 0", lambda: mover.step(1, x + np.nan)),
            ("positive", lambda: mover.step(-1, x)),
            ("expected 1", mover.adapt),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(ValueError, cause):
                call()


class Sharing(InFolder):
    def test_ctrl_c_from_another_thread_ends_a_long_call(self):
        """That thread runs only if the call has released the GIL."""
        x, y = square(1025, 1025)
        u = front(x, y)
        mover = kinemesh.Mover(x, y)
        endless = {**HEAT, "time": {"end": 1, "step": 1e-8}}
        output = self.folder / "cut.h5"
        for call in [lambda: kinemesh.solve(endless, output=output), lambda: mover.adapt(u)]:
            threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
            self.assertRaises(KeyboardInterrupt, call)
        self.assertEqual(kinemesh.open(output).status, "interrupted")
        assert_allclose(mover.nodes()[0], x, atol=1e-15)

    def test_threads_and_forked_processes_give_the_same_mesh(self):
        alone = large_mesh()
        with ThreadPoolExecutor(3) as threads:
            assert_array_equal(list(threads.map(large_mesh, range(3))), [alone] * 3)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert_array_equal(pool.apply_async(large_mesh).get(timeout=120), alone)

    def test_a_program_ends_in_silence_wherever_kokkos_began(self):
        start = "import kinemesh, threading, numpy as np\n"
        start += "def make(): global m; m = kinemesh.Mover(*np.mgrid[:99, :99])\n"
        for how in ["make()", "t = threading.Thread(target=make); t.start(); t.join()"]:
            program = f"{start}{how}\nm.step(1, np.eye(99))"
            ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
            self.assertEqual((ran.returncode, ran.stdout + ran.stderr), (0, ""))
