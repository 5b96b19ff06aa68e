// The order of a run's scheme, and how its error is found.
#pragma once

#include <optional>
#include <string>

#include "kinemesh/error.hpp"

namespace kinemesh {

class Expression;
struct Domain;
struct Problem;

enum class Estimator {
  none,
  transport,  ///< an equation for the error is solved beside those for the fields
  twin        ///< a second run, on half the cells, is compared
};

struct Accuracy {
  int order = 2;                 ///< in space
  bool order_is_chosen = false;  ///< by the program, which may then lower it
  /// On each unknown's root mean square error at every output, as a share of its range.
  std::optional<double> tolerance;
  Estimator estimator = Estimator::none;
  bool is_smooth = false;  ///< whether roughness_of() has found nothing
  /// Whether another attempt follows if this one goes wrong, so that it ends at the first sign.
  bool is_provisional = false;

  /// How many nodes an interpolation takes each way, to lose nothing of that order.
  int patch_points() const { return order > 2 ? order + 2 : 2; }
  /// The ghosts that the schemes need.
  int reach() const { return order / 2 + (estimator == Estimator::transport ? 1 : 0); }
};

/// Along any axis.
int fewest_nodes_of(const Problem& problem);

/// The highest order that the method has for these equations, and what limits it.
struct OrderLimit {
  int order;
  std::string cause{};
};
OrderLimit order_limit_of(const Problem& problem);

/// The origin of a term, a start or a condition that keeps the solution from being smooth, or that
/// the nodes could miss.
std::optional<std::string> roughness_of(const Problem& problem);

/// Whether the nodes will lie on smooth lines, as far as can be told beforehand.
bool has_smooth_mesh(const Problem& problem);

/// What ends a run on a mesh whose cells do not suit its order.
Failure uneven_mesh(const Problem& problem, double time);

bool jumps_in_space(const Expression& data, const Domain& domain);

}  // namespace kinemesh
