// What follows from the fields' schemes for the other sections.
#include <fmt/format.h>

#include <algorithm>

#include "io/case/sections.hpp"
#include "problem/schemes.hpp"

namespace kinemesh::case_file {
namespace {

bool allows_upwind(const Problem& problem) {
  const MethodInfo& method = problem.method();
  return problem.domain.dimensions() == 1 ? method.is(MethodInfo::upwinds) : !method.is_coupled();
}

/// Whether nothing that the case states rules the upwind scheme out.
bool leaves_choice(Table& sections, const Stated& stated, const WallRecord& walls,
                   const Problem& problem) {
  const Setting order = Table(sections["accuracy"])["order"];
  const bool names_high_order = order.is_number() && order.number() > 2;
  Table mesh(sections["mesh"]);
  const bool tunes_line =
      problem.domain.dimensions() == 1 && (mesh["sigma"].given() || mesh["equation"].given());
  return !names_high_order && !walls.may_pair && !(problem.grid && problem.grid->cut > 0) &&
         (allows_upwind(problem) || !(stated.method || tunes_line));
}

/// Its second order needs more nodes than the central schemes do, and they cost less.
void suit_line_to_upwind(Table& sections, const Stated& stated, Problem& problem) {
  if (!stated.method) {
    const Setting method = Table(sections["mesh"])["method"];
    method.drop();
    problem.mover.method = method.or_text(std::string(upwind_line_method().name)).text();
  }
  if (stated.nodes) return;
  const Setting nodes = Table(sections["domain"])["nodes"];
  nodes.drop();
  Extent& extent = problem.domain.nodes;
  extent = extent.resized(0, nodes.or_number(201).integer(1));
}

bool has_open_wall(const WallRecord& walls, const Problem& problem) {
  for (std::size_t c = 0; c < walls.stated.size(); ++c) {
    for (int side = 0; side < side_count; ++side) {
      if (problem.unknowns[c].scheme == Scheme::upwind &&
          !problem.domain.nodes.periodic(side / 2) && walls.stated[c].at(side).gradient)
        return true;
    }
  }
  return false;
}

/// Explicit steps cost so little that the usual mesh steps would be most of the run.
void suit_plane_to_upwind(Table mesh, const WallRecord& walls, Problem& problem) {
  if (&problem.method() != &basic_method(2)) return;
  const MoverSettings usual;
  const auto prefer = [&](const char* key, double value, double earlier) {
    if (mesh[key].given()) return;
    mesh[key].or_number(value);
    problem.earlier_defaults.push_back(fmt::format("mesh.{}={}", key, earlier));
  };
  prefer("substeps", 1, usual.substeps);
  prefer("steady_speed", 1e-3, usual.steady_speed);
  if (problem.grid || problem.has_moving_walls() || mesh["pin"].given()) return;
  prefer("coarsening", std::max(1, (fewest_nodes_of(problem) + 9) / 30), usual.coarsening);
  // What flows in is continued along the mesh lines, and a slanted one would tilt a shock.
  if (mesh["boundary"].given() || !has_open_wall(walls, problem)) return;
  mesh["boundary"].or_text("orthogonal");
  problem.earlier_defaults.emplace_back("mesh.boundary=slide");
}

}  // namespace

void settle_schemes(Table& sections, const Stated& stated, const WallRecord& walls,
                    const Variation& variation, Problem& problem) {
  Table fields(sections["fields"]);
  for (Unknown& unknown : problem.unknowns) {
    const auto objection = objection_to_upwind(unknown, problem);
    if (unknown.scheme == Scheme::upwind && objection)
      Table(fields[unknown.name])["scheme"].fail(*objection);
    if (!unknown.scheme_is_open) continue;
    problem.earlier_defaults.push_back(fmt::format("fields.{}.scheme=central", unknown.name));
    if (const auto& named = variation.upwind;
        named && std::count(named->begin(), named->end(), unknown.name) > 0)
      unknown.scheme = Scheme::upwind;
  }
  if (!variation.upwind && leaves_choice(sections, stated, walls, problem))
    problem.prone_to_shocks = choose_schemes(walls.stated, problem);
  if (!problem.has_upwind_fields()) return;
  if (problem.domain.dimensions() == 1) {
    suit_line_to_upwind(sections, stated, problem);
  } else {
    suit_plane_to_upwind(Table(sections["mesh"]), walls, problem);
  }
  if (allows_upwind(problem)) return;
  Table(sections["mesh"])["method"].fail(fmt::format(
      R"("{}" does not work in {}D with fields.{}.scheme = "upwind"; try "{}" or "fixed")",
      problem.mover.method, problem.domain.dimensions(), problem.upwind_fields().front(),
      (problem.domain.dimensions() == 1 ? upwind_line_method() : basic_method(2)).name));
}

}  // namespace kinemesh::case_file
