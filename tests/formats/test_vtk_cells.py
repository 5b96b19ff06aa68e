"""Cell data, in files from VTK's own writers."""

import unittest

import numpy as np
import vtk_writer
from maps import LAT, LON, MapTest, height, plane, turned
from vtk_writer import HAS_VTK, LEGACY, NEEDS_VTK, XML


def centres(nodes):
    return (nodes[1:] + nodes[:-1]) / 2


@unittest.skipUnless(HAS_VTK, NEEDS_VTK)
class CellData(MapTest):
    def write(self, grid, settings=XML[0], **cell_data):
        for name, values in cell_data.items():
            array = vtk_writer.named(name, values.reshape(grid.GetNumberOfCells(), -1))
            grid.GetCellData().AddArray(array)
        vtk_writer.write(self.directory / "a", grid, settings)
        return "a"

    def test_values_lie_at_the_centres_and_reach_the_walls(self):
        x, y = np.array([-70, -68, -67.5, -67, -66]), np.array([43, 42, 41, 40.0])
        expected = plane(np.clip(LON, -69, -66.5), np.clip(LAT, 40.5, 42.5))
        for settings in LEGACY + XML:
            file = self.write(
                vtk_writer.rectilinear(x, y, [0.0]), settings, h=plane(centres(x), centres(y))
            )
            with self.subTest(**settings):
                self.assert_reads(file, expected, axes=[LON, LAT], atol=1e-9)

    def test_an_image_as_a_plane_a_line_and_a_box(self):
        x, y = np.arange(-70.5, -65), np.arange(39.5, 44)
        values = plane(centres(x), centres(y))
        for layers in [0, 1]:
            grid = vtk_writer.image((0, 5, 0, 4, 0, layers), (x[0], y[0], 0), (1, 1, 1))
            self.assert_map(self.write(grid, v=np.stack([0 * values, values], -1)), dataset="v:1")
        grid = vtk_writer.image((0, 5, 0, 0, 0, 0), (x[0], 0, 0), (1, 1, 1))
        self.assert_reads(self.write(grid, h=values[0]), plane()[0], axes=[LON])
        grid = vtk_writer.image((0, 5, 0, 4, 0, 3), (x[0], y[0], -0.5), (1, 1, 1))
        file = self.write(grid, h=np.add.outer(range(3), values))
        self.assert_reads(
            file, np.add.outer(range(3), plane()), axes=[LON, LAT, range(3)], atol=1e-7
        )

    def test_a_curved_grid_with_point_data_too(self):
        x, y = turned(shape=(21, 25))
        y = y + (x + 68) ** 2 / 200
        values = height(*(centres(centres(nodes).T).T for nodes in (x, y)))
        for settings in [LEGACY[2], XML[1]]:
            grid = vtk_writer.structured(x, y, 0 * x)
            grid.GetPointData().AddArray(vtk_writer.named("u", height(x, y).ravel() + 1))
            self.assert_map(self.write(grid, settings, h=values), dataset="h")
            self.assert_map("a", offset=1)

    def test_a_curved_grid_in_other_longitudes(self):
        x, y = turned()
        values = height(*(centres(centres(nodes).T).T for nodes in (x, y)))
        file = self.write(vtk_writer.structured(x + 360, y, 0 * x), h=values)
        self.assertIn("shifted by 360", self.read(file, axes=[LON, LAT])[1][0])
        self.assertAlmostEqual(self.read_result().fields["h"][-1, 2, 2], 110)

    def test_corners_outside_a_curved_grid_are_reported(self):
        x, y = turned()
        grid = vtk_writer.structured(x, y, 0 * x)
        grid.GetPointData().AddArray(vtk_writer.named("h", height(x, y).ravel()))
        box = [np.linspace(a.min(), a.max(), 5) for a in (x, y)]
        values, notes = self.read(self.write(grid), axes=box)
        self.assertAlmostEqual(values[2, 2], height(-68, 41.5))
        self.assertIn("the rest, 47 %", notes[0])  # 1 - 30 / (7.696 * 7.330)

    def test_a_blanked_cell_is_missing(self):
        x, y = np.arange(-70.5, -65), np.arange(39.5, 44)
        values = plane(centres(x), centres(y))
        values[1, 2] = 1e9
        grid = vtk_writer.structured(*np.meshgrid(x, y), np.zeros((5, 6)))
        grid.BlankCell(7)
        self.assert_map(self.write(grid, h=values), warns=["missing"])

    def test_a_wrong_count_is_refused(self):
        head = ["# vtk DataFile Version 3.0", "", "ASCII", "DATASET STRUCTURED_POINTS"]
        data = [
            "DIMENSIONS 3 3 1",
            "CELL_DATA 3",
            "SCALARS h float",
            "LOOKUP_TABLE default",
            "1 2 3",
        ]
        self.assert_no_map(self.text("a", head + data), "3 values", "need 4")
