#include "app/cli/pending_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <fstream>

#include "app/store/disk.hpp"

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

/// Does nothing if another program has just moved it.
void move_aside(const fs::path& path, std::ostream& messages) try {
  for (int number = 1;; ++number) {
    fs::path aside = path;
    aside.replace_extension(fmt::format("{}{}", number, path.extension().string()));
    if (!rename_if_free(path, aside)) continue;
    messages << fmt::format("The earlier {} is now {}.\n", path.string(), aside.string());
    return;
  }
} catch (const fs::filesystem_error& error) {
  if (error.code() != std::errc::no_such_file_or_directory) throw;
}

}  // namespace

void require_file_name(const fs::path& target, const Place& named_at) {
  std::error_code unknown;
  const fs::file_status status = fs::status(target, unknown);
  if (fs::is_directory(status) || !target.has_filename())
    throw unwritable(target, "it is a folder", named_at);
  if (fs::exists(status) && !fs::is_regular_file(status))
    throw unwritable(target, "it is not an ordinary file", named_at);
}

void publish(const fs::path& temporary, const fs::path& target, bool overwrite, std::ostream& messages) {
  if (!sync_to_disk(temporary)) fail_to_write(target);
  try {
    if (overwrite) fs::rename(temporary, target);
    while (!overwrite && !rename_if_free(temporary, target)) move_aside(target, messages);
  } catch (const std::system_error& error) {
    throw std::runtime_error(
        fmt::format("{}\n  The result is whole, in {}.", error.what(), temporary.string()));
  }
  // Some file systems cannot sync a folder, and there nothing more can be done.
  sync_to_disk(fs::absolute(target).parent_path());
}

PendingFile::PendingFile(fs::path target, const Place& named_at) : target_(std::move(target)) {
  require_file_name(target_, named_at);
  for (int number = 0;; ++number) {
    temporary_ = fmt::format("{}.partial-{}", target_.string(), number);
    if (Descriptor(temporary_, O_WRONLY | O_CREAT | O_EXCL)) break;
    if (errno != EEXIST) throw unwritable(target_, std::generic_category().message(errno), named_at);
  }
  remove_on_signals(temporary_.c_str());
}

PendingFile::~PendingFile() {
  if (file_to_remove.exchange(nullptr) != nullptr) unlink(temporary_.c_str());
}

void PendingFile::commit(bool overwrite, std::ostream& messages) {
  file_to_remove = nullptr;
  publish(temporary_, target_, overwrite, messages);
}

void write_whole_file(const fs::path& target, const Place& named_at, bool overwrite, std::ostream& messages,
                      const std::function<void(std::ostream&)>& write) {
  PendingFile pending(target, named_at);
  std::ofstream file(pending.temporary(), std::ios::binary);
  write(file);
  file.close();
  if (!file) throw std::runtime_error(fmt::format("cannot write {}; the disk may be full", target.string()));
  pending.commit(overwrite, messages);
}

}  // namespace syncscape
