#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "driver/report.hpp"
#include "io/output_lock.hpp"
#include "io/pending_file.hpp"
#include "io/result/contents.hpp"
#include "io/result/hdf5.hpp"

namespace kinemesh {

/// Writes a run's snapshots to an HDF5 file, with an XDMF file beside it.
///
/// HDF5 leaves a file broken if it is stopped among its writes, so the one under the result's name
/// is never written to. Changes go to a draft, which is closed and then takes that name. The file
/// that it displaces is the next draft, and lacks only the last changes.
///
/// A failure to write throws std::runtime_error, and leaves what was last published.
///
/// Ranks write the HDF5 file together, each its rows. The first alone handles names and the XDMF
/// file.
class ResultWriter {
 public:
  /// `settings` is the case, as TOML, and `fingerprints` tell the data that it read. Throws
  /// InputError if the files cannot be created, or another writer has them.
  ResultWriter(const std::filesystem::path& file, std::string settings,
               std::string fingerprints = "", const Partition* partition = nullptr);

  /// Every file that a writer of `file` creates or replaces.
  static std::vector<std::filesystem::path> files_touched(const std::filesystem::path& file);

  /// Goes on with the result that is there, from where it was last secured.
  void resume(const ResultContents& contents, Restart restart, Series series = {});
  /// Begins another result. The last one stays in place until that is first published.
  void start_over();
  /// Brings the XDMF file up to the result that is there, which a kill may have left ahead of it.
  void describe(const ResultContents& contents);

  /// All snapshots must have the same nodes and fields.
  void append(const Snapshot& snapshot);
  /// Adds a point to each node's trajectory, in 1D.
  void trace(double time, const std::vector<double>& x);
  /// Names the series, and adds a value to each.
  void name_series(std::vector<std::string> names) { series_.names = std::move(names); }
  void record(double time, const std::vector<double>& readings) { series_.add(time, readings); }

  bool empty() const { return contents_.times.empty(); }

  /// Publishes all so far, with the state from which the run could go on. After the first dozen,
  /// outputs that come quickly are left for a later call of this or the next, for up to 50 ms.
  void secure(SealedState state);
  void publish_if_due();
  /// Keeps that for finish() to publish, so that a run can be given a later end.
  void hold(SealedState state);

  /// Publishes for the last time. With a summary the run is over.
  void finish(const std::string& status, const std::optional<std::string>& summary = {});

 private:
  using Clock = std::chrono::steady_clock;

  hdf5::File& draft();
  void create_draft();
  void remove_rewritten();
  bool reuse_displaced();
  void create_series_for(const Snapshot& first);
  /// Calls visit(path, length) for each dataset that grows.
  void for_each_series(const std::function<void(const std::string&, std::size_t)>& visit) const;
  void write_traces();
  void drop_surplus_frames();
  Extent block() const;  ///< the mesh, as this rank holds it
  /// Of a frame of the mesh or a field, those that this rank writes; none stands for all.
  std::optional<Span> own_rows() const;
  void publish(bool is_last);
  /// Reports an error of HDF5's or the file system's as a failure to write the result.
  void writing(const std::function<void()>& work) const;

  /// Of the first rank.
  struct Files {
    explicit Files(const std::filesystem::path& file);

    OutputLock lock;  ///< first, so that a refused writer touches nothing else
    PendingFile result;
    PendingFile xdmf;
  };

  const Partition* partition_;
  Ranks* ranks_;
  std::filesystem::path path_;
  std::optional<Files> files_;
  std::string settings_;
  std::string fingerprints_;
  std::optional<hdf5::File> draft_;
  ResultContents contents_;
  std::size_t traces_ = 0;
  struct {
    std::vector<double> times;
    std::vector<double> x;
  } new_traces_;                                 ///< since the last output
  std::optional<Clock::time_point> held_since_;  ///< of a state that is secured, but not published
  Series series_;
  std::optional<Restart> restart_;
  bool has_published_ = false;
  bool has_displaced_ = false;  ///< whether the partial file is the version before the last
  std::size_t described_ = 0;   ///< the times in the XDMF file
  std::size_t described_in_draft_ = 0;
};

}  // namespace kinemesh
