#include "io/data/arrays/choice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

constexpr std::size_t most_listed = 30;

std::string shown(const ArrayShape& shape) { return fmt::format("({})", fmt::join(shape, ", ")); }

std::string listed(std::vector<std::string> names) {
  if (names.size() > most_listed) {
    names.resize(most_listed);
    names.emplace_back("...");
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace

int rank_of(const ArrayShape& shape) {
  return static_cast<int>(shape.size() - std::count(shape.begin(), shape.end(), 1));
}

const ArrayEntry& choose_array(const std::vector<ArrayEntry>& arrays, const std::string& dataset,
                               int dimensions) {
  if (arrays.empty()) throw InputError("it holds no array of numbers");
  const bool has_that_rank = std::any_of(arrays.begin(), arrays.end(), [&](const auto& array) {
    return rank_of(array.shape) == dimensions && !array.describes_another;
  });
  std::vector<std::string> all;
  std::vector<std::string> fitting;
  const ArrayEntry* chosen = &arrays.front();
  for (const ArrayEntry& array : arrays) {
    if (!dataset.empty() && (array.name == dataset || "/" + array.name == dataset)) return array;
    all.push_back(array.name + " " + shown(array.shape));
    const int rank = rank_of(array.shape);
    if (array.describes_another || (has_that_rank ? rank != dimensions : rank < dimensions))
      continue;
    fitting.push_back(array.name);
    chosen = &array;
  }
  if (!dataset.empty()) {
    throw InputError(
        fmt::format("there is no array '{}' of numbers. The file holds: {}", dataset, listed(all)));
  }
  if (fitting.size() == 1 || arrays.size() == 1) return *chosen;
  if (fitting.empty()) {
    throw InputError(fmt::format("none of its arrays is a {}D field: {}", dimensions, listed(all)));
  }
  throw InputError(fmt::format("it holds several {}arrays; choose one with 'dataset': {}",
                               has_that_rank ? fmt::format("{}D ", dimensions) : "",
                               listed(fitting)));
}

Extent field_extent(const ArrayShape& shape, int dimensions, double stored_bytes_per_value,
                    std::uint64_t bytes_in_file) {
  if (rank_of(shape) != dimensions || std::count(shape.begin(), shape.end(), 0) > 0) {
    throw InputError(fmt::format(
        "it has the shape {}, but a {}D array with at least 2 values each way is needed",
        shown(shape), dimensions));
  }
  Claim claim{{}, stored_bytes_per_value};
  std::remove_copy(shape.rbegin(), shape.rend(), std::back_inserter(claim.counts), 1);
  return checked_extent(claim, bytes_in_file);
}

}  // namespace kinemesh
