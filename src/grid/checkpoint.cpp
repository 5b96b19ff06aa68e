#include "grid/checkpoint.hpp"

#include <fmt/format.h>

#include <cstring>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "build_facts.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

constexpr std::size_t seal_length = 16;

[[noreturn]] void refuse() {
  throw InputError("its restart state is damaged, or comes from another version of kinemesh");
}

}  // namespace

Checkpoint::Checkpoint(SealedState sealed, Ranks* ranks)
    : ranks_(ranks),
      bytes_(std::move(sealed.values)),
      arrays_(std::move(sealed.arrays)),
      restores_(true) {
  const std::size_t size = bytes_.size() - std::min(bytes_.size(), seal_length);
  const std::string seal = bytes_.substr(size);
  bytes_.resize(size);
  if (seal != seal_of_all()) refuse();
}

/// It covers the version, since another may keep other things.
std::string Checkpoint::seal_of_all() const {
  const std::hash<std::string_view> hash;
  double of_rows = 0;  // a sum of whole numbers, which no order changes
  for (const KeptArray& array : arrays_) {
    for (int n = array.owned.first; n < array.owned.end; ++n)
      of_rows += static_cast<double>(hash({array.row(n), array.row_bytes}) * (2 * n + 1) >> 36);
  }
  const auto of_arrays = static_cast<std::size_t>(over_ranks<Sum>(ranks_, of_rows));
  return fmt::format("{:0{}x}", hash(bytes_) ^ hash(build_facts::version) ^ of_arrays, seal_length);
}

SealedState Checkpoint::seal() {
  bytes_ += seal_of_all();
  return {std::move(bytes_), std::move(arrays_)};
}

void Checkpoint::finish() const {
  if (used_ != bytes_.size() || arrays_used_ != arrays_.size()) refuse();
}

void Checkpoint::keep_one(std::vector<bool>& flags) {
  std::string bytes(flags.begin(), flags.end());
  keep_one(bytes);
  flags.assign(bytes.begin(), bytes.end());
}

void Checkpoint::keep_one(std::string& text) {
  text.resize(keep_count(text.size()));
  keep_bytes(text.data(), text.size());
}

void Checkpoint::keep_one(Array<>& array) {
  const Extent nodes = array.extent();
  if (nodes.axis(0).ghosts != 1) throw std::logic_error("format 1 keeps one layer of ghosts");
  const int rows = nodes.undivided().padded().rows();
  const Blocks* blocks = nodes.axis(1).blocks;
  const std::size_t row_bytes = array.row_stride() * sizeof(double);
  if (!restores_)
    arrays_.emplace_back(rows, row_bytes, blocks != nullptr ? &blocks->partition() : nullptr);
  if (arrays_used_ == arrays_.size()) refuse();
  KeptArray& kept = arrays_[arrays_used_++];
  if (kept.rows != rows || kept.row_bytes != row_bytes) refuse();
  double* device = array.address({-1, nodes.padded()[1].first, nodes.padded()[2].first});
  if (restores_) {
    memory::copy_to_device(device, kept.bytes.data(), kept.bytes.size());
  } else {
    memory::copy_to_host(kept.bytes.data(), device, kept.bytes.size());
  }
}

std::size_t Checkpoint::keep_count(std::size_t count) {
  keep_one(count);
  if (restores_ && count > bytes_.size() - used_) refuse();
  return count;
}

void Checkpoint::keep_bytes(void* item, std::size_t size) {
  char* place = advance(size);
  std::memcpy(restores_ ? item : place, restores_ ? place : item, size);
}

char* Checkpoint::advance(std::size_t size) {
  if (!restores_) bytes_.resize(used_ + size);
  if (size > bytes_.size() - used_) refuse();
  return bytes_.data() + std::exchange(used_, used_ + size);
}

}  // namespace kinemesh
