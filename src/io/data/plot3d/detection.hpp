#pragma once

#include "io/data/plot3d/source.hpp"
#include "io/data/plot3d/variant.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh::plot3d {

/// The one variant whose header accounts for the file's size exactly. Throws InputError, which
/// names the nearest if none does, and the rivals if several do.
Layout detect_layout(Source& source, Content content);

/// Whether some variant accounts for the file's size exactly.
bool fits_some_variant(Source& source, Content content);

/// Throws InputError unless the memory holds that many of the block's arrays.
Extent extent_of(const Block& block, int arrays);

}  // namespace kinemesh::plot3d
