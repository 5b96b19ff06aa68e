#include "io/data/raster/header.hpp"

#include <algorithm>
#include <sstream>
#include <vector>

#include "base/table.hpp"
#include "io/data/text/letters.hpp"
#include "io/data/text/number.hpp"
#include "io/data/text/scanner.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::raster {
namespace {

constexpr std::size_t most_lines = 40;

constexpr Named<Key> labels[] = {{"ncols", Key::columns},
                                 {"mx", Key::columns},
                                 {"nx", Key::columns},
                                 {"nrows", Key::rows},
                                 {"my", Key::rows},
                                 {"ny", Key::rows},
                                 {"xllcorner", Key::x_corner},
                                 {"yllcorner", Key::y_corner},
                                 {"xllcenter", Key::x},
                                 {"xllcentre", Key::x},
                                 {"xlower", Key::x},
                                 {"xll", Key::x},
                                 {"yllcenter", Key::y},
                                 {"yllcentre", Key::y},
                                 {"ylower", Key::y},
                                 {"yll", Key::y},
                                 {"cellsize", Key::dx},
                                 {"dx", Key::dx},
                                 {"dy", Key::dy},
                                 {"nodata_value", Key::no_data},
                                 {"nodatavalue", Key::no_data},
                                 {"nodataval", Key::no_data},
                                 {"nodata", Key::no_data},
                                 {"no_data_value", Key::no_data},
                                 {"mt", Key::times}};

constexpr Key geoclaw_order[] = {Key::columns, Key::rows, Key::x, Key::y, Key::dx, Key::no_data};

/// A line, or a part of one that has several labels, each with its numbers.
struct Entry {
  std::size_t line;
  std::optional<Key> key{};
  std::vector<double> numbers{};
  bool begins_with_label = false;
  bool has_words = false;
  bool is_closed = false;  ///< a remark has begun, whose numbers do not count
  bool is_ncols = false;
  std::size_t words_after_label = 0;
  std::optional<double> next_number{};  ///< right after a label that follows its own numbers
  bool is_comment = false;
};

std::optional<Key> key_of(std::string word) {
  word.erase(std::min(word.find(','), word.size()));
  for (const auto& [label, key] : labels) {
    if (label == word) return key;
  }
  return std::nullopt;
}

void add_word(std::string_view word, std::size_t line, std::vector<Entry>& entries) {
  const std::string lower = text::lower_case(word);
  const std::optional<Key> key = key_of(lower);
  const auto begins_another = [&](const Entry& last) {
    if (last.line != line) return !(last.key && last.numbers.empty());
    return key && last.begins_with_label && !last.numbers.empty() && !last.is_closed;
  };
  if (entries.empty() || begins_another(entries.back())) entries.emplace_back();
  // In "0.5 dx 1.0 dy", only the second label tells that 1.0 begins no remark.
  if (const Entry& last = entries.back(); key && last.next_number && last.words_after_label == 1)
    entries.push_back({line, {}, {*last.next_number}});
  Entry& entry = entries.back();
  entry.line = line;
  if (entry.key && !entry.begins_with_label) ++entry.words_after_label;
  if (const auto number = number_in(word.substr(0, word.find_last_not_of(',') + 1))) {
    if (entry.words_after_label == 1) entry.next_number = number;
    if (!entry.is_closed) entry.numbers.push_back(*number);
    return;
  }
  if (!entry.has_words && entry.numbers.empty()) entry.is_comment = word.find_first_of("#%!/") == 0;
  entry.has_words = true;
  entry.is_closed = !entry.numbers.empty();
  if (entry.key || !key) return;
  entry.key = key;
  entry.begins_with_label = entry.numbers.empty();
  entry.is_ncols = lower == "ncols";
}

std::vector<Entry> entries_in(std::string_view bytes) {
  std::istringstream input{std::string(bytes)};
  std::vector<Entry> entries;
  try {
    text::Scanner scanner(input);
    for (auto word = scanner.word("=:"); word && entries.size() <= most_lines;
         word = scanner.word("=:"))
      add_word(*word, scanner.line_number(), entries);
  } catch (const InputError&) {
    return entries;  // the bytes may end within a character
  }
  return entries;
}

}  // namespace

std::optional<double> number_in(std::string_view word) {
  return text::parse_number(word, word.find(',') == std::string_view::npos ? '.' : ',');
}

Header::Header(std::string_view bytes) {
  const std::vector<Entry> entries = entries_in(bytes);
  begins_with_ncols = !entries.empty() && entries[0].is_ncols && entries[0].begins_with_label;
  // A title may come first.
  auto entry = std::find_if(entries.begin(), entries.end(), [](const Entry& other) {
    return !other.numbers.empty() && (other.key || !other.has_words);
  });
  if (entry == entries.end() || !entry->key) entry = entries.begin();
  const bool is_bare = entry != entries.end() && !entry->has_words;
  for (std::size_t place = 0; entry != entries.end(); ++entry) {
    const bool counts_by_place = place < std::size(geoclaw_order) &&
                                 (entry->has_words || is_bare) && entry->numbers.size() <= 2;
    if (entry->numbers.empty() || !(entry->key || counts_by_place)) break;
    const Key key = entry->key ? *entry->key : geoclaw_order[place];
    if (entry->numbers.size() > (key == Key::dx ? 2 : 1)) break;
    values[key] = entry->numbers[0];
    if (entry->numbers.size() == 2) values[Key::dy] = entry->numbers[1];
    names_origin = names_origin || entry->key == Key::x || entry->key == Key::x_corner;
    is_comment = is_comment || entry->is_comment;
    lines = entry->line;
    if (key != Key::dy) ++place;  // GeoClaw has both spacings in one place
  }
  if (entry != entries.end()) words_in_first_row = entry->numbers.size();
}

bool Header::is_complete() const {
  return has(Key::columns) && has(Key::rows) && (has(Key::x) || has(Key::x_corner)) &&
         (has(Key::y) || has(Key::y_corner)) && has(Key::dx);
}

}  // namespace kinemesh::raster
