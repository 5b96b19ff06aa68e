#include "io/data/vtk/cursor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/data/text/number.hpp"
#include "io/data/text/scanner.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::vtk {

template <class Stop>
void Cursor::skip_until(Stop stop) {
  for (std::string_view next = peek(); !next.empty(); next = peek()) {
    const auto found = std::find_if(next.begin(), next.end(), stop);
    offset_ += found - next.begin();
    if (found != next.end()) return;
  }
}

template <class Stop>
std::string_view Cursor::take_until(Stop stop) {
  constexpr std::size_t longest = 1 << 16;
  const std::string_view next = peek(longest).substr(0, longest);
  const std::size_t length = std::find_if(next.begin(), next.end(), stop) - next.begin();
  if (length == longest) fail("a word or a line of names has more than 65535 bytes");
  offset_ += length;
  return next.substr(0, length);
}

void Cursor::skip_to(char wanted) {
  skip_until([=](char c) { return c == wanted; });
}

void Cursor::skip_blanks() {
  skip_until([](char c) { return !is_blank(c); });
}

void Cursor::skip(double count) {
  if (count > bytes_left()) {
    fail(
        fmt::format("it is cut short: {:.0f} bytes should follow, but {} do", count, bytes_left()));
  }
  offset_ += static_cast<std::uint64_t>(count);
}

std::string_view Cursor::word() {
  skip_blanks();
  return take_until([](char c) { return is_blank(c); });
}

std::string Cursor::line() {
  skip_until([](char c) { return c == '\n' || !is_blank(c); });
  std::string line(take_until([](char c) { return c == '\n'; }));
  if (!at_end()) skip(1);
  while (!line.empty() && is_blank(line.back())) line.pop_back();
  return line;
}

std::string_view Cursor::bytes(double count) {
  const Cursor start = *this;
  skip(count);
  const auto size = static_cast<std::size_t>(count);
  return start.peek(size).substr(0, size);
}

std::uint64_t Cursor::count() {
  const std::string_view found = word();
  if (const auto count = text::parse_count(found)) return *count;
  expected("a count", found);
}

double Cursor::number() {
  const std::string_view found = word();
  if (const auto number = text::parse_number(found)) return *number;
  expected("a number", found);
}

void Cursor::expected(const char* what, std::string_view found) const {
  if (found.empty()) fail(fmt::format("it is cut short: {} should follow", what));
  fail(fmt::format("{} should be {}", text::excerpt(found), what));
}

void Cursor::fail(std::string_view cause) const {
  std::uint64_t line = 1;
  for (Cursor before(*file_, 0, offset_); !before.at_end();) {
    const std::string_view text = before.bytes(before.peek().size());
    line += std::count(text.begin(), text.end(), '\n');
  }
  throw InputError(fmt::format("line {}: {}", line, cause));
}

}  // namespace kinemesh::vtk
