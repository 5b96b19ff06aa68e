#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "io/data/vtk/buffer.hpp"

namespace kinemesh::vtk {

constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// A place in a file, where words and binary data alternate. A copy keeps its place. A view that
/// it gives is valid until any cursor of that file is used again.
class Cursor {
 public:
  explicit Cursor(Buffer& file, std::uint64_t begin = 0, std::uint64_t end = UINT64_MAX)
      : file_(&file), end_(std::min(end, file.size())), offset_(std::min(begin, end_)) {}

  /// Empty at the end.
  std::string_view word();
  /// The rest of the line, without blanks round it.
  std::string line();
  std::string_view bytes(double count);
  std::uint64_t count();
  double number();

  /// What follows: at least `count` bytes, unless it ends sooner.
  std::string_view peek(std::size_t count = 1) const {
    return file_->at(offset_, count).substr(0, bytes_left());
  }
  void skip(double count);
  void skip_to(char wanted);
  void skip_blanks();

  bool at_end() const { return peek().empty(); }
  std::uint64_t offset() const { return offset_; }
  /// In text, only a bound.
  std::uint64_t bytes_left() const { return end_ - offset_; }

  /// Throws InputError, with the line's number before the cause.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  template <class Stop>
  void skip_until(Stop stop);
  template <class Stop>
  std::string_view take_until(Stop stop);
  [[noreturn]] void expected(const char* what, std::string_view found) const;

  Buffer* file_;
  std::uint64_t end_;
  std::uint64_t offset_;
};

}  // namespace kinemesh::vtk
