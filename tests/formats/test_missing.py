"""Missing values in any format, and the warnings that reading a case gives."""

import numpy as np
from sampled import VALUES, SampledTest, X, Y, case_for, with_hole
from support import FRONT


class Missing(SampledTest):
    def save(self, values):
        np.save(self.directory / "a.npy", values)
        return "a.npy"

    def test_nan_of_every_width(self):
        marked, filled = with_hole(np.nan, (VALUES * 8).round())
        for dtype in ["f2", "f4", "f8", "longdouble"]:
            self.assert_reads(self.save(marked.astype(dtype)), filled, warns=["1 of 20"])
            self.assert_unreadable(self.save(with_hole(np.inf)[0].astype(dtype)), "row 1, column 2")

    def test_a_gap_closes_from_both_sides(self):
        file = self.save([0, np.nan, np.nan, np.nan, 4, np.nan, np.nan])
        self.assert_reads(file, [0, 0, 2, 4, 4, 4, 4], axes=[range(7)], warns=["5 of 7"])

    def test_filling_keeps_the_values_their_range_and_their_symmetry(self):
        generator = np.random.default_rng(5)
        for share in [0.1, 0.5, 0.95]:
            values = generator.random((12, 12))
            values[generator.random((12, 12)) < share] = np.nan
            filled, _ = self.read(self.save(values), axes=[range(12)] * 2)
            known = ~np.isnan(values)
            np.testing.assert_allclose(filled[known], values[known], atol=1e-13)
            self.assertAlmostEqual(filled.min(), values[known].min())
            self.assertAlmostEqual(filled.max(), values[known].max())
            turned, _ = self.read(self.save(np.rot90(values)), axes=[range(12)] * 2)
            np.testing.assert_allclose(turned, np.rot90(filled), atol=1e-13)

    def test_marks(self):
        marked, filled = with_hole(-9999.0)
        self.assert_reads(self.save(marked), filled, warns=["-9999 was taken", "1 of 20"])
        self.assert_reads("a.npy", marked, missing=[], atol=1e-10)
        self.assert_reads("a.npy", filled, missing=-9999, warns=["1 of 20"])
        marked, filled = with_hole(-0.1)
        file = self.save(marked.astype("f4"))
        self.assert_reads(file, filled, missing=[7, -0.1], atol=1e-6, warns=["1 of 20"])

    def test_a_customary_mark_among_values_of_its_size(self):
        values = with_hole(-9999.0, VALUES * 4000)[0]
        self.assert_reads(
            self.save(values), values, atol=1e-10, warns=["-9999 was read as a value"]
        )

    def test_nothing_to_fill_from(self):
        self.assert_unreadable(self.save(VALUES * np.nan), "all its values are missing")

    def test_each_command_warns_once(self):
        case = self.write_case(case_for(self.save(with_hole(np.nan)[0]), [X, Y], {}))
        for command in [["check", case], ["run", case], ["run", case, "--quiet"]]:
            message = self.kinemesh(*command).stderr
            self.assertIn("kinemesh: warning: a.npy: 1 of 20 values is missing", message)
            self.assertEqual(message.count("missing"), 1)


class CaseFiles(SampledTest):
    def test_encodings_and_line_ends(self):
        np.save(self.directory / "Küste.npy", VALUES)
        text = FRONT + '[fields.h]  # Höhe\nfile = "Küste.npy"\n'
        clean = self.kinemesh("check", self.write_case(text)).stdout
        for encoding in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]:
            for end in ["\r\n", "\r"]:
                (self.directory / "case.toml").write_bytes(text.replace("\n", end).encode(encoding))
                process = self.kinemesh("check", "case.toml")
                self.assertEqual(process.stdout, clean)
                self.assertEqual("Windows-1252" in process.stderr, encoding == "cp1252")

    def test_characters_that_look_like_others(self):
        for plain, pasted, phrase in [
            ('"tanh', "\u201ctanh", "curly quote"),
            ("x =", "x\u00a0=", "no-break space"),
            ("[0, 2]", "[\u22121, 2]", "typeset minus"),
        ]:
            self.assert_refused(["check", self.write_case(FRONT.replace(plain, pasted))], phrase)
