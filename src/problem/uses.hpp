// Which unknowns the formulas of a system read, and what follows from that alone.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "problem/fields.hpp"

namespace kinemesh {

/// An unknown's value, or one of its derivatives.
struct Use {
  int unknown;
  int order;
  int part;  ///< its place among the gradient_names or the hessian_names
};

class Uses {
 public:
  explicit Uses(const std::vector<Unknown>& unknowns);

  /// All that it names.
  std::vector<Use> in(const Expression& expression) const;
  /// Those by which it has a derivative other than zero.
  std::vector<Use> varying(const Expression& expression) const;
  /// The highest order in it, or -1 if it names no unknown.
  int order_of(const Expression& expression) const;

 private:
  std::map<std::string, Use> by_name_;
};

/// For each row, the columns that it is linked to.
using Graph = std::vector<std::set<int>>;

/// Gives as many rows as can have one a column of their own, and the others -1. A row that is
/// linked to the column of its own number keeps that, unless another has none without it.
std::vector<int> match_rows(const Graph& graph);

/// The rows that can be reached from one, in one step or more.
std::set<int> reached_from(const Graph& graph, int row);

/// The groups of rows that all reach one another. Each comes after those that it reaches.
std::vector<std::vector<int>> cycles_of(const Graph& graph);

}  // namespace kinemesh
