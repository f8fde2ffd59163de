// The processes that mpirun or srun started, and messages between rank 0 and the others.
#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace syncscape {

/// How many processes a launcher such as mpirun or srun started together with this one, by its variables.
int started_processes();

/// Whether that launcher speaks some MPI's protocol.
bool is_launched_for_mpi();

/// For a process that is one of several and cannot share its work.
void warn_of_unshared_work(std::ostream& messages);

/// MPI is started only if there are several. One thread at a time may use it.
class Ranks {
 public:
  struct Message {
    int from;
    std::string bytes;
  };

  /// With a command line, each rank counts as alone unless all have that same one, in the same folder.
  explicit Ranks(const std::optional<std::vector<std::string>>& command_line);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  /// Waits for the others.
  ~Ranks();

  int count() const { return count_; }
  int own() const { return own_; }
  /// Whether this process was started among others that its MPI library cannot reach.
  bool is_under_other_launcher() const { return started_processes() > 1 && reached_ == 1; }
  /// This rank's share of its machine.
  int cores() const;

  static void send(int to, std::string_view bytes);
  /// Waits without keeping a core busy.
  static Message receive();

 private:
  int reached_ = 1;
  int count_ = 1;
  int own_ = 0;
  int on_this_machine_ = 1;
  bool has_started_ = false;
};

}  // namespace syncscape
