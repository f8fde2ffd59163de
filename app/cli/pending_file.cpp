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

}  // namespace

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
