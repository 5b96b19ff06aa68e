// One entry of a case file, read as the type that its key calls for.
#pragma once

#include <array>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "formula/formula.hpp"
#include "io/case/names.hpp"
#include "io/case/value.hpp"

namespace kinemesh::case_file {

/// The numbers that a setting accepts.
struct Range {
  bool (*contains)(double);
  const char* description;
};

inline constexpr Range any_number{[](double) { return true; }, "a number"};
inline constexpr Range positive{[](double a) { return a > 0; }, "positive"};
inline constexpr Range not_negative{[](double a) { return a >= 0; }, "at least 0"};
inline constexpr Range share{[](double a) { return a >= 0 && a < 1; }, "at least 0 and below 1"};

template <class Option>
using Options = std::vector<std::pair<std::string, Option>>;

/// Reading leaves the default, or a formula's number, in the document, which thereby becomes the
/// record of the settings used. A missing or unfit value throws InputError.
class Setting {
 public:
  Setting(Value& value, const Names& names) : value_(&value), names_(&names) {}

  bool given() const { return value_->kind != Value::Kind::absent; }
  bool is_number() const { return value_->kind == Value::Kind::number; }
  bool is_list() const { return value_->kind == Value::Kind::list; }
  bool is_table() const { return value_->kind == Value::Kind::table; }
  bool is_word(const std::string& word) const {
    return value_->kind == Value::Kind::text && value_->text == word;
  }
  /// Null unless a program has given an array or a function.
  const Supplied* supplied() const { return value_->supplied.get(); }
  const std::string& key() const { return value_->key; }
  /// Heads a message about it.
  const std::string& origin() const { return value_->origin; }
  /// The higher of two was set later.
  int layer() const { return value_->layer; }

  /// These fill in a value if none is given.
  Setting or_number(double fallback) const;
  Setting or_numbers(const std::vector<double>& fallback) const;  ///< a list, if there are several
  Setting or_text(const std::string& fallback) const;
  Setting or_boolean(bool fallback) const;
  Setting or_copy_of(const Setting& fallback) const;

  double number(Range range = any_number) const;
  int integer(int least, int most = std::numeric_limits<int>::max()) const;
  bool boolean() const;
  std::string text() const;
  /// Names of its own hide those of the case.
  Formula formula(Reach reach, const std::map<std::string, Expression>& own_names = {},
                  unsigned extras = no_extra) const;
  /// The names in a formula, whether they exist or not.
  std::vector<std::string> names_used() const;

  std::string one_of(const std::vector<std::string>& words) const;
  template <class Option>
  Option option(const Options<Option>& options, Option fallback) const;

  std::vector<Setting> list() const;
  std::array<Setting, 2> pair() const;
  /// One value for each direction; a single value stands for all of them.
  std::vector<Setting> for_each_axis(int dimensions) const;

  /// Leaves the setting as if it had not been given.
  void drop() const;
  void refuse_if_given(const std::string& cause) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  friend class Table;

  void expect(Value::Kind kind, const std::string& wanted) const;
  [[noreturn]] void fail_in_formula(const FormulaError& error) const;

  Value* value_;
  const Names* names_;
};

template <class Option>
Option Setting::option(const Options<Option>& options, Option fallback) const {
  std::vector<std::string> words;
  for (const auto& [word, meaning] : options) {
    words.push_back(word);
    if (meaning == fallback) or_text(word);
  }
  const std::string chosen = one_of(words);
  for (const auto& [word, meaning] : options) {
    if (word == chosen) return meaning;
  }
  return fallback;
}

/// Lets at most one of the settings be given. An override displaces what was set before it.
void keep_one_of(const std::vector<Setting>& rivals, const char* advice = "");

}  // namespace kinemesh::case_file
