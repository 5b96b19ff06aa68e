#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "coupled/formulas.hpp"
#include "coupled/model.hpp"
#include "coupled/ramp.hpp"
#include "grid/checkpoint.hpp"

namespace kinemesh::coupled {

/// The monitor along a line of nodes: a user's density, or M = (1 + q)^exponent, where q sums the
/// weighted squares of some measures. They are the fields' slopes or curvatures, or an indicator.
class MonitorLaw {
 public:
  explicit MonitorLaw(const Model& model);

  /// The density or the indicator, which is then the one measure.
  const std::optional<Formulas>& formula() const { return formula_; }
  bool is_density() const { return settings_.density.has_value(); }
  bool is_of_curvature() const { return law_.order == 2; }

  /// M, where the measures were taken.
  template <class Number>
  Column<Number> operator()(double time, const Columns<Number>& measures) const;

  /// What the weights are fitted to.
  struct Survey {
    double time;
    Columns<double> measures;
    /// Of values that lie where the measures do.
    std::function<double(const Column<double>&)> mean;
    std::function<double(const Column<double>&)> peak;
  };

  /// Whether there are weights to fit. The next two are for that case only.
  bool has_goal() const;

  /// Measures each field in its unit, and sets the weights that give the features their share.
  /// They get there over `duration`.
  void calibrate(const Survey& survey, const Column<double>& units, double duration = 0);

  /// Calibrates anew, and gradually, if the fields have changed so much that the share is no longer
  /// near.
  void follow(const Survey& survey, const Column<double>& units);

  /// Throws InputError if a formula of the user's gives an unusable value.
  void check(double time, const Points<double>& points) const;

  void keep(Checkpoint& checkpoint) { checkpoint.keep(weights_, calibrated_at_, fulfilment_); }

 private:
  template <class Number>
  Column<Number> squares(const Columns<Number>& measures, const Column<double>& weights) const;
  template <class Number>
  Column<Number> from_squares(Column<Number> q, double intensity) const;

  double beta_for(const Survey& survey, const Column<double>& q) const;
  /// By how much the mean of M exceeds 1, over what beta asks for; or its peak, with a contrast.
  double fulfilment(const Survey& survey, const Column<double>& q, double beta,
                    double intensity) const;
  void fit_intensity(const Survey& survey, const Column<double>& q);

  MonitorSettings settings_;
  double length_;
  LineLaw law_;
  std::optional<Formulas> formula_;
  std::vector<Ramp> weights_;  ///< of each measure
  double calibrated_at_ = 0;
  double fulfilment_ = 0;  ///< at the last calibration
  double intensity_ = 1;   ///< the same; only a first guess for the next
};

}  // namespace kinemesh::coupled
