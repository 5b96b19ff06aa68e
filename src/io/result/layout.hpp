// The names inside a result file. docs/results.md describes the format.
#pragma once

#include <string>

namespace kinemesh::result_layout {

inline constexpr int format_version = 1;

inline constexpr const char* version_attribute = "format_version";
inline constexpr const char* status_attribute = "status";
inline constexpr const char* case_attribute = "case";
inline constexpr const char* fingerprints_attribute = "fingerprints";
inline constexpr const char* summary_attribute = "summary";
inline constexpr const char* period_attributes[] = {"periodic_x", "periodic_y"};

inline constexpr const char* running = "running";  ///< the status until a run ends

inline constexpr const char* time = "/time";
inline constexpr const char* mesh = "/mesh";
inline constexpr const char* coordinates[] = {"/mesh/x", "/mesh/y", "/mesh/z"};
inline constexpr const char* fields = "/fields";
inline constexpr const char* samples = "/samples";
inline constexpr const char* sample_points = "/samples/x";
inline constexpr const char* sample_rows = "/samples/y";
inline constexpr const char* estimated_errors = "/estimated_errors";
inline constexpr const char* series = "/series";
inline constexpr const char* series_time = "/series/time";
inline constexpr const char* trajectories = "/trajectories";
inline constexpr const char* traced_time = "/trajectories/time";
inline constexpr const char* traced_x = "/trajectories/x";
inline constexpr const char* restart = "/restart";
inline constexpr const char* restart_counts = "/restart/counts";
inline constexpr const char* restart_state = "/restart/state";

inline std::string restart_array(std::size_t number) {
  return std::string(restart) + "/" + std::to_string(number);
}

inline std::string sample(const std::string& name) { return std::string(samples) + "/" + name; }
inline std::string one_series(const std::string& name) { return std::string(series) + "/" + name; }
inline std::string estimated_error(const std::string& name) {
  return std::string(estimated_errors) + "/" + name;
}
inline std::string field(const std::string& name) { return std::string(fields) + "/" + name; }

}  // namespace kinemesh::result_layout
