#pragma once

#include <cstddef>
#include <istream>
#include <optional>
#include <string>
#include <string_view>

#include "io/data/text/decoder.hpp"

namespace kinemesh::text {

/// Hands out a decoded stream by lines or by words. Each view lasts until the next call.
class Scanner {
 public:
  static constexpr std::size_t longest_line = 1 << 26;  ///< in bytes; words may be on longer ones

  explicit Scanner(std::istream& input) : decoder_(input) {}

  /// The rest of the current line, without its end; nothing once the text has ended.
  std::optional<std::string_view> line();

  /// The next run of characters other than white space and `separators`, on this line or a later.
  std::optional<std::string_view> word(std::string_view separators = "");

  /// Of what was handed out last, counted from 1.
  std::size_t line_number() const { return line_number_; }

  /// Throws InputError, with the line's number before the cause.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  bool extend();

  Decoder decoder_;
  std::string text_;
  std::size_t position_ = 0;  ///< in the text
  std::size_t lines_ended_ = 0;
  std::size_t line_number_ = 0;
};

/// A piece of a file in quotes, for a message: shortened, and with no control characters.
std::string excerpt(std::string_view text);

}  // namespace kinemesh::text
