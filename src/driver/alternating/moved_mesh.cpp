#include <fmt/format.h>

#include <utility>

#include "driver/alternating/alternating.hpp"
#include "driver/alternating/known_monitor.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/geometry/chart.hpp"

namespace kinemesh {
namespace {

/// A mover finds the mesh. Elements and characteristics have no monitor, and start from that of
/// the default method.
class MovedMesh : public FirstMesh {
 public:
  MovedMesh(RunContext& run, SetOff set_off)
      : FirstMesh(run), set_off_(set_off), mover_(new_mover()) {}

  Adaptation adapt(const MonitorSettings& settings) override {
    if (std::exchange(is_adapted_, true)) mover_ = new_mover();
    Target target;
    target.monitor_for = [&](Extent nodes) -> MonitorFunction {
      const std::shared_ptr<Monitor> monitor =
          make_monitor({settings, domain_.with(nodes), run_.names});
      const auto known = std::make_shared<KnownMonitor>(run_, at_start_, nodes);
      return [this, monitor, known](ConstField mesh, Field tensor) {
        known->evaluate(*monitor, time_, mesh, tensor);
      };
    };
    int steps = run_.summary.adaptation_steps;
    target.proceed = [&](double share) {
      return run_.observer.proceed({"adapting", share, ++steps});
    };
    const Stopwatch::Lap lap(run_.watch, Stopwatch::mesh);
    return mover_->adapt(target);
  }

  std::unique_ptr<Settling> settling() override {
    return make_plane_settling(run_, std::move(mover_));
  }

  std::unique_ptr<Evolution> set_off() override { return set_off_(run_, std::move(mover_)); }

 private:
  ConstField mesh() const override { return mover_->mesh(); }
  ConstField parameters() const override { return mover_->parameters(); }
  void report(Field monitor) override { report_on(*mover_, monitor, run_); }

  std::unique_ptr<Mover> new_mover() const {
    MoverSettings settings = run_.problem.mover;
    if (run_.problem.is_coupled()) settings.method = basic_method(domain_.dimensions()).name;
    return make_mover(
        {domain_, settings, run_.problem.smoothing, run_.problem.grid, run_.problem.monitor});
  }

  SetOff set_off_;
  std::unique_ptr<Mover> mover_;
  bool is_adapted_ = false;
};

}  // namespace

std::unique_ptr<FirstMesh> make_moved_mesh(RunContext& run, SetOff set_off) {
  return std::make_unique<MovedMesh>(run, set_off);
}

void fill_identity(Field tensor) {
  kernels::fill(0, tensor);
  for (int a = 0; symmetric_entry(a, a) < tensor.components(); ++a)
    kernels::fill(1, tensor.slice(symmetric_entry(a, a)));
}

Quality quality_of(const Mover& mover, Field monitor, const Problem& problem) {
  if (!mover.moves()) fill_identity(monitor);
  Quality quality = measure_quality(problem.domain, mover.parameters(), monitor);
  if (problem.grid)
    quality.min_jacobian =
        kernels::smallest_jacobian_ratio(mover.mesh(), Chart(*problem.grid).nodes());
  return quality;
}

void report_on(const Mover& mover, Field monitor, RunContext& run) {
  Summary& summary = run.summary;
  summary.quality = quality_of(mover, monitor, run.problem);
  summary.sampling = mover.sampling();
  const SamplingSettings& sampling = run.problem.mover.sampling;
  if (!sampling.paths && summary.sampling.standard_error > sampling.tolerance) {
    summary.notes.push_back(fmt::format(
        "mesh.tolerance was missed at nodes that had {} paths, the most that it may ask for",
        most_chosen_paths));
  }
}

}  // namespace kinemesh
