#include "app/cases/temporary_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>

namespace syncscape {
namespace {

[[noreturn]] void remove_when_closed(int pipe_end, const std::filesystem::path& folder) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) std::signal(signal, SIG_IGN);
  char nothing = 0;
  while (read(pipe_end, &nothing, 1) < 0 && errno == EINTR) {
  }
  std::error_code left_to_the_system;
  std::filesystem::remove_all(folder, left_to_the_system);
  std::_Exit(0);
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
  const char* named = std::getenv("TMPDIR");
  const std::filesystem::path parent = named != nullptr && *named != '\0' ? named : "/tmp";
  std::string name = std::filesystem::absolute(parent / "syncscape-XXXXXX");
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error(
        fmt::format("cannot make a temporary folder in {}: {}\n  Set TMPDIR to a folder that can be written.",
                    parent.string(), std::generic_category().message(errno)));
  }
  path_ = name;
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return;
  lifeline_ = ends[1];
  remover_ = fork();
  if (remover_ == 0) {
    close(lifeline_);
    remove_when_closed(ends[0], path_);
  }
  close(ends[0]);
}

TemporaryFolder::~TemporaryFolder() {
  // There may be no child, if processes are rationed.
  std::error_code left_to_the_system;
  std::filesystem::remove_all(path_, left_to_the_system);
  if (lifeline_ >= 0) close(lifeline_);
  if (remover_ > 0) waitpid(remover_, nullptr, 0);
}

}  // namespace syncscape
