// The result of a study: named arrays on named axes, in memory or in a file. docs/output.md lists the names.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace syncscape {

/// For one thread. Whatever is missing or damaged is bad input. A "/" in a name makes a group.
class Result {
 public:
  using Shape = std::vector<std::size_t>;

  virtual ~Result() = default;

  /// What messages call it.
  virtual const std::string& path() const = 0;
  virtual bool has_attribute(const std::string& name) const = 0;
  /// Of one that is text.
  virtual std::string attribute(const std::string& name) const = 0;

  /// Of the root's arrays and groups, sorted.
  virtual std::vector<std::string> names() const = 0;
  virtual bool has(const std::string& name) const = 0;
  virtual bool is_text(const std::string& name) const = 0;
  virtual Shape shape(const std::string& name) const = 0;

  // Without a start and a count, these read the whole.
  virtual std::vector<double> numbers(const std::string& name, const Shape& start = {},
                                      const Shape& count = {}) const = 0;
  virtual std::vector<std::string> texts(const std::string& name, const Shape& start = {},
                                         const Shape& count = {}) const = 0;
  virtual std::string bytes(const std::string& name, std::size_t start, std::size_t count) const = 0;
};

/// For one thread.
class ResultWriter {
 public:
  using Shape = Result::Shape;
  using Column = std::variant<std::vector<double>, std::vector<std::int64_t>, std::vector<std::string>>;

  virtual ~ResultWriter() = default;

  virtual void set_attribute(const std::string& name, const Column& single_value) = 0;

  /// Its coordinates are of the kind of `example`, and write_column fills them in.
  virtual void declare_axis(const std::string& name, std::size_t length, const Column& example) = 0;
  void add_axis(const std::string& name, const Column& coordinates);
  /// Numbered from 0.
  void add_axis(const std::string& name, std::size_t length);
  void add_axis(const std::string& name, std::size_t length,
                const std::function<double(std::size_t)>& coordinate);

  /// Creates the column if it is new.
  virtual void write_column(const std::string& name, const std::string& axis, const Column& values,
                            std::size_t start = 0) = 0;

  /// To a string of bytes, which it creates if it is new.
  virtual void append(const std::string& name, std::string_view bytes) = 0;

  virtual bool has(const std::string& name) const = 0;

  /// NaN until it is written. Write whole chunks where possible.
  virtual void add_array(const std::string& name, const std::vector<std::string>& axes,
                         const Shape& chunk) = 0;
  virtual void write(const std::string& name, const Shape& start, const Shape& count,
                     const double* values) = 0;
};

std::size_t length_of(const ResultWriter::Column& column);

}  // namespace syncscape
