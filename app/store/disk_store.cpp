#include "app/store/disk_store.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/results/result_layout.hpp"
#include "app/scenario/fingerprint.hpp"
#include "app/store/disk_room.hpp"
#include "app/store/hdf5_file.hpp"
#include "app/store/stored_study.hpp"
#include "app/study/engine_version.hpp"
#include "sim/kernels/kernels.hpp"

namespace syncscape {
namespace {

namespace fs = std::filesystem;

/// A slip such as -o scenario.toml must not cost the user that file.
void protect_other_files(const fs::path& output, const Place& named_at) {
  std::error_code unknown;
  if (is_named_like_a_result(output) || !fs::is_regular_file(output, unknown) ||
      fs::is_empty(output, unknown))
    return;
  throw InputError(named_at, "this file exists, and by its name it is not a result",
                   "Name the result NAME.h5.");
}

std::shared_ptr<const Result> try_to_open(const fs::path& path) try {
  return std::make_shared<const Hdf5Result>(path);
} catch (const InputError&) {
  return nullptr;
}

enum class FolderContent : std::uint8_t { no_study, this_study, other };

FolderContent content_of(const fs::path& folder, const Plan& plan) try {
  const std::string fingerprint = read_manifest(folder).fingerprint;
  if (fingerprint.empty()) return FolderContent::no_study;
  return compare_study(fingerprint, plan).is_same() ? FolderContent::this_study : FolderContent::other;
} catch (const InputError&) {
  return FolderContent::other;  // what cannot be read is not known to be this study's
}

}  // namespace

DiskStore::DiskStore(DiskOptions options, std::ostream& messages)
    : options_(std::move(options)),
      messages_(messages),
      designs_(std::make_shared<DesignFiles>([this] { return own_folder().path(); })) {
  protect_other_files(options_.result, options_.named_at);
  require_file_name(options_.result, options_.named_at);
  if (!options_.follow_folder) options_.follow_folder = [](const fs::path& /*folder*/) {};
  if (!options_.resume) return;
  for (const fs::path& folder : work_folders_of(options_.result)) designs_->look_in(folder);
  earlier_result_ = try_to_open(options_.result);
  if (earlier_result_) designs_->look_in(designs_of(earlier_result_));
}

WorkFolder& DiskStore::own_folder() {
  if (folder_) return *folder_;
  WorkFolder& folder = folder_.emplace(WorkFolder::create(options_.result, options_.named_at));
  options_.follow_folder(folder.path());
  return folder;
}

/// First comes saved work of exactly this study, then its complete result, then work that began with other
/// defaults.
void DiskStore::choose_what_to_resume(const Plan& plan) {
  if (!options_.resume || std::exchange(has_chosen_, true)) return;
  std::map<std::pair<bool, double>, fs::path> fitting;
  std::optional<InputError> refusal;
  for (const fs::path& folder : work_folders_of(options_.result)) {
    try {
      const std::string fingerprint = read_manifest(folder).fingerprint;
      if (fingerprint.empty()) continue;
      const StudyComparison comparison = compare_study(fingerprint, plan);
      if (!comparison.difference.empty()) {
        throw InputError({folder}, "this study cannot be resumed, since " + comparison.difference,
                         fmt::format("Put back what was changed. Or: {}", start_anew));
      }
      // Taking it shows that no other program is at work on it.
      if (comparison.is_same()) WorkFolder::take(folder);
      fitting[{comparison.is_same(), saved_bytes(folder)}] = folder;
    } catch (const InputError& error) {
      if (content_of(folder, plan) == FolderContent::this_study) throw;
      refusal = error;
    }
  }
  const bool has_same = !fitting.empty() && fitting.rbegin()->first.first;
  if (!has_same && earlier_result_ && is_result_of(plan, *earlier_result_)) {
    result_ = earlier_result_;
  } else if (!fitting.empty()) {
    manifest_ = read_manifest(resumed_.emplace(WorkFolder::take(fitting.rbegin()->second)).path());
  } else if (refusal) {
    throw InputError(*refusal);
  }
}

InterruptedStudy DiskStore::find_interrupted(const Plan& plan) {
  choose_what_to_resume(plan);
  return {manifest_.fingerprint, manifest_.engines};
}

StoreOpening DiskStore::open(const Plan& plan, const Context& context) {
  choose_what_to_resume(plan);
  if (result_) {
    messages_ << fmt::format("{} is complete already.\n", options_.result.string());
    tidy_up(plan);
    return {.is_complete = true};
  }
  require_room(plan, options_.result.parent_path(), resumed_ ? saved_bytes(resumed_->path()) : 0,
               options_.named_at);
  StoreOpening opening{context.instruction_set};
  std::optional<WorkFolder> of_planning;
  if (resumed_) {
    const StudyComparison comparison = compare_study(manifest_.fingerprint, plan);
    if (!comparison.is_same()) {
      throw InputError(
          {resumed_->path()},
          "this study cannot be resumed, since " + (comparison.difference.empty()
                                                        ? comparison.earlier_defaults[0].key + " has changed"
                                                        : comparison.difference),
          start_anew);
    }
    opening.instruction_set = find_instruction_set(manifest_.instruction_set, {resumed_->path()});
    of_planning = std::exchange(folder_, std::exchange(resumed_, std::nullopt));
    options_.follow_folder(own_folder().path());
  } else {
    for (const fs::path& folder : work_folders_of(options_.result)) {
      if (content_of(folder, plan) == FolderContent::this_study && WorkFolder::try_to_take(folder))
        messages_ << fmt::format("Starting anew, although --resume would go on from {}.\n", folder.string());
    }
    manifest_ = {study_fingerprint(plan), std::string(available_kernels().at(context.instruction_set)->name),
                 parts_from(plan.size.parts, plan.points.size())};
  }
  if (std::ranges::count(manifest_.engines, engine_version()) == 0)
    manifest_.engines.emplace_back(engine_version());
  own_folder().write_manifest(manifest_);
  if (options_.avoids_twins) refuse_twin(plan);
  designs_->gather();
  if (of_planning) of_planning->remove();
  journal_ = std::make_unique<Journal>(own_folder().path());
  return opening;
}

/// Of programs that start together, the one with the first folder goes on.
void DiskStore::refuse_twin(const Plan& plan) {
  for (const fs::path& folder : work_folders_of(options_.result)) {
    if (folder.filename() == own_folder().path().filename()) return;
    for (int tries = 0;
         tries < 100 && fs::exists(folder) && content_of(folder, plan) == FolderContent::no_study; ++tries)
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    if (content_of(folder, plan) != FolderContent::this_study || WorkFolder::try_to_take(folder)) continue;
    abandon_planning();
    throw InputError({folder}, "another of the processes that were started together is doing this same study",
                     "Start them with the mpirun that belongs to this syncscape, so that they share it.");
  }
}

void DiskStore::abandon_planning() {
  if (!folder_ || journal_ || saved_bytes(folder_->path()) > 0) return;
  options_.follow_folder({});
  folder_->remove();
  folder_.reset();
}

void DiskStore::conclude(const Plan& plan, const FittedPoints& points) {
  const fs::path temporary = own_folder().path() / "result.h5";
  try {
    Hdf5File file(temporary);
    write_result(plan, points, *this, file);
    designs_->write_to(file);
    file.close();
    // Once it has its name, another run may move it.
    result_ = std::make_shared<const Hdf5Result>(temporary);
  } catch (...) {
    std::error_code absent;
    fs::remove(temporary, absent);
    throw;
  }
  publish(temporary, options_.result, options_.overwrite, messages_);
  tidy_up(plan);
}

/// Removes the folders that the result has made needless.
void DiskStore::tidy_up(const Plan& plan) {
  designs_->close();
  designs_->look_in(designs_of(result_));
  options_.follow_folder({});
  if (folder_) folder_->remove();
  folder_.reset();
  for (const fs::path& path : work_folders_of(options_.result)) {
    // An empty one was left by a program that was killed at once, and one without a lock is not ours.
    std::error_code unknown;
    if (fs::remove(path, unknown) || !fs::exists(path / "lock", unknown)) continue;
    const FolderContent content = content_of(path, plan);
    const bool may_serve_another =
        content == FolderContent::no_study && !options_.resume && fs::exists(path / "designs", unknown);
    if (content == FolderContent::other || may_serve_another) continue;
    std::optional<WorkFolder> needless = WorkFolder::try_to_take(path);
    if (needless && content_of(path, plan) != FolderContent::other) needless->remove();
  }
}

}  // namespace syncscape
