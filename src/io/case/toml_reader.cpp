#include "io/case/toml_reader.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <optional>
#include <sstream>
#include <vector>

#include "formula/tokens.hpp"
#include "io/data/text/decoder.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::case_file {
namespace {

constexpr std::size_t largest_file = 4'000'000;  ///< in bytes

/// Where TOML comes from: a file, or an override.
struct Source {
  std::string name;
  int layer = 0;

  std::string origin(const toml::node& node, const std::string& path) const {
    if (layer > 0) return name + path;
    if (path.empty()) return name;
    return fmt::format("{}:{}: {}", name, node.source().begin.line, path.substr(1));
  }
};

/// toml++ sorts a table by name, but the order of the fields matters.
std::vector<const toml::key*> keys_in_file_order(const toml::table& table) {
  std::vector<const toml::key*> keys;
  for (const auto& entry : table) keys.push_back(&entry.first);
  std::sort(keys.begin(), keys.end(), [](const toml::key* a, const toml::key* b) {
    return a->source().begin < b->source().begin;
  });
  return keys;
}

/// Each key of `path` follows a dot.
Value convert(const toml::node& node, const Source& source, const std::string& path) {
  Value value;
  value.origin = source.origin(node, path);
  value.heading = value.origin + (path.empty() && source.layer == 0 ? ": " : ".");
  value.layer = source.layer;
  if (const auto* table = node.as_table()) {
    value.kind = Value::Kind::table;
    for (const toml::key* key : keys_in_file_order(*table)) {
      value.items.push_back(
          convert(*table->get(*key), source, fmt::format("{}.{}", path, key->str())));
      value.items.back().key = key->str();
    }
  } else if (const auto* list = node.as_array()) {
    value.kind = Value::Kind::list;
    for (const toml::node& item : *list) value.items.push_back(convert(item, source, path));
  } else if (const auto* text = node.as_string()) {
    value.kind = Value::Kind::text;
    value.text = text->get();
  } else if (const auto* boolean = node.as_boolean()) {
    value.kind = Value::Kind::boolean;
    value.boolean = boolean->get();
  } else if (const auto* integer = node.as_integer()) {
    value.kind = Value::Kind::number;
    value.number = static_cast<double>(integer->get());
  } else if (const auto* real = node.as_floating_point()) {
    value.kind = Value::Kind::number;
    value.number = real->get();
  } else {
    throw InputError(fmt::format("{}: no setting takes a date or a time of day", value.origin));
  }
  return value;
}

/// A case may come through a pipe, unlike its data.
std::string read_text(const std::filesystem::path& file, Notes& notes) {
  std::ifstream input(file, std::ios::binary);
  if (!input) throw InputError(fmt::format("cannot read it: {}", std::strerror(errno)));
  text::Decoder decoder(input);
  std::string text;
  while (decoder.append_to(text)) {
    if (text.size() <= largest_file) continue;
    throw InputError(fmt::format("this is no case file, which is text of at most {} MB",
                                 largest_file / 1'000'000));
  }
  if (decoder.guessed_code_page()) {
    notes.push_back(
        fmt::format("{}: it is not UTF-8, and was read as Windows-1252", file.string()));
  }
  return text;
}

/// The line, if any, of a dotted key with too many parts. toml++ limits brackets, but would
/// overflow the stack on such a key.
std::optional<int> line_of_overlong_key(std::string_view text) {
  int line = 1;
  int dots = 0;
  char closing = 0;  // of the string or comment that is being passed
  for (std::size_t n = 0; n < text.size(); ++n) {
    const char c = text[n];
    line += c == '\n';
    if (closing != 0) {
      if (c == '\\' && closing == '"') ++n;
      if (c == closing) closing = 0;
    } else if (c == '"' || c == '\'' || c == '#') {
      closing = c == '#' ? '\n' : c;
    } else if (c == '.' && ++dots == most_key_parts) {
      return line;
    }
    if (closing == 0 && (c == '\n' || c == ',' || c == '=')) dots = 0;
  }
  return std::nullopt;
}

bool has_bare_words(const std::string& line) {
  const std::string assignment = line.substr(0, line.find('#'));
  const std::string value = assignment.substr(assignment.find('=') + 1);
  return value.find_first_of("\"'") == std::string::npos &&
         value.find_first_not_of("0123456789.,[] \t\r") != std::string::npos;
}

/// What word processors, web pages and chats bring into text that is copied from them.
constexpr std::pair<std::string_view, const char*> look_alikes[] = {
    {"\u201c", "a curly quote; type \""},         {"\u201d", "a curly quote; type \""},
    {"\u2018", "a curly quote; type '"},          {"\u2019", "a curly quote; type '"},
    {"\u2212", "a typeset minus; type -"},        {"\u2013", "a dash; type -"},
    {"\u00a0", "a no-break space; type a space"}, {"\u200b", "a space of no width; delete it"},
    {"```", "a Markdown fence; delete it"}};

std::optional<std::string> look_alike_in(const std::string& line) {
  const std::string before_comment = line.substr(0, line.find('#'));
  for (const auto& [characters, advice] : look_alikes) {
    if (before_comment.find(characters) != std::string::npos)
      return fmt::format(" (the line has {})", advice);
  }
  return std::nullopt;
}

std::string describe(const toml::parse_error& error, const std::string& text) {
  const toml::source_position position = error.source().begin;
  std::istringstream lines(text);
  std::string line;
  for (toml::source_index n = 0; n < position.line; ++n) std::getline(lines, line);

  const bool lacks_quotes = line.find('=') < position.column && has_bare_words(line) &&
                            error.description().find("redefine") == std::string_view::npos;
  const std::size_t offset = std::min<std::size_t>(position.column - 1, line.size());
  return fmt::format(
      "{}: {}{}\n{}", position.line, error.description(),
      look_alike_in(line).value_or(lacks_quotes ? " (formulas and words need quotes)" : ""),
      with_caret(line, offset));
}

}  // namespace

Value read_toml(const std::filesystem::path& file, Notes& notes) {
  std::string text;
  try {
    text = read_text(file, notes);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
  if (const auto line = line_of_overlong_key(text)) {
    throw InputError(fmt::format("{}:{}: a key may have at most {} parts", file.string(), *line,
                                 most_key_parts));
  }
  try {
    return convert(toml::parse(text), {file.string()}, "");
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}", file.string(), describe(error, text)));
  }
}

Value read_toml_value(const std::string& text, const std::string& origin, int layer) {
  const Source source{origin, layer};
  const toml::value<std::string> plain(text);
  if (line_of_overlong_key(text)) return convert(plain, source, "");
  try {
    const toml::table parsed = toml::parse("value = " + text);
    return convert(parsed.size() == 1 ? *parsed.get("value") : plain, source, "");
  } catch (const toml::parse_error&) {
    return convert(plain, source, "");
  }
}

}  // namespace kinemesh::case_file
