// The monitors of Huang (2001), section 3, whose direction is the gradient's.
#include <algorithm>
#include <cmath>
#include <optional>

#include "kernels/core/algebra.hpp"
#include "kernels/monitor/monitor.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {
namespace {

class GradientMonitor : public Monitor {
 public:
  GradientMonitor(const MonitorRequest& request, kernels::Anisotropy anisotropy)
      : settings_(request.settings), domain_(request.domain), anisotropy_(anisotropy) {
    if (!settings_.indicator) return;
    evaluator_.emplace(std::vector{settings_.indicator->expression}, request.field_names,
                       domain_.nodes);
    indicator_ = Array<>("monitor::indicator", domain_.nodes);
  }

  void evaluate(const State& state, Field tensor) override {
    const double phi = sum_slopes(state, tensor);
    if (!evaluator_) {
      if (settings_.contrast) {
        kernels::scale(std::pow(contrast_weight(std::sqrt(kernels::largest_trace(tensor))), 2),
                       tensor, tensor);
      }
      kernels::monitor_from_slopes(anisotropy_, std::min(intensity(phi), most_intensity(tensor)),
                                   tensor);
      return;
    }
    evaluator_->evaluate(state, indicator_);
    require(Allowed::finite, settings_.indicator->origin, state, indicator_, indicator_.nodes());
    const double weight = indicator_weight(state.in_box());
    const double integral = kernels::integrate_indicator(state.in_box(), indicator_, weight);
    kernels::monitor_from_indicator(anisotropy_, intensity(integral), indicator_, weight, tensor);
  }

 private:
  /// Returns the integral of phi.
  double sum_slopes(const State& state, Field slopes) const {
    if (state.fields.components() == 0) kernels::fill(0, slopes);
    double integral = 0;
    kernels::Summand summand = kernels::Summand::first;
    for (int c = 0; c < state.fields.components(); ++c) {
      if (!settings_.watches(c)) continue;
      const ConstField u = state.fields.slice(c);
      const double weight =
          settings_.alpha ? std::sqrt(*settings_.alpha) : domain_.length() * per_range(u);
      integral = kernels::add_slopes(state.in_box(), u, weight, summand, slopes);
      summand = kernels::Summand::further;
    }
    return integral;
  }

  /// The weight that takes sqrt(1 + (weight largest)^2) to the contrast.
  double contrast_weight(double largest) const {
    return largest > 1e-100 ? std::sqrt(std::pow(*settings_.contrast, 2) - 1) / largest : 0;
  }

  /// An indicator is measured against its own mean, which frees it of units.
  double indicator_weight(ConstField mesh) const {
    if (settings_.alpha) return std::sqrt(*settings_.alpha);
    if (settings_.contrast) return contrast_weight(kernels::bounds(indicator_).magnitude());
    const double mean = kernels::integrate_magnitude(mesh, indicator_) / domain_.measure();
    return mean > 1e-290 ? 1 / mean : 0;
  }

  /// Huang (21): the features get the share beta of the integral of the first eigenvalue.
  double intensity(double integral_of_phi) const {
    if (settings_.alpha || settings_.contrast) return 1;
    if (integral_of_phi <= 0) return 0;
    return settings_.beta / (1 - settings_.beta) * domain_.measure() / integral_of_phi;
  }

  double most_intensity(ConstField slopes) const {
    if (!settings_.ceiling) return HUGE_VAL;
    return (*settings_.ceiling - 1) / (std::sqrt(1 + kernels::largest_trace(slopes)) - 1);
  }

  MonitorSettings settings_;
  Domain domain_;
  kernels::Anisotropy anisotropy_;
  std::optional<Evaluator> evaluator_;
  Array<> indicator_;
};

}  // namespace

std::unique_ptr<Monitor> make_arclength_monitor(const MonitorRequest& request) {
  return std::make_unique<GradientMonitor>(request, kernels::Anisotropy::arclength);
}

std::unique_ptr<Monitor> make_winslow_monitor(const MonitorRequest& request) {
  return std::make_unique<GradientMonitor>(request, kernels::Anisotropy::winslow);
}

std::unique_ptr<Monitor> make_harmonic_monitor(const MonitorRequest& request) {
  return std::make_unique<GradientMonitor>(request, kernels::Anisotropy::harmonic);
}

}  // namespace kinemesh
