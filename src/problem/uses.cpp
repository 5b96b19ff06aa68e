#include "problem/uses.hpp"

#include <algorithm>
#include <functional>

#include "formula/program.hpp"

namespace kinemesh {

Uses::Uses(const std::vector<Unknown>& unknowns) {
  for (int c = 0; c < static_cast<int>(unknowns.size()); ++c) {
    const std::string& name = unknowns[c].name;
    int order = 0;
    for (const auto& names : {std::vector{name}, gradient_names(name), hessian_names(name)}) {
      for (int part = 0; part < static_cast<int>(names.size()); ++part)
        by_name_[names[part]] = {c, order, part};
      ++order;
    }
  }
}

std::vector<Use> Uses::in(const Expression& expression) const {
  std::vector<Use> uses;
  for (const std::string& name : expression.variables()) {
    if (const auto use = by_name_.find(name); use != by_name_.end()) uses.push_back(use->second);
  }
  return uses;
}

std::vector<Use> Uses::varying(const Expression& expression) const {
  std::vector<Use> uses;
  for (const std::string& name : expression.variables()) {
    const auto use = by_name_.find(name);
    if (use != by_name_.end() && expression.derivative(name).constant() != 0.0)
      uses.push_back(use->second);
  }
  return uses;
}

int Uses::order_of(const Expression& expression) const {
  int order = -1;
  for (const Use& use : in(expression)) order = std::max(order, use.order);
  return order;
}

// Kuhn's augmenting paths.
std::vector<int> match_rows(const Graph& graph) {
  const auto count = static_cast<int>(graph.size());
  std::vector<int> column_of(count, -1);
  std::vector<int> row_of(count, -1);
  for (int row = 0; row < count; ++row) {
    if (graph[row].count(row) > 0) column_of[row] = row_of[row] = row;
  }
  std::set<int> tried;
  const std::function<bool(int)> place = [&](int row) {
    for (const int column : graph[row]) {
      if (!tried.insert(column).second || (row_of[column] >= 0 && !place(row_of[column]))) continue;
      column_of[row] = column;
      row_of[column] = row;
      return true;
    }
    return false;
  };
  for (int row = 0; row < count; ++row) {
    tried.clear();
    if (column_of[row] < 0) place(row);
  }
  return column_of;
}

std::set<int> reached_from(const Graph& graph, int row) {
  std::set<int> reached;
  for (std::vector<int> open{row}; !open.empty();) {
    const int from = open.back();
    open.pop_back();
    for (const int next : graph[from]) {
      if (reached.insert(next).second) open.push_back(next);
    }
  }
  return reached;
}

std::vector<std::vector<int>> cycles_of(const Graph& graph) {
  std::map<std::set<int>, std::vector<int>> by_reach;
  for (int row = 0; row < static_cast<int>(graph.size()); ++row) {
    std::set<int> reach = reached_from(graph, row);
    reach.insert(row);
    by_reach[reach].push_back(row);
  }
  // A group reaches more than any that it reaches.
  std::multimap<std::size_t, std::vector<int>> by_size;
  for (const auto& [reach, rows] : by_reach) by_size.emplace(reach.size(), rows);
  std::vector<std::vector<int>> groups;
  groups.reserve(by_size.size());
  for (const auto& [size, rows] : by_size) groups.push_back(rows);
  return groups;
}

}  // namespace kinemesh
