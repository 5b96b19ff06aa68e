// What VTK's legacy and XML formats have in common.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/data/numpy/npy_element.hpp"
#include "io/data/vtk/cursor.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh::vtk {

using Sink = std::function<void(double value)>;

/// It is decoded only when it is needed, from the file's window, which must outlive it.
struct DataArray {
  std::string name;
  std::uint64_t components = 1;
  /// Gives the values tuple by tuple. Throws InputError unless there are that many in all.
  std::function<void(std::size_t count, const Sink& sink)> decode;

  /// One component after the other, or `only` one.
  std::vector<double> values(std::size_t tuples, std::optional<std::size_t> only = {}) const;
};

/// The first and the last index along each axis.
using IndexBox = std::array<double, 6>;

/// Its nodes lie at `points`, or else on the lines of `axes`.
struct Dataset {
  Extent extent;
  std::optional<DataArray> points;
  std::array<std::vector<double>, 3> axes;
  std::vector<DataArray> point_data;
  std::vector<DataArray> cell_data;
  std::optional<DataArray> visibility;  ///< VTK before 7: 0 for a blanked node
};

/// Throws InputError unless the memory can hold such a grid.
Extent extent_of(const IndexBox& box);

/// The axes of an image, whose index 0 lies at the origin.
std::array<std::vector<double>, 3> even_axes(const IndexBox& box,
                                             const std::array<double, 3>& origin,
                                             const std::array<double, 3>& spacing);

/// Gives as many values as `bytes` holds whole.
void decode_binary(std::string_view bytes, const npy::ElementType& type, const Sink& sink);
void decode_text(Cursor& cursor, std::size_t count, const Sink& sink);

template <std::size_t Count>
std::array<double, Count> read_numbers(Cursor& cursor) {
  std::array<double, Count> numbers{};
  for (double& number : numbers) number = cursor.number();
  return numbers;
}

Dataset parse_legacy(Buffer& file);
Dataset parse_xml(Buffer& file);

}  // namespace kinemesh::vtk
