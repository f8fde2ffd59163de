#include "app/cli/mpi/ranks.hpp"

#ifdef SYNCSCAPE_MPI
#include <mpi.h>
#endif

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "support/archive.hpp"
#include "support/errors.hpp"
#include "support/tasks.hpp"
#include "support/text.hpp"

namespace syncscape {

namespace {

int launcher_count(const char* variable) {
  const char* value = std::getenv(variable);
  const double count = value != nullptr ? parse_number(value).value_or(1) : 1;
  return count > 1 && count < 1e9 ? static_cast<int>(count) : 1;
}

}  // namespace

int started_processes() {
  // Under srun the variable of the step outlives an mpirun that starts fewer.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return launcher_count("OMPI_COMM_WORLD_SIZE");
  return launcher_count(std::getenv("PMI_SIZE") != nullptr ? "PMI_SIZE" : "SLURM_STEP_NUM_TASKS");
}

bool is_launched_for_mpi() {
  return started_processes() > 1 &&
         std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"},
                             [](const char* variable) { return std::getenv(variable) != nullptr; });
}

void warn_of_unshared_work(std::ostream& messages) {
  messages << "warning: This is one of " << started_processes()
           << " processes that a launcher started, but they cannot share this work, so each does all of it. "
              "Studies are "
              "shared under the mpirun of the MPI library that syncscape was built with, or under srun "
              "--mpi=pmix.\n";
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

bool is_same_on_all_ranks(std::vector<std::string> words) {
  std::error_code unknown;
  words.push_back(std::filesystem::current_path(unknown));
  const std::uint64_t sum = checksum(to_bytes(words));
  std::array<std::uint64_t, 2> bits{sum, ~sum};
  MPI_Allreduce(MPI_IN_PLACE, bits.data(), 2, MPI_UINT64_T, MPI_BAND, MPI_COMM_WORLD);
  return bits[0] == ~bits[1];
}

}  // namespace

Ranks::Ranks(const std::optional<std::vector<std::string>>& command_line)
    : has_started_(is_launched_for_mpi()) {
  if (!has_started_) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED)
    throw std::runtime_error(
        "this MPI library does not allow threads\n  Build syncscape with one that does.");
  MPI_Comm_size(MPI_COMM_WORLD, &reached_);
  if (command_line && !is_same_on_all_ranks(*command_line)) return;
  count_ = reached_;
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

Ranks::Ranks(const std::optional<std::vector<std::string>>& command_line) {
  if (command_line || !is_launched_for_mpi()) return;
  throw InputError({}, "this syncscape was built without MPI, so each rank would do the whole study",
                   "Run it without mpirun, or install an MPI library and build it again.");
}

Ranks::~Ranks() = default;

void Ranks::send(int /*to*/, std::string_view /*bytes*/) { throw std::logic_error("there is no other rank"); }

Ranks::Message Ranks::receive() { throw std::logic_error("there is no other rank"); }

#endif

}  // namespace syncscape
