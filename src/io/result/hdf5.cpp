#include "io/result/hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <type_traits>
#include <utility>

#include "base/handle.hpp"
#include "io/file_system.hpp"
#include "io/result/collective.hpp"

namespace kinemesh::hdf5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>, "HDF5 1.10 or later is needed");

using Dimensions = std::vector<hsize_t>;

constexpr hsize_t most_values_per_chunk = 1 << 20;
constexpr hsize_t scalars_per_chunk = 256;

/// The innermost entry of HDF5's error stack; the outer ones only say who called.
std::string last_cause() {
  const int system_error = errno;
  std::string cause = "HDF5 gives no reason";
  const auto keep = [](unsigned /*depth*/, const H5E_error2_t* entry, void* text) -> herr_t {
    *static_cast<std::string*>(text) = entry->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_DOWNWARD, keep, &cause);
  // A failed system call is described at great length, with addresses and descriptors.
  const bool from_system = system_error != 0 && cause.find("errno") != std::string::npos;
  return from_system ? std::strerror(system_error) : cause;
}

void start_quietly() {
  // HDF5's clean-up at exit crashes on a file that it could not close, as on a full disk.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

hid_t open_file(const std::filesystem::path& file, File::Mode mode, const Ranks* ranks) {
  start_quietly();
  if (mode == File::Mode::read) return H5Fopen(file.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  // What HDF5 reserves ahead for small objects would be lost each time that the file is closed.
  const Id access(H5Pcreate(H5P_FILE_ACCESS));
  if (ranks != nullptr) open_on_all(*ranks, access);
  checked(H5Pset_meta_block_size(access, 0));
  checked(H5Pset_small_data_block_size(access, 0));
  // Values are written at once. A dataset that fails to write them as it closes stays registered,
  // and HDF5 1.14 then crashes on it whenever a file is closed.
  checked(H5Pset_cache(access, 0, 0, 0, 1));
  checked(H5Pset_sieve_buf_size(access, 0));
  return checked(mode == File::Mode::update
                     ? H5Fopen(file.c_str(), H5F_ACC_RDWR, access)
                     : H5Fcreate(file.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

/// UTF-8 of any length, which h5py reads as `str`.
class TextType : public Id {
 public:
  TextType() : Id(H5Tcopy(H5T_C_S1)) {
    checked(H5Tset_size(*this, H5T_VARIABLE));
    checked(H5Tset_cset(*this, H5T_CSET_UTF8));
  }
};

Dimensions dimensions_of(hid_t dataset) {
  const Id space(H5Dget_space(dataset));
  Dimensions dimensions(checked(H5Sget_simple_extent_ndims(space)));
  checked(H5Sget_simple_extent_dims(space, dimensions.data(), nullptr));
  return dimensions;
}

/// So many frames, cut into equal parts along their slowest axis if they are large.
Dimensions chunk_for(const Shape& frame, hsize_t frames) {
  if (frame.empty()) return {scalars_per_chunk};
  Dimensions chunk{frames};
  hsize_t values = 1;
  for (const std::size_t length : frame) values *= chunk.emplace_back(length);
  const hsize_t parts = 1 + values / most_values_per_chunk;
  chunk[1] = (chunk[1] + parts - 1) / parts;
  return chunk;
}

void read_attribute(hid_t file, const char* name, hid_t type, void* value, hssize_t count = 1) {
  const Id attribute(H5Aopen(file, name, H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Id(H5Aget_space(attribute))) != count) {
    throw Error(std::string("the attribute '") + name +
                (count == 1 ? "' is not a single value" : "' is not a pair"));
  }
  checked(H5Aread(attribute, type, value));
}

void write_attribute(hid_t file, const char* name, hid_t type, const void* value,
                     hsize_t count = 1) {
  if (checked(H5Aexists(file, name)) > 0) checked(H5Adelete(file, name));
  const Id space(count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, nullptr));
  const Id attribute(H5Acreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

hid_t create_dataset(hid_t file, const std::string& path, hid_t type, const Dimensions& shape) {
  const Id space(H5Screate_simple(shape.size(), shape.data(), nullptr));
  return H5Dcreate2(file, path.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
}

std::vector<Span> spans_of_frames(std::size_t first, std::size_t count, std::optional<Span> rows) {
  std::vector<Span> spans{{static_cast<int>(first), static_cast<int>(first + count)}};
  if (rows) spans.push_back(*rows);
  return spans;
}

template <class List>
List read_list(hid_t file, const char* path, hid_t native) {
  const Id dataset(H5Dopen2(file, path, H5P_DEFAULT));
  List values(checked(H5Sget_simple_extent_npoints(Id(H5Dget_space(dataset)))), 0);
  checked(H5Dread(dataset, native, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return values;
}

}  // namespace

void fail() { throw Error(last_cause()); }

bool has_signature(const std::filesystem::path& file) {
  start_quietly();
  return H5Fis_hdf5(file.c_str()) > 0;
}

bool locks(const std::filesystem::path& file) {
  const char* variable = std::getenv("HDF5_USE_FILE_LOCKING");
  const std::string setting = variable != nullptr ? variable : "";
  return setting != "FALSE" && setting != "0" && can_be_locked(file);
}

Id::Id(std::int64_t id) : id_(checked(id)) {}

Id::~Id() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Id::close() { checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

struct File::Selection {
  /// The dataset's first axes are narrowed to these spans.
  Selection(hid_t dataset, const std::vector<Span>& spans, bool is_wanted = true)
      : in_file(H5Dget_space(dataset)), in_memory(H5Screate(H5S_SIMPLE)) {
    Dimensions count = dimensions_of(dataset);
    Dimensions start(count.size());
    for (std::size_t axis = 0; axis < spans.size(); ++axis) {
      start.at(axis) = spans[axis].first;
      count.at(axis) = spans[axis].end - spans[axis].first;
    }
    checked(H5Sset_extent_simple(in_memory, count.size(), count.data(), nullptr));
    if (is_wanted && std::count(count.begin(), count.end(), 0) == 0) {
      checked(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start.data(), nullptr, count.data(),
                                  nullptr));
    } else {
      checked(H5Sselect_none(in_file));
      checked(H5Sselect_none(in_memory));
    }
  }

  Id in_file;
  Id in_memory;
};

File::File(const std::filesystem::path& file, Mode mode, Ranks* ranks)
    : ranks_(ranks), id_(open_file(file, mode, ranks)) {}

File::~File() {
  // To close it would be to wait for the other ranks, which may not know of the exception.
  if (ranks_ != nullptr && std::uncaught_exceptions() > 0) id_.abandon();
}

void File::write(const Id& dataset, hid_t type, const Selection& selection, const void* values) {
  const Id transfer(H5Pcreate(H5P_DATASET_XFER));
  if (ranks_ != nullptr) write_collectively(transfer);
  checked(H5Dwrite(dataset, type, selection.in_memory, selection.in_file, transfer, values));
}

void File::write_list(const std::string& path, hid_t stored, hid_t native, const void* values,
                      std::size_t count) {
  const Id dataset(create_dataset(id_, path, stored, {count}));
  write(dataset, native, {dataset, {}, is_first(ranks_)}, values);
}

bool File::has_attribute(const char* name) const { return checked(H5Aexists(id_, name)) > 0; }

int File::integer_attribute(const char* name) const {
  int value = 0;
  read_attribute(id_, name, H5T_NATIVE_INT, &value);
  return value;
}

std::string File::text_attribute(const char* name) const {
  char* text = nullptr;
  read_attribute(id_, name, TextType(), static_cast<void*>(&text));
  const Handle<char, H5free_memory> owner(text);
  return text != nullptr ? text : "";
}

std::array<double, 2> File::pair_attribute(const char* name) const {
  std::array<double, 2> pair{};
  read_attribute(id_, name, H5T_NATIVE_DOUBLE, pair.data(), 2);
  return pair;
}

void File::set_attribute(const char* name, const std::array<double, 2>& pair) {
  write_attribute(id_, name, H5T_NATIVE_DOUBLE, pair.data(), 2);
}

void File::set_attribute(const char* name, int value) {
  write_attribute(id_, name, H5T_NATIVE_INT, &value);
}

void File::set_attribute(const char* name, const std::string& text) {
  const char* characters = text.c_str();
  write_attribute(id_, name, TextType(), static_cast<const void*>(&characters));
}

bool File::has(const char* member_of_root) const {
  return checked(H5Lexists(id_, member_of_root, H5P_DEFAULT)) > 0;
}

void File::remove(const char* path) { checked(H5Ldelete(id_, path, H5P_DEFAULT)); }

void File::create_group(const char* path) {
  const Id properties(H5Pcreate(H5P_GROUP_CREATE));
  checked(H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  const Id group(H5Gcreate2(id_, path, H5P_DEFAULT, properties, H5P_DEFAULT));
}

std::vector<std::string> File::members(const char* group) const {
  const Id id(H5Gopen2(id_, group, H5P_DEFAULT));
  // A file that another program has rewritten may have lost the order.
  unsigned ordered = 0;
  checked(H5Pget_link_creation_order(Id(H5Gget_create_plist(id)), &ordered));
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  checked(H5Literate(id, ordered != 0 ? H5_INDEX_CRT_ORDER : H5_INDEX_NAME, H5_ITER_INC, nullptr,
                     collect, &names));
  return names;
}

void File::write_all(const std::string& path, const std::vector<double>& values) {
  write_list(path, H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE, values.data(), values.size());
}

void File::write_bytes(const char* path, const std::string& bytes) {
  write_list(path, H5T_STD_U8LE, H5T_NATIVE_UCHAR, bytes.data(), bytes.size());
}

std::string File::read_bytes(const char* path) const {
  return read_list<std::string>(id_, path, H5T_NATIVE_UCHAR);
}

void File::write_rows(const std::string& path, const Shape& table, Span rows, const char* bytes) {
  const Id dataset(create_dataset(id_, path, H5T_STD_U8LE, {table.begin(), table.end()}));
  write(dataset, H5T_NATIVE_UCHAR, {dataset, {rows}}, bytes);
}

void File::read_rows(const std::string& path, Span rows, char* bytes) const {
  const Id dataset(H5Dopen2(id_, path.c_str(), H5P_DEFAULT));
  const Selection selection(dataset, {rows});
  checked(H5Dread(dataset, H5T_NATIVE_UCHAR, selection.in_memory, selection.in_file, H5P_DEFAULT,
                  bytes));
}

void File::create_series(const std::string& path, const Shape& frame, std::size_t together) {
  Dimensions empty{0};
  for (const std::size_t length : frame) empty.push_back(length);
  Dimensions largest = empty;
  largest[0] = H5S_UNLIMITED;
  const Id space(H5Screate_simple(empty.size(), empty.data(), largest.data()));
  const Id properties(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_chunk(properties, empty.size(), chunk_for(frame, together).data()));
  const Id dataset(
      H5Dcreate2(id_, path.c_str(), H5T_IEEE_F64LE, space, H5P_DEFAULT, properties, H5P_DEFAULT));
}

void File::append_frames(const std::string& path, const double* values, std::size_t count,
                         std::optional<Span> rows) {
  const Id dataset(H5Dopen2(id_, path.c_str(), H5P_DEFAULT));
  Dimensions dimensions = dimensions_of(dataset);
  const hsize_t first = std::exchange(dimensions.at(0), dimensions.at(0) + count);
  checked(H5Dset_extent(dataset, dimensions.data()));
  write(dataset, H5T_NATIVE_DOUBLE,
        {dataset, spans_of_frames(first, count, rows), rows || is_first(ranks_)}, values);
}

void File::shorten_series(const std::string& path, std::size_t length) {
  const Id dataset(H5Dopen2(id_, path.c_str(), H5P_DEFAULT));
  Dimensions dimensions = dimensions_of(dataset);
  if (std::exchange(dimensions.at(0), length) < length) throw Error(path + " is cut short");
  checked(H5Dset_extent(dataset, dimensions.data()));
}

Shape File::shape(const std::string& path) const {
  const Dimensions dimensions = dimensions_of(Id(H5Dopen2(id_, path.c_str(), H5P_DEFAULT)));
  return {dimensions.begin(), dimensions.end()};
}

std::vector<double> File::read_frame(const std::string& path, std::size_t index,
                                     std::optional<Span> rows) const {
  const Id dataset(H5Dopen2(id_, path.c_str(), H5P_DEFAULT));
  const Selection frame(dataset, spans_of_frames(index, 1, rows));
  std::vector<double> values(checked(H5Sget_simple_extent_npoints(frame.in_memory)));
  checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, frame.in_memory, frame.in_file, H5P_DEFAULT,
                  values.data()));
  return values;
}

std::vector<double> File::read_all(const std::string& path) const {
  return read_list<std::vector<double>>(id_, path.c_str(), H5T_NATIVE_DOUBLE);
}

void File::close() {
  checked(H5Fflush(id_, H5F_SCOPE_LOCAL));
  id_.close();
}

}  // namespace kinemesh::hdf5
