// Reads a case file. docs/case-file.md describes the format.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/notes.hpp"
#include "io/case/value.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

struct Case {
  Problem problem;
  std::string settings;  ///< every setting with its default filled in; itself a valid case file
  Notes notes;           ///< warnings about the input
  std::vector<std::filesystem::path> files;  ///< all that were read, the case file first
  /// Overrides that restore the defaults of the first release, where this case has others.
  std::vector<std::string> earlier_defaults{};
};

/// Each override is KEY=VALUE, with a dotted key. Throws InputError. Needs no Runtime.
/// With ranks it divides the mesh among them, and sends no message.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               const std::shared_ptr<Ranks>& ranks = {});

/// The same for a case that a program has made, whose paths start at the current folder.
Case read_case(case_file::Value document, const std::vector<std::string>& overrides);

}  // namespace kinemesh
