"""Runs the program as a user would, in a temporary directory, and reads what it wrote."""

import json
import os
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("KINEMESH", ROOT / "build" / "kinemesh")).resolve()
DATA = Path(os.environ.get("KINEMESH_DATA", ROOT.parent / "shared/data"))  # real samples
PATIENCE = 300  # seconds, after which a run counts as hung

trapezoid = getattr(np, "trapezoid", None) or np.trapz  # NumPy 2 renamed it

slow = unittest.skipUnless(os.environ.get("KINEMESH_SLOW_TESTS"), "needs KINEMESH_SLOW_TESTS=1")

# Two small cases, for tests that are not about the numerics.
FRONT = """
[domain]
x = [0, 2]
y = [0, 1]
nodes = [13, 9]

[fields.height]
value = "tanh(8*(x - y - 0.5))"
"""

HEAT = """
[domain]
x = [0, 2]
y = [0, 1]
nodes = [13, 9]

[fields.u]
diffusion = "0.1"
exact = "exp(-0.2*pi^2*t) * sin(pi*x) * sin(pi*y)"

[time]
end = 0.2
step = 0.025
outputs = 4
"""


@dataclass
class Result:
    """A result file. The mesh and the fields have the shape [time, ny, nx], or [time, nx]."""

    time: np.ndarray
    x: np.ndarray
    y: np.ndarray | None
    fields: dict[str, np.ndarray]
    attributes: dict


class CommandTest(unittest.TestCase):
    """Each test has its own directory; file names are relative to it."""

    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write_case(self, text, name="case.toml"):
        (self.directory / name).write_text(text)
        return name

    def files(self):
        """The bytes of every file in the directory, by name."""
        return {path.name: path.read_bytes() for path in self.directory.iterdir() if path.is_file()}

    def kinemesh(self, *arguments, **options):
        return self.execute([PROGRAM, *arguments], **options)

    def execute(self, command, status=0, **popen_options):
        """Runs a command, checks its exit status, and returns the finished process."""
        process = subprocess.run(
            command,
            cwd=self.directory,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=PATIENCE,
            **popen_options,
        )
        self.assertEqual(process.returncode, status, process.stderr)
        return process

    def run_case(self, text, *overrides, status=0):
        """Runs a case with KEY=VALUE overrides into case.h5, and returns the JSON summary."""
        settings = [word for override in overrides for word in ("--set", override)]
        process = self.kinemesh("run", self.write_case(text), "--json", *settings, status=status)
        return json.loads(process.stdout)

    def assert_refused(self, arguments, *phrases):
        """The command must exit 2, say every phrase, and change no file."""
        before = self.files()
        message = self.kinemesh(*arguments, status=2).stderr
        for phrase in phrases:
            self.assertIn(phrase, message)
        self.assertNotIn("HDF5-DIAG", message)
        self.assertEqual(self.files(), before)

    def read(self, dataset, name="case.h5"):
        with h5py.File(self.directory / name, "r") as file:
            return file[dataset][:]

    def read_result(self, name="case.h5"):
        with h5py.File(self.directory / name, "r") as file:
            return Result(
                time=file["time"][:],
                x=file["mesh/x"][:],
                y=file["mesh/y"][:] if "y" in file["mesh"] else None,
                fields={field: values[:] for field, values in file["fields"].items()},
                attributes=dict(file.attrs),
            )
