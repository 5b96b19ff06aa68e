#include "io/data/numpy/npy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "io/data/numpy/npy_element.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::npy {
namespace {

constexpr std::size_t elements_per_piece = 1 << 14;
constexpr std::size_t longest_header = 1 << 20;
constexpr const char* cut_short = "it is cut short";
constexpr const char* damaged_header = "its NumPy header is damaged";

void take(Stream& stream, void* buffer, std::size_t size) {
  if (size > stream.remaining || stream.read(buffer, size) != size) throw InputError(cut_short);
  stream.remaining -= size;
}

std::string take_text(Stream& stream, std::size_t size) {
  std::string text(size, '\0');
  take(stream, text.data(), size);
  return text;
}

std::size_t take_little_endian(Stream& stream, int bytes) {
  std::size_t value = 0;
  for (int place = 0; place < bytes; ++place) {
    unsigned char byte = 0;
    take(stream, &byte, 1);
    value |= std::size_t{byte} << (8 * place);
  }
  return value;
}

void skip(std::string_view& text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
}

/// What follows a key in the text of a Python dictionary; never empty.
std::string_view after_key(std::string_view dictionary, std::string_view key) {
  // From the back, as the names in a structured type, which comes first, may look like keys.
  const std::size_t place = dictionary.rfind(key);
  if (place == std::string_view::npos) throw InputError(damaged_header);
  std::string_view rest = dictionary.substr(place + key.size());
  skip(rest, "'\": ");
  if (rest.empty()) throw InputError(damaged_header);
  return rest;
}

bool parse_truth(std::string_view text) {
  if (text.substr(0, 4) == "True") return true;
  if (text.substr(0, 5) == "False") return false;
  throw InputError(damaged_header);
}

std::vector<std::uint64_t> parse_tuple(std::string_view text) {
  if (text.front() != '(') throw InputError(damaged_header);
  std::vector<std::uint64_t> numbers;
  // Python 2 ended long integers with L.
  for (skip(text, "( "); text.substr(0, 1) != ")"; skip(text, "L, ")) {
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), numbers.emplace_back());
    if (error != std::errc()) throw InputError(damaged_header);
    text.remove_prefix(end - text.data());
  }
  return numbers;
}

/// Goes through the elements in the order in which they are stored, a line at a time.
class Lines {
 public:
  Lines(const Header& header, const Slice& slice) {
    std::size_t stride = 1;
    for (const std::size_t axis : Slice(header.shape).free_axes()) {
      axes_.push_back({header.shape[axis], slice.first[axis], slice.shape[axis], stride});
      stride *= slice.shape[axis];
    }
    if (header.fortran_order) std::reverse(axes_.begin(), axes_.end());
    if (axes_.empty()) axes_.push_back({1, 0, 1, 1});
    enter_line();
  }

  /// Decodes those of the next elements that are in the slice into their places among its values.
  void decode(std::vector<unsigned char>& bytes, const ElementType& type, double* values) {
    Axis& along = axes_.front();
    for (std::size_t done = 0; done < bytes.size();) {
      const std::size_t end =
          std::min(along.length, along.index + (bytes.size() - done) / type.size());
      const std::size_t end_of_kept = is_kept_ ? std::min(end, along.first + along.kept) : 0;
      for (std::size_t n = std::max(along.index, along.first); n < end_of_kept; ++n) {
        values[start_ + (n - along.first) * along.stride] =
            type.decode(&bytes[done + (n - along.index) * type.size()]);
      }
      done += (end - along.index) * type.size();
      along.index = end % along.length;
      if (end < along.length) continue;
      for (std::size_t n = 1; n < axes_.size() && ++axes_[n].index == axes_[n].length; ++n)
        axes_[n].index = 0;
      enter_line();
    }
  }

 private:
  struct Axis {
    std::size_t length;
    std::size_t first;
    std::size_t kept;
    std::size_t stride;  ///< in the slice
    std::size_t index = 0;

    bool is_kept() const { return index >= first && index < first + kept; }
    std::size_t offset() const { return (index - first) * stride; }
  };

  void enter_line() {
    is_kept_ = std::all_of(axes_.begin() + 1, axes_.end(), std::mem_fn(&Axis::is_kept));
    start_ = 0;
    for (std::size_t n = 1; is_kept_ && n < axes_.size(); ++n) start_ += axes_[n].offset();
  }

  std::vector<Axis> axes_;  ///< the fastest first
  bool is_kept_ = true;
  std::size_t start_ = 0;
};

}  // namespace

Header read_header(Stream& stream) {
  if (take_text(stream, magic.size()) != magic) throw InputError("it is not a NumPy array");
  const std::size_t major = take_little_endian(stream, 1);
  const std::size_t minor = take_little_endian(stream, 1);
  if (major < 1 || major > 3) {
    throw InputError(fmt::format("it has the .npy version {}.{}; 1 to 3 are known", major, minor));
  }
  const std::size_t length = take_little_endian(stream, major == 1 ? 2 : 4);
  if (length > longest_header) throw InputError(damaged_header);
  const std::string dictionary = take_text(stream, length);
  const std::string_view type = after_key(dictionary, "descr");
  return {std::string(type.substr(0, type.find_first_of("'\""))),
          parse_truth(after_key(dictionary, "fortran_order")),
          parse_tuple(after_key(dictionary, "shape"))};
}

std::vector<double> read_values(Stream& stream, const Header& header, const Slice& slice) {
  const ElementType type(header.type);
  const double stored = Slice(header.shape).count();
  if (!(stored * type.size() <= static_cast<double>(stream.remaining))) {
    throw InputError(fmt::format("{}: {} bytes are too few for the shape ({})", cut_short,
                                 stream.remaining, fmt::join(header.shape, ", ")));
  }
  std::vector<double> values(slice.count());
  const auto count = static_cast<std::size_t>(stored);
  Lines lines(header, slice);
  std::vector<unsigned char> piece;
  for (std::size_t done = 0; done < count; done += elements_per_piece) {
    piece.resize(std::min(elements_per_piece, count - done) * type.size());
    take(stream, piece.data(), piece.size());
    lines.decode(piece, type, values.data());
  }
  return values;
}

}  // namespace kinemesh::npy
