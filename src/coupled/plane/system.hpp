#pragma once

#include <optional>

#include "coupled/known_fields.hpp"
#include "coupled/plane/elements.hpp"
#include "coupled/plane/steering.hpp"
#include "coupled/system.hpp"

namespace kinemesh::plane {

/// Mesh and fields as one sparse system. A node's block holds its unknowns, and x and y if it
/// moves. Prescribed values, and coordinates that a wall holds, have algebraic equations.
class System : public coupled::System {
 public:
  System(const coupled::Model& model, const Profile<double>& first, double tolerance);

  Pattern pattern() const override;
  bool evaluate(double time, const double* y, const double* rates, double* residual) const override;
  bool evaluate(double time, const Dual* y, const Dual* rates, Dual* residual) const override;
  void allowances(const double* y, double* result) const override;

  Column<double> pack(coupled::Moment moment) const override;
  coupled::Moment unpack(double time, const double* y) const override {
    return {time, state_of(time, y)};
  }
  int node_of(int variable) const override { return variable / width_; }

  void follow_with_monitor(const coupled::Moment& moment) override;

  bool is_valid(const Profile<double>& mesh) const override { return smallest_cell(mesh).size > 0; }
  coupled::CellSize smallest_cell(const Profile<double>& mesh) const override;
  void check(const coupled::Moment& moment) const override;
  std::string advice() const override;
  void keep(Checkpoint& checkpoint) override;

 private:
  enum class Part { state, rates };

  void calibrate_monitor(const coupled::Moment& moment) override;

  /// Without the given fields.
  template <class Number>
  Profile<Number> profile_of(const Number* y, Part part) const;
  template <class Number>
  Profile<Number> state_of(double time, const Number* y) const;
  /// With all the derivatives that a formula may read.
  Points<double> nodes_of(const coupled::Moment& moment) const;

  template <class Number>
  bool add_equations(double time, Points<Number>& nodes, const Profile<Number>& rates,
                     Profile<Number>& residuals) const;
  template <class Number>
  bool residual_of(double time, const Number* y, const Number* rates, Number* residual) const;

  Numbering grid_;
  coupled::HostTerms terms_;
  coupled::KnownFields givens_;
  std::optional<Elements> elements_;
  std::optional<Steering> steering_;
  std::optional<coupled::Formulas> velocity_;  ///< of the characteristics
  Profile<double> first_mesh_;
  std::array<std::vector<bool>, 2> held_;
  int width_;
};

}  // namespace kinemesh::plane
