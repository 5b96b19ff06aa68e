// The binary data of an XML file's array: its size and its bytes or, if it is compressed, the
// number and the sizes of its blocks and then those.
#pragma once

#include <cstddef>
#include <string>

#include "io/data/vtk/dataset.hpp"

namespace kinemesh::vtk {

struct BinaryFormat {
  bool base64 = true;
  char byte_order = '<';        ///< in NumPy's notation
  std::size_t header_size = 4;  ///< of each integer before the data
  std::string compressor;
};

/// Gives the values of the array that follows the cursor, whose `type` is as in "f8". Throws
/// InputError unless there are `count` of them.
void unpack(Cursor data, const BinaryFormat& format, const char* type, std::size_t count,
            const Sink& sink);

}  // namespace kinemesh::vtk
