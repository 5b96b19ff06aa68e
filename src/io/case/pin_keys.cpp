// The nodes that must stay: those that the user names, and those that a grid needs.
#include <fmt/format.h>

#include <algorithm>

#include "curvilinear/pins.hpp"
#include "formula/host_program.hpp"
#include "io/case/mesh_keys.hpp"

namespace kinemesh::case_file {
namespace {

/// Rows of x, y, i and j, with the indices as the user counts them.
std::vector<double> arguments_on(const Grid& grid) {
  const Extent given = grid.orientation.given;
  std::vector<double> indices(2 * given.count());
  for (std::size_t n = 0; n < given.count(); ++n) {
    const auto [j, i] = std::ldiv(static_cast<long>(n), given.nx());
    indices[n] = static_cast<double>(i);
    indices[given.count() + n] = static_cast<double>(j);
  }
  std::vector<double> arguments = grid.coordinates;
  for (const double index : grid.orientation.turn(indices)) arguments.push_back(index);
  return arguments;
}

void add_chosen(const Setting& setting, const Grid& grid, std::vector<bool>& pins) {
  const std::vector<double> arguments = arguments_on(grid);
  pins.resize(grid.extent.count());
  for (const Setting& item : setting.is_list() ? setting.list() : std::vector{setting}) {
    const Formula formula = item.formula(
        Reach::coordinates, {{"i", Expression::variable("i")}, {"j", Expression::variable("j")}});
    if (formula.expression.depends_on("t"))
      item.fail("a pin holds for all time, so it cannot use t");
    std::vector<double> values(pins.size());
    HostProgram({formula.expression}, {"x", "y", "i", "j"})
        .evaluate(0, static_cast<int>(values.size()), arguments.data(), values.data());
    for (std::size_t n = 0; n < values.size(); ++n) {
      if (values[n] != 0 && values[n] != 1) {
        item.fail(fmt::format(
            R"(expected a condition such as "x < 0", which is 0 or 1, but it is {:.6g} at x = {:.6g}, y = {:.6g})",
            values[n], arguments[n], arguments[values.size() + n]));
      }
      if (values[n] == 1) pins[n] = true;
    }
    if (std::count(values.begin(), values.end(), 1.0) == 0)
      item.fail("it holds at no node; i and j count from 0");
  }
}

Grid as_grid(const Domain& box) {
  Grid grid;
  static_cast<GridNodes&>(grid) = even_nodes(box);
  grid.orientation.given = box.nodes;
  return grid;
}

}  // namespace

void read_pins(const Setting& chosen, Table& mesh, Problem& problem) {
  if (problem.domain.nodes.is_solid()) {
    chosen.refuse_if_given("it works in 2D only");
    return refuse_pins(mesh, problem);
  }
  if (!problem.grid && !chosen.given()) return;
  const Grid grid = problem.grid ? *problem.grid : as_grid(problem.domain);
  std::vector<bool> pins;
  if (problem.grid)
    pins = needed_pins(grid, problem.mover.boundary, problem.method().is(MethodInfo::holds_cuts));
  if (chosen.given()) add_chosen(chosen, grid, pins);
  if (pins.empty()) return;
  if (problem.mover.coarsening > 1) {
    mesh["coarsening"].fail(
        fmt::format("a coarser mesh cannot hold {}",
                    chosen.given() ? "the pins" : "the grid's sharp corners and blanked nodes"));
  }
  complete_pins(grid, pins);
  problem.mover.pins = std::move(pins);
}

void refuse_pins(Table& mesh, const Problem& problem) {
  if (!problem.grid || needed_pins(*problem.grid, problem.mover.boundary).empty()) return;
  mesh["method"].fail(fmt::format(
      R"("{}" cannot hold the grid's sharp corners and blanked nodes; in 2D "mmpde" can)",
      problem.mover.method));
}

}  // namespace kinemesh::case_file
