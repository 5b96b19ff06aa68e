// The two tables of names: [parameters] and [define].
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "formula/program.hpp"
#include "io/case/sections.hpp"

namespace kinemesh::case_file {
namespace {

constexpr std::size_t most_parameters = 10'000;
constexpr std::size_t most_definitions = 500;

struct Entry {
  Setting setting;
  std::vector<std::string> needs;  ///< the names in it that are yet to be looked at
};

using Pending = std::map<std::string, Entry>;
using Read = std::function<void(const Setting&)>;

/// Reads an entry, and before it those that it needs.
void resolve(const std::string& name, Pending& pending, const Read& read) {
  std::vector<std::string> chain{name};
  while (!chain.empty()) {
    auto& [setting, needs] = pending.at(chain.back());
    while (!needs.empty() && pending.count(needs.back()) == 0) needs.pop_back();
    if (needs.empty()) {
      read(setting);
      pending.erase(chain.back());
      chain.pop_back();
    } else if (const auto loop = std::find(chain.begin(), chain.end(), needs.back());
               loop != chain.end()) {
      pending.at(*loop).setting.fail(fmt::format("it depends on itself: {} -> {}",
                                                 fmt::join(loop, chain.end(), " -> "), *loop));
    } else {
      chain.push_back(needs.back());
    }
  }
}

void resolve_all(const Table& table, Pending& pending, const Read& read) {
  for (const Setting& entry : table.entries()) {
    if (pending.count(entry.key()) != 0) resolve(entry.key(), pending, read);
  }
}

}  // namespace

void read_parameters(const Table& parameters, Names& names) {
  Pending pending;
  for (const Setting& parameter : parameters.entries()) {
    if (pending.size() == most_parameters)
      parameter.fail(fmt::format("a case may have at most {} parameters", most_parameters));
    if (const auto objection = names.objection_to_parameter(parameter.key())) {
      parameter.fail(*objection);
    }
    // Known from the start, so that the advice on a misspelt name covers later parameters.
    names.add_parameter(parameter.key(), NAN);
    pending.emplace(parameter.key(), Entry{parameter, parameter.names_used()});
  }
  resolve_all(parameters, pending, [&](const Setting& parameter) {
    names.add_parameter(parameter.key(), parameter.number());
  });
}

void read_definitions(const Table& define, Names& names) {
  names.forget_definitions();
  const std::vector<Setting> entries = define.entries();
  if (entries.size() > most_definitions) {
    entries[most_definitions].fail(
        fmt::format("a case may have at most {} definitions", most_definitions));
  }
  std::map<std::string, std::string> owners;  // of derivatives
  for (const Setting& entry : entries) {
    for (const std::string& name : derivative_names(entry.key(), 3)) owners[name] = entry.key();
  }
  Pending pending;
  for (const Setting& entry : entries) {
    if (const auto objection = names.objection_to_field(entry.key())) entry.fail(*objection);
    if (const auto owner = owners.find(entry.key()); owner != owners.end()) {
      entry.fail(
          fmt::format("{} is a derivative of {}; choose another name", entry.key(), owner->second));
    }
    std::vector<std::string> needs = entry.names_used();
    for (std::string& name : needs) name = owners.count(name) > 0 ? owners[name] : name;
    pending.emplace(entry.key(), Entry{entry, needs});
  }
  resolve_all(define, pending, [&](const Setting& entry) {
    names.add_definition(
        {entry.key(), entry.formula(Reach::hessians, {}, with_noise | with_gauges)});
  });
}

}  // namespace kinemesh::case_file
