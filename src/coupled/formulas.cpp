#include "coupled/formulas.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "formula/program.hpp"

namespace kinemesh::coupled {

Formulas::Formulas(const std::vector<Formula>& formulas, const std::vector<std::string>& fields,
                   int dimensions)
    : dimensions_(dimensions) {
  std::vector<std::string> variables{"x", "y"};
  for (const std::string& field : fields) {
    for (const auto& names :
         {std::vector{field}, gradient_names(field, dimensions), hessian_names(field, dimensions)})
      variables.insert(variables.end(), names.begin(), names.end());
  }
  std::vector<Expression> values;
  for (const Formula& formula : formulas) {
    origins_.push_back(formula.origin);
    values.push_back(formula.expression);
  }
  std::vector<Expression> with_slopes = values;
  std::vector<std::string> used_names;
  std::vector<std::set<std::string>> read(values.size());
  std::transform(values.begin(), values.end(), read.begin(), std::mem_fn(&Expression::variables));
  for (int v = 0; v < static_cast<int>(variables.size()); ++v) {
    for (int f = 0; f < static_cast<int>(values.size()); ++f) {
      if (read[f].count(variables[v]) == 0) continue;
      dependences_.push_back({f, v});
      with_slopes.push_back(values[f].derivative(variables[v]));
    }
    if (dependences_.empty() || dependences_.back().variable != v) continue;
    used_.push_back(v);
    used_names.push_back(variables[v]);
  }
  values_.emplace(values, used_names);
  values_and_slopes_.emplace(with_slopes, used_names);
}

template <class Number>
const Column<Number>& Formulas::column_of(int variable, const Points<Number>& points) const {
  if (variable < 2) return variable == 0 ? points.x : points.y;
  const int field = (variable - 2) / (variable_of(1) - 2);
  const int n = variable - variable_of(field);
  if (n == 0) return points.values[field];
  if (n <= dimensions_) return points.slopes[dimensions_ * field + n - 1];
  return points.curvatures[symmetric_entries(dimensions_) * field + n - 1 - dimensions_];
}

template <class Number>
Column<double> Formulas::run(const HostProgram& program, std::size_t outputs, double time,
                             const Points<Number>& points) const {
  Column<double> inputs(used_.size() * points.count());
  auto next = inputs.begin();
  for (const int variable : used_) {
    for (const Number& number : column_of(variable, points)) *next++ = value_of(number);
  }
  Column<double> results(outputs * points.count());
  program.evaluate(time, points.count(), inputs.data(), results.data());
  return results;
}

Columns<double> Formulas::operator()(double time, const Points<double>& points) const {
  const Column<double> flat = run(*values_, origins_.size(), time, points);
  Columns<double> results(origins_.size());
  for (std::size_t f = 0; f < results.size(); ++f)
    results[f].assign(flat.begin() + f * points.count(), flat.begin() + (f + 1) * points.count());
  return results;
}

Columns<Dual> Formulas::operator()(double time, const Points<Dual>& points) const {
  const Column<double> flat =
      run(*values_and_slopes_, origins_.size() + dependences_.size(), time, points);
  auto next = flat.begin();
  Columns<Dual> results(origins_.size());
  for (Column<Dual>& result : results) {
    result.assign(next, next + points.count());
    next += points.count();
  }
  for (const auto [formula, variable] : dependences_) {
    const Column<Dual>& argument = column_of(variable, points);
    for (int p = 0; p < points.count(); ++p, ++next) {
      // A root has no slope at zero. Newton's method does without, where NaN would stop it.
      if (std::isfinite(*next)) results[formula][p] += chained(0, *next, argument[p]);
    }
  }
  return results;
}

void Formulas::require(Allowed allowed, int formula, double time, const Points<double>& points,
                       const Column<double>& values) const {
  if (values.empty()) return;
  const double floor = floor_of(allowed, *std::max_element(values.begin(), values.end()));
  for (std::size_t p = 0; p < values.size(); ++p) {
    if (values[p] > floor && std::isfinite(values[p])) continue;
    throw unusable(allowed, origins_.at(formula), values[p], position(points, p), time);
  }
}

Columns<double> Formulas::checked(Allowed allowed, double time,
                                  const Points<double>& points) const {
  Columns<double> values = (*this)(time, points);
  for (int f = 0; f < static_cast<int>(values.size()); ++f)
    require(allowed, f, time, points, values[f]);
  return values;
}

}  // namespace kinemesh::coupled
