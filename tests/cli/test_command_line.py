"""The arguments, and the subcommands check and info."""

import json
import os
import re
import tomllib

from support import FRONT, HEAT, PROGRAM, CommandTest


class CommandLine(CommandTest):
    def test_version_and_help(self):
        self.assertRegex(self.kinemesh("--version").stdout, r"^kinemesh \d+\.\d+\.\d+\n$")
        for command in ["run", "check", "plot", "info"]:
            self.assertIn(command, self.kinemesh("--help").stdout)
        self.assertIn("--set", self.kinemesh("run", "--help").stdout)

    def test_mistakes(self):
        case = self.write_case(FRONT)
        self.assert_refused([], "[OPTIONS] SUBCOMMAND")
        self.assert_refused(["rnu", case], 'did you mean "run"?')
        self.assert_refused(["run"], "required")
        self.assert_refused(["run", case, "--fast"], "--fast")
        self.assert_refused(["run", case, "--threads", "0"], "--threads")
        self.assert_refused(["run", "absent.toml"], "absent.toml")

    def test_a_mistake_is_also_told_in_json(self):
        for arguments in [["--fast"], [b"not-utf8-\xff.toml"]]:
            told = json.loads(self.kinemesh("run", "--json", *arguments, status=2).stdout)
            self.assertEqual(told["status"], "bad input")
            self.assertTrue(told["message"])

    def test_options_may_come_before_the_case(self):
        self.kinemesh("run", "--set", "domain.nodes=[5, 7]", self.write_case(FRONT))
        self.assertEqual(self.read_result().x.shape[1:], (7, 5))

    def test_info(self):
        self.assertRegex(
            self.kinemesh("info").stdout, r"version .*\nback end .*\n(threads|device) "
        )

    def test_threads_spin_briefly_unless_told_otherwise(self):
        def spins(**chosen):
            kept = {name: value for name, value in os.environ.items() if "OMP_" not in name}
            told = self.kinemesh("info", env=kept | chosen | {"OMP_DISPLAY_ENV": "verbose"}).stderr
            return re.findall(r"GOMP_SPINCOUNT = '(\d+)'", told)

        if not spins() or "libgomp" in self.execute(["ldd", PROGRAM]).stdout:
            self.skipTest("GNU OpenMP is not linked in")
        self.assertEqual(spins(), ["1000"])
        self.assertEqual(spins(GOMP_SPINCOUNT="77"), ["77"])
        self.assertEqual(spins(OMP_WAIT_POLICY="passive"), ["0"])


class Check(CommandTest):
    def test_prints_a_complete_case_and_writes_nothing(self):
        printed = self.kinemesh("check", self.write_case(HEAT), "--set", "time.end=3").stdout
        self.assertEqual(list(self.files()), ["case.toml"])
        self.assertEqual(tomllib.loads(printed)["time"]["end"], 3)
        self.assertEqual(tomllib.loads(printed)["mesh"]["method"], "variational")
        again = self.kinemesh("check", self.write_case(printed)).stdout
        self.assertEqual(tomllib.loads(again), tomllib.loads(printed))

    def test_evaluates_the_start(self):
        case = self.write_case(FRONT + '[monitor]\ndensity = "x - 1"')
        self.assert_refused(["check", case], "density", "positive")
