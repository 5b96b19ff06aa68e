"""Writes small valid files for each fuzzer to start from, into DIRECTORY/NAME/."""

import io
import itertools
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests" / "formats"))

import vtk_writer  # noqa: E402
from plot3d_writer import VARIANTS  # noqa: E402

Z, Y, X = np.mgrid[0:2, 0:2, 0:3] / 4
U = X - 2 * Y


def strings_in(value):
    if isinstance(value, str):
        yield value.encode()
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from strings_in(part)


def formula():
    for case in sorted(ROOT.glob("examples/*.toml")):
        yield from strings_in(tomllib.loads(case.read_text()))
    yield b"if(x <= y, min(x, y, 1), max(u, 2))**2 >= atan2(erfc(x), hypot(sign(u), log10(a)))"


def plot3d():
    iblank = (X > 0).astype(int)
    for variant in VARIANTS:
        blocks = 2 if variant.multi_block else 1
        yield variant.grid([X[0], Y[0]])
        yield variant.grid(*[[X, Y, Z, iblank]] * blocks)
        yield variant.function(*[[U, U]] * blocks)
    yield b"2*2\r\n2*0.0D0, 2*1.0-100\r\n-1.0E+00-2.0E+00,0,1"
    yield "1\n2 2\n0 1 0 1 0 0 1 1\n".encode("utf-16")


def vtk():
    axes = X[0, 0], Y[0, :, 0], Z[:, 0, 0]
    image = vtk_writer.image((1, 3, 0, 1, 0, 1), (0, 1, 2), (1, -1, 1))
    blanked = vtk_writer.structured(X, Y, Z)
    blanked.BlankPoint(1)
    grids = [blanked, vtk_writer.rectilinear(*axes), image]
    grids = [vtk_writer.with_data(grid, u=U, v=np.stack([X, Y, Z], -1)) for grid in grids]
    for small in [
        vtk_writer.structured(X[0], Y[0], Z[0]),
        vtk_writer.rectilinear(axes[0], [0.0], [0.0]),
    ]:
        small.GetPointData().AddArray(vtk_writer.named("u", U.ravel()[: small.GetNumberOfPoints()]))
        grids.append(small)
    with tempfile.NamedTemporaryFile() as file:
        for grid, settings in itertools.product(grids, vtk_writer.LEGACY + vtk_writer.XML):
            vtk_writer.write(file.name, grid, settings)
            yield Path(file.name).read_bytes()


def numpy():
    def saved(array):
        np.save(file := io.BytesIO(), array)
        return file.getvalue()

    for dtype in ["<f8", ">f4", "f2", "longdouble", ">i2", "u8", "bool", "c8", "f4,i4"]:
        for array in [U[0, 0], U[0].T, U]:
            yield saved(array.astype(dtype))
    side = np.array([0, 2], "u1")
    archives = [
        {"u": U[0], "x": X[0, 0], "y": Y[0, :, 0]},
        {"u": U[0].T, "x": np.arange(4), "y": np.arange(3)},
        {"u": U, "time": np.arange(2), "lon": X[0], "lat": Y[0]},
        {"z": U[0].ravel(), "x_range": side, "y_range": side, "dimension": np.array([3, 2])}
        | {"spacing": np.array([1, 2])},
    ]
    for arrays, method in itertools.product(archives, [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED]):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name, array in arrays.items():
                archive.writestr(zipfile.ZipInfo(f"{name}.npy"), saved(array), method)
        yield file.getvalue()


def raster():
    header = {"ncols": 3, "nrows": 2, "xllcorner": 0, "ylower": 1, "dx": "1 2", "nodata": -9}
    for form, encoding in itertools.product(["{0} {1}", "{1} = {0}", "{1}"], ["utf-8", "utf-16"]):
        lines = [form.format(*entry) for entry in header.items()]
        yield "\r\n".join([*lines, "1 2,5 -9", "4 nan 6D0"]).encode(encoding)


def table():
    def columns(*arrays):
        return np.stack([array.ravel() for array in arrays], -1).tolist()

    tables = [
        U[0].tolist(),
        [["x", "u"], *columns(X[0, 0], U[0, 0])],
        [["# A title"], ['"x (m)"', "y", "u"], *columns(X[0], Y[0], U[0]), []],
        [["x", "y", "z", "u"], *columns(X, Y, Z, U)],
        [["", 1, 2, 3], [5, "NaN", "1.5D0", ""], [4, "2*0.5", -9999]],
    ]
    for rows, separator in itertools.product(tables, ",;\t "):
        text = "\r\n".join(separator.join(map(str, row)) for row in rows)
        yield (text.replace(".", ",") if separator == ";" else text).encode()
        yield text.encode("utf-16")


if __name__ == "__main__":
    for seeds in [formula, numpy, plot3d, raster, table, vtk]:
        folder = Path(sys.argv[1], seeds.__name__)
        folder.mkdir(parents=True, exist_ok=True)
        for number, content in enumerate(seeds()):
            (folder / str(number)).write_bytes(content)
