#include "io/data/arrays/packing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/data/text/letters.hpp"
#include "io/data/text/number.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using Numbers = std::vector<double>;

/// From stored values to what they mean. Marks and limits apply before the scale and the offset.
class Packing {
 public:
  Packing(const ArrayFile& file, const std::string& array)
      : file_(file), array_(array), storage_(file.storage(array)) {
    if (text::lower_case(file.text(array, "_Unsigned")) == "true" && storage_.signed_bits > 0)
      unsigned_shift_ = std::ldexp(1.0, storage_.signed_bits);
    scale_ = single("scale_factor").value_or(1);
    offset_ = single("add_offset").value_or(0);
    if (!std::isfinite(scale_) || !std::isfinite(offset_))
      throw InputError("its scale_factor or add_offset is not finite");

    marks_ = numbers("_FillValue");
    if (marks_.empty() && storage_.unwritten && unsigned_shift_ == 0)
      marks_ = {*storage_.unwritten};
    for (const double mark : numbers("missing_value")) marks_.push_back(mark);
    for (double& mark : marks_) mark = as_stored(mark);

    const Numbers range = numbers("valid_range");
    if (!range.empty() && range.size() != 2) throw InputError("its valid_range is not a pair");
    lowest_ = as_stored(range.empty() ? single("valid_min").value_or(lowest_) : range[0]);
    highest_ = as_stored(range.empty() ? single("valid_max").value_or(highest_) : range[1]);
  }

  double operator()(double stored) const {
    if (stored < 0) stored += unsigned_shift_;
    const bool is_marked = std::find(marks_.begin(), marks_.end(), stored) != marks_.end();
    if (is_marked || stored < lowest_ || stored > highest_)
      return std::numeric_limits<double>::quiet_NaN();
    return stored * scale_ + offset_;
  }

  bool changes_nothing() const {
    return unsigned_shift_ == 0 && scale_ == 1 && offset_ == 0 && marks_.empty() &&
           lowest_ == -highest_ && std::isinf(highest_) && highest_ > 0;
  }

 private:
  /// Some programs write a number as text.
  Numbers numbers(const char* attribute) const {
    const std::string word = file_.text(array_, attribute);
    if (word.empty()) return file_.numbers(array_, attribute);
    if (const auto number = text::parse_number(word)) return {*number};
    throw InputError(fmt::format("its {} is not a number", attribute));
  }

  std::optional<double> single(const char* attribute) const {
    const Numbers values = numbers(attribute);
    if (values.size() > 1)
      throw InputError(fmt::format("its {} is not a single number", attribute));
    return values.empty() ? std::nullopt : std::optional(values[0]);
  }

  /// An attribute often has more digits than the array that it describes.
  double as_stored(double value) const {
    if (value < 0 && value >= -unsigned_shift_ / 2) return value + unsigned_shift_;
    const bool fits = std::abs(value) <= std::numeric_limits<float>::max();
    return storage_.is_single_precision && fits ? static_cast<float>(value) : value;
  }

  const ArrayFile& file_;
  const std::string& array_;
  ArrayFile::Storage storage_;
  double unsigned_shift_ = 0;
  double scale_ = 1;
  double offset_ = 0;
  Numbers marks_;
  double lowest_ = -std::numeric_limits<double>::infinity();
  double highest_ = std::numeric_limits<double>::infinity();
};

}  // namespace

std::vector<double> read_unpacked(const ArrayFile& file, const std::string& array,
                                  const Slice& slice) {
  require_memory(slice.count() * sizeof(double), fmt::format("{:.0f} values", slice.count()));
  const Packing packing(file, array);
  Numbers values = file.read(array, slice);
  if (packing.changes_nothing()) return values;
  for (double& value : values) value = packing(value);
  return values;
}

}  // namespace kinemesh
