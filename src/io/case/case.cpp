#include "io/case/case.hpp"

#include <fmt/format.h>

#include "io/case/mesh_keys.hpp"
#include "io/case/overrides.hpp"
#include "io/case/sections.hpp"
#include "io/case/toml_reader.hpp"
#include "io/case/toml_writer.hpp"
#include "problem/definitions.hpp"
#include "problem/equations.hpp"
#include "problem/materials.hpp"
#include "problem/thin_domain.hpp"

namespace kinemesh {
namespace case_file {
namespace {

Problem read_problem(Value& document, DataFiles& files, const std::shared_ptr<Ranks>& ranks,
                     const std::shared_ptr<const Partition>& partition = {},
                     const Variation& variation = {}) {
  Names names;
  Table sections(Setting(document, names));
  const Setting domain = sections["domain"];
  const Setting parameters = sections["parameters"];
  const Setting define = sections["define"];
  const Setting fields = sections["fields"];
  const Setting monitor = sections["monitor"];
  const Setting time = sections["time"];
  const Setting accuracy = sections["accuracy"];
  const Setting mesh = sections["mesh"];
  const Setting output = sections["output"];
  sections.refuse_unknown_keys();
  if (!domain.given())
    sections.fail("a case needs a [domain], with x = [0, 1] and y = [0, 1], say");

  declare_fields(Table(fields), names);
  read_parameters(Table(parameters), names);

  Problem problem;
  problem.partition = partition;
  read_tolerance(Table(accuracy), problem);
  read_definitions(Table(define), names);
  Table mesh_keys(mesh);
  const Stated stated{mesh_keys["method"].given(), Table(domain)["nodes"].given()};
  read_domain(Table(domain), files, problem);
  names.fit_to(problem.domain, !problem.grid);
  read_definitions(Table(define), names);
  read_method(mesh_keys, problem);
  if (time.given()) problem.time = read_time(Table(time), problem);
  WallRecord walls;
  // A definition with derivatives may become a field that has no condition of its own.
  for (const Definition& definition : names.definitions())
    walls.may_pair = walls.may_pair || names.reach_of(definition.name) == Reach::hessians;
  read_fields(Table(fields), files, problem, walls);
  read_wall_speeds(Table(domain)["speed"], problem);
  settle_schemes(sections, stated, walls, variation, problem);
  if (!stated.method) prefer_method(mesh_keys, Table(monitor), walls, problem);
  read_mesh(mesh_keys, problem);
  read_monitor(Table(monitor), problem);
  settle_tau(mesh_keys, problem);
  if (time.given()) read_stop(Table(time)["stop"], names, problem);
  if (output.given()) read_output(Table(output), names, problem);
  problem.watch.gauges = names.gauges();

  for (const Unknown& unknown : problem.unknowns) {
    if (problem.time) refuse_backward_diffusion(unknown, problem.domain.dimensions());
  }
  add_defined_fields(names.definitions(), walls.stated, problem);
  resolve_starts(problem);
  prepare_equations(walls.stated, problem);
  refuse_unsolvable(mesh_keys["method"], problem);
  // Once recorded, they would no longer lapse where they are not needed.
  for (const Setting& condition : walls.defaults) {
    if (problem.beyond_basic) condition.drop();
  }
  allow_for_thin_cells(problem);
  single_out_materials(problem);
  if (problem.field_names().empty() && !problem.monitor.density) {
    sections.fail("a case needs a field, such as [fields.u] with a value, or a [monitor] density");
  }
  read_accuracy(Table(accuracy), problem);
  if (problem.unknowns.empty()) accuracy.drop();
  if (ranks) divide_among(ranks, domain, mesh_keys, problem, files.notes);
  suit_to_order(time, problem);
  check_demands(problem, domain, fields);
  return problem;
}

std::vector<std::string> earlier_defaults_of(const Problem& problem) {
  std::vector<std::string> overrides = problem.earlier_defaults;
  if (problem.mover.is_preferred)
    overrides.push_back(
        fmt::format("mesh.method={}", basic_method(problem.domain.dimensions()).name));
  if (problem.monitor.safeguard && !problem.unknowns.empty())
    overrides.emplace_back("monitor.safeguard=false");
  if (problem.mover.tau_follows) overrides.push_back(fmt::format("mesh.tau={}", problem.mover.tau));
  if (problem.coupled.sigma_follows)
    overrides.push_back(fmt::format("mesh.sigma={}", CoupledSettings().sigma));
  if (!problem.unknowns.empty() && !problem.accuracy.tolerance)
    overrides.insert(overrides.end(), {"accuracy.order=2", "accuracy.estimate=false"});
  return overrides;
}

/// Reads the case again for each variation of it.
struct Variations {
  std::shared_ptr<const Value> document;
  std::filesystem::path folder;
  std::shared_ptr<Ranks> ranks;
  std::shared_ptr<const Partition> partition;

  Problem operator()(const Variation& variation) const {
    Value changed = *document;
    const auto set = [&](const char* table, const char* key, const std::string& text) {
      Value& section = changed.entry(table);
      section.kind = Value::Kind::table;
      Value& entry = section.entry(key);
      const int layer = entry.layer;
      entry = read_toml_value(text, entry.origin, layer);
      entry.key = key;
    };
    if (const auto& nodes = variation.nodes) {
      set("domain", "nodes",
          nodes->ny() == 1 ? fmt::format("{}", nodes->nx())
                           : fmt::format("[{}, {}]", nodes->nx(), nodes->ny()));
    }
    if (variation.order) set("accuracy", "order", fmt::format("{}", *variation.order));
    if (!variation.is_estimated) {
      set("accuracy", "estimate", "false");
      changed.entry("accuracy").entry("tolerance").kind = Value::Kind::absent;
    }
    DataFiles files{folder};
    Problem problem = read_problem(changed, files, ranks, partition, variation);
    problem.varied = *this;
    return problem;
  }
};

Case read(Value document, const std::vector<std::string>& overrides, DataFiles& files,
          const std::shared_ptr<Ranks>& ranks = {}) {
  apply_overrides(document, overrides);
  const auto stated = std::make_shared<const Value>(document);
  Problem problem = read_problem(document, files, ranks);
  problem.varied = Variations{stated, files.folder, ranks, problem.partition};
  std::vector<std::string> earlier = earlier_defaults_of(problem);
  return {std::move(problem), write_toml(document), files.notes, files.paths, std::move(earlier)};
}

}  // namespace
}  // namespace case_file

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               const std::shared_ptr<Ranks>& ranks) {
  case_file::DataFiles files{file.parent_path(), {file}};
  return case_file::read(case_file::read_toml(file, files.notes), overrides, files, ranks);
}

Case read_case(case_file::Value document, const std::vector<std::string>& overrides) {
  case_file::DataFiles files;
  return case_file::read(std::move(document), overrides, files);
}

}  // namespace kinemesh
