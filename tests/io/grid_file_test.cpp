// What the command does not show of a grid: its blanked nodes, and whether it is solid.
#include "io/data/reading.hpp"

#include "tests/io/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::testing {
namespace {

GridNodes grid_in(const std::string& text) {
  const ScratchDirectory directory;
  std::ofstream(directory / "grid") << text;
  return read_grid({directory / "grid"});
}

std::string vtk_box(const std::string& counts) {
  return "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS " + counts;
}

TEST_CASE("Only an iblank of 0 blanks a node") {
  const std::string square = "1\n2 2\n0 1 0 1\n0 0 1 1\n";
  CHECK(grid_in(square + "1 2 -1 1").blanked.empty());
  CHECK(grid_in(square + "1 0 -1 1").blanked == std::vector{false, true, false, false});
}

TEST_CASE("A node of a planar grid is blanked if it is in any layer") {
  const GridNodes grid =
      grid_in("3 2 2\n0 1 2 0 1 2 1 2 3 1 2 3\n3*0 3*1 3*0 3*1\n6*5 6*7\n10*1 0 1");
  CHECK(grid.coordinates == std::vector<double>{0, 1, 2, 1, 2, 3, 5, 5, 5, 7, 7, 7});
  CHECK(grid.blanked == std::vector{false, false, false, false, true, false});
}

TEST_CASE("VTK blanks a node in three ways") {
  const std::string scalars = "POINT_DATA 4\nSCALARS ";
  for (const std::string& marks :
       {scalars + "vtkGhostType unsigned_char\nLOOKUP_TABLE default\n1 0 3 0",
        scalars + "IBlank int 1\nLOOKUP_TABLE default\n1 2 0 -1",
        std::string("BLANKING 4 unsigned_char\n1 1 0 1")}) {
    CHECK(grid_in(vtk_box("2 2 1\n") + marks).blanked == std::vector{false, false, true, false});
  }
}

TEST_CASE("A box is planar only if it is thin") {
  CHECK(grid_in(vtk_box("4 2 3")).extent == Extent{4, 3});
  const GridNodes box = grid_in(vtk_box("4 5 3"));
  CHECK(box.extent == Extent(4, 5, 3));
  CHECK(box.coordinates.back() == 2);
}

TEST_CASE("Layers that differ make a solid grid") {
  const GridNodes grid =
      grid_in("2 2 2\n0 1 0 1 0 1 0 1.000001\n0 0 1 1 0 0 1 1.000001\n4*0 3*1 1.000001");
  CHECK(grid.extent == Extent(2, 2, 2));
}

}  // namespace
}  // namespace kinemesh::testing
