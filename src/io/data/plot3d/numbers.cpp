#include "io/data/plot3d/numbers.hpp"

#include <fmt/format.h>

#include "kinemesh/error.hpp"

namespace kinemesh::plot3d {
namespace {

constexpr std::size_t none = std::string_view::npos;

/// In 1.5E+00-2.5E+00, the length of the first number; else that of the whole word. Without the
/// letter, the minus might begin an exponent, as in 0.15-1000.25-100.
std::size_t first_of_joined(std::string_view word) {
  const std::size_t second_point = word.find('.', word.find('.') + 1);
  if (second_point == none) return word.size();
  const std::size_t minus = word.rfind('-', second_point);
  return minus != none && word.find_first_of("EeDd") < minus ? minus : word.size();
}

}  // namespace

bool Numbers::next_word() {
  word_ = scanner_.word().value_or("");
  const std::size_t comma = word_.find(',');
  has_commas_ |= comma != none;
  const bool separates =
      comma != none && (comma == 0 || comma + 1 == word_.size() || word_.rfind(',') != comma);
  if (separates || word_.find('.') != none) commas_may_be_decimal_ = false;
  return !word_.empty();
}

std::optional<text::Repeated> Numbers::next() {
  while (word_.find_first_not_of(',') == none) {
    if (next_word()) continue;
    if (!has_commas_ || !commas_may_be_decimal_) return std::nullopt;
    throw InputError("it seems to have decimal commas; Plot3D needs decimal points");
  }
  word_.remove_prefix(word_.find_first_not_of(','));
  const std::string_view item = word_.substr(0, word_.find(','));
  const std::size_t length = first_of_joined(item);
  const auto number = text::parse_repeated(item.substr(0, length));
  if (!number) {
    scanner_.fail(fmt::format("{} is not a number, and a Plot3D file holds nothing else",
                              text::excerpt(item)));
  }
  word_.remove_prefix(length);
  return number;
}

}  // namespace kinemesh::plot3d
