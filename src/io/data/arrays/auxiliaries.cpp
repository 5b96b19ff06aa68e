#include "io/data/arrays/auxiliaries.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/data/arrays/cells.hpp"
#include "io/data/arrays/hints.hpp"
#include "io/data/arrays/orientation.hpp"
#include "io/data/arrays/packing.hpp"
#include "io/size_guard.hpp"

namespace kinemesh {
namespace {

using Candidates = std::vector<Candidate>;

/// Arrays that place a field together.
struct CoordinateSet {
  Candidates arrays;
  std::vector<std::size_t> places{};  ///< the domain's axis for each
  std::string doubt{};
  bool is_guess = false;
};

std::string names_of(const Candidates& candidates) {
  std::vector<std::string> names;
  names.reserve(candidates.size());
  for (const Candidate& candidate : candidates) names.push_back(candidate.entry.name);
  return fmt::format("{}", fmt::join(names, ", "));
}

class Finder {
 public:
  Finder(const ArrayFile& file, const FieldArray& field, Survey survey)
      : file_(file),
        field_(field),
        dimensions_(file.dimensions(field.entry.name)),
        survey_(std::move(survey)) {}

  /// Arrays that turn out not to fit join the survey's misfits.
  std::vector<CoordinateSet> find_sets() {
    std::vector<CoordinateSet> sets;
    for (CoordinateSet& set : combine(choose(false), choose(true))) {
      Candidates& arrays = set.arrays;
      if (std::all_of(arrays.begin(), arrays.end(), std::mem_fn(&Candidate::is_dimension)))
        continue;
      if (tie_loose_lines(arrays)) {
        describe(set);
        sets.push_back(std::move(set));
      } else {
        for (const Candidate& misfit : arrays) survey_.misfits.push_back(misfit.entry.name);
      }
    }
    return sets;
  }

  const Survey& survey() const { return survey_; }

 private:
  /// The field's x, y and z; in a vertical section, the third stands in for one that is lacking.
  Candidates choose(bool in_degrees) const {
    Candidates chosen;
    for (int direction = 0; direction < 3 && chosen.size() < field_.axes.size(); ++direction) {
      if (chosen.empty() && !survey_.may_lead(direction, field_.axes.size())) continue;
      const Candidates fitting = rivals(direction, in_degrees);
      if (!fitting.empty()) chosen.push_back(fitting.front());
    }
    return chosen;
  }

  /// A lone x and a lone y go together, though only one is in degrees. A lone z belongs to both.
  std::vector<CoordinateSet> combine(const Candidates& lengths, const Candidates& degrees) const {
    const auto is_lone_z = [](const Candidates& set) {
      return set.size() == 1 && set[0].meaning.axis == 2;
    };
    if (degrees.empty() || is_lone_z(degrees)) return {{lengths}};
    if (lengths.empty() || is_lone_z(lengths)) return {{degrees}};
    if (field_.axes.size() == 1 || lengths.size() > 1 || degrees.size() > 1 ||
        lengths[0].meaning.axis == degrees[0].meaning.axis)
      return {{lengths}, {degrees}};
    Candidates both{lengths[0], degrees[0]};
    if (both[0].meaning.axis > both[1].meaning.axis) std::swap(both[0], both[1]);
    return {{both, {}, "", true}};
  }

  Candidates rivals(int direction, bool in_degrees) const {
    Candidates found;
    for (const Candidate& candidate : survey_.candidates) {
      if (candidate.meaning.axis != direction || (may_be_field(candidate) && is_map())) continue;
      const bool is_degrees = candidate.meaning.abscissa == Abscissa::longitude;
      if (direction == 2 || is_degrees == in_degrees) found.push_back(candidate);
    }
    return found;
  }

  /// Beside a map, an array named z, depth or height is another field.
  bool may_be_field(const Candidate& candidate) const {
    return candidate.meaning.axis == 2 && candidate.evidence != Evidence::listed &&
           field_.axes.size() < 3 && rank_of(candidate.entry.shape) > 1;
  }

  /// It is a vertical section instead if the file knows just one of x and y.
  bool is_map() const {
    const auto is_known = [&](int direction) {
      const auto is_array = [&](const Candidate& other) { return other.meaning.axis == direction; };
      const auto is_dimension = [&](std::size_t axis) {
        return meaning_of(file_, dimensions_[axis]).axis == direction;
      };
      return std::any_of(survey_.candidates.begin(), survey_.candidates.end(), is_array) ||
             std::any_of(field_.axes.begin(), field_.axes.end(), is_dimension);
    };
    return is_known(0) == is_known(1);
  }

  std::size_t place_of(const Candidates& chosen, std::size_t n) const {
    return chosen.size() == field_.axes.size() ? n : survey_.place_of(*chosen[n].meaning.axis);
  }

  void describe(CoordinateSet& set) const {
    for (std::size_t n = 0; n < set.arrays.size(); ++n) {
      const Candidate& array = set.arrays[n];
      set.places.push_back(place_of(set.arrays, n));
      const bool is_foreign =
          array.evidence != Evidence::listed && !is_in_reach(field_.entry.name, array.entry.name);
      set.is_guess = set.is_guess || is_foreign || may_be_field(array);
      const Candidates all =
          rivals(*array.meaning.axis, array.meaning.abscissa == Abscissa::longitude);
      if (all.size() > 1 && all[1].evidence == array.evidence) {
        set.doubt = fmt::format("several of its arrays could be the coordinates; {} were taken",
                                names_of(set.arrays));
      } else if (is_foreign && set.doubt.empty()) {
        set.doubt = fmt::format("the group of '{}' lacks coordinates, so {} were taken",
                                field_.entry.name, names_of(set.arrays));
      }
    }
  }

  /// Gives each an axis of its length, in the usual order if that fits.
  bool tie_loose_lines(Candidates& chosen) const {
    // MATLAB's vectors are all rows or all columns, which says nothing of their axes.
    const auto is_rival = [&](const Candidate& line) {
      return std::count_if(chosen.begin(), chosen.end(), [&](const Candidate& other) {
               return other.entry.shape.size() > 1 && other.axes.size() == 1 &&
                      other.axes == line.axes;
             }) > 1;
    };
    const bool has_names = !dimensions_[field_.axes[0]].name.empty();
    for (Candidate& line : chosen) line.is_loose = line.is_loose || (!has_names && is_rival(line));
    for (const int edges : {0, 1}) {
      std::vector<std::size_t> order(field_.axes.size());
      std::iota(order.begin(), order.end(), 0);
      do {
        bool all_fit = true;
        for (std::size_t n = 0; n < chosen.size(); ++n) {
          if (!chosen[n].is_loose) continue;
          const std::size_t axis = field_.axes[order.at(place_of(chosen, n))];
          chosen[n].axes = {axis};
          all_fit = all_fit && field_.fits(chosen[n].length(), axis, edges);
        }
        if (all_fit) return true;
      } while (std::next_permutation(order.begin(), order.end()));
    }
    return false;
  }

  const ArrayFile& file_;
  const FieldArray& field_;
  std::vector<ArrayFile::Dimension> dimensions_;
  Survey survey_;
};

/// With the field's axes.
Samples read_coordinate(const ArrayFile& file, const Candidate& candidate,
                        const FieldArray& field) {
  Slice slice(candidate.entry.shape);
  const std::vector<std::size_t> own = slice.free_axes();
  std::array<int, 3> source{-1, -1, -1};
  Claim claim;
  for (std::size_t n = 0; n < own.size(); ++n) {
    const auto place = std::find(field.axes.begin(), field.axes.end(), candidate.axes[n]);
    if (place == field.axes.end()) {
      slice.fix(own[n], field.slice.first[candidate.axes[n]]);
    } else {
      source.at(place - field.axes.begin()) = claim.counts.size();
      claim.counts.push_back(slice.shape[own[n]]);
    }
  }
  int thin_axis = claim.counts.size();
  for (int& axis : source) axis = axis < 0 ? thin_axis++ : axis;
  Samples coordinate{checked_extent(claim), read_unpacked(file, candidate.entry.name, slice)};
  permute_axes(coordinate, source);
  for (int axis = 0; axis < static_cast<int>(field.axes.size()); ++axis) {
    const std::uint64_t length = coordinate.extent[axis];
    if (length > field.slice.shape[field.axes[axis]]) coordinate = midway(coordinate, axis);
  }
  return coordinate;
}

Auxiliary read_set(const ArrayFile& file, const CoordinateSet& set, const FieldArray& field) {
  const Meaning first = set.arrays[0].meaning;
  Auxiliary auxiliary{
      {}, first.axis == 0 ? first.abscissa : Abscissa::length, set.doubt, set.is_guess};
  for (std::size_t n = 0; n < set.arrays.size(); ++n) {
    auxiliary.coordinates.at(set.places[n]) = naming_the_array(
        set.arrays[n].entry.name, [&] { return read_coordinate(file, set.arrays[n], field); });
  }
  return auxiliary;
}

}  // namespace

std::vector<std::function<Auxiliary()>> find_auxiliaries(
    const std::shared_ptr<const ArrayFile>& file, const std::vector<ArrayEntry>& arrays,
    const FieldArray& field, Notes& notes) {
  const std::vector<ArrayFile::Dimension> dimensions = file->dimensions(field.entry.name);
  const bool has_axes = std::any_of(field.axes.begin(), field.axes.end(), [&](std::size_t axis) {
    return !dimensions[axis].coordinates.empty();
  });
  Finder own(*file, field, survey_arrays(*file, arrays, field, Groups::own_and_above));
  std::vector<CoordinateSet> sets = own.find_sets();
  if (sets.empty() && !has_axes) {
    Finder any(*file, field, survey_arrays(*file, arrays, field, Groups::all));
    sets = any.find_sets();
    if (sets.empty()) note_hints(*file, arrays, field, own.survey().misfits, any.survey(), notes);
  }
  std::vector<std::function<Auxiliary()>> auxiliaries;
  auxiliaries.reserve(sets.size());
  for (const CoordinateSet& set : sets)
    auxiliaries.emplace_back([=] { return read_set(*file, set, field); });
  return auxiliaries;
}

}  // namespace kinemesh
