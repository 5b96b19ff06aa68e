// The weights of the wide schemes along one axis, in index space. docs/order.md derives them.
//
// Face i lies between the nodes i and i + 1. The walls are faces too: -1 at the first node, and
// n - 1 at the last.
#pragma once

#include <array>
#include <vector>

#include "kernels/core/extent.hpp"

namespace kinemesh {

enum class Difference {
  face_value,  ///< from the nodes
  face_slope,
  node_slope,
  /// From the faces to the nodes. It is the derivative times the node's weight in a quadrature, so
  /// its sum is exactly the difference between the two walls.
  divergence,
  /// The same from the differences of neighbouring faces, which belong to the nodes between them.
  divergence_of_rises
};

constexpr bool ends_on_faces(Difference kind) {
  return kind == Difference::face_value || kind == Difference::face_slope;
}

/// The weights of consecutive sources.
struct DifferenceRow {
  int first;
  std::vector<double> weights;
};

struct DifferenceFormula {
  DifferenceRow centred;  ///< whose `first` counts from the result's index
  Span results;
  Span inner;                       ///< the results that are centred
  std::vector<DifferenceRow> low;   ///< of those before them
  std::vector<DifferenceRow> high;  ///< and after

  bool is_centred(int index) const {
    return low.empty() || (index >= inner.first && index < inner.end);
  }
  const DifferenceRow& row_of(int index) const {
    if (is_centred(index)) return centred;
    return index < inner.first ? low[index - results.first] : high[index - inner.end];
  }
  Span sources_of(int index) const {
    const DifferenceRow& row = row_of(index);
    const int first = row.first + (is_centred(index) ? index : 0);
    return {first, first + static_cast<int>(row.weights.size())};
  }
};

struct SchemeOrder {
  int order = 2;
  /// Such a scheme only measures the error of a lower one, and need not be stable.
  bool only_measures = false;

  /// How far a formula reads, and so how many ghosts it needs.
  int reach() const { return order / 2; }
};

/// Which ends of an axis lie at the centre of a round body, whose cross-section grows with `power`.
struct Centres {
  std::array<bool, 2> at_end{};
  int power = 0;
};

class DifferenceFormulas {
 public:
  /// An axis with few nodes gets the highest order that fits between its walls.
  DifferenceFormulas(const Axis& axis, SchemeOrder scheme, Centres centres = {});

  const DifferenceFormula& operator[](Difference kind) const {
    return formulas_.at(static_cast<int>(kind));
  }

 private:
  std::array<DifferenceFormula, 5> formulas_;
};

/// Between two walls.
int fewest_nodes_for(int order);

/// The weights by which values at these places give their polynomial at `at`, or its slope.
std::vector<double> lagrange_weights(const std::vector<double>& places, double at,
                                     bool of_slope = false);

}  // namespace kinemesh
