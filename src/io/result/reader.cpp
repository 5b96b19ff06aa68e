#include "io/result/reader.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cmath>
#include <cstring>
#include <utility>

#include "io/result/layout.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

namespace fs = std::filesystem;
namespace layout = result_layout;

std::string damaged(const char* detail) { return fmt::format("it is damaged ({})", detail); }

}  // namespace

ResultReader::ResultReader(fs::path file) : path_(std::move(file)) {
  try {
    open();
    check_format();
    read_contents();
  } catch (const hdf5::Error& error) {
    refuse(damaged(error.what()));
  }
}

void ResultReader::open() {
  if (access(path_.c_str(), R_OK) != 0) {
    refuse(fmt::format("cannot open it: {}", std::strerror(errno)));
  }
  if (!fs::is_regular_file(path_) || !hdf5::has_signature(path_)) {
    refuse("it is not an HDF5 file; give the .h5 file that 'kinemesh run' wrote");
  }
  try {
    file_.emplace(path_, hdf5::File::Mode::read);
  } catch (const hdf5::Error& error) {
    refuse(fmt::format("cannot open it: it is damaged, or still being written ({})", error.what()));
  }
}

void ResultReader::check_format() const {
  if (!file_->has_attribute(layout::version_attribute) ||
      !file_->has_attribute(layout::case_attribute)) {
    refuse("it is an HDF5 file, but not a result of kinemesh");
  }
  const int version = file_->integer_attribute(layout::version_attribute);
  if (version > layout::format_version) {
    refuse(fmt::format("it has the format version {}, but this kinemesh reads only up to {}",
                       version, layout::format_version));
  }
}

void ResultReader::read_contents() {
  status_ = file_->text_attribute(layout::status_attribute);
  settings_ = file_->text_attribute(layout::case_attribute);
  contents_.fields = file_->members(layout::fields);
  if (file_->has(layout::estimated_errors))
    contents_.estimated = file_->members(layout::estimated_errors);
  contents_.times = file_->read_all(layout::time);
  if (contents_.times.empty()) refuse("it holds no saved time");

  hdf5::Shape shape = file_->shape(layout::coordinates[0]);
  if (shape.size() < 2 || shape.size() > 4 || *std::min_element(shape.begin() + 1, shape.end()) < 2)
    refuse("it holds no mesh");
  shape.insert(shape.begin() + 1, 4 - shape.size(), 1);
  contents_.nodes =
      Extent(static_cast<int>(shape[3]), static_cast<int>(shape[2]), static_cast<int>(shape[1]));
}

bool ResultReader::succeeded() const {
  Summary outcome;
  outcome.status = status_;
  return outcome.succeeded();
}

std::vector<double> ResultReader::frame(const std::string& series, std::size_t index) const {
  try {
    const hdf5::Shape shape = file_->shape(series);
    if (shape.empty() || hdf5::Shape(shape.begin() + 1, shape.end()) != contents_.frame_shape())
      throw hdf5::Error(series + " does not have the mesh's shape");
    return file_->read_frame(series, index);
  } catch (const hdf5::Error& error) {
    refuse(damaged(error.what()));
  }
}

Snapshot ResultReader::snapshot(std::size_t index) const {
  try {
    Snapshot saved{contents_.times.at(index), contents_.nodes, {}, {}, {}};
    for (int axis = 0; axis < saved.nodes.dimensions(); ++axis)
      saved.coordinate(axis) = frame(layout::coordinates[axis], index);
    for (const std::string& name : contents_.fields) {
      saved.fields.emplace_back(name, frame(layout::field(name), index));
    }
    for (const std::string& name : contents_.estimated) {
      const std::vector<double> error = file_->read_frame(layout::estimated_error(name), index);
      if (error.size() != 1) throw hdf5::Error("an estimated error is not one number a time");
      saved.estimated_errors.emplace_back(name, error.front());
    }
    if (file_->has(layout::samples)) {
      saved.sample_points = file_->read_all(layout::sample_points);
      if (saved.nodes.dimensions() == 2) saved.sample_rows = file_->read_all(layout::sample_rows);
      for (const std::string& name : contents_.fields)
        saved.samples.push_back(file_->read_frame(layout::sample(name), index));
      for (const std::vector<double>& samples : saved.samples) {
        if (samples.size() !=
            saved.sample_points.size() * std::max<std::size_t>(1, saved.sample_rows.size()))
          throw hdf5::Error("its samples do not fit their points");
      }
    }
    for (const int axis : {0, 1}) {
      const char* name = layout::period_attributes[axis];
      if (!file_->has_attribute(name)) continue;
      const std::array<double, 2> ends = file_->pair_attribute(name);
      if (!(ends[1] > ends[0] && std::isfinite(ends[1] - ends[0])))
        throw hdf5::Error(std::string(name) + " is no interval");
      saved.periods.at(axis) = ends;
    }
    return saved;
  } catch (const hdf5::Error& error) {
    refuse(damaged(error.what()));
  }
}

Trajectories ResultReader::trajectories() const {
  try {
    if (!file_->has(layout::trajectories)) return {};
    Trajectories result{file_->read_all(layout::traced_time), file_->read_all(layout::traced_x)};
    if (result.x.size() < result.times.size() * contents_.nodes.count())
      throw hdf5::Error("the trajectories are cut short");
    return result;
  } catch (const hdf5::Error& error) {
    refuse(damaged(error.what()));
  }
}

Series ResultReader::series() const {
  try {
    Series series;
    if (!file_->has(layout::series)) return series;
    series.times = file_->read_all(layout::series_time);
    for (const std::string& name : file_->members(layout::series)) {
      if (layout::one_series(name) == layout::series_time) continue;
      series.names.push_back(name);
      series.values.push_back(file_->read_all(layout::one_series(name)));
      if (series.values.back().size() != series.times.size())
        throw hdf5::Error("a series is cut short");
    }
    return series;
  } catch (const hdf5::Error& error) {
    refuse(damaged(error.what()));
  }
}

std::string ResultReader::fingerprints() const {
  return optional_text(layout::fingerprints_attribute);
}
std::string ResultReader::summary() const { return optional_text(layout::summary_attribute); }

std::string ResultReader::optional_text(const char* attribute) const {
  try {
    return file_->has_attribute(attribute) ? file_->text_attribute(attribute) : "";
  } catch (const hdf5::Error& error) {
    refuse(damaged(error.what()));
  }
}

std::optional<Restart> ResultReader::restart(const Partition* partition) const {
  try {
    if (!file_->has(layout::restart)) return std::nullopt;
    std::vector<double> counts = file_->read_all(layout::restart_counts);
    if (counts.size() == 2) counts.push_back(0);  // it has no series
    const auto is_count = [](double count, std::size_t most) {
      return count >= 0 && count <= static_cast<double>(most);
    };
    const bool is_traced = file_->has(layout::trajectories);
    if (counts.size() != 3 || !is_count(counts[2], series().times.size()) ||
        !is_count(counts[0], contents_.times.size()) ||
        !is_count(counts[1], is_traced ? file_->shape(layout::traced_time).at(0) : 0))
      throw hdf5::Error("its restart state is of a time that it does not hold");
    SealedState state{file_->read_bytes(layout::restart_state)};
    const std::size_t arrays = file_->members(layout::restart).size() - 2;
    const auto stored = static_cast<double>(fs::file_size(path_));
    for (std::size_t n = 0; n < arrays; ++n) {
      const hdf5::Shape table = file_->shape(layout::restart_array(n));
      if (table.size() != 2 || table[0] < 3 || table[0] > INT_MAX ||
          1.0 * table[0] * table[1] > stored)
        throw hdf5::Error("its restart state has an array of no mesh");
      KeptArray& array = state.arrays.emplace_back(static_cast<int>(table[0]), table[1], partition);
      file_->read_rows(layout::restart_array(n), array.held, array.bytes.data());
    }
    return Restart{static_cast<std::size_t>(counts[0]), static_cast<std::size_t>(counts[1]),
                   std::move(state), static_cast<std::size_t>(counts[2])};
  } catch (const hdf5::Error& error) {
    refuse(damaged(error.what()));
  }
}

void ResultReader::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", path_.string(), cause));
}

}  // namespace kinemesh
