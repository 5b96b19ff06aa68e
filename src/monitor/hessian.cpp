// The monitor that minimises the L2 error of linear interpolation. Its usual form I + |H| has a
// kink where a front is plane, on which the mesh never settles; (I + H^2)^(1/2) has none.
#include <algorithm>
#include <cmath>

#include "kernels/geometry/derivatives.hpp"
#include "kernels/monitor/monitor.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {
namespace {

class HessianMonitor : public Monitor {
 public:
  explicit HessianMonitor(const MonitorRequest& request)
      : settings_(request.settings),
        squared_length_(std::pow(request.domain.length(), 2)),
        concentration_(1 / (1 - request.settings.beta)),
        // In a solid, rounding would swamp the determinant.
        anisotropy_(
            std::min(settings_.anisotropy, request.domain.nodes.is_solid() ? 1e3 : HUGE_VAL)),
        hessian_("monitor::hessian", request.domain.nodes, tensor_entries(request.domain.nodes)) {}

  void evaluate(const State& state, Field tensor) override {
    kernels::Summand summand = kernels::Summand::first;
    for (int c = 0; c < state.fields.components(); ++c) {
      if (!settings_.watches(c)) continue;
      const ConstField u = state.fields.slice(c);
      kernels::hessians(state.in_box(), u, hessian_);
      kernels::add_curvatures(hessian_, squared_length_ * per_range(u), anisotropy_, summand,
                              tensor);
      summand = kernels::Summand::further;
    }
    kernels::monitor_from_curvatures(concentration_ > 1 ? intensity(state.in_box(), tensor) : 0,
                                     tensor);
  }

  void keep(Checkpoint& checkpoint) override { checkpoint.keep(log_intensity_); }

 private:
  /// Newton's method in logarithms, from the last answer. The function is convex there.
  double intensity(ConstField mesh, ConstField curvatures) {
    // A field with less curvature than this allows for is plane, but for rounding.
    const double largest = std::log(1e3);
    constexpr double longest_step = 3;
    for (int iteration = 0; iteration < 50; ++iteration) {
      const auto [mean, slope] = kernels::concentration(mesh, curvatures, std::exp(log_intensity_));
      const double step = slope > 0 ? std::log(concentration_ / mean) * mean / slope : longest_step;
      const double last = log_intensity_;
      log_intensity_ = std::min(last + std::clamp(step, -longest_step, longest_step), largest);
      if (std::abs(log_intensity_ - last) < 1e-3) break;  // leaves about the square of that
    }
    return std::exp(log_intensity_);
  }

  MonitorSettings settings_;
  double squared_length_;
  double concentration_;  ///< the mean that det(M)^(2/(d+4)) is to have
  double anisotropy_;
  Array<> hessian_;
  double log_intensity_ = 0;
};

}  // namespace

std::unique_ptr<Monitor> make_hessian_monitor(const MonitorRequest& request) {
  return std::make_unique<HessianMonitor>(request);
}

}  // namespace kinemesh
