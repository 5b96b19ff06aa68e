#pragma once

#include <functional>

#include "base/notes.hpp"
#include "grid/domain.hpp"
#include "io/data/arrays/file_field.hpp"

namespace kinemesh {

/// Where a field is wanted.
struct Destination {
  Domain box;
  /// Set if the box only encloses the domain, which is a grid: whether the points are its nodes.
  std::function<bool(const Samples&)> are_nodes{};

  bool has_size_of_grid(const Samples& samples) const {
    return are_nodes && samples.extent.count() == box.nodes.count();
  }
};

/// Chooses among the field's coordinates, and fits them to the domain by the rules of
/// docs/files.md. The axes then ascend.
Samples place_on(const Destination& target, FileField field, Notes& notes);

}  // namespace kinemesh
