#pragma once

#include <optional>

#include "coupled/line/profile.hpp"

namespace kinemesh::line {

/// A peak that blows up narrows in place, so the mesh has to answer within its time of growth, and
/// to grade its cells ever more steeply.
struct BlowUp {
  double time_of_growth;  ///< the field's range, over the rate at its peak
  double sigma;           ///< with which the cells could span the domain and resolve the peak
};

/// None unless that time is short beside the one that has elapsed, and the peak has outgrown the
/// field's size at the start and its given values on the walls.
std::optional<BlowUp> blow_up_of(const Model& model, const Shape<double>& shape,
                                 const Profile<double>& rates, int field, double first_size);

}  // namespace kinemesh::line
