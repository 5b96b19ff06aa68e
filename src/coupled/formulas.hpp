#pragma once

#include <optional>
#include <string>
#include <vector>

#include "coupled/points.hpp"
#include "formula/allowed.hpp"
#include "formula/formula.hpp"
#include "formula/host_program.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh::coupled {

/// Formulas of the position, t, the fields and their derivatives, at many points and for both
/// kinds of number.
class Formulas {
 public:
  Formulas(const std::vector<Formula>& formulas, const std::vector<std::string>& fields,
           int dimensions);

  /// One column for each formula.
  Columns<double> operator()(double time, const Points<double>& points) const;
  Columns<Dual> operator()(double time, const Points<Dual>& points) const;

  bool reads_fields() const { return !used_.empty() && used_.back() >= variable_of(0); }
  bool reads_value(int field) const { return reads(variable_of(field)); }
  bool reads_slopes(int field) const {
    return reads(variable_of(field) + 1) || reads(variable_of(field) + dimensions_);
  }

  /// Throws InputError, with the formula's origin and the position, if a value is not allowed.
  void require(Allowed allowed, int formula, double time, const Points<double>& points,
               const Column<double>& values) const;

  /// The values, which must all be allowed.
  Columns<double> checked(Allowed allowed, double time, const Points<double>& points) const;

 private:
  struct Dependence {
    int formula;
    int variable;
  };

  /// x and y come first, and then each field with its derivatives.
  int variable_of(int field) const {
    return 2 + field * (1 + dimensions_ + symmetric_entries(dimensions_));
  }
  bool reads(int variable) const { return std::count(used_.begin(), used_.end(), variable) > 0; }
  template <class Number>
  const Column<Number>& column_of(int variable, const Points<Number>& points) const;
  template <class Number>
  Column<double> run(const HostProgram& program, std::size_t outputs, double time,
                     const Points<Number>& points) const;

  int dimensions_;
  std::vector<std::string> origins_;
  std::vector<int> used_;  ///< the variables that the programs take, ascending
  std::vector<Dependence> dependences_;
  std::optional<HostProgram> values_;
  std::optional<HostProgram> values_and_slopes_;  ///< one slope for each dependence
};

}  // namespace kinemesh::coupled
