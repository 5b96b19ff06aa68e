#include "io/data/raster/raster.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "io/data/raster/header.hpp"
#include "io/data/text/scanner.hpp"
#include "io/extension.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::raster {
namespace {

double entry(const Header& header, Key key, const std::string& name) {
  if (!header.has(key)) {
    throw InputError(
        fmt::format("its header has no number for {}; it ends after line {}", name, header.lines));
  }
  return header.values.at(key);
}

std::uint64_t count(const Header& header, Key key, const char* name) {
  const double value = entry(header, key, name);
  if (value >= 2 && value < 1e18 && value == std::floor(value))
    return static_cast<std::uint64_t>(value);
  throw InputError(fmt::format("its {} must be a whole number of at least 2, not {}", name, value));
}

/// Ascending.
std::vector<double> cell_centres(const Header& header, int axis, int count) {
  const double size =
      entry(header, axis == 1 && header.has(Key::dy) ? Key::dy : Key::dx, "cellsize");
  if (!(size > 0)) throw InputError(fmt::format("its cellsize must be positive, not {}", size));
  const Key centre = axis == 0 ? Key::x : Key::y;
  const double first = header.has(centre) ? header.values.at(centre)
                                          : entry(header, axis == 0 ? Key::x_corner : Key::y_corner,
                                                  fmt::format("{}llcorner", "xy"[axis])) +
                                                size / 2;
  std::vector<double> centres(count);
  for (int n = 0; n < count; ++n) centres[n] = first + n * size;
  return centres;
}

}  // namespace

int type_in_name(const std::filesystem::path& file) {
  const std::string extension = extension_of(file);
  for (const int type : {1, 2, 3, -1, -2, -3}) {
    for (const char* stem : {".tt", ".topotype"}) {
      if (extension == stem + std::to_string(type)) return type;
    }
  }
  return 0;
}

bool recognises(const FileHead& head) {
  if (!text::is_text(head.bytes)) return false;
  const Header header(head.bytes);
  if (header.begins_with_ncols) return true;
  if (std::abs(type_in_name(head.file)) > 1 && header.has(Key::rows)) return true;
  if (header.names_origin) return header.has(Key::columns) && header.has(Key::rows);
  // Only rows that are longer than the header's lines tell it from a single column.
  return header.is_complete() && header.has(Key::no_data) && !header.is_comment &&
         header.words_in_first_row > 1;
}

bool is_moving_topography(const FileHead& head) {
  if (!text::is_text(head.bytes)) return false;
  const Header header(head.bytes);
  return header.has(Key::times) && header.names_origin;
}

Samples read_samples(std::istream& input, const Selection& selection, int dimensions,
                     Notes& notes) {
  if (dimensions != 2)
    throw InputError(fmt::format("it is a 2D raster, but the domain is {}D", dimensions));
  if (!selection.dataset.empty())
    throw InputError("a raster holds one field, so leave out 'dataset'");
  const Header header(peek_bytes(input, FileHead::size));
  const Claim claim{{count(header, Key::columns, "ncols"), count(header, Key::rows, "nrows")}, 2};
  Samples samples{checked_extent(claim, bytes_left(input)), {}};
  const std::vector<double> y = cell_centres(header, 1, samples.extent.ny());
  samples.axes = {cell_centres(header, 0, samples.extent.nx()), {y.rbegin(), y.rend()}};

  if (!header.names_origin) {
    notes.push_back(
        fmt::format("its first lines were taken for GeoClaw's header, with the south-western "
                    "sample at ({}, {})",
                    samples.axes[0][0], y[0]));
  }

  text::Scanner scanner(input);
  for (std::size_t line = 0; line < header.lines; ++line) scanner.line();
  constexpr double missing = std::numeric_limits<double>::quiet_NaN();
  const double no_data = header.has(Key::no_data) ? header.values.at(Key::no_data) : missing;
  samples.values.resize(samples.extent.count());
  for (double& value : samples.values) {
    const std::optional<std::string_view> word = scanner.word();
    if (!word) scanner.fail("the file is cut short");
    const std::optional<double> number = number_in(*word);
    if (!number) scanner.fail(text::excerpt(*word) + " is not a number");
    value = *number == no_data ? missing : *number;
  }
  if (scanner.word()) scanner.fail("there are more values than ncols times nrows");
  return samples;
}

}  // namespace kinemesh::raster
