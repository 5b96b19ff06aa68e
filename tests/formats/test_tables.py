"""Fields from text tables, as programs and people write them."""

import csv
import io
import itertools
import random

import numpy as np
from sampled import VALUES, SampledTest, X, Y, with_hole

POINTS = [[x, y, VALUES[j, i]] for j, y in enumerate(Y) for i, x in enumerate(X)]
MATRIX = VALUES.tolist()
HEADER = ["x", "y", "value"]
ONE_MISSING = ["1 of 20 values is missing"]


def written(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def numbered(rows, start=0):
    return [[n, *row] for n, row in enumerate(rows, start)]


def in_fortran(rows):
    return "".join("".join(f"{v:25.16E}" for v in row) + "\n" for row in rows).replace("E", "D")


def with_decimal_commas(rows):
    return [[str(cell).replace(".", ",") for cell in row] for row in rows]


class TableTest(SampledTest):
    def table(self, content):
        """Writes rows, text or bytes, and returns the file's name."""
        content = written(content) if isinstance(content, list) else content
        content = content.encode() if isinstance(content, str) else content
        (self.directory / "a.csv").write_bytes(content)
        return "a.csv"


class Forms(TableTest):
    def test_seeded_mixtures_of_all_ways_to_save(self):
        choose = random.Random(1).choice
        for _ in range(60):
            rows = choose([MATRIX, POINTS, [HEADER, *POINTS], [list("abcde"), *MATRIX]])
            separator = choose(",;\t |")
            quoting = choose([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
            rows = choose([rows, with_decimal_commas(rows)])
            lines = written(rows, delimiter=separator, quoting=quoting).splitlines()
            ending = choose(["", separator, "  ", " # checked"])
            lines = [line + ending for line in lines]
            lines.insert(3, choose(["", "# Höhe, 2 m", "% remark", "   "]))
            lines.insert(0, choose(["", "Küste 2024", "# 1 2 3", f"sep={separator}"]))
            text = choose(["\n", "\r\n", "\r"]).join(lines) + choose(["", "\n", "\n\n"])
            encoding = choose(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
            may_lack_a_column = len(rows) == len(MATRIX) and ending == separator != " "
            warns = ["empty columns"] if may_lack_a_column else []
            with self.subTest(text, encoding=encoding):
                self.assert_reads(self.table(text.encode(encoding)), warns=warns)

    def test_numpy_and_fortran(self):
        np.savetxt(self.directory / "a.txt", VALUES, header="made by a test")
        self.assert_reads("a.txt")
        np.savetxt(self.directory / "a.txt", np.array(POINTS)[:, ::-1], header="depth y x")
        self.assert_reads("a.txt")
        self.assert_reads(self.table(in_fortran(MATRIX)))
        self.assert_reads(self.table(in_fortran(POINTS)))

    def test_repeat_counts(self):
        text = "5*1.5\n2*0, 3*-2D0\n7, 3*0.1-100, 8\n4*3,1\n"
        expected = [[1.5] * 5, [0, 0, -2, -2, -2], [7, 0, 0, 0, 8], [3, 3, 3, 3, 1]]
        self.assert_reads(self.table(text), expected)

    def test_points_in_any_order(self):
        shuffled = random.Random(2).sample(POINTS, len(POINTS))
        self.assert_reads(self.table(shuffled))
        for order in itertools.permutations(range(3)):
            rows = [["Lon (°)", "lat_deg", "z"], ["-", "-", "m"], *shuffled]
            self.assert_reads(self.table([[row[n] for n in order] for row in rows]))

    def test_coordinates_that_differ_by_rounding(self):
        rows = [[x * (1 + 2e-16 * (n % 3)), y, v] for n, (x, y, v) in enumerate(POINTS)]
        self.assert_reads(self.table(rows))

    def test_index_columns_and_labels(self):
        for rows in [
            [["", *HEADER], *numbered(POINTS)],  # pandas
            [HEADER, *numbered(POINTS, 1)],  # R
            numbered(POINTS),
            [["station", *HEADER], *([f"St. {n}, north", *row] for n, row in enumerate(POINTS))],
            [["", *range(5)], *numbered(MATRIX)],
            [["", *"abcde"], *numbered(MATRIX, 1)],
            [[f"row {n}", *row] for n, row in enumerate(MATRIX)],
        ]:
            with self.subTest(rows[:2]):
                self.assert_reads(self.table(rows))

    def test_names_with_spaces_and_digits(self):
        rows = [["station", *HEADER], *([f"Pier {n} east", *row] for n, row in enumerate(POINTS))]
        for separator in ",;\t":
            self.assert_reads(self.table(written(rows, delimiter=separator)))

    def test_a_matrix_framed_by_its_coordinates(self):
        for corner in ["", "y\\x"]:
            rows = [
                [corner, *X],
                *([y, *row] for y, row in zip(Y[::-1], MATRIX[::-1], strict=True)),
            ]
            self.assert_reads(self.table(rows), warns=["taken for coordinates"])

    def test_the_choice_of_column(self):
        rows = [[x, y, 0.5, v] for x, y, v in POINTS]
        file = self.table([["x", "y", "u", "Depth (m)"], *rows])
        self.assert_unreadable(file, "'dataset'", "'u', 'Depth (m)'")
        self.assert_unreadable(file, "no column 'w'", dataset="w")
        for dataset in ["Depth (m)", "depth", "4"]:
            self.assert_reads(file, dataset=dataset)
        self.assert_unreadable(self.table(rows), "'dataset': 3, 4")
        self.assert_reads(self.table(rows), dataset="4")

    def test_one_dimension(self):
        line = MATRIX[0]
        pairs = list(map(list, zip(X, line, strict=True)))
        for rows in [
            [line],
            [["", *"abcde"], [7, *line]],
            [[v] for v in line],
            [["depth"], *([v] for v in line)],
            [["", 0], *enumerate(line)],
            pairs[::-1],
            [["value", "x"], *(pair[::-1] for pair in pairs)],
        ]:
            with self.subTest(rows[:2]):
                self.assert_reads(self.table(rows), line, axes=[X])

    def test_three_dimensions(self):
        z = [0, 1, 2]
        rows = [[x, y, k, v * k] for k in z for x, y, v in POINTS]
        self.assert_reads(self.table(rows), [VALUES * k for k in z], axes=[X, Y, z])

    def test_an_esri_raster(self):
        marked, filled = with_hole(-99.0)
        header = "NCOLS 5\nNROWS 4\nXLLCORNER -0.5\nYLLCORNER 9.5\nCELLSIZE 1\nNODATA_value -99"
        np.savetxt(self.directory / "a.asc", marked[::-1], header=header, comments="")
        self.assert_reads("a.asc", filled, axes=[X, range(10, 14)], warns=ONE_MISSING)

    def test_missing_cells_and_rows(self):
        filled = with_hole(0.0)[1]
        for word in ["", "NaN", "NA", "n/a", "#N/A", "null", "-"]:
            rows = [list(row) for row in MATRIX]
            rows[1][2] = word
            self.assert_reads(self.table(rows), filled, warns=ONE_MISSING)
        self.assert_reads(self.table(POINTS[:7] + POINTS[8:]), filled, warns=ONE_MISSING)


class Doubts(TableTest):
    def test_what_is_read_with_a_warning(self):
        self.assert_reads(self.table([*MATRIX, ["End of data"]]), warns=["line 5"])
        self.assert_reads(self.table([*MATRIX[:2], [""] * 5, *MATRIX[2:]]), warns=["line 3"])
        self.assert_reads(self.table([["", *row] for row in MATRIX]), warns=["empty columns"])
        self.assert_reads(self.table([[""] * 5, *MATRIX]), warns=["line 1"])
        self.assert_reads(self.table("1\n\n2\n4\n\n"), [1, 2, 4], axes=[range(3)], warns=["line 2"])
        rows = [range(5), *MATRIX[1:]]
        self.assert_reads(self.table(rows), rows, warns=["first row counts"])

    def test_a_row_of_totals(self):
        rows = [["station", *HEADER], *(["A", *row] for row in POINTS), ["Total", 40, 0, 1.5]]
        self.assert_reads(self.table(rows), warns=["line 22"])

    def test_a_header_that_names_no_coordinates(self):
        self.assert_reads(self.table([list("abc"), *POINTS]), warns=["'a', 'b' served as x, y"])

    def test_lone_commas_in_one_dimension(self):
        file = self.table("0,5\n1,7\n2,3\n")
        self.assert_reads(file, [5, 7, 3], axes=[range(3)], warns=["to part x from the value"])
        file = self.table("0,5\n0,75\n-2,3\n")
        self.assert_reads(file, [0.5, 0.75, -2.3], axes=[range(3)], warns=["to mark decimals"])

    def test_a_slip_is_refused_wherever_it_is(self):
        for rows in [MATRIX, POINTS]:
            for j, i in itertools.product([0, 1, len(rows) - 1], [0, 2]):
                slipped = [list(row) for row in rows]
                slipped[j][i] = "1.2.3"
                with self.subTest(width=len(rows[0]), j=j, i=i):
                    self.assert_unreadable(self.table(slipped), f"line {j + 1}", "'1.2.3'")

    def test_refusals(self):
        scattered = np.random.default_rng(3).random((50, 3)).tolist()
        for content, *phrases in [
            ("", "empty"),
            ("only words\n", "no rows of numbers"),
            ([*MATRIX[:2], MATRIX[2][:4]], "line 3 has 4 cells, but line 1 has 5"),
            ([*MATRIX[:2], ["second", "table"], *MATRIX[2:]], "line 3", "among the rows"),
            ("1 2\n3 inf\n", "line 2", "finite"),
            ("1,5;2\n3.5;4\n", "line 2", "decimal mark"),
            ("1,250\t2\n3\t12,500\n", "line 1", "thousands"),
            ("1.250;2\n3;12.500\n", "line 1", "thousands"),
            ("x,y,h\n0,5,1,5,2,5\n", "line 2", "commas"),
            ([HEADER, *POINTS, [0, -1, 9]], "line 22", "(0, -1)", "earlier row"),
            ([HEADER, *POINTS, ["", 1, 9]], "line 22", "x is missing"),
            ([HEADER, *scattered], "scattered"),
            (scattered, "scattered"),
            ([MATRIX[0]], "2D"),
            ("2000000000*1\n" * 1000, "GB"),
        ]:
            with self.subTest(phrases):
                self.assert_unreadable(self.table(content), *phrases)
