#include "io/case/setting.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/spelling.hpp"
#include "io/case/toml_writer.hpp"

namespace kinemesh::case_file {

using Kind = Value::Kind;

Setting Setting::or_number(double fallback) const {
  if (given()) return *this;
  value_->kind = Kind::number;
  value_->number = fallback;
  return *this;
}

Setting Setting::or_numbers(const std::vector<double>& fallback) const {
  if (given() || fallback.size() == 1) return or_number(fallback.front());
  value_->kind = Kind::list;
  for (const double number : fallback) {
    Value& item = value_->items.emplace_back();
    item.origin = value_->origin;
    Setting(item, *names_).or_number(number);
  }
  return *this;
}

Setting Setting::or_text(const std::string& fallback) const {
  if (given()) return *this;
  value_->kind = Kind::text;
  value_->text = fallback;
  return *this;
}

Setting Setting::or_boolean(bool fallback) const {
  if (given()) return *this;
  value_->kind = Kind::boolean;
  value_->boolean = fallback;
  return *this;
}

Setting Setting::or_copy_of(const Setting& fallback) const {
  if (given() || !fallback.given()) return *this;
  Value copy = *fallback.value_;
  copy.key = key();
  *value_ = std::move(copy);
  return *this;
}

double Setting::number(Range range) const {
  if (value_->kind != Kind::text) expect(Kind::number, "a number");
  const double number = formula(Reach::parameters).expression.constant().value_or(NAN);
  if (!range.contains(number)) fail(fmt::format("must be {}, not {}", range.description, number));
  drop();
  or_number(number);
  return number;
}

int Setting::integer(int least, int most) const {
  const double real = number();
  const double whole = std::round(real);
  // A formula such as 0.3/0.1 misses its integer by rounding.
  if (std::fabs(real - whole) > 1e-14 * std::fabs(whole)) {
    fail(fmt::format("must be a whole number, not {}", real));
  }
  if (whole < least) fail(fmt::format("must be at least {}, not {}", least, whole));
  if (whole > most) fail(fmt::format("must be at most {}, not {}", most, whole));
  value_->number = whole;
  return static_cast<int>(whole);
}

bool Setting::boolean() const {
  expect(Kind::boolean, "true or false");
  return value_->boolean;
}

std::string Setting::text() const {
  expect(Kind::text, "text in quotes");
  return value_->text;
}

Formula Setting::formula(Reach reach, const std::map<std::string, Expression>& own_names,
                         unsigned extras) const {
  Expression expression = value_->number;
  if (value_->kind != Kind::number) {
    expect(Kind::text, "a formula");
    Scope scope = names_->scope(reach, extras);
    for (const auto& [name, meaning] : own_names) {
      scope.names[name] = meaning;
      scope.refused.erase(name);
    }
    try {
      expression = parse(value_->text, scope);
    } catch (const FormulaError& error) {
      fail_in_formula(error);
    }
  }
  if (const double constant = expression.constant().value_or(0); !std::isfinite(constant)) {
    fail(fmt::format("must be finite, not {}", std::isnan(constant) ? NAN : constant));
  }
  return {expression, value_->origin};
}

std::vector<std::string> Setting::names_used() const {
  std::vector<std::string> names;
  try {
    for (const Token& token : tokenize(value_->text)) {
      if (token.kind == Token::Kind::name) names.emplace_back(token.text);
    }
  } catch (const FormulaError& error) {
    fail_in_formula(error);
  }
  return names;
}

std::string Setting::one_of(const std::vector<std::string>& words) const {
  expect(Kind::text, fmt::format("one of {}", fmt::join(words, ", ")));
  const std::string& word = value_->text;
  if (std::find(words.begin(), words.end(), word) == words.end()) {
    fail(fmt::format("unknown choice \"{}\"; {}", word, spelling_advice(word, words)));
  }
  return word;
}

std::vector<Setting> Setting::list() const {
  expect(Kind::list, "a list");
  std::vector<Setting> items;
  for (Value& item : value_->items) items.emplace_back(item, *names_);
  return items;
}

std::array<Setting, 2> Setting::pair() const {
  expect(Kind::list, "a pair, as in [0, \"2*pi\"]");
  const std::vector<Setting> items = list();
  if (items.size() != 2) fail(fmt::format("expected 2 values, found {}", items.size()));
  return {items[0], items[1]};
}

std::vector<Setting> Setting::for_each_axis(int dimensions) const {
  std::vector<Setting> items = is_list() ? list() : std::vector(dimensions, *this);
  if (static_cast<int>(items.size()) != dimensions) {
    fail(fmt::format("expected {} value{}, found {}; the domain is {}D", dimensions,
                     dimensions == 1 ? "" : "s", items.size(), dimensions));
  }
  return items;
}

void Setting::drop() const {
  value_->kind = Kind::absent;
  value_->text.clear();
  value_->items.clear();
  value_->supplied.reset();
}

void Setting::refuse_if_given(const std::string& cause) const {
  if (given()) fail(cause);
}

void Setting::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", value_->origin, cause));
}

void Setting::expect(Kind kind, const std::string& wanted) const {
  if (value_->kind == kind) return;
  if (!given()) fail(fmt::format("missing; give {}", wanted));
  fail(fmt::format("expected {}, found {}", wanted, write_toml_value(*value_)));
}

void Setting::fail_in_formula(const FormulaError& error) const {
  fail(fmt::format("{}\n{}", error.what(), with_caret(value_->text, error.offset())));
}

void keep_one_of(const std::vector<Setting>& rivals, const char* advice) {
  int last_layer = 0;
  for (const Setting& rival : rivals) last_layer = std::max(last_layer, rival.layer());
  const Setting* kept = nullptr;
  for (const Setting& rival : rivals) {
    if (rival.layer() < last_layer) rival.drop();
    if (!rival.given()) continue;
    if (kept != nullptr) {
      rival.fail(fmt::format("give either {} or {}, not both{}", kept->key(), rival.key(), advice));
    }
    kept = &rival;
  }
}

}  // namespace kinemesh::case_file
