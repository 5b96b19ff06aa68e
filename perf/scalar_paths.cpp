#include "perf/scalar_paths.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace kinemesh::perf {
namespace {

/// Two values at each node, and at a layer of ghosts.
class Table {
 public:
  explicit Table(int nodes) : nodes_(nodes), values_((nodes + 2) * (nodes + 2)) {}

  Vector& at(int i, int j) { return values_[i + 1 + (nodes_ + 2) * (j + 1)]; }

  void extrapolate() {
    const int last = nodes_ - 1;
    for (int j = 0; j <= last; ++j) {
      at(-1, j) = 3 * (at(0, j) - at(1, j)) + at(2, j);
      at(nodes_, j) = 3 * (at(last, j) - at(last - 1, j)) + at(last - 2, j);
    }
    for (int i = -1; i <= nodes_; ++i) {
      at(i, -1) = 3 * (at(i, 0) - at(i, 1)) + at(i, 2);
      at(i, nodes_) = 3 * (at(i, last) - at(i, last - 1)) + at(i, last - 2);
    }
  }

  Vector bilinear(Vector p) {
    const auto [i, j, k] = cell_of(p).along;
    const double s = p.x - i;
    const Vector lower = at(i, j) + s * (at(i + 1, j) - at(i, j));
    const Vector upper = at(i, j + 1) + s * (at(i + 1, j + 1) - at(i, j + 1));
    return lower + (p.y - j) * (upper - lower);
  }

  Vector bicubic(Vector p) {
    const auto [i, j, k] = cell_of(p).along;
    const auto along_i = cubic_weights(p.x - i);
    const auto along_j = cubic_weights(p.y - j);
    Vector sum{0, 0};
    for (int n = 0; n < 4; ++n) {
      for (int m = 0; m < 4; ++m) sum = sum + along_i[m] * along_j[n] * at(i + m - 1, j + n - 1);
    }
    return sum;
  }

 private:
  kernels::Node cell_of(Vector p) const {
    return {std::min(static_cast<int>(p.x), nodes_ - 2),
            std::min(static_cast<int>(p.y), nodes_ - 2)};
  }

  static std::array<double, 4> cubic_weights(double s) {
    const double t = 1 - s;
    return {-s * t * t / 2, t * (1 + s - 1.5 * s * s), s * (1 + t - 1.5 * t * t), -t * s * s / 2};
  }

  int nodes_;
  std::vector<Vector> values_;
};

class Walker {
 public:
  explicit Walker(const ScalarPaths& job)
      : substeps_(job.substeps),
        substep_(job.reach / job.substeps),
        cells_(job.nodes - 1),
        drift_(job.nodes),
        mesh_(job.nodes),
        normal_(0, std::sqrt(2 * substep_)) {
    const int n = job.nodes;
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < n; ++i) {
        const double* rho = &job.density[i + n * j];
        const auto slope = [&](int index, int stride) {
          const int back = index > 0;
          const int ahead = index < n - 1;
          return (rho[ahead * stride] - rho[-back * stride]) / ((back + ahead) * rho[0]);
        };
        drift_.at(i, j) = {slope(i, 1), slope(j, n)};
        mesh_.at(i, j) = {job.mesh[i + n * j], job.mesh[i + n * (j + n)]};
      }
    }
    mesh_.extrapolate();
  }

  Vector score_from(Vector p) {
    for (int k = 0; k < substeps_; ++k) {
      const Vector next =
          p + substep_ * drift_.bilinear(p) + Vector{normal_(bits_), normal_(bits_)};
      const Vector middle{std::clamp((p.x + next.x) / 2, 0.0, cells_),
                          std::clamp((p.y + next.y) / 2, 0.0, cells_)};
      if (exits(p.x, next.x)) return mesh_.bicubic({wall_near(middle.x), middle.y});
      if (exits(p.y, next.y)) return mesh_.bicubic({middle.x, wall_near(middle.y)});
      p = next;
    }
    return mesh_.bicubic(p);
  }

 private:
  double wall_near(double place) const { return place < cells_ / 2 ? 0 : cells_; }

  /// Far from the walls it spares the exponential and the random number, as the kernel does.
  bool exits(double from, double to) {
    const double wall = wall_near((from + to) / 2);
    const double product = (from - wall) * (to - wall);
    return product < 12 * substep_ && uniform_(bits_) < std::exp(-product / substep_);
  }

  int substeps_;
  double substep_;
  double cells_;
  Table drift_;
  Table mesh_;
  std::mt19937 bits_;
  std::normal_distribution<double> normal_;
  std::uniform_real_distribution<double> uniform_;
};

}  // namespace

std::vector<Vector> run_scalar_paths(const ScalarPaths& job,
                                     const std::vector<kernels::Node>& sites) {
  Walker walker(job);
  std::vector<Vector> places;
  places.reserve(sites.size());
  for (const kernels::Node site : sites) {
    Vector sum{0, 0};
    for (int n = 0; n < job.paths; ++n)
      sum = sum + walker.score_from({1.0 * site[0], 1.0 * site[1]});
    places.push_back((1.0 / job.paths) * sum);
  }
  return places;
}

}  // namespace kinemesh::perf
