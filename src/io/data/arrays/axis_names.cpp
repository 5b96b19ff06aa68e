#include "io/data/arrays/axis_names.hpp"

#include <algorithm>

#include "base/table.hpp"
#include "io/data/text/letters.hpp"

namespace kinemesh {
namespace {

constexpr Named<int> axes[] = {
    {"x", 0},       {"lon", 0}, {"long", 0},  {"lng", 0},      {"longitude", 0}, {"east", 0},
    {"easting", 0}, {"y", 1},   {"lat", 1},   {"latitude", 1}, {"north", 1},     {"northing", 1},
    {"z", 2},       {"lev", 2}, {"level", 2}, {"depth", 2},    {"height", 2},    {"altitude", 2}};

/// What may follow such a name. Other endings make another quantity of it, as in x_velocity.
constexpr std::string_view endings[] = {"m",       "km",  "cm",       "mm",    "ft",        "deg",
                                        "degrees", "pos", "position", "coord", "coordinate"};

/// Those of ROMS, NEMO, WRF, POP, MOM and CF, and plurals.
constexpr Named<int> model_axes[] = {{"nav_lon", 0},
                                     {"glamt", 0},
                                     {"xlong", 0},
                                     {"tlong", 0},
                                     {"tlon", 0},
                                     {"geolon", 0},
                                     {"lons", 0},
                                     {"longitudes", 0},
                                     {"xs", 0},
                                     {"xx", 0},
                                     {"xc", 0},
                                     {"projection_x_coordinate", 0},
                                     {"nav_lat", 1},
                                     {"gphit", 1},
                                     {"xlat", 1},
                                     {"tlat", 1},
                                     {"geolat", 1},
                                     {"lats", 1},
                                     {"latitudes", 1},
                                     {"ys", 1},
                                     {"yy", 1},
                                     {"yc", 1},
                                     {"projection_y_coordinate", 1},
                                     {"zs", 2},
                                     {"zz", 2},
                                     {"zc", 2}};

/// The places on a staggered grid, as in lon_rho, and in a cell.
constexpr std::string_view places[] = {"rho", "psi", "u", "v", "centers", "centres", "edges"};

/// What people put before or after the name of a coordinate, as in grid_x, xcoords and lon2d.
constexpr std::string_view prefixes[] = {"grid", "mesh", "coord", "coords", "cell", "node"};
constexpr std::string_view suffixes[] = {
    "1d",          "2d",    "3d",     "grid",    "mesh",   "axis",    "coord", "coords",
    "coordinates", "vals",  "values", "vec",     "arr",    "array",   "pts",   "points",
    "node",        "nodes", "center", "centers", "centre", "centres", "edge",  "edges",
    "mid",         "c",     "g",      "i",       "m",      "t",       "v"};

/// What frames a map: alone, and before or after the name of a coordinate, as in dx and lon_min.
constexpr std::string_view frames[] = {"extent",   "extents",    "bounds",     "bbox",
                                       "limits",   "corners",    "origin",     "spacing",
                                       "cellsize", "resolution", "transform",  "geotransform",
                                       "affine",   "coords",     "coordinates"};
constexpr std::string_view frame_parts[] = {
    "0",     "d",   "delta", "min",   "max",   "lim", "lims",     "range",
    "start", "end", "step",  "lower", "upper", "ll",  "llcorner", "llcenter"};

template <std::size_t Count>
std::optional<int> axis_in(const Named<int> (&table)[Count], std::string_view stem) {
  for (const auto& [word, axis] : table) {
    if (word == stem) return axis;
  }
  return std::nullopt;
}

}  // namespace

std::string stem_of(std::string_view name) {
  name = name.substr(0, name.find_first_of("(["));
  return text::lower_case(name.substr(0, name.find_last_not_of(' ') + 1));
}

std::optional<int> axis_named(std::string_view name) {
  std::string stem = stem_of(name);
  if (const std::size_t end = stem.find_first_of(" _-/"); end != std::string::npos) {
    if (!text::is_among(stem.substr(stem.find_last_of(" _-/") + 1), endings)) return std::nullopt;
    stem.erase(end);
  }
  return axis_in(axes, stem);
}

std::optional<int> array_axis_named(std::string_view name) {
  std::string stem = stem_of(name);
  if (const std::size_t end = stem.rfind('_'); end != std::string::npos) {
    if (text::is_among(stem.substr(end + 1), places)) stem.erase(end);
  }
  const std::optional<int> axis = axis_in(model_axes, stem);
  return axis ? axis : axis_named(stem);
}

std::optional<int> axis_suggested_by(std::string_view name) {
  if (const auto axis = array_axis_named(name)) return axis;
  std::string stem = stem_of(name);
  stem.erase(std::remove(stem.begin(), stem.end(), '_'), stem.end());
  for (std::size_t cut = 1; cut < stem.size(); ++cut) {
    const std::string head = stem.substr(0, cut);
    const std::string tail = stem.substr(cut);
    std::optional<int> axis;
    if (text::is_among(tail, suffixes)) axis = array_axis_named(head);
    if (text::is_among(head, prefixes)) axis = array_axis_named(tail);
    if (axis) return axis;
  }
  return std::nullopt;
}

bool names_frame(std::string_view name) {
  std::string stem = stem_of(name);
  if (text::is_among(stem.substr(stem.rfind('_') + 1), frames)) return true;
  stem.erase(std::remove(stem.begin(), stem.end(), '_'), stem.end());
  const auto go_together = [](const std::string& axis, const std::string& part) {
    return axis_in(axes, axis).value_or(2) < 2 &&
           (text::is_among(part, frame_parts) || text::is_among(part, frames));
  };
  for (std::size_t cut = 1; cut < stem.size(); ++cut) {
    const std::string head = stem.substr(0, cut);
    const std::string tail = stem.substr(cut);
    if (go_together(head, tail) || go_together(tail, head)) return true;
  }
  return text::is_among(stem, frames);
}

bool names_degrees(std::string_view name) {
  const std::string stem = stem_of(name);
  const auto holds = [&](const char* part) { return stem.find(part) != std::string::npos; };
  const auto parts = {"lon", "lng", "glam", "lat", "gphi"};
  return axis_suggested_by(name) && std::any_of(parts.begin(), parts.end(), holds);
}

}  // namespace kinemesh
