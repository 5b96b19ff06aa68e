#pragma once

#include "coupled/host_terms.hpp"
#include "coupled/plane/triangles.hpp"

namespace kinemesh::plane {

/// For each unknown, the mean over triangle t of its source times the hat function of that
/// triangle's node k, at the index 3 t + k.
template <class Number>
Columns<Number> tested_sources(const coupled::HostTerms& terms, const Triangulation& mesh,
                               double time, const Points<Number>& nodes);

/// Throws InputError if a source cannot be used within a triangle.
void check_sources(const coupled::HostTerms& terms, const Triangulation& mesh, double time,
                   const Points<double>& nodes);

}  // namespace kinemesh::plane
