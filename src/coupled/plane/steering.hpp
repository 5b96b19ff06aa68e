#pragma once

#include "coupled/monitor_law.hpp"
#include "coupled/plane/numbering.hpp"

namespace kinemesh::plane {

/// The mesh equations of moving finite differences, Zegeling (16): Dorfi and Drury's for x along
/// each grid line of i, and for y along each of j. Lines that disagree shear the cells between
/// them, so the concentration is smoothed across the lines too, and a barrier eases the
/// monitor where a cell would still collapse.
///
/// Values on edges are held by the node that the edge starts from, first for all edges along i and
/// then along j. The last node of a line repeats the edge before it.
class Steering {
 public:
  explicit Steering(const coupled::Model& model);

  /// Whether the nodes must come with their slopes and curvatures.
  bool reads_derivatives() const { return law_.formula().has_value(); }

  /// Writes the residuals of all nodes, as if none ended a line. False where they have no meaning.
  template <class Number>
  bool residuals(double time, const Points<Number>& nodes, const Profile<Number>& rates,
                 Profile<Number>& result) const;

  void calibrate(double time, const Points<double>& nodes, const Column<double>& units);
  void follow(double time, const Points<double>& nodes, const Column<double>& units);

  /// Throws InputError if a formula of the user's gives an unusable value.
  void check(double time, const Points<double>& nodes) const;

  void keep(Checkpoint& checkpoint) { checkpoint.keep(law_); }

 private:
  /// Of f(from, to, axis) for each edge.
  template <class Function>
  auto on_edges(const Function& f) const;
  template <class Number>
  Column<Number> rises(const Column<Number>& along_i, const Column<Number>& along_j) const;
  template <class Number>
  Points<Number> middles(const Points<Number>& nodes) const;
  template <class Number>
  Column<Number> curvatures(const Column<Number>& slopes, const Column<Number>& widths) const;
  template <class Number>
  Columns<Number> measures(double time, const Points<Number>& nodes) const;

  coupled::MonitorLaw::Survey survey(double time, const Points<double>& nodes) const;

  const coupled::Model& model_;
  Numbering grid_;
  coupled::MonitorLaw law_;
};

}  // namespace kinemesh::plane
