#include "tests/api/on_device.hpp"

#include "kinemesh/kinemesh.hpp"

namespace kinemesh::testing {

/// u = exp(-t) (2 + sin x), v = exp(-t) cos y.
struct System {
  static constexpr int fields = 2;

  KOKKOS_FUNCTION PdeTerms terms(Event at, const Local* w, int field) const {
    const double decay = std::exp(-at.t);
    const double u = initial(at, 0);
    const double v = initial(at, 1);
    const double u_x = decay * std::cos(at.x);
    const double v_y = -decay * std::sin(at.y);
    if (field == 0) {
      return {w[0].value * w[1].value, 0, 1, 1,
              u_x * v - 2 * decay + 5 * (exp(w[1].value) - std::exp(v))};
    }
    return {0, 0, w[0].value, w[0].value, -v + u * v + w[0].x * w[1].y - u_x * v_y};
  }
  KOKKOS_FUNCTION double initial(Event at, int field) const {
    return std::exp(-at.t) * (field == 0 ? 2 + std::sin(at.x) : std::cos(at.y));
  }
  KOKKOS_FUNCTION double boundary(Event at, Wall wall, int field) const {
    if (field == 0 && wall == Wall::right) return std::exp(-at.t) * std::cos(at.x);
    return field == 0 && wall == Wall::top ? 0 : initial(at, field);
  }
  WallCondition condition(Wall wall, int field) const {
    if (field == 0 && wall == Wall::right) return WallCondition::gradient;
    return field == 0 && wall == Wall::top ? WallCondition::flux : WallCondition::value;
  }
};

struct General {
  static constexpr int fields = 2;
  static constexpr bool is_axisymmetric = true;

  KOKKOS_FUNCTION PdeTerms terms(Event at, const Local* w, int field) const {
    const double u = initial(at, 0);
    const double v = initial(at, 1);
    const double u_x = std::exp(-at.t) * std::cos(at.x);
    const double u_xx = -std::exp(-at.t) * std::sin(at.x);
    if (field == 1) return {0, 0, 1, 1, v + u - w[0].value};
    return {0, w[0].value * w[1].y, 1, 1, -2 * u * u - u * v - u_xx - u_x / at.x - u * u_xx};
  }
  KOKKOS_FUNCTION Real curvature_source(Event, const Local* w, const Hessian* h, int field) const {
    return field == 0 ? w[0].value * h[0].xx : 0;
  }
  KOKKOS_FUNCTION Inertia inertia(Event, const Local* w, int) const {
    return {1, w[0].value * w[0].value};
  }
  bool is_algebraic(int field) const { return field == 1; }
  KOKKOS_FUNCTION double initial(Event at, int field) const { return System{}.initial(at, field); }

  KOKKOS_FUNCTION Real boundary(Event at, Wall wall, const Local* w, int field) const {
    if (field == 1 || wall != Wall::right) return initial(at, field);
    return std::exp(-at.t) * std::cos(at.x) -
           (pow(w[0].value, 4) - std::pow(initial(at, 0), 4)) / 50;
  }
  WallCondition condition(Wall wall, int field) const {
    return field == 0 && wall == Wall::right ? WallCondition::gradient : WallCondition::value;
  }
  KOKKOS_FUNCTION Real wall_speed(Event at, Wall, const Local* w) const {
    return w[0].value / initial(at, 0);
  }
  bool wall_moves(Wall wall) const { return wall == Wall::right; }
};

struct Cavity {
  static constexpr int fields = 2;

  KOKKOS_FUNCTION PdeTerms terms(Event, const Local* u, int field) const {
    if (field == 0) return {0, 0, 1, 1, u[1].value};
    return {u[0].y * u[1].value, -u[0].x * u[1].value, 0.01, 0.01, 0};
  }
  bool is_algebraic(int field) const { return field == 0; }
  KOKKOS_FUNCTION double initial(Event, int) const { return 0; }
  KOKKOS_FUNCTION double boundary(Event, Wall, int) const { return 0; }
  KOKKOS_FUNCTION double wall_gradient(Event, Wall wall, int) const {
    return wall == Wall::top ? 1 : 0;
  }
  WallCondition condition(Wall, int field) const {
    return field == 0 ? WallCondition::value_and_gradient : WallCondition::none;
  }
};

struct Diffusion {
  static constexpr int fields = 1;
  double coefficient;

  KOKKOS_FUNCTION PdeTerms terms(Event, const Local*, int) const {
    return {0, 0, coefficient, coefficient, 0};
  }
  KOKKOS_FUNCTION double initial(Event, int) const { return 0; }
  KOKKOS_FUNCTION double boundary(Event, Wall wall, int) const {
    return wall == Wall::left ? 1 : 0;
  }
  WallCondition condition(Wall wall, int) const {
    return wall == Wall::left ? WallCondition::value : WallCondition::gradient;
  }
};

std::vector<Output> solve_system(const Inputs& mesh, const Times& times) {
  return solve(System{}, mesh, times, {}, Kokkos::DefaultExecutionSpace());
}

std::vector<Output> solve_general(const Inputs& mesh, const Times& times) {
  return solve(General{}, mesh, times);
}

Output solve_cavity(const Inputs& mesh) { return solve_steady(Cavity{}, mesh); }

double exact_system(Event at, int field) { return System{}.initial(at, field); }

std::vector<Output> solve_diffusion(double coefficient, const Inputs& mesh) {
  return solve(Diffusion{coefficient}, mesh, {});
}

std::vector<double> step_with_views(int nx, int ny, const std::vector<double>& x,
                                    const std::vector<double>& y, const std::vector<double>& u) {
  const auto filled = [&](auto view, const std::vector<double>& values) {
    const auto on_host = Kokkos::create_mirror_view(view);
    for (int n = 0; n < nx * ny; ++n) on_host(n % nx, n / nx) = values[n];
    Kokkos::deep_copy(view, on_host);
    return view;
  };
  const auto left = filled(Kokkos::View<double**, Kokkos::LayoutLeft>("x", nx, ny), x);
  const auto right = filled(Kokkos::View<double**, Kokkos::LayoutRight>("y", nx, ny), y);
  const auto padded = filled(Kokkos::View<double**, Kokkos::LayoutRight>("u", nx + 2, ny + 3), u);
  const auto part = Kokkos::subview(padded, Kokkos::pair{0, nx}, Kokkos::pair{0, ny});

  const Kokkos::DefaultExecutionSpace instance;
  MeshMover mover({left, right}, {}, instance);
  mover.step(1, {part});
  mover.nodes({left, right});
  const auto moved = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), left);
  return {moved.data(), moved.data() + moved.size()};
}

}  // namespace kinemesh::testing
