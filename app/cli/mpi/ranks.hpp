// The processes that mpirun or srun started, and messages between rank 0 and the others.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace syncscape {

/// Whether a launcher such as mpirun started this process among others.
bool is_one_of_several();

/// MPI is started only if there are several. One thread at a time may use it.
class Ranks {
 public:
  struct Message {
    int from;
    std::string bytes;
  };

  Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  /// Waits for the others.
  ~Ranks();

  int count() const { return count_; }
  int own() const { return own_; }
  /// This rank's share of its machine.
  int cores() const;

  static void send(int to, std::string_view bytes);
  /// Waits without keeping a core busy.
  static Message receive();

 private:
  int count_ = 1;
  int own_ = 0;
  int on_this_machine_ = 1;
  bool has_started_ = false;
};

}  // namespace syncscape
