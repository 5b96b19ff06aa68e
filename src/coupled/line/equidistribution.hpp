#pragma once

#include <optional>

#include "coupled/known_fields.hpp"
#include "coupled/line/profile.hpp"

namespace kinemesh::line {

struct Equidistribution {
  Column<double> x;
  int steps = 0;
  double defect = 0;  ///< the largest deviation of a cell's share from the mean, relative to it
};

Column<double> even_mesh(const Domain& domain);

/// Each of `pieces` equal parts of a cell becomes a cell.
Column<double> refined(const Column<double>& x, int pieces);

/// The mean of the monitor over each cell, before smoothing.
Column<double> mean_monitor(const Model& model, const coupled::KnownFields& fields, double time,
                            const Column<double>& x);

/// De Boor's algorithm: inverts the running integral of the monitor, smoothed as the model's mesh
/// equation would, until every cell holds the same share. The result keeps the bound on ratios.
/// It starts from the even mesh, unless it is given another, which it then always moves.
Equidistribution equidistribute(const Model& model, const coupled::KnownFields& fields, double time,
                                int most_steps, Column<double> from = {});

/// For fields that jump, where the smoothed monitor has no mesh that shares it equally: the mesh
/// that follows the plain one as closely as the bound on neighbouring cells allows, if there is
/// one.
std::optional<Column<double>> graded_mesh(const Model& model, const coupled::KnownFields& fields,
                                          double time);

}  // namespace kinemesh::line
