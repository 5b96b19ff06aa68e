#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/data/vtk/cursor.hpp"

namespace kinemesh::vtk {

std::string to_base64(std::string_view bytes);

/// Decodes what follows the cursor, until `bytes` has `size` of them or up to two more,
/// or the text ends. VTK joins padded streams, which general decoders refuse.
void take_base64(Cursor& cursor, std::size_t size, std::string& bytes);

}  // namespace kinemesh::vtk
