// A library to preload, which makes system calls fail as they do on a network file system. FAULT says how:
//   close: closing a log of some size reports a full quota.
//   loss: one long write to a log is dropped with its header, and nothing is reported.
//   flock: there are no locks.
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <string>
#include <string_view>

namespace {

bool is_fault(std::string_view name) {
  const char* fault = std::getenv("FAULT");
  return fault != nullptr && fault == name;
}

/// 0 if the file is no log.
off_t log_size(int file) {
  std::array<char, 4096> path{};
  struct stat status{};
  const bool is_known =
      readlink(("/proc/self/fd/" + std::to_string(file)).c_str(), path.data(), path.size() - 1) > 0;
  return is_known && std::string_view(path.data()).ends_with("/log-0") && fstat(file, &status) == 0
             ? status.st_size
             : 0;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved.
extern "C" int close(int file) {
  const bool fails = is_fault("close") && log_size(file) > 10'000;
  const auto status = static_cast<int>(syscall(SYS_close, file));
  if (!fails) return status;
  errno = EDQUOT;
  return -1;
}

extern "C" ssize_t write(int file, const void* bytes, size_t count) {
  constexpr off_t frame_header = 24;
  static std::atomic_flag has_struck;
  if (is_fault("loss") && count > 10'000 && log_size(file) > 0 && !has_struck.test_and_set())
    return ftruncate(file, log_size(file) - frame_header) == 0 ? static_cast<ssize_t>(count) : -1;
  return syscall(SYS_write, file, bytes, count);
}

extern "C" int flock(int file, int operation) {
  if (!is_fault("flock")) return static_cast<int>(syscall(SYS_flock, file, operation));
  errno = ENOSYS;
  return -1;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
