#include <cstdlib>

#include "io/data/formats.hpp"
#include "io/data/raster/raster.hpp"
#include "io/data/table/table.hpp"
#include "io/data/text/decoder.hpp"

namespace kinemesh {

bool is_table(const FileHead& head) { return text::is_text(head.bytes); }

FileField read_table_field(const Selection& selection, int dimensions, Notes& notes) {
  std::ifstream input = open_input(selection.file);
  // GeoClaw's type 1 is a list of points, never a matrix.
  const bool is_list = std::abs(raster::type_in_name(selection.file)) == 1 && dimensions == 2;
  const std::string dataset = is_list && selection.dataset.empty() ? "3" : selection.dataset;
  return table::read(input, dataset, dimensions, notes);
}

}  // namespace kinemesh
