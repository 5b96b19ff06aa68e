#include "io/data/vtk/xml_data.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "io/data/text/scanner.hpp"
#include "io/data/vtk/base64.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::vtk {
namespace {

constexpr const char* cut_short = "its data are cut short";

class ByteStream {
 public:
  ByteStream(Cursor data, const BinaryFormat& format) : rest_(data), format_(&format) {}

  void require(double count) const {
    if (count > decoded_.size() + rest_.bytes_left()) throw InputError(cut_short);
  }

  std::string bytes(double count) {
    require(count);
    const auto size = static_cast<std::size_t>(count);
    if (!format_->base64) return std::string(rest_.bytes(count));
    take_base64(rest_, size, decoded_);
    if (decoded_.size() < size) throw InputError(cut_short);
    std::string taken = std::exchange(decoded_, decoded_.substr(size));
    taken.resize(size);
    return taken;
  }

  std::vector<double> integers(double count) {
    const npy::ElementType type(fmt::format("{}u{}", format_->byte_order, format_->header_size));
    std::vector<double> values;
    decode_binary(bytes(count * type.size()), type, [&](double value) { values.push_back(value); });
    return values;
  }

 private:
  Cursor rest_;
  const BinaryFormat* format_;
  std::string decoded_;  ///< but not yet taken
};

void check_size(double claimed, std::size_t needed) {
  if (claimed == needed) return;
  throw InputError(fmt::format("it has {:.0f} bytes, but the extent needs {}", claimed, needed));
}

using Consume = std::function<void(const std::string& piece)>;

void read_plain(ByteStream& stream, std::size_t size, const Consume& consume) {
  constexpr std::size_t bytes_per_piece = 1 << 16;
  check_size(stream.integers(1).front(), size);
  stream.require(size);
  for (std::size_t done = 0; done < size; done += bytes_per_piece) {
    consume(stream.bytes(std::min(bytes_per_piece, size - done)));
  }
}

std::optional<std::string> inflated(const std::string& packed, std::size_t size) {
  if (size > highest_deflate_ratio * packed.size()) return std::nullopt;
  std::string bytes(size, '\0');
  uLongf length = size;
  const int status = uncompress(reinterpret_cast<Bytef*>(bytes.data()), &length,
                                reinterpret_cast<const Bytef*>(packed.data()), packed.size());
  if (status != Z_OK || length != size) return std::nullopt;
  return bytes;
}

void read_compressed(ByteStream& stream, std::size_t size, const Consume& consume) {
  const std::vector<double> header = stream.integers(3);
  const double blocks = header[0];
  const double block_size = header[1];
  const double last_size = header[2] > 0 ? header[2] : block_size;
  check_size(blocks > 0 ? (blocks - 1) * block_size + last_size : 0, size);
  stream.require(1.0 * size / highest_deflate_ratio);
  const std::vector<double> packed_sizes = stream.integers(blocks);
  for (std::size_t block = 0; block < packed_sizes.size(); ++block) {
    const auto length = static_cast<std::size_t>(block + 1 < blocks ? block_size : last_size);
    const auto bytes = inflated(stream.bytes(packed_sizes[block]), length);
    if (!bytes) throw InputError(fmt::format("its compressed block {} is damaged", block + 1));
    consume(*bytes);
  }
}

}  // namespace

void unpack(Cursor data, const BinaryFormat& format, const char* type, std::size_t count,
            const Sink& sink) {
  if (!format.compressor.empty() && format.compressor != "vtkZLibDataCompressor") {
    throw InputError(fmt::format("it is compressed by {}; save it with zlib, or uncompressed",
                                 text::excerpt(format.compressor)));
  }
  const npy::ElementType element(format.byte_order + std::string(type));
  std::string pending;  // a piece may end within a value
  const auto consume = [&](const std::string& piece) {
    pending += piece;
    decode_binary(pending, element, sink);
    pending.erase(0, pending.size() - pending.size() % element.size());
  };
  ByteStream stream(data, format);
  (format.compressor.empty() ? read_plain : read_compressed)(stream, count * element.size(),
                                                             consume);
}

}  // namespace kinemesh::vtk
