// A curvilinear grid, from a file, formulas or arrays.
#include <fmt/format.h>

#include <cmath>

#include "formula/host_program.hpp"
#include "io/case/sections.hpp"
#include "io/case/supplied.hpp"
#include "io/data/reading.hpp"
#include "kernels/formula/instruction.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::case_file {
namespace {

const std::vector<std::string> parameter_names{"x", "y", "z"};
constexpr const char* logical_names[] = {"xi", "eta", "zeta"};

/// As functions of the parameters in the box of `grid`.
std::vector<Expression> read_formulas(const Setting& setting, const Grid& grid) {
  std::map<std::string, Expression> logical;
  for (int axis = 0; axis < grid.extent.dimensions(); ++axis) {
    Expression share = Expression::variable(parameter_names[axis]) / grid.lengths.at(axis);
    if (grid.extent.periodic(axis)) share = share - Expression::apply(Operation::floor, {share});
    logical[logical_names[grid.orientation.given_axis(axis)]] =
        grid.orientation.flips.at(axis) ? 1 - share : share;
  }
  std::vector<Expression> formulas;
  for (const Setting& coordinate : setting.list())
    formulas.push_back(coordinate.formula(Reach::parameters, logical).expression);
  return formulas;
}

GridNodes evaluate_formulas(const Setting& setting, const Setting& nodes) {
  const auto dimensions = static_cast<int>(setting.list().size());
  if (dimensions != 2 && dimensions != 3)
    setting.fail("expected a file, or formulas of xi and eta for x and y; in 3D add zeta and z");
  Grid unit;
  unit.extent = read_nodes(nodes, dimensions);
  const std::vector<double> logical = even_nodes(unit.box()).coordinates;
  GridNodes result{unit.extent, std::vector<double>(logical.size()), {}};
  HostProgram(read_formulas(setting, unit),
              {parameter_names.begin(), parameter_names.begin() + dimensions})
      .evaluate(0, static_cast<int>(unit.extent.count()), logical.data(),
                result.coordinates.data());
  for (std::size_t n = 0; n < logical.size(); ++n) {
    if (std::isfinite(result.coordinates[n])) continue;
    const std::size_t count = unit.extent.count();
    setting.list()[n / count].fail(fmt::format("is not finite at xi = {:.6g}, eta = {:.6g}",
                                               logical[n % count], logical[count + n % count]));
  }
  return result;
}

Grid survey_of(const GridNodes& nodes, const Setting& setting, const std::string& source) {
  try {
    return survey(nodes);
  } catch (const InputError& error) {
    setting.fail(source + error.what());
  }
}

Grid read_from_formulas(Table& domain) {
  const Setting setting = domain["grid"];
  domain["block"].refuse_if_given("it chooses a block of a file, but the grid is made of formulas");
  Grid grid = survey_of(evaluate_formulas(setting, domain["nodes"]), setting, "");
  grid.formulas = read_formulas(setting, grid);
  return grid;
}

Grid read_from_arrays(Table& domain) {
  for (const char* key : {"block", "nodes"})
    domain[key].refuse_if_given("the grid's arrays set the nodes");
  return survey_of(supplied_grid(domain["grid"]), domain["grid"], "");
}

Grid read_from_file(Table& domain, DataFiles& files) {
  const Setting setting = domain["grid"];
  const Setting count = domain["nodes"];
  if (count.layer() < setting.layer()) count.drop();  // displaced with the box
  count.refuse_if_given("the grid's file sets the number of nodes");
  const Selection selection = files.select(setting, domain["block"]);
  GridNodes nodes;
  try {
    nodes = read_grid(selection);
  } catch (const InputError& error) {
    setting.fail(error.what());
  }
  require_room(setting, nodes.extent);
  if (const auto blanked = std::count(nodes.blanked.begin(), nodes.blanked.end(), true)) {
    files.notes.push_back(fmt::format("{}: {} nodes are blanked, and stay where they are",
                                      selection.file.string(), blanked));
  }
  return survey_of(nodes, setting, selection.file.string() + ": ");
}

}  // namespace

Grid read_grid_keys(Table& domain, DataFiles& files) {
  domain["periodic"].refuse_if_given(
      "it does not go with a grid, whose seams are found from its nodes");
  if (!domain["grid"].is_list()) return read_from_file(domain, files);
  const std::vector<Setting> coordinates = domain["grid"].list();
  return !coordinates.empty() && coordinates.front().supplied() ? read_from_arrays(domain)
                                                                : read_from_formulas(domain);
}

}  // namespace kinemesh::case_file
