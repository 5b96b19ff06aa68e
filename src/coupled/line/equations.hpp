#pragma once

#include "coupled/host_terms.hpp"
#include "coupled/line/profile.hpp"
#include "coupled/line/subcells.hpp"

namespace kinemesh::line {

/// The terms and wall conditions of u_t + (a F)_x / a = (a D u_x)_x / a + S for each unknown, where
/// the cross-section a is 1 in a slab, x in a cylinder and x^2 in a sphere.
class Equations {
 public:
  explicit Equations(const Model& model);

  int count() const { return terms_.count(); }
  const coupled::HostTerms& formulas() const { return terms_; }

  template <class Number>
  struct TermValues {
    Columns<Number> flux;
    Columns<Number> diffusion;
    Columns<Number> source;
  };

  template <class Number>
  TermValues<Number> terms(double time, const Points<Number>& points) const {
    return {terms_.flux()(time, points), terms_.diffusion()(time, points),
            terms_.source()(time, points)};
  }

  template <class Number>
  Number section(const Number& x) const {
    return line::section(domain_, x);
  }

  /// Adds the residuals of finite volumes round the nodes, without the walls' conditions. Rough
  /// sources at the nodes give way to their means.
  template <class Number>
  void add_differences(const Shape<Number>& shape, const Profile<Number>& rates,
                       TermValues<Number>& at_nodes, Columns<Number>& residuals) const;

  /// Adds the outflow through each wall, times weight(unknown, cell); a value condition replaces
  /// the node's residual.
  template <class Number, class Weight>
  void close_walls(const Shape<Number>& shape, const TermValues<Number>& at_nodes,
                   const Weight& weight, Columns<Number>& residuals) const;

 private:
  coupled::HostTerms terms_;
  Subcells subcells_;
  Domain domain_;
  std::vector<bool> is_solenoidal_;  ///< each unknown's flux
  std::vector<bool> may_fade_;       ///< each unknown's diffusion
};

template <class Number, class Weight>
void Equations::close_walls(const Shape<Number>& shape, const TermValues<Number>& at_nodes,
                            const Weight& weight, Columns<Number>& residuals) const {
  for (int side = 0; side < terms_.walls(); ++side) {
    const int i = side * shape.links.cells;
    const double outward = 2 * side - 1;
    const Columns<Number> data = terms_.wall_data(side)(shape.time, chosen(shape.nodes, {i}));
    for (int c = 0; c < count(); ++c) {
      const Number& datum = data[c].front();
      if (terms_.condition(c, side) == WallCondition::value) {
        residuals[c][i] = shape.nodes.values[c][i] - datum;
        continue;
      }
      const Number outflow = terms_.condition(c, side) == WallCondition::flux
                                 ? datum
                                 : outward * at_nodes.flux[c][i] - at_nodes.diffusion[c][i] * datum;
      residuals[c][i] += weight(c, i - side) * section(shape.nodes.x[i]) * outflow;
    }
  }
}

}  // namespace kinemesh::line
