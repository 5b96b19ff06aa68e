#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/table.hpp"
#include "io/case/sections.hpp"
#include "monitor/smoother.hpp"

namespace kinemesh::case_file {
namespace {

constexpr Range ratio{[](double a) { return a >= 1 && a <= 1e6; }, "between 1 and 1e6"};

std::vector<int> read_watched(const Setting& setting, const std::vector<std::string>& names) {
  if (names.empty()) setting.fail("the case has no fields");
  std::vector<int> numbers;
  for (const Setting& item : setting.list()) {
    const auto found = std::find(names.begin(), names.end(), item.one_of(names));
    numbers.push_back(static_cast<int>(found - names.begin()));
  }
  if (numbers.empty()) setting.fail("name at least one field");
  return numbers;
}

Formula read_density(const Setting& setting) {
  Formula density = setting.formula(Reach::hessians);
  if (const double constant = density.expression.constant().value_or(1); constant <= 0) {
    setting.fail(fmt::format("must be positive, not {}", constant));
  }
  return density;
}

/// The weighted mean stands in for the default passes of the filter.
void read_weighted_mean(Table& monitor, Smoothing& smoothing) {
  constexpr int widest = 100;
  smoothing.ip = monitor["ip"].or_number(smoothing.ip).integer(0, widest);
  const Setting gamma = monitor["gamma"];
  if (smoothing.ip == 0) {
    if (gamma.layer() < monitor["ip"].layer()) gamma.drop();
    return gamma.refuse_if_given("it has no effect while monitor.ip is 0");
  }
  smoothing.gamma = gamma.or_number(smoothing.gamma).number(positive);
  monitor["smoothing"].or_number(0);
}

void read_passes(Table& monitor, const Triple& suited, Problem& problem) {
  const int dimensions = problem.domain.dimensions();
  const auto passes = monitor["smoothing"]
                          .or_numbers({suited.begin(), suited.begin() + dimensions})
                          .for_each_axis(dimensions);
  for (int axis = 0; axis < dimensions; ++axis)
    problem.smoothing.passes.at(axis) = passes.at(axis).number(not_negative);
}

bool follows_known_density(Table& monitor, const Problem& problem) {
  return monitor["density"].given() && problem.unknowns.empty();
}

void read_coupled_smoothing(Table& monitor, Problem& problem) {
  monitor.refuse("memory", "it has no effect with this method; mesh.tau smooths the mesh in time");
  if (problem.domain.dimensions() == 2) {
    monitor.refuse("site", "it is for 1D only");
    return read_passes(monitor, default_passes(problem.domain.nodes, Job::evolve), problem);
  }
  // Only the methods that do not smooth their mesh need a smoothed monitor to follow in time.
  const bool needed = problem.time && !follows_known_density(monitor, problem) &&
                      !problem.method().has_key("sigma") && !problem.method().follows_pde();
  read_passes(monitor, {needed ? 24.0 : 0.0}, problem);
  problem.coupled.site = monitor["site"].option<MonitorSite>(
      {{"nodes", MonitorSite::nodes}, {"cells", MonitorSite::cells}}, problem.coupled.site);
}

void refuse_unusable(const Setting& kind, const Problem& problem) {
  const bool is_line = problem.domain.dimensions() == 1;
  const bool needs_law = is_line || problem.method().form == CoupledForm::mfd;
  const MonitorInfo& chosen = problem.monitor.info();
  if (!is_line && chosen.make == nullptr) kind.fail(R"(it is for 1D only; try "hessian")");
  if (!needs_law || chosen.law) return;
  std::vector<std::string_view> usable;
  for (const MonitorInfo& other : monitors()) {
    if (other.law && (is_line || other.make != nullptr)) usable.push_back(other.name);
  }
  kind.fail(fmt::format(R"(the method "{}" cannot use it in {}D; choose from {})",
                        problem.mover.method, problem.domain.dimensions(),
                        fmt::join(usable, ", ")));
}

void read_smoothing(Table& monitor, Problem& problem) {
  read_weighted_mean(monitor, problem.smoothing);
  if (problem.smoothing.ip > 0 && problem.is_coupled() && problem.domain.dimensions() > 1) {
    monitor["ip"].fail(
        "in 2D the methods that solve for mesh and fields together lack it; use monitor.smoothing");
  }
  if (problem.is_coupled()) return read_coupled_smoothing(monitor, problem);
  const Extent moved = coarsened(problem.domain.nodes, problem.mover.coarsening);
  Triple suited =
      default_passes(moved, problem.time || problem.is_steady() ? Job::evolve : Job::adapt);
  for (double& passes : suited)
    passes = std::max(4.0, std::round(problem.method().tuning.smoothing * passes));
  if (problem.method().is(MethodInfo::by_curvature) && !problem.time && !problem.is_steady())
    suited = {2, 2, 2};
  // A velocity method can equidistribute a known density as it is.
  if (problem.method().is(MethodInfo::by_velocity) && follows_known_density(monitor, problem))
    suited = {};
  read_passes(monitor, suited, problem);
  Smoothing& smoothing = problem.smoothing;
  const bool remembers = !problem.method().is(MethodInfo::by_velocity);
  smoothing.memory = monitor["memory"].or_number(remembers ? smoothing.memory : 0).number(share);
  if (!remembers && smoothing.memory > 0)
    monitor["memory"].fail("it must be 0 with this method; mesh.tau smooths the mesh in time");
}

/// Upwind substeps shrink with the smallest cell, and each pays for solving the algebraic fields.
bool has_costly_substeps(const std::vector<Unknown>& unknowns) {
  const auto any = [&](const auto& holds) {
    return std::any_of(unknowns.begin(), unknowns.end(), holds);
  };
  return any([](const Unknown& unknown) { return unknown.is_algebraic; }) &&
         any([](const Unknown& unknown) { return unknown.scheme == Scheme::upwind; });
}

}  // namespace

void read_monitor(Table monitor, Problem& problem) {
  const Setting kind = monitor["kind"];
  const Setting beta = monitor["beta"];
  const Setting alpha = monitor["alpha"];
  const Setting contrast = monitor["contrast"];
  const Setting fields = monitor["fields"];
  const Setting density = monitor["density"];
  const Setting indicator = monitor["indicator"];
  const Setting safeguard = monitor["safeguard"];
  read_smoothing(monitor, problem);
  monitor.refuse_unknown_keys();
  keep_one_of({beta, alpha, contrast});
  if (has_costly_substeps(problem.unknowns) && !kind.given() && !beta.given() && !alpha.given() &&
      !density.given())
    contrast.or_number(10);
  const bool weighted = alpha.given() || contrast.given();

  const bool by_curvature = problem.method().is(MethodInfo::by_curvature);
  const bool suits_arclength = (problem.time && !by_curvature) || weighted || indicator.given();
  // Of the monitors that an equation has by default, all but mmpde's in a plane can fade.
  const bool can_fade =
      !problem.unknowns.empty() &&
      ((by_curvature && (!kind.given() || kind.is_word("hessian")) && !indicator.given()) ||
       (problem.domain.dimensions() == 1 && !problem.method().follows_pde()));
  const bool can_guard = can_fade || (!problem.time && problem.unknowns.empty());
  const bool untuned = can_guard && !weighted && !indicator.given() && !kind.given() &&
                       !beta.given() && !density.given();
  // The curvature's higher power resolves a layer that the first meshes do not.
  const bool suits_curvature = problem.is_steady() && problem.domain.dimensions() == 1;
  const char* default_kind =
      suits_arclength ? "arclength" : (suits_curvature ? "curvature" : "hessian");

  MonitorSettings& result = problem.monitor;
  // Grading the cells towards a thin front takes most of a line's few nodes.
  if (problem.domain.dimensions() == 1) result.beta = 0.75;
  result.kind =
      kind.or_text(density.given() ? "density" : default_kind).one_of(names_in(monitors()));
  refuse_unusable(kind, problem);
  const MonitorInfo& info = result.info();
  result.sizing = info.sizing;
  if (info.has_key("density")) {
    result.density = read_density(density);
    beta.refuse_if_given("it has no effect on a density, which is used as given");
  }
  for (const char* key : {"alpha", "contrast", "indicator", "beta", "fields", "density"}) {
    if (!info.has_key(key))
      monitor[key].refuse_if_given(
          fmt::format(R"(it has no effect with the kind "{}")", result.kind));
  }
  if (info.has_key("beta") && !weighted) result.beta = beta.or_number(result.beta).number(share);
  if (alpha.given()) result.alpha = alpha.number(not_negative);
  if (contrast.given()) result.contrast = contrast.number(ratio);
  if (fields.given()) result.fields = read_watched(fields, problem.field_names());
  if (indicator.given()) result.indicator = indicator.formula(Reach::hessians);

  result.safeguard = safeguard.or_boolean(untuned).boolean();
  result.fades = result.safeguard && can_fade;
  if (result.safeguard && !can_guard)
    safeguard.fail(problem.unknowns.empty() ? "it has no effect with [time]"
                                            : "it has no effect with an equation and this method");
  if (result.safeguard && !beta.given()) {
    safeguard.fail("it lowers beta, so it has no effect with alpha, a contrast or a density");
  }
}

}  // namespace kinemesh::case_file
