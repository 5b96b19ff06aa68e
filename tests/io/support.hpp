// A directory to write in, and snapshots to write.
#pragma once

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>
#include <string>

#include "driver/report.hpp"

namespace kinemesh::testing {

class ScratchDirectory {
 public:
  ScratchDirectory() {
    std::string name = std::filesystem::temp_directory_path() / "kinemesh-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
    path_ = name;
  }
  ~ScratchDirectory() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  auto file_count() const { return std::distance(std::filesystem::directory_iterator(path_), {}); }

 private:
  std::filesystem::path path_;
};

inline std::string bytes_of(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

/// A curved mesh on [0, width] x [0, height]. The fields, not in alphabetical order, are "rise",
/// which is y, and "constant".
inline Snapshot curved_snapshot(Extent nodes, double time = 0, double width = 1,
                                double height = 1) {
  Snapshot snapshot{time, nodes, {}, {}, {}};
  for (int j = 0; j < nodes.ny(); ++j) {
    for (int i = 0; i < nodes.nx(); ++i) {
      const double s = i / (nodes.nx() - 1.0);
      const double t = j / (nodes.ny() - 1.0);
      const double bulge = s * (1 - s) * t * (1 - t) * std::cos(time);
      snapshot.x.push_back(width * (s + bulge));
      snapshot.y.push_back(height * (t - bulge));
    }
  }
  snapshot.fields = {{"rise", snapshot.y}, {"constant", std::vector<double>(nodes.count(), 3)}};
  return snapshot;
}

}  // namespace kinemesh::testing
