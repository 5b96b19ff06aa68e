#include "io/data/foreign.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/data/formats.hpp"
#include "io/data/plot3d/plot3d.hpp"
#include "io/data/raster/raster.hpp"
#include "io/data/text/decoder.hpp"
#include "io/data/text/letters.hpp"
#include "io/extension.hpp"
#include "io/result/hdf5.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using namespace std::string_view_literals;

/// The first lines of a text, in lower case and without blanks, byte-order marks or the zeros of
/// UTF-16. Each follows a line feed.
std::string bare_lines(const FileHead& head) {
  std::string lines = "\n";
  if (!text::is_text(head.bytes)) return lines;
  for (const char c : text::lower_case(head.bytes)) {
    if (c == '\r' || c == '\n') lines += '\n';
    if (c > ' ' && c <= '~') lines += c;
  }
  return lines;
}

bool holds(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool is_tecplot(const FileHead& head) {
  if (head.starts_with("#!TDV") || head.starts_with("#!SZPLT")) return true;
  std::string lines = bare_lines(head);
  lines.erase(std::remove(lines.begin(), lines.end(), ','), lines.end());
  if (holds(lines, "\nvariables=") && holds(lines, "\nzone")) return true;
  const auto keys = {"i", "j", "t", "f", "n", "nodes", "datapacking", "zonetype"};
  return std::any_of(keys.begin(), keys.end(),
                     [&](const char* key) { return holds(lines, fmt::format("\nzone{}=", key)); });
}

/// Version 4 has no signature, but begins with a small integer.
bool is_matlab(const FileHead& head) {
  if (head.starts_with("MATLAB ") && holds(head.bytes.substr(0, 32), "MAT-file")) return true;
  return extension_of(head.file) == ".mat" && !text::is_text(head.bytes) &&
         plot3d::may_be_grid(head) && !is_hdf5(head);
}

bool is_tiff(const FileHead& head) {
  return head.starts_with("II*\0"sv) || head.starts_with("MM\0*"sv) ||
         head.starts_with("II+\0"sv) || head.starts_with("MM\0+"sv);
}

bool is_cgns(const FileHead& head) {
  if (holds(head.bytes.substr(0, 32), "ADF Database Version")) return true;
  return is_hdf5(head) && hdf5::File(head.file, hdf5::File::Mode::read).has("CGNSLibraryVersion");
}

bool is_grass(const FileHead& head) {
  const std::string lines = bare_lines(head);
  return holds(lines, "\nnorth:") && holds(lines, "\nwest:") && holds(lines, "\nrows:");
}

bool is_surfer(const FileHead& head) {
  return bare_lines(head).rfind("\ndsaa\n", 0) == 0 || head.starts_with("DSBB") ||
         head.starts_with("DSRB");
}

struct Foreign {
  const char* name;
  bool (*recognises)(const FileHead&);
  const char* way;  ///< {} stands for the file
};

constexpr const char* by_gdal = "convert it with GDAL: gdal_translate -of netCDF \"{}\" map.nc";

constexpr Foreign foreign_formats[] = {
    {"a Tecplot file", is_tecplot,
     "open it in ParaView, and save one zone as a VTK structured grid (.vts); or convert its "
     "points to a table with the header x,y,value"},
    {"a MATLAB file", is_matlab,
     "convert it in MATLAB with nccreate and ncwrite, or in Python with scipy.io.loadmat and "
     "numpy.savez (save it with -v7 for that)"},
    {"a GeoTIFF or another TIFF", is_tiff, by_gdal},
    {"a CGNS file", is_cgns,
     "open it in ParaView, and save one zone as a VTK structured grid (.vts); or in 3D convert it "
     "with cgns_to_plot3d of the CGNS tools"},
    {"an ASCII raster of GRASS", is_grass, by_gdal},
    {"a grid of Surfer", is_surfer, by_gdal},
    {"a moving topography (dtopo) of GeoClaw", raster::is_moving_topography,
     "read it with dtopotools.DTopography, and save its x, y and one time of dZ with numpy.savez"},
};

[[noreturn]] void refuse(const char* name, const std::string& way) {
  throw InputError(fmt::format("it is {}, which kinemesh does not read; {}", name, way));
}

}  // namespace

void refuse_foreign(const FileHead& head) {
  for (const Foreign& format : foreign_formats) {
    if (format.recognises(head))
      refuse(format.name, fmt::format(fmt::runtime(format.way), head.file.string()));
  }
}

void refuse_plot3d_solution(const FileHead& head) {
  if (!plot3d::is_solution(head)) return;
  refuse("a Plot3D Q file (a solution)",
         "convert it to a function file; or open it with its grid in ParaView, and save one block "
         "as a VTK structured grid (.vts)");
}

}  // namespace kinemesh
