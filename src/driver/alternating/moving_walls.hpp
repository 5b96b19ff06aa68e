#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "curvilinear/chart.hpp"
#include "formula/evaluator.hpp"
#include "movers/mover.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// Walls that move at the speeds which the fields give them, round a mover that knows nothing of
/// it.
///
/// That moves its nodes in the first domain's box. Each wall is a graph over its side of the box,
/// and the nodes between two walls share their shifts. The graphs advance by Adams and Bashforth's
/// rule of two steps.
class MovingWalls final : public Mover {
 public:
  MovingWalls(const Problem& problem, std::unique_ptr<Mover> in_box);

  /// Finds the speeds at the start, or at the end of the step proposed.
  void start_from(const State& state);
  void arrive_at(const State& state);
  /// How far the walls were off by those, as a share of the domain.
  double error() const;

  /// Whether a cell would fold on the way to the mesh proposed.
  bool folds() const { return folds_; }
  /// Throws Failure if the walls can go no further.
  void require_room(double time) const;

  ConstField mesh() const override { return present_.mesh; }
  ConstField parameters() const override { return in_box_->parameters(); }
  Adaptation adapt(const Target& target) override { return in_box_->adapt(target); }
  void foresee(const Outlook& outlook) override { in_box_->foresee(outlook); }
  ConstField propose(ConstField monitor, double step) override;
  void accept() override;
  void keep(Checkpoint& checkpoint) override;
  bool moves() const override { return in_box_->moves(); }
  Sampling sampling() const override { return in_box_->sampling(); }

 private:
  /// For each side in turn, values at the markers, which lie evenly along it.
  using Table = std::vector<double>;

  struct Shape {
    Table shifts;
    Table rates;
    Array<> in_box;
    Array<> shifted;
    Array<> mesh;
  };

  Shape new_shape() const;
  void place(ConstField in_box, Shape& shape);
  /// As kernels::gather_wall_sites(), at the order of the scheme. The first fields may have
  /// periods.
  void gather(ConstField mesh, ConstField fields, Triple periods, Field values,
              Field gradients) const;
  Table rates_in(const State& state, const Shape& shape) const;
  /// A wall's markers are carried along it by the walls at its ends.
  void add_carriage(const Table& slopes, Table& rates) const;

  const Problem& problem_;
  std::unique_ptr<Mover> in_box_;
  std::optional<Chart> chart_;
  int markers_;
  std::vector<Program> speeds_;
  Array<> table_;

  std::optional<WideDerivatives> wide_;
  Array<> at_nodes_;  ///< its gradients
  Array<> unused_;
  Array<> values_;
  Array<> gradients_;
  Array<> found_;  ///< the speed, then the parameters and their gradients
  Shape present_;
  Shape proposal_;
  Table earlier_rates_;
  double earlier_step_ = 0;
  double step_ = 0;
  bool folds_ = false;
};

}  // namespace kinemesh
