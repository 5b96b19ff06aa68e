#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace kinemesh {

/// The message for a failure to write. Without a cause, it gives that of the last system call.
std::string cannot_write(const std::filesystem::path& file, std::string_view cause = {});

/// The temporary name of a PendingFile.
std::filesystem::path partial_name(std::filesystem::path file);

/// A file that is written under a temporary name, so that its own name only ever holds a whole
/// version. Unless the process is killed, nothing else is left behind.
class PendingFile {
 public:
  /// Throws InputError if `destination` cannot be written.
  explicit PendingFile(std::filesystem::path destination);
  ~PendingFile();
  PendingFile(PendingFile&&) = delete;

  /// Every file that is created or replaced on the way to `destination`.
  static std::vector<std::filesystem::path> files_touched(const std::filesystem::path& destination);

  const std::filesystem::path& destination() const { return destination_; }
  /// Where to write.
  std::filesystem::path partial() const;

  /// For a file whose bytes are all at hand.
  void write(std::string_view bytes) const;

  /// Waits until what this machine has written is on the disk.
  static void force(const std::filesystem::path& destination);

  /// Moves the file to its destination, in one step that a power cut does not undo or leave
  /// halfway.
  void commit() const;

  enum class Care {
    full,          ///< a version that may have a reader is not written to again
    trusts_locks,  ///< it is, unless the system knows of one; the caller then tries the lock
    little         ///< nor is it forced to the disk: for what is read at once, and can be made anew
  };

  /// Commits, and makes the version that is displaced the partial file, which then needs only the
  /// latest changes to become the next. False if that version is gone instead: the file system has
  /// lost it, or it is left to a reader.
  bool exchange(Care care) const;

 private:
  void take_name() const;
  void remove_drafts() const;

  std::filesystem::path destination_;
};

}  // namespace kinemesh
