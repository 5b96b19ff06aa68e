#include "io/data/text/number.hpp"

#include <charconv>
#include <limits>
#include <string>

namespace kinemesh::text {
namespace {

constexpr std::string_view typeset_minus = "\xe2\x88\x92";

template <class Number>
std::optional<Number> parse_whole(std::string_view word) {
  Number number{};
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return number;
}

/// Fortran drops the letter of an exponent of three digits. Dates and ranges do not look so.
bool has_bare_exponent(std::string_view word) {
  if (word.size() < 6) return false;
  const std::string_view mantissa = word.substr(0, word.size() - 4);
  const char sign = word[mantissa.size()];
  return (sign == '+' || sign == '-') && mantissa.find('.') != std::string_view::npos &&
         mantissa.find('e') == std::string_view::npos;
}

std::string respelt_as_in_c(std::string_view word, char decimal_mark) {
  std::string plain;
  for (std::size_t place = 0; place < word.size(); ++place) {
    const char c = word[place];
    if (word.substr(place, typeset_minus.size()) == typeset_minus) {
      plain += '-';
      place += typeset_minus.size() - 1;
    } else if (std::string_view("EDdQq").find(c) != std::string_view::npos) {
      plain += 'e';
    } else {
      plain += c == decimal_mark ? '.' : c;
    }
  }
  if (plain.size() > 1 && plain[0] == '+' && plain[1] != '-') plain.erase(0, 1);
  if (has_bare_exponent(plain)) plain.insert(plain.size() - 4, 1, 'e');
  return plain;
}

}  // namespace

std::optional<double> parse_number(std::string_view word, char decimal_mark) {
  if (decimal_mark != '.' && word.find('.') != std::string_view::npos) return std::nullopt;
  if (const auto number = parse_whole<double>(word)) return number;
  const std::string plain = respelt_as_in_c(word, decimal_mark);
  if (const auto number = parse_whole<double>(plain)) return number;
  const auto beyond_range = parse_whole<long double>(plain);
  if (!beyond_range) return std::nullopt;
  if (*beyond_range > -1 && *beyond_range < 1) return static_cast<double>(*beyond_range);
  return (*beyond_range > 0 ? 1 : -1) * std::numeric_limits<double>::infinity();
}

std::optional<std::uint64_t> parse_count(std::string_view word) {
  return parse_whole<std::uint64_t>(word);
}

std::optional<Repeated> parse_repeated(std::string_view word, char decimal_mark) {
  if (const auto value = parse_number(word, decimal_mark)) return Repeated{1, *value};
  const std::size_t star = word.find('*');
  if (star == std::string_view::npos) return std::nullopt;
  const auto count = parse_count(word.substr(0, star));
  const auto value = parse_number(word.substr(star + 1), decimal_mark);
  if (!count || *count == 0 || !value) return std::nullopt;
  return Repeated{*count, *value};
}

}  // namespace kinemesh::text
