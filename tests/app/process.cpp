#include "tests/app/process.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <thread>

namespace syncscape {
namespace {

std::string all_written_to(FILE* file) {
  std::string text(lseek(fileno(file), 0, SEEK_END), '\0');
  if (pread(fileno(file), text.data(), text.size(), 0) < 0)
    throw std::runtime_error("cannot read the output");
  return text;
}

}  // namespace

Process::Process(const Words& arguments, const Words& launcher)
    : out_(std::tmpfile(), std::fclose), errors_(std::tmpfile(), std::fclose) {
  Words words = launcher;
  words.emplace_back(SYNCSCAPE_PROGRAM);
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(out_.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(errors_.get()), STDERR_FILENO);
  // Tests that run in the background would pass on a SIGINT that is ignored.
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  const int failure = posix_spawnp(&id_, words[0].c_str(), &actions, &attributes, pointers.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::system_error(failure, std::generic_category(), "cannot start " + words[0]);
}

Process::~Process() {
  send(SIGKILL);
  reap(0);
}

void Process::reap(int options) {
  int status = 0;
  if (status_ < 0 && waitpid(id_, &status, options) == id_)
    status_ = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

bool Process::is_running() {
  reap(WNOHANG);
  return status_ < 0;
}

bool Process::runs_until(const std::function<bool()>& condition) {
  while (is_running() && !condition()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return is_running();
}

void Process::send(int signal) {
  if (is_running()) kill(id_, signal);
}

Outcome Process::wait() {
  reap(0);
  return {status_, all_written_to(out_.get()), all_written_to(errors_.get())};
}

Words two_ranks() {
#ifdef SYNCSCAPE_MPIEXEC
  return {"env",
          "OMPI_ALLOW_RUN_AS_ROOT=1",
          "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
          "OMPI_MCA_rmaps_base_oversubscribe=1",
          "OMPI_MCA_plm_rsh_agent=false",
          "OMPI_MCA_btl=self,vader",
          SYNCSCAPE_MPIEXEC,
          "-n",
          "2"};
#else
  return {};
#endif
}

Words with_fault(const std::string& fault) {
  return {"env", "LD_PRELOAD=" SYNCSCAPE_FAULTY_SYSTEM, "ASAN_OPTIONS=verify_asan_link_order=0",
          "FAULT=" + fault};
}

Outcome interrupt_when(const Words& arguments, int signal, const std::function<bool()>& condition) {
  Process process(arguments);
  if (!process.runs_until(condition))
    throw std::runtime_error("the program ended too early: " + process.wait().errors);
  process.send(signal);
  return process.wait();
}

bool has_whole_file(const std::string& folder) {
  std::error_code none;
  return std::ranges::any_of(std::filesystem::directory_iterator(folder, none),
                             [](const auto& entry) { return !entry.path().has_extension(); });
}

}  // namespace syncscape
