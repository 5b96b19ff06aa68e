#include "kernels/movers/stochastic/paths.hpp"

#include "kernels/core/walls.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/movers/stochastic/path.hpp"

namespace kinemesh::kernels {
namespace {

using pack::Pair;

KOKKOS_INLINE_FUNCTION Vector in_cells(Vector length, Vector cell) {
  return {length.x / cell.x, length.y / cell.y};
}

/// Periodic where the mesh is.
KOKKOS_INLINE_FUNCTION Vector offset_at(const ConstField& mesh, EvenMesh even, int i, int j) {
  return vector_at(mesh, i, j) - even.origin - Vector{i * even.cell.x, j * even.cell.y};
}

/// value(index), continued beyond the walls by a parabola.
template <class Value>
KOKKOS_INLINE_FUNCTION Vector continued(const Extent& nodes, int axis, int index,
                                        const Value& value) {
  const int out = nodes.periodic(axis) ? 0 : (index >= nodes[axis]) - (index < 0);
  if (out == 0) return value(index);
  return 3 * (value(index - out) - value(index - 2 * out)) + value(index - 3 * out);
}

/// The slope of log(rho), from the values halfway to the neighbours. It stays below 2 at any jump.
KOKKOS_INLINE_FUNCTION double drift_between(double before, double here, double after, int out) {
  return (out == 0 ? 2 : 4) * (after - before) / (before + 2 * here + after);
}

KOKKOS_INLINE_FUNCTION Vector drift_at_node(const ConstField& density, int i, int j) {
  const Outward out(density.extent(), i, j);
  return {drift_between(density(i - 1, j), density(i, j), density(i + 1, j), out.i),
          drift_between(density(i, j - 1), density(i, j), density(i, j + 1), out.j)};
}

/// The float nearest to a.x whose lower 16 bits are the upper ones of a.y, rounded.
KOKKOS_INLINE_FUNCTION float in_halves(Vector a) {
  const float numbers[] = {static_cast<float>(a.x), static_cast<float>(a.y)};
  std::uint32_t bits[2];
  __builtin_memcpy(bits, numbers, sizeof(bits));
  const std::uint32_t lower = (bits[1] + 0x8000) >> 16;
  // A zero becomes the least normal number, so that rounding cannot borrow from the sign.
  const std::uint32_t whole = bits[0] & 0x7f800000 ? bits[0] : 0x00800000;
  const std::uint32_t halves = ((whole - lower + 0x8000) & 0xffff0000) | lower;
  float both;
  __builtin_memcpy(&both, &halves, sizeof(both));
  return both;
}

KOKKOS_INLINE_FUNCTION void enter(const FieldView<float>& table, int i, int j, Vector value) {
  table(table_column(i), j) = static_cast<float>(value.x);
  table(table_column(i) + 1, j) = static_cast<float>(value.y);
}

KOKKOS_INLINE_FUNCTION Geometry<2> geometry_in_cells(const ConstField& mesh, Vector cell, int i,
                                                     int j) {
  const Geometry<2> local = geometry_at(mesh, i, j);
  return {in_cells(local[0], cell), in_cells(local[1], cell)};
}

KOKKOS_INLINE_FUNCTION Geometry<2> inverse(const Geometry<2>& local) {
  const double scale = 1 / local.jacobian();
  return {scale * Vector{local[1].y, -local[0].y}, scale * Vector{-local[1].x, local[0].x}};
}

KOKKOS_INLINE_FUNCTION Pair packed(Vector a) {
  return {static_cast<float>(a.x), static_cast<float>(a.y)};
}

KOKKOS_INLINE_FUNCTION Pair operator*(const Geometry<2>& local, const Pair& a) {
  return a.i * packed(local[0]) + a.j * packed(local[1]);
}

/// Each call of the generator gives four words. A path's first is its fate, and each of the others
/// makes a substep.
KOKKOS_INLINE_FUNCTION pack::Path follow(const PathRule& rule, const PathTables& tables,
                                         const pack::Course& along_i, const pack::Course& along_j,
                                         std::uint32_t node, const pack::Word& number) {
  const float share = 1.0F / rule.substeps;
  pack::Path path(tables, along_i, along_j);
  constexpr int batch = 12;  // words
  for (int first = 0; first <= rule.substeps; first += batch) {
    const int end = min(batch, rule.substeps + 1 - first);
    pack::Words bits[batch / 4];
    for (int n = 0; n < end; n += 4)
      bits[n / 4] = pack::philox({{number, static_cast<std::uint32_t>(first + n), node, rule.part}},
                                 rule.seed, rule.step);
    if (first == 0) path.set_fate(pack::uniform(bits[0].word[0]));
    // Drawn ahead, the numbers do not wait for each other as substeps do.
    Pair normals[batch];
    for (int n = first == 0; n < end; ++n) normals[n] = pack::normal_pair(bits[n / 4].word[n % 4]);
    for (int n = first == 0; n < end; ++n)
      path.advance(normals[n], (rule.substeps - first - n + 0.5F) * share);
  }
  return path;
}

}  // namespace

void tabulate(ConstField density, ConstField mesh, ConstField moves, EvenMesh even,
              const PathTablesOf<float>& tables) {
  const Vector cell = even.cell;
  const Extent nodes = mesh.extent();
  if (mesh.nodes().count() == 0) return;  // an empty block has ghosts, but nothing to continue
  for_each(
      "paths::tabulate_drift", mesh.cells(), KOKKOS_LAMBDA(int i, int j, int) {
        const Vector corner = drift_at_node(density, i, j);
        const Vector along_i = drift_at_node(density, i + 1, j) - corner;
        const Vector along_j = drift_at_node(density, i, j + 1) - corner;
        const Vector twist = drift_at_node(density, i + 1, j + 1) - corner - along_i - along_j;
        const Vector terms[] = {corner, along_i, along_j, twist};
        for (int n = 0; n < 4; ++n) tables.drift(4 * i + n, j) = in_halves(terms[n]);
      });
  for_each(
      "paths::tabulate_wall_moves", mesh.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const Outward out(nodes, i, j);
        const double on_wall = out.i != 0 || out.j != 0;
        enter(tables.wall_moves, i, j, on_wall * in_cells(vector_at(moves, i, j), cell));
      });
  for_each(
      "paths::tabulate_offsets", mesh.extent().padded(), KOKKOS_LAMBDA(int i, int j, int) {
        const Vector offset = continued(nodes, 1, j, [&](int row) {
          return continued(nodes, 0, i,
                           [&](int column) { return offset_at(mesh, even, column, row); });
        });
        enter(tables.offsets, i, j, in_cells(offset, cell));
      });
}

double longest_stray(const PathRule& rule) {
  constexpr double largest_normal = 3.83;  // of normal_pair, which has 21 bits for its radius
  constexpr double largest_drift = 4.1;    // of drift_between, on a wall and after rounding
  return rule.substeps *
         (2 * std::sqrt(rule.substep.y) * largest_normal + rule.substep.y * largest_drift);
}

void restart_paths(int paths, const PathSites& sites) {
  for_each(
      "paths::restart", sites.all(), KOKKOS_LAMBDA(int site, int, int) {
        sites.paths(site, 0, 0) = 0;
        sites.paths(site, 0, 1) = paths;
      });
  for_each(
      "paths::clear_sums", sites.sums.values(),
      KOKKOS_LAMBDA(int stream, int site, int c) { sites.sums(stream, site, c) = 0; });
}

void run_paths(const PathRule& rule, const PathTables& tables, ConstField mesh,
               const PathSites& sites) {
  const Extent nodes = mesh.extent();
  const double least_work = 4.0 * rule.substeps;
  pack::for_each_pack(
      "paths::run", sites.sums.nodes(), least_work, KOKKOS_LAMBDA(int stream, int site, int) {
        const int done = sites.paths(site, 0, 0);
        const int wanted = sites.paths(site, 0, 1);
        if (done == wanted) return;
        const int i = sites.nodes(site, 0, 0);
        const int j = sites.nodes(site, 0, 1);
        const pack::Course along_i(nodes, 0, i, rule.substep.x);
        const pack::Course along_j(tables.offsets.extent(), 1, j, rule.substep.y);
        const Pair start{tables.offsets(table_column(i), j),
                         tables.offsets(table_column(i) + 1, j)};
        const Geometry<2> local = geometry_in_cells(mesh, rule.cell, i, j);
        const Geometry<2> control = rule.control_variate ? local : Geometry<2>{};
        const Geometry<2> to_own_cells = inverse(local);

        for (int first = done + stream; first < wanted; first += path_streams) {
          const pack::Int number = first + pack::lane_numbers();
          const pack::Path path = follow(rule, tables, along_i, along_j, i + nodes.nx() * j,
                                         pack::same_bits<pack::Word>(number));
          const Pair move = pack::choose(
              number < wanted, path.score() - start - control * path.noise(), packed({0, 0}));
          const Pair own = to_own_cells * move;
          const pack::Real terms[path_sums] = {move.i, move.j, own.i * own.i + own.j * own.j};
          for (int c = 0; c < path_sums; ++c) {
            for (int lane = 0; lane < pack::width; ++lane)
              sites.sums(stream + lane, site, c) += pack::lane_of(terms[c], lane);
          }
        }
      });
}

Estimates estimate_moves(double tolerance, int most_paths, Vector cell, ConstField mesh,
                         const PathSites& sites, Field moves) {
  const Values<2> largest = reduce<Max, 2>(
      "paths::estimate", sites.all(), KOKKOS_LAMBDA(int site, int, int) {
        const int i = sites.nodes(site, 0, 0);
        const int j = sites.nodes(site, 0, 1);
        const int paths = sites.paths(site, 0, 1);
        double sums[path_sums] = {};
        for (int stream = 0; stream < path_streams; ++stream) {
          for (int c = 0; c < path_sums; ++c) sums[c] += sites.sums(stream, site, c);
        }
        const Vector mean{sums[0] / paths, sums[1] / paths};
        store(moves, i, j, scaled(mean, cell));

        const Geometry<2> to_own_cells = inverse(geometry_in_cells(mesh, cell, i, j));
        const Vector own = mean.x * to_own_cells[0] + mean.y * to_own_cells[1];
        // The mean of the two directions' variances; one path has none.
        const double variance =
            paths > 1 ? max(sums[2] - paths * dot(own, own), 0.0) / (2.0 * (paths - 1)) : NAN;
        const double needed = variance / square(tolerance);
        constexpr double margin = 1.1;  // spares most sites a further round
        const double ample = std::ceil(margin * needed / path_streams) * path_streams;
        const int wanted =
            needed > paths ? static_cast<int>(min<double>(ample, most_paths)) : paths;
        sites.paths(site, 0, 0) = paths;
        sites.paths(site, 0, 1) = wanted;
        return Values<2>{{std::sqrt(variance / paths), static_cast<double>(wanted - paths)}};
      });
  return {largest[0], largest[1] > 0};
}

double count_paths(const PathSites& sites) {
  return reduce_one<Sum>(
      "paths::count", sites.all(),
      KOKKOS_LAMBDA(int site, int, int) { return static_cast<double>(sites.paths(site, 0, 0)); });
}

void interpolate_moves(const Gaps& gaps, double pull, EvenMesh even, ConstField mesh,
                       ConstField known_moves, Field moves) {
  for_each(
      "paths::interpolate_moves", Box({0, gaps.nodes.nx()}, {0, 1}),
      KOKKOS_LAMBDA(int gap, int, int) {
        const int i = gaps.nodes(gap, 0, 0);
        const int j = gaps.nodes(gap, 0, 1);
        Vector move = -pull * offset_at(mesh, even, i, j);
        for (int n = 0; n < gap_sources; ++n) {
          const int from_i = gaps.nodes(gap, 1 + n, 0);
          const int from_j = gaps.nodes(gap, 1 + n, 1);
          move = move + gaps.weights(gap, n) * (vector_at(known_moves, from_i, from_j) +
                                                pull * offset_at(mesh, even, from_i, from_j));
        }
        store(moves, i, j, move);
      });
}

}  // namespace kinemesh::kernels
