#include "app/study/cluster.hpp"

#include <fmt/core.h>

#include "app/study/identity.hpp"
#include "app/study/worker.hpp"
#include "sim/kernels/kernels.hpp"

namespace syncscape {
namespace {

enum class Question : std::uint8_t { join, next, samples, checkpoint, finish, warn, progress, leave };

struct Request {
  Question question = Question::leave;
  Job job;
  std::string content;  ///< on leaving, the failure if there was one
  double progress = 0;

  void archive(Archive& io) { io(question, job, content, progress); }
};

struct Answer {
  bool stop = false;
  std::optional<Assignment> assignment;
  std::string instruction_set;

  void archive(Archive& io) { io(stop, assignment, instruction_set); }
};

class RemoteDesk final : public Desk {
 public:
  explicit RemoteDesk(Watchdog& watchdog) : watchdog_(watchdog) {}

  Answer ask(Request request) {
    const std::scoped_lock lock(mutex_);
    request.progress = unreported_.exchange(0);
    Ranks::send(0, to_bytes(request));
    auto answer = from_bytes<Answer>(Ranks::receive().bytes);
    if (answer.stop) watchdog_.stop();
    return answer;
  }

  std::optional<Assignment> next() override { return ask({Question::next}).assignment; }
  void add_samples(const Job& job, std::string_view blocks) override {
    ask({Question::samples, job, std::string(blocks)});
  }
  void save_checkpoint(const Job& job, std::string state) override {
    ask({Question::checkpoint, job, std::move(state)});
  }
  void finish(const Job& job, std::string_view finished_job) override {
    ask({Question::finish, job, std::string(finished_job)});
  }
  void warn(const std::string& sentence) override { ask({Question::warn, {}, sentence}); }

  /// Most goes along with other questions.
  void add_progress(double share) override {
    unreported_ += share;
    const auto second = std::chrono::steady_clock::now().time_since_epoch() / std::chrono::seconds(1);
    if (last_second_.exchange(second) != second) ask({Question::progress});
  }

 private:
  Watchdog& watchdog_;
  std::mutex mutex_;
  std::atomic<double> unreported_ = 0;
  std::atomic<std::int64_t> last_second_ = 0;
};

void answer_request(Request request, const std::string& identity, Desk& desk, Answer& answer) {
  desk.add_progress(request.progress);
  switch (request.question) {
    case Question::join:
      if (request.content == identity) break;
      throw std::runtime_error(
          "the ranks read different studies\n  Give all of them the same arguments, files and "
          "release of syncscape. On unlike processors, save a designed network to a file first.");
    case Question::next:
      if (!answer.stop) answer.assignment = desk.next();
      break;
    case Question::samples: desk.add_samples(request.job, request.content); break;
    case Question::checkpoint: desk.save_checkpoint(request.job, std::move(request.content)); break;
    case Question::finish: desk.finish(request.job, request.content); break;
    case Question::warn: desk.warn(request.content); break;
    case Question::progress: break;
    case Question::leave:
      if (!request.content.empty()) throw std::runtime_error("on another rank: " + request.content);
  }
}

}  // namespace

void Coordinator::serve(Desk* desk, Watchdog* watchdog, const std::string& identity) noexcept {
  while (present_ > 0) {
    const Ranks::Message message = Ranks::receive();
    auto request = from_bytes<Request>(message.bytes);
    present_ -= request.question == Question::leave ? 1 : 0;
    Answer answer{.stop = desk == nullptr || watchdog->is_stopping(),
                  .instruction_set = std::string(kernels().name)};
    try {
      if (desk != nullptr) answer_request(std::move(request), identity, *desk, answer);
    } catch (...) {
      // The rank takes what it sent for saved, so nothing that it sends later may be.
      desk = nullptr;
      failure_ = std::current_exception();
      watchdog->stop();
      answer.stop = true;
    }
    Ranks::send(message.from, to_bytes(answer));
  }
}

void Coordinator::share_jobs(const Plan& plan, Desk& desk, int threads, Watchdog& watchdog) {
  {
    const std::jthread server(&Coordinator::serve, this, &desk, &watchdog, study_identity(plan));
    do_jobs(plan, desk, threads, watchdog);
  }
  if (failure_) std::rethrow_exception(failure_);
}

void assist(const std::function<Plan()>& make_plan, int threads, double checkpoint_seconds) {
  Watchdog watchdog(checkpoint_seconds, [] {});
  RemoteDesk desk(watchdog);
  std::string failure;
  try {
    const Plan plan = make_plan();
    use_instruction_set(desk.ask({Question::join, {}, study_identity(plan)}).instruction_set);
    do_jobs(plan, desk, threads, watchdog);
  } catch (const std::exception& error) {
    failure = error.what();
  }
  const bool was_stopped = watchdog.is_stopping();
  if (!desk.ask({Question::progress}).stop && was_stopped && failure.empty())
    failure = "a signal ended the work";
  desk.ask({Question::leave, {}, failure});
  // Were this rank to die first, mpirun would kill the others before they have saved their work.
  Watchdog::forget_signal();
}

}  // namespace syncscape
