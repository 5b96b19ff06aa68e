#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include "driver/report.hpp"
#include "io/result/contents.hpp"
#include "io/result/hdf5.hpp"

namespace kinemesh {

/// Reads a result file. Every fault is an InputError that names the file and the cause.
class ResultReader {
 public:
  explicit ResultReader(std::filesystem::path file);

  /// There is at least one time.
  const ResultContents& contents() const { return contents_; }
  const std::string& status() const { return status_; }
  bool succeeded() const;
  const std::string& settings() const { return settings_; }  ///< the case, as TOML
  /// The fingerprints of the data that the case read; empty if there were none.
  std::string fingerprints() const;
  /// As JSON; empty unless the run succeeded.
  std::string summary() const;
  /// With this rank's rows of the arrays.
  std::optional<Restart> restart(const Partition* partition = nullptr) const;

  /// `index` counts the saved times.
  Snapshot snapshot(std::size_t index) const;
  /// One array of it, by its path in the file.
  std::vector<double> frame(const std::string& series, std::size_t index) const;
  /// Empty but for a run in time in 1D.
  Trajectories trajectories() const;
  Series series() const;

 private:
  void open();
  void check_format() const;
  void read_contents();
  std::string optional_text(const char* attribute) const;
  [[noreturn]] void refuse(const std::string& cause) const;

  std::filesystem::path path_;
  std::optional<hdf5::File> file_;
  ResultContents contents_;
  std::string status_;
  std::string settings_;
};

}  // namespace kinemesh
