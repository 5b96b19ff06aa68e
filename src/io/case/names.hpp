// The names that the formulas of a case may use.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "formula/formula.hpp"
#include "formula/parser.hpp"
#include "grid/domain.hpp"

namespace kinemesh::case_file {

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

  const Scope& scope(Reach reach) const;

 private:
  struct Name {
    Expression expression;
    Reach reach;
    std::string meaning;
    int dimensions = 1;  ///< the fewest in which it exists
  };

  void add_variable(const std::string& name, Reach reach, const std::string& meaning);

  std::map<std::string, Name> names_;
  int dimensions_ = 2;
  mutable std::map<Reach, Scope> scopes_;  ///< kept, since every formula asks for one
};

}  // namespace kinemesh::case_file
