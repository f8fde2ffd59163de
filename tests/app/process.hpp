// The built program in a process of its own, for what cannot be done to the tests' process.
#pragma once

#include <sys/types.h>

#include "tests/app/cli_session.hpp"

namespace syncscape {

class Process {
 public:
  /// `launcher` comes before the program on the command line, as "mpirun", "env" or "prlimit" does.
  explicit Process(const Words& arguments, const Words& launcher = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  /// Kills it if it is still running.
  ~Process();

  bool is_running();
  /// False if it ended first.
  bool runs_until(const std::function<bool()>& condition);
  void send(int signal);
  /// The status is 128 + N if signal N ended it.
  Outcome wait();

 private:
  void reap(int options);

  std::unique_ptr<FILE, int (*)(FILE*)> out_;
  std::unique_ptr<FILE, int (*)(FILE*)> errors_;
  pid_t id_ = 0;
  int status_ = -1;
};

/// The launcher of two ranks. Empty in a build without MPI.
Words two_ranks();

/// The launcher of a program whose system calls fail in one of the ways of tests/app/faulty_system.cpp.
Words with_fault(const std::string& fault);

/// Starts the program, and sends the signal once the condition holds. Throws if it ends before that.
Outcome interrupt_when(const Words& arguments, int signal, const std::function<bool()>& condition);

/// Whether the folder has a file other than one that is being written.
bool has_whole_file(const std::string& folder);

}  // namespace syncscape
