#pragma once

#include <map>
#include <optional>

#include "coupled/known_fields.hpp"
#include "coupled/line/elements.hpp"
#include "coupled/line/mesh_equation.hpp"
#include "coupled/line/monitor.hpp"
#include "coupled/line/wide_equations.hpp"
#include "coupled/system.hpp"
#include "monitor/line_smoothing.hpp"
#include "pde/scale.hpp"

namespace kinemesh::line {

/// Mesh and fields as one banded system. A node's block holds its fields, its position if it moves,
/// and the smoothed monitor of the cell to its right if there is one. Given fields and prescribed
/// values have algebraic equations.
class System : public coupled::System {
 public:
  System(const Model& model, const Profile<double>& first, double tolerance)
      : System(model, first, tolerance, {model.accuracy.order}) {}
  System(const Model& model, const Profile<double>& first, double tolerance, SchemeOrder scheme);

  Pattern pattern() const override;
  bool evaluate(double time, const double* y, const double* rates, double* residual) const override;
  bool evaluate(double time, const Dual* y, const Dual* rates, Dual* residual) const override;
  void allowances(const double* y, double* result) const override;

  Column<double> pack(coupled::Moment moment) const override;
  coupled::Moment unpack(double time, const double* y) const override {
    return {time, levelled(profile_of(y, Part::state))};
  }
  int node_of(int variable) const override;

  void follow_with_monitor(const coupled::Moment& moment) override;

  void follow_pace(const coupled::Moment& moment, const double* rates, double step) override;

  /// The nodes must be in order, and neighbouring cells keep the method's bound on their ratio.
  bool is_valid(const Profile<double>& mesh) const override;
  coupled::CellSize smallest_cell(const Profile<double>& mesh) const override;
  void check(const coupled::Moment& moment) const override;
  std::string advice() const override;
  void keep(Checkpoint& checkpoint) override;

  Shape<double> shape_of(const coupled::Moment& moment) const {
    return {moment.time, moment.profile, model_.periodic()};
  }
  const Monitor& monitor() const { return monitor_; }

  /// Where the nodes do not move by themselves: puts them there, with these speeds or at rest.
  void place(const Column<double>& x, const Column<double>& speeds = {}) {
    first_mesh_ = x;
    speeds_ = speeds;
  }
  bool is_even(const Column<double>& x) const override { return !wide_ || wide_->is_even(x); }

  /// The variables as they are, without the level of a field that floats; and the other way.
  Profile<double> state_in(const double* y) const { return profile_of(y, Part::state); }
  Profile<double> rates_in(const double* rates) const { return profile_of(rates, Part::rates); }
  Column<double> variables_of(const Profile<double>& profile) const;

  Equations& equations() { return equations_; }
  Imbalance imbalance(const coupled::Moment& moment, int unknown) const;

 private:
  enum class Part { state, rates };

  void calibrate_monitor(const coupled::Moment& moment) override;

  /// Where a node's block begins. A ring is numbered from both ends, which keeps the band narrow.
  int block_of(int node) const;
  bool has_smoothed_monitor() const { return width_ > monitor_slot_; }

  bool is_wide() const { return wide_ && !equations_.is_stabilised(); }

  /// Of the nodes, without their derivatives. The closing node of a ring has none.
  template <class Number>
  Column<double> volumes_of(const Column<Number>& x) const;
  template <class Number>
  double mean_of(const Column<Number>& x, const Column<Number>& u) const;
  template <class Number>
  Column<Number> monitor_in(const Shape<Number>& shape) const {
    return averaged(monitor_(shape), model_.smoothing, model_.periodic());
  }
  template <class Number>
  Profile<Number> profile_of(const Number* y, Part part) const;
  /// The variables of a field that floats are its differences from the first node.
  template <class Number>
  Profile<Number> levelled(Profile<Number> profile) const;
  template <class Number>
  void pin_floating(const Shape<Number>& shape, const Number* y, Columns<Number>& residuals) const;
  template <class Number>
  void move_ends(const Shape<Number>& shape, const Column<Number>& speeds, const Number* y,
                 Column<Number>& of_nodes) const;
  template <class Number>
  void add_fields(const Shape<Number>& shape, const Profile<Number>& rates,
                  Profile<Number>& residuals) const;
  template <class Number>
  bool steer(const Shape<Number>& shape, const Column<Number>& speeds, const Number* y,
             const Number* rates, Number* residual, Column<Number>& of_nodes) const;
  template <class Number>
  bool residual_of(double time, const Number* y, const Number* rates, Number* residual) const;

  Equations equations_;
  std::optional<WideEquations> wide_;
  Elements elements_;
  coupled::KnownFields givens_;
  Monitor monitor_;
  Steering steering_;
  std::optional<coupled::Formulas> speed_;  ///< of the characteristics
  std::optional<coupled::Formulas> wall_speeds_;
  std::map<int, double> levels_;  ///< the means of the fields that float
  Column<double> first_mesh_;
  Column<double> first_sizes_;  ///< of the unknowns
  Column<double> speeds_;       ///< that place() has given
  int nodes_;                   ///< without a closing one
  int monitor_slot_;
  int width_;
  double monitor_lag_ = 0;
};

}  // namespace kinemesh::line
