#pragma once

#include <algorithm>
#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <string_view>

#include "io/data/text/decoder.hpp"

namespace kinemesh::vtk {

/// Gives any part of a file, and holds little of it. Going far back in text is slow.
class Buffer {
 public:
  explicit Buffer(std::istream& input);

  /// From now on, offsets and bytes are those of the file's text as UTF-8.
  void take_as_text();

  /// At least `count` bytes, unless the file ends. They are valid until the next call.
  std::string_view at(std::uint64_t offset, std::size_t count) {
    if (offset < start_ || offset + count > start_ + held_.size()) move_to(offset, count);
    return std::string_view(held_).substr(std::min<std::uint64_t>(offset - start_, held_.size()));
  }

  /// Of text, only a bound.
  std::uint64_t size() const { return decoder_ ? 3 * size_ : size_; }

 private:
  void move_to(std::uint64_t offset, std::size_t count);

  std::istream* input_;
  std::uint64_t size_;
  std::optional<text::Decoder> decoder_;
  std::string held_;
  bool holds_the_end_ = false;
  std::uint64_t start_ = 0;  ///< of what is held
};

}  // namespace kinemesh::vtk
