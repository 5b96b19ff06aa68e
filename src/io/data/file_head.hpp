#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "io/input_file.hpp"

namespace kinemesh {

/// What a file's format is told from.
struct FileHead {
  static constexpr std::size_t size = 4096;

  /// Throws InputError if the file cannot be opened.
  explicit FileHead(const std::filesystem::path& path) : file(path) {
    std::ifstream input = open_input(path);
    bytes = peek_bytes(input, size);
  }

  bool starts_with(std::string_view magic) const { return bytes.rfind(magic, 0) == 0; }

  std::filesystem::path file;
  std::string bytes;  ///< the first `size` of them
};

/// Several formats build on it.
bool is_hdf5(const FileHead& head);

}  // namespace kinemesh
