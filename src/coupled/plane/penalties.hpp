#pragma once

#include "coupled/model.hpp"
#include "coupled/plane/numbering.hpp"

namespace kinemesh::plane {

/// Adds (viscosity l' / l - spring / l^2) times the gradient of l, for each altitude l of a
/// triangle, to the residuals of the nodes. A cell takes the mean over the triangles at its four
/// corners. The two that are no elements have only the springs, which keep the cell convex.
template <class Number>
void add_penalties(const coupled::Model& model, const Points<Number>& nodes,
                   const Profile<Number>& rates, Profile<Number>& residuals);

}  // namespace kinemesh::plane
