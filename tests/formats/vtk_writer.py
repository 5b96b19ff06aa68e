"""Files from VTK's own writers, in each of their encodings."""

import itertools

import numpy as np

NEEDS_VTK = "needs VTK from PyPI"

try:
    from vtkmodules import vtkIOLegacy, vtkIOXML
    from vtkmodules.util.numpy_support import numpy_to_vtk
    from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
    from vtkmodules.vtkCommonDataModel import vtkImageData, vtkRectilinearGrid, vtkStructuredGrid

    HAS_VTK = True
except ImportError:
    HAS_VTK = False

# Each is a writer's settings.
LEGACY = [
    {"FileType": ascii_or_binary, "FileVersion": version}
    for ascii_or_binary, version in itertools.product([1, 2], [42, 51])
]
XML = [{}, {"DataMode": 0}] + [
    {
        "DataMode": inline_or_appended,
        "EncodeAppendedData": base64,
        "CompressorType": zlib,
        "HeaderType": bits,
        "ByteOrder": order,
        "BlockSize": 96,
    }
    for (inline_or_appended, base64), zlib, (bits, order) in itertools.product(
        [(1, 1), (2, 1), (2, 0)], [0, 1], [(32, 0), (64, 1)]
    )
]


def named(name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    return array


def structured(x, y, z):
    grid = vtkStructuredGrid()
    grid.SetDimensions(*(*x.shape[::-1], 1, 1)[:3])
    points = vtkPoints()
    points.SetData(named("Points", np.stack([x, y, z], -1).reshape(-1, 3)))
    grid.SetPoints(points)
    return grid


def rectilinear(x, y, z):
    grid = vtkRectilinearGrid()
    grid.SetDimensions(len(x), len(y), len(z))
    grid.SetXCoordinates(named("x", x))
    grid.SetYCoordinates(named("y", y))
    grid.SetZCoordinates(named("z", z))
    return grid


def image(extent, origin, spacing):
    grid = vtkImageData()
    grid.SetExtent(*extent)
    grid.SetOrigin(*origin)
    grid.SetSpacing(*spacing)
    return grid


def with_data(grid, **point_data):
    """Adds the arrays, and what else ParaView leaves in a file, for a reader to pass over."""
    nodes = grid.GetNumberOfPoints()
    for name, values in point_data.items():
        array = named(name, values.reshape(nodes, -1))
        if array.GetNumberOfComponents() == 3:
            array.SetComponentName(1, "second")
            array.GetRange(-1)
            grid.GetPointData().SetVectors(array)
        elif grid.GetPointData().GetScalars() is None:
            grid.GetPointData().SetScalars(array)
        else:
            grid.GetPointData().AddArray(array)
    grid.GetCellData().AddArray(named("pressure", np.arange(grid.GetNumberOfCells())))
    remarks = vtkStringArray()
    remarks.SetName("remarks")
    for remark in ["POINTS 1 float", "", "long " * 20]:
        remarks.InsertNextValue(remark)
    grid.GetFieldData().AddArray(remarks)
    return grid


def write(path, grid, settings):
    legacy = "FileType" in settings
    kind = grid.GetClassName().removeprefix("vtk")
    writer = (
        vtkIOLegacy.vtkDataSetWriter() if legacy else getattr(vtkIOXML, f"vtkXML{kind}Writer")()
    )
    for key, value in settings.items():
        getattr(writer, "Set" + key)(value)
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    assert writer.Write()
