#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "base/table.hpp"
#include "io/case/mesh_keys.hpp"
#include "io/case/sections.hpp"
#include "problem/defaults.hpp"

namespace kinemesh::case_file {
namespace {

std::string movers_with_seams(const Problem& problem) {
  const auto fits = [&](const MethodInfo& method) {
    return !method.is_coupled() && method.works_in(problem.domain.dimensions()) &&
           method.is(MethodInfo::seams);
  };
  return fmt::format("{}", fmt::join(method_names(fits), ", "));
}

void refuse_unfit(const Setting& setting, const Problem& problem) {
  const MethodInfo& method = problem.method();
  if (method.follows_pde() && problem.unknowns.empty()) {
    setting.fail(fmt::format(
        R"("{}" moves the nodes by a PDE, so it needs [time] and an unknown; try "mfd")",
        method.name));
  }
  const bool lacks_seams = problem.domain.nodes.has_seams() && !method.is(MethodInfo::seams);
  if (lacks_seams && !method.is_coupled()) {
    setting.fail(
        fmt::format(R"("{}" needs walls all round; with a periodic direction these work: {})",
                    method.name, movers_with_seams(problem)));
  }
  if (!method.is_coupled() || problem.domain.dimensions() == 1) return;
  const auto refuse = [&](const std::string& what) {
    setting.fail(fmt::format(R"("{}" does not work in 2D with {}; these do: {})", method.name, what,
                             movers_with_seams(problem)));
  };
  constexpr std::size_t most_nodes = 100'000;  // the sparse LU then takes over 2 GB
  if (problem.domain.nodes.count() > most_nodes) refuse(fmt::format("over {} nodes", most_nodes));
  if (lacks_seams) refuse("a periodic direction");
}

void suit_coupled_defaults_to_plane(Problem& problem) {
  const std::optional<CoupledForm> form = problem.method().form;
  // Each further digit would cost a dozen factorisations.
  if (form == CoupledForm::mfd) problem.mover.steady_speed = 1e-4;
  if (!problem.method().has_elements()) return;
  // The forces on a node shrink with its triangles, and gradient weights lessen them further.
  const double spacing = 20 / std::sqrt(problem.domain.nodes.cell_count());
  const double weight = form == CoupledForm::gwmfe ? 0.5 : 1;
  problem.coupled.viscosity = 1e-3 * weight * std::pow(spacing, 2);
  problem.coupled.spring = 1e-6 * weight * std::pow(spacing, 3);
}

void read_start(const Setting& setting, Problem& problem) {
  if (problem.time) {
    problem.time->adapted_start =
        setting.option(Options<bool>{{"adapted", true}, {"uniform", false}}, !problem.coupled.hold);
  } else {
    setting.refuse_if_given("it chooses the first mesh of a run in time, but there is no [time]");
  }
}

/// Keys of other methods are refused. They are dropped if the method was overridden after them,
/// or moves no node, so that one case can be run with every method.
void dismiss_other_keys(Table& mesh, const Problem& problem) {
  const MethodInfo& method = problem.method();
  const int layer = mesh["method"].layer();
  for (const MeshKey& key : mesh_keys()) {
    if (method.has_key(key.name)) continue;
    const Setting setting = mesh[key.name];
    if (setting.layer() < layer || method.is(MethodInfo::still)) setting.drop();
    setting.refuse_if_given(fmt::format(R"(it has no effect with the method "{}" in {}D)",
                                        method.name, problem.domain.dimensions()));
  }
}

}  // namespace

void read_method(Table& mesh, Problem& problem) {
  const int dimensions = problem.domain.dimensions();
  const Setting setting = mesh["method"].or_text(std::string(basic_method(dimensions).name));
  const std::string& name = problem.mover.method =
      setting.one_of(method_names([](const MethodInfo&) { return true; }));
  if (!problem.method().works_in(dimensions)) {
    const auto fits = [&](const MethodInfo& method) { return method.works_in(dimensions); };
    setting.fail(fmt::format(R"("{}" does not work in {}D; these do: {})", name, dimensions,
                             fmt::join(method_names(fits), ", ")));
  }
  if (problem.grid && problem.is_coupled())
    setting.fail(fmt::format(R"("{}" needs a rectangle; on a grid try "mmpde")", name));
}

void prefer_method(Table& mesh, const Table& monitor, const WallRecord& walls, Problem& problem) {
  const MethodInfo& basic = problem.method();
  for (const Setting& setting : mesh.entries()) {
    if (setting.given() && basic.has_key(setting.key())) return;
  }
  // The other monitors were made for the basic methods.
  for (const Setting& setting : monitor.entries()) {
    const bool is_other = setting.key() == "kind"
                              ? !setting.is_word("hessian")
                              : lists("density indicator alpha contrast", setting.key());
    if (setting.given() && is_other) return;
  }
  if (!suits_preferred_method(problem, walls.stated)) return;
  mesh["method"].drop();
  problem.mover.method = mesh["method"].or_text(std::string(preferred_method().name)).text();
  problem.mover.is_preferred = true;
}

void refuse_unsolvable(const Setting& method, const Problem& problem) {
  const int dimensions = problem.domain.dimensions();
  if (problem.method().solves_any_form()) return;
  const auto refuse = [&](const std::string& what) {
    method.fail(fmt::format(R"("{}" cannot solve {} in {}D; try "{}")", problem.mover.method, what,
                            dimensions, basic_method(dimensions).name));
  };
  if (problem.is_steady()) refuse("for a steady state");
  if (problem.beyond_basic) refuse(fmt::format("what is stated at {}", *problem.beyond_basic));
  if (dimensions == 2 && problem.domain.symmetry != SymmetryKind::slab && !problem.unknowns.empty())
    refuse("with a symmetry");
}

void read_mesh(Table& mesh, Problem& problem) {
  const MethodInfo& method = problem.method();
  refuse_unfit(mesh["method"], problem);
  tune_to_method(problem);
  if (problem.domain.dimensions() == 2) suit_coupled_defaults_to_plane(problem);
  for (const std::string& name : words_in(method.keys)) {
    const MeshKey& key = row_named(mesh_keys(), name, "key");
    key.read(mesh[name], mesh, problem);
  }
  if (!method.has_key("pin")) refuse_pins(mesh, problem);
  read_start(mesh["start"], problem);
  problem.mover.max_steps = mesh["max_steps"].or_number(problem.mover.max_steps).integer(1);
  dismiss_other_keys(mesh, problem);
  mesh.refuse_unknown_keys();
}

}  // namespace kinemesh::case_file
