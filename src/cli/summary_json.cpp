#include "cli/summary_json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace kinemesh::cli {
namespace {

using Json = nlohmann::ordered_json;

/// Messages quote the user's files and arguments, which need not be UTF-8.
std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace);
}

Json json_of(int ranks, const Tally& work) {
  return {{"ranks", ranks},
          {"krylov_iterations", std::llround(work.krylov_iterations)},
          {"array_bytes", std::llround(work.most_array_bytes)},
          {"exchanges", std::llround(work.exchanges)},
          {"messages", std::llround(work.messages)},
          {"message_bytes", std::llround(work.bytes)},
          {"collectives", std::llround(work.collectives)}};
}

Json json_of(const Summary& summary, const std::string& result) {
  Json json{{"status", summary.status},
            {"message", summary.message},
            {"result", result.empty() ? Json() : Json(result)},
            {"time", summary.time ? Json(*summary.time) : Json()},
            {"steps", summary.steps},
            {"rejected_steps", summary.rejected_steps},
            {"adaptation_steps", summary.adaptation_steps},
            {"newton_iterations", summary.newton_iterations},
            {"quality",
             {{"min_jacobian", summary.quality.min_jacobian},
              {"equidistribution", summary.quality.equidistribution},
              {"alignment", summary.quality.alignment}}},
            {"fields", Json::object()},
            {"errors", Json::object()},
            {"estimated_errors", Json::object()},
            {"interpolation_errors", Json::object()},
            {"notes", summary.notes},
            {"work", json_of(summary.ranks, summary.work)},
            {"seconds", summary.seconds},
            {"seconds_in", Json::object()}};
  if (const auto ratio = summary.quality.neighbour_ratio)
    json["quality"]["neighbour_ratio"] = *ratio;
  if (const Sampling& sampling = summary.sampling; sampling.paths > 0) {
    json["sampling"] = {{"paths", std::llround(sampling.paths)},
                        {"substeps", std::llround(sampling.substeps)},
                        {"standard_error", sampling.standard_error}};
  }
  for (const auto& [field, lowest, highest, integral] : summary.fields)
    json["fields"][field] = {{"min", lowest}, {"max", highest}, {"integral", integral}};
  for (const auto& [name, value] : summary.series) json["series"][name] = value;
  for (const SolutionError& error : summary.errors) {
    json["errors"][error.field] = {
        {"l2", error.l2}, {"max", error.max}, {"integrated_l2", error.integrated_l2}};
  }
  for (const EstimatedError& error : summary.estimated_errors) {
    json["estimated_errors"][error.field] = {{"l2", error.l2},
                                             {"relative", error.relative},
                                             {"largest_relative", error.largest_relative},
                                             {"trusted", summary.estimate_is_trusted}};
  }
  if (summary.order > 0) {
    json["order"] = summary.order;
    for (const auto& [nodes, order, error, seconds] : summary.attempts) {
      json["attempts"].push_back({{"nodes", nodes[1] == 1 ? Json{nodes[0]} : Json(nodes)},
                                  {"order", order},
                                  {"relative_error", error}});
      json["work"]["seconds_by_attempt"].push_back(seconds);
    }
  }
  for (const InterpolationError& error : summary.interpolation_errors) {
    json["interpolation_errors"][error.field] = {{"adapted", error.adapted},
                                                 {"uniform", error.uniform}};
  }
  for (const auto& [part, seconds] : summary.seconds_in) json["seconds_in"][part] = seconds;
  return json;
}

}  // namespace

std::string summary_json(const Summary& summary, const std::string& result) {
  return to_text(json_of(summary, result));
}

std::string stored_json(const Summary& summary) {
  Json json = json_of(summary, "");
  for (const char* key : {"result", "work", "seconds", "seconds_in"}) json.erase(key);
  return to_text(json);
}

std::string recalled_json(const std::string& status, const std::string& stored,
                          const std::string& result) {
  Summary blank;
  blank.status = status;
  Json json = json_of(blank, result);
  if (const Json known = Json::parse(stored, nullptr, false); known.is_object()) json.update(known);
  return to_text(json);
}

std::string fault_json(const std::string& status, const std::string& message) {
  return to_text({{"status", status}, {"message", message}, {"steps", 0}, {"seconds", 0.0}});
}

}  // namespace kinemesh::cli
