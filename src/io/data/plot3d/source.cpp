#include "io/data/plot3d/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/data/numpy/npy_element.hpp"
#include "io/data/plot3d/numbers.hpp"
#include "io/data/text/decoder.hpp"
#include "io/input_file.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::plot3d {
namespace {

constexpr std::size_t longest_header = 1 + 4 * most_blocks;
constexpr std::size_t values_per_piece = 1 << 14;
constexpr const char* changed = "it changed while it was read";

bool is_count(double value) {
  return value >= 1 && value <= std::numeric_limits<std::int32_t>::max() &&
         value == std::floor(value);
}

npy::ElementType element_type(char kind, int size, bool big_endian) {
  return npy::ElementType(fmt::format("{}{}{}", big_endian ? '>' : '<', kind, size));
}

}  // namespace

Source::Source(std::istream& input)
    : input_(&input), is_text_(text::is_text(peek_bytes(input, 4096))) {
  if (is_text_) {
    survey_text();
  } else {
    size_ = bytes_left(input);
  }
}

void Source::survey_text() {
  Numbers numbers(*input_);
  std::size_t lines = 0;
  std::size_t last_line = 0;
  while (const auto number = numbers.next()) {
    lines += numbers.line_number() != last_line;
    last_line = numbers.line_number();
    if (lines <= 2) numbers_on_line_[lines - 1] += number->count;
    if (size_ == leading_counts_.size() && is_count(number->value)) {
      const auto room = longest_header - leading_counts_.size();
      leading_counts_.insert(leading_counts_.end(), std::min<std::uint64_t>(number->count, room),
                             static_cast<std::uint64_t>(number->value));
    }
    size_ += number->count;
  }
}

std::istream& Source::seek(double byte) {
  input_->clear();
  return input_->seekg(static_cast<std::streamoff>(byte));
}

std::optional<std::uint64_t> Source::count_at(double position, int size, bool big_endian) {
  if (is_text_) {
    if (position >= leading_counts_.size()) return std::nullopt;
    return leading_counts_[static_cast<std::size_t>(position)];
  }
  unsigned char bytes[sizeof(std::int64_t)];
  if (position >= size_ || !seek(position).read(reinterpret_cast<char*>(bytes), size)) {
    return std::nullopt;
  }
  const double value = element_type('i', size, big_endian).decode(bytes);
  if (!is_count(value)) return std::nullopt;
  return static_cast<std::uint64_t>(value);
}

std::vector<double> Source::read_text(double start, std::size_t count) {
  std::vector<double> values;
  values.reserve(count);
  Numbers numbers(seek(0));
  for (double position = 0; values.size() < count;) {
    const auto number = numbers.next();
    if (!number) throw InputError(changed);
    position += number->count;
    const double reached = std::clamp<double>(position - start, 0, count);
    values.resize(static_cast<std::size_t>(reached), number->value);
  }
  return values;
}

std::vector<double> Source::read(const Layout& layout, const Block& block, std::uint64_t variable,
                                 std::size_t count) {
  const double start = layout.start_of(block, variable);
  if (is_text_) return read_text(start, count);
  const Variant& variant = layout.variant;
  const npy::ElementType type = variable == block.variables
                                    ? element_type('i', variant.integer_size, variant.big_endian)
                                    : element_type('f', variant.real_size, variant.big_endian);
  std::vector<double> values;
  values.reserve(count);
  seek(start);
  for (std::vector<unsigned char> piece; values.size() < count;) {
    piece.resize(std::min(values_per_piece, count - values.size()) * type.size());
    if (!input_->read(reinterpret_cast<char*>(piece.data()), piece.size()))
      throw InputError(changed);
    for (std::size_t offset = 0; offset < piece.size(); offset += type.size()) {
      values.push_back(type.decode(&piece[offset]));
    }
  }
  return values;
}

}  // namespace kinemesh::plot3d
