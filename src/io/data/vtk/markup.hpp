#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "io/data/vtk/cursor.hpp"

namespace kinemesh::vtk {

/// An XML file without its bulk, which stays in the file: each text between tags is one letter
/// here, and the appended data, which need not be XML, are left out.
class Markup {
 public:
  explicit Markup(Buffer& file);

  const std::string& xml() const { return xml_; }

  /// The part of the file that the tag or the letter at an offset in xml() stands for.
  Cursor part_at(std::size_t offset) const;

  bool has_appended_data() const { return appended_.has_value(); }
  Cursor appended_data() const { return Cursor(*file_, appended_.value_or(UINT64_MAX)); }

 private:
  void copy_tag(Cursor& cursor);

  Buffer* file_;
  std::string xml_;
  std::map<std::size_t, std::uint64_t> places_;  ///< where each part begins, here and in the file
  std::optional<std::uint64_t> appended_;
};

}  // namespace kinemesh::vtk
