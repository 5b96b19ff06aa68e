#pragma once

#include "coupled/host_terms.hpp"
#include "coupled/line/general_terms.hpp"
#include "coupled/line/profile.hpp"
#include "coupled/line/subcells.hpp"

namespace kinemesh::line {

/// The terms and wall conditions of c m_t + (a F)_x / a = (a D u_x)_x / a + S for each unknown,
/// where the cross-section a is 1 in a slab, x in a cylinder and x^2 in a sphere.
class Equations {
 public:
  explicit Equations(const Model& model);

  int count() const { return terms_.count(); }
  const coupled::HostTerms& formulas() const { return terms_; }
  /// Null for the basic form.
  const GeneralTerms* general() const { return general_ ? &*general_ : nullptr; }

  template <class Number>
  struct TermValues {
    Columns<Number> flux;
    Columns<Number> diffusion;
    Columns<Number> source;
    /// Only beyond the basic form. The last is what a moving wall sweeps up at each node.
    Columns<Number> gradient_flux{};
    Columns<Number> capacity{};
    Columns<Number> swept{};
  };

  template <class Number>
  TermValues<Number> terms(double time, const Points<Number>& points) const {
    return {terms_.flux()(time, points), terms_.diffusion()(time, points),
            terms_.source()(time, points)};
  }

  /// At the nodes.
  template <class Number>
  TermValues<Number> terms(const Shape<Number>& shape) const {
    if (!general_) return terms(shape.time, shape.nodes);
    const Points<Number> nodes = general_->nodes_of(shape);
    TermValues<Number> values = terms(shape.time, nodes);
    values.gradient_flux = general_->flux()(shape.time, nodes);
    values.capacity = general_->capacity()(shape.time, nodes);
    return values;
  }

  /// The nodes as the formulas read them.
  template <class Number>
  Points<Number> nodes_of(const Shape<Number>& shape) const {
    return general_ ? general_->nodes_of(shape) : shape.nodes;
  }

  /// Throws InputError if a formula gives a value that cannot be used.
  void check(const Shape<double>& shape) const;

  /// From now on, adds the diffusion that upwinds the transport in this state; or none.
  void stabilise(const std::optional<Shape<double>>& shape) {
    added_ = shape ? general_.value().stabilising_diffusion(*shape) : Columns<double>();
  }

  bool is_stabilised() const { return !added_.empty(); }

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
  std::optional<GeneralTerms> general_;
  Columns<double> added_;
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
        const int field = terms_.unknown(c).boundary.at(side).lender.value_or(c);
        residuals[c][i] = shape.nodes.values[field][i] - datum;
        continue;
      }
      const bool is_given = terms_.condition(c, side) == WallCondition::flux;
      Number outflow =
          is_given ? datum : outward * at_nodes.flux[c][i] - at_nodes.diffusion[c][i] * datum;
      // A prescribed flux is that through the wall as it moves.
      if (general_) outflow += outward * (is_given ? at_nodes.swept : at_nodes.gradient_flux)[c][i];
      residuals[c][i] += weight(c, i - side) * section(shape.nodes.x[i]) * outflow;
    }
  }
}

}  // namespace kinemesh::line
