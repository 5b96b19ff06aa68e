"""Where samples lie: by arrays beside them, on curved grids, and round the globe."""

import itertools

import h5py
import numpy as np
from maps import EAST, LAT, LON, NORTH, PART, MapTest, height, plane, turned

WIDE_LON, WIDE_LAT = np.array([-71, -69.5, -69, -67, -65]), np.array([44, 42, 41.5, 39])
WIDE = plane(WIDE_LON, WIDE_LAT)
UNIT_SQUARE = np.linspace(0, 1, 5), np.linspace(0, 1, 4)
UNCOVERED = "do not cover"


class ArraysBesideTheField(MapTest):
    def test_lines_under_their_usual_names_and_in_either_order(self):
        for x, y in [("x", "y"), ("lon", "lat"), ("Longitude", "Latitude"), ("lons", "lats")]:
            for values in [WIDE, WIDE.T, np.asfortranarray(WIDE[None])]:
                self.assert_map(self.archive(z=values, **{x: WIDE_LON, y: WIDE_LAT}))

    def test_names_that_resemble_the_usual_ones(self):
        for form in ["{}2d", "grid_{}", "{}_coords", "{}Grid", "{}i", "{}_T"]:
            with self.subTest(form):
                x, y = form.format("x"), form.format("y")
                self.assert_map(self.archive(h=WIDE, **{x: WIDE_LON, y: WIDE_LAT}))
        lon, lat = turned()
        self.assert_map(self.archive(XLONG_M=lon + 360, XLAT_M=lat, h=height(lon, lat)))
        self.assert_map(self.archive(xi=WIDE_LON + 0.5, x=WIDE_LON, y=WIDE_LAT, h=WIDE))

    def test_lines_under_other_names_are_pointed_out(self):
        self.assert_map(
            self.archive(a=LAT, b=LON, h=plane()), warns=["by b, a, use the names x and y"]
        )
        self.assert_map(self.netcdf(a=("j", LAT), b=("i", LON), h=("j i", plane())), warns=["b, a"])
        for name in ["r", "y", "z"]:
            file = self.archive(h=LON**2, **{name: LON})
            advice = f"by {name}, use the name x"
            self.assert_reads(file, LON**2, axes=[LON], dataset="h", warns=[advice])
        for other in [np.cos(3 * LON), LON.astype(str)]:
            self.assert_map(self.archive(a=LAT, b=other, h=plane()))

    def test_meshes_under_other_names_are_pointed_out(self):
        lon, lat = np.meshgrid((LON + 68) % 360, LAT)
        for x, y in [("utm_x", "utm_y"), ("ULONG", "ULAT"), ("r", "z"), ("arr_0", "arr_1")]:
            file = self.archive(h=plane(), **{x: lon, y: lat})
            self.assert_map(file, dataset="h", warns=[f"by {x}, {y}"])
        self.assert_map(self.archive(h=plane(), u=np.sin(9 * lon), v=np.sin(9 * lat)), dataset="h")

    def test_corners_spacings_and_transforms_are_pointed_out(self):
        for frame in [
            {"extent": [-70, -66, 40, 43]},
            {"xlim": [-70, -66], "ylim": [40, 43]},
            {"x0": -70, "dx": 0.5},
            {"lon_min": -70, "lon_max": -66},
            {"origin": [-70, 40], "spacing": [0.5, 0.5]},
            {"geo_transform": [0.5, 0, -70, 0, 0.5, 40]},
        ]:
            self.assert_map(self.archive(h=plane(), **frame), warns=[", ".join(frame)])
        crs = ("", 0.0, {"GeoTransform": "-70.25 0.5 0 39.75 0 0.5"})
        file = self.netcdf(crs=crs, h=("y x", plane(), {"grid_mapping": "crs"}))
        self.assert_map(file, warns=["crs:GeoTransform"])
        self.assert_map(self.archive(h=plane(), dt=0.1, ice_extent=plane() % 7), dataset="h")
        self.assert_map(self.archive(h=WIDE, x=WIDE_LON, y=WIDE_LAT, extent=[0, 1, 0, 1]))

    def test_an_axis_without_coordinates_is_pointed_out(self):
        values = plane(lon=WIDE_LON)
        self.assert_map(self.archive(lon=WIDE_LON, phi=LAT, h=values), warns=["along y"])
        self.assert_map(self.netcdf(x=("x", WIDE_LON), h=("y x", values)), warns=["along y"])
        file = self.netcdf(y=("y", WIDE_LAT), h=("y x", plane(lat=WIDE_LAT)))
        self.assert_map(file, warns=["along x"])

    def test_a_longitude_with_a_plain_y(self):
        self.assert_map(self.archive(lon=WIDE_LON, y=WIDE_LAT, h=WIDE))
        self.assert_map(self.archive(x=WIDE_LON, lat=WIDE_LAT, h=WIDE))

    def test_a_section_whose_levels_follow_the_ground(self):
        x, z = np.meshgrid(WIDE_LON, WIDE_LAT)
        z = z + (x + 68) / 10
        self.assert_map(self.archive(x=x, z=z, h=height(x, z)), dataset="h")
        file = self.netcdf(x=("x", WIDE_LON), z=("k x", z), h=("k x", height(x, z)))
        self.assert_map(file, dataset="h")
        file = self.netcdf(x=("x", LON), z=("y x", plane()), h=("y x", plane()))
        self.assert_map(file, dataset="h", warns=["along y"])

    def test_coordinates_in_another_group(self):
        for field, shift, values, note in [
            ("fields/h", 0, WIDE, "grid/x, grid/y were taken"),
            ("h", 0, WIDE, "grid/x, grid/y were taken"),
            ("fields/h", 500, plane(np.linspace(-70, -66, 5), np.linspace(40, 43, 4)), "not used"),
        ]:
            with h5py.File(self.directory / "a.h5", "w") as file:
                file.update({"grid/x": WIDE_LON, "grid/y": WIDE_LAT + shift, field: values})
            self.assert_map("a.h5", warns=[note])
        lon, lat = turned()
        for listed in ["/geo/lon /geo/lat", "../geo/lon ../geo/lat"]:
            variables = {"geo/lon": ("j i", lon), "geo/lat": ("j i", lat)}
            variables["data/h"] = ("j i", height(lon, lat), {"coordinates": listed})
            self.assert_map(self.netcdf("NETCDF4", **variables))

    def test_every_form_of_meshgrid(self):
        for indexing, sparse in itertools.product(["xy", "ij"], [False, True]):
            x, y = np.meshgrid(WIDE_LON[[0, 1, 3, 4]], WIDE_LAT, indexing=indexing, sparse=sparse)
            with self.subTest(indexing, sparse=sparse):
                self.assert_map(self.archive(X=x, Y=y, Z=height(x, y)))
        self.assert_map("a.npz", "mesh.method=mfd", 'monitor.density="1"', atol=1e-6)

    def test_the_rows_and_columns_of_matlab(self):
        for count, shape in itertools.product([3, 4, 5], [(1, -1), (-1, 1)]):
            lon = np.linspace(-71, -65, count)
            lines = {"lon": lon.reshape(shape), "lat": WIDE_LAT.reshape(shape)}
            values = plane(lon, WIDE_LAT)
            with self.subTest(count=count, shape=shape):
                self.assert_map(self.archive(h=values, **lines))
                self.assert_map(self.archive(h=values if count == 4 else values.T, **lines))
                file = self.archive(h=[values + 1, values], t=np.reshape([0, 6], shape), **lines)
                self.assert_map(file, "fields.h.select.t=6")

    def test_the_edges_of_cells(self):
        x, y = np.arange(-71.0, -64), np.arange(39.0, 45)
        values = plane(x[1:] - 0.5, y[1:] - 0.5)
        self.assert_map(self.archive(x=x, y=y, h=values))
        self.assert_map(self.archive(**dict(zip("xy", np.meshgrid(x, y), strict=True)), h=values))

    def test_a_line_a_section_and_a_box(self):
        self.assert_reads(self.archive(x=WIDE_LON, y=2 * WIDE_LON), 2 * LON, axes=[LON])
        self.assert_map(self.archive(x=WIDE_LON, depth=WIDE_LAT, h=WIDE))
        z = np.array([2.0, 0])
        box = np.array([WIDE + level for level in z])
        expected = [plane() + level for level in range(3)]
        for values in [box, box.T]:
            file = self.archive(x=WIDE_LON, y=WIDE_LAT, z=z, h=values)
            self.assert_reads(file, expected, axes=[LON, LAT, range(3)], atol=1e-7)

    def test_hdf5_and_netcdf_without_coordinates_on_their_dimensions(self):
        with h5py.File(self.directory / "a.h5", "w") as file:
            file["lon"], file["run/lat"], file["run/h"] = WIDE_LON, WIDE_LAT, WIDE
            file["other/lat"] = WIDE_LAT + 1
        self.assert_map("a.h5")
        self.assert_map(
            self.netcdf(a=("i", WIDE_LON, EAST), b=("j", WIDE_LAT, NORTH), h=("i j", WIDE.T))
        )

    def test_coordinates_on_the_nodes_allow_a_conservative_remap(self):
        x, y = np.meshgrid(LON, LAT)
        file = self.archive(x=x, y=y, h=plane())
        self.assert_map(file, remap="conservative")
        field = f'[fields.h]\nfile = "{file}"\nremap = "conservative"\n'
        self.run_case(f'[domain]\ngrid = "{file}"\n[mesh]\nmethod = "fixed"\n{field}')
        np.testing.assert_allclose(self.read_result().fields["h"][-1], plane(), atol=1e-9)

    def test_coordinates_that_cannot_serve(self):
        east, north = np.random.default_rng(5).normal(size=(2, 7, 9))
        self.assert_map(self.archive(east=east, north=north, h=plane()), warns=["no mesh"])
        self.assert_map(self.archive(x=LON[:3], y=LAT[:3], h=plane()), warns=["x, y"])
        self.assert_map(self.archive(x=LON[:3], y=LAT, h=plane()), warns=["no coordinates along x"])
        a, b = (("j i", coordinate) for coordinate in np.meshgrid(LON, LAT))
        file = self.netcdf(a=a, b=b, h=("j i", plane(), {"coordinates": "a b"}))
        self.assert_map(file, warns=["by a, b"])
        file = self.netcdf(h=("j i", plane(), {"coordinates": "lon_u lat_u"}))
        self.assert_map(file, warns=["lat_u, lon_u are absent"])
        self.assert_no_map(self.archive(x=WIDE_LON[[0, 2, 1, 3, 4]], y=WIDE_LAT, h=WIDE), "ascend")


class CurvedGrids(MapTest):
    def test_roms_with_its_staggered_grids(self):
        variables = {}
        for place, shape in [("rho", (11, 13)), ("u", (11, 12))]:
            lon, lat = turned(shape=shape)
            dimensions = f"eta_{place} xi_{place}"
            variables |= {
                f"lon_{place}": (dimensions, lon),
                f"lat_{place}": (dimensions, lat),
                f"x_{place}": (dimensions, 1e3 * (lon + 80)),
                f"y_{place}": (dimensions, 1e3 * lat),
                f"h_{place}": (dimensions, height(lon, lat)),
            }
        for dataset in ["h_rho", "h_u"]:
            self.assert_map(self.netcdf(**variables), dataset=dataset)
        in_metres = 1e3 * (LON + 80), 1e3 * LAT
        self.assert_reads("a.nc", plane(), axes=in_metres, dataset="h_u", atol=1e-9)

    def test_nemo_with_indices_on_its_dimensions(self):
        lon, lat = turned(4 + 5j)
        file = self.netcdf(
            "NETCDF4",
            x=("x", np.arange(13)),
            y=("y", np.arange(11)),
            nav_lon=("y x", lon),
            nav_lat=("y x", lat),
            Bathymetry=("time_counter y x", height(lon, lat)[None]),
        )
        self.assert_map(file, lon=LON + 72, lat=LAT - 36.5)

    def test_the_attribute_decides_among_rivals(self):
        lon, lat = turned()
        rivals = {"a": ("j i", lon + 0.1, EAST), "b": ("j i", lat, NORTH)}
        rivals |= {"c": ("i j", lon.T, {"standard_name": "longitude"})}
        values = height(lon, lat)
        self.assert_map(self.netcdf(h=("j i", values, {"coordinates": "b c"}), **rivals))
        self.assert_map(
            self.netcdf(h=("j i", values), **rivals), offset=-1, warns=["a, b were taken"]
        )

    def test_long_names(self):
        lon, lat = turned()
        a, b = ("j i", lon, {"long_name": "Longitude"}), ("j i", lat, {"long_name": "Latitude"})
        self.assert_map(self.netcdf(a=a, b=b, h=("j i", height(lon, lat))))

    def test_a_projection_serves_in_metres_and_in_degrees(self):
        lon, lat = turned()
        x, y = 1e3 * np.arange(13.0), 1e3 * np.arange(11.0)
        values = height(lon, lat)
        file = self.netcdf(
            x=("x", x), y=("y", y), lon=("y x", lon), lat=("y x", lat), h=("y x", values)
        )
        self.assert_map(file, warns=["two sets"])
        self.assert_reads(file, values, axes=[x, y], atol=1e-9)

    def test_a_rotated_pole_serves_only_where_true_degrees_do_not(self):
        lon, lat = turned()
        for shift, offset, warns in [(0, 0, ["two sets"]), (20, 1, [])]:
            rlon, rlat = np.linspace(-71, -65, 13), np.linspace(39, 44, 11)
            file = self.netcdf(
                a=("a", rlon, {"standard_name": "grid_longitude"}),
                b=("b", rlat, {"standard_name": "grid_latitude"}),
                lon=("b a", lon + shift),
                lat=("b a", lat),
                h=("b a", plane(rlon, rlat) + 1 if shift else height(lon, lat)),
            )
            self.assert_map(file, offset=offset, warns=warns)

    def test_a_curved_field_is_exact_at_its_nodes(self):
        x, y = turned()
        file = self.archive(x=x, y=y, h=np.sin(x * y))
        case = '[domain]\ngrid = "a.npz"\n[mesh]\nmethod = "fixed"\n[fields.h]\nfile = "b.npz"\n'
        (self.directory / file).rename(self.directory / "b.npz")
        for scale, warnings in [(1, 0), (1e4, 1)]:
            self.archive(x=scale * x, y=scale * y)
            self.assertEqual(len(self.run_case(case)["notes"]), warnings)
            np.testing.assert_allclose(self.read_result().fields["h"][-1], np.sin(x * y), atol=1e-9)

    def test_corners_outside_the_grid_are_reported(self):
        lon, lat = turned()
        box = [np.linspace(a.min(), a.max(), 5) for a in (lon, lat)]
        values, notes = self.read(self.archive(lon=lon, lat=lat, h=height(lon, lat)), axes=box)
        self.assertAlmostEqual(values[2, 2], height(-68, 41.5))
        self.assertIn("the rest, 47 %", notes[0])  # 1 - 30 / (7.696 * 7.330)

    def test_blocks_of_land_without_coordinates(self):
        for mark in [0, -1, -9999, 1e20, np.nan]:
            lon, lat = turned(shape=(31, 37))
            values = height(lon, lat)
            lon[:3, :3] = lat[:3, :3] = mark
            with self.subTest(mark):
                self.assert_map(self.archive(nav_lon=lon, nav_lat=lat, h=values), warns=["hole"])
                self.assert_map(self.archive(xc=lon, yc=lat, h=values), warns=["hole"])

    def test_the_centre_of_a_polar_grid_is_no_hole(self):
        points = np.outer(np.exp(1j * np.linspace(-0.1, 1.7, 9)), np.linspace(0, 2, 7))
        file = self.archive(x=points.real, y=points.imag, h=height(points.real, points.imag))
        lon, lat = (0.3 + axis for axis in UNIT_SQUARE)
        self.assert_map(file, lon=lon, lat=lat, atol=1e-8)

    def test_a_grid_across_the_date_line(self):
        lon, lat = turned(180 + 41.5j)
        file = self.archive(lon=(lon + 180) % 360 - 180, lat=lat, h=height(lon, lat))
        self.assert_map(file, lon=LON + 248)
        self.assert_map(file, lon=LON - 112, offset=3600)

    def test_a_grid_round_the_globe(self):
        i, j = np.meshgrid(np.arange(73.0, 433, 2), np.arange(-60.0, 61, 2))
        lon, lat = i + j / 10, j + np.sin(np.radians(i))
        values = np.cos(np.radians(lon)) + lat / 60
        for arrays in [(lon, lat, values), (lon.T, lat.T, values.T)]:
            file = self.archive(lon=(arrays[0] + 180) % 360 - 180, lat=arrays[1], h=arrays[2])
            for ends in [(60, 90), (-180, 180), (0, 360)]:
                x, y = np.linspace(*ends, 31), np.linspace(-50, 50, 11)
                exact = np.cos(np.radians(x)) + y[:, None] / 60
                self.assert_reads(file, exact, axes=[x, y], atol=3e-4, warns=["seam"])


class Longitudes(MapTest):
    ROW = np.random.default_rng(3).normal(size=36)

    def assert_wraps(self, file, lon, row, ends):
        x = np.linspace(*ends, 41)
        values, notes = self.read(file, axes=[x, LAT])
        np.testing.assert_allclose(values, [np.interp(x, lon, row, period=360)] * 7, atol=1e-9)
        self.assertEqual([note for note in notes if PART not in note], [])

    def test_any_globe_serves_any_domain(self):
        steps = np.arange(0.0, 360, 10)
        for lon, ends in itertools.product(
            [steps, steps - 180, steps[::-1] + 5, (steps + 200) % 360, np.append(steps, 360)],
            [(-70, -66), (-20, 20), (170, 200), (-180, 180), (0, 360), (-3, 40), (352, 358)],
        ):
            row = np.resize(self.ROW, len(lon))
            file = self.netcdf(lon=("lon", lon), lat=("lat", LAT), h=("lat lon", [row] * 7))
            with self.subTest(first=lon[0], ends=ends):
                self.assert_wraps(file, lon, row, ends)

    def test_a_periodic_domain_that_is_a_part_of_the_globe(self):
        lon, x = np.arange(0.0, 360, 10), np.linspace(-20, 20, 9)
        file = self.archive(lon=lon, h=self.ROW)
        values, _ = self.read(file, 'domain.periodic=["x"]', axes=[x])
        np.testing.assert_allclose(values[:-1], np.interp(x[:-1], lon, self.ROW, period=360))

    def test_a_region(self):
        self.assert_map(self.archive(lon=LON + 360, lat=LAT, h=plane()))
        self.assert_map(self.archive(lon=LON, lat=LAT, h=plane()), lon=LON + 360, offset=-3600)
        lon = np.arange(-4.0, 5)
        rows = [f"{x % 360},{y},{height(x, y)}" for x in lon for y in LAT]
        self.assert_map(self.text("a.csv", ["lon,lat,h", *rows]), lon=lon)
        self.assert_reads(self.archive(lon=LON + 360, h=LON), LON, axes=[LON])

    def test_a_region_cut_from_both_ends_of_a_globe(self):
        west, east = np.arange(340.0, 360), np.arange(11.0)
        for lon in [np.r_[east, west], np.r_[east, west, 360], np.r_[east, west][::-1]]:
            values = plane((lon + 180) % 360 - 180)
            for file in [
                self.archive(lon=lon, lat=LAT, h=values),
                self.netcdf(lon=("lon", lon), lat=("lat", LAT), h=("lat lon", values)),
            ]:
                self.assert_map(file, lon=np.linspace(-15, 8, 24))
                for x in [np.linspace(-150, 150, 31), np.linspace(0, 360, 37)]:
                    nearest = plane(np.clip((x + 185) % 360 - 185, -20, 10))
                    self.assert_reads(file, nearest, axes=[x, LAT], atol=1e-9, warns=[UNCOVERED])
                self.assert_no_map(file, UNCOVERED)

    def test_an_unnamed_x_is_shifted_with_a_warning_and_a_length_never(self):
        self.assert_map(self.archive(x=LON + 360, y=LAT, h=plane()), warns=["shifted by 360"])
        x = ("x", LON + 360, {"units": "m"})
        self.assert_no_map(self.netcdf(x=x, y=("y", LAT), h=("y x", plane())), UNCOVERED)


class Coverage(MapTest):
    def test_a_map_of_a_part_stays_where_it_is(self):
        file = self.netcdf(x=("x", LON[:5]), y=("y", LAT), h=("y x", plane(LON[:5])))
        expected = plane(np.minimum(LON, -68))
        self.assert_reads(file, expected, axes=[LON, LAT], warns=["the rest, 44 %"])

    def test_a_map_of_another_place_is_refused(self):
        self.assert_no_map(
            self.archive(lon=LON + 20, lat=LAT, h=plane()), "x = [-50, -46]", UNCOVERED
        )
        lon, lat = turned(10j)
        self.assert_no_map(self.archive(lon=lon, lat=lat, h=lon), UNCOVERED)

    def test_a_domain_in_units_of_its_own_takes_the_whole_map(self):
        file = self.archive(lon=WIDE_LON + 100, lat=WIDE_LAT, h=WIDE)
        for scale in [1, 300]:
            axes = [scale * axis for axis in UNIT_SQUARE]
            self.assert_reads(file, WIDE[::-1], axes=axes, warns=["other units"], atol=1e-9)

    def test_a_fitted_map_is_neither_mirrored_nor_turned(self):
        axes = [LON + 70, LAT - 40]
        for lon, lat in itertools.product([LON, LON[::-1]], [LAT, LAT[::-1]]):
            for file in [
                self.archive(x=lon, y=lat, h=plane(lon, lat).T),
                self.netcdf(x=("x", lon), y=("y", lat), h=("y x", plane(lon, lat))),
            ]:
                self.assert_reads(file, plane(), axes=axes, warns=["other units"], atol=1e-9)
