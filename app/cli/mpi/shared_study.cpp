#include "app/cli/mpi/shared_study.hpp"

#include <atomic>
#include <chrono>
#include <mutex>

#include "app/cli/signals.hpp"
#include "app/scenario/fingerprint.hpp"
#include "app/store/design_files.hpp"
#include "app/store/work_folder.hpp"
#include "app/study/engine_version.hpp"
#include "app/study/worker.hpp"
#include "sim/kernels/kernels.hpp"
#include "support/archive.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

enum class Question : std::uint8_t { join, next, samples, checkpoint, finish, warn, progress, leave };

struct RankRequest {
  Question question = Question::leave;
  Job job;
  std::string content;  ///< on leaving, the failure if there was one
  double progress = 0;

  void archive(Archive& io) { io(question, job, content, progress); }
};

struct Answer {
  bool stop = false;
  std::optional<Assignment> assignment;
  // To a rank that joins:
  std::string engine;
  std::string instruction_set;
  std::string fingerprint;

  void archive(Archive& io) { io(stop, assignment, engine, instruction_set, fingerprint); }
};

class RemoteDispatcher final : public Dispatcher {
 public:
  explicit RemoteDispatcher(std::stop_source halt) : halt_(std::move(halt)) {}

  Answer ask(RankRequest request) {
    const std::scoped_lock lock(mutex_);
    request.progress = unreported_.exchange(0);
    Ranks::send(0, to_bytes(request));
    auto answer = from_bytes<Answer>(Ranks::receive().bytes);
    if (answer.stop) halt_.request_stop();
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
  std::stop_source halt_;
  std::mutex mutex_;
  std::atomic<double> unreported_ = 0;
  std::atomic<std::int64_t> last_second_ = 0;
};

void answer_request(RankRequest request, const Plan& plan, Dispatcher& dispatcher, Answer& answer) {
  dispatcher.add_progress(request.progress);
  switch (request.question) {
    case Question::join:
      answer.engine = engine_version();
      answer.instruction_set = kernels().name;
      answer.fingerprint = study_fingerprint(plan);
      break;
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

/// Until all ranks have left. `reply` fills in each answer, which tells the rank to stop unless it says
/// otherwise.
void answer_ranks(int& present, const std::function<void(RankRequest, Answer&)>& reply) {
  while (present > 0) {
    const Ranks::Message message = Ranks::receive();
    auto request = from_bytes<RankRequest>(message.bytes);
    present -= request.question == Question::leave ? 1 : 0;
    Answer answer{.stop = true};
    reply(std::move(request), answer);
    Ranks::send(message.from, to_bytes(answer));
  }
}

/// Joins rank 0, and does jobs until there are none or it is stopped.
void work_for_coordinator(const Scenario& scenario, const StudyRequest& request, RemoteDispatcher& dispatcher,
                          const Context& context, const std::stop_source& halt) {
  WorkConditions conditions{halt.get_token(), context.instruction_set,
                            [&](const std::string& sentence) { dispatcher.warn(sentence); }};
  const WorkScope scope(conditions);
  Plan plan = make_plan(scenario, request);
  const Answer study = dispatcher.ask({Question::join});
  if (study.stop) return;
  plan = with_earlier_defaults(std::move(plan), scenario, study.fingerprint);
  if (study.engine != engine_version() || !compare_study(study.fingerprint, plan).is_same()) {
    throw std::runtime_error(
        "the ranks read different studies\n  Give all of them the same arguments, files and "
        "release of syncscape. On unlike processors, save a designed network to a file first.");
  }
  conditions.instruction_set = find_instruction_set(study.instruction_set);
  do_jobs(plan, FittedPoints(plan.points), dispatcher, context, halt);
}

}  // namespace

Coordinator::~Coordinator() {
  answer_ranks(present_, [](const RankRequest& /*request*/, Answer& /*answer*/) {});
}

void Coordinator::serve(const Plan& plan, Dispatcher& dispatcher, std::stop_source halt) {
  std::exception_ptr failure;
  answer_ranks(present_, [&](RankRequest request, Answer& answer) {
    // A rank takes what it sent for saved, so after a failure nothing that it sends may be.
    if (failure) return;
    try {
      answer.stop = halt.stop_requested();
      answer_request(std::move(request), plan, dispatcher, answer);
    } catch (const Stopped&) {
      answer.stop = true;
    } catch (...) {
      failure = std::current_exception();
      halt.request_stop();
      answer.stop = true;
    }
  });
  if (failure) std::rethrow_exception(failure);
}

void assist(const std::function<Scenario()>& read_scenario, const std::function<StudyRequest()>& read_request,
            const std::filesystem::path& resumed_result, const Context& context) {
  const Interruption interruption({});
  std::stop_source halt;
  const std::stop_callback pass_on(interruption.token(), [&] { halt.request_stop(); });
  RemoteDispatcher dispatcher(halt);
  std::string failure;
  try {
    const Scenario scenario = read_scenario();
    if (!resumed_result.empty()) {
      const auto designs = std::make_shared<DesignFiles>(nullptr);
      for (const std::filesystem::path& folder : work_folders_of(resumed_result)) designs->look_in(folder);
      scenario.settings.files().designs = designs;
    }
    work_for_coordinator(scenario, read_request(), dispatcher, context, halt);
  } catch (const std::exception& error) {
    if (dynamic_cast<const Stopped*>(&error) == nullptr) failure = error.what();
  }
  const bool was_stopped = halt.stop_requested();
  if (!dispatcher.ask({Question::progress}).stop && was_stopped && failure.empty())
    failure = "a signal ended the work";
  dispatcher.ask({Question::leave, {}, failure});
  // Were this rank to die first, mpirun would kill the others before they have saved their work.
  Interruption::forget_signal();
}

}  // namespace syncscape
