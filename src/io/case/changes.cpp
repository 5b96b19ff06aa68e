#include "io/case/changes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <map>
#include <sstream>
#include <vector>

namespace kinemesh {
namespace {

/// FNV-1a over whole numbers, with a shift that lets their high bits reach the low ones. It is the
/// same on every machine.
class Fingerprint {
 public:
  template <class Number>
  void add(const std::vector<Number>& numbers) {
    for (const double number : numbers) {
      std::uint64_t bits = 0;
      std::memcpy(&bits, &number, sizeof bits);
      hash_ = (hash_ ^ bits) * 0x100000001b3;
      hash_ ^= hash_ >> 32;
    }
  }
  void add(Extent extent) { add(std::vector{extent.nx(), extent.ny(), extent.nz()}); }

  std::string line_for(const std::string& key) const {
    return fmt::format("{} = \"{:016x}\"\n", key, hash_);
  }

 private:
  std::uint64_t hash_ = 0xcbf29ce484222325;
};

/// The text of a case's settings or fingerprints, in which every value has a line to itself.
struct Entries {
  explicit Entries(const std::string& toml) {
    std::istringstream lines(toml);
    std::string table;
    for (std::string line; std::getline(lines, line);) {
      if (const std::size_t equals = line.find(" = "); equals != std::string::npos) {
        keys.push_back(table + line.substr(0, equals));
        values[keys.back()] = line.substr(equals + 3);
      } else if (line.size() > 2) {
        table = line.substr(1, line.size() - 2) + ".";
        if (table.rfind("fields.", 0) == 0) fields.push_back(table);
      }
    }
  }

  std::string operator[](const std::string& key) const {
    const auto found = values.find(key);
    return found == values.end() ? "not set" : found->second;
  }

  std::vector<std::string> keys;
  std::map<std::string, std::string> values;
  std::vector<std::string> fields;  ///< their tables, in order
};

/// All of them, since a default may follow from another key.
std::vector<std::string> keys_that_differ(const Entries& earlier, const Entries& now) {
  std::vector<std::string> keys;
  for (const std::string& key : now.keys) {
    if (earlier[key] != now[key]) keys.push_back(key);
  }
  for (const std::string& key : earlier.keys) {
    if (now.values.count(key) == 0) keys.push_back(key);
  }
  return keys;
}

}  // namespace

std::string fingerprints_of(const Problem& problem) {
  std::string text;
  if (const auto& grid = problem.grid; problem.has_fixed_nodes()) {
    Fingerprint fingerprint;
    fingerprint.add(grid->extent);
    fingerprint.add(grid->coordinates);
    fingerprint.add(grid->blanked);
    text = fingerprint.line_for("domain.grid");
  }
  for (const Given& given : problem.fields_at_start()) {
    const auto* shared = std::get_if<SharedSamples>(&given.values);
    if (shared == nullptr) continue;
    const Samples& samples = shared->on_host();
    Fingerprint fingerprint;
    fingerprint.add(samples.extent);
    fingerprint.add(samples.values);
    fingerprint.add(samples.points);
    for (const std::vector<double>& axis : samples.axes) fingerprint.add(axis);
    const auto is_it = [&](const Unknown& unknown) { return unknown.name == given.name; };
    const bool is_start = std::any_of(problem.unknowns.begin(), problem.unknowns.end(), is_it);
    text += fingerprint.line_for("fields." + given.name + (is_start ? ".initial" : ".file"));
  }
  return text;
}

std::vector<std::string> back_to_earlier_end(const std::string& earlier_settings, const Case& now) {
  const Entries was(earlier_settings);
  const std::string end = was["time.end"];
  if (!now.problem.time ||
      !(std::strtod(end.c_str(), nullptr) < now.problem.time->outputs.back()) ||
      was.values.count("time.end") == 0)
    return {};
  return {"time.end=" + end, "time.outputs=" + was["time.outputs"]};
}

std::optional<std::string> change_from(const std::string& earlier_settings,
                                       const std::string& earlier_fingerprints, const Case& now) {
  Entries was(earlier_settings);
  const Entries is(now.settings);
  if (!now.problem.unknowns.empty()) {
    // The first release had no such table, and worked as these values say.
    was.values.insert({{"accuracy.order", "2"}, {"accuracy.estimate", "false"}});
  }
  std::vector<std::string> changes = keys_that_differ(was, is);
  for (std::string& key : changes)
    key = fmt::format("{} was {}, and is {}", key, was[key], is[key]);
  if (!changes.empty()) return fmt::format("{}", fmt::join(changes, "; "));
  if (was.fields != is.fields) return "the fields have another order";
  changes = keys_that_differ(Entries(earlier_fingerprints), Entries(fingerprints_of(now.problem)));
  if (!changes.empty()) return fmt::format("the data of {} differ", fmt::join(changes, ", "));
  return std::nullopt;
}

}  // namespace kinemesh
