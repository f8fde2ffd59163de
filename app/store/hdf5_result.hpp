// Reads a result from its file.
#pragma once

#include "app/store/memory_result.hpp"

namespace syncscape {

/// By its content.
bool is_hdf5_file(const std::string& path);
/// A sound one that syncscape did not write.
bool is_other_hdf5_file(const std::string& path);
bool is_named_like_a_result(const std::string& path);

class Hdf5Result final : public Result {
 public:
  /// Throws an InputError unless the file is an undamaged result, in a format that this release knows.
  explicit Hdf5Result(std::string path);
  Hdf5Result(const Hdf5Result&) = delete;
  Hdf5Result& operator=(const Hdf5Result&) = delete;
  ~Hdf5Result() override;

  const std::string& path() const override { return path_; }
  bool has_attribute(const std::string& name) const override;
  std::string attribute(const std::string& name) const override;
  std::vector<std::string> names() const override;
  bool has(const std::string& name) const override;
  bool is_text(const std::string& name) const override;
  Shape shape(const std::string& name) const override;
  std::vector<double> numbers(const std::string& name, const Shape& start = {},
                              const Shape& count = {}) const override;
  std::vector<std::string> texts(const std::string& name, const Shape& start = {},
                                 const Shape& count = {}) const override;
  std::string bytes(const std::string& name, std::size_t start, std::size_t count) const override;

  /// All that syncscape stored. `has_room` is asked before each array of numbers, which is left out if it
  /// says no.
  MemoryResult::Content content(
      const std::function<bool(const std::string& name, double bytes)>& has_room) const;

 private:
  using Id = std::int64_t;

  template <class Status>
  Status check(Status status, std::string_view name) const;
  /// `room` is told the number of values, and gives the memory for them.
  void read(const std::string& name, Id type, Shape start, Shape count,
            const std::function<void*(std::size_t)>& room) const;

  std::string path_;
  Id file_ = -1;
};

}  // namespace syncscape
