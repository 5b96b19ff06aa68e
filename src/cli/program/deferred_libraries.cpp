// Stands in for the functions of some libraries, each of which is loaded at its first call; see
// cmake/QuickStart.cmake. With a function that is not listed here, its library is linked as usual.
#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <dlfcn.h>
#include <netcdf.h>
#include <zip.h>

#include <cstdio>
#include <cstdlib>
#include <tuple>

namespace {

constexpr const char* cairo = KINEMESH_PATH_cairo;
constexpr const char* netcdf = KINEMESH_PATH_netcdf;
constexpr const char* libzip = KINEMESH_PATH_libzip;

/// Ends the program as the loader would have, since callers take C functions not to throw.
void* find(const char* library, const char* name) {
  void* handle = dlopen(library, RTLD_LAZY);
  if (void* function = handle != nullptr ? dlsym(handle, name) : nullptr) return function;
  std::fprintf(stderr, "kinemesh: %s; build the program again\n", dlerror());
  std::exit(EXIT_FAILURE);
}

template <class Function>
struct Signature;

template <class Returned, class... Taken>
struct Signature<Returned(Taken...)> {
  using Result = Returned;
  template <int N>
  using Parameter = std::tuple_element_t<N, std::tuple<Taken...>>;
};

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses, readability-inconsistent-declaration-parameter-name)
#define KINEMESH_LIST_0(item, f)
#define KINEMESH_LIST_1(item, f) item(f, 0)
#define KINEMESH_LIST_2(item, f) KINEMESH_LIST_1(item, f), item(f, 1)
#define KINEMESH_LIST_3(item, f) KINEMESH_LIST_2(item, f), item(f, 2)
#define KINEMESH_LIST_4(item, f) KINEMESH_LIST_3(item, f), item(f, 3)
#define KINEMESH_LIST_5(item, f) KINEMESH_LIST_4(item, f), item(f, 4)
#define KINEMESH_LIST_6(item, f) KINEMESH_LIST_5(item, f), item(f, 5)
#define KINEMESH_LIST_7(item, f) KINEMESH_LIST_6(item, f), item(f, 6)
#define KINEMESH_PARAMETER(f, n) Signature<decltype(f)>::Parameter<n> argument##n
#define KINEMESH_ARGUMENT(f, n) argument##n
#define KINEMESH_DEFER(library, f, count)                                          \
  Signature<decltype(f)>::Result f(KINEMESH_LIST_##count(KINEMESH_PARAMETER, f)) { \
    static auto* const loaded = reinterpret_cast<decltype(&f)>(find(library, #f)); \
    return loaded(KINEMESH_LIST_##count(KINEMESH_ARGUMENT, f));                    \
  }

KINEMESH_DEFER(cairo, cairo_arc, 6)
KINEMESH_DEFER(cairo, cairo_clip, 1)
KINEMESH_DEFER(cairo, cairo_create, 1)
KINEMESH_DEFER(cairo, cairo_destroy, 1)
KINEMESH_DEFER(cairo, cairo_fill, 1)
KINEMESH_DEFER(cairo, cairo_font_options_create, 0)
KINEMESH_DEFER(cairo, cairo_font_options_destroy, 1)
KINEMESH_DEFER(cairo, cairo_font_options_set_antialias, 2)
KINEMESH_DEFER(cairo, cairo_image_surface_create, 3)
KINEMESH_DEFER(cairo, cairo_image_surface_get_data, 1)
KINEMESH_DEFER(cairo, cairo_line_to, 3)
KINEMESH_DEFER(cairo, cairo_move_to, 3)
KINEMESH_DEFER(cairo, cairo_new_path, 1)
KINEMESH_DEFER(cairo, cairo_paint, 1)
KINEMESH_DEFER(cairo, cairo_pdf_surface_create_for_stream, 4)
KINEMESH_DEFER(cairo, cairo_rectangle, 5)
KINEMESH_DEFER(cairo, cairo_reset_clip, 1)
KINEMESH_DEFER(cairo, cairo_restore, 1)
KINEMESH_DEFER(cairo, cairo_rotate, 2)
KINEMESH_DEFER(cairo, cairo_save, 1)
KINEMESH_DEFER(cairo, cairo_scale, 3)
KINEMESH_DEFER(cairo, cairo_select_font_face, 4)
KINEMESH_DEFER(cairo, cairo_set_font_options, 2)
KINEMESH_DEFER(cairo, cairo_set_font_size, 2)
KINEMESH_DEFER(cairo, cairo_set_line_join, 2)
KINEMESH_DEFER(cairo, cairo_set_line_width, 2)
KINEMESH_DEFER(cairo, cairo_set_source_rgb, 4)
KINEMESH_DEFER(cairo, cairo_set_source_surface, 4)
KINEMESH_DEFER(cairo, cairo_show_text, 2)
KINEMESH_DEFER(cairo, cairo_status, 1)
KINEMESH_DEFER(cairo, cairo_status_to_string, 1)
KINEMESH_DEFER(cairo, cairo_stroke, 1)
KINEMESH_DEFER(cairo, cairo_surface_destroy, 1)
KINEMESH_DEFER(cairo, cairo_surface_finish, 1)
KINEMESH_DEFER(cairo, cairo_surface_mark_dirty, 1)
KINEMESH_DEFER(cairo, cairo_surface_status, 1)
KINEMESH_DEFER(cairo, cairo_surface_write_to_png_stream, 3)
KINEMESH_DEFER(cairo, cairo_svg_surface_create_for_stream, 4)
KINEMESH_DEFER(cairo, cairo_text_extents, 3)
KINEMESH_DEFER(cairo, cairo_translate, 3)

KINEMESH_DEFER(netcdf, nc_close, 1)
KINEMESH_DEFER(netcdf, nc_free_string, 2)
KINEMESH_DEFER(netcdf, nc_get_att_double, 4)
KINEMESH_DEFER(netcdf, nc_get_att_string, 4)
KINEMESH_DEFER(netcdf, nc_get_att_text, 4)
KINEMESH_DEFER(netcdf, nc_get_vara_double, 5)
KINEMESH_DEFER(netcdf, nc_inq, 5)
KINEMESH_DEFER(netcdf, nc_inq_att, 5)
KINEMESH_DEFER(netcdf, nc_inq_attname, 4)
KINEMESH_DEFER(netcdf, nc_inq_dimlen, 3)
KINEMESH_DEFER(netcdf, nc_inq_dimname, 3)
KINEMESH_DEFER(netcdf, nc_inq_format, 2)
KINEMESH_DEFER(netcdf, nc_inq_grpname, 2)
KINEMESH_DEFER(netcdf, nc_inq_grps, 3)
KINEMESH_DEFER(netcdf, nc_inq_type, 4)
KINEMESH_DEFER(netcdf, nc_inq_var, 7)
KINEMESH_DEFER(netcdf, nc_inq_varids, 3)
KINEMESH_DEFER(netcdf, nc_inq_varnatts, 3)
KINEMESH_DEFER(netcdf, nc_inq_varndims, 3)
KINEMESH_DEFER(netcdf, nc_open, 3)
KINEMESH_DEFER(netcdf, nc_strerror, 1)

KINEMESH_DEFER(libzip, zip_discard, 1)
KINEMESH_DEFER(libzip, zip_fclose, 1)
KINEMESH_DEFER(libzip, zip_file_strerror, 1)
KINEMESH_DEFER(libzip, zip_fopen, 3)
KINEMESH_DEFER(libzip, zip_fread, 3)
KINEMESH_DEFER(libzip, zip_get_name, 3)
KINEMESH_DEFER(libzip, zip_get_num_entries, 2)
KINEMESH_DEFER(libzip, zip_open, 3)
KINEMESH_DEFER(libzip, zip_stat, 4)
KINEMESH_DEFER(libzip, zip_strerror, 1)
// NOLINTEND(bugprone-macro-parentheses, readability-inconsistent-declaration-parameter-name)
