#include "io/data/vtk/buffer.hpp"

#include "io/input_file.hpp"

namespace kinemesh::vtk {
namespace {

constexpr std::size_t margin = 1 << 18;  ///< bytes, read ahead, or kept behind in text

}  // namespace

Buffer::Buffer(std::istream& input) : input_(&input), size_(bytes_left(rewound(input))) {}

void Buffer::take_as_text() {
  decoder_.emplace(rewound(*input_));
  held_.clear();
  start_ = 0;
  holds_the_end_ = false;
}

void Buffer::move_to(std::uint64_t offset, std::size_t count) {
  if (offset >= start_ && holds_the_end_) return;
  if (!decoder_) {
    start_ = std::min(offset, size_);
    held_ = peek_bytes(rewound(*input_).seekg(start_), count + margin);
    holds_the_end_ = held_.size() < count + margin;
    return;
  }
  if (offset < start_) take_as_text();
  while (start_ + held_.size() < offset + count && !holds_the_end_) {
    holds_the_end_ = !decoder_->append_to(held_);
    const std::uint64_t passed = std::min<std::uint64_t>(offset - start_, held_.size());
    if (passed < 2 * margin) continue;
    held_.erase(0, passed - margin);
    start_ += passed - margin;
  }
}

}  // namespace kinemesh::vtk
