#include "io/case/mesh_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kinemesh::case_file {
namespace {

const Options<WallNodes> wall_options{{"slide", WallNodes::slide},
                                      {"fixed", WallNodes::fixed},
                                      {"orthogonal", WallNodes::orthogonal}};
const Options<Balance> balance_options{{"coefficients", Balance::coefficients},
                                       {"determinant", Balance::determinant}};
const Options<MeshSolver> solver_options{{"multigrid", MeshSolver::multigrid},
                                         {"ilu", MeshSolver::ilu}};
const Options<Weight> weight_options{{"monitor", Weight::monitor}, {"uniform", Weight::uniform}};
const Options<StepControl> control_options{{"adaptive", StepControl::adaptive},
                                           {"paper", StepControl::paper}};

const Options<MeshEquation> equation_options{{"concentration", MeshEquation::concentration},
                                             {"spacing", MeshEquation::spacing},
                                             {"monitor", MeshEquation::monitor},
                                             {"unweighted", MeshEquation::unweighted}};

/// Short enough for the mesh to keep up with the solution.
double default_tau(const Problem& problem) {
  const std::optional<TimeSettings>& time = problem.time;
  if (!time || problem.method().is(MethodInfo::own_clock)) return 1;
  if (problem.is_coupled()) return (problem.domain.dimensions() == 1 ? 1e-4 : 1e-3) * time->span();
  return time->suited_tau();
}

void read_tau(const Setting& tau, Table& /*mesh*/, Problem& problem) {
  problem.mover.tau_follows = !tau.given() || tau.is_word("auto");
  problem.mover.tau = problem.mover.tau_follows ? default_tau(problem) : tau.number(positive);
}

void read_coarsening(const Setting& setting, Table& /*mesh*/, Problem& problem) {
  const int factor = setting.or_number(problem.mover.coarsening).integer(1);
  if (problem.method().is(MethodInfo::still)) return;
  const Extent nodes = problem.domain.nodes;
  if (factor > 1 && nodes.is_solid()) setting.fail("it works in 2D only");
  const Extent coarse = coarsened(nodes, factor);
  if (std::min(coarse.nx(), coarse.ny()) < fewest_nodes) {
    setting.fail(fmt::format("it leaves {} x {} of the {} x {} nodes; a mesh needs {} each way",
                             coarse.nx(), coarse.ny(), nodes.nx(), nodes.ny(), fewest_nodes));
  }
  problem.mover.coarsening = factor;
}

void read_walls(const Setting& setting, Table& /*mesh*/, Problem& problem) {
  problem.mover.boundary = setting.option(wall_options, problem.mover.boundary);
  const WallNodes last = problem.method().walls;
  if (problem.mover.boundary <= last) return;
  setting.fail(fmt::format(R"(the method "{}" has only "slide"{} "orthogonal")",
                           problem.mover.method,
                           last == WallNodes::slide ? R"(; in 2D, mmpde also has "fixed" and)"
                                                    : R"( and "fixed"; mmpde has)"));
}

void read_subdomains(const Setting& setting, Table& /*mesh*/, Problem& problem) {
  const Extent moved = coarsened(problem.domain.nodes, problem.mover.coarsening);
  std::array<int, 2>& counts = problem.mover.sampling.subdomains;
  const auto fitting = [&](int axis) -> double {
    return std::min(counts.at(axis), most_subdomains(moved[axis]));
  };
  const auto items = setting.or_numbers({fitting(0), fitting(1)}).for_each_axis(2);
  for (const int axis : {0, 1}) {
    counts.at(axis) = items.at(axis).integer(1);
    if (counts.at(axis) <= most_subdomains(moved[axis])) continue;
    items.at(axis).fail(fmt::format(
        "the {} nodes that move along {} have room for at most {} subdomains, not {}; each needs "
        "two cells",
        moved[axis], "xy"[axis], most_subdomains(moved[axis]), counts.at(axis)));
  }
}

void read_paths(const Setting& paths, Table& mesh, Problem& problem) {
  constexpr int most_paths = 1'000'000'000;
  keep_one_of({paths, mesh["tolerance"]});
  if (paths.given()) problem.mover.sampling.paths = paths.integer(1, most_paths);
}

void read_tolerance(const Setting& tolerance, Table& /*mesh*/, Problem& problem) {
  SamplingSettings& sampling = problem.mover.sampling;
  if (!sampling.paths)
    sampling.tolerance = tolerance.or_number(sampling.tolerance).number(positive);
}

void read_reference(const Setting& reference, Table& /*mesh*/, Problem& problem) {
  if (!reference.given()) return;
  if (problem.grid) reference.fail("it works on a box only, but the domain is a grid");
  if (!problem.time) reference.fail("it is a velocity, but there is no [time]");
  if (!reference.is_list()) reference.fail("expected a list, with a formula for each direction");
  for (const Setting& component : reference.for_each_axis(problem.domain.dimensions()))
    problem.mover.reference.push_back(component.formula(Reach::coordinates));
}

/// A grading that is as wide on any mesh keeps the order, and the steps stay as long.
void read_sigma(const Setting& sigma, Table& /*mesh*/, Problem& problem) {
  constexpr Range smoothness{[](double a) { return a >= 0 && a <= 1e4; }, "between 0 and 1e4"};
  CoupledSettings& coupled = problem.coupled;
  const double for_one_front = std::min((problem.domain.nodes.nx() - 1) / 20.0, 1e4);
  if (sigma.is_word("auto")) sigma.drop();
  coupled.sigma_follows =
      !sigma.given() && problem.domain.dimensions() == 1 && (problem.time || problem.is_steady());
  if (coupled.sigma_follows) sigma.or_text("auto");
  coupled.sigma = coupled.sigma_follows ? std::max(for_one_front, coupled.sigma)
                                        : sigma.or_number(coupled.sigma).number(smoothness);
}

void take(const Setting& setting, double& value, Range range) {
  value = setting.or_number(value).number(range);
}
void take(const Setting& setting, int& value, int least) {
  value = setting.or_number(value).integer(least);
}
void take(const Setting& setting, bool& value) { value = setting.or_boolean(value).boolean(); }
template <class Option>
void take(const Setting& setting, Option& value, const Options<Option>& options) {
  value = setting.option(options, value);
}

}  // namespace

const std::vector<MeshKey>& mesh_keys() {
  using S = const Setting&;
  static const std::vector<MeshKey> table{
      {"tau", read_tau},
      {"coarsening", read_coarsening},
      {"boundary", read_walls},
      {"steady_speed", [](S s, Table&, Problem& p) { take(s, p.mover.steady_speed, positive); }},
      {"substeps", [](S s, Table&, Problem& p) { take(s, p.mover.substeps, 1); }},
      {"balance", [](S s, Table&, Problem& p) { take(s, p.mover.balance, balance_options); }},
      {"solver", [](S s, Table&, Problem& p) { take(s, p.mover.solver, solver_options); }},
      {"control", [](S s, Table&, Problem& p) { take(s, p.mover.control, control_options); }},
      {"step_cap", [](S s, Table&, Problem& p) { take(s, p.mover.step_cap, positive); }},
      {"subdomains", read_subdomains},
      {"paths", read_paths},
      {"tolerance", read_tolerance},
      {"seed", [](S s, Table&, Problem& p) { take(s, p.mover.sampling.seed, 0); }},
      {"control_variate",
       [](S s, Table&, Problem& p) { take(s, p.mover.sampling.control_variate); }},
      {"stride", [](S s, Table&, Problem& p) { take(s, p.mover.sampling.stride, 1); }},
      {"sigma", read_sigma},
      {"equation", [](S s, Table&, Problem& p) { take(s, p.coupled.equation, equation_options); }},
      {"viscosity", [](S s, Table&, Problem& p) { take(s, p.coupled.viscosity, not_negative); }},
      {"spring", [](S s, Table&, Problem& p) { take(s, p.coupled.spring, not_negative); }},
      {"hold", [](S s, Table&, Problem& p) { take(s, p.coupled.hold); }},
      {"weight", [](S s, Table&, Problem& p) { take(s, p.mover.weight, weight_options); }},
      {"reference", read_reference},
      {"pin", read_pins},
  };
  return table;
}

void settle_tau(Table& mesh, Problem& problem) {
  MoverSettings& mover = problem.mover;
  if (!mover.tau_follows) return;
  mover.tau_follows = problem.can_pace_mesh();
  mesh["tau"].drop();
  mover.tau_follows ? mesh["tau"].or_text("auto") : mesh["tau"].or_number(mover.tau);
}

}  // namespace kinemesh::case_file
