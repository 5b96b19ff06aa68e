// The .npy format, versions 1 to 3: a header, then the elements. Faults are InputErrors that
// name the cause; the caller adds the file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/data/arrays/slice.hpp"

namespace kinemesh::npy {

inline constexpr std::string_view magic = "\x93NUMPY";

/// The bytes of a file, or of a member of an archive.
struct Stream {
  std::uint64_t remaining = 0;
  /// Fills a buffer as far as it can, and returns how far that was.
  std::function<std::size_t(void* buffer, std::size_t size)> read;
};

struct Header {
  std::string type;  ///< such as "<f8"; a structured type starts with '['
  bool fortran_order = false;
  ArrayShape shape;
};

Header read_header(Stream& stream);

/// Reads all the elements that follow the header, and gives the slice's, the last axis fastest.
std::vector<double> read_values(Stream& stream, const Header& header, const Slice& slice);

}  // namespace kinemesh::npy
