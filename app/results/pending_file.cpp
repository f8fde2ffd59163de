#include "app/results/pending_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <optional>
#include <ostream>

namespace syncscape {
namespace {

namespace fs = std::filesystem;

std::atomic<const char*> file_to_remove = nullptr;

void remove_and_end(int signal) {
  if (const char* path = file_to_remove.load()) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void remove_on_signals(const char* path) {
  file_to_remove = path;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // A signal that is ignored, as under nohup, stays so.
    if (std::signal(signal, remove_and_end) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

/// False, with errno set, if it fails.
bool sync_to_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool synced = fsync(descriptor) == 0;
  return close(descriptor) == 0 && synced;
}

/// Creates an empty file, unless the name is taken. Two programs cannot both succeed.
bool claim(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  return descriptor >= 0 && close(descriptor) == 0;
}

fs::path move_aside(const fs::path& path) {
  for (int number = 1;; ++number) {
    fs::path aside = path;
    aside.replace_extension(fmt::format("{}{}", number, path.extension().string()));
    if (claim(aside)) {
      fs::rename(path, aside);
      return aside;
    }
    if (errno != EEXIST)
      throw std::system_error(errno, std::generic_category(), "cannot create " + aside.string());
  }
}

}  // namespace

PendingFile::PendingFile(fs::path target, const Place& named_at) : target_(std::move(target)) {
  const auto refuse = [&](std::string_view cause) {
    return InputError(named_at, fmt::format("cannot write '{}': {}", target_.string(), cause),
                      "Name a file in a folder that exists and that you may write to, with -o FILE.");
  };
  std::error_code unknown;
  const fs::file_status status = fs::status(target_, unknown);
  if (fs::is_directory(status) || !target_.has_filename()) throw refuse("it is a folder");
  if (fs::exists(status) && !fs::is_regular_file(status)) throw refuse("it is not an ordinary file");
  for (int number = 0;; ++number) {
    temporary_ = fmt::format("{}.partial-{}", target_.string(), number);
    if (claim(temporary_)) break;
    if (errno != EEXIST) throw refuse(std::generic_category().message(errno));
  }
  remove_on_signals(temporary_.c_str());
}

PendingFile::~PendingFile() {
  if (file_to_remove.exchange(nullptr) != nullptr) unlink(temporary_.c_str());
}

void PendingFile::commit(bool overwrite, std::ostream& messages) {
  if (!sync_to_disk(temporary_))
    throw std::system_error(errno, std::generic_category(), "cannot write " + target_.string());
  // From here the file is whole, and if renaming fails the message says where it is.
  file_to_remove = nullptr;
  std::optional<fs::path> aside;
  try {
    if (!overwrite && fs::exists(target_)) aside = move_aside(target_);
    fs::rename(temporary_, target_);
  } catch (const std::system_error& error) {
    throw std::runtime_error(fmt::format("{}\n  The result is whole, in {}.", error.what(), temporary_));
  }
  // Some file systems cannot sync a folder, and there nothing more can be done.
  sync_to_disk(fs::absolute(target_).parent_path());
  if (aside) messages << fmt::format("The earlier {} is now {}.\n", target_.string(), aside->string());
}

}  // namespace syncscape
