#include "io/data/text/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kinemesh/error.hpp"

namespace kinemesh::text {

std::optional<std::string_view> Scanner::line() {
  line_number_ = lines_ended_ + 1;
  std::size_t end = text_.find('\n', position_);
  while (end == std::string::npos) {
    const std::size_t searched = text_.size() - position_;
    if (!extend()) break;
    end = text_.find('\n', searched);
  }
  if (position_ == text_.size()) return std::nullopt;
  const std::string_view line = std::string_view(text_).substr(position_, end - position_);
  position_ = std::min(position_ + line.size() + 1, text_.size());
  ++lines_ended_;
  return line;
}

std::optional<std::string_view> Scanner::word(std::string_view separators) {
  const auto separates = [&](char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') ||
           std::find(separators.begin(), separators.end(), c) != separators.end();
  };
  const auto has = [&](std::size_t offset) {
    while (position_ + offset == text_.size()) {
      if (!extend()) return false;
    }
    return true;
  };
  while (has(0) && separates(text_[position_])) lines_ended_ += text_[position_++] == '\n';
  if (!has(0)) return std::nullopt;
  line_number_ = lines_ended_ + 1;
  std::size_t length = 1;
  while (has(length) && !separates(text_[position_ + length])) ++length;
  position_ += length;
  return std::string_view(text_).substr(position_ - length, length);
}

void Scanner::fail(std::string_view cause) const {
  throw InputError(fmt::format("line {}: {}", line_number_, cause));
}

/// Forgets what was handed out, and decodes more.
bool Scanner::extend() {
  text_.erase(0, position_);
  position_ = 0;
  if (text_.size() > longest_line) fail(fmt::format("it is over {} MiB long", longest_line >> 20));
  return decoder_.append_to(text_);
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 40);
  const auto continues_a_character = [](char byte) { return (byte & 0xc0) == 0x80; };
  while (length > 0 && length < text.size() && continues_a_character(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

}  // namespace kinemesh::text
