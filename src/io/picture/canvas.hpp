// Lines, text and images on a page, drawn by Cairo.
#pragma once

#include <cairo.h>

#include <filesystem>
#include <string>
#include <vector>

#include "base/handle.hpp"
#include "io/picture/colour_map.hpp"
#include "io/picture/shapes.hpp"

namespace kinemesh::picture {

inline constexpr double pixels_per_point = 2;

enum class ImageFormat { png, svg, pdf };

/// By the extension. Throws InputError if that is none of the three.
ImageFormat format_of(const std::filesystem::path& file);

struct Pen {
  Colour colour = 0;
  double width = 1;
};

struct Font {
  Colour colour = 0;
  double size = 12;
};

/// Which part of a text lies at its anchor. Across the line, that is always the middle.
enum class Align { start, middle, end };
enum class Direction { rightwards, upwards };

struct Image {
  int width = 0;
  int height = 0;
  std::vector<Colour> pixels;  ///< row by row from the top
};

class Canvas {
 public:
  /// A white page.
  Canvas(ImageFormat format, double width, double height);
  Canvas(Canvas&&) = delete;

  /// Keeps what is drawn within a box, until unclip().
  void clip(Rectangle box);
  void unclip();

  void line(const std::vector<Point>& points, Pen pen);
  void dot(Point centre, double radius, Colour colour);
  void outline(Rectangle box, Pen pen);
  void text(const std::string& words, Point anchor, Font font, Align align,
            Direction direction = Direction::rightwards);
  double text_width(const std::string& words, Font font);
  /// Stretches the image over the box.
  void image(const Image& image, Rectangle box);

  /// Ends the drawing, and returns the bytes of the file.
  std::string finish();

 private:
  void use(Colour colour);
  void stroke(Pen pen);

  ImageFormat format_;
  std::string bytes_;
  Handle<cairo_surface_t, cairo_surface_destroy> surface_;
  Handle<cairo_t, cairo_destroy> context_;
};

}  // namespace kinemesh::picture
