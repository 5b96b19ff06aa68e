// The library reasons about formulas. A functor is therefore tried at scattered states, and stands
// behind formulas that read what it was seen to read.
#include "api/functor_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "api/set_up.hpp"
#include "formula/survey.hpp"
#include "kernels/core/mirror.hpp"
#include "pde/device_terms.hpp"
#include "problem/equations.hpp"

namespace kinemesh::api {
namespace {

using namespace detail::layout;
using detail::Functor;
using detail::Plan;
using detail::Rows;
using detail::Slots;

template <class T>
Rows<T> rows_of(FieldView<T> field, const Box& box) {
  if (field.components() == 0) return {};
  return {field.address({box[0].first, box[1].first, 0}), box[0].size(), box[1].size(),
          field.row_stride(), field.component_stride()};
}

PointFunction on_fields(detail::PointKernel kernel) {
  return [kernel = std::move(kernel)](double time, ConstField points, Field result) {
    kernel(time, rows_of(points, points.nodes()), rows_of(result, result.nodes()));
  };
}

Wall wall_of(const Problem& problem, int side) {
  return static_cast<Wall>(orientation_of(problem).given_side(side));
}

/// Has the functor write some entries.
class Request {
 public:
  Request(const Functor& functor, Site site, Wall wall, const std::vector<Plan>& plans,
          const std::vector<Entry>& entries)
      : functor_(functor), site_(site), wall_(wall) {
    const int count = functor.fields;
    std::vector<Slots> slots(static_cast<std::size_t>(count) * count);
    for (Slots& own : slots) std::fill_n(&own.of[0][0], sizeof own / sizeof(int), -1);
    for (int n = 0; n < static_cast<int>(entries.size()); ++n) {
      const auto [equation, term, unknown, by] = entries[n];
      slots[std::max(unknown, 0) * count + equation].of[term][unknown < 0 ? 0 : 1 + by] = n;
    }
    plans_ = upload("functor::plans", {count, 1}, plans);
    slots_ = upload("functor::slots", {count * count, 1}, slots);
  }

  void evaluate(const Box& box, const Arguments& arguments, Field results) const {
    if (box.count() == 0) return;
    functor_.terms({site_, wall_, arguments.time, rows_of(arguments.mesh, box),
                    rows_of(arguments.fields, box), rows_of(arguments.gradients, box),
                    rows_of(arguments.hessians, box),
                    arguments.hessians.components() / tensor_components, plans_.data(),
                    slots_.data(), rows_of(results, box)});
  }

 private:
  const Functor& functor_;
  Site site_;
  Wall wall_;
  Array<Plan> plans_;
  Array<Slots> slots_;
};

class Trials {
 public:
  Trials(const Functor& functor, const Problem& problem)
      : functor_(functor), problem_(problem), plans_(functor.fields) {
    const Region region = problem.region();
    std::vector<double> values;
    for (int c = 0; c < 2 + 6 * functor.fields; ++c) {
      for (int n = 0; n < states; ++n) {
        const double share = scattered(n + states * c, c % 3);
        // The first are of the order of one, and the others of any size and sign.
        const double any = std::copysign(std::pow(10, 12 * share - 6), scattered(n + c, 3) - 0.5);
        values.push_back(c < 2 ? region.box.lower.at(c) + share * region.box.width(c)
                               : (n < ordinary ? share : any));
      }
    }
    arguments_ = upload("functor::trials", {states, 1}, values);
    for (int c = 0; c < functor.fields; ++c) plans_[c].datum_field = c;
  }

  /// A formula that reads what a term does, and is about as large.
  Expression stand_in(int equation, int term, int side = 0) const {
    constexpr int ways = 6;
    std::vector<Entry> entries{{equation, term}};
    for (int n = 0; n < ways * functor_.fields; ++n)
      entries.push_back({equation, term, n / ways, n % ways});
    const std::vector<double> found = tried(entries, side);

    Expression sum;
    for (std::size_t n = 0; n < entries.size(); ++n) {
      const auto first = found.begin() + n * states;
      const auto last = found.begin() + (n + 1) * states;
      if (std::all_of(first, last, [](double value) { return value == 0; })) continue;
      const double size = std::abs(*std::max_element(first, first + ordinary));
      Expression part = std::isnormal(size) ? size : 1;
      if (const auto [c, own, unknown, by] = entries[n]; unknown >= 0) {
        const std::string& name = problem_.unknowns[unknown].name;
        const Expression read =
            Expression::variable(by == 0 ? name : derivative_names(name)[by - 1]);
        const bool is_linear =
            std::all_of(first, last, [&](double value) { return value == *first; });
        part = part * (is_linear || term == term_source ? read : read * read);
      }
      sum = sum + part;
    }
    return sum;
  }

 private:
  static constexpr int states = 256;
  static constexpr int ordinary = 32;

  /// At the start, and for the states that this has left at zero, at the end.
  std::vector<double> tried(const std::vector<Entry>& entries, int side) const {
    const Array<> results("functor::tried", {states, 1}, static_cast<int>(entries.size()));
    const Request request(functor_, entries.front().term < term_datum ? Site::nodes : Site::walls,
                          wall_of(problem_, side), plans_, entries);
    const int count = functor_.fields;
    const Region region = problem_.region();
    std::vector<double> found(results.values().count());
    for (const double time : {region.start, (region.start + 2 * region.end) / 3, region.end}) {
      request.evaluate(
          results.nodes(),
          {time, arguments_, arguments_.slice(2, count), arguments_.slice(2 + count, 2 * count),
           arguments_.slice(2 + 3 * count, 3 * count)},
          results);
      const std::vector<double> now = download(results);
      for (std::size_t n = 0; n < now.size(); ++n) {
        // Where a term has no value, as a root has none below zero, its slopes say nothing.
        if (found[n] == 0 && std::isfinite(now[n % states]) && std::isfinite(now[n]))
          found[n] = now[n];
      }
    }
    return found;
  }

  const Functor& functor_;
  const Problem& problem_;
  std::vector<Plan> plans_;
  Array<> arguments_;
};

class FunctorTerms : public DeviceTerms {
 public:
  /// `stated` are the unknowns before any term was moved to the faces.
  FunctorTerms(const Functor& functor, const std::vector<Unknown>& stated, const Problem& problem)
      : DeviceTerms({problem.unknowns, system_of(problem).is_general, true}) {
    std::vector<Plan> plans;
    for (int c = 0; c < functor.fields; ++c) {
      const auto has_moved = [&](Role role) {
        return stated[c].terms.has(role) && !problem.unknowns[c].terms.has(role);
      };
      plans.push_back({has_moved(Role::flux), has_moved(Role::diffusion)});
    }
    for (const Site site : {Site::nodes, Site::faces})
      requests_.emplace_back(functor, site, Wall::left, plans, layout().entries(site));
    for (int side = 0; side < side_count; ++side) {
      const Wall wall = wall_of(problem, side);
      for (int c = 0; c < functor.fields; ++c) {
        plans[c].datum_field = problem.unknowns[c].boundary.at(side).lender.value_or(c);
        plans[c].has_second = functor.condition(wall, c) == WallCondition::value_and_gradient;
      }
      requests_.emplace_back(functor, Site::walls, wall, plans, layout().entries(Site::walls));
      speeds_.emplace_back(functor, Site::walls, wall, plans, std::vector<Entry>{{0, term_speed}});
    }
  }

  void evaluate(Site site, const Box& box, const Arguments& arguments,
                Field results) const override {
    requests_[static_cast<int>(site) + (site == Site::walls ? box[1].first : 0)].evaluate(
        box, arguments, results);
  }
  void evaluate_speed(const Box& box, const Arguments& arguments, Field result) const override {
    speeds_[box[1].first].evaluate(box, arguments, result);
  }
  bool reads_gradients() const override { return true; }

 private:
  std::vector<Request> requests_;  ///< for the nodes, the faces and each wall
  std::vector<Request> speeds_;
};

void add_terms(const Functor& functor, const Trials& trials, int field, Unknown& unknown) {
  const auto add = [&](Role role, int axis, int term, const char* name, double always = 0) {
    unknown.terms.add(
        role, axis,
        {trials.stand_in(field, term) + always, fmt::format("the {} of {}", name, unknown.name)});
  };
  add(Role::flux, 0, term_flux, "flux_x");
  add(Role::flux, 1, term_flux + 1, "flux_y");
  add(Role::diffusion, 0, term_diffusion, "diffusion_x");
  add(Role::diffusion, 1, term_diffusion + 1, "diffusion_y");
  add(Role::source, 0, term_source, "source");
  if (!functor.has_inertia || unknown.is_algebraic) return;
  // A capacity that was seen to be constant must still be asked for.
  unknown.terms.add(Role::capacity, 0,
                    {trials.stand_in(field, term_capacity) + Expression::variable(unknown.name),
                     "the capacity of " + unknown.name});
  add(Role::storage, 0, term_storage, "storage", 1);
}

StatedWall stated_wall(const Functor& functor, const Trials& trials, const Problem& problem,
                       int field, int side) {
  const Wall wall = wall_of(problem, side);
  const WallCondition kind = functor.condition(wall, field);
  const std::string origin = "the boundary of " + problem.unknowns[field].name;
  BoundaryCondition condition{kind, {0, origin}};
  if (functor.boundary) {
    condition.compiled = on_fields(functor.boundary(wall, field));
  } else {
    condition.data.expression = 1 + trials.stand_in(field, term_datum, side);
    condition.reads_fields = true;
  }
  if (kind == WallCondition::none) return {};
  if (kind == WallCondition::gradient) return {{}, condition};
  if (kind == WallCondition::flux) return {{}, {}, condition};
  if (kind == WallCondition::value) return {condition};
  if (!functor.has_second_condition)
    throw InputError(origin + ": value_and_gradient needs the member wall_gradient");
  condition.kind = WallCondition::value;
  return {condition, BoundaryCondition{WallCondition::gradient, {1, origin}, {}, {}, true}};
}

}  // namespace

void add_equations(const Functor& functor, Problem& problem) {
  for (int field = 0; field < functor.fields; ++field) {
    Unknown& unknown = problem.unknowns.emplace_back();
    unknown.origin = unknown.name = fmt::format("field {}", field);
    unknown.initial = on_fields(functor.initial(field));
    unknown.is_algebraic = functor.is_algebraic(field);
  }
  const Trials trials(functor, problem);
  std::vector<StatedWalls> walls(functor.fields);
  for (int field = 0; field < functor.fields; ++field) {
    add_terms(functor, trials, field, problem.unknowns[field]);
    for (int side = 0; side < side_count; ++side) {
      if (!problem.domain.nodes.periodic(side / 2))
        walls[field].at(side) = stated_wall(functor, trials, problem, field, side);
    }
  }
  for (int side = 0; side < side_count; ++side) {
    if (!functor.moves(wall_of(problem, side))) continue;
    if (!problem.time || problem.domain.nodes.periodic(side / 2) ||
        (problem.grid && problem.grid->cut > 0))
      throw InputError(
          "wall_moves: a seam cannot move, nor a wall of a C-grid or in a steady state");
    problem.wall_speeds.at(side) = {
        0, fmt::format("the speed of the {} wall", wall_name(problem, side))};
  }
  const std::vector<Unknown> stated = problem.unknowns;
  prepare_equations(walls, problem);
  problem.compiled_terms = std::make_shared<FunctorTerms>(functor, stated, problem);
}

}  // namespace kinemesh::api
