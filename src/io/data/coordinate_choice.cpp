#include "io/data/coordinate_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "io/data/arrays/cells.hpp"
#include "io/data/arrays/orientation.hpp"
#include "io/data/longitudes.hpp"
#include "io/data/sites.hpp"

namespace kinemesh {
namespace {

constexpr double speck = 0.1;  ///< of the range of a coordinate

/// Puts the samples in the order of the sites, and gives them their coordinates.
void move_to(Sites sites, Samples& samples) {
  permute_axes(samples, sites.order);
  if (!sites.columns.empty()) take_along(0, sites.columns, samples);
  samples.axes = std::move(sites.where.axes);
  samples.points = std::move(sites.where.points);
}

bool are_ordered_axes(const Samples& where) {
  return where.points.empty() && std::all_of(where.axes.begin(), where.axes.end(), is_monotonic);
}

class Chooser {
 public:
  Chooser(const Destination& target, FileField& field, Notes& notes)
      : target_(target), field_(field), samples_(field.samples), notes_(notes) {}

  CoordinateChoice choose() && {
    Sites own = own_axes();
    const bool has_axes = !ranges_of(own.where).empty();
    if (has_axes) choice_.coverage = coverage_of(target_.box, own.where, field_.abscissa);
    for (const auto& read : field_.auxiliaries) {
      if (!is_better({})) break;
      const Auxiliary auxiliary = read();
      if (lie_on_nodes(auxiliary)) {
        samples_.axes = {};
        return {};
      }
      weigh(auxiliary);
    }
    if (best_) {
      choice_.is_auxiliary = true;
      field_.abscissa = best_->abscissa;
      if (!best_->doubt.empty()) notes_.push_back(best_->doubt);
      move_to(std::move(*best_), samples_);
    } else if (has_axes) {
      move_to(std::move(own), samples_);
    } else if (bearings_ && !target_.are_nodes) {
      move_to(std::move(*bearings_), samples_);
      make_axes_ascend(samples_);
      samples_.axes = {};
    }
    return std::move(choice_);
  }

 private:
  /// The samples stay as they are for now, since auxiliaries follow the file's order of columns.
  Sites own_axes() const {
    Sites own{{samples_.extent, {}, samples_.axes}};
    if (field_.abscissa == Abscissa::longitude) own.columns = join_longitudes(own.where.axes[0]);
    return own;
  }

  /// Whether the axes are lacking or only count, and nothing has replaced them yet.
  bool are_axes_weak() const {
    const auto axes = samples_.axes.begin();
    return !best_ &&
           (field_.axes_count_samples || std::any_of(axes, axes + target_.box.dimensions(),
                                                     std::mem_fn(&std::vector<double>::empty)));
  }

  /// Indices and metres may well cover a domain that is meant in degrees, but it is then a speck
  /// in them.
  bool is_better(Coverage rival) const {
    const Coverage& held = choice_.coverage;
    if (rival.share > held.share) return true;
    if (rival.share <= 0.5) return false;
    if (field_.axes_are_rotated && !best_ && rival.share == held.share) return true;
    return are_axes_weak() || (held.part < speck && rival.part > held.part / speck);
  }

  bool lie_on_nodes(const Auxiliary& auxiliary) const {
    if (!target_.are_nodes) return false;
    const std::optional<Sites> sites = as_points(auxiliary, samples_.extent);
    return sites && target_.are_nodes(sites->where);
  }

  void weigh(const Auxiliary& auxiliary) {
    std::optional<Sites> sites = sites_of(auxiliary, samples_);
    if (!sites) {
      notes_.emplace_back(
          "its arrays with the names of coordinates make no mesh, and were not used");
      return;
    }
    const Coverage coverage = coverage_of(target_.box, sites->where, sites->abscissa);
    const std::string ranges = ranges_of(sites->where);
    const bool covers_little = coverage.share <= 0.5;
    if (auxiliary.is_guess &&
        (covers_little || (sites->where.points.empty() && !are_ordered_axes(sites->where)))) {
      notes_.push_back(fmt::format(
          "arrays that may be its coordinates, {}, do not suit the domain, and were not used",
          ranges));
      return;
    }
    if (!is_better(coverage) || (target_.has_size_of_grid(samples_) && covers_little)) {
      choice_.passed_over.push_back(ranges);
      if (!bearings_ && are_ordered_axes(sites->where)) bearings_ = std::move(sites);
      return;
    }
    if (coverage.share <= choice_.coverage.share && !are_axes_weak()) {
      sites->doubt =
          fmt::format("it has two sets of coordinates that hold the domain; {} were taken", ranges);
    }
    choice_.coverage = coverage;
    best_ = std::move(sites);
  }

  const Destination& target_;
  FileField& field_;
  Samples& samples_;
  Notes& notes_;
  CoordinateChoice choice_;
  std::optional<Sites> best_;
  std::optional<Sites> bearings_;  ///< the first axes that were passed over
};

}  // namespace

CoordinateChoice choose_coordinates(const Destination& target, FileField& field, Notes& notes) {
  return Chooser(target, field, notes).choose();
}

}  // namespace kinemesh
