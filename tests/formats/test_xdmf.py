"""VTK's own XDMF reader must see what the HDF5 file holds."""

import resource
import unittest

import h5py
import numpy as np
from numerics import example
from support import FRONT, HEAT, CommandTest

try:
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
    from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
except ImportError:
    vtkXdmfReader = None


@unittest.skipUnless(vtkXdmfReader, "needs VTK from PyPI; Debian's has no XDMF reader")
class Xdmf(CommandTest):
    def assert_vtk_agrees(self, stem):
        result = self.read_result(f"{stem}.h5")
        reader = vtkXdmfReader()
        reader.SetFileName(str(self.directory / f"{stem}.xdmf"))
        reader.UpdateInformation()
        times = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
        np.testing.assert_array_equal(times, result.time)
        for index, time in enumerate(times):
            reader.UpdateTimeStep(time)
            grid = reader.GetOutputDataObject(0)
            nz, ny, nx = (1, 1, *result.x[index].shape)[-3:]
            self.assertEqual(grid.GetExtent(), (0, nx - 1, 0, ny - 1, 0, nz - 1))
            points = vtk_to_numpy(grid.GetPoints().GetData())
            np.testing.assert_array_equal(points[:, 0], result.x[index].ravel())
            np.testing.assert_array_equal(points[:, 1], result.y[index].ravel() if ny > 1 else 0)
            if nz > 1:
                with h5py.File(self.directory / f"{stem}.h5") as file:
                    np.testing.assert_array_equal(points[:, 2], file["mesh/z"][index].ravel())
            for name, values in result.fields.items():
                seen = vtk_to_numpy(grid.GetPointData().GetArray(name))
                np.testing.assert_array_equal(seen, values[index].ravel())

    def test_an_evolution(self):
        self.run_case(HEAT + '[fields.a]\nvalue = "x + t"')
        self.assert_vtk_agrees("case")

    def test_an_adaptation(self):
        self.run_case(FRONT)
        self.assert_vtk_agrees("case")

    def test_one_dimension(self):
        self.run_case(example("advection"))
        self.assert_vtk_agrees("case")

    def test_three_dimensions(self):
        box = ["domain.z=[0, 3]", "domain.nodes=[7, 6, 5]", "time={end=1, step=0.5, outputs=2}"]
        self.run_case(FRONT, *box, "fields.height.value=sin(x - y + z*t)")
        self.assert_vtk_agrees("case")

    def test_a_run_that_was_cut_short(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (75_000, 75_000))

        command = ["run", self.write_case(HEAT), "--set", "time.outputs=50"]
        self.kinemesh(*command, status=3, preexec_fn=limit_file_size)
        self.assertGreater(len(self.read_result().time), 3)
        self.assert_vtk_agrees("case")

    def test_the_files_can_move_together(self):
        (self.directory / "here").mkdir()
        self.kinemesh("run", self.write_case(HEAT), "-o", "here/a.h5")
        (self.directory / "here").rename(self.directory / "there")
        self.assert_vtk_agrees("there/a")

    def test_awkward_names(self):
        for stem in ["heat & light", "größe", "at-12:30", "a \"b\" 'c', <d>", " $0  e;f"]:
            with self.subTest(stem):
                self.kinemesh("run", self.write_case(HEAT), "-o", f"{stem}.h5")
                self.assert_vtk_agrees(stem)
