#pragma once

#include <optional>
#include <vector>

#include "coupled/formulas.hpp"
#include "coupled/line/profile.hpp"
#include "formula/narrow.hpp"
#include "formula/scalar_program.hpp"

namespace kinemesh::line {

/// Integrates the sources and diffusions that are too rough to be read at the nodes.
class Subcells {
 public:
  explicit Subcells(const Model& model);

  /// Replaces the rough ones among the sources at the nodes. `halves` are the volumes of the left
  /// and the right half of each cell.
  template <class Number>
  void average_sources(const Shape<Number>& shape, const Columns<Number>& halves,
                       Columns<Number>& sources) const;

  /// Replaces an unknown's diffusion in each cell by its harmonic mean there, if it is rough.
  template <class Number>
  void average_diffusion(int unknown, const Shape<Number>& shape, Column<Number>& in_cells) const;

 private:
  struct Layered {
    ScalarProgram resistivity;
    coupled::Formulas at_points;  ///< the same, with derivatives
  };

  template <class Number>
  Column<Number> means_round_nodes(const ScalarProgram& factor, const Shape<Number>& shape,
                                   const Columns<Number>& halves) const;

  const Model& model_;
  std::vector<ScalarProgram> factors_;  ///< times the cross-section
  std::vector<int> rough_unknowns_;
  std::optional<coupled::Formulas> rough_sources_;
  std::vector<std::optional<Layered>> layered_;  ///< for each unknown
};

}  // namespace kinemesh::line
