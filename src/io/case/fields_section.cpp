#include <fmt/format.h>

#include <algorithm>

#include "formula/limits.hpp"
#include "io/case/sample_sites.hpp"
#include "io/case/sections.hpp"
#include "io/case/supplied.hpp"
#include "io/data/reading.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::case_file {
namespace {

constexpr std::size_t most_fields = 500;
constexpr const char* given_keys[] = {"value", "file"};
constexpr const char* file_keys[] = {"dataset", "select", "block", "missing", "remap"};
constexpr const char* side_keys[side_count] = {"left", "right", "bottom", "top"};
constexpr std::pair<const char*, WallCondition> condition_keys[] = {
    {"value", WallCondition::value},
    {"gradient", WallCondition::gradient},
    {"flux", WallCondition::flux}};

std::vector<const char*> keys_of_unknowns() {
  std::vector<const char*> keys;
  for (const TermKind& kind : term_kinds()) keys.push_back(kind.name);
  keys.insert(keys.end(), {"exact", "initial", "boundary", "scheme"});
  return keys;
}

Table open_boundary(const Setting& setting) {
  if (setting.given() && !setting.is_table()) {
    setting.fail(R"(expected a table, as in { value = "0" } or { gradient = "0" })");
  }
  return Table(setting);
}

std::optional<BoundaryCondition> read_condition(Table& walls, const Domain& domain) {
  std::vector<Setting> rivals;
  for (const auto& [key, kind] : condition_keys) rivals.push_back(walls[key]);
  keep_one_of(rivals);
  for (const auto& [key, kind] : condition_keys) {
    const bool may_be_robin = domain.dimensions() == 1 && kind != WallCondition::value;
    if (walls[key].given())
      return BoundaryCondition{
          kind, walls[key].formula(may_be_robin ? Reach::fields : Reach::coordinates)};
  }
  return std::nullopt;
}

BoundaryCondition read_common_condition(Table& boundary, const Setting& exact,
                                        const Domain& domain) {
  if (const auto condition = read_condition(boundary, domain)) return *condition;
  if (exact.given()) {
    return {WallCondition::value, boundary["value"].or_copy_of(exact).formula(Reach::coordinates)};
  }
  return {WallCondition::gradient, boundary["gradient"].or_number(0).formula(Reach::coordinates)};
}

BoundaryCondition read_side(Table side, const Domain& domain) {
  const std::optional<BoundaryCondition> condition = read_condition(side, domain);
  side.refuse_unknown_keys();
  if (!condition) side.fail("give a value, a gradient or a flux");
  return *condition;
}

std::array<BoundaryCondition, side_count> read_boundary(Table boundary, const Setting& exact,
                                                        const Problem& problem) {
  const Domain& domain = problem.domain;
  std::array<BoundaryCondition, side_count> conditions;
  conditions.fill(read_common_condition(boundary, exact, domain));
  for (int side = 0; side < side_count; ++side) {
    const Setting own =
        boundary[side_keys[problem.grid ? problem.grid->orientation.given_side(side) : side]];
    const int axis = side / 2;
    if (axis >= domain.dimensions())
      own.refuse_if_given("there is no such wall, since the domain is 1D");
    if (domain.nodes.periodic(axis)) {
      own.refuse_if_given(
          problem.grid ? "there is no such wall, since the grid has a seam there"
                       : fmt::format("there is no such wall, since {} is periodic", "xy"[axis]));
    }
    if (own.given()) conditions.at(side) = read_side(open_boundary(own), domain);
  }
  if (domain.symmetry != SymmetryKind::slab && domain.lower[0] == 0) {
    const BoundaryCondition& given = conditions[left];
    if (given.kind == WallCondition::value || given.data.expression.constant() != 0.0) {
      boundary["left"].refuse_if_given(
          "x = 0 is the centre, where symmetry makes the gradient 0; leave it out");
    }
    conditions[left] = {};
  }
  boundary.refuse_unknown_keys();
  return conditions;
}

void read_term(const TermKind& kind, const Setting& setting, int dimensions, Unknown& unknown) {
  // Only the plain kinds enter the record of the settings unasked, which keeps old records valid.
  if (kind.term_of != nullptr && !setting.given()) return;
  setting.or_numbers(std::vector<double>(kind.shape == TermKind::vector ? dimensions : 1));
  // A single formula is more likely a slip than a vector along the diagonal.
  if (kind.shape == TermKind::vector && dimensions > 1) setting.pair();
  int axis = 0;
  for (const Setting& part :
       kind.shape == TermKind::scalar ? std::vector{setting} : setting.for_each_axis(dimensions)) {
    Formula formula = part.formula(kind.reach);
    if (const double constant = formula.expression.constant().value_or(0);
        constant < 0 && kind.allowed == Allowed::not_negative)
      part.fail(fmt::format("must be at least 0, not {}", constant));
    if (kind.term_of != nullptr)
      formula.expression = kind.term_of(formula.expression, unknown.name, axis);
    unknown.terms.add(kind.role, kind.role == Role::source ? 0 : axis, std::move(formula));
    ++axis;
  }
}

FieldValues read_values(const Setting& setting, const Problem& problem) {
  if (setting.supplied()) return supplied_field(setting, problem);
  return setting.formula(Reach::coordinates);
}

Unknown read_unknown(const std::string& name, Table& field, const Problem& problem) {
  const Domain& domain = problem.domain;
  Unknown unknown;
  unknown.name = name;
  const int dimensions = domain.dimensions();
  for (const TermKind& kind : term_kinds()) read_term(kind, field[kind.name], dimensions, unknown);
  unknown.scheme = field["scheme"].option<Scheme>(
      {{"central", Scheme::central}, {"upwind", Scheme::upwind}}, unknown.scheme);
  if (unknown.scheme == Scheme::upwind && dimensions == 1) {
    field["scheme"].fail(
        "upwind is for 2D only; in 1D give a little diffusion, whose front the nodes then resolve");
  }

  const Setting exact = field["exact"];
  const Setting initial = field["initial"].or_copy_of(exact);
  if (!initial.given()) {
    field.fail("an unknown needs initial or exact; a given field needs value or file");
  }
  if (exact.given()) unknown.exact = exact.formula(Reach::coordinates);
  unknown.initial = read_values(initial, problem);
  if (domain.nodes.periodic(0) && (dimensions == 1 || domain.nodes.periodic(1))) {
    field["boundary"].refuse_if_given("there are no walls, since every direction is periodic");
  } else {
    unknown.boundary = read_boundary(open_boundary(field["boundary"]), exact, problem);
  }
  return unknown;
}

/// As in 2000-01-31T06:00, 31/1/2000 and 2000-01.
bool is_date(const std::string& text) {
  std::string shape = text.substr(0, text.find_first_of("T "));
  std::replace_if(
      shape.begin(), shape.end(), [](char c) { return c >= '0' && c <= '9'; }, '9');
  if (shape == "9999-99") return true;
  std::replace_if(
      shape.begin(), shape.end(), [](char c) { return c == '/' || c == '.'; }, '-');
  const auto day_and_month = {"9-9", "9-99", "99-9", "99-99"};
  return std::any_of(day_and_month.begin(), day_and_month.end(), [&](const std::string& part) {
    return shape == "9999-" + part || shape == part + "-9999";
  });
}

Choice read_choice(const Setting& value) {
  // As a formula, a date would be a difference or a quotient.
  if (!value.is_number() && !value.is_list() && !value.is_table() && is_date(value.text())) {
    value.fail(
        "a date cannot be selected; give a number in the file's own units, such as hours "
        "since its first date. Without 'select', the message lists the file's values");
  }
  return {value.key(), value.number()};
}

Samples read_file(Table& field, DataFiles& files, const Problem& problem) {
  Selection selection = files.select(field["file"], field["block"]);
  if (const Setting dataset = field["dataset"]; dataset.given()) {
    selection.dataset = dataset.is_number() ? std::to_string(dataset.integer(1)) : dataset.text();
  }
  if (const Setting select = field["select"]; select.given()) {
    if (!select.is_table()) select.fail("expected a table, as in { time = 6, level = 500 }");
    for (const Setting& value : Table(select).entries())
      selection.select.push_back(read_choice(value));
  }
  if (const Setting missing = field["missing"]; missing.given()) {
    selection.missing.emplace();
    for (const Setting& mark : missing.is_list() ? missing.list() : std::vector{missing})
      selection.missing->push_back(mark.number());
  }
  try {
    Samples samples = read_samples(selection, destination_of(problem), files.notes);
    settle_points(problem, samples);
    return samples;
  } catch (const InputError& error) {
    field["file"].fail(error.what());
  }
}

/// Whether the samples are to keep their integral.
bool read_remap(const Setting& setting, const Samples& samples) {
  if (samples.extent.dimensions() != 2) {
    setting.refuse_if_given("it is for 2D only");
    return false;
  }
  const bool is_conserved =
      setting.option<bool>({{"linear", false}, {"conservative", true}}, false);
  if (is_conserved && !samples.on_grid && !(samples.axes[0].empty() && samples.points.empty()))
    setting.fail("it needs values on the nodes of domain.grid, or spread evenly over a rectangle");
  return is_conserved;
}

Given read_given(const std::string& name, Table& field, DataFiles& files, const Problem& problem) {
  for (const char* key : keys_of_unknowns()) {
    field[key].refuse_if_given("a field with a value or a file is given, and obeys no equation");
  }
  if (field["value"].given()) return {name, read_values(field["value"], problem)};
  Samples samples = read_file(field, files, problem);
  const bool is_conserved = read_remap(field["remap"], samples);
  return {name, std::move(samples), is_conserved};
}

void read_field(const Setting& entry, DataFiles& files, Problem& problem) {
  Table field(entry);
  for (const char* key : given_keys) field[key];
  for (const char* key : file_keys) field[key];
  for (const char* key : keys_of_unknowns()) field[key];
  field.refuse_unknown_keys();

  const Setting value = field["value"];
  const Setting file = field["file"];
  keep_one_of({value, file});
  if (!file.given()) {
    for (const char* key : file_keys) {
      if (field[key].layer() < value.layer()) field[key].drop();  // displaced with its file
      field[key].refuse_if_given("it says how to read a file, but the field has no file");
    }
  }

  if (value.given() || file.given()) {
    problem.givens.push_back(read_given(entry.key(), field, files, problem));
  } else if (problem.domain.nodes.is_solid()) {
    field.fail("equations are solved in 1D and 2D only; in 3D a field needs a value or a file");
  } else if (problem.time) {
    problem.unknowns.push_back(read_unknown(entry.key(), field, problem));
  } else {
    field.fail("give it a value or a file; to solve an equation for it, add a [time] table");
  }
}

}  // namespace

void declare_fields(const Table& fields, Names& names) {
  const std::vector<Setting> entries = fields.entries();
  if (entries.size() > most_fields)
    entries[most_fields].fail(fmt::format("a case may have at most {} fields", most_fields));
  for (const Setting& field : entries) {
    if (!field.is_table()) field.fail("each field has a table of its own, such as [fields.u]");
    if (const auto objection = names.objection_to_field(field.key())) field.fail(*objection);
    names.add_field(field.key());
  }
}

void read_fields(const Table& fields, DataFiles& files, Problem& problem) {
  for (const Setting& field : fields.entries()) read_field(field, files, problem);
  const Region region = problem.region();
  problem.for_each_formula([&](Formula& formula) {
    formula.expression = with_limits_at_zero(formula.expression, region);
  });
  for (Unknown& unknown : problem.unknowns) {
    for (BoundaryCondition& wall : unknown.boundary) {
      if (wall.kind == WallCondition::value)
        wall.data.expression = with_first_jump_over(wall.data.expression, problem.time->way());
    }
    for (auto& [role, axis, formula] : unknown.terms) {
      if (role == Role::diffusion)
        formula.expression = with_odd_powers(formula.expression, problem.field_names());
    }
  }
}

}  // namespace kinemesh::case_file
