#include "io/data/plot3d/plot3d.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "io/data/plot3d/detection.hpp"
#include "io/data/text/decoder.hpp"
#include "io/data/text/letters.hpp"
#include "io/data/text/number.hpp"
#include "io/data/text/scanner.hpp"
#include "io/extension.hpp"
#include "io/planar.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::plot3d {
namespace {

/// Not .xyz, which also names tables of x, y and a value.
constexpr std::string_view extensions[] = {".f",   ".fun",    ".func",  ".p2d",
                                           ".p3d", ".p2dfmt", ".p3dfmt"};

/// Of four bytes, in either order.
bool begins_with_small_integer(std::string_view bytes) {
  constexpr std::string_view zeros("\0\0", 2);
  return bytes.size() >= 4 && (bytes.substr(0, 2) == zeros || bytes.substr(2, 2) == zeros);
}

/// A count alone on the first line, and several on the second: no table begins so.
bool begins_as_multi_block_text(std::string_view bytes) {
  constexpr std::size_t whole_characters = 256;  // in any encoding, if they are digits
  std::istringstream input{std::string(bytes.substr(0, whole_characters))};
  text::Scanner scanner(input);
  const auto line_of_next_count = [&]() -> std::size_t {
    return text::parse_count(scanner.word(",").value_or("")) ? scanner.line_number() : 0;
  };
  for (const std::size_t line : {1, 2, 2, 2}) {
    if (line_of_next_count() != line) return false;
  }
  return true;
}

/// The index of the one that `key` chooses among `count` things.
std::size_t choose(std::optional<std::uint64_t> number, std::uint64_t count, const char* thing,
                   const char* key) {
  if (!number && count > 1) {
    throw InputError(
        fmt::format("it holds {0} {1}s; choose one with '{2}', from 1 to {0}", count, thing, key));
  }
  if (number && (*number < 1 || *number > count)) {
    throw InputError(
        fmt::format("there is no such {}; '{}' must be a number from 1 to {}", thing, key, count));
  }
  return number.value_or(1) - 1;
}

const Block& chosen_block(const Layout& layout, const Selection& selection) {
  return layout.blocks[choose(selection.block, layout.blocks.size(), "block", "block")];
}

/// Only 0 blanks a node; other integers mark walls and the fringes of overset grids.
std::vector<bool> blanked_by(const std::vector<double>& iblank) {
  std::vector<bool> blanked;
  for (const double flag : iblank) {
    if (flag != std::floor(flag)) {
      throw InputError(fmt::format("by its size it has iblank, but {} is no integer", flag));
    }
    blanked.push_back(flag == 0);
  }
  if (std::find(blanked.begin(), blanked.end(), true) == blanked.end()) return {};
  return blanked;
}

}  // namespace

bool may_be_grid(const FileHead& head) {
  return text::is_text(head.bytes) || begins_with_small_integer(head.bytes);
}

bool is_function_file(const FileHead& head) {
  if (text::is_among(extension_of(head.file), extensions)) return true;
  return (text::is_text(head.bytes) ? begins_as_multi_block_text
                                    : begins_with_small_integer)(head.bytes);
}

bool is_solution(const FileHead& head) {
  if (!may_be_grid(head)) return false;
  try {
    std::ifstream input = open_input(head.file);
    Source source(input);
    if (fits_some_variant(source, Content::function) || fits_some_variant(source, Content::grid))
      return false;
    // Solvers add records and variables of their own.
    const bool is_named = extension_of(head.file) == ".q" || head.file.stem() == "q";
    return is_named || fits_some_variant(source, Content::solution);
  } catch (const InputError&) {
    return false;  // it holds more than numbers
  }
}

GridNodes read_grid(std::istream& input, const Selection& selection) {
  Source source(input);
  const Layout layout = detect_layout(source, Content::grid);
  const Block& block = chosen_block(layout, selection);
  GridNodes grid{extent_of(block, 2 * layout.variant.dimensions), {}, {}};
  const std::size_t nodes = grid.extent.count();
  grid.coordinates = source.read(layout, block, 0, block.variables * nodes);
  if (layout.variant.iblank) {
    grid.blanked = blanked_by(source.read(layout, block, block.variables, nodes));
  }
  return grid;
}

Samples read_samples(std::istream& input, const Selection& selection, int dimensions) {
  Source source(input);
  const Layout layout = detect_layout(source, Content::function);
  const Block& block = chosen_block(layout, selection);
  std::optional<std::uint64_t> number;
  if (!selection.dataset.empty()) number = text::parse_count(selection.dataset).value_or(0);
  const std::size_t variable = choose(number, block.variables, "variable", "dataset");
  const Extent extent = extent_of(block, 2);
  return reduced({extent, source.read(layout, block, variable, extent.count())}, dimensions);
}

}  // namespace kinemesh::plot3d
