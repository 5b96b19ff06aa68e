#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include "coupled/dae.hpp"
#include "coupled/leaps.hpp"
#include "coupled/model.hpp"
#include "coupled/points.hpp"
#include "grid/checkpoint.hpp"

namespace kinemesh::coupled {

/// The mesh and all fields at one time.
struct Moment {
  double time = 0;
  Profile<double> profile;
};

/// The length or area of a cell, and a node of it.
struct CellSize {
  double size = 0;
  int node = 0;
};

/// Mesh and fields as one system. Each dimension has its own form of it.
class System : public Dae {
 public:
  System(const Model& model, double tolerance)
      : model_(model), tolerance_(tolerance), units_(model.fields(), 1.0), leaps_(model) {}

  const Model& model() const { return model_; }

  /// The variables, with all algebraic equations met.
  virtual Column<double> pack(Moment moment) const = 0;
  virtual Moment unpack(double time, const double* y) const = 0;
  virtual int node_of(int variable) const = 0;

  /// Sets the size by which each field is measured, and adjusts the monitor to the fields.
  void calibrate(const Moment& moment, Column<double> units) {
    units_ = std::move(units);
    for (std::size_t c = 0; c < model_.negligible.size(); ++c)
      units_[c] = std::max(units_[c], model_.negligible[c] / tolerance_);
    calibrate_monitor(moment);
  }
  void set_tolerance(double tolerance) { tolerance_ = tolerance; }
  /// Only sets the sizes.
  void count_in(Column<double> units) { units_ = std::move(units); }
  const Column<double>& units() const { return units_; }
  /// After a step. The second also comes at the start, as after a step of no length.
  virtual void follow_with_monitor(const Moment& moment) = 0;
  virtual void follow_pace(const Moment& /*moment*/, const double* /*rates*/, double /*step*/) {}
  /// Before a step.
  void start_from(const Moment& moment) {
    leaps_.start_from(moment.time, moment.profile, tolerance_, units_);
  }

  /// Asks more of the nodes' positions, and allows the usual again.
  void tighten_positions() { position_slack_ /= 10; }
  void relax_positions() { position_slack_ = std::min(1.0, 1.01 * position_slack_); }

  /// Whether a step may end on this mesh.
  virtual bool is_valid(const Profile<double>& mesh) const = 0;
  /// Whether it suits the scheme's order.
  virtual bool is_even(const Column<double>& /*x*/) const { return true; }
  virtual CellSize smallest_cell(const Profile<double>& mesh) const = 0;

  /// Throws InputError if a formula gives a value that cannot be used.
  virtual void check(const Moment& moment) const = 0;
  /// The last state, if any, for which a residual was not finite.
  const std::optional<Moment>& last_unusable() const { return last_unusable_; }

  /// Why the method may fail, and what to try.
  virtual std::string advice() const = 0;

  virtual void keep(Checkpoint& checkpoint) { checkpoint.keep(position_slack_, units_); }

 protected:
  virtual void calibrate_monitor(const Moment& moment) = 0;

  double allowance(int field, int node) const {
    return leaps_.allowance(field, node, tolerance_ * units_[field]);
  }

  /// What a field's equations are multiplied by, so that pivots do not depend on its units.
  double per_unit(int field) const {
    return model_.has_elements() ? 1 : power_of_two(1 / units_[field]);
  }
  /// The same for the units of time and length, in the equations that hold a rate.
  double per_rate() const {
    const double volume = model_.dimensions() == 1 ? model_.domain.width(0) : 1;
    return model_.has_elements() ? 1 : power_of_two(model_.span / volume);
  }

  template <class Number>
  bool is_leap(double time, const Points<Number>& nodes) const {
    if constexpr (std::is_same_v<Number, double>) return leaps_.lead_to(time, nodes, units_);
    return false;
  }

  /// Passes on whether the residual at y is usable, and remembers y if not.
  template <class Number>
  bool noting_if_unusable(bool usable, double time, const Number* y) const {
    if constexpr (std::is_same_v<Number, double>) {
      if (!usable) last_unusable_ = unpack(time, y);
    }
    return usable;
  }

  const Model& model_;
  double tolerance_;
  double position_slack_ = 1;
  Column<double> units_;

 private:
  static double power_of_two(double near) { return std::ldexp(1.0, std::ilogb(near)); }

  Leaps leaps_;
  mutable std::optional<Moment> last_unusable_;
};

}  // namespace kinemesh::coupled
