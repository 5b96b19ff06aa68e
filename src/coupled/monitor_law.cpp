#include "coupled/monitor_law.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/core/math.hpp"

namespace kinemesh::coupled {
MonitorLaw::MonitorLaw(const Model& model)
    : settings_(model.monitor),
      length_(model.domain.length()),
      law_(settings_.info().law.value()),
      weights_(settings_.indicator ? 1 : model.fields(),
               Ramp(std::sqrt(settings_.alpha.value_or(0)))) {
  const std::optional<Formula>& formula =
      settings_.density ? settings_.density : settings_.indicator;
  if (formula) formula_.emplace(std::vector{*formula}, model.names, model.dimensions());
}

bool MonitorLaw::has_goal() const {
  if (settings_.alpha || settings_.density) return false;
  return settings_.contrast ? *settings_.contrast > 1 : settings_.beta > 0;
}

template <class Number>
Column<Number> MonitorLaw::squares(const Columns<Number>& measures,
                                   const Column<double>& weights) const {
  Column<Number> sums(measures.front().size());
  for (std::size_t c = 0; c < measures.size(); ++c) {
    if (!formula_ && !settings_.watches(static_cast<int>(c))) continue;
    for (std::size_t p = 0; p < sums.size(); ++p) {
      const Number term = weights[c] * measures[c][p];
      sums[p] += term * term;
    }
  }
  return sums;
}

template <class Number>
Column<Number> MonitorLaw::from_squares(Column<Number> q, double intensity) const {
  const double exponent = law_.exponent;
  if (exponent == 0.5) {
    for (Number& value : q) value = sqrt(1 + intensity * value);
  } else {
    for (Number& value : q) value = pow(1 + intensity * value, exponent);
  }
  return q;
}

template <class Number>
Column<Number> MonitorLaw::operator()(double time, const Columns<Number>& measures) const {
  if (settings_.density) return measures.front();
  Column<double> weights(weights_.size());
  for (std::size_t c = 0; c < weights.size(); ++c) weights[c] = weights_[c].at(time);
  return from_squares(squares(measures, weights), 1);
}

template Column<double> MonitorLaw::operator()(double, const Columns<double>&) const;
template Column<Dual> MonitorLaw::operator()(double, const Columns<Dual>&) const;

double MonitorLaw::beta_for(const Survey& survey, const Column<double>& q) const {
  Column<double> magnitudes = q;
  for (double& value : magnitudes) value = std::sqrt(value);
  return settings_.beta_for(survey.mean(magnitudes), survey.mean(q));
}

double MonitorLaw::fulfilment(const Survey& survey, const Column<double>& q, double beta,
                              double intensity) const {
  const Column<double> values = from_squares(q, intensity);
  if (settings_.contrast) return (survey.peak(values) - 1) / (*settings_.contrast - 1);
  return (survey.mean(values) - 1) * (1 / beta - 1);
}

// By secants in the logarithms, where the fulfilment is all but a line whose slope lies between the
// law's exponent and 1.
void MonitorLaw::fit_intensity(const Survey& survey, const Column<double>& q) {
  constexpr double least = 1e-30;
  constexpr double most = 1e4;  // keeps fields that have all but died away from steering the mesh
  const double beta = beta_for(survey, q);
  double slope = law_.exponent;
  fulfilment_ = fulfilment(survey, q, beta, intensity_);
  for (int iteration = 0; iteration < 50 && !(std::abs(fulfilment_ - 1) < 1e-9); ++iteration) {
    const double factor = fulfilment_ > 0 ? std::pow(fulfilment_, -1 / slope) : 1e10;
    const double last = std::exchange(intensity_, std::clamp(factor * intensity_, least, most));
    if (intensity_ == last) return;
    const double before = std::exchange(fulfilment_, fulfilment(survey, q, beta, intensity_));
    const double secant = std::log(fulfilment_ / before) / std::log(intensity_ / last);
    slope = std::isfinite(secant) ? std::clamp(secant, law_.exponent, 1.0) : 1;
  }
}

void MonitorLaw::calibrate(const Survey& survey, const Column<double>& units, double duration) {
  Column<double> weights(weights_.size(), 1);
  if (formula_) {
    const double mean = std::sqrt(survey.mean(squares(survey.measures, weights)));
    if (mean > 1e-100) weights[0] = 1 / mean;
  } else {
    for (std::size_t c = 0; c < weights.size(); ++c)
      weights[c] = std::pow(length_, law_.order) / units[c];
  }
  const Column<double> q = squares(survey.measures, weights);
  fit_intensity(survey, q);
  for (std::size_t c = 0; c < weights.size(); ++c)
    weights_[c].head_for(weights[c] * std::sqrt(intensity_), survey.time, duration);
  calibrated_at_ = survey.time;
}

void MonitorLaw::follow(const Survey& survey, const Column<double>& units) {
  constexpr double drift = 1.3;
  Column<double> goals(weights_.size());
  for (std::size_t c = 0; c < goals.size(); ++c) goals[c] = weights_[c].goal();
  const Column<double> q = squares(survey.measures, goals);
  const double now = fulfilment(survey, q, beta_for(survey, q), 1);
  const bool could_be_stronger = fulfilment_ > 0.999;
  if (now < drift && (!could_be_stronger || now > 1 / drift)) return;
  calibrate(survey, units, (survey.time - calibrated_at_) / 2);
}

void MonitorLaw::check(double time, const Points<double>& points) const {
  if (formula_)
    formula_->checked(settings_.density ? Allowed::positive : Allowed::finite, time, points);
}

}  // namespace kinemesh::coupled
