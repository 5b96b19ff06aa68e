#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <vector>

#include "io/data/plot3d/variant.hpp"

namespace kinemesh::plot3d {

/// The numbers of a text or binary file, by their position.
class Source {
 public:
  /// Goes through a text once, to count its numbers.
  explicit Source(std::istream& input);

  bool is_text() const { return is_text_; }
  double size() const { return size_; }
  /// How many numbers are on the first or second line of a text, empty lines aside.
  double numbers_on_line(int index) const { return numbers_on_line_[index]; }

  /// A positive integer of the header, or a record's length, if there is one.
  std::optional<std::uint64_t> count_at(double position, int size, bool big_endian);

  /// `count` reals or, for the variable after the last, iblank's integers.
  std::vector<double> read(const Layout& layout, const Block& block, std::uint64_t variable,
                           std::size_t count);

 private:
  void survey_text();
  std::istream& seek(double byte);
  std::vector<double> read_text(double start, std::size_t count);

  std::istream* input_;
  bool is_text_;
  double size_ = 0;
  double numbers_on_line_[2] = {};
  std::vector<std::uint64_t> leading_counts_;  ///< of a text: all that may be its header
};

}  // namespace kinemesh::plot3d
