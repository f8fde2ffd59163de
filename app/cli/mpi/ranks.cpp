#include "app/cli/mpi/ranks.hpp"

#ifdef SYNCSCAPE_MPI
#include <mpi.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "support/errors.hpp"
#include "support/tasks.hpp"
#include "support/text.hpp"

namespace syncscape {

bool is_one_of_several() {
  const auto exceeds_one = [](const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && parse_number(value).value_or(0) > 1;
  };
  return exceeds_one("OMPI_COMM_WORLD_SIZE") || exceeds_one("PMI_SIZE") ||
         (std::getenv("PMIX_RANK") != nullptr && exceeds_one("SLURM_STEP_NUM_TASKS"));
}

int Ranks::cores() const {
  if (count_ == 1) return available_threads();
  return std::clamp(static_cast<int>(std::thread::hardware_concurrency()) / on_this_machine_, 1,
                    available_threads());
}

#ifdef SYNCSCAPE_MPI

namespace {

/// MPI counts in int, so a message goes in pieces. A shorter piece is the last.
constexpr int piece_bytes = 1 << 26;

}  // namespace

Ranks::Ranks() : has_started_(is_one_of_several()) {
  if (!has_started_) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED)
    throw std::runtime_error(
        "this MPI library does not allow threads\n  Build syncscape with one that does.");
  MPI_Comm_size(MPI_COMM_WORLD, &count_);
  MPI_Comm_rank(MPI_COMM_WORLD, &own_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &on_this_machine_);
  MPI_Comm_free(&machine);
}

Ranks::~Ranks() {
  if (has_started_) MPI_Finalize();
}

void Ranks::send(int to, std::string_view bytes) {
  for (int size = piece_bytes; size == piece_bytes; bytes.remove_prefix(size)) {
    size = static_cast<int>(std::min<std::size_t>(bytes.size(), piece_bytes));
    MPI_Send(bytes.data(), size, MPI_BYTE, to, 0, MPI_COMM_WORLD);
  }
}

Ranks::Message Ranks::receive() {
  using std::chrono::microseconds;
  MPI_Status status;
  int has_come = 0;
  for (microseconds pause(0); has_come == 0; pause = std::min(pause + microseconds(10), microseconds(1000))) {
    std::this_thread::sleep_for(pause);
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_come, &status);
  }
  Message message{status.MPI_SOURCE};
  for (int size = piece_bytes; size == piece_bytes;) {
    MPI_Probe(message.from, 0, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_BYTE, &size);
    message.bytes.resize(message.bytes.size() + size);
    MPI_Recv(message.bytes.data() + message.bytes.size() - size, size, MPI_BYTE, message.from, 0,
             MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }
  return message;
}

#else

Ranks::Ranks() {
  if (!is_one_of_several()) return;
  throw InputError({}, "this syncscape was built without MPI, so each rank would do the whole study",
                   "Run it without mpirun, or install an MPI library and build it again.");
}

Ranks::~Ranks() = default;

void Ranks::send(int /*to*/, std::string_view /*bytes*/) { throw std::logic_error("there is no other rank"); }

Ranks::Message Ranks::receive() { throw std::logic_error("there is no other rank"); }

#endif

}  // namespace syncscape
