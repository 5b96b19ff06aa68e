// The names that the formulas of a case may use.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "formula/formula.hpp"
#include "formula/parser.hpp"
#include "grid/domain.hpp"
#include "problem/watch.hpp"

namespace kinemesh::case_file {

/// What a formula may use besides the names within its reach.
enum Extra : unsigned { no_extra = 0, with_noise = 1, with_gauges = 2 };

class Names {
 public:
  Names();

  /// Why a new parameter, or a new field, cannot have this name.
  std::optional<std::string> objection_to_parameter(const std::string& name) const;
  std::optional<std::string> objection_to_field(const std::string& name) const;

  void add_field(const std::string& name);
  /// Adding it again changes its value.
  void add_parameter(const std::string& name, double value);

  /// Takes away the directions that the domain lacks. A node that has crossed a seam stands, in
  /// formulas, for its image in the domain, if that is a box: the seam of a grid closes in space.
  void fit_to(const Domain& domain, bool is_box);

  /// It may be used wherever all that it reads may.
  void add_definition(const Definition& definition);
  /// Each after those that it reads.
  const std::vector<Definition>& definitions() const { return definitions_; }
  void forget_definitions();
  Reach reach_of(const std::string& name) const { return names_.at(name).reach; }

  const Scope& scope(Reach reach, unsigned extras = no_extra) const;
  /// Those of all formulas that have been read.
  const std::vector<Gauge>& gauges() const { return gauges_; }

 private:
  struct Name {
    Expression expression;
    Reach reach;
    std::string meaning;
    int dimensions = 1;  ///< the fewest in which it exists
    unsigned extras = no_extra;
  };

  void add_variable(const std::string& name, Reach reach, const std::string& meaning);

  void add_calls(unsigned extras, Scope& scope) const;
  Expression add_gauge(Gauge::Kind kind, const std::vector<Expression>& arguments) const;

  std::map<std::string, Name> names_;
  std::vector<Definition> definitions_;
  mutable std::vector<Gauge> gauges_;
  mutable int noises_ = 0;
  int dimensions_ = 3;
  mutable std::map<std::pair<Reach, unsigned>, Scope>
      scopes_;  ///< kept, since every formula asks for one
};

}  // namespace kinemesh::case_file
