// Named formulas are written out where they are used. Their derivatives are differences of their
// values at the nodes, so those that are differentiated have to become fields.
#pragma once

#include <vector>

#include "problem/problem.hpp"
#include "problem/wall_rows.hpp"

namespace kinemesh {

/// Adds a hidden field for each definition whose derivatives the equations or the monitor read,
/// for each derivative that a wall's condition reads, and for each storage that a scheme needs as a
/// field. Definitions that only the outputs need are derived there. Each definition comes after
/// those that it reads.
void add_defined_fields(const std::vector<Definition>& definitions, std::vector<StatedWalls>& walls,
                        Problem& problem);

/// Writes out in each start the formulas of the fields that it reads, and sets random() apart.
/// Throws InputError if one depends on itself.
void resolve_starts(Problem& problem);

/// The variable that stands for one use of random().
inline std::string noise_name(int number) { return "random " + std::to_string(number); }
bool is_noise(const std::string& variable);
int noise_number(const std::string& variable);

}  // namespace kinemesh
