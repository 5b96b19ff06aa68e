#include "io/data/arrays/conventions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/data/arrays/auxiliaries.hpp"
#include "io/data/arrays/flat_map.hpp"
#include "io/data/arrays/meaning.hpp"
#include "io/data/arrays/orientation.hpp"
#include "io/data/arrays/packing.hpp"
#include "io/data/arrays/select.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

/// Sets aside those that pass the test, unless no array of that rank or more would remain.
template <class Test>
void pass_over(std::vector<ArrayEntry>& arrays, int least_rank, const Test& test) {
  std::vector<ArrayEntry> marked = arrays;
  bool one_remains = false;
  for (ArrayEntry& array : marked) {
    array.describes_another = array.describes_another || test(array);
    one_remains = one_remains || (!array.describes_another && rank_of(array.shape) >= least_rank);
  }
  if (one_remains) arrays = std::move(marked);
}

std::vector<ArrayEntry> catalogue(const ArrayFile& file, const Selection& selection,
                                  int dimensions) {
  std::vector<ArrayEntry> arrays = file.arrays();
  std::set<std::string> describing;
  for (const ArrayEntry& array : arrays) {
    describing.merge(listed_in(file, array.name, "coordinates"));
    describing.merge(listed_in(file, array.name, "bounds"));
    for (const auto& dimension : file.dimensions(array.name))
      describing.insert(dimension.coordinates);
  }
  for (ArrayEntry& array : arrays) array.describes_another = describing.count(array.name) > 0;
  pass_over(arrays, dimensions, [&](const ArrayEntry& array) {
    return meaning_of(file, array.name).axis.value_or(dimensions) < dimensions;
  });
  if (!selection.select.empty()) {
    pass_over(arrays, dimensions,
              [&](const ArrayEntry& array) { return rank_of(array.shape) <= dimensions; });
  }
  return arrays;
}

/// The file's order stands, but for what the dimensions say against it.
std::array<int, 3> order_of(const std::vector<Meaning>& meanings) {
  std::array<int, 3> order{0, 1, 2};
  const bool all_known = std::all_of(meanings.begin(), meanings.end(),
                                     [](const Meaning& meaning) { return meaning.axis; });
  std::stable_sort(order.begin(), order.begin() + meanings.size(), [&](int a, int b) {
    const std::optional<int> first = meanings[a].axis;
    const std::optional<int> second = meanings[b].axis;
    return all_known ? first < second : first == 0 && second != 0;
  });
  return order;
}

bool counts_samples(const std::vector<double>& axis) {
  for (std::size_t n = 0; n < axis.size(); ++n) {
    if (axis[n] != n + (axis[0] == 1 ? 1.0 : 0.0)) return false;
  }
  return true;
}

FileField read_array(const std::shared_ptr<const ArrayFile>& shared,
                     const std::vector<ArrayEntry>& arrays, const ArrayEntry& array,
                     const Selection& selection, int dimensions, Notes& notes) {
  const ArrayFile& file = *shared;
  const Slice slice = selected_slice(file, arrays, array, selection.select, dimensions, notes);
  Samples samples{field_extent(slice.shape, dimensions), {}};
  samples.values = read_unpacked(file, array.name, slice);

  const std::vector<ArrayFile::Dimension> all = file.dimensions(array.name);
  const std::vector<std::size_t> stored = slice.free_axes();
  std::vector<Meaning> meanings;
  for (const std::size_t axis : stored) {
    if (const std::string& name = all.at(axis).coordinates; !name.empty()) {
      const ArrayShape line{array.shape[axis]};
      if (choose_array(arrays, name, 1).shape != line)
        throw InputError(fmt::format("its coordinates '{}' are not {} values", name, line[0]));
      samples.axes.at(meanings.size()) = read_unpacked(file, name, Slice(line));
    }
    meanings.push_back(meaning_of(file, all[axis]));
  }
  const std::array<int, 3> order = order_of(meanings);
  permute_axes(samples, order);

  FieldArray field{array, slice, {}, {}};
  for (const Choice& choice : selection.select) field.selected.push_back(choice.coordinate);
  for (int axis = 0; axis < dimensions; ++axis) field.axes.push_back(stored[order.at(axis)]);
  const Abscissa abscissa = meanings[order[0]].abscissa;
  const bool are_counts = abscissa == Abscissa::unknown &&
                          std::all_of(samples.axes.begin(), samples.axes.end(), counts_samples);
  return {std::move(samples), abscissa, are_counts, find_auxiliaries(shared, arrays, field, notes),
          is_rotated(file, all[field.axes[0]])};
}

}  // namespace

FileField read_described(const std::shared_ptr<const ArrayFile>& file, const Selection& selection,
                         int dimensions, Notes& notes) {
  const std::vector<ArrayEntry> arrays = catalogue(*file, selection, dimensions);
  if (is_flat_map(arrays, selection.dataset))
    return read_flat_map(*file, arrays, selection, dimensions, notes);
  const ArrayEntry& array = choose_array(arrays, selection.dataset, dimensions);
  return naming_the_array(
      array.name, [&] { return read_array(file, arrays, array, selection, dimensions, notes); });
}

}  // namespace kinemesh
