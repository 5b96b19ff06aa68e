// The last resort for a matrix that defeats the multigrid, as an indefinite one does: the
// multifrontal method, on Eigen's dense algebra. Eigen's own sparse LU takes several times as long.
#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/relay.hpp"
#include "linear/dissection.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Of a front [A B; C D], whose later nodes are left with D - C A^-1 B.
struct Elimination {
  MatrixXd forward;   ///< A^-1 above -C A^-1
  MatrixXd backward;  ///< A^-1 B
};

class ExactFactors : public Preconditioner {
 public:
  ExactFactors(const StencilShape& shape, int cut)
      : shape_{shape.nodes.undivided(), shape.unknowns, shape.coupling},
        size_(shape.unknowns),

        fronts_(dissect(shape_.nodes, cut)),
        eliminations_(fronts_.size()),
        matrix_("exact_factors::matrix", shape_.nodes, shape.coefficients()),
        vector_("exact_factors::vector", shape_.nodes, size_),
        mirror_(vector_),
        row_scales_(size_, shape_.nodes.count()),
        values_(size_, shape_.nodes.count()),
        known_(values_.size()),
        found_(values_.size()) {
    for (int j = 0; j < shape_.nodes.ny(); ++j) {
      for (int i = 0; i < shape_.nodes.nx(); ++i)
        distinct_.push_back(distinct_node(shape_.nodes, cut, i, j));
    }
  }

  void prepare(const Stencil& matrix) override {
    gather_whole(matrix.coefficients, matrix_);
    Mirror<const double> host(matrix_);
    host.pull();
    measure_rows(host);
    std::vector<MatrixXd> waiting;
    for (std::size_t n = 0; n < fronts_.size(); ++n) {
      const Front& front = fronts_[n];
      MatrixXd dense = assembled(front, host);
      for (std::size_t k = front.children.size(); k-- > 0; waiting.pop_back())
        take_up(waiting.back(), front.children[k], dense);
      waiting.push_back(eliminate(dense, size_ * front.own, eliminations_[n]));
    }
  }

  void apply(ConstField rhs, Field solution) override {
    gather_whole(rhs, vector_);
    mirror_.pull();
    const Extent& nodes = shape_.nodes;
    for (int j = 0; j < nodes.ny(); ++j) {
      for (int c = 0; c < size_; ++c)
        values_.row(c).segment(j * nodes.nx(), nodes.nx()) =
            Eigen::RowVectorXd::Map(mirror_.row(j, c), nodes.nx());
    }
    values_.array() *= row_scales_.array();
    substitute();
    for (int j = 0; j < nodes.ny(); ++j) {
      for (int c = 0; c < size_; ++c) {
        double* row = mirror_.row_to_write(j, c);
        for (int i = 0; i < nodes.nx(); ++i) row[i] = values_(c, distinct_[j * nodes.nx() + i]);
      }
    }
    mirror_.push();
    const Axis& held = solution.extent().axis(1);
    kernels::copy(vector_.rows(held.begin, held.held()), solution.rows(held.begin, held.held()));
    kernels::join_seams(solution);
  }

 private:
  /// Pivots are compared among rows whose largest entries are 1.
  void measure_rows(const Mirror<const double>& host) {
    const Extent& nodes = shape_.nodes;
    row_scales_.setConstant(1e-300);
    for (int j = 0; j < nodes.ny(); ++j) {
      for (int n = 0; n < shape_.coefficients(); ++n) {
        auto scales =
            row_scales_.row(n / stencil_points % size_).segment(j * nodes.nx(), nodes.nx());
        scales = scales.cwiseMax(Eigen::RowVectorXd::Map(host.row(j, n), nodes.nx()).cwiseAbs());
      }
    }
    row_scales_ = row_scales_.cwiseInverse();
  }

  MatrixXd assembled(const Front& front, const Mirror<const double>& host) const {
    const auto order = static_cast<Eigen::Index>(size_ * front.nodes.size());
    MatrixXd dense = MatrixXd::Zero(order, order);
    for (const auto& [i, j, point, row, column] : front.entries) {
      for (int c = 0; c < size_; ++c) {
        for (int shift = 0; shift < shape_.shifts(); ++shift) {
          dense(size_ * row + c, size_ * column + (c + shift) % size_) +=
              row_scales_(c, front.nodes[row]) * host.row(j, shape_.block(c, shift) + point)[i];
        }
      }
    }
    return dense;
  }

  void take_up(const MatrixXd& left, const std::vector<int>& places, MatrixXd& dense) const {
    std::vector<int> rows;
    for (const int place : places) {
      for (int c = 0; c < size_; ++c) rows.push_back(size_ * place + c);
    }
    dense(rows, rows) += left;
  }

  /// Pivots are sought within the front only, and the Krylov method makes up for a tiny one.
  static MatrixXd eliminate(MatrixXd& dense, Eigen::Index own, Elimination& result) {
    const Eigen::Index later = dense.rows() - own;
    dense.diagonal().head(own).array() += 1e-13;
    result.forward.resize(own + later, own);
    auto inverse = result.forward.topRows(own);
    inverse = dense.topLeftCorner(own, own).partialPivLu().inverse();
    result.forward.bottomRows(later).noalias() = -dense.bottomLeftCorner(later, own) * inverse;
    result.backward.noalias() = inverse * dense.topRightCorner(own, later);
    MatrixXd left = dense.bottomRightCorner(later, later);
    left.noalias() -= dense.bottomLeftCorner(later, own) * result.backward;
    return left;
  }

  /// The values of some of a front's nodes, in one vector.
  auto gathered(const Front& front, int first, int end) {
    double* next = known_.data();
    for (int k = first; k < end; ++k) {
      for (int c = 0; c < size_; ++c) *next++ = values_(c, front.nodes[k]);
    }
    return known_.head(size_ * (end - first));
  }

  void substitute() {
    for (std::size_t n = 0; n < fronts_.size(); ++n) {
      const Front& front = fronts_[n];
      const MatrixXd& forward = eliminations_[n].forward;
      found_.head(forward.rows()).noalias() = forward * gathered(front, 0, front.own);
      for (int k = 0; k < static_cast<int>(front.nodes.size()); ++k) {
        double* value = &values_(0, front.nodes[k]);
        for (int c = 0; c < size_; ++c)
          value[c] = found_[size_ * k + c] + (k < front.own ? 0 : value[c]);
      }
    }
    for (std::size_t n = fronts_.size(); n-- > 0;) {
      const Front& front = fronts_[n];
      const MatrixXd& backward = eliminations_[n].backward;
      found_.head(backward.rows()).noalias() =
          backward * gathered(front, front.own, static_cast<int>(front.nodes.size()));
      for (int k = 0; k < front.own; ++k) {
        for (int c = 0; c < size_; ++c) values_(c, front.nodes[k]) -= found_[size_ * k + c];
      }
    }
  }

  StencilShape shape_;
  int size_;

  std::vector<Front> fronts_;
  std::vector<Elimination> eliminations_;
  Array<> matrix_;
  Array<> vector_;
  Mirror<double> mirror_;
  MatrixXd row_scales_;  ///< a column for each node
  MatrixXd values_;
  VectorXd known_;
  VectorXd found_;
  std::vector<int> distinct_;  ///< for each node
};

}  // namespace

std::unique_ptr<Preconditioner> make_exact_factors(const StencilShape& shape, int cut) {
  return std::make_unique<ExactFactors>(shape, cut);
}

}  // namespace kinemesh
