#include "io/data/reading.hpp"

#include "io/data/formats.hpp"
#include "io/data/missing.hpp"
#include "io/data/raster/raster.hpp"
#include "io/planar.hpp"

namespace kinemesh {

Samples read_samples(const Selection& selection, const Destination& target, Notes& notes) {
  return naming_the_file(selection, [&] {
    Notes own;
    FileField field = with_format(selection, Wanted::field, [&](const Format& format) {
      return format.read_field(selection, target.box.dimensions(), own);
    });
    fill_missing(field.samples, selection.missing, own);
    if (const int type = raster::type_in_name(selection.file); type < 0) {
      for (double& value : field.samples.values) value = -value;
      own.push_back("its values were negated, since its name gives GeoClaw's type " +
                    std::to_string(type));
    }
    Samples samples = place_on(target, std::move(field), own);
    for (const std::string& note : own) notes.push_back(about_file(selection, note));
    return samples;
  });
}

GridNodes read_grid(const Selection& selection) {
  return naming_the_file(selection, [&] {
    GridNodes grid = with_format(selection, Wanted::grid,
                                 [&](const Format& format) { return format.read_grid(selection); });
    require_finite(grid);
    return grid;
  });
}

}  // namespace kinemesh
