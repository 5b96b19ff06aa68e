#include "driver/estimates.hpp"

#include <fmt/format.h>

#include <cmath>

#include "grid/mesh.hpp"
#include "kernels/geometry/meshes.hpp"

namespace kinemesh {
namespace {

constexpr const char* topic = "the error estimate";

// As shares of a field's range.
constexpr double large_error = 0.02;
/// An error of this size at one place is that of a front or a peak that has gone astray. The
/// estimate is linear, and falls short of it.
constexpr double large_local_error = 0.1;

std::string share_of_range(double share) {
  if (share >= 1) return "larger than its range";
  return fmt::format("{:.{}f} % of its range", 100 * share, share < 0.1 ? 1 : 0);
}

}  // namespace

void Estimates::Worst::add(Finding finding) {
  if (!(finding.range > 0)) return;
  last_range_ = finding.range;
  const auto decade = [](const Finding& of) { return std::floor(std::log10(of.range)); };
  if (by_decades_.empty() || decade(by_decades_.back()) != decade(finding)) {
    by_decades_.push_back(std::move(finding));
  } else if (finding.share() > by_decades_.back().share()) {
    by_decades_.back() = std::move(finding);
  }
}

Estimates::Finding Estimates::Worst::found() const {
  Finding worst;
  for (Finding finding : by_decades_) {
    finding.range = std::max(finding.range, 1e-3 * last_range_);
    if (finding.share() > worst.share()) worst = finding;
  }
  return worst;
}

Estimates::Estimates(RunContext& run) : run_(run), problem_(run.problem) {
  if (problem_.accuracy.estimator == Estimator::none) return;
  for (int c = 0; c < static_cast<int>(problem_.unknowns.size()); ++c) {
    if (problem_.is_hidden(c)) continue;
    fields_.push_back(c);
    run.summary.estimated_errors.push_back({run.names[c]});
  }
  means_.resize(fields_.size());
  peaks_.resize(fields_.size());
}

void Estimates::measure(const std::optional<ErrorField>& field, const std::vector<Scale>& scales) {
  std::vector<EstimatedError>& errors = run_.summary.estimated_errors;
  if (!field) {
    for (EstimatedError& error : errors) error.l2 = error.relative = NAN;
    return;
  }
  if (areas_.extent() != field->mesh.extent())
    areas_ = Array<>("estimates::areas", field->mesh.extent());
  kernels::node_areas(field->mesh, areas_);
  for (std::size_t n = 0; n < errors.size(); ++n) {
    const auto [l2, mean] = kernels::norms_of(areas_, field->error.slice(fields_[n]));
    errors[n].l2 = l2;
    // A field that is constant has only rounding for a range.
    const Scale& scale = scales[fields_[n]];
    errors[n].relative = mean <= 1e-13 * scale.values.magnitude() ? 0 : mean / scale.range();
  }
}

void Estimates::take(double time, const std::optional<ErrorField>& field,
                     const std::vector<Scale>& scales, const std::vector<double>& explosions) {
  std::vector<EstimatedError>& errors = run_.summary.estimated_errors;
  if (errors.empty()) return;
  measure(field, scales);
  if (!field) {
    run_.summary.estimate_is_trusted = false;
    return;
  }
  if (!field->is_sound) {
    run_.summary.mesh_was_uneven = true;
    distrust(time, "neighbouring cells differ too much for its formulas");
  }
  for (std::size_t n = 0; n < errors.size(); ++n) {
    const ConstField own = field->error.slice(fields_[n]);
    const double range = scales[fields_[n]].range();
    const double peak = kernels::bounds(own).magnitude();
    const bool is_transported = problem_.accuracy.estimator == Estimator::transport;
    if (is_transported && !explosions.empty() && explosions[fields_[n]] > 0) {
      judge_timing(time, peak / range / explosions[fields_[n]], errors[n]);
      continue;
    }
    means_[n].add({time, errors[n].relative * range, range});
    if (is_transported)
      peaks_[n].add({time, peak, range, position_of(field->mesh, kernels::peak(own))});
  }
}

bool Estimates::judge() {
  for (std::size_t n = 0; n < fields_.size(); ++n) {
    EstimatedError& error = run_.summary.estimated_errors[n];
    const Finding mean = means_[n].found();
    const Finding peak = peaks_[n].found();
    error.largest_relative = std::max(error.largest_relative, mean.share());
    error.largest_local = peak.share();
    const bool is_astray = peak.share() > large_local_error;
    if (is_astray) run_.summary.estimate_is_trusted = false;
    if (!verdict_.empty() || (!is_astray && mean.share() <= large_error)) continue;
    const Finding& told = mean.share() > large_error ? mean : peak;
    verdict_ =
        fmt::format(" of {} is {}{}{}; {}", error.field, share_of_range(told.share()),
                    told.place.empty() ? "" : " near " + told.place, when(told.time), remedy());
  }
  return !verdict_.empty();
}

void Estimates::warn() const {
  if (!verdict_.empty()) run_.warn(topic, verdict_);
}

void Estimates::judge_timing(double time, double shift, EstimatedError& error) {
  const double share = shift / (time - problem_.start_time());
  error.largest_relative = std::max(error.largest_relative, share);
  const std::string news =
      fmt::format(" of {} stands for {:.1g} in the time of the stop, since it is blowing up",
                  error.field, shift);
  if (share > large_error) return run_.warn(topic, news + "; " + remedy());
  run_.summary.notes.push_back(topic + news);
}

void Estimates::distrust(double time, const std::string& cause) {
  run_.summary.estimate_is_trusted = false;
  run_.warn(topic, fmt::format(" cannot be trusted: {}{}; {}", cause, when(time), remedy()));
}

std::string Estimates::when(double time) const {
  return problem_.time ? fmt::format(" at t = {:.3g}", time) : "";
}

std::string Estimates::remedy() const {
  const bool has_step = problem_.time && problem_.time->step && !problem_.is_coupled();
  const std::string steps = has_step ? " and a shorter time.step" : "";
  if (problem_.has_fixed_nodes()) return "try a finer grid" + steps;
  return "try more domain.nodes" + steps +
         (problem_.accuracy.tolerance || problem_.has_noise()
              ? ""
              : ", or let accuracy.tolerance choose them");
}

void Estimates::keep(Checkpoint& checkpoint) {
  if (run_.summary.estimated_errors.empty()) return;
  for (EstimatedError& error : run_.summary.estimated_errors)
    checkpoint.keep(error.l2, error.relative, error.largest_relative);
  checkpoint.keep(run_.summary.estimate_is_trusted, means_, peaks_);
}

}  // namespace kinemesh
