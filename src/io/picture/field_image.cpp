#include "io/picture/field_image.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/picture/tiles.hpp"

namespace kinemesh::picture {
namespace {

/// A place in pixels, with their centres at whole numbers, and a fraction of the colour map.
struct Vertex {
  double x = 0;
  double y = 0;
  double level = 0;
};

double twice_area(const Vertex& a, const Vertex& b, const Vertex& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The pixels from `first` to `last` lie between three coordinates.
struct Span {
  Span(double a, double b, double c, int pixels)
      : first(std::max(static_cast<int>(std::ceil(std::min({a, b, c}))), 0)),
        last(std::min(static_cast<int>(std::floor(std::max({a, b, c}))), pixels - 1)) {}

  int first;
  int last;
};

void shade_triangle(Image& image, const Vertex& a, const Vertex& b, const Vertex& c) {
  // Without this, rounding could leave a pixel on an edge to neither neighbour.
  constexpr double overlap = 1e-9;
  const double area = twice_area(a, b, c);
  if (!std::isnormal(area)) return;
  const Span columns(a.x, b.x, c.x, image.width);
  const Span rows(a.y, b.y, c.y, image.height);
  for (int row = rows.first; row <= rows.last; ++row) {
    for (int column = columns.first; column <= columns.last; ++column) {
      const Vertex pixel{static_cast<double>(column), static_cast<double>(row)};
      const double weight_a = twice_area(pixel, b, c) / area;
      const double weight_b = twice_area(a, pixel, c) / area;
      const double weight_c = 1 - weight_a - weight_b;
      if (std::min({weight_a, weight_b, weight_c}) < -overlap) continue;
      image.pixels[row * image.width + column] =
          colour_at(weight_a * a.level + weight_b * b.level + weight_c * c.level);
    }
  }
}

/// Four triangles round the centre come close to bilinear, and favour neither diagonal.
void shade_cell(Image& image, const std::array<Vertex, 4>& corners) {
  Vertex centre;
  for (const Vertex& corner : corners) {
    centre = {centre.x + corner.x / 4, centre.y + corner.y / 4, centre.level + corner.level / 4};
  }
  for (int k = 0; k < 4; ++k) shade_triangle(image, centre, corners[k], corners[(k + 1) % 4]);
}

}  // namespace

Image shade_field(const Panel& panel, const Snapshot& snapshot, const std::vector<double>& values,
                  Range range) {
  const int width = static_cast<int>(panel.box.width * pixels_per_point);
  const int height = static_cast<int>(panel.box.height * pixels_per_point);
  Image image{width, height, std::vector<Colour>(width * height, no_value_colour)};
  const Panel pixels{{-0.5, -0.5, 1.0 * width, 1.0 * height}, panel.x, panel.y};
  for (const Panel& tile : tiles_of(pixels, snapshot)) {
    const auto vertex = [&](int i, int j) {
      const std::size_t node = static_cast<std::size_t>(j) * snapshot.nodes.nx() + i;
      const Point point = tile.place(snapshot.x[node], snapshot.y[node]);
      return Vertex{point.x, point.y, range.fraction(values[node])};
    };
    for (int j = 0; j + 1 < snapshot.nodes.ny(); ++j) {
      for (int i = 0; i + 1 < snapshot.nodes.nx(); ++i) {
        shade_cell(image, {vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)});
      }
    }
  }
  return image;
}

}  // namespace kinemesh::picture
