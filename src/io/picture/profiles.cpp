#include "io/picture/profiles.hpp"

#include <fmt/format.h>

#include "io/pending_file.hpp"
#include "io/picture/axes.hpp"
#include "io/picture/mesh_lines.hpp"
#include "io/picture/page.hpp"
#include "io/picture/tiles.hpp"

namespace kinemesh {
namespace {

using namespace picture;

constexpr Colour accent = 0xd1495b;
constexpr Pen earlier_pen{0xb4bfcd, 0.8};

Range with_margin(Range range) {
  return {range.low - 0.05 * range.width(), range.high + 0.05 * range.width()};
}

/// Calls draw(tile) for each periodic image of these coordinates, within the panel's frame.
template <class Draw>
void in_tiles(Canvas& canvas, const Panel& panel, const std::vector<double>& x,
              const Snapshot& snapshot, const Draw& draw) {
  const bool periodic = snapshot.periods[0].has_value();
  if (periodic) canvas.clip(panel.box);
  for (const Range shown : shifted_ranges(panel.x, x, periodic))
    draw(Panel{panel.box, shown, panel.y});
  canvas.unclip();
}

void draw_field(Canvas& canvas, Rectangle box, Range x, const std::vector<Snapshot>& snapshots,
                std::size_t field) {
  std::vector<double> all;
  for (const Snapshot& snapshot : snapshots) {
    const std::vector<double>& values = snapshot.fields.at(field).second;
    all.insert(all.end(), values.begin(), values.end());
  }
  const Panel panel{box, x, with_margin(range_of(all))};
  const std::string caption = snapshots.size() > 1 ? "earlier outputs in grey" : "";
  draw_axes(canvas, panel, caption, snapshots.back().fields[field].first);
  for (const Snapshot& snapshot : snapshots) {
    const bool is_last = &snapshot == &snapshots.back();
    in_tiles(canvas, panel, snapshot.x, snapshot, [&](const Panel& tile) {
      std::vector<Point> points(snapshot.x.size());
      for (std::size_t i = 0; i < points.size(); ++i)
        points[i] = tile.place(snapshot.x[i], snapshot.fields[field].second[i]);
      canvas.line(points, is_last ? Pen{line_colour, 1.3} : earlier_pen);
      // Dots that would merge into a band only hide the curve.
      if (!is_last || snapshot.nodes.nx() > box.width) return;
      for (const Point point : points)
        canvas.dot(point, snapshot.nodes.nx() > 150 ? 1.2 : 2.2, accent);
    });
  }
}

std::string count_of(const Snapshot& snapshot, const std::vector<int>& drawn) {
  const std::string count = fmt::format("{} nodes", snapshot.nodes.nx());
  return drawn.size() == snapshot.x.size() ? count
                                           : fmt::format("{} ({} drawn)", count, drawn.size());
}

void draw_trajectories(Canvas& canvas, Rectangle box, Range x, const Trajectories& ways,
                       const Snapshot& now) {
  const Panel panel{box, x, range_of(ways.times)};
  const std::vector<int> drawn = thinned_indices(now.nodes.nx(), box.width);
  in_tiles(canvas, panel, ways.x, now, [&](const Panel& tile) {
    for (const int i : drawn) {
      std::vector<Point> points(ways.times.size());
      for (std::size_t n = 0; n < points.size(); ++n)
        points[n] = tile.place(ways.x[n * now.x.size() + i], ways.times[n]);
      canvas.line(points, {line_colour, drawn.size() > 100 ? 0.4 : 0.7});
    }
  });
  if (now.time < ways.times.back())
    canvas.line({panel.place(x.low, now.time), panel.place(x.high, now.time)}, {accent, 1});
  draw_axes(canvas, panel, "trajectories of " + count_of(now, drawn), "t");
}

/// The cells' widths say more than the nodes' places, which the profiles show already.
void draw_widths(Canvas& canvas, Rectangle box, Range x, const Snapshot& now) {
  std::vector<double> widths;
  for (std::size_t j = 0; j + 1 < now.x.size(); ++j) widths.push_back(now.x[j + 1] - now.x[j]);
  const Panel panel{box, x, {0, 1.05 * range_of(widths).high}};
  const std::vector<int> drawn = thinned_indices(now.nodes.nx(), box.width);
  in_tiles(canvas, panel, now.x, now, [&](const Panel& tile) {
    for (std::size_t k = 0; k + 1 < drawn.size(); ++k) {
      const double from = now.x[drawn[k]];
      const double to = now.x[drawn[k + 1]];
      const double width = (to - from) / (drawn[k + 1] - drawn[k]);
      canvas.line(
          {tile.place(from, 0), tile.place(from, width), tile.place(to, width), tile.place(to, 0)},
          {line_colour, 0.7});
    }
  });
  draw_axes(canvas, panel, count_of(now, drawn), "cell width");
}

}  // namespace

void draw_profiles(const std::filesystem::path& file, const Profiles& profiles,
                   const std::string& title) {
  const ImageFormat format = format_of(file);
  PendingFile output(file);
  const Snapshot& now = profiles.snapshots.back();
  const bool in_time = profiles.trajectories.times.size() > 1;
  const Range x =
      in_time && !now.periods[0] ? range_of(profiles.trajectories.x) : shown_range(now, 0);
  std::vector<double> heights(profiles.fields.size(), profiles.fields.size() > 1 ? 170 : 260);
  heights.push_back(in_time ? 260 : 140);
  const Stack page = lay_out_stack(heights);

  Canvas canvas(format, page.width, page.height);
  draw_title(canvas, page.title, page.width, title);
  for (std::size_t n = 0; n < profiles.fields.size(); ++n)
    draw_field(canvas, page.panels[n], x, profiles.snapshots, profiles.fields[n]);
  if (in_time) {
    draw_trajectories(canvas, page.panels.back(), x, profiles.trajectories, now);
  } else {
    draw_widths(canvas, page.panels.back(), x, now);
  }
  output.write(canvas.finish());
  output.commit();
}

}  // namespace kinemesh
