"""Grids and fields from Plot3D and VTK files. Under the density 1, a grid comes back as it was."""

import itertools
import resource
import unittest

import h5py
import netCDF4
import numpy as np
import vtk_writer
from plot3d_writer import VARIANTS, Variant
from support import DATA, FRONT, CommandTest
from vtk_writer import HAS_VTK, LEGACY, NEEDS_VTK, XML, structured, with_data

ON_GRID = '[domain]\ngrid = "grid"\n[monitor]\ndensity = "1"\n'
FIELD = '[fields.u]\nfile = "field"\n'
TEXT = Variant()
RECORDS = Variant("<f8", 4)


def curved(nx=5, ny=4):
    """Its coordinates are exact in single precision and in six digits."""
    j, i = np.mgrid[0:ny, 0:nx].astype(float)
    return [i + j * j / 8 - 2, j + i * i / 8]


def extruded(arrays, axis, layers):
    return [np.stack([array] * layers, axis) for array in arrays]


X, Y = curved()


class GridFileTest(CommandTest):
    def write(self, name, content):
        (self.directory / name).write_bytes(content)

    def assert_grid(self, x, y, *overrides):
        self.run_case(ON_GRID, *overrides)
        result = self.read_result()
        np.testing.assert_allclose([result.x[-1], result.y[-1]], [x, y], rtol=0, atol=1e-8)

    def assert_grid_refused(self, content, *phrases, case=ON_GRID):
        def limit_memory():
            resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))

        self.write("grid", content)
        refusal = self.kinemesh("check", self.write_case(case), status=2, preexec_fn=limit_memory)
        for phrase in ["grid: ", *phrases]:
            self.assertIn(phrase, refusal.stderr)


class Plot3dGrids(GridFileTest):
    def test_every_variant(self):
        random = np.random.default_rng(7)
        for variant, planes, iblank in itertools.product(VARIANTS, [0, 1], [False, True]):
            with self.subTest(variant=variant, planes=planes, iblank=iblank):
                count = random.integers(1, 4) if variant.multi_block else 1
                grids = [curved(*random.integers(3, 6, 2)) for _ in range(count)]
                blocks = [extruded([x, y, 0 * x], 0, 1) if planes else [x, y] for x, y in grids]
                for block in blocks * iblank:
                    block.append(random.choice([1, 2, -1], block[0].shape))
                self.write("grid", variant.grid(*blocks))
                chosen = random.integers(count)
                self.assert_grid(*grids[chosen], f"domain.block={chosen + 1}")

    def test_a_plane_across_any_axis(self):
        for axis, normal, layers in itertools.product(range(3), range(3), [1, 3]):
            with self.subTest(axis=axis, normal=normal, layers=layers):
                block = extruded([X, Y], axis, layers)
                block.insert(normal, 7.0 - np.indices(block[0].shape)[axis])
                self.write("grid", RECORDS.grid(block))
                self.assert_grid(X, Y)

    def test_text_as_fortran_and_editors_write_it(self):
        x, y = np.meshgrid([-2, -1, 1e-100], [-3, -1.5, 0])
        plain = "1\n3 3\n" + "-2 -1 0\n" * 3 + "-3 -3 -3 -1.5 -1.5 -1.5 0 0 0\n"
        for content in [
            b" 2*3\n" + b"-2.0D0, -0.1d+01, 0.1-099,\n" * 3 + b"3*-3.,3*-1.5 3*+0.0",
            b"3,3\n" + b"-2.0E+00-1.0E+00 0.0E+00\n" * 3 + b"-.3D1" * 3 + b"-1.5e0" * 3 + b" 3*.0",
            plain.replace(" ", "\n").encode(),
            plain.replace("\n", " ").encode(),
            plain.replace("\n", "\r\n\r\n").replace(" ", "\t").encode("utf-8-sig"),
            plain.encode("utf-16"),
        ]:
            with self.subTest(content):
                self.write("grid", content)
                self.assert_grid(x, y)

    def test_faults_are_named(self):
        text, records = TEXT.grid([X, Y]), RECORDS.grid([X, Y])
        hole = np.where((X[2, 1] == X) & (Y[2, 1] == Y), np.nan, Y)
        for content, *phrases in [
            (b"", "empty"),
            (text.rsplit(b" ", 1)[0], "cut short", "42 numbers", "5 x 4", "takes 43"),
            (text + b"1.5\n", "too long", "44 numbers"),
            (text.replace(b"-1.0", b"*****"), "line 3", "'*****' is not a number"),
            (b"2 2\n" + b"0.1-1190.2-119\n" * 4, "line 2", "is not a number"),
            (text.replace(b".", b","), "decimal commas"),
            (records[:188], "cut short", "Fortran records, double precision"),
            (records[:-4] + b"junk", "byte 352", "record"),
            (TEXT.grid([X, hole]), "y is not finite at node (2, 3, 1)"),
            (TEXT.grid([X, Y], [X, Y]), "2 blocks", "'block'"),
            (TEXT.grid(extruded([X, Y, X * Y], 0, 1)), "plane of constant"),
            (TEXT.grid([X, Y, X * Y]), "no integer"),
        ]:
            with self.subTest(phrases):
                self.assert_grid_refused(content, *phrases)
        third = ON_GRID.replace("[monitor]", "block = 3\n[monitor]")
        self.assert_grid_refused(TEXT.grid([X, Y], [X, Y]), "from 1 to 2", case=third)

    def test_two_readings_are_named(self):
        block = extruded([0 * X, X, Y, np.ones(X.shape, int)], 2, 1)
        content = Variant("<f4", multi_block=False).grid(block)
        self.assert_grid_refused(content, "two variants", "double precision", "1 x 5 x 4")

    def test_claims_are_refused_before_any_allocation(self):
        self.assert_grid_refused(np.array([1, 2**31 - 1, 2**31 - 1], "<i4").tobytes(), "cut short")
        self.assert_grid_refused(b"100000 100000\n20000000000*0.5", "100000 x 100000", "GB")
        self.assert_grid_refused(b"100001\n200002*2\n800008*0.5", "100000 blocks")


@unittest.skipUnless(DATA.is_dir(), f"the samples are not in {DATA}")
class RealGrids(GridFileTest):
    def test_nasas_grids(self):
        for name, header, nodes, part in [
            ("bump_4levelsdown_89x41.p2dfmt", 3, (2, 41, 89), np.s_[:]),
            ("n0012_113-33.p2dfmt", 3, (2, 33, 113), np.s_[:]),
            ("flatplate_clust2_4levelsdown_35x25.p3dfmt", 4, (3, 25, 35, 2), np.s_[::2, :, :, 0]),
        ]:
            with self.subTest(name):
                numbers = np.array((DATA / name).read_text().split()[header:], float)
                self.assert_grid(*numbers.reshape(nodes)[part], f"domain.grid={DATA / name}")

    def test_five_blocks_of_fortran_records(self):
        self.assert_grid_refused((DATA / "tiny.xyz").read_bytes(), "5 blocks")

    def test_a_field_from_pyvtk(self):
        self.write("field", (DATA / "example2f_sg.vtk").read_bytes())
        box = "[domain]\nx = [0, 2]\ny = [0, 3]\nz = [0, 5]\nnodes = [3, 4, 6]\n"
        self.run_case(box + FIELD + '[monitor]\ndensity = "1"')
        values = self.read_result().fields["u"][-1]
        np.testing.assert_allclose(values, np.indices((6, 4, 3)).prod(0), atol=1e-9)


class Plot3dFunctions(GridFileTest):
    def assert_field(self, expected, *overrides):
        self.run_case(ON_GRID + FIELD, *overrides)
        np.testing.assert_allclose(self.read_result().fields["u"][-1], expected, atol=1e-8)

    def test_every_variant(self):
        self.write("grid", TEXT.grid([X, Y]))
        for variant, planes in itertools.product(VARIANTS, [0, 2]):
            with self.subTest(variant=variant, planes=planes):
                block = extruded([X, X * Y, Y], 2, planes) if planes else [X, X * Y, Y]
                blocks = [[array + 1 for array in block]] * variant.multi_block + [block]
                self.write("a.fun", variant.function(*blocks))
                choice = [f"fields.u.block={len(blocks)}", "fields.u.dataset=2"]
                self.assert_field(X * Y, "fields.u.file=a.fun", *choice)

    def test_any_name_will_do_with_a_count_of_blocks(self):
        self.write("grid", TEXT.grid([X, Y]))
        for variant in [TEXT, Variant(">f4"), RECORDS]:
            self.write("field", variant.function([X * Y]))
            self.assert_field(X * Y)

    def test_faults_are_named(self):
        self.write("grid", TEXT.grid([X, Y]))
        for block, phrase in [([X, Y], "2 variables"), ([np.stack([X, Y])], "layer to layer")]:
            self.write("field", TEXT.function(block))
            self.assert_refused(["check", self.write_case(ON_GRID + FIELD)], phrase)


class OtherGrids(GridFileTest):
    def test_arrays_x_and_y(self):
        np.savez(self.directory / "a.npz", x=X, y=Y)
        with h5py.File(self.directory / "a.h5", "w") as file:
            file["x"], file["y"] = X, Y
        with netCDF4.Dataset(self.directory / "a.nc", "w") as file:
            axes = file.createDimension("j", 4), file.createDimension("i", 5)
            file.createVariable("x", "f4", axes)[:] = X
            file.createVariable("y", "f4", axes)[:] = Y
        for name in ["a.npz", "a.h5", "a.nc"]:
            self.assert_grid(X, Y, f"domain.grid={name}")
        np.savez(self.directory / "a.npz", x=X, y=Y.T)
        self.assert_grid_refused((self.directory / "a.npz").read_bytes(), "differ in shape")

    def test_a_result_and_its_exports_are_grids(self):
        self.kinemesh("run", self.write_case(FRONT), "-o", "a.h5")
        first = self.read_result("a.h5")
        self.assert_grid(first.x[-1], first.y[-1], "domain.grid=a.h5")
        for grid in ["a.vts", "a.xyz", "a.p2dfmt", "a.p3dfmt"]:
            self.kinemesh("export", "a.h5", "-o", grid)
            field = grid if grid == "a.vts" else grid + ".fun"
            self.assert_grid(
                first.x[-1], first.y[-1], f"domain.grid={grid}", f"fields.u.file={field}"
            )
            values = self.read_result().fields["u"][-1]
            np.testing.assert_allclose(values, first.fields["height"][-1], atol=1e-8)


@unittest.skipUnless(HAS_VTK, NEEDS_VTK)
class VtkFiles(GridFileTest):
    # Within the curved grid. A linear field is the same on any mesh.
    BOX = '[domain]\nx = [-0.5, 1.5]\ny = [2, 3]\nnodes = [7, 5]\n[monitor]\ndensity = "1"\n'

    def write_vtk(self, name, grid, settings):
        vtk_writer.write(self.directory / name, grid, settings)
        return (self.directory / name).read_bytes()

    def assert_linear(self, *overrides):
        summary = self.run_case(self.BOX + FIELD, *overrides)
        result = self.read_result()
        np.testing.assert_allclose(result.fields["u"], 2 * result.x - 3 * result.y, atol=1e-9)
        return summary

    def test_every_encoding(self):
        u = 2 * X - 3 * Y
        for settings, real in zip(LEGACY + XML, itertools.cycle(["f4", "f8", "f8"])):
            with self.subTest(**settings):
                grid = structured(*np.array([X, 0 * X, Y], real))
                arrays = {"n": (8 * X).astype("i2"), "v": np.stack([X, u, Y], -1), "a b": u}
                self.write("field", self.write_vtk("grid", with_data(grid, **arrays), settings))
                self.assert_grid(X, Y)
                self.assert_linear("fields.u.dataset=" + ("v:1" if real == "f4" else "a b"))

    def test_a_file_of_megabytes_is_read_in_pieces(self):
        x, y = np.meshgrid(np.linspace(-1, 2, 173), np.linspace(1, 4, 157) ** 1.1)
        grid = with_data(structured(x, y, 0 * x), first=x, u=2 * x - 3 * y, last=y)
        for settings in LEGACY + XML:
            with self.subTest(**settings):
                self.write_vtk("field", grid, settings)
                self.assert_linear("fields.u.dataset=u")
        text = self.write_vtk("field", grid, LEGACY[1]).decode()
        self.write("field", text.replace("\n", "\r\n").encode("utf-16"))
        self.assert_linear("fields.u.dataset=u")
        self.assert_grid_refused(f"{text}nonsense".encode(), f"line {len(text.splitlines()) + 1}:")

    def test_rectilinear_grids_and_images(self):
        x, y = np.array([-1, 0, 0.5, 2]), np.array([4, 3.5, 1])
        for settings in [*LEGACY[1:3], *XML[:2]]:
            for grid, along_x, along_y in [
                (vtk_writer.rectilinear(x, y, [5.0]), x, y),
                (vtk_writer.rectilinear(x, [0.0, 1.0], y), x, y),
                (
                    vtk_writer.image((2, 5, 0, 2, 0, 0), (-3, 1, 0), (1, 2, 1)),
                    range(-1, 3),
                    [1, 3, 5],
                ),
            ]:
                with self.subTest(grid.GetClassName(), **settings):
                    at_x, at_y = np.meshgrid(along_x, along_y)
                    u = np.repeat(2.0 * at_x - 3 * at_y, grid.GetNumberOfPoints() // 12, 0)
                    self.write("field", self.write_vtk("grid", with_data(grid, u=u), settings))
                    self.assert_grid(at_x, at_y)
                    self.assert_linear()

    def test_a_blanked_value_is_missing(self):
        u = 2 * X - 3 * Y
        u[0, 0] = 1e30
        grid = with_data(structured(X, Y, 0 * X), u=u)
        grid.BlankPoint(0)
        for settings in [LEGACY[3], XML[0]]:
            self.write_vtk("field", grid, settings)
            self.assertIn("missing", " ".join(self.assert_linear()["notes"]))

    def test_text_as_editors_save_it(self):
        for settings, encoding in itertools.product([LEGACY[1], *XML[:2]], ["utf-8-sig", "utf-16"]):
            text = self.write_vtk("grid", with_data(structured(X, Y, 0 * X)), settings).decode()
            self.write("grid", text.replace("\n", "\r\n").encode(encoding))
            self.assert_grid(X, Y)

    def test_the_choice_of_an_array(self):
        grid = with_data(structured(X, Y, 0 * X), u=X, v=np.stack([X, X, Y], -1))
        check = ["check", self.write_case(self.BOX + FIELD)]
        for settings in [LEGACY[0], XML[0]]:
            self.write_vtk("field", grid, settings)
            self.assert_refused(check, "u, v:0, v:1, v:2")
            self.assert_refused([*check, "--set", "fields.u.dataset=v"], "3 components", "v:0")
            self.assert_refused([*check, "--set", "fields.u.dataset=p"], "v:2 (20), pressure (12)")

    def test_marks_of_blanking_are_no_field(self):
        grid = structured(X, Y, 0 * X)
        grid.BlankPoint(0)
        grid.BlankCell(0)
        self.write_vtk("field", grid, XML[0])
        self.assert_refused(["check", self.write_case(self.BOX + FIELD)], "no array")

    def test_faults_are_named(self):
        grid = structured(X, Y, 0 * X)
        text, binary = (self.write_vtk("grid", grid, LEGACY[n]) for n in [1, 3])
        packed, plain = (self.write_vtk("grid", grid, XML[n]) for n in [0, 1])
        huge = b"0 99999 0 99999 0 0"
        for content, *phrases in [
            (text[:-30], "cut short"),
            (binary[:-30], "cut short"),
            (packed[:-60], "cut short"),
            (plain[:-60], "cut short"),
            (text.replace(b"5 4 1", b"5 3 1"), "60 values", "need 45"),
            (text.replace(b"-2 ", b"-2,0 "), "line 7", "'-2,0' should be a number"),
            (text.replace(b"STRUCTURED", b"UNSTRUCTURED"), "unstructured_grid"),
            (packed.replace(b"==eJ", b"==eK"), "block 1 is damaged"),
            (plain.replace(b"0 4 0 3", b"0 4 0 2"), "more than the 45 values"),
            (self.write_vtk("grid", grid, {"CompressorType": 2}), "LZ4", "zlib"),
            (self.write_vtk("grid", grid, {"NumberOfPieces": 2}), "pieces"),
            (text.replace(b"5 4 1", b"100000 100000 1"), "GB"),
            (binary.replace(b"POINTS 20", b"POINTS 18446744073709551615"), "cut short"),
            (packed.replace(b"0 4 0 3 0 0", huge), "GB"),
            (packed.replace(b"0 4 0 3", b"0 999 0 999"), "480 bytes", "needs 24000000"),
        ]:
            with self.subTest(phrases):
                self.assert_grid_refused(content, *phrases)
