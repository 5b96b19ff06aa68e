#include "io/picture/canvas.hpp"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <fmt/format.h>

#include <cmath>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "io/extension.hpp"
#include "io/printable.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::picture {
namespace {

constexpr Colour paper = 0xffffff;
constexpr double digit_height = 0.73;  ///< as a share of the font's size

cairo_status_t append_to_string(void* bytes, const unsigned char* data, unsigned length) {
  static_cast<std::string*>(bytes)->append(data, data + length);
  return CAIRO_STATUS_SUCCESS;
}

cairo_surface_t* create_surface(ImageFormat format, double width, double height,
                                std::string& bytes) {
  if (format == ImageFormat::svg) {
    return cairo_svg_surface_create_for_stream(append_to_string, &bytes, width, height);
  }
  if (format == ImageFormat::pdf) {
    return cairo_pdf_surface_create_for_stream(append_to_string, &bytes, width, height);
  }
  return cairo_image_surface_create(CAIRO_FORMAT_RGB24, std::lround(width * pixels_per_point),
                                    std::lround(height * pixels_per_point));
}

void check(cairo_status_t status) {
  if (status == CAIRO_STATUS_SUCCESS) return;
  throw std::runtime_error(fmt::format("cannot draw: {}", cairo_status_to_string(status)));
}

}  // namespace

ImageFormat format_of(const std::filesystem::path& file) {
  const std::string extension = extension_of(file);
  if (extension == ".png") return ImageFormat::png;
  if (extension == ".svg") return ImageFormat::svg;
  if (extension == ".pdf") return ImageFormat::pdf;
  throw InputError(
      fmt::format("{}: a picture's name must end with .png, .svg or .pdf", file.string()));
}

Canvas::Canvas(ImageFormat format, double width, double height)
    : format_(format),
      surface_(create_surface(format, width, height, bytes_)),
      context_(cairo_create(surface_.get())) {
  cairo_t* context = context_.get();
  if (format == ImageFormat::png) cairo_scale(context, pixels_per_point, pixels_per_point);
  use(paper);
  cairo_paint(context);
  cairo_set_line_join(context, CAIRO_LINE_JOIN_BEVEL);
  cairo_select_font_face(context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  // The system's default may be tuned to one screen, with coloured fringes.
  const Handle<cairo_font_options_t, cairo_font_options_destroy> options(
      cairo_font_options_create());
  cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(context, options.get());
}

void Canvas::use(Colour colour) {
  const auto channel = [&](int shift) { return (colour >> shift & 0xff) / 255.0; };
  cairo_set_source_rgb(context_.get(), channel(16), channel(8), channel(0));
}

void Canvas::stroke(Pen pen) {
  use(pen.colour);
  cairo_set_line_width(context_.get(), pen.width);
  cairo_stroke(context_.get());
}

void Canvas::clip(Rectangle box) {
  cairo_rectangle(context_.get(), box.left, box.top, box.width, box.height);
  cairo_clip(context_.get());
}

void Canvas::unclip() { cairo_reset_clip(context_.get()); }

void Canvas::line(const std::vector<Point>& points, Pen pen) {
  for (const Point& point : points) cairo_line_to(context_.get(), point.x, point.y);
  stroke(pen);
}

void Canvas::dot(Point centre, double radius, Colour colour) {
  use(colour);
  cairo_new_path(context_.get());
  cairo_arc(context_.get(), centre.x, centre.y, radius, 0, 2 * M_PI);
  cairo_fill(context_.get());
}

void Canvas::outline(Rectangle box, Pen pen) {
  cairo_rectangle(context_.get(), box.left, box.top, box.width, box.height);
  stroke(pen);
}

double Canvas::text_width(const std::string& words, Font font) {
  cairo_set_font_size(context_.get(), font.size);
  cairo_text_extents_t extents{};
  cairo_text_extents(context_.get(), printable(words).c_str(), &extents);
  return extents.x_advance;
}

void Canvas::text(const std::string& words, Point anchor, Font font, Align align,
                  Direction direction) {
  const double share_before = align == Align::start ? 0 : align == Align::middle ? 0.5 : 1;
  const double width = text_width(words, font);
  cairo_t* context = context_.get();
  cairo_save(context);
  cairo_translate(context, anchor.x, anchor.y);
  if (direction == Direction::upwards) cairo_rotate(context, -M_PI / 2);
  cairo_move_to(context, -share_before * width, digit_height * font.size / 2);
  use(font.colour);
  cairo_set_font_size(context, font.size);
  cairo_show_text(context, printable(words).c_str());
  cairo_new_path(context);
  cairo_restore(context);
}

void Canvas::image(const Image& image, Rectangle box) {
  // Cairo gets its own copy, since vector formats read the pixels only when the page ends.
  const Handle<cairo_surface_t, cairo_surface_destroy> source(
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, image.width, image.height));
  check(cairo_surface_status(source.get()));
  std::memcpy(cairo_image_surface_get_data(source.get()), image.pixels.data(),
              image.pixels.size() * sizeof(Colour));
  cairo_surface_mark_dirty(source.get());

  cairo_t* context = context_.get();
  cairo_save(context);
  cairo_translate(context, box.left, box.top);
  cairo_scale(context, box.width / image.width, box.height / image.height);
  cairo_set_source_surface(context, source.get(), 0, 0);
  cairo_paint(context);
  cairo_restore(context);
}

std::string Canvas::finish() {
  check(cairo_status(context_.get()));
  if (format_ == ImageFormat::png) {
    check(cairo_surface_write_to_png_stream(surface_.get(), append_to_string, &bytes_));
  }
  cairo_surface_finish(surface_.get());
  check(cairo_surface_status(surface_.get()));
  return std::move(bytes_);
}

}  // namespace kinemesh::picture
