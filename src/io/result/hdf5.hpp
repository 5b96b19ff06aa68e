// The part of HDF5 that results need, with exceptions in place of error codes.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "kernels/halo/blocks.hpp"

namespace kinemesh::hdf5 {

/// The message is the cause alone; the caller adds the file.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Shape = std::vector<std::size_t>;

/// Throws the cause of the last call's failure.
[[noreturn]] void fail();

/// What a call of HDF5 returned, unless that means failure.
template <class Code>
Code checked(Code code) {
  if (code < 0) fail();
  return code;
}

/// Whether a file claims to be HDF5.
bool has_signature(const std::filesystem::path& file);

/// Whether HDF5 would lock this file. Users of Lustre and NFS often switch that off.
bool locks(const std::filesystem::path& file);

/// Owns the identifier of any HDF5 object.
class Id {
 public:
  /// Throws if the call that returned `id` failed.
  explicit Id(std::int64_t id);
  ~Id();
  Id(Id&&) = delete;

  operator std::int64_t() const { return id_; }

  /// Lets go of the object now, and throws if that fails.
  void close();
  /// Leaves the object open.
  void abandon() { id_ = -1; }

 private:
  std::int64_t id_;
};

/// Attributes are those of the root. A series is a dataset of doubles that grows along its first
/// axis, one frame at a time.
///
/// Ranks that write a file together all make the same calls. Where a call takes `rows`, each passes
/// its own rows of the frame; any other values are taken from the first rank.
class File {
 public:
  enum class Mode { read, create, update };

  File(const std::filesystem::path& file, Mode mode, Ranks* ranks = nullptr);
  ~File();
  File(File&&) = delete;

  const Id& id() const { return id_; }

  bool has_attribute(const char* name) const;
  int integer_attribute(const char* name) const;
  std::string text_attribute(const char* name) const;
  std::array<double, 2> pair_attribute(const char* name) const;
  void set_attribute(const char* name, const std::array<double, 2>& pair);
  void set_attribute(const char* name, int value);
  void set_attribute(const char* name, const std::string& text);

  bool has(const char* member_of_root) const;
  void remove(const char* path);

  /// The group remembers the order in which its members are added.
  void create_group(const char* path);
  std::vector<std::string> members(const char* group) const;

  void write_all(const std::string& path, const std::vector<double>& values);
  void write_bytes(const char* path, const std::string& bytes);
  std::string read_bytes(const char* path) const;
  /// Some rows of a table of bytes.
  void write_rows(const std::string& path, const Shape& table, Span rows, const char* bytes);
  void read_rows(const std::string& path, Span rows, char* bytes) const;
  /// `together` is how many frames are stored in one piece.
  void create_series(const std::string& path, const Shape& frame, std::size_t together = 1);
  void append_frames(const std::string& path, const double* values, std::size_t count,
                     std::optional<Span> rows = {});
  void append_frame(const std::string& path, const double* values, std::optional<Span> rows = {}) {
    append_frames(path, values, 1, rows);
  }
  void shorten_series(const std::string& path, std::size_t length);
  Shape shape(const std::string& path) const;
  std::vector<double> read_frame(const std::string& path, std::size_t index,
                                 std::optional<Span> rows = {}) const;
  std::vector<double> read_all(const std::string& path) const;

  /// Unlike the destructor, it reports a failure to write. Nothing may be called afterwards.
  void close();

 private:
  /// Where the values of a read or a write lie in a dataset, and in memory.
  struct Selection;

  void write_list(const std::string& path, std::int64_t stored, std::int64_t native,
                  const void* values, std::size_t count);
  void write(const Id& dataset, std::int64_t type, const Selection& selection, const void* values);

  Ranks* ranks_;
  Id id_;
};

}  // namespace kinemesh::hdf5
