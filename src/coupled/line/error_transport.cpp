#include "coupled/line/error_transport.hpp"

#include <cmath>

namespace kinemesh::line {
namespace {

Model with_prescribed_mesh(Model model) {
  model.form = Method::fixed;
  return model;
}

Column<double> combined(Column<double> a, double factor, const Column<double>& b) {
  for (std::size_t n = 0; n < a.size(); ++n) a[n] += factor * b[n];
  return a;
}

}  // namespace

ErrorTransport::ErrorTransport(const System& system, const Profile<double>& first)
    : followed_(system),
      model_(with_prescribed_mesh(system.model())),
      own_(model_, first, 1),
      finer_(model_, first, 1, {model_.accuracy.order + 2, true}),
      solver_(own_, 1, 1),
      y_(own_.variables_of(first)),
      errors_{Column<double>(y_.size()), Column<double>(y_.size())} {}

Column<double> ErrorTransport::place(const Profile<double>& state, const Column<double>& speeds) {
  for (System* system : {&own_, &finer_}) {
    system->place(state.x, speeds);
    if (system->units() == followed_.units()) continue;
    system->count_in(followed_.units());
    factorised_for_ = 0;
  }
  is_sound_ = is_sound_ && finer_.is_even(state.x);
  return own_.variables_of(state);
}

void ErrorTransport::follow(const Integrator& integrator, bool must_arrive) {
  constexpr int steps_in_one = 2;
  const Column<double> lack = integrator.lack_of_rates();
  missed_.resize(lack.size());
  missed_ = combined(std::move(missed_), integrator.last_step(), lack);
  length_ += integrator.last_step();
  if (++steps_ < steps_in_one && !must_arrive) return;

  const Column<double> rates(integrator.rates(), integrator.rates() + lack.size());
  advance(integrator.time(), followed_.state_in(integrator.y()),
          followed_.rates_in(combined(rates, 1 / length_, missed_).data()));
  steps_ = 0;
  last_length_ = std::exchange(length_, 0);
  missed_.clear();
}

void ErrorTransport::advance(double time, const Profile<double>& state,
                             const Profile<double>& rates) {
  y_ = place(state, rates.x);
  if (!is_sound_) return;
  // Steps that grow faster than this would make the formula of order two unstable.
  const double ratio = length_ < 2.4 * last_length_ ? length_ / last_length_ : 0;
  const double by_error = (1 + 2 * ratio) / (1 + ratio) / length_;
  Column<double> known(y_.size());
  for (std::size_t n = 0; n < known.size(); ++n) {
    known[n] =
        (ratio * ratio / (1 + ratio) * errors_[1][n] - (1 + ratio) * errors_[0][n]) / length_;
  }
  errors_[1] = errors_[0];
  is_sound_ = improve(time, own_.variables_of(rates), by_error, known, errors_[0]);
}

void ErrorTransport::settle(const coupled::Moment& moment, double length) {
  const Column<double> rest(y_.size());
  place(moment.profile, {});
  y_ = own_.pack(moment);
  is_sound_ = is_sound_ && improve(moment.time, rest, 1 / length, rest, errors_[0]);
}

bool ErrorTransport::improve(double time, const Column<double>& rates, double by_error,
                             const Column<double>& known, Column<double>& error) {
  constexpr int most_uses = 6;
  if (std::abs(factorised_for_ / by_error - 1) > 0.1 || ++uses_of_factors_ == most_uses) {
    if (!solver_.factorise(time, y_, rates, by_error)) return false;
    factorised_for_ = by_error;
    uses_of_factors_ = 0;
  }
  // The factors may be old, but the equation is that of now: a difference gives its linear part.
  double size = 0;
  const Profile<double> parts = own_.rates_in(error.data());
  for (std::size_t c = 0; c < parts.fields.size(); ++c)
    size = std::max(size, magnitude_of(parts.fields[c]) / own_.units()[c]);
  if (model_.moves()) size = std::max(size, magnitude_of(parts.x) / model_.domain.width(0));
  const double share = size > 1e-6 ? 1e-6 / size : 1;
  Column<double> plain(y_.size());
  Column<double> shifted(y_.size());
  Column<double> defect(y_.size());
  if (!own_.evaluate(time, y_.data(), rates.data(), plain.data()) ||
      !own_.evaluate(time, combined(y_, share, error).data(),
                     combined(rates, share, combined(known, by_error, error)).data(),
                     shifted.data()) ||
      !finer_.evaluate(time, y_.data(), rates.data(), defect.data()))
    return false;
  const Column<double> residual = combined(defect, 1 / share, combined(shifted, -1, plain));
  error = combined(std::move(error), -1, solver_.solve(residual));
  return all_finite(error.data(), static_cast<int>(error.size()));
}

Columns<double> ErrorTransport::error() const {
  // Unpacking gives a field that floats its level.
  Profile<double> exact = own_.unpack(0, combined(y_, 1, errors_[0]).data()).profile;
  const Shape<double> found = own_.shape_of(own_.unpack(0, y_.data()));
  for (std::size_t c = 0; c < exact.fields.size(); ++c) {
    // Where the walls are off, the exact values belong to other places.
    for (std::size_t i = 0; i < exact.x.size(); ++i) {
      exact.fields[c][i] -=
          found.nodes.values[c][i] + found.nodes.slopes[c][i] * (exact.x[i] - found.nodes.x[i]);
    }
  }
  return exact.fields;
}

}  // namespace kinemesh::line
