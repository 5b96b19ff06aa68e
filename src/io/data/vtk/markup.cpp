#include "io/data/vtk/markup.hpp"

#include <iterator>

#include "kinemesh/error.hpp"

namespace kinemesh::vtk {
namespace {

constexpr std::size_t most_markup = 16'000'000;  ///< in bytes

bool follows(const Cursor& cursor, std::string_view text) {
  return cursor.peek(text.size()).substr(0, text.size()) == text;
}

}  // namespace

Markup::Markup(Buffer& file) : file_(&file), places_{{0, 0}} {
  Cursor cursor(file);
  for (cursor.skip_blanks(); !cursor.at_end(); cursor.skip_blanks()) {
    places_[xml_.size()] = cursor.offset();
    if (follows(cursor, "<AppendedData")) {
      copy_tag(cursor);
      cursor.skip_to('_');
      appended_ = cursor.offset() + 1;
      xml_ += "</AppendedData></VTKFile>";
      return;
    }
    if (follows(cursor, "<")) {
      copy_tag(cursor);
    } else {
      xml_ += 'x';
      cursor.skip_to('<');
    }
  }
}

void Markup::copy_tag(Cursor& cursor) {
  const bool is_comment = follows(cursor, "<!--");
  for (char quote = 0; !cursor.at_end();) {
    if (xml_.size() > most_markup) throw InputError("its XML has more than 16 MB of tags");
    const char c = cursor.bytes(1).front();
    xml_ += c;
    if (is_comment) {
      if (c == '>' && xml_.compare(xml_.size() - 3, 2, "--") == 0) return;
    } else if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == '>') {
      return;
    }
  }
}

Cursor Markup::part_at(std::size_t offset) const {
  const auto next = places_.upper_bound(offset);
  return Cursor(*file_, std::prev(next)->second, next == places_.end() ? UINT64_MAX : next->second);
}

}  // namespace kinemesh::vtk
