#include "io/picture/picture.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/pending_file.hpp"
#include "io/picture/axes.hpp"
#include "io/picture/canvas.hpp"
#include "io/picture/field_image.hpp"
#include "io/picture/mesh_lines.hpp"
#include "io/picture/page.hpp"
#include "io/picture/slices.hpp"
#include "io/picture/tiles.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using namespace picture;

Slice slice_of(const Snapshot& snapshot, const std::optional<Detail>& window) {
  constexpr double deepest_zoom = 5000;  // beyond it, far nodes overflow Cairo's fixed point
  Slice slice{snapshot};
  if (!window) return slice;
  slice.plane.periods = {};
  const auto [x0, x1, y0, y1] = *window;
  slice.window = {Range{x0, x1}, Range{y0, y1}};
  for (const int axis : {0, 1}) {
    const Range part = slice.window->at(axis);
    const Range whole = shown_range(slice.plane, axis);
    if (std::isfinite(part.width()) && part.width() * deepest_zoom >= whole.width() &&
        part.low < whole.high && part.high > whole.low)
      continue;
    throw InputError(
        fmt::format("the window's {0} must increase by at least {1:.3g}, and meet the mesh's {0} = "
                    "[{2:.6g}, {3:.6g}]",
                    "xy"[axis], whole.width() / deepest_zoom, whole.low, whole.high));
  }
  return slice;
}

Panel panel_of(const Slice& slice, Rectangle box = {}) {
  if (slice.window) return {box, slice.window->front(), slice.window->back()};
  return {box, shown_range(slice.plane, 0), shown_range(slice.plane, 1)};
}

void draw_mesh_panel(Canvas& canvas, Rectangle box, const Slice& slice) {
  const Panel panel = panel_of(slice, box);
  const Extent nodes = slice.plane.nodes;
  Extent drawn;
  canvas.clip(panel.box);
  for (const Panel& tile : tiles_of(panel, slice.plane))
    drawn = draw_mesh_lines(canvas, tile, slice.plane);
  canvas.unclip();
  std::string caption = fmt::format("{} × {} nodes", nodes.nx(), nodes.ny());
  if (!slice.place.empty()) caption = slice.place + ": " + caption;
  if (drawn.count() != nodes.count())
    caption += fmt::format(" ({} × {} drawn)", drawn.nx(), drawn.ny());
  draw_axes(canvas, panel, caption, slice.upwards, slice.across);
}

void draw_field_panel(Canvas& canvas, Rectangle box, const Slice& slice, std::size_t field,
                      Range range) {
  const Panel panel = panel_of(slice, box);
  const auto& [name, values] = slice.plane.fields.at(field);
  canvas.image(shade_field(panel, slice.plane, values, range), panel.box);
  draw_axes(canvas, panel, name, slice.upwards, slice.across);
}

std::vector<Page> lay_out(const std::vector<Slice>& slices, bool with_field) {
  std::vector<double> aspects;
  for (const Slice& slice : slices) {
    const Panel panel = panel_of(slice);
    aspects.push_back(panel.x.width() / panel.y.width());
  }
  if (aspects.size() == 1) return {lay_out_page(aspects.front(), with_field)};
  return lay_out_columns(aspects, with_field);
}

}  // namespace

void draw_picture(const std::filesystem::path& file, const Snapshot& snapshot,
                  std::optional<std::size_t> field, const std::string& title,
                  const std::optional<Detail>& window) {
  const ImageFormat format = format_of(file);
  PendingFile output(file);
  const std::vector<Slice> slices =
      snapshot.nodes.is_solid() ? middle_slices(snapshot) : std::vector{slice_of(snapshot, window)};
  const std::vector<Page> pages = lay_out(slices, field.has_value());
  const Page& page = pages.front();

  Canvas canvas(format, page.width, page.height);
  draw_title(canvas, page.title, page.width, page.to_scale ? title : title + "  (not to scale)");
  for (std::size_t n = 0; n < slices.size(); ++n) draw_mesh_panel(canvas, pages[n].mesh, slices[n]);
  if (field) {
    const auto& [name, values] = snapshot.fields.at(*field);
    const Range range = range_of(values);
    for (std::size_t n = 0; n < slices.size(); ++n)
      draw_field_panel(canvas, pages[n].field, slices[n], *field, range);
    draw_colour_bar(canvas, page.colour_bar, name, range);
  }
  output.write(canvas.finish());
  output.commit();
}

}  // namespace kinemesh
