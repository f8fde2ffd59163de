#include "app/store/journal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "app/store/disk.hpp"

namespace syncscape {
namespace {

constexpr std::uint64_t sample_frame = 1;
constexpr std::uint64_t job_frame = 2;
constexpr std::uint64_t checkpoint_frame = 3;
constexpr std::uint64_t any_frame = 0;
constexpr std::size_t frame_header_bytes = 24;

std::string frame_header(std::uint64_t kind, std::string_view content) {
  std::array<std::uint64_t, 3> header{kind, content.size(), checksum(content)};
  return to_bytes(header);
}

/// Visits the frames of one kind, up to the first that is not whole. Returns where that begins.
std::size_t read_frames(const std::filesystem::path& path, std::uint64_t wanted,
                        const std::function<void(std::uint64_t kind, std::string_view content)>& take) {
  const Descriptor file(path, O_RDONLY);
  if (!file && errno != ENOENT)
    throw std::system_error(errno, std::generic_category(), "cannot read " + path.string());
  const std::size_t end = file.size();
  std::size_t position = 0;
  while (end - position >= frame_header_bytes) {
    const auto [kind, size, sum] =
        from_bytes<std::array<std::uint64_t, 3>>(file.read(position, frame_header_bytes));
    if (kind < sample_frame || kind > checkpoint_frame || size > end - position - frame_header_bytes) break;
    if (wanted == any_frame || kind == wanted) {
      const std::string content = file.read(position + frame_header_bytes, size);
      if (checksum(content) != sum) break;
      take(kind, content);
    }
    position += frame_header_bytes + size;
  }
  return position;
}

struct Checkpoint {
  Job job;
  std::size_t log_bytes = 0;
  std::string state;

  void archive(Archive& io) { io(job, log_bytes, state); }
};

/// Its job has no runs if the file is missing or damaged.
Checkpoint read_checkpoint(const std::filesystem::path& path) {
  Checkpoint checkpoint;
  read_frames(path, checkpoint_frame,
              [&](std::uint64_t /*kind*/, std::string_view content) { Archive{content}(checkpoint); });
  return checkpoint;
}

}  // namespace

std::filesystem::path Journal::log_path(std::size_t part) const {
  return folder_ / fmt::format("log-{}", part);
}

std::filesystem::path Journal::checkpoint_path(const Job& job) const {
  return folder_ / "checkpoints" /
         fmt::format("{}-{}-{}-{}", job.part, static_cast<int>(job.kind), job.runs[0].point, job.runs[0].run);
}

Recovered Journal::recover(std::size_t part) {
  Recovered recovered;
  const std::size_t whole =
      read_frames(log_path(part), any_frame, [&](std::uint64_t kind, std::string_view content) {
        if (kind == job_frame) recovered.findings.add(from_bytes<FinishedJob>(content));
      });
  if (truncate(log_path(part).c_str(), static_cast<off_t>(whole)) != 0 && errno != ENOENT)
    fail_to_write(log_path(part));
  std::error_code has_none;
  for (const auto& entry : std::filesystem::directory_iterator(folder_ / "checkpoints", has_none)) {
    if (!entry.path().filename().string().starts_with(fmt::format("{}-", part))) continue;
    Checkpoint checkpoint = read_checkpoint(entry.path());
    const Job& job = checkpoint.job;
    if (!job.runs.empty() && entry.path() == checkpoint_path(job) && checkpoint.log_bytes <= whole &&
        !recovered.findings.has(job.kind, job.runs[0])) {
      recovered.unfinished.push_back(std::move(checkpoint.job));
    } else {
      std::filesystem::remove(entry.path());
    }
  }
  return recovered;
}

std::string Journal::checkpoint_of(const Job& job) const {
  return read_checkpoint(checkpoint_path(job)).state;
}

void Journal::append(std::size_t part, std::uint64_t kind, std::string_view content) {
  const std::string header = frame_header(kind, content);
  const std::scoped_lock lock(mutex_);
  const Descriptor log(log_path(part), O_WRONLY | O_CREAT | O_APPEND);
  const std::size_t before = log.size();
  if (log.write(header) && log.write(content)) return;
  // Half a frame would hide those that other threads append after it.
  const int cause = errno;
  if (log && ftruncate(log.number(), static_cast<off_t>(before)) == 0) errno = cause;
  fail_to_write(log_path(part));
}

void Journal::add_samples(const Job& job, std::string_view blocks) { append(job.part, sample_frame, blocks); }

void Journal::save_checkpoint(const Job& job, std::string state) {
  std::unique_lock lock(mutex_);
  Checkpoint checkpoint{job, Descriptor(log_path(job.part), O_RDONLY).size(), std::move(state)};
  lock.unlock();
  if (checkpoint.log_bytes > 0 && !sync_to_disk(log_path(job.part))) fail_to_write(log_path(job.part));
  const std::string content = to_bytes(checkpoint);
  std::error_code reported_below;
  std::filesystem::create_directory(folder_ / "checkpoints", reported_below);
  replace_file(checkpoint_path(job), {frame_header(checkpoint_frame, content), content});
}

void Journal::finish(const Job& job, std::string_view finished_job) {
  append(job.part, job_frame, finished_job);
  if (std::filesystem::exists(checkpoint_path(job)) && sync_to_disk(log_path(job.part)))
    std::filesystem::remove(checkpoint_path(job));
}

JobResults Journal::findings(std::size_t part) const {
  JobResults findings;
  read_frames(log_path(part), job_frame, [&](std::uint64_t /*kind*/, std::string_view content) {
    findings.add(from_bytes<FinishedJob>(content));
  });
  return findings;
}

void Journal::for_samples(std::size_t part, const std::function<void(const SampleBlock&)>& take) const {
  SampleBlock block;
  const std::size_t whole =
      read_frames(log_path(part), sample_frame, [&](std::uint64_t /*kind*/, std::string_view content) {
        for (Archive io(content); !io.is_at_end(); take(block)) io(block);
      });
  if (whole != Descriptor(log_path(part), O_RDONLY).size())
    throw std::runtime_error(
        fmt::format("{} is damaged\n  Run the study again with --resume.", log_path(part).string()));
}

}  // namespace syncscape
