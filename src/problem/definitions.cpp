#include "problem/definitions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formula/program.hpp"
#include "formula/sharp.hpp"
#include "formula/survey.hpp"
#include "kinemesh/error.hpp"
#include "problem/switched_diffusion.hpp"
#include "problem/uses.hpp"

namespace kinemesh {
namespace {

/// The definitions that are wanted by name, or of which a derivative is read, here or by them.
std::vector<Definition> needed(const std::vector<Definition>& definitions,
                               std::set<std::string> read) {
  std::vector<Definition> found;
  for (auto definition = definitions.rbegin(); definition != definitions.rend(); ++definition) {
    std::vector<std::string> names = derivative_names(definition->name, 3);
    names.push_back(definition->name);
    const auto is_read = [&](const std::string& name) { return read.count(name) > 0; };
    if (std::none_of(names.begin(), names.end(), is_read)) continue;
    found.insert(found.begin(), *definition);
    read.merge(definition->formula.expression.variables());
  }
  return found;
}

void add_hidden(const Definition& definition, Problem& problem) {
  const auto& [name, formula] = definition;
  const std::set<std::string> read = formula.expression.variables();
  if (std::all_of(read.begin(), read.end(), is_place_or_time)) {
    problem.givens.push_back({name, formula});
    problem.givens.back().is_hidden = true;
    return;
  }
  // The monitor counts the given fields after the unknowns.
  for (int& field : problem.monitor.fields)
    field += field >= static_cast<int>(problem.unknowns.size());
  Unknown& hidden = problem.unknowns.emplace_back();
  hidden.name = name;
  hidden.origin = formula.origin;
  hidden.is_algebraic = hidden.is_hidden = true;
  const std::vector<std::string> fields = problem.field_names();
  const bool is_local = std::all_of(read.begin(), read.end(), [&](const std::string& variable) {
    return is_place_or_time(variable) || std::count(fields.begin(), fields.end(), variable) > 0;
  });
  hidden.initial = is_local ? formula : Formula{0, formula.origin};
  hidden.terms.add(Role::source, 0,
                   {formula.expression - Expression::variable(name), formula.origin});
}

/// A node that crosses from one material into the next would carry the wrong storage with it, so a
/// storage that jumps in space is differentiated.
void review_storage(Unknown& unknown, const Problem& problem) {
  Terms& terms = unknown.terms;
  const auto [storage, origin] = terms.sum(Role::storage);
  if (const std::set<double> jumps = values_of_jumps(storage, unknown.name); !jumps.empty()) {
    throw InputError(
        fmt::format("{}: it jumps at {} = {:.6g}; smooth the jump, or make the stored quantity the "
                    "unknown and give {} in [define]",
                    origin, unknown.name, *jumps.begin() + 0.0, unknown.name));
  }
  const Expression whole = storage.with(definitions_of(problem.givens));
  std::set<std::string> read = whole.variables();
  read.erase(unknown.name);
  if ((!may_jump(whole, "x") && !may_jump(whole, "y")) ||
      !std::all_of(read.begin(), read.end(), is_place_or_time))
    return;
  terms.remove(Role::storage);
  terms.add(Role::capacity, 0, {whole.derivative(unknown.name), origin});
  terms.add(Role::source, 0, {-whole.derivative("t"), origin});
}

/// On a line, the integrator then conserves it however sharply it varies.
void hide_storages(Problem& problem) {
  const std::vector<std::string> fields = problem.field_names();
  for (std::size_t c = 0, count = problem.unknowns.size(); c < count; ++c) {
    review_storage(problem.unknowns[c], problem);
    Terms& terms = problem.unknowns[c].terms;
    const Formula storage = terms.sum(Role::storage);
    const bool is_local =
        without_gradients(storage.expression, fields).is_same_as(storage.expression);
    if (!terms.has(Role::storage) || (is_local && problem.domain.dimensions() > 1)) continue;

    const std::string name = "storage of " + problem.unknowns[c].name;
    terms.replace(Role::storage, 0, Expression::variable(name));
    add_hidden({name, storage}, problem);
  }
}

std::vector<Formula*> data_of(std::vector<StatedWalls>& walls) {
  std::vector<Formula*> data;
  for (StatedWalls& sides : walls) {
    for (StatedWall& wall : sides) {
      for (auto* condition : {&wall.value, &wall.gradient, &wall.flux}) {
        if (*condition) data.push_back(&(*condition)->data);
      }
    }
  }
  return data;
}

/// The schemes give a condition the values of fields only.
void hide_slopes(Formula& datum, Problem& problem) {
  for (const std::string& field : problem.field_names()) {
    for (const std::string& slope : gradient_names(field)) {
      if (!datum.expression.depends_on(slope)) continue;
      const std::string name = slope + " on the walls";
      const std::vector<std::string> fields = problem.field_names();
      if (std::count(fields.begin(), fields.end(), name) == 0)
        add_hidden({name, {Expression::variable(slope), datum.origin}}, problem);
      datum.expression = datum.expression.with({{slope, Expression::variable(name)}});
    }
  }
}

}  // namespace

void add_defined_fields(const std::vector<Definition>& definitions, std::vector<StatedWalls>& walls,
                        Problem& problem) {
  std::set<std::string> read;
  const auto note = [&](const Formula& formula) { read.merge(formula.expression.variables()); };
  for (const Unknown& unknown : problem.unknowns) for_each_term(unknown, note);
  for (const Formula* datum : data_of(walls)) note(*datum);
  for (const auto& speed : problem.wall_speeds) note(speed.value_or(Formula{}));
  for (const auto& steering : {problem.monitor.density, problem.monitor.indicator})
    note(steering.value_or(Formula{}));
  for (const Definition& definition : needed(definitions, read)) {
    add_hidden(definition, problem);
    if (!problem.unknowns.empty() && problem.unknowns.front().is_hidden) {
      throw InputError(fmt::format(
          "{}: the monitor cannot read its derivatives without an equation; write them out",
          definition.formula.origin));
    }
  }
  for (std::size_t c = 0, count = problem.unknowns.size();
       c < count && problem.method().solves_any_form(); ++c) {
    for (const Definition& part : split_switched_diffusion(problem.unknowns[c]))
      add_hidden(part, problem);
  }
  for (Formula* datum : data_of(walls)) hide_slopes(*datum, problem);
  hide_storages(problem);

  Watch& watch = problem.watch;
  read = {watch.saved.begin(), watch.saved.end()};
  for (const Gauge& gauge : watch.gauges) read.merge(gauge.of.variables());
  const std::vector<std::string> fields = problem.field_names();
  for (const Definition& definition : needed(definitions, read)) {
    if (std::count(fields.begin(), fields.end(), definition.name) == 0)
      watch.derived.push_back(definition);
  }
}

bool is_noise(const std::string& variable) { return variable.rfind("random ", 0) == 0; }

int noise_number(const std::string& variable) {
  return std::stoi(variable.substr(variable.find(' ')));
}

void resolve_starts(Problem& problem) {
  std::vector<Unknown>& unknowns = problem.unknowns;
  const Uses uses(unknowns);
  Graph graph(unknowns.size());
  for (std::size_t c = 0; c < unknowns.size(); ++c) {
    const auto* start = std::get_if<Formula>(&unknowns[c].initial);
    for (const Use& use : uses.in(start != nullptr ? start->expression : 0))
      graph[c].insert(use.unknown);
  }
  std::map<std::string, Expression> known = definitions_of(problem.givens);
  for (const std::vector<int>& group : cycles_of(graph)) {
    Unknown& unknown = unknowns[group.front()];
    auto* start = std::get_if<Formula>(&unknown.initial);
    if (start == nullptr) continue;
    if (group.size() > 1 || graph[group.front()].count(group.front()) > 0) {
      throw InputError(
          fmt::format("{}: the start of {} depends on itself{}", start->origin, unknown.name,
                      group.size() > 1 ? ", through that of " + unknowns[group[1]].name : ""));
    }
    const Expression whole = known[unknown.name] = start->expression.with(known);
    std::map<std::string, Expression> means;
    for (const std::string& name : whole.variables()) {
      if (is_noise(name)) means[name] = 0;
    }
    if (!means.empty()) unknown.noisy_initial = {whole, start->origin};
    start->expression = whole.with(means);
  }
}

}  // namespace kinemesh
