// A variable of a NetCDF file, classic or version 4.
#include <fmt/format.h>
#include <netcdf.h>

#include <array>
#include <cmath>
#include <map>

#include "io/data/arrays/conventions.hpp"
#include "io/data/formats.hpp"
#include "io/result/hdf5.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using Name = std::array<char, NC_MAX_NAME + 1>;

struct NumberType {
  nc_type code;
  ArrayFile::Storage storage;
};

/// Every value of a byte is data, unless an attribute says otherwise.
const NumberType number_types[] = {{NC_BYTE, {8, false, {}}},
                                   {NC_UBYTE, {0, false, {}}},
                                   {NC_SHORT, {16, false, NC_FILL_SHORT}},
                                   {NC_USHORT, {0, false, NC_FILL_USHORT}},
                                   {NC_INT, {32, false, NC_FILL_INT}},
                                   {NC_UINT, {0, false, NC_FILL_UINT}},
                                   {NC_INT64, {64, false, static_cast<double>(NC_FILL_INT64)}},
                                   {NC_UINT64, {0, false, static_cast<double>(NC_FILL_UINT64)}},
                                   {NC_FLOAT, {0, true, NC_FILL_FLOAT}},
                                   {NC_DOUBLE, {0, false, NC_FILL_DOUBLE}}};

const NumberType* number_type(nc_type code) {
  for (const NumberType& type : number_types) {
    if (type.code == code) return &type;
  }
  return nullptr;
}

void check(int status) {
  if (status != NC_NOERR)
    throw InputError(fmt::format("it is damaged or cut short ({})", nc_strerror(status)));
}

/// What one of the library's functions lists, which is called first for the count.
template <class List>
std::vector<int> ids_from(const List& list) {
  int count = 0;
  check(list(&count, nullptr));
  std::vector<int> ids(count);
  check(list(&count, ids.data()));
  return ids;
}

class OpenFile {
 public:
  /// The library would fetch what looks like a URL; a canonical path never does.
  explicit OpenFile(const std::filesystem::path& path) {
    check(nc_open(canonical(path).c_str(), NC_NOWRITE, &id_));
  }
  ~OpenFile() { nc_close(id_); }
  OpenFile(OpenFile&&) = delete;

  operator int() const { return id_; }

 private:
  int id_ = 0;
};

struct Variable {
  Variable(int group, int id) : group(group), id(id) {
    int rank = 0;
    check(nc_inq_varndims(group, id, &rank));
    dimensions.resize(rank);
    check(nc_inq_var(group, id, name.data(), &type, nullptr, dimensions.data(), nullptr));
    for (const int dimension : dimensions) {
      std::size_t length = 0;
      check(nc_inq_dimlen(group, dimension, &length));
      shape.push_back(length);
    }
  }

  int group;
  int id;
  Name name{};
  nc_type type = NC_NAT;
  std::vector<int> dimensions;
  ArrayShape shape;
};

/// The least size of a classic file with these contents. The library reads zeros beyond its end.
class ClassicSize {
 public:
  ClassicSize(int file, int format)
      : file_(file),
        count_(format == NC_FORMAT_CDF5 ? 8 : 4),
        offset_(format == NC_FORMAT_CLASSIC ? 4 : 8) {}

  double of_file() const {
    int dimensions = 0;
    int variables = 0;
    check(nc_inq(file_, &dimensions, &variables, nullptr, nullptr));
    double bytes = tag + count_ + 2 * (tag + count_) + of_attributes(NC_GLOBAL);
    for (int id = 0; id < dimensions; ++id) {
      Name name{};
      check(nc_inq_dimname(file_, id, name.data()));
      bytes += of_name(name) + count_;
    }
    for (int id = 0; id < variables; ++id) {
      const Variable variable(file_, id);
      double values = 1;
      for (const std::uint64_t length : variable.shape) values *= length;
      bytes += of_name(variable.name) + count_ * (variable.shape.size() + 2) + of_attributes(id) +
               tag + offset_ + values * of_type(variable.type);
    }
    return bytes;
  }

 private:
  static constexpr double tag = 4;  ///< also the size of the file's signature and of a type's code

  static double padded(double bytes) { return 4 * std::ceil(bytes / 4); }
  double of_name(const Name& name) const {
    return count_ + padded(std::string_view(name.data()).size());
  }

  double of_type(nc_type type) const {
    std::size_t size = 0;
    check(nc_inq_type(file_, type, nullptr, &size));
    return size;
  }

  double of_attributes(int variable) const {
    int attributes = 0;
    check(nc_inq_varnatts(file_, variable, &attributes));
    double bytes = tag + count_;
    for (int number = 0; number < attributes; ++number) {
      Name name{};
      nc_type type = NC_NAT;
      std::size_t length = 0;
      check(nc_inq_attname(file_, variable, number, name.data()));
      check(nc_inq_att(file_, variable, name.data(), &type, &length));
      bytes += of_name(name) + tag + count_ + padded(length * of_type(type));
    }
    return bytes;
  }

  int file_;
  double count_;   ///< the bytes of a count in the header
  double offset_;  ///< and of a place in the file
};

class NetcdfArrays : public ArrayFile {
 public:
  explicit NetcdfArrays(const std::filesystem::path& path) : file_(path) {
    int format = 0;
    check(nc_inq_format(file_, &format));
    if (format != NC_FORMAT_NETCDF4 && format != NC_FORMAT_NETCDF4_CLASSIC) {
      const double needed = ClassicSize(file_, format).of_file();
      if (const auto size = file_size(path); static_cast<double>(size) < needed) {
        throw InputError(fmt::format("it is cut short: it has {} of {:.0f} bytes", size, needed));
      }
    }
    add_group(file_, "");
  }

  std::vector<ArrayEntry> arrays() const override {
    std::vector<ArrayEntry> arrays;
    arrays.reserve(variables_.size());
    for (const auto& [path, variable] : variables_) arrays.push_back({path, variable.shape});
    return arrays;
  }

  std::vector<Dimension> dimensions(const std::string& array) const override {
    const Variable& variable = variables_.at(array);
    std::vector<Dimension> dimensions;
    for (const int id : variable.dimensions) {
      Name name{};
      check(nc_inq_dimname(variable.group, id, name.data()));
      const auto found = coordinates_.find(id);
      dimensions.push_back({name.data(), found == coordinates_.end() ? "" : found->second});
    }
    return dimensions;
  }

  Storage storage(const std::string& array) const override {
    return number_type(variables_.at(array).type)->storage;
  }

  std::vector<double> read(const std::string& array, const Slice& slice) const override {
    const Variable& variable = variables_.at(array);
    const std::vector<std::size_t> first(slice.first.begin(), slice.first.end());
    const std::vector<std::size_t> shape(slice.shape.begin(), slice.shape.end());
    std::vector<double> values(slice.count());
    check(
        nc_get_vara_double(variable.group, variable.id, first.data(), shape.data(), values.data()));
    return values;
  }

  std::vector<double> numbers(const std::string& array, const char* name) const override {
    const Variable& variable = variables_.at(array);
    const auto [type, length] = find_attribute(variable, name);
    if (number_type(type) == nullptr) return {};
    std::vector<double> values(length);
    check(nc_get_att_double(variable.group, variable.id, name, values.data()));
    return values;
  }

  std::string text(const std::string& array, const char* name) const override {
    const Variable& variable = variables_.at(array);
    const auto [type, length] = find_attribute(variable, name);
    std::string text;
    if (type == NC_CHAR) {
      text.resize(length);
      check(nc_get_att_text(variable.group, variable.id, name, text.data()));
    } else if (type == NC_STRING && length == 1) {
      char* characters = nullptr;
      check(nc_get_att_string(variable.group, variable.id, name, &characters));
      if (characters != nullptr) text = characters;
      nc_free_string(1, &characters);
    }
    return text.substr(0, text.find('\0'));
  }

 private:
  /// Its type and length; NC_NAT if there is none.
  static std::pair<nc_type, std::size_t> find_attribute(const Variable& variable,
                                                        const char* name) {
    std::pair<nc_type, std::size_t> found{NC_NAT, 0};
    const int status = nc_inq_att(variable.group, variable.id, name, &found.first, &found.second);
    if (status != NC_ENOTATT) check(status);
    return found;
  }

  void add_group(int group, const std::string& prefix) {
    for (const int id :
         ids_from([&](int*count, int*ids) { return nc_inq_varids(group, count, ids); })) {
      const Variable variable(group, id);
      if (number_type(variable.type) == nullptr) continue;
      const std::string path = prefix + variable.name.data();
      variables_.emplace(path, variable);
      if (variable.dimensions.size() == 1 && dimensions(path)[0].name == variable.name.data())
        coordinates_.emplace(variable.dimensions[0], path);
    }
    for (const int child :
         ids_from([&](int*count, int*ids) { return nc_inq_grps(group, count, ids); })) {
      Name name{};
      check(nc_inq_grpname(child, name.data()));
      add_group(child, prefix + name.data() + "/");
    }
  }

  OpenFile file_;
  std::map<std::string, Variable> variables_;  ///< of numbers, by path
  std::map<int, std::string> coordinates_;     ///< by dimension
};

}  // namespace

/// A file of version 4 that is too old for the attribute is read as the HDF5 that it also is.
bool is_netcdf(const FileHead& head) {
  if (head.starts_with("CDF\1") || head.starts_with("CDF\2") || head.starts_with("CDF\5"))
    return true;
  return is_hdf5(head) &&
         hdf5::File(head.file, hdf5::File::Mode::read).has_attribute("_NCProperties");
}

FileField read_netcdf_field(const Selection& selection, int dimensions, Notes& notes) {
  return read_described(std::make_shared<NetcdfArrays>(selection.file), selection, dimensions,
                        notes);
}

}  // namespace kinemesh
