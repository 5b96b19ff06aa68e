"""Whatever goes wrong on one rank ends all, with one message; and the run can go on."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
from launch import BURGERS, MPIEXEC, SMALL, RanksTest
from support import PATIENCE, PROGRAM

LONG = [SMALL, "time.end=1.4", "time.step=0.001", "time.outputs=100"]


class Faults(RanksTest):
    def setUp(self):
        super().setUp()
        self.write_case(BURGERS)

    def assert_one_message(self, groups, status, *phrases):
        process = self.launch(*groups, status=status)
        messages = [line for line in process.stderr.splitlines() if line.startswith("kinemesh:")]
        self.assertEqual(len(messages), 1, process.stderr)
        for phrase in phrases:
            self.assertIn(phrase, messages[0])
        return json.loads(process.stdout)

    def test_what_is_not_distributed_says_so(self):
        for overrides, *phrases in [
            (["mesh.method=mfd"], "mesh.method", '"mfd" is not distributed'),
            (["mesh.method=deformation"], '"deformation" is not distributed'),
            (["mesh.solver=ilu"], "mesh.solver", "not distributed"),
            (["domain={grid=['xi + eta/4', 'eta']}"], "curvilinear grid is not distributed"),
            (["domain={x=[0, 1]}", "fields={u={initial='x'}}"], "1D is not distributed"),
            (["domain.nodes=[20, 6]"], "6 rows of nodes are enough for 2 ranks, not for 3"),
        ]:
            with self.subTest(overrides):
                self.assert_one_message([(3, self.command(*overrides))], 2, *phrases)
                self.assertEqual(set(self.files()), {"case.toml"})

    def test_a_formula_that_fails_in_one_block(self):
        for key, formula, place in [
            ("fields.u.initial", "sqrt(0.9 - y)", "y = 0.9"),
            ("fields.u.boundary.top", "{value='1/(1 - y)'}", "y = 1"),
        ]:
            self.assert_one_message([(3, self.command(SMALL, f"{key}={formula}"))], 2, key, place)

    def test_a_blow_up_in_one_block_keeps_the_outputs(self):
        burst = "fields.u={initial='50*exp(-99*(y - 0.9)^2)', source='u^2'}"
        command = self.command(
            "domain.nodes=[7, 20]",
            burst,
            "time={end=0.05}",
            "mesh.method=fixed",
            "accuracy.estimate=false",
        )
        summary = self.assert_one_message([(3, command)], 3, "blew up", "y = 0.89")
        self.assertEqual(self.read_result().time[-1], summary["time"])

    def test_input_that_only_one_rank_sees(self):
        good = self.command(SMALL)
        for other, phrase in [
            (self.command(SMALL, name="missing.toml"), "missing.toml"),
            (self.command(SMALL, "time.end=0.9"), "do not all read the same case"),
            ([*good, "--unknown"], "--unknown"),
        ]:
            self.assert_one_message([(1, good), (1, other), (1, good)], 2, phrase)
            self.assertEqual(set(self.files()), {"case.toml"})

    def test_an_output_that_cannot_be_written(self):
        command = [*self.command(SMALL), "-o", "absent/case.h5"]
        self.assert_one_message([(3, command)], 2, "absent/case.h5", "does not exist")

    def test_one_rank_runs_out_of_memory(self):
        command = self.command("domain.nodes=1100", "mesh.start=uniform")
        limited = ["prlimit", "--data=200000000", *command]
        self.assert_one_message([(1, command), (1, limited)], 3, "out of memory")

    def test_one_rank_cannot_write(self):
        command = self.command("domain.nodes=300", "mesh.method=fixed", "time.outputs=8")
        limited = ["prlimit", "--fsize=14000000", *command]
        self.assert_one_message([(1, command), (1, limited)], 3, "case.h5: cannot write it")
        with h5py.File(self.directory / "case.h5") as file:
            self.assertEqual(file.attrs["status"], "running")
            self.assertGreater(np.ptp(file["mesh/y"][-1]), 0.99)

    def test_a_long_path_is_no_fault(self):
        folder = self.directory / (240 * "d")
        folder.mkdir()
        self.launch((2, [*self.command(SMALL), "-o", folder / "case.h5"]))
        self.assertEqual(self.read_result(folder / "case.h5").attributes["status"], "completed")

    def test_other_commands_run_once(self):
        self.assertEqual(self.launch((3, [PROGRAM, "info"])).stdout.count("MPI  "), 1)
        checked = self.launch((3, [PROGRAM, "check", "case.toml", "--set", SMALL]))
        self.assertEqual(checked.stdout.count("[domain]"), 1)


class Resuming(RanksTest):
    def stop_one_rank(self, ranks, command, how):
        """As soon as a further version of the result is there. Returns the exit status."""
        result = self.directory / "case.h5"
        inodes = set()
        with subprocess.Popen(
            [MPIEXEC, "-n", str(ranks), *command],
            cwd=self.directory,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as launcher:
            while len(inodes) < 2 and launcher.poll() is None:
                inodes |= {result.stat().st_ino} if result.exists() else set()
                time.sleep(0.001)
            children = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text()
            os.kill(int(children.split()[-1]), how)
            return launcher.wait(PATIENCE)

    def test_a_run_goes_on_with_other_numbers_of_ranks(self):
        stochastic = ["mesh.method=stochastic", "mesh.subdomains=[2, 4]", "mesh.paths=32"]
        two_levels = ["mesh.coarsening=2", "accuracy.order=4"]  # with which no rank idles
        for overrides in [two_levels, [*stochastic, "mesh.tau=1"]]:
            with self.subTest(overrides):
                _, answer = self.run_on(1, BURGERS, *LONG, *overrides)
                (self.directory / "case.h5").unlink()
                command = [*self.command(*LONG, *overrides), "--resume"]
                self.assertEqual(self.stop_one_rank(3, command, signal.SIGTERM), 130)
                self.assertEqual(self.read_result().attributes["status"], "interrupted")
                self.assertNotEqual(self.stop_one_rank(1, command, signal.SIGKILL), 0)
                self.assertNotEqual(self.stop_one_rank(2, command, signal.SIGKILL), 0)
                self.assertLess(len(self.read_result().time), len(answer.time))
                self.launch((4, command))
                result = self.read_result()
                self.assert_same_mesh(result, answer, 1e-12)
                np.testing.assert_allclose(result.fields["u"], answer.fields["u"], 0, 1e-12)
                self.assertEqual(set(self.files()), {"case.toml", "case.h5", "case.xdmf"})
