#include "problem/materials.hpp"

#include <algorithm>
#include <utility>

#include "formula/program.hpp"
#include "formula/sharp.hpp"

namespace kinemesh {
namespace {

bool is_material(const Given& given, const Problem& problem) {
  const auto* formula = std::get_if<Formula>(&given.values);
  if (formula == nullptr) return false;
  if (!may_jump(formula->expression, "x") && !may_jump(formula->expression, "y")) return false;
  const auto reads_any = [](const Formula& reader, const std::vector<std::string>& names) {
    return std::any_of(names.begin(), names.end(),
                       [&](const std::string& name) { return reader.expression.depends_on(name); });
  };
  bool reads_value = false;
  bool reads_slope = false;
  for (const Unknown& unknown : problem.unknowns) {
    for_each_term(unknown, [&](const Formula& term) {
      reads_value = reads_value || reads_any(term, {given.name});
      reads_slope = reads_slope || reads_any(term, derivative_names(given.name));
    });
  }

  for (const std::optional<Formula>& speed : problem.wall_speeds) {
    reads_slope = reads_slope || (speed && (reads_any(*speed, {given.name}) ||
                                            reads_any(*speed, derivative_names(given.name))));
  }
  const auto& steering =
      problem.monitor.density ? problem.monitor.density : problem.monitor.indicator;
  const bool steers = steering && (reads_any(*steering, {given.name}) ||
                                   reads_any(*steering, gradient_names(given.name)) ||
                                   reads_any(*steering, hessian_names(given.name)));
  return reads_value && !reads_slope && !steers;
}

/// Whether a field only stands for second derivatives of others, whose roughness it magnifies.
bool is_curvature(const Unknown& unknown, const std::vector<Unknown>& unknowns) {
  return unknown.is_algebraic && !unknown.diffuses() &&
         std::any_of(unknowns.begin(), unknowns.end(), [&](const Unknown& other) {
           return &other != &unknown && unknown.terms.reads(Role::source, other.name + "_xx");
         });
}

/// A field that may jump leaves it to its potentials, which do not. Beside upwind fields, whose
/// steps shrink with the cells, the algebraic ones draw none.
bool draws_nodes(int field, const Problem& problem) {
  const std::vector<Unknown>& unknowns = problem.unknowns;
  if (field >= static_cast<int>(unknowns.size())) return !problem.is_hidden(field);
  if (is_curvature(unknowns[field], unknowns)) return false;
  for (int c = 0; c < static_cast<int>(unknowns.size()); ++c) {
    const Unknown& unknown = unknowns[c];
    if (unknown.scheme == Scheme::upwind && unknowns[field].is_algebraic) return false;
    const auto& potentials = unknown.potentials;
    const bool may_have_jumps =
        std::any_of(potentials.begin(), potentials.end(), [&](int potential) {
          return may_jump(unknowns[potential].definition().derivative(unknown.name), unknown.name);
        });
    if (may_have_jumps && c == field) return false;
    if (may_have_jumps && std::count(potentials.begin(), potentials.end(), field) > 0) return true;
  }
  return !problem.is_hidden(field);
}

}  // namespace

void single_out_materials(Problem& problem) {
  MonitorSettings& monitor = problem.monitor;
  const bool names_fields = !monitor.fields.empty();
  const auto unknowns = static_cast<int>(problem.unknowns.size());
  const auto fields = unknowns + static_cast<int>(problem.givens.size());
  std::vector<int> others;
  for (int c = 0; c < fields; ++c) {
    const bool is_named = names_fields && monitor.watches(c);
    if (!draws_nodes(c, problem)) continue;
    if (c >= unknowns && !is_named && is_material(problem.givens[c - unknowns], problem)) {
      problem.givens[c - unknowns].is_material = true;
    } else {
      others.push_back(c);
    }
  }
  if (!names_fields && static_cast<int>(others.size()) < fields) monitor.fields = std::move(others);
}

void write_out_materials(std::vector<Unknown>& unknowns, std::vector<Given>& givens) {
  for (Given& given : givens) {
    if (!given.is_material) continue;
    const Expression formula = std::exchange(std::get<Formula>(given.values).expression, 0);
    for (Unknown& unknown : unknowns) {
      for_each_term(unknown, [&](Formula& term) {
        term.expression = term.expression.with({{given.name, formula}});
      });
    }
  }
}

}  // namespace kinemesh
