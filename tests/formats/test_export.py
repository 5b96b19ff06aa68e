"""VTK's own readers, and Python's, must see in an export what the result holds."""

import csv
import json
import os
import resource
import signal
import unittest
from xml.etree import ElementTree

import h5py
import numpy as np
from numerics import example
from support import FRONT, HEAT, CommandTest
from vtk_writer import HAS_VTK, NEEDS_VTK

if HAS_VTK:
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOParallel import vtkMultiBlockPLOT3DReader
    from vtkmodules.vtkIOXML import vtkXMLStructuredGridReader

TWO_FIELDS = HEAT + '[fields.a]\nvalue = "1e-200*x + exp(-900*y)*t"'
BOX = ["domain.z=[0, 3]", "domain.nodes=[7, 6, 5]", "fields.height.value=sin(x - y + z)"]
MESH_ONLY = FRONT.split("[fields")[0] + '[monitor]\ndensity = "1 + x*y"'
CASES = {"1D": [example("advection")], "2D": [TWO_FIELDS], "3D": [FRONT, *BOX], "mesh": [MESH_ONLY]}


class ExportTest(CommandTest):
    def saved(self, index=-1):
        """The node counts, and the columns x, y, z and the fields, as far as there are any."""
        with h5py.File(self.directory / "case.h5") as file:
            counts = (*file["mesh/x"].shape[:0:-1], 1, 1)[:3]
            mesh = {name: file["mesh"][name][index].ravel() for name in sorted(file["mesh"])}
            fields = {name: values[index].ravel() for name, values in file["fields"].items()}
            return counts, mesh, fields

    def export(self, name, *options):
        self.kinemesh("export", "case.h5", "-o", name, *options)
        return self.directory / name

    def assert_holds(self, grid, index=-1, array_name=lambda number, name: name):
        counts, mesh, fields = self.saved(index)
        self.assertEqual(grid.GetExtent()[1::2], tuple(count - 1 for count in counts))
        points = vtk_to_numpy(grid.GetPoints().GetData())
        for axis, name in enumerate("xyz"):
            np.testing.assert_array_equal(points[:, axis], mesh.get(name, 0))
        for number, (name, values) in enumerate(fields.items()):
            seen = grid.GetPointData().GetArray(array_name(number, name))
            np.testing.assert_array_equal(vtk_to_numpy(seen), values)

    def read_vts(self, path):
        ElementTree.parse(path)
        reader = vtkXMLStructuredGridReader()
        reader.SetFileName(str(path))
        reader.Update()
        return reader.GetOutput()

    def read_csv(self, path):
        with path.open(newline="", encoding="utf-8") as file:
            names, *rows = csv.reader(file)
        return names, np.array(rows, float).T


@unittest.skipUnless(HAS_VTK, NEEDS_VTK)
class VtkReadsIt(ExportTest):
    def assert_plot3d_holds(self, name):
        reader = vtkMultiBlockPLOT3DReader()
        reader.SetXYZFileName(str(self.export(name)))
        functions = self.directory / f"{name}.fun"
        self.assertEqual(functions.exists(), bool(self.saved()[2]))
        if functions.exists():
            reader.SetFunctionFileName(str(functions))
        if name.endswith(".xyz"):
            reader.AutoDetectFormatOn()
        else:
            reader.BinaryFileOff()
            reader.MultiGridOn()
            reader.DoublePrecisionOn()
            reader.SetTwoDimensionalGeometry(name.endswith(".p2dfmt"))
        reader.Update()
        self.assertEqual(reader.GetOutput().GetNumberOfBlocks(), 1)
        self.assert_holds(reader.GetOutput().GetBlock(0), -1, lambda n, _: f"Function{n}")

    def test_every_format_in_every_dimension(self):
        for label, case in CASES.items():
            with self.subTest(label):
                self.run_case(*case)
                self.assert_holds(self.read_vts(self.export(f"{label}.vts")))
                for extension in [".xyz", ".p3dfmt"] + [".p2dfmt"] * (label != "3D"):
                    self.assert_plot3d_holds(label + extension)

    def test_a_collection_holds_every_time(self):
        self.run_case(TWO_FIELDS)
        (self.directory / "out").mkdir()
        entries = ElementTree.parse(self.export("out/heat.pvd")).findall("Collection/DataSet")
        times = self.read_result().time.tolist()
        self.assertEqual([float(entry.get("timestep")) for entry in entries], times)
        for index, entry in enumerate(entries):
            grid = self.read_vts(self.directory / "out" / entry.get("file"))
            self.assert_holds(grid, index)
            self.assertEqual(grid.GetFieldData().GetArray("TimeValue").GetValue(0), times[index])

    def test_a_chosen_time(self):
        self.run_case(HEAT)
        self.assert_holds(self.read_vts(self.export("a.VTS", "--time", "0.06")), 1)
        (entry,) = ElementTree.parse(self.export("b.pvd", "--time", "0.1")).findall("*/DataSet")
        self.assert_holds(self.read_vts(self.directory / entry.get("file")), 2)


class Files(ExportTest):
    def test_csv_in_every_dimension(self):
        for label, case in CASES.items():
            with self.subTest(label):
                self.run_case(*case)
                _, mesh, fields = self.saved()
                names, columns = self.read_csv(self.export("a.csv"))
                self.assertEqual(names, [*mesh, *fields])
                np.testing.assert_array_equal(columns, [*mesh.values(), *fields.values()])

    def test_the_default_name_is_told(self):
        self.run_case(FRONT)
        self.assertIn("case.vts", self.kinemesh("export", "case.h5").stderr)
        self.assertIn("case.vts", self.files())

    def test_refusals(self):
        self.run_case(FRONT, *BOX)
        export = ["export", "case.h5", "-o"]
        self.assert_refused([*export, "a.vtk"], "a.vtk", ".vts, .pvd, .xyz")
        self.assert_refused([*export, "a.p2dfmt"], "3D", ".p3dfmt")
        self.assert_refused([*export, "nowhere/a.pvd"], "directory does not exist")
        self.assert_refused([*export, "a.csv", "--time", "7"], "no time near 7")
        self.assert_refused(["export", "case.toml"], "not an HDF5 file")

    def test_no_file_replaces_the_input(self):
        self.run_case(HEAT)
        result = self.directory / "case.h5"
        pairs = [("a.csv", "a.csv"), ("a.vts.partial", "a.vts"), ("a.xyz.fun", "a.xyz")]
        for name, output in [*pairs, ("a_0003.vts", "a.pvd")]:
            result = result.rename(self.directory / name)
            self.assert_refused(["export", name, "-o", output], "would overwrite")

    def test_a_full_disk_leaves_the_earlier_files(self):
        def limit_file_size():  # to between that of the function file and that of the grid
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

        self.run_case(HEAT)
        self.export("a.xyz", "--time", "0")
        before = self.files()
        self.kinemesh("export", "case.h5", "-o", "a.xyz", status=3, preexec_fn=limit_file_size)
        self.assertEqual(self.files(), before)


# Each name, and how it reads where only UTF-8 without control characters can stand.
NAMES = {
    name: name
    for name in ["a \"b\" 'c'", "R&D <1> ]]>", "a,b;c", "12:30", " {0} %s\\n", "größe 網 🌊"]
} | {os.fsdecode(b"gr\xf6\xdfe"): "gr\ufffd\ufffde", "a\nb\x01\uffff": "a\ufffdb" + 4 * "\ufffd"}


class NamesStayText(ExportTest):
    def test_names_of_files(self):
        self.write_case(FRONT)
        for name, shown in NAMES.items():
            with self.subTest(shown):
                run = self.kinemesh("run", "case.toml", "-o", f"{name}.h5", "--json")
                in_json = json.loads(run.stdout)["result"]
                self.assertEqual(in_json, os.fsencode(f"{name}.h5").decode(errors="replace"))
                self.assertEqual("XML cannot hold" in run.stderr, shown != name)
                xdmf = ElementTree.parse(self.directory / f"{name}.xdmf")
                self.assertIn(f"{shown}.h5:/mesh/x", xdmf.find(".//*[@Format='HDF']").text)

                self.kinemesh("plot", f"{name}.h5", "-o", "a.svg")
                ElementTree.parse(self.directory / "a.svg")

                self.kinemesh("export", f"{name}.h5", "-o", f"{name}.pvd")
                entry = ElementTree.parse(self.directory / f"{name}.pvd").find("*/DataSet")
                self.assertEqual(entry.get("file"), f"{shown}_0000.vts")
                self.assertTrue((self.directory / entry.get("file")).exists())

                refusal = self.kinemesh("run", f"{name}.toml", "--json", status=2)
                self.assertIn(in_json.removesuffix(".h5"), json.loads(refusal.stdout)["message"])

    def test_names_of_fields_that_a_user_added(self):
        self.run_case(FRONT)
        with h5py.File(self.directory / "case.h5", "r+") as file:
            for name in NAMES:
                file["fields"][os.fsencode(name)] = file["fields/height"][:]
        expected = ["height", *NAMES.values()]
        self.assertEqual(self.read_csv(self.export("a.csv"))[0], ["x", "y", *expected])
        arrays = ElementTree.parse(self.export("a.vts")).findall(".//PointData/DataArray")
        self.assertEqual([array.get("Name") for array in arrays], expected)
        if HAS_VTK:
            data = self.read_vts(self.directory / "a.vts").GetPointData()
            self.assertEqual([data.GetArrayName(n) for n in range(len(expected))], expected)
        for name in NAMES:
            self.kinemesh("plot", "case.h5", "--field", name, "-o", "a.svg")
            ElementTree.parse(self.directory / "a.svg")
