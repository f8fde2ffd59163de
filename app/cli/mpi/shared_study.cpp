#include "app/cli/mpi/shared_study.hpp"

#include <fmt/core.h>

#include "app/scenario/fingerprint.hpp"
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

class RemoteDispatcher final : public Dispatcher {
 public:
  explicit RemoteDispatcher(Watchdog& watchdog) : watchdog_(watchdog) {}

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

void answer_request(Request request, const std::string& identity, Dispatcher& dispatcher, Answer& answer) {
  dispatcher.add_progress(request.progress);
  switch (request.question) {
    case Question::join:
      if (request.content == identity) break;
      throw std::runtime_error(
          "the ranks read different studies\n  Give all of them the same arguments, files and "
          "release of syncscape. On unlike processors, save a designed network to a file first.");
    case Question::next:
      if (!answer.stop) answer.assignment = dispatcher.next();
      break;
    case Question::samples: dispatcher.add_samples(request.job, request.content); break;
    case Question::checkpoint: dispatcher.save_checkpoint(request.job, std::move(request.content)); break;
    case Question::finish: dispatcher.finish(request.job, request.content); break;
    case Question::warn: dispatcher.warn(request.content); break;
    case Question::progress: break;
    case Question::leave:
      if (!request.content.empty()) throw std::runtime_error("on another rank: " + request.content);
  }
}

}  // namespace

void Coordinator::serve(Dispatcher* dispatcher, Watchdog* watchdog, const std::string& identity) noexcept {
  while (present_ > 0) {
    const Ranks::Message message = Ranks::receive();
    auto request = from_bytes<Request>(message.bytes);
    present_ -= request.question == Question::leave ? 1 : 0;
    Answer answer{.stop = dispatcher == nullptr || watchdog->is_stopping(),
                  .instruction_set = std::string(kernels().name)};
    try {
      if (dispatcher != nullptr) answer_request(std::move(request), identity, *dispatcher, answer);
    } catch (...) {
      // The rank takes what it sent for saved, so nothing that it sends later may be.
      dispatcher = nullptr;
      failure_ = std::current_exception();
      watchdog->stop();
      answer.stop = true;
    }
    Ranks::send(message.from, to_bytes(answer));
  }
}

void Coordinator::share_jobs(const Plan& plan, Dispatcher& dispatcher, int threads, Watchdog& watchdog) {
  {
    const std::jthread server(&Coordinator::serve, this, &dispatcher, &watchdog, study_fingerprint(plan));
    do_jobs(plan, dispatcher, threads, watchdog);
  }
  if (failure_) std::rethrow_exception(failure_);
}

void assist(const std::function<Plan()>& make_plan, int threads, double checkpoint_seconds) {
  Watchdog watchdog(checkpoint_seconds, [] {});
  RemoteDispatcher dispatcher(watchdog);
  std::string failure;
  try {
    const Plan plan = make_plan();
    const WorkConditions conditions{
        .instruction_set = find_instruction_set(
            dispatcher.ask({Question::join, {}, study_fingerprint(plan)}).instruction_set)};
    const WorkScope scope(conditions);
    do_jobs(plan, dispatcher, threads, watchdog);
  } catch (const std::exception& error) {
    failure = error.what();
  }
  const bool was_stopped = watchdog.is_stopping();
  if (!dispatcher.ask({Question::progress}).stop && was_stopped && failure.empty())
    failure = "a signal ended the work";
  dispatcher.ask({Question::leave, {}, failure});
  // Were this rank to die first, mpirun would kill the others before they have saved their work.
  Watchdog::forget_signal();
}

}  // namespace syncscape
