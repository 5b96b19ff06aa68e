// The last resort for a matrix that defeats the multigrid, as an indefinite one does.
#include <algorithm>
#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/relay.hpp"
#include "linear/preconditioner.hpp"
#include "linear/sparse_factors.hpp"

namespace kinemesh {
namespace {

/// George's nested dissection: the two halves of a box come first, and then the line between them.
template <class Visit>
void dissect(Span along_i, Span along_j, const Visit& visit) {
  const bool is_wide = along_i.size() >= along_j.size();
  const Span longer = is_wide ? along_i : along_j;
  if (longer.size() < 3 || std::min(along_i.size(), along_j.size()) < 2) {
    for (int j = along_j.first; j < along_j.end; ++j) {
      for (int i = along_i.first; i < along_i.end; ++i) visit(i, j);
    }
    return;
  }
  const int middle = (longer.first + longer.end) / 2;
  for (const Span part :
       {Span{longer.first, middle}, Span{middle + 1, longer.end}, Span{middle, middle + 1}})
    dissect(is_wide ? part : along_i, is_wide ? along_j : part, visit);
}

class ExactFactors : public Preconditioner {
 public:
  ExactFactors(const StencilShape& shape, int cut)
      : nodes_(shape.nodes.undivided()),
        unknowns_(shape.unknowns),
        cut_(cut),
        matrix_("exact_factors::matrix", nodes_, shape.coefficients()),
        vector_("exact_factors::vector", nodes_, unknowns_),
        mirror_(vector_),
        values_(nodes_.count() * unknowns_),
        factors_(static_cast<int>(values_.size()), order()) {}

  void prepare(const Stencil& matrix) override {
    gather_whole(matrix.coefficients, matrix_);
    Mirror<const double> host(matrix_);
    host.pull();
    factors_.clear();
    for (int j = 0; j < nodes_.ny(); ++j) {
      for (int c = 0; c < unknowns_; ++c) {
        for (int i = 0; i < nodes_.nx(); ++i) {
          if (!is_distinct(i, j)) factors_.add(own_variable(i, j, c), own_variable(i, j, c), 1);
        }
        for (int n = 0; n < matrix.shape.shifts() * stencil_points; ++n) {
          const int shift = n / stencil_points;
          const int p = n % stencil_points;
          add_row(host.row(j, matrix.shape.block(c, shift) + p), j, c, p, (c + shift) % unknowns_);
        }
      }
    }
    is_regular_ = factors_.factorise();
  }

  void apply(ConstField rhs, Field solution) override {
    if (!is_regular_) return kernels::fill(NAN, solution);
    gather_whole(rhs, vector_);
    mirror_.pull();
    for_each_value(
        [&](int i, int j, int c) { values_[own_variable(i, j, c)] = mirror_.row(j, c)[i]; });
    factors_.solve(values_.data(), values_.data());
    for_each_value(
        [&](int i, int j, int c) { mirror_.row_to_write(j, c)[i] = values_[variable(i, j, c)]; });
    mirror_.push();
    const int first = solution.extent().begin(1);
    const int rows = solution.extent().axis(1).held();
    kernels::copy(vector_.rows(first, rows), solution.rows(first, rows));
    kernels::join_seams(solution);
  }

 private:
  int own_variable(int i, int j, int c) const { return (j * nodes_.nx() + i) * unknowns_ + c; }
  /// That of the node which stands for this one across a seam or the cut.
  int variable(int i, int j, int c) const {
    if (j == 0 && i >= nodes_.nx() - cut_) i = nodes_.nx() - 1 - i;
    return own_variable(nodes_.axis(0).image(i), nodes_.axis(1).image(j), c);
  }
  bool is_distinct(int i, int j) const { return variable(i, j, 0) == own_variable(i, j, 0); }

  /// One coefficient of a row of nodes. Those that reach past a wall are zero.
  void add_row(const double* values, int j, int c, int p, int other) {
    for (int i = 0; i < nodes_.distinct(0) && j < nodes_.distinct(1); ++i) {
      if (values[i] != 0)
        factors_.add(variable(i, j, c), variable(i + p % 3 - 1, j + p / 3 - 1, other), values[i]);
    }
  }

  template <class Visit>
  void for_each_value(const Visit& visit) const {
    for (int j = 0; j < nodes_.ny(); ++j) {
      for (int c = 0; c < unknowns_; ++c) {
        for (int i = 0; i < nodes_.nx(); ++i) visit(i, j, c);
      }
    }
  }

  /// The line of a seam or a cut comes last.
  std::vector<int> order() const {
    std::vector<int> variables;
    const auto add = [&](int i, int j) {
      for (int c = 0; c < unknowns_; ++c) variables.push_back(own_variable(i, j, c));
    };
    const Span along_i{nodes_.periodic(0) ? 1 : 0, nodes_.nx()};
    const Span along_j{nodes_.periodic(1) || cut_ > 0 ? 1 : 0, nodes_.ny()};
    dissect(along_i, along_j, add);
    dissect({0, along_i.first}, along_j, add);
    dissect({0, nodes_.nx()}, {0, along_j.first}, add);
    return variables;
  }

  Extent nodes_;
  int unknowns_;
  int cut_;
  Array<> matrix_;
  Array<> vector_;
  Mirror<double> mirror_;
  std::vector<double> values_;
  SparseFactors factors_;
  bool is_regular_ = false;
};

}  // namespace

std::unique_ptr<Preconditioner> make_exact_factors(const StencilShape& shape, int cut) {
  return std::make_unique<ExactFactors>(shape, cut);
}

}  // namespace kinemesh
