// Reads a stored result. Whatever is missing or damaged is bad input.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace syncscape {

/// By its content.
bool is_hdf5_file(const std::string& path);
bool is_named_like_a_result(const std::string& path);

/// For one thread.
class ResultReader {
 public:
  using Shape = std::vector<std::size_t>;

  /// Throws unless the file is a result in a format that this release knows.
  explicit ResultReader(std::string path);
  ResultReader(const ResultReader&) = delete;
  ResultReader& operator=(const ResultReader&) = delete;
  ~ResultReader();

  const std::string& path() const { return path_; }
  std::string attribute(const std::string& name) const;

  /// Of the root's datasets and groups, sorted.
  std::vector<std::string> names() const;
  bool has(const std::string& name) const;
  bool is_text(const std::string& name) const;
  Shape shape(const std::string& name) const;

  // Without a start and a count, these read the whole.
  std::vector<double> numbers(const std::string& name, const Shape& start = {},
                              const Shape& count = {}) const;
  std::vector<std::string> texts(const std::string& name, const Shape& start = {},
                                 const Shape& count = {}) const;
  std::string bytes(const std::string& name, std::size_t start, std::size_t count) const;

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
