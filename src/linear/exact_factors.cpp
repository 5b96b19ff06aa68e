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
        cut_(cut),
        fronts_(dissect(shape_.nodes, cut)),
        eliminations_(fronts_.size()),
        matrix_("exact_factors::matrix", shape_.nodes, shape.coefficients()),
        vector_("exact_factors::vector", shape_.nodes, size_),
        mirror_(vector_),
        row_scales_(size_, shape_.nodes.count()),
        values_(size_, shape_.nodes.count()) {}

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
      for (int i = 0; i < nodes.nx(); ++i) {
        const int node = distinct_node(nodes, cut_, i, j);
        for (int c = 0; c < size_; ++c) mirror_.row_to_write(j, c)[i] = values_(c, node);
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

  void substitute() {
    VectorXd known;
    VectorXd found;
    const auto gather = [&](const Front& front, int first, int end) {
      known.resize(size_ * (end - first));
      for (int k = first; k < end; ++k)
        std::copy_n(&values_(0, front.nodes[k]), size_, &known[size_ * (k - first)]);
    };
    for (std::size_t n = 0; n < fronts_.size(); ++n) {
      const Front& front = fronts_[n];
      gather(front, 0, front.own);
      found.noalias() = eliminations_[n].forward * known;
      for (int k = 0; k < static_cast<int>(front.nodes.size()); ++k) {
        double* value = &values_(0, front.nodes[k]);
        for (int c = 0; c < size_; ++c)
          value[c] = found[size_ * k + c] + (k < front.own ? 0 : value[c]);
      }
    }
    for (std::size_t n = fronts_.size(); n-- > 0;) {
      const Front& front = fronts_[n];
      gather(front, front.own, static_cast<int>(front.nodes.size()));
      found.noalias() = eliminations_[n].backward * known;
      for (int k = 0; k < front.own; ++k)
        values_.col(front.nodes[k]) -= found.segment(size_ * k, size_);
    }
  }

  StencilShape shape_;
  int size_;
  int cut_;
  std::vector<Front> fronts_;
  std::vector<Elimination> eliminations_;
  Array<> matrix_;
  Array<> vector_;
  Mirror<double> mirror_;
  MatrixXd row_scales_;  ///< a column for each node
  MatrixXd values_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_exact_factors(const StencilShape& shape, int cut) {
  return std::make_unique<ExactFactors>(shape, cut);
}

}  // namespace kinemesh
