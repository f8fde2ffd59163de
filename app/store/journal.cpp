#include "app/store/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "app/store/disk.hpp"
#include "app/store/format1_jobs.hpp"
#include "app/study/engine_version.hpp"
#include "support/archive.hpp"

namespace syncscape {
namespace {

bool is_job_frame(FrameKind kind) {
  return kind == FrameKind::finished_job || kind == FrameKind::format1_job;
}

FinishedJob job_in(const Frame& frame) {
  return frame.kind == FrameKind::format1_job ? read_format1_job(frame.content)
                                              : decoded<FinishedJob>(frame.content);
}

struct Checkpoint {
  std::string engine;
  Job job;
  std::size_t log_bytes = 0;
  std::string state;

  SYNCSCAPE_NAMED_FIELDS(engine, job, log_bytes, state)
};

/// Its job has no runs if the file is missing, damaged or of another engine.
Checkpoint read_checkpoint(const std::filesystem::path& path) {
  auto checkpoint = decoded<Checkpoint>(read_only_frame(path, FrameKind::checkpoint));
  return checkpoint.engine == engine_version() ? std::move(checkpoint) : Checkpoint();
}

}  // namespace

std::filesystem::path Journal::log_path(std::size_t part) const {
  return folder_ / fmt::format("log-{}", part);
}

std::filesystem::path Journal::checkpoint_path(const Job& job) const {
  return folder_ / "checkpoints" /
         fmt::format("{}-{}-{}-{}", job.part, static_cast<int>(job.kind), job.runs[0].point, job.runs[0].run);
}

SavedWork Journal::recover(std::size_t part) {
  SavedWork saved;
  std::string last_engine;
  const std::size_t whole = read_frames(
      log_path(part), [](FrameKind /*kind*/) { return true; },
      [&](const Frame& frame) {
        if (is_job_frame(frame.kind)) saved.results.add(job_in(frame));
        if (frame.kind == FrameKind::engine) last_engine = frame.content;
      });
  if (truncate(log_path(part).c_str(), static_cast<off_t>(whole)) != 0 && errno != ENOENT)
    fail_to_write(log_path(part));

  const bool is_ours = last_engine == engine_version();
  std::error_code has_none;
  for (const auto& entry : std::filesystem::directory_iterator(folder_ / "checkpoints", has_none)) {
    if (!entry.path().filename().string().starts_with(fmt::format("{}-", part))) continue;
    Checkpoint checkpoint = read_checkpoint(entry.path());
    const Job& job = checkpoint.job;
    if (is_ours && !job.runs.empty() && entry.path() == checkpoint_path(job) &&
        checkpoint.log_bytes <= whole && !saved.results.has(job.kind, job.runs[0])) {
      saved.under_way.push_back(std::move(checkpoint.job));
    } else {
      std::filesystem::remove(entry.path());
    }
  }
  if (!is_ours) append(part, FrameKind::engine, engine_version());
  return saved;
}

std::string Journal::checkpoint_of(const Job& job) const {
  return read_checkpoint(checkpoint_path(job)).state;
}

void Journal::append(std::size_t part, FrameKind kind, std::string_view content) {
  const std::string header = frame_header(kind, content);
  const std::scoped_lock lock(mutex_);
  Descriptor log(log_path(part), O_WRONLY | O_CREAT | O_APPEND);
  if (!log) fail_to_write(log_path(part));
  const std::size_t before = log.size();
  const bool is_written = log.write(header) && log.write(content);
  const int write_cause = errno;
  if (log.close() && is_written) return;

  // Half a frame would hide those that other threads append after it.
  const int cause = is_written ? errno : write_cause;
  if (truncate(log_path(part).c_str(), static_cast<off_t>(before)) == 0) errno = cause;
  fail_to_write(log_path(part));
}

void Journal::save_checkpoint(const Job& job, std::string state) {
  std::unique_lock lock(mutex_);
  const std::size_t log_bytes = Descriptor(log_path(job.part), O_RDONLY).size();
  lock.unlock();
  if (!sync_to_disk(log_path(job.part))) fail_to_write(log_path(job.part));
  const std::string content =
      encode_fields(Checkpoint{std::string(engine_version()), job, log_bytes, std::move(state)});
  std::error_code reported_below;
  std::filesystem::create_directory(folder_ / "checkpoints", reported_below);
  replace_file(checkpoint_path(job), {frame_header(FrameKind::checkpoint, content), content});
}

void Journal::finish(const Job& job, std::string_view finished_job) {
  append(job.part, FrameKind::finished_job, finished_job);
  if (std::filesystem::exists(checkpoint_path(job)) && sync_to_disk(log_path(job.part)))
    std::filesystem::remove(checkpoint_path(job));
}

JobResults Journal::results(std::size_t part) const {
  JobResults results;
  read_frames(log_path(part), is_job_frame, [&](const Frame& frame) { results.add(job_in(frame)); });
  return results;
}

void Journal::for_samples(std::size_t part, const Store::SampleTaker& take) const {
  // For each finished run, where the frames of its engine begin.
  std::map<RunAddress, std::size_t> counts_from;
  std::size_t engine_position = 0;
  read_frames(
      log_path(part), [](FrameKind kind) { return kind != FrameKind::samples; },
      [&](const Frame& frame) {
        if (frame.kind == FrameKind::engine) engine_position = frame.position;
        const Job job = is_job_frame(frame.kind) ? job_in(frame).job : Job();
        if (job.kind != JobKind::simulation) return;
        for (const RunAddress run : job.runs) counts_from[run] = engine_position;
      });

  SampleBlock block;
  const std::size_t whole = read_frames(
      log_path(part), [](FrameKind kind) { return kind == FrameKind::samples; },
      [&](const Frame& frame) {
        for (Archive io(frame.content); !io.is_at_end();) {
          io(block);
          const auto from = counts_from.find(block.run);
          if (from != counts_from.end() && frame.position >= from->second) take(block);
        }
      });
  if (whole != Descriptor(log_path(part), O_RDONLY).size())
    throw std::runtime_error(
        fmt::format("{} is damaged\n  Run the study again with --resume.", log_path(part).string()));
}

}  // namespace syncscape
