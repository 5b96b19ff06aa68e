#include "io/file_system.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#ifdef __linux__
#include <linux/magic.h>
#include <sys/vfs.h>
#endif

namespace kinemesh {
namespace {

/// Negative if the file could not be opened; any call then fails.
class Descriptor {
 public:
  Descriptor(const std::filesystem::path& path, int mode)
      : number_(open(path.c_str(), mode | O_CLOEXEC)) {}
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  Descriptor(Descriptor&&) = delete;

  operator int() const { return number_; }

 private:
  int number_;
};

#ifdef __linux__
bool is_local(int file) {
  constexpr unsigned zfs = 0x2fc12fc1;
  struct statfs system {};
  if (fstatfs(file, &system) != 0) return false;
  switch (static_cast<unsigned>(system.f_type)) {
    case BTRFS_SUPER_MAGIC:
    case EXT4_SUPER_MAGIC:
    case F2FS_SUPER_MAGIC:
    case OVERLAYFS_SUPER_MAGIC:
    case TMPFS_MAGIC:
    case XFS_SUPER_MAGIC:
    case zfs:
      return true;
    default:
      return false;
  }
}
#endif

}  // namespace

Readers readers_of([[maybe_unused]] const std::filesystem::path& file) {
#ifdef __linux__
  const Descriptor opened(file, O_RDWR);
  // Linux leases a file only to its sole user. It would tell of a newcomer by SIGIO, which kills.
  if (is_local(opened) && fcntl(opened, F_SETSIG, SIGURG) == 0) {
    if (fcntl(opened, F_SETLEASE, F_WRLCK) == 0) return Readers::none;
    if (errno == EAGAIN) return Readers::some;
  }
#endif
  return Readers::unknown;
}

bool can_be_locked(const std::filesystem::path& file) {
  const Descriptor opened(file, O_RDONLY);
  return flock(opened, LOCK_SH | LOCK_NB) == 0 || errno == EWOULDBLOCK;
}

std::error_code force_to_disk(const std::filesystem::path& path) {
  const Descriptor opened(path, O_RDONLY);
  if (opened >= 0 && (fsync(opened) == 0 || errno == EINVAL || errno == ENOTSUP)) return {};
  if (errno == EACCES) return {};  // a directory that may be written to, but not listed
  return {errno, std::generic_category()};
}

}  // namespace kinemesh
