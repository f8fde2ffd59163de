#include "app/store/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <condition_variable>
#include <csignal>
#include <mutex>

#include "support/text.hpp"

namespace syncscape {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::seconds between_heartbeats(10);
constexpr std::chrono::minutes longest_silence(5);

/// Containers on one machine can share its name, but not the numbers of their processes.
std::string this_machine() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  std::error_code unknown;
  return fmt::format("{} {}", name.data(), fs::read_symlink("/proc/self/ns/pid", unknown).string());
}

bool is_at_work(const fs::path& owner) {
  std::error_code gone;
  const auto touched = fs::last_write_time(owner, gone);
  if (gone || fs::file_time_type::clock::now() - touched > longest_silence) return false;
  const std::string content = Descriptor(owner, O_RDONLY).read(0, 1024);
  const std::vector<std::string_view> lines = split(content, '\n');
  const double process =
      lines.size() == 3 && lines[0] == this_machine() ? parse_number(lines[1]).value_or(0) : 0;
  return !(process >= 1 && process < 0x1p31) || kill(static_cast<pid_t>(process), 0) == 0 || errno != ESRCH;
}

}  // namespace

FolderLock::FolderLock(const fs::path& folder) : file_(folder / "lock", O_RDWR | O_CREAT), cause_(errno) {
  if (file_) acquire(folder);
}

FolderLock::~FolderLock() {
  heartbeat_ = {};
  if (!own_file_.empty()) unlink(own_file_.c_str());
}

void FolderLock::acquire(const fs::path& folder) {
  state_ = State::taken_by_another;
  const bool has_flock = flock(file_.number(), LOCK_EX | LOCK_NB) == 0;
  if (!has_flock && errno == EWOULDBLOCK) return;
  // Its last holder may have removed it.
  struct stat status{};
  if (fstat(file_.number(), &status) != 0 || status.st_nlink == 0) return;

  fs::path owner;
  std::error_code unknown;
  for (int number = 0; fs::exists(owner = folder / fmt::format("owner-{}", number), unknown); ++number) {
    if (is_at_work(owner)) other_owner_ = owner;
  }
  if (!other_owner_.empty()) return;
  if (!has_flock) return become_owner(owner);
  state_ = State::held;
}

void FolderLock::become_owner(const fs::path& path) {
  Descriptor file(path, O_WRONLY | O_CREAT | O_EXCL);
  if (!file && errno == EEXIST) return;
  if (file) own_file_ = path;
  if (!file || !file.write(fmt::format("{}\n{}\n", this_machine(), getpid())) || !file.close()) {
    cause_ = errno;
    state_ = State::failed;
    return;
  }
  state_ = State::held;
  heartbeat_ = std::jthread([path](const std::stop_token& over) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any alarm;
    while (!alarm.wait_for(lock, over, between_heartbeats, [&] { return over.stop_requested(); }))
      utimensat(AT_FDCWD, path.c_str(), nullptr, 0);
  });
}

}  // namespace syncscape
