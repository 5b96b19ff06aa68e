"""However a run is cut short, its result opens, and --resume reaches the uninterrupted answer."""

import json
import os
import random
import resource
import signal
import subprocess
import time
import xml.etree.ElementTree as ElementTree

import grids
import h5py
import numpy as np
from support import FRONT, HEAT, PATIENCE, PROGRAM, CommandTest

PLANE = """
[domain]
x = [0, 1]
y = [0, 1]
nodes = [13, 11]

[fields.u]
flux = ["u^2/2", "u^2/2"]
diffusion = 0.04
exact = "1/(1 + exp((x + y - t)/0.08))"

[time]
start = 0.4
end = 1
outputs = 6
"""

LINE = """
[domain]
x = [0, 1]
nodes = 31

[fields.u]
flux = "u^2/2"
diffusion = 0.02
exact = "1/(1 + exp((x - t/2 - 0.2)/0.04))"

[time]
end = 1
outputs = 6

[output]
points = 7
"""

GIVEN = """
[domain]
x = [0, 1]
y = [0, 1]
nodes = [11, 9]

[fields.a]
value = "tanh(6*(x + y/2 - t - 0.3))"

[time]
end = 0.6
step = 0.03
outputs = 6
"""

ANNULUS = """
[domain]
grid = ["(1 + eta)*cos(2*pi*xi)", "(1 + eta)*sin(2*pi*xi)"]
nodes = [21, 7]

[fields.u]
flux = ["-y*u", "x*u"]
diffusion = 0.05
initial = "exp(-4*((x - 1.5)^2 + y^2))"

[time]
end = 0.6
outputs = 6
"""

TURNED = "domain.grid=['(2 - xi)*cos(2*pi*eta)', '(2 - xi)*sin(2*pi*eta)']"
SOLID = ["domain.z=[0, 1]", "domain.nodes=[7, 6, 5]"]
JUMP = ["monitor.density=1 + 1000*(x + y < 0.7)", "monitor.smoothing=1", "domain.nodes=21"]
SHOCK = ["fields.u.scheme=upwind", "fields.u.diffusion=0"]
BED = [
    "fields.u.exact=1 - x/3",
    "fields.b.value='x^2/2'",
    "fields.q={flux='q^2/u + u^2/2', source='-u*b_x', initial=0}",
]
FLAT = ["fields.v={initial=0, source='u', diffusion=0.01}"]
RING = ["domain.periodic=['x']", "fields.u.exact=sin(2*pi*x)"]

# These repeat to the last bit.
IN_TURN = {
    "fixed": (PLANE, "mesh.method=fixed"),
    "mmpde": (PLANE, "mesh.method=mmpde", *FLAT),
    "variational": (PLANE, "mesh.method=variational", *FLAT),
    "monge-ampere": (PLANE, "mesh.method=monge-ampere"),
    "a leash": (ANNULUS, "mesh.method=monge-ampere", "mesh.pin=i == 10"),
    "a given step": (PLANE, "time.step=0.03", "monitor.kind=hessian"),
    "two levels": (PLANE, "mesh.coarsening=2"),
    "the paper's control": (PLANE, "mesh.control=paper", "mesh.solver=ilu", "time.step=0.05"),
    "a seam": (PLANE, *RING),
    "oscillations": (PLANE, "mesh.method=fixed", "fields.u.diffusion=0.001"),
    "stochastic": (PLANE, "mesh.method=stochastic", "mesh.paths=64", "time.step=0.03"),
    "gcl": (PLANE, "mesh.method=gcl"),
    "levelset": (PLANE, "mesh.method=levelset"),
    "deformation": (PLANE, "mesh.method=deformation"),
    "upwind": (PLANE, *SHOCK),
    "upwind and implicit": (PLANE, "fields.u.scheme=upwind", "fields.u.diffusion=2"),
    "upwind on a line": (LINE, *SHOCK),
    "water over a bed": (LINE, "fields.u.diffusion=0", "fields.u.flux=q", *BED),
    "a curvilinear grid": (ANNULUS, "mesh.pin=i == 10"),
    "a grid with its seam along j": (ANNULUS, TURNED, "domain.nodes=[7, 21]"),
    "given fields": (GIVEN,),
    "widened smoothing": (GIVEN, "mesh.method=gcl", "mesh.tau=1", *JUMP),
    "gcl in 3D": (GIVEN, *SOLID, "mesh.method=gcl"),
    "variational in 3D": (GIVEN, *SOLID, "mesh.method=variational"),
    "monge-ampere in 3D": (GIVEN, *SOLID, "mesh.method=monge-ampere"),
    "levelset in 3D": (GIVEN, *SOLID, "mesh.method=levelset"),
}

SMOOTH = ["fields.u.diffusion=0", "fields.u.flux=u/2", "fields.u.exact=exp(-20*(x - t/2 - 0.3)^2)"]
SMALL = ["domain.nodes=[7, 7]", "time.end=0.6", "time.tolerance=1e-6"]
DRIFT = ["fields.u.diffusion=0", "fields.u.flux=['u/2', 'u/2']"]

COUPLED = {
    **{
        f"{method} in 1D": (LINE, f"mesh.method={method}")
        for method in ["fixed", "mfd", "mfe", "gwmfe", "mmpde", "equidistribute", "gcl"]
    },
    "characteristics in 1D": (LINE, "mesh.method=characteristics", *SMOOTH),
    "a ring": (LINE, *RING, "monitor.alpha=1"),
    "held elements": (LINE, "mesh.method=mfe", "mesh.hold=true"),
    "mfd": (PLANE, "mesh.method=mfd", *SMALL),
    "mfe": (PLANE, "mesh.method=mfe", "mesh.boundary=fixed", *SMALL),
    "gwmfe": (PLANE, "mesh.method=gwmfe", *SMALL),
    "characteristics": (PLANE, "mesh.method=characteristics", *SMALL, *DRIFT),
}


def files_of_at_most(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def series_of(path):
    """Every dataset of the layout, by its path."""
    series = {}

    def collect(name, item):
        if isinstance(item, h5py.Dataset) and not name.startswith("restart/"):
            series[name] = item[()]

    with h5py.File(path, "r") as file:
        file.visititems(collect)
    return series


def without_timings(summary):
    return {key: value for key, value in summary.items() if not key.startswith(("seconds", "work"))}


class ResumeTest(CommandTest):
    def begin(self, text, *overrides):
        """Runs the case without a break, keeps its answer, and removes its result."""
        self.result = self.directory / "case.h5"
        self.xdmf = self.directory / "case.xdmf"
        self.command = ["run", self.write_case(text), "--json", "--threads", "1"]
        self.command += [word for override in overrides for word in ("--set", override)]
        self.own_files = {*self.files(), "case.h5", "case.xdmf"}
        self.summary = without_timings(json.loads(self.kinemesh(*self.command).stdout))
        self.answer = series_of(self.result)
        self.description = self.xdmf.read_text()
        self.size = self.result.stat().st_size
        self.remove_result()

    def remove_result(self):
        self.result.unlink()
        self.xdmf.unlink()

    def start(self, *options, **popen_options):
        process = subprocess.Popen(
            [PROGRAM, *self.command, *options],
            cwd=self.directory,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            **popen_options,
        )
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def version(self):
        """Changes whenever the result is replaced."""
        try:
            status = self.result.stat()
            return status.st_ino, status.st_mtime_ns
        except FileNotFoundError:
            return None

    def await_output(self, process, since):
        while process.poll() is None and self.version() == since:
            time.sleep(0.0002)

    def assert_whole(self, tolerance=0):
        """The result must be the beginning of the answer. Returns how many times it holds."""
        series = series_of(self.result)
        self.assertEqual(set(series), set(self.answer))
        count = len(series["time"])
        for name, values in series.items():
            length = len(series["trajectories/time"]) if name.startswith("traj") else count
            expected = self.answer[name] if name == "samples/x" else self.answer[name][:length]
            np.testing.assert_allclose(values, expected, rtol=0, atol=tolerance, err_msg=name)
        return count

    def described_times(self):
        return [float(entry.get("Value")) for entry in ElementTree.parse(self.xdmf).iter("Time")]

    def assert_resumes(self, tolerance=0):
        """Returns the summary."""
        summary = without_timings(json.loads(self.kinemesh(*self.command, "--resume").stdout))
        self.assertEqual(self.assert_whole(tolerance), len(self.answer["time"]))
        with h5py.File(self.result) as file:
            self.assertEqual(file.attrs["status"], self.summary["status"])
            if "trajectories" in file:
                self.assertEqual(len(file["trajectories/time"]), 201)
        self.assertEqual(self.xdmf.read_text(), self.description)
        self.assertEqual(set(self.files()), self.own_files)
        if tolerance == 0:
            self.assertEqual(summary, self.summary)
        return summary

    def fill_disk_at(self, size):
        """Resumes until a file would outgrow `size`. Returns the times saved; None if all are."""
        process = subprocess.run(
            [PROGRAM, *self.command, "--resume", "--quiet"],
            cwd=self.directory,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            preexec_fn=files_of_at_most(size),
        )
        if process.returncode == 0:
            return None
        self.assertEqual(process.returncode, 3, process.stderr)
        self.assertRegex(
            process.stderr,
            r"^(kinemesh: warning: .*\n)*kinemesh: case\.\w+: cannot write it: File too large\n$",
        )
        self.assertLessEqual(set(self.files()), self.own_files)
        return len(self.described_times()) if self.result.exists() else 0

    def stop_midway(self):
        """Leaves a result with some of its outputs."""
        for size in range(self.size // 2, 3 * self.size, self.size // 8):
            saved = self.fill_disk_at(size)
            self.assertIsNotNone(saved, "the run has not stopped")
            if saved >= 3:
                return
        self.fail("the run saves nothing")


class Methods(ResumeTest):
    def test_methods_that_alternate_repeat_exactly(self):
        for name, case in IN_TURN.items():
            with self.subTest(name):
                self.begin(*case)
                self.stop_midway()
                self.assert_resumes()

    def test_coupled_methods_repeat_to_their_tolerance(self):
        for name, case in COUPLED.items():
            with self.subTest(name):
                self.begin(*case)
                self.stop_midway()
                summary = self.assert_resumes(tolerance=1e-4)
                self.assertEqual(summary["notes"], self.summary["notes"])
                for norm, error in self.summary["errors"]["u"].items():
                    np.testing.assert_allclose(summary["errors"]["u"][norm], error, 0.03, 1e-12)
                # IDA starts again with short steps.
                for count in ["steps", "newton_iterations"]:
                    self.assertIn(summary[count] - self.summary[count], range(-20, 120))

    def test_a_monitor_that_tunes_itself_goes_on_from_its_last_weights(self):
        """It is retuned at the end of a step, so other steps shift the nodes a little."""
        self.begin(LINE, *RING)
        self.stop_midway()
        self.assert_resumes(tolerance=5e-3)


class Faults(ResumeTest):
    def test_two_hundred_kills(self):
        """Writing takes most of this case's time, so most kills fall within it."""
        self.begin(HEAT, "domain.nodes=[5, 4]", "time.outputs=100")
        chance = random.Random(7)
        kills = saved = 0
        while kills < 200:
            version = self.version()
            process = self.start("--resume")
            if chance.random() < 0.8:
                self.await_output(process, version)
            time.sleep(chance.uniform(0, 0.012))
            process.kill()
            process.communicate()
            self.assertIn(process.returncode, [0, -signal.SIGKILL])
            kills += process.returncode != 0
            if saved == 0 and not self.result.exists():
                continue
            before, saved = saved, self.assert_whole()
            self.assertGreaterEqual(saved, before)
            if self.xdmf.exists() or before > 1:
                described = self.described_times()
                self.assertEqual(described, list(self.answer["time"][: len(described)]))
                self.assertLessEqual(len(described), saved)
            if saved == len(self.answer["time"]):
                self.assert_resumes()
                self.remove_result()
                saved = 0
        self.assert_resumes()

    def test_a_disk_that_fills_at_any_size(self):
        self.begin(PLANE, "time.outputs=12", "time.step=0.05")
        counts = []
        for size in range(0, 2 * self.size, 1777):
            if (saved := self.fill_disk_at(size)) is None:
                break
            if saved > 0:
                self.assertEqual(self.assert_whole(), saved)
            counts.append(saved)
        self.assertEqual(counts, sorted(counts))
        self.assertLessEqual(set(range(12)), set(counts))
        self.assert_resumes()

    def test_an_unfinished_result_can_be_drawn(self):
        for case in [PLANE, LINE]:
            self.begin(case)
            self.stop_midway()
            self.kinemesh("plot", "case.h5", "-o", "picture.svg")
            (self.directory / "picture.svg").unlink()

    def test_a_signal_loses_no_step_and_leaves_no_trace(self):
        for case, overrides, tolerance in [
            (PLANE, ["time.step=5e-4"], 0),
            (LINE, ["time.step=2e-4"], 1e-4),
        ]:
            with self.subTest(overrides):
                self.begin(case, "time.outputs=2", *overrides)
                steps = 0
                for number in [signal.SIGINT, signal.SIGTERM]:
                    version = self.version()
                    process = self.start("--resume")
                    self.await_output(process, version)
                    process.send_signal(number)
                    summary = json.loads(process.communicate(timeout=PATIENCE)[0])
                    self.assertEqual((process.returncode, summary["status"]), (130, "interrupted"))
                    self.assertEqual(self.read_result().time[-1], summary["time"])
                    self.assertGreater(summary["steps"], steps)
                    steps = summary["steps"]
                self.assert_resumes(tolerance)

    def test_a_reader_keeps_the_version_that_it_opened(self):
        self.assert_reader_is_left_in_peace()

    def test_so_it_does_where_hdf5_takes_no_locks(self):
        self.assert_reader_is_left_in_peace(HDF5_USE_FILE_LOCKING="FALSE")

    def assert_reader_is_left_in_peace(self, **environment):
        self.begin(HEAT, "time.outputs=200")
        process = self.start(env=os.environ | environment)
        self.await_output(process, None)
        process.send_signal(signal.SIGSTOP)
        os.waitpid(process.pid, os.WUNTRACED)
        with h5py.File(self.result, "r") as file, self.result.open("rb") as raw:
            self.assertEqual(file.attrs["status"], "running")
            before = raw.read()
            process.send_signal(signal.SIGCONT)
            self.assertEqual(process.wait(PATIENCE), 0)
            self.assertEqual(os.pread(raw.fileno(), 2 * self.size, 0), before)
        self.assertEqual(self.assert_whole(), 201)

    def test_a_second_run_is_refused(self):
        self.begin(HEAT)
        process = self.start("--set", "time.end=1e6")
        self.await_output(process, None)
        for options in [[], ["--resume"]]:
            message = self.kinemesh(*self.command, *options, status=2).stderr
            self.assertIn("case.h5: cannot write it: another program", message)


class Rules(ResumeTest):
    def test_without_a_result_it_starts_afresh(self):
        self.begin(HEAT)
        self.assertIn("starting afresh", self.kinemesh(*self.command, "--resume").stderr)
        self.assertEqual(self.assert_whole(), 5)

    def test_a_finished_run_is_left_as_it_is(self):
        for case in [HEAT, FRONT]:
            self.begin(case)
            self.kinemesh(*self.command)
            before = self.files()
            self.assert_resumes()
            self.assertEqual(self.files(), before)

    def test_a_failed_run_fails_again_in_the_same_way(self):
        explosive = ['fields.u.source="u^2"', "fields.u.initial=12", "time={end=0.2, outputs=8}"]
        for case, overrides in [(HEAT, explosive), (FRONT, ["mesh.max_steps=2"])]:
            first = self.run_case(case, *overrides, status=3)
            saved = series_of(self.directory / "case.h5")
            settings = [word for override in overrides for word in ("--set", override)]
            again = self.kinemesh("run", "case.toml", "--json", "--resume", *settings, status=3)
            self.assertEqual(without_timings(json.loads(again.stdout)), without_timings(first))
            np.testing.assert_equal(series_of(self.directory / "case.h5"), saved)
            (self.directory / "case.h5").unlink()

    def test_the_result_alone_suffices_with_any_threads(self):
        self.begin(PLANE)
        self.stop_midway()
        self.xdmf.unlink()
        self.command[self.command.index("--threads") + 1] = "2"
        self.assert_resumes()

    def test_a_changed_case_is_refused(self):
        self.begin(PLANE, *FLAT)
        self.stop_midway()
        for override, phrase in [
            ("time.end=0.9", "time.end was 1, and is 0.9"),
            ("fields.u.diffusion=0.05", "fields.u.diffusion was 0.04, and is 0.05"),
            ("time.step=0.1", "time.step was not set, and is 0.1"),
            ("domain.nodes=[9, 9]", "domain.nodes"),
        ]:
            with self.subTest(override):
                self.assert_refused([*self.command, "--resume", "--set", override], phrase)

    def test_changed_data_are_refused(self):
        values = np.arange(12.0).reshape(3, 4)
        np.save(self.directory / "a.npy", values)
        self.begin(PLANE + '[fields.a]\nfile = "a.npy"')
        self.kinemesh(*self.command)
        np.save(self.directory / "a.npy", -values)
        self.assert_refused([*self.command, "--resume"], "fields.a.file")

    def test_a_changed_grid_is_refused(self):
        grids.write_plot3d(self.directory / "a.p2dfmt", grids.annulus(16, 5))
        self.begin(ANNULUS.replace("nodes = [21, 7]", ""), "domain.grid=a.p2dfmt")
        self.stop_midway()
        grids.write_plot3d(self.directory / "a.p2dfmt", 2 * grids.annulus(16, 5))
        self.assert_refused([*self.command, "--resume"], "the data of domain.grid differ")

    def test_damage_is_refused(self):
        self.begin(PLANE)
        self.stop_midway()
        for path, place in [("restart/state", 50), ("restart/1", (4, 30))]:
            whole = self.result.read_bytes()
            with h5py.File(self.result, "r+") as file:
                file[path][place] ^= 1
            self.assert_refused([*self.command, "--resume"], "case.h5", "restart state is damaged")
            self.result.write_bytes(whole)
        self.result.write_text("notes")
        self.assert_refused([*self.command, "--resume"], "case.h5", "not an HDF5 file")

    def test_the_state_leaves_no_gaps_in_a_finished_result(self):
        self.begin(HEAT, "domain.nodes=[40, 40]", "time.outputs=100", "mesh.method=fixed")
        self.assertLess(self.size, 1.05 * sum(values.nbytes for values in self.answer.values()))
