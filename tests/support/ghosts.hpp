// Fills the ghosts of a field, and compares them with a formula that holds beyond the mesh too.
#pragma once

#include <cmath>
#include <vector>

#include "kernels/halo/halo.hpp"

namespace kinemesh::testing {

/// A factor that each rule continues exactly.
inline double profile(const Axis& axis, Halo::Rule rule, int index) {
  if (axis.count == 1) return 1;
  const double share = index / (axis.count - 1.0);
  if (axis.periodic) return 2 + std::sin(2 * M_PI * share + 1);
  if (rule == Halo::mirror) return 2 + std::cos(M_PI * share);
  if (rule == Halo::parabola) return 1 + share + 3 * share * share;
  return std::exp(std::clamp(share, 0.0, 1.0));
}

inline double formula_at(const Extent& nodes, const Halo& halo, const Index<3>& node, int c) {
  double value = 1 + c;
  for (int a = 0; a < 3; ++a) value *= profile(nodes.axis(a), halo.at_walls, node[a]);
  return value + (nodes.periodic(c) ? halo.periods.at(c) * node[c] / (nodes[c] - 1) : 0);
}

template <class Visit>
void visit_box(const Box& box, const Visit& visit) {
  for (int c = 0; c < box.components; ++c) {
    for (int k = box[2].first; k < box[2].end; ++k) {
      for (int j = box[1].first; j < box[1].end; ++j) {
        for (int i = box[0].first; i < box[0].end; ++i) visit(Index<3>{i, j, k}, c);
      }
    }
  }
}

/// Starts from the nodes that this rank alone answers for. Returns how many values are then wrong.
inline int count_wrong_ghosts(const Extent& nodes, const Halo& halo) {
  constexpr double unset = -77;
  const Array<> field("test", nodes, 3);
  const Box all = field.padded_values();
  double* first = field.address({all[0].first, all[1].first, all[2].first});
  std::vector<double> host(
      field.address({all[0].end - 1, all[1].end - 1, all[2].end - 1}, 2) + 1 - first, unset);
  const auto value = [&](const Index<3>& node, int c) -> double& {
    return host[field.address(node, c) - first];
  };

  visit_box(nodes.distinct().times(3), [&](const Index<3>& node, int c) {
    value(node, c) = formula_at(nodes, halo, node, c);
  });
  memory::copy_to_device(first, host.data(), host.size() * sizeof(double));
  halo.fill(field);
  memory::copy_to_host(host.data(), first, host.size() * sizeof(double));
  if (nodes.held().count() == 0) return 0;

  int wrong = 0;
  visit_box(all, [&](const Index<3>& node, int c) {
    bool is_beyond_wall = false;
    for (int a = 0; a < 3; ++a)
      is_beyond_wall =
          is_beyond_wall || (!nodes.periodic(a) && (node[a] < 0 || node[a] >= nodes[a]));
    const double exact = formula_at(nodes, halo, node, c);
    if (is_beyond_wall && halo.at_walls == Halo::untouched) {
      wrong += !(value(node, c) < unset / 2);  // it may have gained periods
    } else {
      wrong += !(std::abs(value(node, c) - exact) < 1e-9 * (1 + std::abs(exact)));
    }
  });
  return wrong;
}

/// The first so many counts, with a seam for each bit of `seams`.
inline Extent mesh_of(int dimensions, const Index<3>& counts, int seams, int ghosts) {
  Extent nodes(counts[0], dimensions > 1 ? counts[1] : 1, dimensions > 2 ? counts[2] : 1);
  for (int a = 0; a < dimensions; ++a) nodes = nodes.with_seam(a, is_far(seams, a) == 1);
  return nodes.with_ghosts(ghosts);
}

}  // namespace kinemesh::testing
