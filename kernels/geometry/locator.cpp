#include "kernels/geometry/locator.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/cell.hpp"
#include "kernels/geometry/patch.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

/// A square of 2^level cells each way.
struct Block {
  int level;
  int i;
  int j;

  KOKKOS_INLINE_FUNCTION Block child(int number) const {
    return {level - 1, 2 * i + number % 2, 2 * j + number / 2};
  }
  KOKKOS_INLINE_FUNCTION Block parent() const { return {level + 1, i / 2, j / 2}; }
  KOKKOS_INLINE_FUNCTION int number() const { return i % 2 + 2 * (j % 2); }
};

struct Tree {
  ConstField mesh;
  ConstField boxes;

  KOKKOS_INLINE_FUNCTION int blocks_along(int axis, int level) const {
    return ((mesh.extent()[axis] - 2) >> level) + 1;
  }
  KOKKOS_INLINE_FUNCTION bool has(Block block) const {
    return block.i < blocks_along(0, block.level) && block.j < blocks_along(1, block.level);
  }
  KOKKOS_INLINE_FUNCTION int first_row(int level) const {
    int row = 0;
    for (int below = 1; below < level; ++below) row += blocks_along(1, below);
    return row;
  }
  KOKKOS_INLINE_FUNCTION Block root() const {
    int level = 1;
    while (blocks_along(0, level) > 1 || blocks_along(1, level) > 1) ++level;
    return {level, 0, 0};
  }

  /// Entry c of a block's box.
  KOKKOS_INLINE_FUNCTION double bound(Block block, int c) const {
    if (block.level > 0) return boxes(block.i, first_row(block.level) + block.j, c);
    double bound = mesh(block.i, block.j, c % 2);
    for (int corner = 1; corner < 4; ++corner) {
      const double x = mesh(block.i + corner % 2, block.j + corner / 2, c % 2);
      bound = c < 2 ? min(bound, x) : max(bound, x);
    }
    return bound;
  }

  KOKKOS_INLINE_FUNCTION double squared_gap(Block block, Vector point) const {
    if (!has(block)) return DBL_MAX;
    return square(point.x - clamp(point.x, bound(block, 0), bound(block, 2))) +
           square(point.y - clamp(point.y, bound(block, 1), bound(block, 3)));
  }
};

/// The place in a cell that is nearest to a point.
struct Nearest {
  int i = 0;
  int j = 0;
  Vector offset{0, 0};
  double squared_gap = DBL_MAX;
};

/// Newton's method, for a point in the cell.
KOKKOS_INLINE_FUNCTION Vector offset_in(const Cell& cell, Vector point) {
  Vector offset{0.5, 0.5};
  for (int n = 0; n < 20; ++n) {
    const Geometry<2> local = cell.geometry(offset.x, offset.y);
    const Vector miss = point - cell.position(offset.x, offset.y);
    const Vector step =
        (1 / local.jacobian()) * Vector{cross(miss, local[1]), cross(local[0], miss)};
    if (!(dot(step, step) > 1e-30 && dot(step, step) < 1e30)) break;
    offset = {clamp(offset.x + step.x, 0.0, 1.0), clamp(offset.y + step.y, 0.0, 1.0)};
  }
  return offset;
}

KOKKOS_INLINE_FUNCTION void try_cell(const ConstField& mesh, Block block, Vector point,
                                     Nearest& best) {
  const Cell cell = cell_at(mesh, block.i, block.j);
  bool is_inside = true;
  Vector from{0, 0};
  for (int edge = 0; edge < 4; ++edge) {
    const Vector to{edge < 2 ? 1.0 : 0.0, edge == 1 || edge == 2 ? 1.0 : 0.0};
    const Vector start = cell.position(from.x, from.y);
    const Vector side = cell.position(to.x, to.y) - start;
    const Vector way = point - start;
    is_inside = is_inside && cross(side, way) * cell.area() > 0;
    const double share = clamp(dot(way, side) / max(dot(side, side), DBL_MIN), 0.0, 1.0);
    const Vector gap = way - share * side;
    if (dot(gap, gap) < best.squared_gap)
      best = {block.i, block.j, from + share * (to - from), dot(gap, gap)};
    from = to;
  }
  if (is_inside) best = {block.i, block.j, offset_in(cell, point), 0};
}

KOKKOS_INLINE_FUNCTION void search(const Tree& tree, Vector point, Nearest& best) {
  // The nearest child at each level leads to a cell so near that most blocks can be passed over.
  const Block root = tree.root();
  Block block = root;
  while (block.level > 0) {
    Block nearest = block.child(0);
    for (int n = 1; n < 4; ++n) {
      if (tree.squared_gap(block.child(n), point) < tree.squared_gap(nearest, point))
        nearest = block.child(n);
    }
    block = nearest;
  }
  try_cell(tree.mesh, block, point, best);

  for (block = root.child(0); best.squared_gap > 0;) {
    if (tree.squared_gap(block, point) < best.squared_gap) {
      if (block.level > 0) {
        block = block.child(0);
        continue;
      }
      try_cell(tree.mesh, block, point, best);
    }
    while (block.number() == 3) block = block.parent();
    if (block.level == root.level) return;
    block = block.parent().child(block.number() + 1);
  }
}

/// The n-th of the point's images, itself first.
struct Images {
  Vector periods;

  KOKKOS_INLINE_FUNCTION int along(int axis) const { return periods[axis] > 0 ? 3 : 1; }
  KOKKOS_INLINE_FUNCTION int count() const { return along(0) * along(1); }
  KOKKOS_INLINE_FUNCTION Vector of(Vector point, int n) const {
    const int lap_x = (n % along(0) + 1) % 3 - 1;
    const int lap_y = (n / along(0) + 1) % 3 - 1;
    return point + Vector{lap_x * periods.x, lap_y * periods.y};
  }
};

KOKKOS_INLINE_FUNCTION double gap_in_cells(const ConstField& mesh, const Nearest& found) {
  const Geometry<2> sides = cell_at(mesh, found.i, found.j).geometry(0.5, 0.5);
  return std::sqrt(found.squared_gap / max(dot(sides[0], sides[0]), dot(sides[1], sides[1])));
}

template <int D>
KOKKOS_INLINE_FUNCTION double value_near(const ConstField& mesh, const ConstField& values, int c,
                                         const Spot<D>& spot, int points, VectorOf<D> point) {
  if (points == 2) return spot.value(values, c);
  Patch<D> patch(mesh.extent(), spot, points);
  patch.move_to(mesh, point);
  return patch.value(values, c);
}

/// What one cell makes of a point that lies within `most` cells of it.
KOKKOS_INLINE_FUNCTION Probed probe_cell(const ConstField& mesh, const ConstField& u, int i, int j,
                                         int points, Vector point, double most) {
  if (mesh.ny() == 1) {
    const double share = (point.x - mesh(i, 0)) / (mesh(i + 1, 0) - mesh(i, 0));
    const double inside = clamp(share, 0.0, 1.0);
    const double gap = std::fabs(share - inside);
    return {gap <= most ? value_near<1>(mesh, u, 0, {{i}, {inside}}, points, {point.x}) : 0, gap};
  }
  // Most cells are so far off that a corner tells.
  const Vector way = point - vector_at(mesh, i, j);
  const Cell cell = cell_at(mesh, i, j);
  const double reach = dot(cell.edges[0], cell.edges[0]) + dot(cell.edges[1], cell.edges[1]) +
                       dot(cell.twist, cell.twist);
  if (dot(way, way) > 12 * reach) return {0, DBL_MAX};
  Nearest found;
  try_cell(mesh, {0, i, j}, point, found);
  const double gap = gap_in_cells(mesh, found);
  return {gap <= most ? value_near<2>(mesh, u, 0, {{i, j}, found.offset}, points, point) : 0, gap};
}

}  // namespace

Array<> enclose_cells(ConstField mesh) {
  Tree tree{mesh, {}};
  const int levels = tree.root().level;
  Array<> storage("locator::boxes", {tree.blocks_along(0, 1), tree.first_row(levels + 1)}, 4);
  const Field boxes = storage;
  tree.boxes = boxes;
  for (int level = 1; level <= levels; ++level) {
    const int first_row = tree.first_row(level);
    for_each(
        "locator::enclose_cells",
        Box({0, tree.blocks_along(0, level)}, {0, tree.blocks_along(1, level)}).times(4),
        KOKKOS_LAMBDA(int i, int j, int c) {
          const Block block{level, i, j};
          double bound = tree.bound(block.child(0), c);
          for (int n = 1; n < 4; ++n) {
            if (!tree.has(block.child(n))) continue;
            const double other = tree.bound(block.child(n), c);
            bound = c < 2 ? min(bound, other) : max(bound, other);
          }
          boxes(i, first_row + j, c) = bound;
        });
  }
  return storage;
}

namespace {

/// Minus the least gap, and the value from the cells that are within `gap`.
Values<2> probe_cells(const Box& cells, ConstField mesh, ConstField u, const Images& images,
                      int points, Vector point, double gap) {
  return reduce<Max, 2>(
      "locator::probe", cells.times(images.count()), KOKKOS_LAMBDA(int i, int j, int n) {
        const Probed found = probe_cell(mesh, u, i, j, points, images.of(point, n), gap);
        return Values<2>{{-found.gap, found.gap <= gap ? found.value : -DBL_MAX}};
      });
}

/// The values on a mesh, of which a tree holds the rows from `first_row` on.
struct Interpolant {
  ConstField mesh;
  ConstField values;
  int points = 2;
  int first_row = 0;
};

void sample_images(const Tree& tree, const Images& images, const Interpolant& source,
                   ConstField places, Field result) {
  for_each_alone(
      "locator::sample_mesh", result.nodes(), KOKKOS_LAMBDA(int i, int j) {
        Nearest best;
        Vector image{0, 0};
        for (int n = 0; n < images.count() && best.squared_gap > 0; ++n) {
          const double earlier = best.squared_gap;
          const Vector tried = images.of(vector_at(places, i, j), n);
          search(tree, tried, best);
          if (best.squared_gap < earlier) image = tried;
        }
        const Spot<2> spot{{best.i, best.j + source.first_row}, best.offset};
        for (int c = 0; c < result.components(); ++c) {
          result(i, j, c) =
              c < source.values.components()
                  ? value_near(source.mesh, source.values, c, spot, source.points, image)
                  : gap_in_cells(tree.mesh, best);
        }
      });
}

}  // namespace

void sample_mesh(ConstField mesh, ConstField boxes, ConstField values, Vector periods,
                 ConstField points, Field result) {
  const Images images{{result.periodic(0) ? periods.x : 0, result.periodic(1) ? periods.y : 0}};
  sample_images({mesh, boxes}, images, {mesh, values}, points, result);
}

void sample_with_gaps(ConstField mesh, ConstField values, Vector periods, int points,
                      ConstField places, Field result) {
  const Axis& held = mesh.extent().axis(1);
  const ConstField block = mesh.rows(held.begin, held.held());
  const Array<> boxes = enclose_cells(block);
  const auto near_mesh = mesh_window(mesh, points - 2);
  const auto near_values = Window<double>::around(values, points - 2);
  sample_images({block, boxes}, {periods}, {near_mesh, near_values, points, held.begin}, places,
                result);
}

Probed probe(ConstField mesh, ConstField u, Vector periods, int points, Vector point) {
  const auto near_mesh = mesh_window(mesh, points - 2);
  const auto near_u = Window<double>::around(u, points - 2);
  // Outside the mesh, the first pass finds the least gap, and a second the value there.
  const auto pass = [&](double gap) {
    return probe_cells(mesh.cells(), near_mesh, near_u, {periods}, points, point, gap);
  };
  const Values<2> inside = pass(0);
  return {inside[0] == 0 ? inside[1] : pass(-inside[0])[1], -inside[0]};
}

}  // namespace kinemesh::kernels
