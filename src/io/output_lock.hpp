#pragma once

#include <cstdio>
#include <filesystem>

#include "base/handle.hpp"

namespace kinemesh {

/// Keeps other processes from an output, through a file of its own, since an output's files change
/// their names. The system releases it however the process ends.
class OutputLock {
 public:
  /// Throws InputError, which names `output`, if `file` is taken or cannot be created.
  OutputLock(std::filesystem::path file, const std::filesystem::path& output);
  ~OutputLock();
  OutputLock(OutputLock&&) = delete;

 private:
  std::filesystem::path path_;
  Handle<std::FILE, std::fclose> file_;
};

}  // namespace kinemesh
