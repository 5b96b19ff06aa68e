"""Fields from files that h5py and netCDF4 wrote, and from kinemesh's own results."""

import h5py
import netCDF4
import numpy as np
from sampled import VALUES, SampledTest, X, Y, with_hole
from support import HEAT

CLASSIC = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"]
COUNTS = (VALUES * 40).round()
ONE_MISSING = ["1 of 20 values is missing"]


class Hdf5(SampledTest):
    def test_any_path_type_and_layout(self):
        with h5py.File(self.directory / "a.h5", "w", userblock_size=512) as file:
            file["run 1/höhe"] = VALUES
            file["counts"] = COUNTS.astype(">i2")[None]
            file["mask"] = VALUES > 0
            file["half"] = COUNTS.astype("f2")
            file.create_dataset("packed", data=VALUES, chunks=(2, 2), compression="gzip")
            file["words"] = np.full((4, 5), b"text")
            file["link"] = h5py.SoftLink("/run 1/höhe")
            file["broken"] = h5py.SoftLink("/nowhere")
        for dataset in ["/run 1/höhe", "run 1/höhe", "packed", "link"]:
            self.assert_reads("a.h5", dataset=dataset)
        for dataset in ["counts", "half"]:
            self.assert_reads("a.h5", COUNTS, dataset=dataset)
        self.assert_reads("a.h5", VALUES > 0, dataset="mask")
        self.assert_unreadable("a.h5", "several", "run 1/höhe")
        self.assert_unreadable("a.h5", "no array 'words'", "packed (4, 5)", dataset="words")
        self.assert_unreadable("a.h5", "no blocks", dataset="packed", block=2)

    def test_dimension_scales_and_the_fill_value(self):
        marked, filled = with_hole(-7.0)
        with h5py.File(self.directory / "a.h5", "w") as file:
            array = file.create_dataset("h", data=marked[::-1].T, fillvalue=-7)
            for axis, (name, values) in enumerate([("x", X), ("y", Y[::-1])]):
                file[name] = values
                file[name].make_scale()
                array.dims[axis].attach_scale(file[name])
        self.assert_reads("a.h5", filled, warns=ONE_MISSING)

    def test_damage_and_false_claims(self):
        with h5py.File(self.directory / "a.h5", "w") as file:
            file.create_dataset("h", (10**7, 10**7), "f8", chunks=(10, 10))
        self.assert_unreadable("a.h5", "10000000 x 10000000", "GB")
        (self.directory / "a.h5").write_bytes(self.files()["a.h5"][:900])
        self.assert_unreadable("a.h5", "truncated")

    def test_the_result_never_replaces_the_data(self):
        with h5py.File(self.directory / "case.h5", "w") as file:
            file["h"] = VALUES
        self.assert_unreadable("case.h5", "overwrite")


class Netcdf(SampledTest):
    def write(self, values=VALUES, dimensions=None, form="NETCDF4", dtype="f8", **attributes):
        """Stores the values as they are. A dimension has coordinates, or only a length."""
        dimensions = dimensions or {"y": Y, "x": X}
        with netCDF4.Dataset(self.directory / "a.nc", "w", format=form) as file:
            file.title = "made by a test"
            for name, coordinates in dimensions.items():
                is_length = isinstance(coordinates, int)
                file.createDimension(name, coordinates if is_length else len(coordinates))
                if not is_length:
                    file.createVariable(name, "f8", [name])[:] = coordinates
            fill = attributes.pop("_FillValue", None)
            variable = file.createVariable("h", dtype, list(dimensions), fill_value=fill)
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[:] = values
        return "a.nc"

    def test_every_version_with_descending_latitudes_and_one_time(self):
        for form in [*CLASSIC, "NETCDF4_CLASSIC", "NETCDF4"]:
            dimensions = {"time": [3.0], "lat": Y[::-1], "lon": X}
            self.assert_reads(self.write(VALUES[None, ::-1], dimensions, form))

    def test_the_order_of_dimensions(self):
        self.assert_reads(self.write(VALUES, {"row": 4, "column": 5}))
        self.assert_reads(self.write(VALUES.T, {"x": 5, "y": 4}))
        self.assert_reads(self.write(VALUES, {"depth": Y, "lat": X}))
        for attribute, x, y in [("axis", "X", "Y"), ("units", "degrees_east", "degrees_north")]:
            self.write(VALUES.T[::-1], {"a": X[::-1], "b": Y})
            with netCDF4.Dataset(self.directory / "a.nc", "a") as file:
                file["a"].setncattr(attribute, x)
                file["b"].setncattr(attribute, y)
            self.assert_reads("a.nc")
        box, z = np.array([VALUES, -VALUES, VALUES**2]), [0, 1, 2]
        file = self.write(box.transpose(1, 2, 0)[..., ::-1], {"y": Y, "x": X, "z": z[::-1]})
        self.assert_reads(file, box, axes=[X, Y, z])

    def test_groups_and_bounds(self):
        with netCDF4.Dataset(self.directory / "a.nc", "w") as file:
            for name, length in [("y", 4), ("x", 5), ("ends", 2)]:
                file.createDimension(name, length)
            file.createVariable("y", "f8", ["y"])[:] = Y[::-1]
            file.createVariable("y_bounds", "f8", ["y", "ends"])
            file["y"].bounds = "y_bounds"
            file.createVariable("/ocean/h", "f8", ["y", "x"], zlib=True)[:] = VALUES[::-1]
        self.assert_reads("a.nc", warns=["along x"])
        self.assert_reads("a.nc", dataset="/ocean/h", warns=["along x"])

    def test_marks_apply_before_the_scale(self):
        for mark, attributes in [
            (-300, {"_FillValue": -300}),
            (301, {"missing_value": np.array([300, 301], "i2")}),
            (201, {"valid_range": np.array([-200, 200], "i2")}),
            (-201, {"valid_min": np.int16(-200)}),
            (netCDF4.default_fillvals["i2"], {}),
        ]:
            marked, filled = with_hole(mark, COUNTS)
            file = self.write(marked, dtype="i2", scale_factor=0.25, add_offset=10.0, **attributes)
            with self.subTest(attributes):
                self.assert_reads(file, filled / 4 + 10, warns=ONE_MISSING)

    def test_a_mark_with_more_digits_than_its_array(self):
        marked, filled = with_hole(-0.1, COUNTS)
        self.assert_reads(
            self.write(marked, dtype="f4", missing_value=-0.1), filled, warns=ONE_MISSING
        )

    def test_unsigned_bytes_in_a_classic_file(self):
        values = (COUNTS + 129).astype("u1")
        file = self.write(values.view("i1"), form=CLASSIC[0], dtype="i1", _Unsigned="true")
        self.assert_reads(file, values)

    def test_a_classic_file_that_lacks_its_last_byte(self):
        for form in CLASSIC:
            whole = (self.directory / self.write(form=form, units="m")).read_bytes()
            (self.directory / "a.nc").write_bytes(whole[:-1])
            self.assert_unreadable("a.nc", "cut short")

    def test_refusals(self):
        self.assert_unreadable(self.write(dimensions={"y": Y, "x": [0, 1, 3, 2, 4]}), "2, after 3")
        file = self.write([VALUES] * 3, {"time": 3, "y": Y, "x": X})
        self.assert_unreadable(file, "(3, 4, 5)", "2D", dataset="h")

    def test_uneven_coordinates_with_each_kind_of_method(self):
        x, y = np.array([-1, 0.3, 0.4, 2.5, 4.5]), np.array([1, 0.9, -0.2, -1.3])
        self.write(np.outer(y + 2, np.abs(x - 0.4)), {"y": y, "x": x})
        for method in ["fixed", "mfd"]:
            values, _ = self.read("a.nc", f"mesh.method={method}")
            result = self.read_result()
            exact = (result.y[-1] + 2) * np.abs(result.x[-1] - 0.4)
            np.testing.assert_allclose(values, exact, atol=1e-12)
        self.assert_reads(self.write(x**2, {"x": x}), np.interp(X, x, x**2), axes=[X])

    def test_the_centres_of_cells_cover_their_domain(self):
        centres = np.arange(4) + 0.5
        self.assert_reads(
            self.write(centres**2, {"x": centres}), np.interp(X, centres, centres**2), axes=[X]
        )

    def test_coordinates_elsewhere_are_stretched(self):
        file = self.write(dimensions={"lat": Y + 49, "lon": X / 2 + 234})
        self.assert_reads(file, warns=["x = [234, 236] and y = [48, 50], do not cover"])

    def test_a_small_part_of_the_file(self):
        file = self.write(np.arange(100.0), {"x": np.arange(100.0)})
        self.assert_reads(file, X, axes=[X], warns=["only a part"])

    def test_longitudes_wrap_round_a_periodic_domain(self):
        longitudes, nodes = np.arange(0, 360, 72), np.linspace(-180, 180, 9)
        expected = [np.interp(nodes, longitudes, row, period=360) for row in VALUES]
        periodic = 'domain.periodic=["x"]'
        self.write(dimensions={"lat": Y, "lon": longitudes})
        self.assert_reads("a.nc", expected, periodic, axes=[nodes, Y])
        self.write(VALUES[0], {"lon": longitudes})
        self.assert_reads("a.nc", expected[0], periodic, axes=[nodes])


class Results(SampledTest):
    def run_into(self, name, text):
        self.kinemesh("run", self.write_case(text, "first.toml"), "-o", name)
        return self.read_result(name)

    def test_a_line(self):
        line = '[domain]\nx = [0, 4]\nnodes = 15\n[fields.u]\nvalue = "tanh(5*(x - 1))"\n'
        first = self.run_into("a.h5", line)
        self.assert_reads("a.h5", np.interp(X, first.x[-1], first.fields["u"][-1]), axes=[X])
        self.assert_unreadable("a.h5", "a result in 1D")

    def test_a_box(self):
        box = "[domain]\nx = [0, 4]\ny = [-1, 1]\nz = [0, 4]\nnodes = 7\n"
        box += '[fields.u]\nvalue = "x*y - z"\n[monitor]\n'
        self.run_into("a.h5", box + 'density = "1"')
        self.assert_reads("a.h5", [np.outer(Y, X) - z for z in X], axes=[X, Y, X])
        self.run_into("a.h5", box + 'density = "1 + x*z/9"')
        self.assert_unreadable("a.h5", "must run straight", axes=[X, Y, X])

    def test_the_last_time_of_a_plane(self):
        first = self.run_into("a.h5", HEAT + '[mesh]\nmethod = "fixed"\n[fields.v]\nvalue = "t"\n')
        axes = [first.x[0, 0], first.y[0, :, 0]]
        for dataset in ["u", "/fields/u"]:
            self.assert_reads("a.h5", first.fields["u"][-1], axes=axes, dataset=dataset, atol=1e-9)
        self.assert_unreadable("a.h5", "'dataset': u, v")
