#include "io/data/vtk/dataset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/data/text/scanner.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::vtk {

std::vector<double> DataArray::values(std::size_t tuples, std::optional<std::size_t> only) const {
  try {
    const std::size_t kept = only ? 1 : components;
    require_memory(1.0 * sizeof(double) * tuples * kept,
                   fmt::format("{} x {} values", tuples, kept));
    std::vector<double> result;
    std::size_t tuple = 0;
    std::size_t component = 0;
    decode(tuples * components, [&](double value) {
      if (result.empty()) result.resize(tuples * kept);  // now that the count has been checked
      if (!only || component == *only) result[(only ? 0 : component * tuples) + tuple] = value;
      if (++component < components) return;
      component = 0;
      ++tuple;
    });
    return result;
  } catch (const InputError& error) {
    throw InputError(fmt::format("array {}: {}", text::excerpt(name), error.what()));
  }
}

Extent extent_of(const IndexBox& box) {
  Claim claim{{}, 0, 6 * sizeof(double)};  // a field, its points, and those in their plane
  for (int axis = 0; axis < 3; ++axis) {
    const double count = box[2 * axis + 1] - box[2 * axis] + 1;
    if (!(count >= 0 && count <= std::numeric_limits<int>::max()) || count != std::floor(count)) {
      throw InputError(fmt::format("it cannot have {} nodes along {}", count, "ijk"[axis]));
    }
    claim.counts.push_back(static_cast<std::uint64_t>(count));
  }
  return checked_extent(claim);
}

std::array<std::vector<double>, 3> even_axes(const IndexBox& box,
                                             const std::array<double, 3>& origin,
                                             const std::array<double, 3>& spacing) {
  const Extent extent = extent_of(box);
  std::array<std::vector<double>, 3> axes;
  for (int axis = 0; axis < 3; ++axis) {
    for (int n = 0; n < extent[axis]; ++n) {
      axes[axis].push_back(origin[axis] + (box[2 * axis] + n) * spacing[axis]);
    }
  }
  return axes;
}

void decode_binary(std::string_view bytes, const npy::ElementType& type, const Sink& sink) {
  for (; bytes.size() >= type.size(); bytes.remove_prefix(type.size())) {
    unsigned char copy[sizeof(double)];
    std::copy_n(bytes.begin(), type.size(), copy);
    sink(type.decode(copy));
  }
}

void decode_text(Cursor& cursor, std::size_t count, const Sink& sink) {
  if (count > cursor.bytes_left())
    cursor.fail(fmt::format("it is cut short: {} values should follow", count));
  for (std::size_t n = 0; n < count; ++n) sink(cursor.number());
}

}  // namespace kinemesh::vtk
