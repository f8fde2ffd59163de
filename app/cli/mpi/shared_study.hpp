// Shares a study among MPI ranks. Rank 0 has the scheduler and the store; each of the others asks, and waits
// for an answer.
#pragma once

#include <filesystem>

#include "app/cli/mpi/ranks.hpp"
#include "app/scenario/plan.hpp"
#include "app/study/context.hpp"

namespace syncscape {

/// The part of rank 0.
class Coordinator final : public Coworkers {
 public:
  Coordinator(const Ranks& ranks, int threads)
      : present_(ranks.count() - 1), threads_(threads * ranks.count()) {}
  Coordinator(const Coordinator&) = delete;
  Coordinator& operator=(const Coordinator&) = delete;
  /// Sends away any rank that still waits.
  ~Coordinator() override;

  int threads() const override { return threads_; }
  void serve(const Plan& plan, Dispatcher& dispatcher, std::stop_source halt) override;

 private:
  int present_;
  int threads_;
};

/// The part of any other rank. Its failures are for rank 0 to report. It takes designed networks from the
/// saved work of `resumed_result`, unless that is empty.
void assist(const std::function<Scenario()>& read_scenario, const std::function<StudyRequest()>& read_request,
            const std::filesystem::path& resumed_result, const Context& context);

}  // namespace syncscape
