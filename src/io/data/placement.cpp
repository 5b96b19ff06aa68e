#include "io/data/placement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/data/arrays/orientation.hpp"
#include "io/data/coordinate_choice.hpp"
#include "io/data/lattice.hpp"
#include "io/data/longitudes.hpp"
#include "io/data/missing.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using Axis = std::vector<double>;

constexpr int probes = 64;  ///< each way, which find what a curved mesh leaves out

void stretch(Axis& along, double lower, double upper) {
  const double first = along.front();
  const double span = along.back() - first;
  for (double& coordinate : along)
    coordinate = lower + (upper - lower) * ((coordinate - first) / span);
}

/// Repeats the first samples one period on, unless the file reaches that far itself.
void close_seam(Samples& samples, int axis, double period) {
  Axis& along = samples.axes.at(axis);
  if (along.back() >= along.front() + period) return;
  const std::size_t step = samples.stride(axis);
  const std::size_t run = step * along.size();
  std::vector<double> closed;
  closed.reserve(samples.values.size() / run * (run + step));
  for (auto begin = samples.values.begin(); begin != samples.values.end(); begin += run) {
    closed.insert(closed.end(), begin, begin + run);
    closed.insert(closed.end(), begin, begin + step);
  }
  samples.values = std::move(closed);
  along.push_back(along.front() + period);
  samples.extent = samples.extent.resized(axis, static_cast<int>(along.size()));
}

/// In a box nothing interpolates from a mesh, so its lines must run along the axes.
void turn_points_into_axes(Samples& samples) {
  const std::size_t count = samples.extent.count();
  for (int axis = 0; axis < 3; ++axis) {
    const double* coordinate = &samples.points[axis * count];
    const std::size_t step = samples.stride(axis);
    Axis& along = samples.axes.at(axis);
    for (int n = 0; n < samples.extent[axis]; ++n) along.push_back(coordinate[n * step]);
    const double tolerance = 1e-9 * std::abs(along.back() - along.front());
    for (std::size_t node = 0; node < count; ++node) {
      if (std::abs(coordinate[node] - along[node / step % along.size()]) <= tolerance) continue;
      throw InputError("in 3D, the lines of its mesh must run straight along x, y and z");
    }
  }
  samples.points = Axis();
  make_axes_ascend(samples);
}

/// The points on the walls of a plane mesh, as one row. They have its bounds, if it is not folded.
Samples rim_of(const Samples& mesh) {
  const int nx = mesh.extent.nx();
  const int ny = mesh.extent.ny();
  Samples rim;
  for (std::size_t row = 0; row < mesh.points.size() / nx; ++row) {
    const bool is_wall = row % ny == 0 || (row + 1) % ny == 0;
    for (int i = 0; i < nx; i += is_wall ? 1 : nx - 1)
      rim.points.push_back(mesh.points[row * nx + i]);
  }
  rim.extent = {static_cast<int>(rim.points.size() / 2), 1};
  return rim;
}

/// As samples without coordinates are, which are faster to look up and can keep their integral.
bool is_spread_evenly(const Samples& samples, const Domain& domain) {
  for (int axis = 0; axis < domain.dimensions(); ++axis) {
    const Axis& along = samples.axes.at(axis);
    const double spacing = domain.width(axis) / (along.size() - 1.0);
    for (std::size_t n = 0; n < along.size(); ++n) {
      if (std::abs(along[n] - domain.lower.at(axis) - n * spacing) > 1e-5 * spacing) return false;
    }
  }
  return true;
}

double share_of_gaps(const Samples& lattice) {
  const Axis& values = lattice.values;
  const double gaps =
      std::count_if(values.begin(), values.end(), [](double x) { return std::isnan(x); });
  return gaps / values.size();
}

std::string percentage(double share) {
  return share < 0.01 ? "less than 1 %" : fmt::format("{:.0f} %", 100 * share);
}

class Placement {
 public:
  Placement(const Destination& target, FileField field, Notes& notes)
      : target_(target),
        domain_(target.box),
        field_(std::move(field)),
        samples_(field_.samples),
        notes_(notes) {}

  Samples place() && {
    if (domain_.nodes.is_solid() && !samples_.points.empty()) turn_points_into_axes(samples_);
    if (!samples_.points.empty()) {
      const Samples rim = rim_of(samples_);
      coverage_ = coverage_of(domain_, rim, field_.abscissa);
      if (coverage_.wraps && coverage_.share > 0) shift_points();
      note_guessed_shift(ranges_of(rim));
      // In a periodic direction, other images of the mesh fill what it leaves out.
      if (!domain_.nodes.periodic(0) && !domain_.nodes.periodic(1) && !target_.are_nodes) {
        if (const double share = share_of_gaps(probed()); share > 0)
          note_uncovered(ranges_of(rim), share);
      }
      return std::move(samples_);
    }
    const CoordinateChoice choice = choose_coordinates(target_, field_, notes_);
    coverage_ = choice.coverage;
    const std::string ranges = ranges_of(samples_);
    if (coverage_.share == 0) {
      spread_over_domain(ranges, choice.passed_over);
    } else if (!samples_.points.empty()) {
      place_points(ranges);
    } else {
      place_axes(ranges);
      if (choice.is_auxiliary && !target_.are_nodes && is_spread_evenly(samples_, domain_))
        samples_.axes = {};
    }
    note_guessed_shift(ranges);
    return std::move(samples_);
  }

 private:
  /// A domain about the origin may be in units of its own, such as the unit square. Anywhere else
  /// it names a place, which the file lacks.
  void spread_over_domain(const std::string& own_ranges, std::vector<std::string> passed_over) {
    make_axes_ascend(samples_);
    if (!own_ranges.empty()) passed_over.insert(passed_over.begin(), own_ranges);
    if (passed_over.empty()) return;
    const std::string fact = fmt::format("its coordinates, {}, do not cover the domain",
                                         fmt::join(passed_over, ", or "));
    if (target_.has_size_of_grid(samples_) && own_ranges.empty()) {
      notes_.push_back(fact + ", so the samples were put on the nodes of the grid");
      return;
    }
    for (int axis = 0; axis < domain_.dimensions(); ++axis) {
      if (!Interval::of(domain_, axis).holds({0, 0}) || (target_.are_nodes && own_ranges.empty()))
        throw InputError(fact + "; give a domain within them, in their units");
      if (Axis& along = samples_.axes.at(axis); !along.empty())
        stretch(along, domain_.lower.at(axis), domain_.upper.at(axis));
    }
    make_axes_ascend(samples_);  // refuses neighbours that rounding has made one
    notes_.push_back(fact +
                     ", so it was taken to be in other units, and the whole map fitted into it");
  }

  void place_axes(const std::string& ranges) {
    make_axes_ascend(samples_);
    bool is_mostly_outside = false;
    for (int axis = 0; axis < domain_.dimensions(); ++axis) {
      const std::optional<Interval> bounds = bounds_of(samples_, axis);
      if (!bounds) {
        notes_.push_back(
            fmt::format("it has no coordinates along {0}, so its samples were spread evenly over "
                        "the domain's {0}",
                        "xyz"[axis]));
        continue;
      }
      is_mostly_outside = is_mostly_outside || bounds->width() > 2 * domain_.width(axis);
      if (axis == 0 && coverage_.wraps) wrap_columns(domain_, samples_);
      if (domain_.nodes.periodic(axis)) close_seam(samples_, axis, domain_.width(axis));
    }
    if (coverage_.share < 1) {
      note_uncovered(ranges, 1 - coverage_.share);
    } else if (is_mostly_outside) {
      notes_.push_back(
          fmt::format("the domain takes in only a part of its coordinates, {}", ranges));
    }
  }

  void shift_points() {
    const Interval bounds = *bounds_of(samples_, 0);
    const double middle = (bounds.lower + bounds.upper) / 2;
    const double shift = image_near(domain_.lower[0] + domain_.width(0) / 2, middle) - middle;
    for (std::size_t node = 0; node < samples_.values.size(); ++node)
      samples_.points[node] += shift;
  }

  /// Whether the mesh has no hole and no jump, and a single image of it serves.
  bool is_one_piece() const {
    const Axis& points = samples_.points;
    if (!std::all_of(points.begin(), points.end(), [](double x) { return std::isfinite(x); }))
      return false;
    if (field_.abscissa != Abscissa::longitude) return true;
    const std::size_t nx = samples_.extent.nx();
    for (std::size_t node = nx; node < samples_.values.size(); ++node) {
      if (std::abs(points[node] - points[node - nx]) > full_circle / 2) return false;
    }
    const Interval bounds = *bounds_of(samples_, 0);
    const bool may_be_ring = bounds.width() > 0.75 * full_circle;
    return shifts_into(domain_, bounds).size() < 2 && (coverage_.share == 1 || !may_be_ring);
  }

  void place_points(const std::string& ranges) {
    if (domain_.nodes.is_solid())
      throw InputError("in 3D, its coordinates must run straight along x, y and z");
    const bool in_degrees = field_.abscissa == Abscissa::longitude;
    if (!is_one_piece()) {
      samples_ = on_lattice(samples_, in_degrees, fine_lattice(samples_, in_degrees, domain_));
      notes_.push_back(fmt::format(
          "its mesh has a seam or a hole, so its values were carried to a lattice of {} x {}",
          samples_.extent.nx(), samples_.extent.ny()));
      note_gaps_in(samples_, ranges);
      Notes of_the_lattice;
      fill_missing(samples_, Axis(), of_the_lattice);
      return;
    }
    if (coverage_.wraps) shift_points();
    if (!target_.are_nodes) note_gaps_in(probed(), ranges);
  }

  /// The mesh's values on a coarse lattice just within the domain.
  Samples probed() const {
    Domain inner = domain_.with({probes, probes});
    for (const int axis : {0, 1}) {
      inner.lower.at(axis) += domain_.width(axis) / (2 * probes);
      inner.upper.at(axis) -= domain_.width(axis) / (2 * probes);
    }
    return on_lattice(samples_, false, inner);
  }

  void note_gaps_in(const Samples& lattice, const std::string& ranges) {
    const double share = share_of_gaps(lattice);
    if (share == 1)
      throw InputError(fmt::format("no cell of its mesh, within {}, lies in the domain", ranges));
    if (share > 0) note_uncovered(ranges, share);
  }

  void note_guessed_shift(const std::string& ranges) {
    if (!coverage_.wraps || coverage_.share == 0 || field_.abscissa != Abscissa::unknown) return;
    notes_.push_back(fmt::format(
        "its coordinates, {}, were taken for degrees, and x was shifted by 360 into the domain",
        ranges));
  }

  void note_uncovered(const std::string& ranges, double share) {
    notes_.push_back(
        fmt::format("its coordinates, {}, do not cover all of the domain; the rest, {}, takes the "
                    "nearest values",
                    ranges, percentage(share)));
  }

  const Destination& target_;
  const Domain& domain_;
  FileField field_;
  Samples& samples_;
  Notes& notes_;
  Coverage coverage_{0};
};

}  // namespace

Samples place_on(const Destination& target, FileField field, Notes& notes) {
  return Placement(target, std::move(field), notes).place();
}

}  // namespace kinemesh
