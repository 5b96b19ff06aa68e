#pragma once

#include <memory>
#include <vector>

#include "linear/stencil_operator.hpp"

namespace kinemesh {

/// How one unknown's equation depends on another.
struct OffDiagonal {
  int row;
  int column;
  ConstField block;  ///< nine coefficients, or only that of the node itself
};

/// The operator of a system that stores only the couplings that it has.
class CoupledOperator : public Operator {
 public:
  enum class Method {
    apart,      ///< a multigrid for each unknown, which ignores the couplings
    in_groups,  ///< one for each group in turn, given what those before it have found
    exactly     ///< the same with each group's LU factors
  };

  /// `diagonal` has a block for each unknown. The coefficients must outlive it, and may change.
  CoupledOperator(const Stencil& diagonal, std::vector<OffDiagonal> couplings,
                  const std::vector<std::vector<int>>& groups, int cut);

  /// Each method takes its memory when it is first used.
  void prepare(Method method);

  void apply(ConstField x, Field product) const override;
  void precondition(ConstField rhs, Field solution) override;
  kernels::Projections apply_and_project(ConstField x, ConstField residual, ConstField shadow,
                                         Field product) const override;

 private:
  struct Group {
    std::vector<int> members;
    std::vector<OffDiagonal> within{};   ///< by the places among the members
    std::vector<OffDiagonal> earlier{};  ///< its rows likewise
    Array<> matrix{};
    Array<> rhs{};
    Array<> solution{};
    std::unique_ptr<Preconditioner> multigrid{};
    std::unique_ptr<Preconditioner> factors{};
  };

  void prepare(Group& group) const;

  Stencil diagonal_;
  std::vector<OffDiagonal> couplings_;
  int cut_;
  StencilOperator apart_;
  std::vector<Group> groups_;
  Method method_ = Method::apart;
};

}  // namespace kinemesh
