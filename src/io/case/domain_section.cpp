#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "io/case/sections.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::case_file {
namespace {

void read_interval(const Setting& setting, int axis, Domain& domain) {
  const auto ends = setting.pair();
  const double lower = domain.lower.at(axis) = ends[0].number();
  const double upper = domain.upper.at(axis) = ends[1].number();
  if (lower >= upper) setting.fail(fmt::format("must increase, but is [{}, {}]", lower, upper));
  const double spacing = domain.width(axis) / (domain.nodes[axis] - 1);
  if (!std::isnormal(std::pow(spacing, std::max(2, domain.dimensions())))) {
    setting.fail("the cells are too large or too small for double precision; use another unit");
  }
  if (lower + spacing == lower || upper - spacing == upper) {
    setting.fail("neighbouring nodes coincide in double precision; move the origin nearer");
  }
}

void read_seams(const Setting& setting, Domain& domain) {
  if (domain.nodes.is_solid())
    setting.fail(
        "no method has periodic directions in 3D; gcl and levelset have them in 1D and 2D");
  if (!setting.is_list()) setting.fail(R"(expected a list of directions, as in ["x", "y"])");
  std::vector<std::string> axes{"x", "y"};
  axes.resize(domain.dimensions());
  for (const Setting& direction : setting.list()) {
    domain.nodes.axis(direction.one_of(axes) == "x" ? 0 : 1).periodic = true;
  }
}

void read_symmetry(const Setting& setting, Problem& problem) {
  Domain& domain = problem.domain;
  if (domain.dimensions() == 3) return setting.refuse_if_given("it is for 1D and 2D only");
  if (domain.dimensions() == 2 && !setting.given()) return;  // as in the records of old results
  domain.symmetry = setting.option<SymmetryKind>({{"slab", SymmetryKind::slab},
                                                  {"cylinder", SymmetryKind::cylinder},
                                                  {"sphere", SymmetryKind::sphere}},
                                                 domain.symmetry);
  if (domain.symmetry == SymmetryKind::slab) return;
  if (domain.dimensions() == 2 && domain.symmetry == SymmetryKind::sphere)
    setting.fail(R"("sphere" is for 1D only; in 2D a body of revolution is a "cylinder")");
  const Domain box = problem.region().box;
  if (box.lower[0] < (problem.grid ? -1e-12 * box.width(0) : 0))
    setting.fail(fmt::format("x is then a radius, and cannot begin at {}", box.lower[0]));
  if (!problem.grid && domain.nodes.periodic(0))
    setting.fail("x is then a radius, and cannot be periodic");
}

Domain read_box(Table& domain) {
  const Setting y = domain["y"];
  const Setting z = domain["z"];
  domain["block"].refuse_if_given("it chooses a block of a file, but the domain has no grid");
  if (!y.given()) z.refuse_if_given("a domain with a z needs a y too");
  Domain result;
  result.nodes = read_nodes(domain["nodes"], 1 + y.given() + z.given());
  read_interval(domain["x"], 0, result);
  if (y.given()) read_interval(y, 1, result);
  if (z.given()) read_interval(z, 2, result);
  if (domain["periodic"].given()) read_seams(domain["periodic"], result);

  return result;
}

}  // namespace

Extent read_nodes(const Setting& setting, int dimensions) {
  std::vector<int> counts;
  const std::vector<double> fallback(dimensions, Domain().nodes.nx());
  for (const Setting& count : setting.or_numbers(fallback).for_each_axis(dimensions))
    counts.push_back(count.integer(fewest_nodes));
  counts.resize(3, 1);
  const Extent nodes = Extent(counts[0], counts[1], counts[2]);
  require_room(setting, nodes);
  return nodes;
}

void require_room(const Setting& setting, Extent nodes) {
  double bytes = 64;  // the least for one node; what the method needs is known only later
  std::vector<int> counts{nodes.nx(), nodes.ny(), nodes.nz()};
  counts.resize(nodes.dimensions());
  for (const int count : counts) bytes *= count;
  try {
    require_memory(bytes, fmt::format("{} nodes", fmt::join(counts, " x ")));
  } catch (const InputError& error) {
    setting.fail(error.what());
  }
}

void read_domain(Table domain, DataFiles& files, Problem& problem) {
  for (const char* key : {"x", "y", "z", "grid", "block", "nodes", "periodic", "symmetry", "speed"})
    domain[key];
  domain.refuse_unknown_keys();
  for (const char* key : {"x", "y", "z"}) keep_one_of({domain["grid"], domain[key]});
  // A tolerance is met sooner from a coarse start. A file's grid has its own nodes.
  const bool has_formulas = domain["grid"].is_list() && !domain["grid"].list().empty() &&
                            domain["grid"].list().front().supplied() == nullptr;
  if (problem.accuracy.tolerance && (domain["y"].given() || has_formulas))
    domain["nodes"].or_number(21);
  if (domain["grid"].given()) {
    problem.grid = std::make_shared<Grid>(read_grid_keys(domain, files));
    problem.domain = problem.grid->box();
  } else {
    problem.domain = read_box(domain);
  }
  read_symmetry(domain["symmetry"], problem);
}

}  // namespace kinemesh::case_file
