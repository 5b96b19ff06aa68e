"""What `run` prints and writes, and how it ends."""

import contextlib
import json
import os
import pty
import resource
import signal
import subprocess
import time
import tomllib

import numpy as np
from support import FRONT, HEAT, PATIENCE, PROGRAM, CommandTest

ENDLESS = ["--set", "time.end=1e6", "--set", "time.step=1e-3"]


class Success(CommandTest):
    def test_adaptation(self):
        summary = self.run_case(FRONT)
        self.assertEqual(summary["status"], "converged")
        self.assertEqual(set(summary["quality"]), {"min_jacobian", "equidistribution", "alignment"})
        self.assertEqual(set(summary["interpolation_errors"]["height"]), {"adapted", "uniform"})
        self.assertEqual(set(self.files()), {"case.toml", "case.h5", "case.xdmf"})

    def test_evolution(self):
        summary = self.run_case(HEAT + '[fields.a]\nvalue = "x + t"')
        self.assertEqual((summary["status"], summary["steps"]), ("completed", 8))
        self.assertEqual(set(summary["errors"]["u"]), {"l2", "max", "integrated_l2"})
        result = self.read_result()
        np.testing.assert_allclose(result.time, np.linspace(0, 0.2, 5))
        self.assertEqual((result.x.shape, result.x.dtype), ((5, 9, 13), np.float64))
        self.assertEqual(list(result.fields), ["u", "a"])
        np.testing.assert_allclose(result.fields["a"], result.x + result.time[:, None, None])
        self.assertEqual(result.attributes["format_version"], 1)
        self.assertEqual(result.attributes["status"], "completed")
        self.assertEqual(tomllib.loads(result.attributes["case"])["time"]["end"], 0.2)

    def test_the_default_result_is_in_the_current_directory(self):
        (self.directory / "cases").mkdir()
        self.kinemesh("run", self.write_case(FRONT, "cases/front.v2.toml"), "--threads", "1")
        self.assertEqual(set(self.files()), {"front.v2.h5", "front.v2.xdmf"})

    def test_the_summary_goes_to_standard_error(self):
        process = self.kinemesh("run", self.write_case(FRONT))
        self.assertEqual(process.stdout, "")
        self.assertRegex(process.stderr, r"(?s)^converged after.*gain.*Jacobian.*case\.h5")
        self.assertEqual(self.kinemesh("run", "case.toml", "--quiet").stderr, "")

    def test_a_terminal_gets_a_progress_bar(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        subprocess.run([PROGRAM, "run", self.write_case(HEAT)], cwd=self.directory, stderr=terminal)
        os.close(terminal)
        self.assertRegex(os.read(screen, 4096), rb"(adapting|solving) +\[[#.]+\]")


class BadInput(CommandTest):
    def test_an_earlier_result_stays(self):
        self.run_case(HEAT)
        for override, phrase in [
            ("mesh.tua=1", "tau"),
            ('fields.u.source="1 +* x"', "^"),
            ('monitor.density="x - 1"', "positive"),
            ('fields.u.initial="log(x - 1)"', "finite"),
        ]:
            with self.subTest(override):
                self.assert_refused(["run", "case.toml", "--set", override], phrase)

    def test_unusable_outputs_are_refused_before_computing(self):
        case = self.write_case(HEAT)
        (self.directory / "folder").mkdir()
        os.mkfifo(self.directory / "pipe")
        for output, phrase in [
            ("absent/a.h5", "directory does not exist"),
            ("folder", "is a directory"),
            ("pipe", "not a regular file"),
            ("a.xdmf", "XDMF"),
            ("./case.toml", "overwrite"),
        ]:
            with self.subTest(output):
                self.assert_refused(["run", case, "-o", output, *ENDLESS], phrase)

    def test_memory_is_held_against_the_method_and_the_fields(self):
        def limit_memory():
            resource.setrlimit(resource.RLIMIT_AS, (1 << 31, 1 << 31))

        check = ["check", self.write_case(HEAT), "--set", "domain.nodes=1000"]
        system = [f"--set=fields.{name}={{initial=0, source='u'}}" for name in "abc"]
        for arguments, phrase in [
            (
                system,
                'domain: 1000000 nodes, with the method "variational" and 4 fields, need about 7.',
            ),
            (["--set", "domain.nodes=9000"], "domain.nodes: 9000 x 9000 nodes need"),
        ]:
            message = self.kinemesh(*check, *arguments, status=2, preexec_fn=limit_memory).stderr
            self.assertIn(phrase, message)
            self.assertIn("has 2.1 GB", message)

    def test_no_companion_file_overwrites_the_case(self):
        for name in ["a.h5", "b.xdmf"]:
            self.assert_refused(["run", self.write_case(FRONT, name)], "overwrite")


class EarlyEnd(CommandTest):
    def test_a_failed_computation_keeps_what_it_saved(self):
        explosive = ['fields.u.source="u^2"', "fields.u.initial=100", 'mesh.method="fixed"']
        summary = self.run_case(HEAT, *explosive, status=3)
        self.assertTrue(summary["message"])
        result = self.read_result()
        self.assertEqual(result.attributes["status"], summary["status"])
        self.assertTrue(np.isfinite(result.fields["u"]).all())

    def test_a_disk_too_full_for_the_first_output_leaves_the_earlier_result(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

        self.run_case(HEAT)
        before = self.files()
        process = self.kinemesh("run", "case.toml", status=3, preexec_fn=limit_file_size)
        self.assertEqual(process.stderr, "kinemesh: case.h5: cannot write it: File too large\n")
        self.assertEqual(self.files(), before)

    def test_running_out_of_memory(self):
        def limit_memory():
            resource.setrlimit(resource.RLIMIT_DATA, (1 << 28, 1 << 28))

        huge = ["--set", "domain.nodes=[2000, 2000]", "--threads", "1", "--json"]
        process = self.kinemesh(
            "run", self.write_case(FRONT), *huge, status=3, preexec_fn=limit_memory
        )
        self.assertEqual(json.loads(process.stdout)["status"], "out of memory")
        self.assertEqual(list(self.files()), ["case.toml"])

    def test_a_signal_ends_the_run_in_good_order(self):
        for number in [signal.SIGINT, signal.SIGTERM]:
            with self.subTest(number.name), self.endless_run() as process:
                process.send_signal(number)
                summary = json.loads(process.communicate(timeout=PATIENCE)[0])
                self.assertEqual((process.returncode, summary["status"]), (130, "interrupted"))
                self.assertEqual(self.read_result().attributes["status"], "interrupted")
                self.assertEqual(set(self.files()), {"case.toml", "case.h5", "case.xdmf"})

    @contextlib.contextmanager
    def endless_run(self):
        command = [PROGRAM, "run", self.write_case(HEAT), "--json", *ENDLESS]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=self.directory, **pipes) as process:
            try:
                while process.poll() is None and not (self.directory / "case.xdmf.lock").exists():
                    time.sleep(0.01)
                yield process
            finally:
                process.kill()
