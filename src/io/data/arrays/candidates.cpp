#include "io/data/arrays/candidates.hpp"

#include <set>
#include <utility>

#include "io/data/arrays/axis_names.hpp"
#include "io/data/text/letters.hpp"

namespace kinemesh {
namespace {

class Surveyor {
 public:
  Surveyor(const ArrayFile& file, const FieldArray& field)
      : file_(file), field_(field), dimensions_(file.dimensions(field.entry.name)) {}

  Survey survey(const std::vector<ArrayEntry>& arrays, Groups groups) && {
    std::set<std::string> listed = listed_in(file_, field_.entry.name, "coordinates");
    for (const ArrayEntry& array : arrays) {
      const bool is_listed = listed.erase(array.name) > 0;
      if (array.name == field_.entry.name || rank_of(array.shape) == 0) continue;
      if (is_listed || groups == Groups::all || is_in_reach(field_.entry.name, array.name))
        consider(array, is_listed);
    }
    // The indices of a curved grid may be called x and y too, and then fix neither.
    for (const int direction : constant_) {
      const auto runs_along = [&](const Candidate& other) {
        return other.meaning.axis == direction;
      };
      if (std::none_of(survey_.candidates.begin(), survey_.candidates.end(), runs_along))
        survey_.is_fixed.at(direction) = true;
    }
    for (const auto& [name, direction] : misfits_) {
      if (survey_.may_lead(direction, field_.axes.size())) survey_.misfits.push_back(name);
    }
    for (const std::string& absent : listed) {
      if (array_axis_named(base_name(absent)).value_or(2) < 2) survey_.misfits.push_back(absent);
    }
    std::stable_sort(
        survey_.candidates.begin(), survey_.candidates.end(),
        [](const Candidate& a, const Candidate& b) { return a.evidence < b.evidence; });
    return std::move(survey_);
  }

 private:
  void consider(const ArrayEntry& array, bool is_listed) {
    const Meaning meaning = meaning_of(file_, array.name);
    const bool is_named = array_axis_named(base_name(array.name)).has_value();
    Candidate candidate{
        array, meaning,
        is_listed ? Evidence::listed : (is_named ? Evidence::named : Evidence::described)};
    for (const ArrayFile::Dimension& dimension : dimensions_)
      candidate.is_dimension = candidate.is_dimension || dimension.coordinates == array.name;
    if (rank_of(array.shape) == 1 && text::is_among(base_name(array.name), field_.selected)) {
      if (meaning.axis) constant_.push_back(*meaning.axis);
    } else if (!find_axes(candidate)) {
      if (meaning.axis) misfits_.emplace_back(array.name, *meaning.axis);
    } else if (varies(candidate)) {
      survey_.candidates.push_back(candidate);
    } else if (meaning.axis) {
      constant_.push_back(*meaning.axis);
    }
  }

  bool varies(const Candidate& candidate) const {
    const auto is_free = [&](std::size_t axis) { return field_.slice.shape[axis] > 1; };
    return candidate.is_loose || std::any_of(candidate.axes.begin(), candidate.axes.end(), is_free);
  }

  bool find_axes(Candidate& candidate) const {
    candidate.axes.clear();
    const std::vector<ArrayFile::Dimension> own = file_.dimensions(candidate.entry.name);
    for (const std::size_t axis : Slice(candidate.entry.shape).free_axes()) {
      const bool has_names =
          !own.at(axis).name.empty() && !dimensions_[field_.axes[0]].name.empty();
      if (!has_names) return find_axes_by_shape(candidate);
      const auto same =
          std::find_if(dimensions_.begin(), dimensions_.end(),
                       [&](const auto& other) { return other.name == own[axis].name; });
      const std::size_t place = same - dimensions_.begin();
      if (same == dimensions_.end() || !field_.fits(candidate.entry.shape[axis], place, 0) ||
          std::count(candidate.axes.begin(), candidate.axes.end(), place) > 0)
        return false;
      candidate.axes.push_back(place);
    }
    return true;
  }

  bool find_axes_by_shape(Candidate& candidate) const {
    const ArrayShape& shape = candidate.entry.shape;
    const std::vector<std::size_t> own = Slice(shape).free_axes();
    // As NumPy broadcasts: the last axes go together, of the slice or of the whole array.
    for (const auto& axes : {field_.slice.free_axes(), Slice(field_.entry.shape).free_axes()}) {
      for (const int edges : {0, 1}) {
        candidate.axes.clear();
        for (const std::size_t axis : own) {
          const std::size_t place = shape.size() - 1 - axis;
          if (place < axes.size() && field_.fits(shape[axis], axes[place], edges))
            candidate.axes.push_back(axes[place]);
        }
        if (shape.size() > 1 && candidate.axes.size() == own.size()) return true;
      }
    }
    candidate.is_loose = own.size() == 1;
    return candidate.is_loose &&
           std::any_of(field_.axes.begin(), field_.axes.end(), [&](std::size_t axis) {
             return field_.fits(candidate.length(), axis, 0) ||
                    field_.fits(candidate.length(), axis, 1);
           });
  }

  const ArrayFile& file_;
  const FieldArray& field_;
  std::vector<ArrayFile::Dimension> dimensions_;
  std::vector<std::pair<std::string, int>> misfits_;  ///< each with its direction
  std::vector<int> constant_;  ///< the directions of arrays that have one value in the slice
  Survey survey_;
};

}  // namespace

Survey survey_arrays(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
                     const FieldArray& field, Groups groups) {
  return Surveyor(file, field).survey(arrays, groups);
}

}  // namespace kinemesh
