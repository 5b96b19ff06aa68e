#include "pde/stepper.hpp"
#include "problem/problem.hpp"

#include "tests/core/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

Unknown unknown(const std::string& name, const std::array<std::string, 2>& flux,
                const std::array<std::string, 2>& diffusion, const std::string& source,
                WallCondition walls, const std::string& datum, Scheme scheme = Scheme::central) {
  Unknown result;
  result.name = name;
  result.terms.add(Role::flux, 0, formula(flux[0]));
  result.terms.add(Role::flux, 1, formula(flux[1]));
  result.terms.add(Role::diffusion, 0, formula(diffusion[0]));
  result.terms.add(Role::diffusion, 1, formula(diffusion[1]));
  result.terms.add(Role::source, 0, formula(source));
  result.boundary.fill({walls, formula(datum)});
  result.scheme = scheme;
  return result;
}

/// A stepper, on meshes that the test chooses.
class Run {
 public:
  Run(const std::vector<Unknown>& unknowns, const Planes& mesh, const Planes& fields)
      : mesh_(with_ghosts(mesh)),
        stepper_(make_stepper({system_on(mesh_.extent(), unknowns),
                               givens_,
                               {0, mesh_, with_ghosts(fields)},
                               {Domain().with(mesh_.extent()), 0, 1}})) {}

  bool attempt(double length, const Planes& mesh) {
    next_ = with_ghosts(mesh);
    return stepper_->attempt({time_, length, mesh_, next_});
  }

  void step(double length, const Planes& mesh) {
    REQUIRE(attempt(length, mesh));
    stepper_->accept();
    std::swap(mesh_, next_);
    time_ += length;
  }

  Planes fields() const { return on_host(stepper_->fields()); }
  Stepper& stepper() { return *stepper_; }

 private:
  static PdeSystem system_on(Extent nodes, const std::vector<Unknown>& unknowns) {
    Problem problem;
    problem.domain.nodes = nodes;
    problem.unknowns = unknowns;
    problem.time = TimeSettings{0, {1}, {}};
    return system_of(problem);
  }

  GivenFields givens_{{}, {}};
  Array<> mesh_;
  Array<> next_;
  std::unique_ptr<Stepper> stepper_;
  double time_ = 0;
};

}  // namespace

TEST_CASE("A constant stays constant on a randomly moving mesh") {
  const unsigned seed = GENERATE(range(0U, 10U));
  const auto [walls, datum] = GENERATE(table<WallCondition, std::string>(
      {{WallCondition::value, "3.7"}, {WallCondition::gradient, "0"}}));
  const Scheme scheme = GENERATE(Scheme::central, Scheme::upwind);
  CAPTURE(seed, walls, scheme);
  Random random(seed);
  const Domain domain{{-1, 5}, {2, 6}, random.extent(25)};
  Run run({unknown("u", {"u^2/2", "-sin(u)"}, {"0.1*u", "0.2 + x^2"}, "u_x", walls, datum, scheme)},
          random.mesh(domain), {constant(domain.nodes, 3.7)});
  for (int step = 0; step < 10; ++step) run.step(random.between(1e-4, 0.1), random.mesh(domain));
  CHECK(largest(run.fields()[0] - 3.7) < (scheme == Scheme::central ? 1e-13 : 1e-12));
}

TEST_CASE("A uniform source raises a constant evenly on a randomly moving mesh") {
  Random random(1);
  const Domain domain = Domain{}.with({12, 9});
  Run run({unknown("u", {"0", "0"}, {"0.1", "0.1"}, "2", WallCondition::flux, "0")},
          random.mesh(domain), {constant(domain.nodes, 1)});
  for (int step = 0; step < 10; ++step) run.step(0.05, random.mesh(domain));
  CHECK(largest(run.fields()[0] - 2) < 1e-3);
}

TEST_CASE("Closed walls keep the integrals on a randomly moving mesh") {
  const unsigned seed = GENERATE(range(0U, 10U));
  CAPTURE(seed);
  Random random(seed);
  const Domain domain{{0, 0}, {2, 1}, random.extent(25)};
  Planes mesh = random.mesh(domain);
  const Planes start{random.plane(domain.nodes, 1, 2), random.plane(domain.nodes, 0, 1)};
  const double total_u = integral(mesh, start[0]);
  const double total_v = integral(mesh, start[1]);
  Run run({unknown("u", {"u*v", "y*u"}, {"0.1*u^2", "0.2"}, "0", WallCondition::flux, "0"),
           unknown("v", {"-v", "sin(u + t)"}, {"0.3", "0.1*u"}, "0", WallCondition::flux, "0")},
          mesh, start);
  for (int step = 0; step < 10; ++step) {
    mesh = random.mesh(domain);
    run.step(0.01, mesh);
  }
  REQUIRE(distance(run.fields(), start) > 0.1);
  CHECK(integral(mesh, run.fields()[0]) == Approx(total_u).epsilon(1e-9));
  CHECK(integral(mesh, run.fields()[1]) == Approx(total_v).epsilon(1e-9));
}

TEST_CASE("The upwind flux keeps a scalar's bounds and integral on a randomly moving mesh") {
  const unsigned seed = GENERATE(range(0U, 10U));
  const std::string diffusion = GENERATE("0", "0.001", "10");
  CAPTURE(seed, diffusion);
  Random random(seed);
  const Domain domain{{0, 0}, {2, 1}, random.extent(15)};
  Planes mesh = random.mesh(domain);
  const Plane start = random.plane(domain.nodes, 1, 2);
  const double total = integral(mesh, start);
  const auto with_walls = [&](WallCondition walls) {
    return std::vector{unknown("u", {"u^2/2", "-sin(u)"}, {diffusion, diffusion}, "0", walls, "0",
                               Scheme::upwind)};
  };
  Run open(with_walls(WallCondition::gradient), mesh, {start});
  Run closed(with_walls(WallCondition::flux), mesh, {start});
  for (int step = 0; step < 4; ++step) {
    mesh = random.mesh(domain);
    open.step(0.05, mesh);
    closed.step(0.05, mesh);
    if (diffusion == "0") CHECK(largest(open.fields()[0] - 1.5) <= largest(start - 1.5) + 1e-13);
  }
  REQUIRE(distance(closed.fields(), {start}) > 0.1);
  CHECK((closed.stepper().newton_iterations() > 0) == (diffusion == "10"));
  // Each implicit substep may add Newton's tolerance of 1e-9.
  CHECK(integral(mesh, closed.fields()[0]) ==
        Approx(total).epsilon(diffusion == "10" ? 1e-8 : 1e-13));
}

TEST_CASE("A prescribed flux drains exactly what it says") {
  Random random(2);
  const Domain domain{{0, 0}, {2, 1}, {14, 9}};
  Planes mesh = random.mesh(domain);
  Run run({unknown("u", {"u", "0"}, {"0.5", "0.5"}, "0", WallCondition::flux, "3*t^2")}, mesh,
          {1 + 0 * mesh[0]});
  for (int step = 0; step < 5; ++step) {
    mesh = random.mesh(domain);
    run.step(0.1, mesh);
  }
  CHECK(integral(mesh, run.fields()[0]) == Approx(2 - 6 * 0.125).epsilon(1e-8));
}

TEST_CASE("Steps are of third order on a moving mesh") {
  const Domain domain = Domain{}.with({11, 9});
  const Planes from = Random(3).mesh(domain);
  const Planes to = Random(4).mesh(domain);
  const auto solve = [&](int steps) {
    Run run({unknown("u", {"u*v/4", "0"}, {"0.01", "0.01"}, "v", WallCondition::flux, "0"),
             unknown("v", {"0", "0"}, {"0.01*(1 + u^2)", "0.01"}, "cos(3*t) - u*v",
                     WallCondition::gradient, "sin(t)")},
            from, {from[0].cos(), from[1].square()});
    for (int n = 1; n <= steps; ++n) {
      const double share = static_cast<double>(n) / steps;
      run.step(0.5 / steps,
               {from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])});
    }
    return run.fields();
  };
  const Planes middle = solve(32);
  const double order = std::log2(distance(solve(16), middle) / distance(middle, solve(64)));
  CHECK(order == Approx(3).margin(0.2));
}

TEST_CASE("The error estimate is of third order in the step") {
  const Planes mesh = even_mesh(Domain{}.with({5, 5}));
  Run run({unknown("u", {"0", "0"}, {"0", "0"}, "-u", WallCondition::flux, "0")}, mesh, {mesh[0]});
  const auto estimate = [&](double length) {
    REQUIRE(run.attempt(length, mesh));
    return run.stepper().error(1e-4, 1);
  };
  CHECK(estimate(0.02) / estimate(0.01) == Approx(8).epsilon(0.05));
}

TEST_CASE("One long step damps a stiff component") {
  const Planes mesh = even_mesh(Domain{}.with({5, 5}));
  Run run({unknown("u", {"0", "0"}, {"0", "0"}, "-1e8*u", WallCondition::flux, "0")}, mesh,
          {mesh[0]});
  run.step(1, mesh);
  CHECK(largest(run.fields()[0]) < 1e-7);
}

TEST_CASE("A failed attempt leaves no trace") {
  const Planes mesh = even_mesh(Domain{}.with({6, 5}));
  const Plane start = 1 + mesh[0];
  // The first has no solution over a long step; the second leaves the domain of its source.
  const std::string source = GENERATE("u^2", "-sqrt(u)");
  CAPTURE(source);
  const Unknown u = unknown("u", {"0", "0"}, {"0.1", "0.1"}, source, WallCondition::flux, "0");
  Run troubled({u}, mesh, {start});
  CHECK_FALSE(troubled.attempt(100, mesh));
  CHECK(distance(troubled.fields(), {start}) == 0);
  Run plain({u}, mesh, {start});
  troubled.step(0.01, mesh);
  plain.step(0.01, mesh);
  CHECK(distance(troubled.fields(), plain.fields()) < 1e-9);
}

}  // namespace kinemesh::test
