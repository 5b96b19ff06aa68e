#include "io/data/numpy/numpy.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <map>
#include <type_traits>
#include <vector>

#include "base/handle.hpp"
#include "io/data/arrays/conventions.hpp"
#include "io/data/numpy/npy.hpp"
#include "io/data/numpy/npy_element.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view member_suffix = ".npy";

/// A .npz file: a zip archive with one .npy member for each array. It has no attributes, and no
/// names for dimensions.
class Archive : public ArrayFile {
 public:
  explicit Archive(const fs::path& file)
      : zip_(zip_open(file.c_str(), ZIP_RDONLY, nullptr)), file_size_(fs::file_size(file)) {
    if (!zip_) throw InputError("the archive is cut short or damaged");
    for (zip_int64_t index = 0; index < zip_get_num_entries(zip_.get(), 0); ++index) {
      const char* member = zip_get_name(zip_.get(), index, 0);
      fs::path path = member != nullptr ? member : "";
      if (path.extension() != member_suffix) continue;
      const std::string name = path.replace_extension().string();
      const auto header = [&] { return with_array(name, npy::read_header); };
      arrays_.push_back({name, naming_the_array(name, header).shape});
      ranks_[name] = arrays_.back().shape.size();
    }
    if (arrays_.empty())
      throw InputError("the archive holds no NumPy array; save a workbook as CSV");
  }

  std::vector<ArrayEntry> arrays() const override { return arrays_; }
  std::vector<Dimension> dimensions(const std::string& array) const override {
    return std::vector<Dimension>(ranks_.at(array));
  }
  Storage storage(const std::string& /*array*/) const override { return {}; }
  std::vector<double> numbers(const std::string& /*array*/, const char* /*name*/) const override {
    return {};
  }
  std::string text(const std::string& /*array*/, const char* /*name*/) const override { return {}; }

  std::vector<double> read(const std::string& array, const Slice& slice) const override {
    return with_array(array, [&](npy::Stream& stream) {
      std::vector<double> values = npy::read_values(stream, npy::read_header(stream), slice);
      // libzip compares the checksum only when asked to read past the end.
      char beyond = 0;
      stream.read(&beyond, 1);
      return values;
    });
  }

 private:
  /// Returns what `use` makes of one array's stream.
  template <class Use>
  std::invoke_result_t<Use, npy::Stream&> with_array(const std::string& name, Use use) const {
    const std::string member_name = name + std::string(member_suffix);
    const Handle<zip_file_t, zip_fclose> member(zip_fopen(zip_.get(), member_name.c_str(), 0));
    zip_stat_t entry;
    if (!member || zip_stat(zip_.get(), member_name.c_str(), 0, &entry) != 0) {
      throw InputError(zip_strerror(zip_.get()));
    }
    const auto read = [&](void* buffer, std::size_t size) -> std::size_t {
      const zip_int64_t count = zip_fread(member.get(), buffer, size);
      if (count >= 0) return count;
      throw InputError(fmt::format("it is damaged ({})", zip_file_strerror(member.get())));
    };
    // The archive's word for the size is trusted only as far as the file could hold it.
    const std::uint64_t ratio = entry.comp_method == ZIP_CM_STORE ? 1 : highest_deflate_ratio;
    npy::Stream stream{std::min<std::uint64_t>(entry.size, ratio * file_size_), read};
    return use(stream);
  }

  Handle<zip_t, zip_discard> zip_;
  std::uint64_t file_size_;
  std::vector<ArrayEntry> arrays_;
  std::map<std::string, std::size_t> ranks_;
};

Samples read_npy(const Selection& selection, int dimensions) {
  if (!selection.dataset.empty()) {
    throw InputError(fmt::format(
        "there is no array '{}': a .npy file holds one, unnamed, so leave out 'dataset'",
        selection.dataset));
  }
  if (!selection.select.empty()) {
    throw InputError(
        "a .npy file has no coordinates for 'select'; save them with the array in a .npz");
  }
  std::ifstream input = open_input(selection.file);
  npy::Stream stream{bytes_left(input), [&](void* buffer, std::size_t size) -> std::size_t {
                       return input.read(static_cast<char*>(buffer), size).gcount();
                     }};
  const npy::Header header = npy::read_header(stream);
  const std::size_t size = npy::ElementType(header.type).size();
  const Extent extent = field_extent(header.shape, dimensions, size, stream.remaining);
  return {extent, npy::read_values(stream, header, Slice(header.shape))};
}

}  // namespace

bool is_numpy(const FileHead& head) {
  return head.starts_with(npy::magic) || head.starts_with("PK\3\4") || head.starts_with("PK\5\6");
}

FileField read_numpy(const Selection& selection, int dimensions, Notes& notes) {
  if (FileHead(selection.file).starts_with(npy::magic)) return {read_npy(selection, dimensions)};
  return read_described(std::make_shared<Archive>(selection.file), selection, dimensions, notes);
}

}  // namespace kinemesh
