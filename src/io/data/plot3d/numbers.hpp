#pragma once

#include <cstddef>
#include <istream>
#include <optional>
#include <string_view>

#include "io/data/text/number.hpp"
#include "io/data/text/scanner.hpp"

namespace kinemesh::plot3d {

/// The numbers of a text, as Fortran writes them: between blanks or commas, with repeat counts, or
/// in fixed columns that leave no room before a minus sign.
class Numbers {
 public:
  explicit Numbers(std::istream& input) : scanner_(input) {}

  /// Throws InputError at anything else, and at the end of a text with decimal commas.
  std::optional<text::Repeated> next();

  std::size_t line_number() const { return scanner_.line_number(); }

 private:
  bool next_word();

  text::Scanner scanner_;
  std::string_view word_;  ///< what is left of it
  bool commas_may_be_decimal_ = true;
  bool has_commas_ = false;
};

}  // namespace kinemesh::plot3d
