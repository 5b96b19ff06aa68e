// What the formulas of some fluxes say of their waves. Nothing is told by a field's name.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/fields.hpp"

namespace kinemesh {

/// The ground under a depth, whose slope pushes as the depth's own pressure does. Where the level,
/// depth + factor * bed, is even, the two cancel.
struct Bed {
  int given;
  double factor;
  std::vector<Vector> gravity;  ///< for each unknown of the system: its flux has this depth^2 / 2
};

/// Unknowns that their fluxes link, directly or not. They share their waves.
struct WaveSystem {
  std::vector<int> unknowns;
  /// Whether there are no speeds but a drift, and that plus or minus a speed of sound. This holds
  /// for one or two fields, for shallow water and for gases.
  bool has_three_waves = false;
  bool is_upwind = false;  ///< in all of its fields
  /// A field that must not turn negative: the others are divided by it, or a root is taken of it.
  std::optional<int> depth{};
  bool sound_is_of_depth = false;  ///< alone, and so real wherever there is any depth
  std::optional<Bed> bed{};
};

std::vector<std::vector<int>> linked_by_fluxes(const std::vector<Unknown>& unknowns);
WaveSystem wave_system_of(const std::vector<int>& members, const std::vector<Unknown>& unknowns,
                          const std::vector<Given>& givens);

/// The Jacobian of a system's flux along a normal, as its mean eigenvalue and the rest.
class FluxJacobian {
 public:
  FluxJacobian(const std::vector<int>& members, const std::vector<Unknown>& unknowns,
               const std::array<Expression, 2>& normal);

  const Expression& drift() const { return drift_; }
  /// Of the speed of sound. For any other system, of the most by which a speed can differ from the
  /// drift.
  Expression squared_sound(bool has_three_waves) const;
  /// The product of the rest with a vector.
  std::vector<Expression> rest_times(const std::vector<Expression>& vector) const;

 private:
  Expression drift_;
  std::vector<std::vector<Expression>> rest_;
};

/// In place of a depth, so that a formula has a value on dry ground.
inline constexpr double least_depth = 1e-40;
Expression with_least_depth(const Expression& formula, const std::string& depth,
                            double least = least_depth);

}  // namespace kinemesh
