#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "formula/limits.hpp"
#include "formula/program.hpp"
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

std::vector<const char*> keys_of_unknowns() {
  std::vector<const char*> keys;
  for (const TermKind& kind : term_kinds()) keys.push_back(kind.name);
  keys.insert(keys.end(), {"exact", "initial", "boundary", "scheme"});
  return keys;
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

Formula read_coefficient(const TermKind& kind, const Setting& setting) {
  Formula formula = setting.formula(kind.reach);
  if (const double constant = formula.expression.constant().value_or(0);
      constant < 0 && kind.allowed == Allowed::not_negative)
    setting.fail(fmt::format("must be at least 0, not {}", constant));
  return formula;
}

/// Returns the diagonal. The other entries make a gradient flux.
std::vector<Setting> read_tensor(const TermKind& kind, const Setting& setting, int dimensions,
                                 Unknown& unknown) {
  std::vector<Setting> rows = setting.for_each_axis(dimensions);
  if (std::none_of(rows.begin(), rows.end(), std::mem_fn(&Setting::is_list))) return rows;
  std::vector<Setting> diagonal;
  Expression product = 1;
  Expression skew;
  for (int a = 0; a < dimensions; ++a) {
    if (!rows[a].is_list())
      setting.fail(R"(expected a list for each row, as in [["a", "b"], ["b", "c"]])");
    const std::vector<Setting> row = rows[a].for_each_axis(dimensions);
    diagonal.push_back(row[a]);
    product = product * read_coefficient(kind, row[a]).expression;
    if (dimensions == 1) continue;
    const auto [entry, origin] = row[1 - a].formula(kind.reach);
    skew = skew + entry / 2;
    unknown.terms.add(Role::gradient_flux, a,
                      {-entry * Expression::variable(gradient_names(unknown.name)[1 - a]), origin});
  }
  if (((1 + 1e-12) * product - skew * skew).constant().value_or(0) < 0)
    setting.fail("it is negative in one direction, since its diagonal is too small for the rest");
  return diagonal;
}

void read_term(const TermKind& kind, const Setting& setting, int dimensions, Unknown& unknown) {
  // Only the plain kinds enter the record of the settings unasked, which keeps old records valid.
  if ((kind.term_of != nullptr || kind.role > Role::source) && !setting.given()) return;
  setting.or_numbers(std::vector<double>(kind.shape == TermKind::vector ? dimensions : 1));
  // A single formula is more likely a slip than a vector along the diagonal.
  if (kind.shape == TermKind::vector && dimensions > 1) setting.pair();
  std::vector<Setting> parts{setting};
  if (kind.shape == TermKind::vector) parts = setting.for_each_axis(dimensions);
  if (kind.shape == TermKind::tensor) parts = read_tensor(kind, setting, dimensions, unknown);
  for (int axis = 0; axis < static_cast<int>(parts.size()); ++axis) {
    Formula formula = read_coefficient(kind, parts[axis]);
    if (kind.term_of != nullptr)
      formula.expression = kind.term_of(formula.expression, unknown.name, axis);
    const bool is_nothing = formula.expression.constant() == 0.0;
    if (is_nothing && (kind.role == Role::capacity || kind.role == Role::storage)) {
      unknown.is_algebraic = true;
    } else {
      unknown.terms.add(kind.role, kind.role == Role::source ? 0 : axis, std::move(formula));
    }
  }
}

void read_scheme(const Setting& setting, Unknown& unknown) {
  const auto named = setting.option<std::optional<Scheme>>(
      {{"auto", std::nullopt}, {"central", Scheme::central}, {"upwind", Scheme::upwind}},
      std::nullopt);
  unknown.scheme = named.value_or(Scheme::central);
  unknown.scheme_is_open = !named;
}

FieldValues read_start(const Setting& setting, DataFiles& files, const Problem& problem) {
  if (setting.supplied()) return supplied_field(setting, problem);
  if (!setting.is_table()) return setting.formula(Reach::fields, {}, with_noise);
  Table source(setting);
  source["file"];
  for (const char* key : {"dataset", "select", "block", "missing"}) source[key];
  source.refuse_unknown_keys();
  return read_file(source, files, problem);
}

Unknown read_unknown(const Setting& entry, Table& field, DataFiles& files, const Problem& problem,
                     WallRecord& walls) {
  const Domain& domain = problem.domain;
  Unknown unknown;
  unknown.name = entry.key();
  unknown.origin = entry.origin();
  const int dimensions = domain.dimensions();
  keep_one_of({field["capacity"], field["storage"]});
  for (const TermKind& kind : term_kinds()) read_term(kind, field[kind.name], dimensions, unknown);
  read_scheme(field["scheme"], unknown);

  const Setting exact = field["exact"];
  const Setting initial = field["initial"].or_copy_of(exact);
  if (!initial.given() && problem.time && !unknown.is_algebraic)
    field.fail("an unknown needs initial or exact; a given field needs value or file");
  if (exact.given()) unknown.exact = exact.formula(Reach::coordinates);
  unknown.initial = read_start(initial.or_number(0), files, problem);

  if (domain.nodes.periodic(0) && (dimensions == 1 || domain.nodes.periodic(1))) {
    field["boundary"].refuse_if_given("there are no walls, since every direction is periodic");
    walls.stated.emplace_back();
  } else {
    walls.stated.push_back(read_boundary(field["boundary"], exact, problem, walls));
  }
  return unknown;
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
  if (const Setting value = field["value"]; value.given())
    return {name,
            value.supplied() ? supplied_field(value, problem) : value.formula(Reach::coordinates)};
  Samples samples = read_file(field, files, problem);
  const bool is_conserved = read_remap(field["remap"], samples);
  return {name, std::move(samples), is_conserved};
}

void read_field(const Setting& entry, DataFiles& files, Problem& problem, WallRecord& walls) {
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
  } else if (problem.time ||
             std::any_of(term_kinds().begin(), term_kinds().end(),
                         [&](const TermKind& kind) { return field[kind.name].given(); })) {
    problem.unknowns.push_back(read_unknown(entry, field, files, problem, walls));
  } else {
    field.fail(
        "give it a value or a file, or the terms of an equation; without [time] its steady state "
        "is then found");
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

void read_fields(const Table& fields, DataFiles& files, Problem& problem, WallRecord& walls) {
  for (const Setting& field : fields.entries()) {
    for (const Setting& key : Table(field).entries())
      walls.may_pair = walls.may_pair || (key.key() == "boundary" && leaves_a_wall_free(key));
  }
  for (const Setting& field : fields.entries()) read_field(field, files, problem, walls);
  const Region region = problem.region();
  problem.for_each_formula([&](Formula& formula) {
    formula.expression = with_limits_at_zero(formula.expression, region);
  });
  for (Unknown& unknown : problem.unknowns) {
    for (auto& [role, axis, formula] : unknown.terms) {
      if (role == Role::diffusion || role == Role::storage)
        formula.expression = with_odd_powers(formula.expression, problem.field_names());
    }
  }
}

}  // namespace kinemesh::case_file
