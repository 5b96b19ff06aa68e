#pragma once

#include <vector>

#include "problem/fields.hpp"

namespace kinemesh {

/// Whether the highest derivative in some equation makes waves, and does not damp them. So it is
/// with a third derivative, as in that of Korteweg and de Vries, and with a second derivative of
/// another field, as in Schrodinger's.
bool is_dispersive(const std::vector<Unknown>& unknowns);

}  // namespace kinemesh
