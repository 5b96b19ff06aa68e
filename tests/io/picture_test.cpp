#include "io/picture/picture.hpp"

#include <algorithm>

#include "io/picture/field_image.hpp"
#include "io/picture/page.hpp"
#include "kinemesh/error.hpp"
#include "tests/io/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::testing {
namespace {

using namespace picture;

double brightness(Colour colour) {
  return 0.21 * (colour >> 16 & 0xff) + 0.72 * (colour >> 8 & 0xff) + 0.07 * (colour & 0xff);
}

/// Of the pixels in a box of a PNG file, from 0 for black to 1 for white.
double mean_brightness(const std::filesystem::path& file, Rectangle box) {
  const Handle<cairo_surface_t, cairo_surface_destroy> png(
      cairo_image_surface_create_from_png(file.c_str()));
  const auto pixel = [](double points) { return static_cast<int>(points * pixels_per_point); };
  const int width = cairo_image_surface_get_width(png.get());
  REQUIRE(pixel(box.right()) < width);
  REQUIRE(pixel(box.bottom()) < cairo_image_surface_get_height(png.get()));
  const auto* pixels = reinterpret_cast<const Colour*>(cairo_image_surface_get_data(png.get()));
  double sum = 0;
  for (int row = pixel(box.top); row < pixel(box.bottom()); ++row) {
    for (int column = pixel(box.left); column < pixel(box.right()); ++column) {
      sum += brightness(pixels[row * width + column]);
    }
  }
  return sum / (255.0 * pixel(box.width) * pixel(box.height));
}

TEST_CASE("The colour map grows brighter all the way") {
  for (int step = 0; step < 50; ++step) {
    CHECK(brightness(colour_at(step / 50.0)) < brightness(colour_at((step + 1) / 50.0)));
  }
  CHECK(colour_at(-1) == colour_at(0));
  CHECK(colour_at(2) == colour_at(1));
}

TEST_CASE("A linear field on a curved mesh is shaded exactly, without holes") {
  const Snapshot snapshot = curved_snapshot(GENERATE(Extent{5, 4}, Extent{300, 200}));
  const Image image = shade_field({{0, 0, 40, 30}, {}, {}}, snapshot, snapshot.y, {0, 1});
  double worst = 0;
  for (int row = 0; row < image.height; ++row) {
    const double expected = brightness(colour_at(1 - (row + 0.5) / image.height));
    for (int column = 0; column < image.width; ++column) {
      const Colour found = image.pixels[row * image.width + column];
      worst = std::max(worst, std::abs(brightness(found) - expected));
    }
  }
  CHECK(worst <= 1.01);
}

TEST_CASE("Both panels show something, at any size, shape and scale") {
  const auto [nodes, width, height] = GENERATE(table<Extent, double, double>(
      {{{21, 21}, 1, 1}, {{1025, 1025}, 2e5, 1e5}, {{21, 41}, 1e-5, 1e-2}, {{301, 11}, 1e3, 1}}));
  CAPTURE(nodes.nx(), nodes.ny());
  const ScratchDirectory directory;
  draw_picture(directory / "a.png", curved_snapshot(nodes, 0, width, height), 0, "title");
  const Page page = lay_out_page(width / height, true);
  const double mesh = mean_brightness(directory / "a.png", page.mesh);
  CHECK(mesh > 0.7);
  CHECK(mesh < 0.97);
  CHECK(mean_brightness(directory / "a.png", page.field) == Approx(0.48).margin(0.05));
}

TEST_CASE("A periodic mesh that has left its domain still fills both panels") {
  const ScratchDirectory directory;
  Snapshot snapshot = curved_snapshot({21, 21});
  snapshot.periods = {{{{0, 1}}, {{0, 1}}}};
  for (double& x : snapshot.x) x += 2.3;
  for (double& y : snapshot.y) y -= 0.4;
  draw_picture(directory / "a.png", snapshot, 1, "");
  const Page page = lay_out_page(1, true);
  CHECK(mean_brightness(directory / "a.png", page.field) ==
        Approx(brightness(colour_at(0.5)) / 255).margin(0.01));
  const Rectangle corner{page.mesh.left + 2, page.mesh.top + 2, 80, 80};
  CHECK(mean_brightness(directory / "a.png", corner) < 0.97);
  CHECK(mean_brightness(directory / "a.png", {page.mesh.right() + 2, page.mesh.top, 20, 80}) ==
        Approx(1));
}

TEST_CASE("A constant field takes the middle colour") {
  const ScratchDirectory directory;
  draw_picture(directory / "a.png", curved_snapshot({9, 9}), 1, "");
  CHECK(mean_brightness(directory / "a.png", lay_out_page(1, true).field) ==
        Approx(brightness(colour_at(0.5)) / 255).margin(0.01));
}

TEST_CASE("The extension chooses the format") {
  const ScratchDirectory directory;
  const auto drawn = [&](const std::string& name) {
    draw_picture(directory / name, curved_snapshot({9, 9}), std::nullopt, "title");
    return bytes_of(directory / name);
  };
  CHECK(drawn("a.PNG").substr(1, 3) == "PNG");
  CHECK(drawn("a.pdf").substr(0, 4) == "%PDF");
  CHECK(drawn("a.svg").find("</svg>") != std::string::npos);
  CHECK_THROWS_AS(drawn("a.jpg"), InputError);
  CHECK(directory.file_count() == 3);
}

}  // namespace
}  // namespace kinemesh::testing
