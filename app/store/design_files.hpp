// The designed networks of a study on the disk: one file each in its work folder, and in the end a group of
// its result.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "app/results/result.hpp"
#include "app/scenario/saved_designs.hpp"

namespace syncscape {

using DesignLookUp = std::function<std::optional<std::string>(std::uint64_t key)>;

/// Finds none if the result has none.
DesignLookUp designs_of(std::shared_ptr<const Result> result);

/// Adds the group from which designs_of reads.
void write_designs(ResultWriter& writer, const std::set<std::uint64_t>& keys, const DesignLookUp& find);

class DesignFiles final : public SavedDesigns {
 public:
  /// `own_folder` gives the work folder for new designs, and may create it. Without it they are not kept.
  explicit DesignFiles(std::function<std::filesystem::path()> own_folder)
      : own_folder_(std::move(own_folder)) {}

  // Further places to look.
  void look_in(const std::filesystem::path& work_folder);
  void look_in(DesignLookUp result);

  std::optional<std::string> find(std::uint64_t key) override;
  void keep(std::uint64_t key, std::string_view design) override;

  /// Copies the designs that this study has used to its own folder, if they lie elsewhere.
  void gather();
  void write_to(ResultWriter& writer);
  /// From now on nothing is written.
  void close();

 private:
  std::optional<std::string> read(std::uint64_t key) const;
  void write(std::uint64_t key, std::string_view design);

  std::mutex mutex_;
  std::function<std::filesystem::path()> own_folder_;
  std::map<std::uint64_t, std::filesystem::path> files_;
  DesignLookUp result_;
  std::set<std::uint64_t> used_;
};

}  // namespace syncscape
