#pragma once

#include "coupled/line/profile.hpp"
#include "coupled/line/spots.hpp"
#include "coupled/monitor_law.hpp"

namespace kinemesh::line {

/// The monitor in the cells of an interval. MonitorLaw explains the calibration.
class Monitor {
 public:
  explicit Monitor(const Model& model) : law_(model), spots_(model), site_(model.coupled.site) {}

  /// One value for each cell.
  template <class Number>
  Column<Number> operator()(const Shape<Number>& shape) const;

  bool reads_fields() const { return !law_.formula() || law_.formula()->reads_fields(); }

  void calibrate(const Shape<double>& shape, const Column<double>& units) {
    if (law_.has_goal()) law_.calibrate(survey(shape), units);
  }
  void follow(const Shape<double>& shape, const Column<double>& units) {
    if (law_.has_goal()) law_.follow(survey(shape), units);
  }

  /// Throws InputError if a formula of the user's gives an unusable value.
  void check(const Shape<double>& shape) const;

  void keep(Checkpoint& checkpoint) { checkpoint.keep(law_); }

 private:
  template <class Number>
  Points<Number> sites(const Shape<Number>& shape) const;
  template <class Number>
  Columns<Number> measures(const Shape<Number>& shape) const;
  template <class Number>
  Column<Number> in_cells(Column<Number> at_sites) const;
  /// Over each cell, of a density that is known between the nodes.
  template <class Number>
  Column<Number> mean_density(const Shape<Number>& shape) const;

  coupled::MonitorLaw::Survey survey(const Shape<double>& shape) const;

  coupled::MonitorLaw law_;
  Spots spots_;
  MonitorSite site_;
};

}  // namespace kinemesh::line
