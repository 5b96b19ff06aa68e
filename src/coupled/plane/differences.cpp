#include "coupled/plane/differences.hpp"

namespace kinemesh::plane {

template <class Number>
Differences<Number>::Differences(const Numbering& grid, Points<Number>& nodes)
    : grid_(grid), nodes_(nodes) {
  for (const int axis : {0, 1}) {
    spans_[axis].reserve(grid.count());
    for (int n = 0; n < grid.count(); ++n)
      spans_[axis].push_back({rise(nodes.x, n, axis), rise(nodes.y, n, axis)});
  }
  nodes.slopes.assign(2 * nodes.values.size(), Column<Number>(grid.count()));
  for (std::size_t c = 0; c < nodes.values.size(); ++c) {
    for (int n = 0; n < grid.count(); ++n) {
      const Pair<Number> slope = gradient(nodes.values[c], n);
      for (const int axis : {0, 1}) nodes.slopes[2 * c + axis][n] = slope[axis];
    }
  }
}

template <class Number>
void Differences<Number>::find_curvatures() {
  const int up = grid_.stride(1);
  nodes_.curvatures.assign(3 * nodes_.values.size(), Column<Number>(grid_.count()));
  for (int c = 0; c < static_cast<int>(nodes_.values.size()); ++c) {
    for (int node = 0; node < grid_.count(); ++node) {
      const int n = grid_.inward(grid_.inward(node, 0), 1);
      // Without its tangent plane, the field's second differences owe nothing to the mesh's bends.
      const auto excess = [&](int offset) {
        return nodes_.values[c][n + offset] - nodes_.values[c][n] -
               dot(pair_of(nodes_.slopes, c, n), place(nodes_, n + offset) - place(nodes_, n));
      };
      const Number ii = excess(1) + excess(-1);
      const Number jj = excess(up) + excess(-up);
      const Number ij = 0.25 * (excess(up + 1) + excess(-up - 1) - excess(up - 1) - excess(1 - up));
      const auto solved = [&](const Number& along_i, const Number& along_j) {
        return gradient_from(spans_[0][n], along_i, spans_[1][n], along_j);
      };
      const Pair<Number> by_i = solved(ii, ij);
      const Pair<Number> by_j = solved(ij, jj);
      const Pair<Number> by_x = solved(by_i.x, by_j.x);
      nodes_.curvatures[3 * c][node] = by_x.x;
      nodes_.curvatures[3 * c + 1][node] = by_x.y;
      nodes_.curvatures[3 * c + 2][node] = solved(by_i.y, by_j.y).y;
    }
  }
}

template <class Number>
void Differences<Number>::add_equations(const coupled::HostTerms& terms, double time,
                                        const Profile<Number>& rates,
                                        Columns<Number>& residuals) const {
  const Columns<Number> flux = terms.flux()(time, nodes_);
  const Columns<Number> diffusion = terms.diffusion()(time, nodes_);
  const Columns<Number> source = terms.source()(time, nodes_);
  for (int c = 0; c < terms.count(); ++c) {
    for (int n = 0; n < grid_.count(); ++n) {
      const Number change = rates.fields[c][n] - dot(pair_of(nodes_.slopes, c, n), place(rates, n));
      const Number divergence = gradient(flux[2 * c], n).x + gradient(flux[2 * c + 1], n).y;
      residuals[c][n] += cross(spans_[0][n], spans_[1][n]) * (change + divergence - source[c][n]);
    }
    add_diffusion(c, diffusion, residuals[c]);
  }
  add_walls(terms, time, flux, diffusion, residuals);
}

/// Each edge of the mesh crosses a face of the two volumes round its ends.
template <class Number>
void Differences<Number>::add_diffusion(int c, const Columns<Number>& diffusion,
                                        Column<Number>& residuals) const {
  const Column<Number>& u = nodes_.values[c];
  for (const int axis : {0, 1}) {
    const int other = 1 - axis;
    for (int a = 0; a < grid_.count(); ++a) {
      const int b = grid_.after(a, axis);
      if (b == a) continue;
      const Pair<Number> face = 0.5 * (spans_[other][a] + spans_[other][b]);
      const Pair<Number> slope = gradient_from(place(nodes_, b) - place(nodes_, a), u[b] - u[a],
                                               face, 0.5 * (rise(u, a, other) + rise(u, b, other)));
      const Pair<Number> sum = pair_of(diffusion, c, a) + pair_of(diffusion, c, b);
      const Number inflow = (axis == 0 ? 0.5 : -0.5) * cross(scaled(sum, slope), face);
      residuals[a] -= inflow;
      residuals[b] += inflow;
    }
  }
}

/// The divergence has let the flux out already.
template <class Number>
void Differences<Number>::add_walls(const coupled::HostTerms& terms, double time,
                                    const Columns<Number>& flux, const Columns<Number>& diffusion,
                                    Columns<Number>& residuals) const {
  for (int side = 0; side < side_count; ++side) {
    const std::vector<int>& wall = terms.wall_nodes(side);
    const int axis = 1 - side / 2;
    const Columns<Number> data = terms.wall_data(side)(time, chosen(nodes_, wall));
    for (int c = 0; c < terms.count(); ++c) {
      for (std::size_t k = 0; k < wall.size(); ++k) {
        const int n = wall[k];
        const Pair<Number>& along = spans_[axis][n];
        const Pair<Number> normal = outward(side, along);
        const Number across = sqrt(dot(along, along)) * data[c][k];
        if (terms.condition(c, side) == WallCondition::flux) {
          residuals[c][n] += across - dot(pair_of(flux, c, n), normal);
        } else if (terms.condition(c, side) == WallCondition::gradient) {
          const Pair<Number> slope =
              gradient_from(along, rise(nodes_.values[c], n, axis), normal, across);
          residuals[c][n] -= dot(scaled(pair_of(diffusion, c, n), slope), normal);
        }
      }
    }
  }
}

template class Differences<double>;
template class Differences<Dual>;

}  // namespace kinemesh::plane
