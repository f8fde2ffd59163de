#include "app/figures/gnuplot_program.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <stdexcept>
#include <system_error>

#include "app/store/disk.hpp"
#include "support/text.hpp"

namespace syncscape::plot {
namespace {

/// Unlike a pipe, it never makes either program wait for the other.
Descriptor memory_file() {
#ifdef MFD_CLOEXEC
  if (const int number = memfd_create("gnuplot", MFD_CLOEXEC); number >= 0) return Descriptor(number);
#endif
  // Old kernels and glibc before 2.27 lack that call. A file without a name does as well.
  std::string name = std::filesystem::temp_directory_path() / "syncscape-XXXXXX";
  const int number = mkostemp(name.data(), O_CLOEXEC);
  if (number < 0) throw std::system_error(errno, std::generic_category(), "cannot prepare gnuplot's input");
  unlink(name.c_str());
  return Descriptor(number);
}

/// The streams become its standard input, output and error.
pid_t start_gnuplot(const std::array<Descriptor, 3>& streams) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int k = 0; k < 3; ++k) posix_spawn_file_actions_adddup2(&actions, streams.at(k).number(), k);
  std::string name = "gnuplot";
  std::string option = "--default-settings";
  const std::array<char*, 3> arguments{name.data(), option.data(), nullptr};
  pid_t child = 0;
  const int failure = posix_spawnp(&child, name.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure == 0) return child;
  throw std::runtime_error(fmt::format(
      "figures need the program gnuplot, which {}\n  Install it, on Debian with 'apt install gnuplot-nox'.",
      failure == ENOENT ? "is not on the PATH"
                        : "cannot be started: " + std::generic_category().message(failure)));
}

}  // namespace

std::string run_gnuplot(std::string_view script) {
  const std::array streams{memory_file(), memory_file(), memory_file()};
  const auto& [input, image, messages] = streams;
  if (!input.write(script) || lseek(input.number(), 0, SEEK_SET) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot write gnuplot's input");
  const pid_t child = start_gnuplot(streams);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXFSZ)
    throw std::runtime_error(
        "cannot write the figure: it is over the limit on the size of files\n  Raise that limit, as with "
        "'ulimit -f'.");
  if (status == 0 && image.size() > 0) return image.read(0, image.size());
  const std::string said = messages.read(messages.size() - std::min<std::size_t>(messages.size(), 600), 600);
  throw std::runtime_error(
      fmt::format("gnuplot drew nothing; version 5.4 or later with cairo is needed\n  {}",
                  said.empty() ? "It gave no reason." : trim(said)));
}

}  // namespace syncscape::plot
