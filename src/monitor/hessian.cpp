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
        measure_(request.domain.measure()),
        hessian_("monitor::hessian", request.domain.nodes, tensor_entries(request.domain.nodes)) {}

  void evaluate(const State& state, Field tensor) override {
    kernels::Summand summand = kernels::Summand::first;
    kernels::Moments sizes;
    for (int c = 0; c < state.fields.components(); ++c) {
      if (!settings_.watches(c)) continue;
      const ConstField u = state.fields.slice(c);
      kernels::hessians(state.in_box(), u, hessian_);
      // The basic methods of a solid read only the largest eigenvalue.
      if (!settings_.anisotropy && u.is_solid()) kernels::reduce_to_norm(hessian_);
      sizes = kernels::add_curvatures(state.in_box(), hessian_, squared_length_ * per_range(u),
                                      summand, tensor);
      summand = kernels::Summand::further;
    }
    const double ratio = least_ratio(sizes.first / measure_);
    const double beta = settings_.beta_for(sizes.first / measure_, sizes.second / measure_);
    kernels::monitor_from_curvatures(
        {beta > 0 ? intensity(state.in_box(), tensor, beta, ratio) : 0, ratio}, tensor);
  }

  void keep(Checkpoint& checkpoint) override { checkpoint.keep(log_intensity_); }

 private:
  /// Of two curvatures. Their mean is about a front's length over its width, and round a short one
  /// long cells would buckle. With no bound, the mesh along a straight front never settles.
  double least_ratio(double mean_curvature) const {
    if (!settings_.anisotropy) return 0;
    const double most = hessian_.is_solid() ? 1e3 : 1e4;  // or rounding swamps the determinant
    return 1 / std::clamp(*settings_.anisotropy * mean_curvature, 10.0, most);
  }

  /// Newton's method in logarithms, from the last answer. The function is convex there.
  double intensity(ConstField mesh, ConstField curvatures, double beta, double ratio) {
    const double wanted = 1 / (1 - beta);  // the mean of det(M)^(2/(d+4))
    // A field with less curvature than this allows for is plane, but for rounding.
    const double largest = std::log(1e3);
    constexpr double longest_step = 3;
    for (int iteration = 0; iteration < 50; ++iteration) {
      const auto [mean, slope] =
          kernels::concentration(mesh, curvatures, {std::exp(log_intensity_), ratio});
      const double step = slope > 0 ? std::log(wanted / mean) * mean / slope : longest_step;
      const double last = log_intensity_;
      log_intensity_ = std::min(last + std::clamp(step, -longest_step, longest_step), largest);
      if (std::abs(log_intensity_ - last) < 1e-3) break;  // leaves about the square of that
    }
    return std::exp(log_intensity_);
  }

  MonitorSettings settings_;
  double squared_length_;
  double measure_;
  Array<> hessian_;
  double log_intensity_ = 0;
};

}  // namespace

std::unique_ptr<Monitor> make_hessian_monitor(const MonitorRequest& request) {
  return std::make_unique<HessianMonitor>(request);
}

}  // namespace kinemesh
