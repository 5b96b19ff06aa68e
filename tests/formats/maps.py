"""Maps of one plane, whose height is thus known wherever a reader puts the samples."""

import netCDF4
import numpy as np
from sampled import SampledTest

LON = np.linspace(-70, -66, 9)
LAT = np.linspace(40, 43, 7)
EAST, NORTH = {"units": "degrees_east"}, {"units": "degrees_north"}
PART = "only a part"


def height(lon, lat):
    return 10 * (lon + 70) + 100 * (lat - 40)


def plane(lon=LON, lat=LAT):
    return height(*np.meshgrid(lon, lat))


def turned(centre=-68 + 41.5j, shape=(11, 13)):
    """Longitudes and latitudes of a grid at 30 degrees, which covers the map round its centre."""
    xi, eta = np.meshgrid(np.linspace(-3, 3, shape[1]), np.linspace(-2.5, 2.5, shape[0]))
    points = centre + (xi + 1j * eta) * np.exp(1j * np.radians(30))
    return points.real, points.imag


class MapTest(SampledTest):
    def netcdf(self, form="NETCDF3_CLASSIC", **variables):
        """Each variable is its dimensions as words, its values, and perhaps its attributes."""
        with netCDF4.Dataset(self.directory / "a.nc", "w", format=form) as file:
            for name, (dimensions, values, *attributes) in variables.items():
                array = np.asarray(values)
                for dimension, size in zip(dimensions.split(), array.shape, strict=True):
                    if dimension not in file.dimensions:
                        file.createDimension(dimension, size)
                variable = file.createVariable(name, array.dtype, dimensions.split())
                variable[...] = array
                variable.setncatts(dict(*attributes))
        return "a.nc"

    def archive(self, **arrays):
        np.savez(self.directory / "a.npz", **arrays)
        return "a.npz"

    def text(self, name, lines, encoding="utf-8"):
        (self.directory / name).write_text("\n".join(lines) + "\n", encoding)
        return name

    def assert_map(self, file, *overrides, lon=LON, lat=LAT, offset=0, atol=1e-9, **options):
        expected = plane(lon, lat) + offset
        self.assert_reads(file, expected, *overrides, axes=(lon, lat), atol=atol, **options)

    def assert_no_map(self, file, *phrases, **keys):
        self.assert_unreadable(file, *phrases, axes=(LON, LAT), **keys)
