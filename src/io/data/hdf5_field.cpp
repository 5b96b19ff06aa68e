// Any dataset of an HDF5 file. Its dimension scales are its coordinates.
#include <hdf5.h>
#include <hdf5_hl.h>

#include <array>

#include "base/handle.hpp"
#include "io/data/arrays/conventions.hpp"
#include "io/data/formats.hpp"
#include "io/result/hdf5.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using hdf5::checked;
using hdf5::Id;

constexpr hssize_t longest_attribute = 1 << 16;

bool is_real(hid_t type) {
  const H5T_class_t kind = H5Tget_class(type);
  return kind == H5T_INTEGER || kind == H5T_FLOAT || kind == H5T_ENUM;  // h5py's bool is an enum
}

/// Without the leading slash.
std::string path_of(hid_t object) {
  std::array<char, 4096> path{};
  checked(H5Iget_name(object, path.data(), path.size()));
  return &path[1];
}

class Hdf5Arrays : public ArrayFile {
 public:
  explicit Hdf5Arrays(const std::filesystem::path& path) : file_(path, hdf5::File::Mode::read) {}

  std::vector<ArrayEntry> arrays() const override {
    std::vector<std::string> links;
    const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    };
    checked(H5Lvisit(file_.id(), H5_INDEX_NAME, H5_ITER_INC, collect, &links));
    std::vector<ArrayEntry> arrays;
    for (const std::string& name : links) {
      const hid_t opened = H5Dopen2(file_.id(), name.c_str(), H5P_DEFAULT);
      if (opened < 0) continue;  // a group, or a link that leads nowhere
      const Id dataset(opened);
      if (!is_real(Id(H5Dget_type(dataset)))) continue;
      const hdf5::Shape shape = file_.shape(name);
      arrays.push_back({name, {shape.begin(), shape.end()}});
    }
    return arrays;
  }

  std::vector<Dimension> dimensions(const std::string& array) const override {
    const Id dataset = open(array);
    std::vector<Dimension> dimensions(file_.shape(array).size());
    for (unsigned axis = 0; axis < dimensions.size(); ++axis) {
      auto& [name, coordinates] = dimensions[axis];
      const auto keep_first = [](hid_t, unsigned, hid_t scale, void* kept) -> herr_t {
        H5Iinc_ref(*static_cast<hid_t*>(kept) = scale);
        return 1;
      };
      hid_t first = -1;
      if (H5DSget_num_scales(dataset, axis) > 0)
        H5DSiterate_scales(dataset, axis, nullptr, keep_first, &first);
      if (first >= 0) coordinates = path_of(Id(first));
      std::array<char, 256> label{};
      name = H5DSget_label(dataset, axis, label.data(), label.size()) > 0
                 ? label.data()
                 : coordinates.substr(coordinates.rfind('/') + 1);
      // NetCDF makes a scale for each dimension, even for one that has no coordinates.
      if (!coordinates.empty() &&
          text(coordinates, "NAME").rfind("This is a netCDF dimension", 0) == 0)
        coordinates.clear();
    }
    return dimensions;
  }

  Storage storage(const std::string& array) const override {
    const Id dataset = open(array);
    const Id type(H5Dget_type(dataset));
    const int bits = 8 * static_cast<int>(H5Tget_size(type));
    const bool is_signed = H5Tget_class(type) == H5T_INTEGER && H5Tget_sign(type) == H5T_SGN_2;
    Storage storage{is_signed ? bits : 0, H5Tget_class(type) == H5T_FLOAT && bits == 32, {}};
    const Id properties(H5Dget_create_plist(dataset));
    H5D_fill_value_t defined{};
    checked(H5Pfill_value_defined(properties, &defined));
    if (defined == H5D_FILL_VALUE_USER_DEFINED) {
      double fill = 0;
      checked(H5Pget_fill_value(properties, H5T_NATIVE_DOUBLE, &fill));
      if (fill != 0) storage.unwritten = fill;  // many programs set 0 and mean nothing by it
    }
    return storage;
  }

  std::vector<double> read(const std::string& array, const Slice& slice) const override {
    const Id dataset = open(array);
    const Id stored(H5Dget_space(dataset));
    const std::vector<hsize_t> first(slice.first.begin(), slice.first.end());
    const std::vector<hsize_t> shape(slice.shape.begin(), slice.shape.end());
    if (!shape.empty()) {
      checked(H5Sselect_hyperslab(stored, H5S_SELECT_SET, first.data(), nullptr, shape.data(),
                                  nullptr));
    }
    const Id in_memory(H5Screate_simple(shape.size(), shape.data(), nullptr));
    std::vector<double> values(slice.count());
    checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, in_memory, stored, H5P_DEFAULT, values.data()));
    return values;
  }

  std::vector<double> numbers(const std::string& array, const char* name) const override {
    const Id dataset = open(array);
    if (checked(H5Aexists(dataset, name)) == 0) return {};
    const Id attribute(H5Aopen(dataset, name, H5P_DEFAULT));
    const hssize_t count = checked(H5Sget_simple_extent_npoints(Id(H5Aget_space(attribute))));
    if (!is_real(Id(H5Aget_type(attribute))) || count == 0 || count > longest_attribute) return {};
    std::vector<double> values(count);
    checked(H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()));
    return values;
  }

  std::string text(const std::string& array, const char* name) const override {
    const Id dataset = open(array);
    if (checked(H5Aexists(dataset, name)) == 0) return {};
    const Id attribute(H5Aopen(dataset, name, H5P_DEFAULT));
    const Id type(H5Aget_type(attribute));
    if (H5Tget_class(type) != H5T_STRING ||
        H5Sget_simple_extent_npoints(Id(H5Aget_space(attribute))) != 1)
      return {};
    if (checked(H5Tis_variable_str(type)) > 0) {
      char* characters = nullptr;
      checked(H5Aread(attribute, type, static_cast<void*>(&characters)));
      const Handle<char, H5free_memory> owner(characters);
      return characters != nullptr ? characters : "";
    }
    if (H5Tget_size(type) > longest_attribute) return {};
    std::string padded(H5Tget_size(type), '\0');
    checked(H5Aread(attribute, type, padded.data()));
    return padded.substr(0, padded.find('\0'));
  }

 private:
  Id open(const std::string& array) const {
    return Id(H5Dopen2(file_.id(), array.c_str(), H5P_DEFAULT));
  }

  hdf5::File file_;
};

}  // namespace

bool is_hdf5(const FileHead& head) { return hdf5::has_signature(head.file); }

FileField read_hdf5_field(const Selection& selection, int dimensions, Notes& notes) {
  return read_described(std::make_shared<Hdf5Arrays>(selection.file), selection, dimensions, notes);
}

}  // namespace kinemesh
