// The keys that say something of each wall: a field's `boundary`, and `domain.speed`.
#include <fmt/format.h>

#include <algorithm>

#include "formula/limits.hpp"
#include "formula/survey.hpp"
#include "io/case/sections.hpp"

namespace kinemesh::case_file {
namespace {

struct ConditionKey {
  const char* name;
  WallCondition kind;
  std::optional<BoundaryCondition> StatedWall::*place;
};
constexpr ConditionKey condition_keys[] = {
    {"value", WallCondition::value, &StatedWall::value},
    {"gradient", WallCondition::gradient, &StatedWall::gradient},
    {"flux", WallCondition::flux, &StatedWall::flux}};

Table open_boundary(const Setting& setting) {
  if (setting.given() && !setting.is_table())
    setting.fail(R"(expected a table, as in { value = "0" } or { gradient = "0" }, or "none")");
  return Table(setting);
}

/// The key of a side, which is refused if that is no wall.
Setting key_of(int side, Table& walls, const Problem& problem) {
  const Setting own = walls[wall_name(problem, side)];
  const int axis = side / 2;
  if (axis >= problem.domain.dimensions())
    own.refuse_if_given("there is no such wall, since the domain is 1D");
  if (problem.domain.nodes.periodic(axis)) {
    own.refuse_if_given(
        problem.grid ? "there is no such wall, since the grid has a seam there"
                     : fmt::format("there is no such wall, since {} is periodic", "xy"[axis]));
  }
  return own;
}

bool has_centre(const Problem& problem) {
  const Domain& domain = problem.domain;
  return domain.symmetry != SymmetryKind::slab && !problem.grid && domain.lower[0] == 0;
}

BoundaryCondition read_condition(WallCondition kind, const Setting& setting,
                                 const Problem& problem) {
  BoundaryCondition condition{kind, setting.formula(Reach::gradients)};
  Expression& data = condition.data.expression;
  data = with_limits_at_zero(data, problem.region());
  if (kind == WallCondition::value && problem.time)
    data = with_first_jump_over(data, problem.time->way());
  const std::vector<Expression> terms = data.terms();
  condition.reads_fields = std::any_of(terms.begin(), terms.end(), is_field);
  return condition;
}

std::optional<StatedWall> read_conditions(Table& wall, bool may_pair, const Problem& problem) {
  std::vector<Setting> rivals;
  for (const ConditionKey& key : condition_keys) rivals.push_back(wall[key.name]);
  if (!may_pair) {
    keep_one_of(rivals, R"(: that is too many conditions, unless a field that is coupled to this )"
                        R"(one takes boundary = "none")");
  }
  std::optional<StatedWall> stated;
  for (const auto& [name, kind, place] : condition_keys) {
    if (!wall[name].given()) continue;
    (stated ? *stated : stated.emplace()).*place = read_condition(kind, wall[name], problem);
  }
  return stated;
}

StatedWall read_side(const Setting& setting, bool may_pair, const Problem& problem) {
  if (setting.is_word("none")) return {};
  Table side = open_boundary(setting);
  const std::optional<StatedWall> stated = read_conditions(side, may_pair, problem);
  side.refuse_unknown_keys();
  if (!stated) side.fail("give a value, a gradient or a flux");
  return *stated;
}

/// On an axis a field may be given a value, as a radial velocity needs.
void keep_symmetric(const Setting& own, StatedWall& wall, const Problem& problem) {
  if (own.given() && problem.domain.dimensions() > 1 && wall.value) return;
  const auto differs = [](const std::optional<BoundaryCondition>& condition) {
    return condition && condition->data.expression.constant() != 0.0;
  };
  if (wall.value || differs(wall.gradient) || differs(wall.flux))
    own.refuse_if_given("x = 0 is the centre, where symmetry makes the gradient 0; leave it out");
  wall = {{}, BoundaryCondition{}, {}, true};
}

}  // namespace

bool leaves_a_wall_free(const Setting& boundary) {
  if (!boundary.is_table()) return boundary.is_word("none");
  const std::vector<Setting> sides = Table(boundary).entries();
  return std::any_of(sides.begin(), sides.end(),
                     [](const Setting& side) { return side.is_word("none"); });
}

StatedWalls read_boundary(const Setting& setting, const Setting& exact, const Problem& problem,
                          WallRecord& record) {
  StatedWalls walls;
  if (setting.is_word("none")) {
    if (has_centre(problem)) walls[left] = {{}, BoundaryCondition{}, {}, true};
    return walls;
  }
  Table boundary = open_boundary(setting);
  std::optional<StatedWall> common = read_conditions(boundary, record.may_pair, problem);
  if (!common) {
    record.defaults.push_back(exact.given() ? boundary["value"].or_copy_of(exact)
                                            : boundary["gradient"].or_number(0));
    common = read_conditions(boundary, false, problem).value_or(StatedWall{});
    common->is_default = true;
  }
  for (int side = 0; side < side_count; ++side) {
    const Setting own = key_of(side, boundary, problem);
    walls.at(side) = own.given() ? read_side(own, record.may_pair, problem) : *common;
    if (side == left && has_centre(problem)) keep_symmetric(own, walls[left], problem);
  }
  boundary.refuse_unknown_keys();
  return walls;
}

void read_wall_speeds(const Setting& setting, Problem& problem) {
  if (!setting.given()) return;
  if (!setting.is_table()) setting.fail(R"(expected a table, as in { right = "-u_x" })");
  if (!problem.time || problem.unknowns.empty())
    setting.fail("walls move only in a run with [time] and an unknown");
  if (problem.grid && problem.grid->cut > 0) setting.fail("the walls of a C-grid cannot move");
  Table speeds(setting);
  for (int side = 0; side < side_count; ++side) {
    const Setting own = key_of(side, speeds, problem);
    if (side == left && has_centre(problem))
      own.refuse_if_given("x = 0 is the centre, which cannot move");
    if (own.given()) problem.wall_speeds.at(side) = own.formula(Reach::gradients);
  }
  speeds.refuse_unknown_keys();
}

}  // namespace kinemesh::case_file
