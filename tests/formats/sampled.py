"""Reads data files through a fixed mesh, whose saved field is then the samples at its nodes."""

import numpy as np
from support import CommandTest

X = np.linspace(0, 4, 5)
Y = np.linspace(-1, 1, 4)
VALUES = np.random.default_rng(7).normal(size=(4, 5)).round(4)


def case_for(file, axes, keys):
    ends = "".join(f"{name} = [{a[0]}, {a[-1]}]\n" for name, a in zip("xyz", axes, strict=False))
    method = "fixed" if len(axes) < 3 else "gcl"
    return (
        f"[domain]\n{ends}nodes = {[len(axis) for axis in axes]}\n"
        f'[mesh]\nmethod = "{method}"\n'
        + ('[monitor]\ndensity = "1"\n' if len(axes) == 3 else "")
        + f'[fields.h]\nfile = "{file}"\n'
        + "".join(f"{key} = {value!r}\n" for key, value in keys.items())
    )


class SampledTest(CommandTest):
    def read(self, file, *overrides, axes=(X, Y), **keys):
        """The field on a mesh with these evenly spaced axes, and the run's notes."""
        notes = self.run_case(case_for(file, axes, keys), *overrides)["notes"]
        return self.read_result().fields["h"][-1], notes

    def assert_reads(self, file, expected=VALUES, *overrides, warns=(), atol=1e-12, **options):
        """There must be one note for each phrase in `warns`, and no other."""
        values, notes = self.read(file, *overrides, **options)
        np.testing.assert_allclose(values, expected, rtol=0, atol=atol)
        self.assertEqual(len(notes), len(warns), notes)
        for phrase, note in zip(warns, notes, strict=True):
            self.assertIn(phrase, note)

    def assert_unreadable(self, file, *phrases, axes=(X, Y), **keys):
        self.assert_refused(["run", self.write_case(case_for(file, axes, keys))], file, *phrases)


def with_hole(mark, values=VALUES):
    """The values with a mark in row 1 and column 2, and what they are once that is filled."""
    marked, filled = values.astype(type(mark)), values.copy()
    marked[1, 2] = mark
    filled[1, 2] = (values[0, 2] + values[2, 2] + values[1, 1] + values[1, 3]) / 4
    return marked, filled
