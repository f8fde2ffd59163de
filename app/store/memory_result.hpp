// A result in memory, with the arrays that its file would have.
#pragma once

#include <map>

#include "app/results/result.hpp"

namespace syncscape {

class MemoryResult final : public Result, public ResultWriter {
 public:
  using Shape = Result::Shape;

  struct Array {
    std::vector<std::string> axes;
    Shape shape;
    Column values;  ///< the last axis changes fastest
  };

  struct Content {
    std::map<std::string, Column> attributes;
    std::map<std::string, Array> arrays;
    std::map<std::string, std::string> byte_strings;
  };

  MemoryResult() = default;
  explicit MemoryResult(Content content)
      : attributes_(std::move(content.attributes)),
        arrays_(std::move(content.arrays)),
        byte_strings_(std::move(content.byte_strings)) {}
  Content take_content() && { return {std::move(attributes_), std::move(arrays_), std::move(byte_strings_)}; }

  const std::map<std::string, Array>& arrays() const { return arrays_; }

  const std::string& path() const override { return description_; }
  bool has_attribute(const std::string& name) const override { return attributes_.contains(name); }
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

  void set_attribute(const std::string& name, const Column& single_value) override {
    attributes_[name] = single_value;
  }
  void declare_axis(const std::string& name, std::size_t length, const Column& example) override;
  void write_column(const std::string& name, const std::string& axis, const Column& values,
                    std::size_t start = 0) override;
  void append(const std::string& name, std::string_view bytes) override { byte_strings_[name] += bytes; }
  void add_array(const std::string& name, const std::vector<std::string>& axes, const Shape& chunk) override;
  void write(const std::string& name, const Shape& start, const Shape& count, const double* values) override;

 private:
  const Array& array(const std::string& name) const;
  void add_column(const std::string& name, const std::string& axis, std::size_t length,
                  const Column& example);

  std::string description_ = "the result";
  std::map<std::string, Column> attributes_;
  std::map<std::string, Array> arrays_;
  std::map<std::string, std::string> byte_strings_;
};

}  // namespace syncscape
