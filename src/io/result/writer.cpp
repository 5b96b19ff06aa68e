#include "io/result/writer.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "io/result/layout.hpp"
#include "io/result/xdmf.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

namespace fs = std::filesystem;
namespace layout = result_layout;

fs::path distinct_from_xdmf(const fs::path& file) {
  if (file != xdmf_beside(file)) return file;
  throw InputError(fmt::format(
      "{}: that name is needed for the XDMF file; end the result's name with .h5", file.string()));
}

/// Results that differ only in their extension share the XDMF file.
fs::path lock_for(const fs::path& file) { return xdmf_beside(file) += ".lock"; }

}  // namespace

ResultWriter::Files::Files(const fs::path& file)
    : lock(lock_for(file), file), result(distinct_from_xdmf(file)), xdmf(xdmf_beside(file)) {}

ResultWriter::ResultWriter(const fs::path& file, std::string settings, std::string fingerprints,
                           const Partition* partition)
    : partition_(partition),
      ranks_(partition != nullptr ? &partition->ranks() : nullptr),
      path_(file),
      settings_(std::move(settings)),
      fingerprints_(std::move(fingerprints)) {
  on_first(ranks_, [&] { files_.emplace(file); });
}

std::vector<fs::path> ResultWriter::files_touched(const fs::path& file) {
  std::vector<fs::path> files = PendingFile::files_touched(file);
  for (const fs::path& other : PendingFile::files_touched(xdmf_beside(file)))
    files.push_back(other);
  files.push_back(lock_for(file));
  return files;
}

void ResultWriter::resume(const ResultContents& contents, Restart restart, Series series) {
  series_.times = std::move(series.times);
  series_.values = std::move(series.values);
  series_.times.resize(restart.readings);
  for (std::vector<double>& values : series_.values) values.resize(restart.readings);
  contents_ = contents;
  contents_.times.resize(restart.times);
  traces_ = restart.traces;
  restart_ = std::move(restart);
  describe(contents_);
}

void ResultWriter::start_over() {
  writing([&] {
    if (draft_) draft_->close();
  });
  draft_.reset();
  // A reader may still have the version before the last open, so it is not written over.
  on_first(ranks_, [&] { writing([&] { fs::remove(partial_name(path_)); }); });
  contents_ = {};
  traces_ = described_ = described_in_draft_ = 0;
  series_ = {series_.names, {}, {}};
  new_traces_ = {};
  held_since_.reset();
  restart_.reset();
  has_published_ = has_displaced_ = false;
}

void ResultWriter::describe(const ResultContents& contents) {
  on_first(ranks_, [&] {
    draft_xdmf(files_->xdmf, path_, contents, 0);
    files_->xdmf.commit();
  });
}

hdf5::File& ResultWriter::draft() {
  if (draft_) return *draft_;
  if (!restart_) {
    create_draft();
  } else if (!reuse_displaced()) {
    on_first(ranks_, [&] {
      writing([&] {
        fs::remove(partial_name(path_));
        fs::copy_file(path_, partial_name(path_));
      });
    });
    draft_.emplace(partial_name(path_), hdf5::File::Mode::update, ranks_);
    remove_rewritten();
    drop_surplus_frames();
    if (draft_->text_attribute(layout::case_attribute) != settings_)
      draft_->set_attribute(layout::case_attribute, settings_);
    if (draft_->has_attribute(layout::summary_attribute))
      draft_->set_attribute(layout::summary_attribute, "");
    if (draft_->text_attribute(layout::status_attribute) != layout::running)
      draft_->set_attribute(layout::status_attribute, layout::running);
  }
  return *draft_;
}

void ResultWriter::create_draft() {
  hdf5::File& file = draft_.emplace(partial_name(path_), hdf5::File::Mode::create, ranks_);
  file.set_attribute(layout::version_attribute, layout::format_version);
  file.set_attribute(layout::status_attribute, layout::running);
  file.set_attribute(layout::case_attribute, settings_);
  if (!fingerprints_.empty()) file.set_attribute(layout::fingerprints_attribute, fingerprints_);
  file.create_group(layout::mesh);
  file.create_group(layout::fields);
  file.create_series(layout::time, {});
}

/// These lie at the file's end, so removing them before the frames are added leaves no gap.
void ResultWriter::remove_rewritten() {
  draft_->remove(layout::restart);
  if (draft_->has(layout::series)) draft_->remove(layout::series);
}

/// False if there is no such file, or a reader still has it open and is to be left in peace.
bool ResultWriter::reuse_displaced() {
  if (!has_displaced_) return false;
  std::optional<hdf5::File> published;
  bool is_taken = false;
  try {
    published.emplace(path_, hdf5::File::Mode::read);
    if (ranks_ == nullptr) {
      draft_.emplace(partial_name(path_), hdf5::File::Mode::update);
    } else if (is_first(ranks_)) {  // ranks that open a file together heed no reader's lock
      hdf5::File(partial_name(path_), hdf5::File::Mode::update).close();
    }
  } catch (const hdf5::Error&) {
    is_taken = true;
  }
  if (on_any(ranks_, is_taken)) return false;
  if (!draft_) draft_.emplace(partial_name(path_), hdf5::File::Mode::update, ranks_);
  remove_rewritten();
  for_each_series([&](const std::string& path, std::size_t length) {
    const bool is_whole = path == layout::time || path.rfind(layout::samples, 0) == 0 ||
                          path.rfind(layout::estimated_errors, 0) == 0;
    const std::optional<Span> rows = is_whole ? std::nullopt : own_rows();
    for (std::size_t index = draft_->shape(path).at(0); index < length; ++index)
      draft_->append_frame(path, published->read_frame(path, index, rows).data(), rows);
  });
  return true;
}

void ResultWriter::create_series_for(const Snapshot& first) {
  hdf5::File& file = draft();
  contents_.nodes = first.nodes;
  const hdf5::Shape frame = contents_.frame_shape();
  for (const int axis : {0, 1}) {
    if (const auto& ends = first.periods.at(axis))
      file.set_attribute(layout::period_attributes[axis], *ends);
  }
  for (int axis = 0; axis < first.nodes.dimensions(); ++axis)
    file.create_series(layout::coordinates[axis], frame);
  for (const auto& [name, values] : first.fields) {
    file.create_series(layout::field(name), frame);
    contents_.fields.push_back(name);
  }
  if (!first.estimated_errors.empty()) file.create_group(layout::estimated_errors);
  for (const auto& [name, error] : first.estimated_errors) {
    file.create_series(layout::estimated_error(name), {});
    contents_.estimated.push_back(name);
  }
  if (first.sample_points.empty()) return;
  file.create_group(layout::samples);
  file.write_all(layout::sample_points, first.sample_points);
  hdf5::Shape samples{first.sample_points.size()};
  if (!first.sample_rows.empty()) {
    file.write_all(layout::sample_rows, first.sample_rows);
    samples.insert(samples.begin(), first.sample_rows.size());
  }
  for (const std::string& name : contents_.fields)
    file.create_series(layout::sample(name), samples);
}

void ResultWriter::for_each_series(
    const std::function<void(const std::string&, std::size_t)>& visit) const {
  const std::size_t times = contents_.times.size();
  if (times == 0) return;
  visit(layout::time, times);
  for (int axis = 0; axis < contents_.nodes.dimensions(); ++axis)
    visit(layout::coordinates[axis], times);
  for (const std::string& name : contents_.fields) {
    visit(layout::field(name), times);
    if (draft_->has(layout::samples)) visit(layout::sample(name), times);
  }
  for (const std::string& name : contents_.estimated) visit(layout::estimated_error(name), times);
  if (traces_ == 0) return;
  visit(layout::traced_time, traces_);
  visit(layout::traced_x, traces_);
}

/// Those of a state between outputs, or of a snapshot that an exception cut short.
void ResultWriter::drop_surplus_frames() {
  for_each_series(
      [&](const std::string& path, std::size_t length) { draft_->shorten_series(path, length); });
}

Extent ResultWriter::block() const {
  return partition_ != nullptr ? partition_->divide(contents_.nodes) : contents_.nodes;
}

std::optional<Span> ResultWriter::own_rows() const {
  if (partition_ == nullptr) return std::nullopt;
  return block().owned()[1];
}

void ResultWriter::writing(const std::function<void()>& work) const {
  try {
    work();
  } catch (const hdf5::Error& error) {
    throw std::runtime_error(cannot_write(path_, error.what()));
  } catch (const fs::filesystem_error& error) {
    throw std::runtime_error(cannot_write(path_, error.code().message()));
  }
}

void ResultWriter::append(const Snapshot& snapshot) {
  const auto append_values = [&](const std::string& path, const std::vector<double>& values) {
    if (values.size() != block().held().count()) {
      throw std::invalid_argument(fmt::format("{} does not have one value a node", path));
    }
    draft().append_frame(path, values.data(), own_rows());
  };
  writing([&] {
    if (empty()) create_series_for(snapshot);
    for (int axis = 0; axis < contents_.nodes.dimensions(); ++axis)
      append_values(layout::coordinates[axis], snapshot.coordinate(axis));
    for (std::size_t c = 0; c < snapshot.fields.size(); ++c) {
      const auto& [name, values] = snapshot.fields[c];
      append_values(layout::field(name), values);
      if (!snapshot.sample_points.empty())
        draft().append_frame(layout::sample(name), snapshot.samples.at(c).data());
    }
    for (const auto& [name, error] : snapshot.estimated_errors)
      draft().append_frame(layout::estimated_error(name), &error);
    draft().append_frame(layout::time, &snapshot.time);
  });
  contents_.times.push_back(snapshot.time);
}

void ResultWriter::trace(double time, const std::vector<double>& x) {
  new_traces_.times.push_back(time);
  new_traces_.x.insert(new_traces_.x.end(), x.begin(), x.end());
}

void ResultWriter::write_traces() {
  const auto [times, x] = std::exchange(new_traces_, {});
  if (times.empty()) return;
  hdf5::File& file = draft();
  if (traces_ == 0) {
    file.create_group(layout::trajectories);
    file.create_series(layout::traced_time, {});
    file.create_series(layout::traced_x, {x.size() / times.size()}, 8);
  }
  file.append_frames(layout::traced_x, x.data(), times.size());
  file.append_frames(layout::traced_time, times.data(), times.size());
  traces_ += times.size();
}

void ResultWriter::hold(SealedState state) {
  writing([&] {
    draft();
    write_traces();
  });
  restart_ = {contents_.times.size(), traces_, std::move(state), series_.times.size()};
  held_since_.reset();
}

void ResultWriter::secure(SealedState state) {
  const std::optional<Clock::time_point> since = held_since_;
  hold(std::move(state));
  held_since_ = since.value_or(Clock::now());
  publish_if_due();
}

// To publish takes some milliseconds, which is many times as long as a small output does.
void ResultWriter::publish_if_due() {
  if (!held_since_) return;
  const bool are_many = described_ < 12 || contents_.times.size() >= 2 * described_;
  const bool is_late = Clock::now() - *held_since_ > std::chrono::milliseconds(50);
  if (on_any(ranks_, are_many || is_late)) writing([&] { publish(false); });
}

void ResultWriter::finish(const std::string& status, const std::optional<std::string>& summary) {
  writing([&] {
    draft().set_attribute(layout::status_attribute, status);
    write_traces();
    drop_surplus_frames();
    if (summary) draft_->set_attribute(layout::summary_attribute, *summary);
    described_in_draft_ = 0;  // so that every time's entry gives the datasets' final length
    publish(true);
  });
}

void ResultWriter::publish(bool is_last) {
  if (!series_.times.empty()) {
    draft_->create_group(layout::series);
    draft_->write_all(layout::series_time, series_.times);
    for (std::size_t n = 0; n < series_.names.size(); ++n)
      draft_->write_all(layout::one_series(series_.names[n]), series_.values.at(n));
  }
  if (restart_) {
    draft_->create_group(layout::restart);
    std::vector<double> counts{static_cast<double>(restart_->times),
                               static_cast<double>(restart_->traces)};
    if (restart_->readings > 0) counts.push_back(static_cast<double>(restart_->readings));
    draft_->write_all(layout::restart_counts, counts);
    draft_->write_bytes(layout::restart_state, restart_->state.values);
    std::size_t number = 0;
    for (const KeptArray& array : restart_->state.arrays) {
      draft_->write_rows(layout::restart_array(number++),
                         {static_cast<std::size_t>(array.rows), array.row_bytes}, array.owned,
                         array.row(array.owned.first));
    }
  }
  draft_->close();
  draft_.reset();
  held_since_.reset();
  // What the first version displaces is another run's, or has a state between outputs.
  const bool recycles = std::exchange(has_published_, true) && !is_last;
  using Care = PendingFile::Care;
  const auto replace = [&](const PendingFile& file, Care care) {
    if (recycles) return file.exchange(care);
    file.commit();
    return false;
  };
  if (!is_first(ranks_)) PendingFile::force(path_);  // each machine has a cache of its own
  wait_for_all(ranks_);  // a rank whose writes have failed does not come here
  on_first(ranks_, [&] {
    draft_xdmf(files_->xdmf, path_, contents_, described_in_draft_);
    // With locks, reuse_displaced finds the readers that the system does not know of.
    const bool has_locks = hdf5::locks(files_->result.partial());
    has_displaced_ = replace(files_->result, has_locks ? Care::trusts_locks : Care::full);
    described_in_draft_ = replace(files_->xdmf, Care::little) ? described_ : 0;
  });
  has_displaced_ = on_any(ranks_, is_first(ranks_) && has_displaced_);
  described_ = contents_.times.size();
}

}  // namespace kinemesh
