"""GeoClaw's topography, GMT's flat layout, and the formats that are refused by name."""

import itertools
import struct

import h5py
import numpy as np
from maps import LAT, LON, MapTest, plane
from plot3d_writer import VARIANTS


def rows_of(values):
    return [" ".join(map(str, row)) for row in values[::-1]]


def header(x="xlower", y="ylower", shift=0, spacing="0.5"):
    labels = ["ncols", "nrows", x, y, "cellsize", "nodata_value"]
    return list(zip([9, 7, -70 - shift, 40 - shift, spacing, -99], labels, strict=True))


class GeoClaw(MapTest):
    def test_the_examples_of_its_manual(self):
        corners = [[-3000, -4000], [-1000, -2000]]
        for place, axes in [("center", ([0, 10], [20, 30])), ("corner", ([5, 15], [25, 35]))]:
            lines = ["2 mx", "2 my", f"0. xll{place}", f"20. yll{place}", "10. cellsize"]
            file = self.text("a", [*lines, "-9999 nodatavalue", "-1000. -2000.", "-3000. -4000."])
            values, notes = self.read(file, axes=[np.linspace(*ends, 3) for ends in axes])
            np.testing.assert_allclose(values[::2, ::2], corners)
            self.assertEqual(notes, [])

    def test_type_1(self):
        points = zip(*(a[::-1].ravel() for a in [*np.meshgrid(LON, LAT), plane()]), strict=True)
        self.assert_map(self.text("a.tt1", [f"{x} {y} {z}" for x, y, z in points]))
        self.assert_no_map(self.text("a.tt1", ["0 0 5", "1 2 6", "2 1 7", "3 3 8"]), "scattered")

    def test_types_2_and_3_with_every_header(self):
        bodies = [rows_of(plane()), [str(z) for z in plane()[::-1].ravel()]]
        headers = [
            header(),
            header("xllcenter", "yllcenter"),
            header("XLLCORNER", "YLLCORNER", 0.25),
        ]
        for body, entries, form in itertools.product(bodies, headers, ["{0:<20} {1}", "{1}\t{0}"]):
            with self.subTest(entries[2][1], form=form, lines=len(body)):
                self.assert_map(self.text("a", [form.format(*entry) for entry in entries] + body))

    def test_labels_of_any_kind_or_none(self):
        rows = rows_of(plane())
        for form in ["{0} = {1}", "{1} = {0}", "{0} {1} ! line 2 of 6", "# {1} {0}"]:
            with self.subTest(form):
                self.assert_map(self.text("a", [form.format(*entry) for entry in header()] + rows))
        own = ["9 columns", "7 rows", "-7.0D1 west", "40 south", ".5 step", "-99 void"]
        self.assert_map(self.text("a.txt", own + rows), warns=["(-70, 40)"])
        bare = [str(value) for value, _ in header()]
        self.assert_map(self.text("a", bare + rows), warns=["(-70, 40)"])
        self.assert_map(
            self.text("a.topotype2", bare + " ".join(rows).split()), warns=["(-70, 40)"]
        )
        titled = ["Heights of 2019", "", *(f"{label} {value}\r" for value, label in header())]
        self.assert_map(self.text("a.asc", titled + rows, "utf-16"))

    def test_two_spacings(self):
        rows = rows_of(plane(lat=LAT[::2]))
        start, end = ["9 mx", "4 my", "-70.25 xllcorner", "39.5 yllcorner"], ["-99 nodata"]
        for spacings in [
            ["0.5 1 cellsize"],
            ["0.5 1.0 dx, dy"],
            ["cellsize .5 1"],
            ["dx .5", "dy 1"],
            ["0.5 dx 1.0 dy"],
            ["1.0 dy, 0.5 dx"],
            ["0.5 1 cellsize ! not 2 dy"],
        ]:
            with self.subTest(spacings):
                self.assert_map(self.text("a", start + spacings + end + rows))

    def test_a_negative_type_and_a_missing_value(self):
        depths = -plane()
        depths[3, 4] = -99
        lines = [f"{value} {label}" for value, label in header()] + rows_of(depths)
        self.assert_map(self.text("a.tt-3", lines), warns=["1 of 63", "negated"])

    def test_faults_are_named(self):
        lines = [f"{value} {label}" for value, label in header()] + rows_of(plane())
        for faulty, *phrases in [
            (lines[:-1], "cut short"),
            ([*lines, "1"], "line 14", "more values"),
            ([*lines[:4], *lines[5:]], "cellsize"),
            ([*lines[:4], "-0.5 cellsize", *lines[5:]], "positive"),
            (["9.5 ncols", *lines[1:]], "ncols", "whole number"),
            ([*lines[:8], lines[8].replace("200.0", "2OO"), *lines[9:]], "line 9", "'2OO'"),
            ([*lines[:2], "1 mt", *lines[2:4], "0 t0", *lines[4:]], "dtopo"),
        ]:
            with self.subTest(phrases):
                self.assert_no_map(self.text("a", faulty), *phrases)

    def test_tables_that_are_no_rasters(self):
        remarks = [f"# {word} = 9" for word in ["nx", "ny", "x0", "y0", "dx", "seed"]]
        self.assert_map(self.text("a", remarks + rows_of(plane()[::-1])))
        file = self.text(
            "a", [f"{name} {value}" for name, value in zip("abcdefg", LAT, strict=True)]
        )
        self.assert_reads(file, LAT, axes=[LAT])


class FlatMaps(MapTest):
    def flat(self, margin=0, counts=(9, 7), **attributes):
        return self.netcdf(
            x_range=("side", [-70.0 - margin, -66 + margin]),
            y_range=("side", [40.0 - margin, 43 + margin]),
            z_range=("side", [0.0, 340]),
            spacing=("side", [0.5, 0.5]),
            dimension=("side", np.array(counts, "i4")),
            z=(
                "xysize",
                (plane()[::-1].ravel() / 5).astype("i2"),
                {"scale_factor": 5.0} | attributes,
            ),
        )

    def test_both_registrations(self):
        for offset in [0, 1]:
            self.assert_map(self.flat(offset / 4, node_offset=np.int32(offset)), dataset="z")
            self.assert_map(self.flat(offset / 4))
            self.assert_map(
                self.flat(offset / 4, node_offset=np.int32(1 - offset)), warns=["spacing"]
            )

    def test_faults_are_named(self):
        self.assert_no_map(self.flat(counts=(9, 8)), "9 x 8", "63 values")
        self.assert_no_map(self.flat(1), "no node_offset")
        self.assert_unreadable(self.flat(), "2D map of GMT", axes=[LON], dataset="z")


def solution(variant, shape):
    """A Plot3D Q file of one block."""
    records = [np.array([1], "i4")] * variant.multi_block + [np.array(shape, "i4")]
    records += [np.array([0.5, 0, 1e6, 0]), np.full((len(shape) + 2) * np.prod(shape), 1.25)]
    return b"".join(variant.record(record) for record in records)


class ForeignFormats(MapTest):
    def assert_named(self, content, *phrases, name="a"):
        """As a field, and as a grid."""
        (self.directory / name).write_bytes(content)
        self.assert_no_map(name, "does not read", *phrases)
        case = self.write_case(f'[domain]\ngrid = "{name}"\n[monitor]\ndensity = "1"')
        self.assert_refused(["check", case], name, *phrases)

    def test_tecplot(self):
        rows = "\n".join(rows_of(plane()))
        for head, encoding in [
            ('TITLE = "a"\nVARIABLES = "X", "Y", "H"\nZONE I=9, J=7, DATAPACKING=BLOCK', "utf-8"),
            ('# exported\r\nvariables = x\r\n"y"\r\n zone\r\n i=9 j=7', "utf-16"),
            ('Zone T="a", I=9, J=7, F=POINT', "utf-8-sig"),
        ]:
            self.assert_named(f"{head}\n{rows}".encode(encoding), "Tecplot", "ParaView")
        self.assert_named(b"#!TDV112\1\0\0\0" + bytes(40), "Tecplot")
        table = ["Zone A, variables in metres", *rows_of(plane()[::-1])]
        self.assert_map(self.text("a", table))

    def test_matlab(self):
        self.assert_named(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM", "MATLAB", "loadmat")
        version_4 = struct.pack("<5i2s", 0, 7, 9, 0, 2, b"h") + plane().tobytes("F")
        self.assert_named(version_4, "MATLAB", name="a.mat")
        with h5py.File(self.directory / "a", "w", userblock_size=512) as file:
            file["h"] = plane().T
        self.assert_named(b"MATLAB 7.3 MAT-file" + self.files()["a"][19:], "MATLAB")

    def test_rasters_that_gdal_converts(self):
        for signature in [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]:
            self.assert_named(signature + bytes(99), "GeoTIFF", 'gdal_translate -of netCDF "a"')
        grass = b"north: 2\nsouth: 0\neast: 2\nwest: 0\nrows: 2\ncols: 2\n1 2\n3 4\n"
        self.assert_named(grass, "GRASS")
        self.assert_named(b"DSAA\n2 2\n0 1\n0 1\n1 4\n1 2\n3 4\n", "Surfer")

    def test_cgns(self):
        self.assert_named(b"\xc0\xa8\xa3\xa9ADF Database Version B02012>" + bytes(99), "CGNS")
        with h5py.File(self.directory / "a", "w") as file:
            file["CGNSLibraryVersion/ data"] = [3.4]
            file["Base/Zone/GridCoordinates/CoordinateX/ data"] = plane()
        self.assert_named(self.files()["a"], "CGNS", "cgns_to_plot3d")

    def test_plot3d_solutions(self):
        for variant, shape in itertools.product(VARIANTS, [(9, 7), (9, 7, 2)]):
            with self.subTest(variant, shape=shape):
                self.assert_named(solution(variant, shape), "Plot3D Q file", "ParaView")
