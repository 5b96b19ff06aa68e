#pragma once

#include <optional>
#include <vector>

#include "linear/coupled_operator.hpp"
#include "pde/stage.hpp"

namespace kinemesh {

/// The Jacobian of the finite volumes: a block for each link of the layout, and the bends of
/// kernels/pde/wall_gradients.hpp.
///
/// A field that floats makes it singular. Its equation is then freed of its mean, as if an even
/// source made up for that, and its updates have none.
class StageMatrix : public Operator {
 public:
  StageMatrix(const PdeSystem& system, const TermLayout& layout);

  /// Of the n-th link of equation c.
  Field block(int c, std::size_t n) const { return links_[c][n].block; }
  Field bends(int c, std::size_t n) const { return links_[c][n].bends; }

  /// By which means are weighted. They must outlive it.
  void set_volumes(ConstField volumes);
  double mean(ConstField values) const;
  void shift(double by, Field values) const;

  const std::vector<Effort>& efforts() const { return efforts_; }
  bool prepare(std::size_t effort);

  void apply(ConstField x, Field product) const override;
  void precondition(ConstField rhs, Field solution) override;
  kernels::Projections apply_and_project(ConstField x, ConstField residual, ConstField shadow,
                                         Field product) const override;

  ConstField ones() const { return ones_; }

 private:
  struct Link {
    int column;
    Field block;
    Array<> bends{};
    Array<> storage{};
  };
  struct Way {
    CoupledOperator::Method method;
    bool upwinds;
  };

  void choose_ways(const PdeSystem& system, const std::vector<std::vector<int>>& groups);

  bool is_general_;
  Array<> diagonal_;
  std::vector<std::vector<Link>> links_;
  std::optional<CoupledOperator> operator_;
  std::vector<Way> ways_;
  std::vector<Effort> efforts_;
  std::vector<int> floating_;
  Array<> ones_;
  ConstField volumes_;
  double volume_ = 0;
};

}  // namespace kinemesh
