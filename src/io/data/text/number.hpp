// Numbers as programs and people write them, whatever the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace kinemesh::text {

/// The number that all of `word` spells, such as +1, .5e3, and Fortran's 1.5D3 and 0.15-100.
/// NaN and Inf are numbers here, and so is what overflows to Inf: the caller decides on them.
std::optional<double> parse_number(std::string_view word, char decimal_mark = '.');

/// Digits alone.
std::optional<std::uint64_t> parse_count(std::string_view word);

struct Repeated {
  std::uint64_t count = 1;  ///< at least 1, but otherwise unchecked
  double value = 0;
};

/// A number, or Fortran's count*number.
std::optional<Repeated> parse_repeated(std::string_view word, char decimal_mark = '.');

}  // namespace kinemesh::text
