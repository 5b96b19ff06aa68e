// Small problems that between them reach every kernel.
#pragma once

#include <complex>
#include <vector>

#include "curvilinear/pins.hpp"
#include "formula/parser.hpp"
#include "problem/defaults.hpp"
#include "problem/problem.hpp"
#include "tests/case/general_cases.hpp"

namespace kinemesh::testing {

inline Formula formula(const char* text) {
  return {
      parse(text, Scope::of_variables({"x", "y", "z", "t", "u", "v", "u_x", "u_xx", "u_z", "w_x"})),
      text};
}

inline Terms terms_of(std::array<const char*, 2> flux, std::array<const char*, 2> diffusion,
                      const char* source) {
  Terms terms;
  for (const int axis : {0, 1}) {
    terms.add(Role::flux, axis, formula(flux.at(axis)));
    terms.add(Role::diffusion, axis, formula(diffusion.at(axis)));
  }
  terms.add(Role::source, 0, formula(source));
  return terms;
}

/// A coupled system with every kind of boundary condition, a given field and an exact solution.
inline Problem system_in_time(Extent nodes) {
  const Formula front = formula("tanh(6*(x + y/2 - 0.6 - t))");
  Unknown u{"u", terms_of({"u*v", "u/2"}, {"0.1 + u^2/9", "0.1"}, "v - u_x/9"), front, front, {}};
  u.boundary = {{{WallCondition::value, front},
                 {WallCondition::gradient, formula("t")},
                 {WallCondition::flux, formula("x*t")},
                 {WallCondition::value, front}}};
  const Unknown v{"v", terms_of({"0", "0"}, {"0.2", "0.2"}, "u - v"), formula("x*y"), {}, {}};
  Problem problem;
  problem.domain.nodes = nodes;
  problem.unknowns = {u, v};
  problem.givens = {{"w", Samples{{3, 2}, {0, 1, 3, 1, 2, 0}}}};
  problem.mover.steady_speed = 1e-3;
  problem.time = TimeSettings{0, {0.002}, {}, 1e-2};
  return problem;
}

/// With a flow, a layer, a narrow source, a pole and a diffusion that reads its field.
inline Problem with_rough_terms(Problem problem) {
  Unknown& u = problem.unknowns[0];
  const char* diffusion = "(1 + u^2)*if(x + y/2 < 0.6, 0.1, 0.02)";
  u.terms = terms_of({"-abs(y - 0.47)*u", "x*u"}, {diffusion, diffusion},
                     "exp(-((x - 0.3)^2 + (y - 0.4)^2)/1e-3) - u/(u + 2)");
  problem.mover.tau_follows = true;
  problem.monitor.stretch = 2;
  problem.mover.film_axis = 0;
  return problem;
}

inline Problem ring(Extent nodes, const char* kind) {
  Problem problem;
  problem.domain.nodes = nodes;
  problem.givens = {{"u", formula("tanh(9*(hypot(x - 0.5, y - 0.5) - 0.3))")}};
  problem.monitor.kind = kind;
  problem.mover.steady_speed = 1e-4;
  return problem;
}

/// Some paths end on walls, some interface nodes are interpolated, and a step has several parts.
inline Problem stochastic(Extent nodes) {
  Problem problem = ring(nodes, "arclength");
  problem.monitor.contrast = 3;
  problem.mover.method = "stochastic";
  problem.mover.steady_speed = 1;
  problem.mover.sampling.stride = 2;
  problem.mover.sampling.tolerance = 0.05;
  problem.time = TimeSettings{0, {0.06}, 0.06};
  return problem;
}

inline Problem with_upwind_flux(Problem problem) {
  problem.unknowns[0].scheme = Scheme::upwind;
  return problem;
}

/// With a shore. Without friction, it is solved in sweeps.
inline Problem water_over_bed(Extent nodes, const char* source) {
  Problem problem = system_in_time(nodes);
  problem.unknowns = {{"u",
                       terms_of({"v", "0"}, {"0", "0"}, "0"),
                       formula("max(0, 0.6 - x)"),
                       {},
                       {},
                       Scheme::upwind},
                      {"v",
                       terms_of({"v^2/u + u^2/2", "0"}, {"0", "0"}, source),
                       formula("0"),
                       {},
                       {},
                       Scheme::upwind}};
  problem.unknowns[1].boundary[left].kind = WallCondition::value;
  problem.givens = {{"w", formula("x^2/2")}};
  return problem;
}

/// With a reference velocity where the method takes one.
inline Problem by_velocity(Problem problem, const std::string& method) {
  problem.mover.method = method;
  problem.mover.steady_speed = 1e-2;
  problem.smoothing.ip = 1;
  if (method != "deformation")
    problem.mover.reference.assign(problem.domain.dimensions(), formula("x*y"));
  return problem;
}

inline Problem moving_shell(Extent nodes, const char* kind) {
  Problem problem;
  problem.domain.nodes = nodes;
  problem.givens = {{"u", formula("tanh(4*(sqrt(x^2 + y^2 + z^2) - 0.7 - t))")},
                    {"v", Samples{Extent(2, 2, 2), {0, 1, 3, 1, 2, 0, 1, 1}}}};
  problem.monitor.kind = kind;
  problem.smoothing.passes = {1, 0, 12};
  problem.time = TimeSettings{0, {0.05}, 0.01};
  return problem;
}

/// Round a thin body, with a cut behind it and a sharp edge.
inline Problem on_c_grid(Problem problem) {
  const Extent nodes{13, 5};
  GridNodes grid = even_nodes({{-1, 0, 0}, {1, 1, 0}, nodes});
  for (std::size_t n = 0; n < nodes.count(); ++n) {
    double& x = grid.coordinates[n];
    double& y = grid.coordinates[nodes.count() + n];
    const std::complex<double> root(x, y + std::max(0.0, 0.25 - x * x));
    x = (root * root).real();
    y = (root * root).imag();
  }
  problem.grid = std::make_shared<Grid>(survey(grid));
  problem.domain = problem.grid->box();
  problem.mover.pins = needed_pins(*problem.grid, problem.mover.boundary);
  complete_pins(*problem.grid, problem.mover.pins);
  return problem;
}

inline std::vector<Problem> every_method() {
  std::vector<Problem> problems{system_in_time({9, 7}),    system_in_time({12, 9}),
                                ring({41, 41}, "hessian"), ring({9, 9}, "density"),
                                ring({8, 9}, "winslow"),   ring({7, 6}, "harmonic")};
  problems[1].mover.coarsening = 2;
  problems[1].mover.boundary = WallNodes::orthogonal;
  problems[2].smoothing.passes = {12, 12};
  problems[2].mover.steady_speed = 1e-2;
  problems[3].monitor.density = formula("2 - u^2 + u_xx^2/1e4");
  problems[4].monitor.indicator = formula("1 - u^2");
  problems[5].mover.control = StepControl::paper;
  problems[5].mover.solver = MeshSolver::ilu;
  problems.push_back(system_in_time(Extent(10, 8).with_seam(0)));
  problems.push_back(ring(Extent(12, 11).with_seam(0).with_seam(1), "arclength"));
  problems.push_back(with_upwind_flux(system_in_time({9, 7})));
  problems.push_back(with_upwind_flux(system_in_time(Extent(8, 7).with_seam(1))));
  problems.push_back(water_over_bed({9, 5}, "-u*w_x"));
  problems.push_back(water_over_bed(Extent(8, 5).with_seam(1), "-u*w_x - v/9"));
  problems.push_back(with_rough_terms(system_in_time({7, 6})));
  problems.push_back(on_c_grid(system_in_time({})));
  problems.push_back(stochastic({11, 10}));
  problems.push_back(stochastic(Extent(8, 9).with_seam(0)));
  problems.push_back(by_velocity(system_in_time(Extent(8, 7).with_seam(0)), "gcl"));
  problems.push_back(by_velocity(ring({7, 8}, "arclength"), "levelset"));
  problems.push_back(by_velocity(ring({8, 7}, "arclength"), "deformation"));
  problems.push_back(by_velocity(moving_shell(Extent(5, 4, 6), "arclength"), "levelset"));
  problems.back().monitor.indicator = formula("u_z");
  problems.back().time->outputs = {0.01};
  problems.push_back(by_velocity(moving_shell(Extent(4, 5, 3), "hessian"), "gcl"));
  problems.back().time.reset();
  for (const char* method : {"variational", "monge-ampere"}) {
    for (Problem problem :
         {system_in_time(Extent(8, 7).with_seam(0)), moving_shell(Extent(5, 4, 6), "hessian"),
          on_c_grid(ring({13, 5}, "hessian"))}) {
      problem.mover.method = method;
      tune_to_method(problem);
      problem.mover.steady_speed = 1e-2;
      problem.mover.serves_high_order = true;
      if (problem.grid) {
        problem.mover.pins = needed_pins(*problem.grid, WallNodes::slide, true);
        complete_pins(*problem.grid, problem.mover.pins);
      }
      problems.push_back(problem);
    }
  }
  for (const Problem& problem : test::general_problems()) problems.push_back(problem);
  return problems;
}

}  // namespace kinemesh::testing
