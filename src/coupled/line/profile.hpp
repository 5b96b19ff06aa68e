// A mesh in one dimension with the fields on it, and their differences. Cell j lies between the
// nodes j and j + 1.
#pragma once

#include <algorithm>

#include "coupled/model.hpp"
#include "coupled/points.hpp"

namespace kinemesh::line {

using coupled::Method;
using coupled::Model;
using coupled::Points;
using coupled::Profile;

/// The cells beside each node. At a wall both are the one cell there.
struct Links {
  int cells;
  bool periodic;

  int left(int node) const { return node > 0 ? node - 1 : (periodic ? cells - 1 : 0); }
  int right(int node) const { return node < cells ? node : (periodic ? 0 : cells - 1); }

  template <class Number>
  Number second_difference(const Column<Number>& in_cells, int cell) const {
    return (in_cells[right(cell + 1)] - in_cells[cell]) - (in_cells[cell] - in_cells[left(cell)]);
  }
};

/// The cross-section, relative to that at the upper end.
template <class Number>
Number section(const Domain& domain, const Number& x) {
  if (domain.symmetry == SymmetryKind::slab) return 1;
  const Number radius = x / domain.upper[0];
  return domain.symmetry == SymmetryKind::cylinder ? radius : radius * radius;
}

/// The volumes of the left and the right half of each cell.
template <class Number>
Columns<Number> half_volumes(const Domain& domain, const Column<Number>& x) {
  Columns<Number> halves(2, Column<Number>(x.size() - 1));
  for (std::size_t j = 0; j + 1 < x.size(); ++j) {
    const Number width = x[j + 1] - x[j];
    if (domain.symmetry == SymmetryKind::slab) {
      halves[0][j] = halves[1][j] = 0.5 * width;
      continue;
    }
    const Number middle = 0.5 * (x[j] + x[j + 1]);
    for (const int side : {0, 1}) {  // Simpson's rule is exact here
      const Number& end = x[j + side];
      halves[side][j] = width *
                        (section(domain, end) + 4 * section(domain, 0.5 * (end + middle)) +
                         section(domain, middle)) /
                        12;
    }
  }
  return halves;
}

/// Of the nodes. The two ends of a ring each have their part.
template <class Number>
Column<Number> volumes_from(const Columns<Number>& halves) {
  Column<Number> volumes(halves[0].size() + 1);
  for (std::size_t j = 0; j < halves[0].size(); ++j) {
    for (const int side : {0, 1}) volumes[j + side] += halves[side][j];
  }
  return volumes;
}

template <class Number>
Column<Number> differences(const Column<Number>& values) {
  Column<Number> result(values.size() - 1);
  for (std::size_t j = 0; j < result.size(); ++j) result[j] = values[j + 1] - values[j];
  return result;
}

template <class Number>
Column<Number> means(const Column<Number>& values) {
  Column<Number> result(values.size() - 1);
  for (std::size_t j = 0; j < result.size(); ++j) result[j] = 0.5 * (values[j] + values[j + 1]);
  return result;
}

template <class Number>
struct Shape {
  Shape(double at_time, Profile<Number> profile, bool periodic)
      : time(at_time),
        links{static_cast<int>(profile.x.size()) - 1, periodic},
        widths(differences(profile.x)),
        nodes{std::move(profile.x), std::move(profile.fields)} {
    for (const Column<Number>& u : nodes.values) {
      const Column<Number> rises = differences(u);
      Column<Number>& in_cells = slopes.emplace_back(links.cells);
      for (int j = 0; j < links.cells; ++j) in_cells[j] = rises[j] / widths[j];
      Column<Number>& at_nodes = nodes.slopes.emplace_back(links.cells + 1);
      for (int i = 0; i <= links.cells; ++i) {
        const int left = links.left(i);
        const int right = links.right(i);
        at_nodes[i] = (rises[left] + rises[right]) / (widths[left] + widths[right]);
      }
    }
  }

  /// At the nodes; a wall takes the value next to it.
  Columns<Number> curvatures() const {
    Columns<Number> result;
    for (const Column<Number>& slope : slopes) {
      Column<Number>& curvature = result.emplace_back(links.cells + 1);
      for (int i = 0; i <= links.cells; ++i) {
        const int node = links.periodic ? i : std::clamp(i, 1, links.cells - 1);
        const int left = links.left(node);
        const int right = links.right(node);
        curvature[i] = 2 * (slope[right] - slope[left]) / (widths[left] + widths[right]);
      }
    }
    return result;
  }

  double time;
  Links links;
  Column<Number> widths;
  Points<Number> nodes;    ///< with central slopes
  Columns<Number> slopes;  ///< in the cells
};

/// The largest ratio of two neighbouring cells, either way up.
inline double neighbour_ratio(const Column<double>& widths, const Links& links) {
  double largest = 1;
  for (int j = 0; j < links.cells; ++j) {
    const double ratio = widths[j] / widths[links.left(j)];
    largest = std::max({largest, ratio, 1 / ratio});
  }
  return largest;
}

}  // namespace kinemesh::line
