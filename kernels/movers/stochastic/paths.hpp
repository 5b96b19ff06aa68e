// Kernels that estimate the moves of single nodes, the sites, from random paths.
#pragma once

#include <cstdint>

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// What paths read, in units of uniform cells. The last two tables hold the two values of a node
/// side by side, so that one load fetches a cell's edge.
template <class T>
struct PathTablesOf {
  /// For each cell, the four coefficients of the bilinear drift, each a pair of 16-bit numbers.
  /// Their rounding, 0.4 % at most, is far below the error of a substep.
  FieldView<T> drift;
  FieldView<T> offsets;     ///< of the old mesh from a uniform one
  FieldView<T> wall_moves;  ///< over the step; zero off the walls
};
using PathTables = PathTablesOf<const float>;

/// Where a table's row holds the first value of node i, from the ghost at -1 on.
KINEMESH_FUNCTION constexpr int table_column(int i) { return 2 * (i + 1); }
inline Extent table_extent(Extent nodes) { return nodes.resized(0, table_column(nodes.nx() + 1)); }
inline Extent drift_extent(Extent nodes) { return nodes.resized(0, 4 * nodes.nx()); }

/// The uniform mesh that passes through the first node.
struct EvenMesh {
  Vector origin;
  Vector cell;
};

/// The density needs its ghosts.
void tabulate(ConstField density, ConstField mesh, ConstField moves, EvenMesh even,
              const PathTablesOf<float>& tables);

/// A site's paths are dealt to this many streams, each with sums of its own. The order of
/// additions then depends neither on the threads nor on the width of a pack.
inline constexpr int path_streams = 32;
inline constexpr int path_sums = 3;

/// The sites, and the state of their estimates.
struct PathSites {
  FieldView<const int> nodes;  ///< (site, 0, axis)
  FieldView<int> paths;        ///< (site, 0, 0) have been run, and (site, 0, 1) are wanted
  Field sums;                  ///< (stream, site, path_sums)

  Box all() const { return nodes.nodes(); }
};

struct PathRule {
  Vector cell;
  Vector substep;  ///< its duration over the square of the cell's size
  int substeps;
  bool control_variate;
  /// With the node, the path and the substep, these select the random numbers.
  std::uint32_t seed;
  std::uint32_t step;
  std::uint32_t part;
};

/// The most rows by which a path can stray, whatever its random numbers.
double longest_stray(const PathRule& rule);

/// Forgets all paths, and asks for `paths` at each site.
void restart_paths(int paths, const PathSites& sites);

/// Runs the paths that are still wanted, and adds their scores to the sums.
void run_paths(const PathRule& rule, const PathTables& tables, ConstField mesh,
               const PathSites& sites);

struct Estimates {
  double standard_error;  ///< the largest, in units of the site's own cells
  bool wanting;           ///< whether any site asks for more paths
};

/// Writes the mean scores to `moves`. A site whose standard error exceeds the tolerance asks for
/// the paths that should meet it, up to `most_paths` in all.
Estimates estimate_moves(double tolerance, int most_paths, Vector cell, ConstField mesh,
                         const PathSites& sites, Field moves);

double count_paths(const PathSites& sites);

inline constexpr int gap_sources = 4;

/// Interface nodes without paths, and the nodes from which each is interpolated.
struct Gaps {
  FieldView<const int> nodes;  ///< (gap, 0, axis) is the gap, and (gap, 1 + n, axis) a source
  ConstField weights;          ///< (gap, n)
};

/// Gives each gap its sources' interpolated move, and the share `pull` of the way from its old
/// place to their interpolated one.
void interpolate_moves(const Gaps& gaps, double pull, EvenMesh even, ConstField mesh,
                       ConstField known_moves, Field moves);

}  // namespace kinemesh::kernels
