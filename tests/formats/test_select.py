"""Slices that the key `select` chooses."""

import h5py
import numpy as np
from maps import EAST, LAT, LON, NORTH, MapTest, height, plane, turned
from sampled import case_for
from support import HEAT

TIME, LEVEL = np.array([0.0, 6, 12]), np.array([850.0, 500])
# The plane, plus 1000 for each index of the time and 10000 for each of the level.
VALUES = np.add.outer(np.add.outer(1000 * np.arange(3), 10000 * np.arange(2)), plane())
CHOICE = "fields.h.select={ time = 12, level = 500 }"


class Select(MapTest):
    def levels(self, form="NETCDF4", order=(0, 1, 2, 3), time=TIME, **others):
        dimensions = " ".join(np.array(["time", "level", "lat", "lon"])[list(order)])
        return self.netcdf(
            form,
            time=("time", time, {"units": "hours since 2000-01-01"}),
            level=("level", LEVEL),
            lat=("lat", LAT, NORTH),
            lon=("lon", LON, EAST),
            h=(dimensions, VALUES.transpose(order)),
            **others,
        )

    def assert_choice_refused(self, file, choice, *phrases):
        case = self.write_case(case_for(file, (LON, LAT), {}) + f"select = {choice}")
        self.assert_refused(["check", case], *phrases)

    def test_netcdf_in_any_order(self):
        for form, order in [("NETCDF3_CLASSIC", (0, 1, 2, 3)), ("NETCDF4", (3, 1, 2, 0))]:
            self.assert_map(
                self.levels(form, order, mask=("lat lon", plane())), CHOICE, offset=12000
            )
        self.assert_map("a.nc", CHOICE, "fields.h.select.time=2*3", offset=11000)
        self.assert_map("a.nc", "fields.h.select.level=850", "fields.h.select.time=0")

    def test_hdf5_and_numpy(self):
        arrays = {"time": TIME, "level": LEVEL, "lat": LAT, "lon": LON}
        for values in [VALUES, np.asfortranarray(VALUES), VALUES.T]:
            self.assert_map(self.archive(h=values, **arrays), CHOICE, offset=12000)
        with h5py.File(self.directory / "a.h5", "w") as file:
            file.update(arrays | {"h": VALUES})
        self.assert_map("a.h5", CHOICE, offset=12000)
        arrays["time"] = [12, 18]
        self.assert_map(
            self.archive(h=VALUES[1:], **arrays), CHOICE, offset=11000, warns=["took axis"]
        )

    def test_a_time_in_another_group(self):
        with h5py.File(self.directory / "a.h5", "w") as file:
            file.update({"axes/time": TIME, "fields/h": VALUES[:, 0]})
        self.assert_map("a.h5", "fields.h.select.time=6", offset=1000, warns=["axes/time"])

    def test_the_other_coordinates_place_a_slice_at_one_x(self):
        lat, at_x = np.array([44, 42.5, 42, 41.5, 41, 40.5, 40, 39]), height(-69, LAT)
        for x, y in [("x", "y"), ("lon", "lat")]:
            choice = f"fields.h.select.{x}=-69"
            for file in [
                self.archive(h=plane(lat=lat), **{x: LON, y: lat}),
                self.netcdf(h=("i j", plane(lat=lat).T), **{x: ("i", LON), y: ("j", lat)}),
            ]:
                self.assert_reads(file, at_x, choice, axes=[LAT], atol=1e-9)
            box = np.add.outer([3, 1, -1], plane(lat=lat))
            file = self.archive(h=box, z=[3, 1, -1], **{x: LON, y: lat})
            section = np.add.outer(range(3), at_x)
            self.assert_reads(file, section, choice, axes=[LAT, range(3)], atol=1e-9)
            column = f"fields.h.select={{ {x} = -69, {y} = 41 }}"
            self.assert_reads(file, section[:, 2], column, axes=[range(3)], atol=1e-9)
        lat = np.linspace(44, 39, len(LON))
        file = self.archive(x=LON, y=lat, h=plane(lat=lat))
        self.assert_reads(
            file, at_x, "fields.h.select.x=-69", axes=[LAT], atol=1e-9, warns=["took axis 1"]
        )

    def test_lines_that_are_longer_than_what_is_read_at_once(self):
        values = np.random.default_rng(1).normal(size=(3, 20001))
        x = np.arange(20001.0)
        for array in [values, np.asfortranarray(values), values.T.copy()]:
            file = self.archive(x=x, time=TIME, h=array)
            self.assert_reads(
                file, values[1, ::100], "fields.h.select.time=6", axes=[x[::100]], atol=1e-9
            )

    def test_a_transect(self):
        file = self.levels()
        self.assert_reads(file, plane()[2] + 12000, CHOICE, "fields.h.select.lat=41", axes=[LON])
        self.assert_reads(
            file, plane()[:, 2] + 12000, CHOICE, "fields.h.select.lon=291", axes=[LAT]
        )

    def test_an_ocean_model(self):
        lon, lat = turned()
        file = self.netcdf(
            deptht=("deptht", np.array([0.494025, 1.541375], "f4")),
            lon=("y x", lon),
            lat=("y x", lat),
            run=("", 3.0),
            h=(
                "record deptht y x",
                np.add.outer([[0, 1], [2, 3]], height(lon, lat)),
                {"coordinates": "lon lat run"},
            ),
            **{"time centered": ("record", [1.7e9, 1.7e9 + 60])},
        )
        for choice in ["record = 1", '"time centered" = 1700000060, run = 3']:
            select = f"fields.h.select={{ {choice}, deptht = 0.494025 }}"
            self.assert_map(file, select, offset=2)
        settings = self.kinemesh("check", "case.toml", "--set", select).stdout
        self.assertEqual(self.kinemesh("check", self.write_case(settings)).stdout, settings)
        self.assert_choice_refused(file, '{ "time centered" = 1700000020 }', "1700000060")
        self.assert_choice_refused(file, "{ record = 2 }", "index from 0 to 1")

    def test_a_time_of_a_result(self):
        case = self.write_case(HEAT + '[mesh]\nmethod = "fixed"\n', "first.toml")
        self.kinemesh("run", case, "-o", "a.h5")
        first = self.read_result("a.h5")
        axes = [first.x[0, 0], first.y[0, :, 0]]
        self.assert_reads(
            "a.h5", first.fields["u"][3], "fields.h.select.time=0.15", axes=axes, atol=1e-9
        )

    def test_another_slice_is_not_resumed(self):
        self.assert_map(self.levels(), CHOICE, offset=12000)
        resume = ["run", "case.toml", "--resume", "--set", CHOICE]
        self.kinemesh(*resume)
        self.assert_refused([*resume, "--set", "fields.h.select.time=6"], "fields.h.select was")

    def test_faults_are_named(self):
        file = self.levels()
        self.assert_no_map(file, "select = { time = 0, level = 850 }", "time has 0, 6, 12")
        for choice, *phrases in [
            ("{ time = 6 }", "select = { level = 850 }"),
            ("{ time = 7, level = 500 }", "time = 7", "0, 6, 12 (hours since"),
            ("{ tmie = 6 }", 'did you mean "time"'),
            ("{ time = 6, level = 500, lat = 41 }", "1D slice"),
            ("6", "select", "expected a table"),
            ("{ time = [0, 6] }", "select.time", "expected a number"),
            ('{ time = "2000-01-01" }', "select.time", "a date", "own units"),
            ('{ time = "2000-01-01T06:00" }', "a date"),
            ('{ time = "1/1/2000" }', "a date"),
            ('{ time = "2000-01" }', "a date"),
        ]:
            with self.subTest(choice):
                self.assert_choice_refused(file, choice, *phrases)
        self.assert_choice_refused(self.levels(time=[0.0, 6, 6]), "{ time = 6 }", "more than once")
        np.save(self.directory / "a.npy", VALUES)
        self.assert_choice_refused("a.npy", "{ time = 6 }", "no coordinates")
        self.assert_choice_refused(self.text("a.csv", ["1,2", "3,4"]), "{ time = 6 }", "leave out")
        file = self.archive(h=VALUES[1:], member=[1, 2])
        self.assert_choice_refused(file, "{ member = 1 }", "nothing tells which")
