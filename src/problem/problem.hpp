// Everything that defines a run, checked and with its defaults filled in.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "curvilinear/grid.hpp"
#include "formula/landmarks.hpp"
#include "formula/survey.hpp"
#include "grid/domain.hpp"
#include "kernels/halo/blocks.hpp"
#include "problem/accuracy.hpp"
#include "problem/fields.hpp"
#include "problem/methods.hpp"
#include "problem/monitor_settings.hpp"
#include "problem/mover_settings.hpp"
#include "problem/watch.hpp"

namespace kinemesh {

class DeviceTerms;

struct TimeSettings {
  double start = 0;
  std::vector<double> outputs;  ///< ascending and after the start; the last is the end
  /// Without it, steps are chosen to meet the tolerance. Where mesh and fields advance as one
  /// system they always are, and this is the longest.
  std::optional<double> step;
  double tolerance = 1e-4;         ///< on a step's error, relative to the field's range
  bool tolerance_follows = false;  ///< the error in space, from `tolerance` down
  int fewest_steps = 50;
  bool adapted_start = true;
  int seed = 0;  ///< of random()

  double span() const { return outputs.back() - start; }
  /// The time after which the answer first matters: that to the first output, or a tenth of the
  /// run.
  double first_interval() const { return std::min(outputs.front() - start, span() / 10); }
  Way way() const { return {start, outputs.back(), 10 * first_interval()}; }
  /// A longer step could pass over a short event without a trace in its error.
  double longest_step() const { return step.value_or(span() / fewest_steps); }
  /// Short enough for a mesh that moves between the steps to keep up with the solution.
  double suited_tau() const { return std::min(step.value_or(span()), span() / 100); }

  /// With steps that make so many times the error.
  TimeSettings with_errors_times(double factor) const {
    TimeSettings changed = *this;
    changed.tolerance =
        std::clamp(factor * tolerance, std::min(tolerance, 1e-13), std::max(tolerance, 0.1));
    if (step) changed.step = std::cbrt(factor) * *step;
    return changed;
  }
};

/// What may differ between the runs of one case.
struct Variation {
  std::optional<Extent> nodes{};
  std::optional<int> order{};
  bool is_estimated = true;  ///< or else it has no tolerance either
  /// Of the fields whose scheme is open, those that are to be upwind ones.
  std::optional<std::vector<std::string>> upwind{};
};

struct Problem {
  std::shared_ptr<const Partition> partition;  ///< if several ranks share the domain's nodes
  Domain domain;
  std::shared_ptr<const Grid> grid;  ///< a curvilinear one, whose box is then the domain
  std::vector<Unknown> unknowns;     ///< without a time, their steady state is sought
  std::vector<Given> givens;
  /// Of the walls that move, along their outward normals.
  std::array<std::optional<Formula>, side_count> wall_speeds;
  /// The origin of a term or a condition that takes the equations beyond the basic form, which all
  /// methods solve: u_t + div F(u) = div(D(u) grad u) + S(u, grad u), with one condition a field.
  std::optional<std::string> beyond_basic;
  /// If set, it stands for the flux, diffusion and source of the unknowns.
  std::shared_ptr<const DeviceTerms> compiled_terms;
  MonitorSettings monitor;
  Smoothing smoothing;
  MoverSettings mover;
  CoupledSettings coupled;
  std::optional<TimeSettings> time;
  std::vector<double> sample_points;  ///< along x: where each output also gives the fields
  std::vector<double> sample_rows;    ///< the same along y
  Watch watch;
  Accuracy accuracy;
  /// Central fields that another attempt makes upwind ones, if a shock forms.
  std::vector<std::string> prone_to_shocks;
  /// Overrides that bring back what format 1 had where this problem has another default.
  std::vector<std::string> earlier_defaults;
  /// Of a case: the same, with the defaults that then suit it. Throws InputError if there is none.
  std::function<Problem(const Variation&)> varied;

  const MethodInfo& method() const { return method_named(mover.method, domain.dimensions()); }

  /// Whether mesh and fields advance as one system, rather than in turn.
  bool is_coupled() const { return method().is_coupled(); }

  /// Whether the unknowns' features draw the nodes, so that their pace can set the mesh's.
  bool can_pace_mesh() const {
    const bool has_own_scale = method().is(MethodInfo::own_clock) ||
                               method().is(MethodInfo::still) ||
                               (is_coupled() && domain.dimensions() > 1);
    return time && !unknowns.empty() && !has_own_scale && !monitor.density;
  }

  bool is_steady() const { return !time && !unknowns.empty(); }
  /// Whether a file gives the grid, so that it cannot be refined.
  bool has_fixed_nodes() const { return grid && grid->formulas.empty(); }
  bool has_moving_walls() const {
    return std::any_of(wall_speeds.begin(), wall_speeds.end(),
                       [](const auto& speed) { return speed.has_value(); });
  }
  /// Whether a run in time starts from random numbers.
  bool has_noise() const {
    return time && std::any_of(unknowns.begin(), unknowns.end(),
                               [](const Unknown& u) { return u.noisy_initial.has_value(); });
  }
  bool has_algebraic_fields() const {
    return std::any_of(unknowns.begin(), unknowns.end(),
                       [](const Unknown& unknown) { return unknown.is_algebraic; });
  }
  std::vector<std::string> upwind_fields() const {
    std::vector<std::string> names;
    for (const Unknown& unknown : unknowns) {
      if (unknown.scheme == Scheme::upwind) names.push_back(unknown.name);
    }
    return names;
  }
  bool has_upwind_fields() const { return !upwind_fields().empty(); }
  /// Whether all terms are upwind fluxes, so that only the waves limit a step.
  bool has_fluxes_alone() const {
    return has_upwind_fields() &&
           std::all_of(unknowns.begin(), unknowns.end(), [](const Unknown& u) {
             return u.scheme == Scheme::upwind && !u.terms.has(Role::source) && !u.diffuses();
           });
  }
  bool is_hidden(std::size_t field) const {
    return field < unknowns.size() ? unknowns[field].is_hidden
                                   : givens.at(field - unknowns.size()).is_hidden;
  }
  Way way() const { return time ? time->way() : Way{}; }

  Ranks* ranks() const { return domain.nodes.ranks(); }

  double start_time() const { return time ? time->start : 0; }

  Region region() const {
    Domain box = grid ? bounding_box(grid->extent, grid->coordinates) : domain;
    box.symmetry = domain.symmetry;
    return {box, start_time(), time ? time->outputs.back() : 0};
  }

  /// All fields, the unknowns by their initial values. Those may read the fields that have no
  /// formula.
  std::vector<Given> fields_at_start() const {
    std::vector<Given> fields;
    fields.reserve(unknowns.size() + givens.size());
    for (const Unknown& unknown : unknowns) fields.push_back({unknown.name, unknown.initial});
    fields.insert(fields.end(), givens.begin(), givens.end());
    return fields;
  }

  std::vector<Given> exact_solutions() const {
    std::vector<Given> solutions;
    for (const Unknown& unknown : unknowns) {
      if (unknown.exact) solutions.push_back({unknown.name, *unknown.exact});
    }
    return solutions;
  }

  /// Of the unknowns and the given fields.
  template <class Visit>
  void for_each_formula(const Visit& visit) {
    const auto visit_values = [&](FieldValues& values) {
      if (auto* formula = std::get_if<Formula>(&values)) visit(*formula);
    };
    for (Unknown& unknown : unknowns) {
      for_each_term(unknown, visit);
      visit_values(unknown.initial);
      if (unknown.exact) visit(*unknown.exact);
    }
    for (Given& given : givens) visit_values(given.values);
  }

  /// The order in which fields are stored: the unknowns, then the givens.
  std::vector<std::string> field_names() const {
    std::vector<std::string> names;
    names.reserve(unknowns.size() + givens.size());
    for (const Unknown& unknown : unknowns) names.push_back(unknown.name);
    for (const Given& given : givens) names.push_back(given.name);
    return names;
  }
};

}  // namespace kinemesh
