#include "app/store/memory_result.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <stdexcept>

#include "support/errors.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

std::size_t count_values(const Result::Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
}

/// Visits the places of a block within an array, with the last axis changing fastest. No count means the
/// whole.
void for_places(const Result::Shape& shape, Result::Shape start, Result::Shape count, const auto& visit) {
  if (count.empty()) count = shape;
  start.resize(count.size());
  for (std::size_t axis = 0; axis < count.size(); ++axis) {
    if (count.size() != shape.size() || start[axis] + count[axis] > shape[axis])
      throw std::out_of_range("a block lies outside its array");
  }
  for (std::size_t first = 0, all = count_values(count); first < all; first += count.back()) {
    std::size_t place = 0;
    for (std::size_t axis = count.size(), rest = first, stride = 1; axis-- > 0;
         rest /= count[axis], stride *= shape[axis])
      place += (start[axis] + rest % count[axis]) * stride;
    for (std::size_t k = 0; k < count.back(); ++k) visit(place + k);
  }
}

}  // namespace

const MemoryResult::Array& MemoryResult::array(const std::string& name) const {
  if (const auto found = arrays_.find(name); found != arrays_.end()) return found->second;
  throw InputError({description_}, "it has no array '" + name + "'", "Choose one that this study stores.");
}

std::string MemoryResult::attribute(const std::string& name) const {
  return std::get<std::vector<std::string>>(attributes_.at(name)).at(0);
}

std::vector<std::string> MemoryResult::names() const {
  std::set<std::string> roots;
  for (const auto& entry : arrays_) roots.insert(entry.first.substr(0, entry.first.find('/')));
  for (const auto& entry : byte_strings_) roots.insert(entry.first.substr(0, entry.first.find('/')));
  return {roots.begin(), roots.end()};
}

bool MemoryResult::has(const std::string& name) const {
  const auto is_in = [&](const auto& named) {
    const auto member = named.lower_bound(name + "/");
    return named.contains(name) || (member != named.end() && member->first.starts_with(name + "/"));
  };
  return is_in(arrays_) || is_in(byte_strings_);
}

bool MemoryResult::is_text(const std::string& name) const {
  return !byte_strings_.contains(name) &&
         std::holds_alternative<std::vector<std::string>>(array(name).values);
}

Result::Shape MemoryResult::shape(const std::string& name) const {
  return byte_strings_.contains(name) ? Shape{byte_strings_.at(name).size()} : array(name).shape;
}

std::vector<double> MemoryResult::numbers(const std::string& name, const Shape& start,
                                          const Shape& count) const {
  const Array& found = array(name);
  const auto* wholes = std::get_if<std::vector<std::int64_t>>(&found.values);
  std::vector<double> values;
  for_places(found.shape, start, count, [&](std::size_t place) {
    values.push_back(wholes != nullptr ? static_cast<double>((*wholes)[place])
                                       : std::get<std::vector<double>>(found.values)[place]);
  });
  return values;
}

std::vector<std::string> MemoryResult::texts(const std::string& name, const Shape& start,
                                             const Shape& count) const {
  const Array& found = array(name);
  std::vector<std::string> values;
  for_places(found.shape, start, count, [&](std::size_t place) {
    values.push_back(std::get<std::vector<std::string>>(found.values)[place]);
  });
  return values;
}

std::string MemoryResult::bytes(const std::string& name, std::size_t start, std::size_t count) const {
  return byte_strings_.at(name).substr(start, count);
}

void MemoryResult::add_column(const std::string& name, const std::string& axis, std::size_t length,
                              const Column& example) {
  arrays_[name] = {
      {axis},
      {length},
      std::visit([&]<class Values>(const Values& /*kind*/) { return Column(Values(length)); }, example)};
}

void MemoryResult::declare_axis(const std::string& name, std::size_t length, const Column& example) {
  add_column(name, name, length, example);
}

void MemoryResult::write_column(const std::string& name, const std::string& axis, const Column& values,
                                std::size_t start) {
  if (!arrays_.contains(name)) add_column(name, axis, array(axis).shape[0], values);
  std::visit(
      [&]<class Values>(const Values& given) {
        auto& whole = std::get<Values>(arrays_.at(name).values);
        for (std::size_t k = 0; k < given.size(); ++k) whole.at(start + k) = given[k];
      },
      values);
}

void MemoryResult::add_array(const std::string& name, const std::vector<std::string>& axes,
                             const Shape& /*chunk*/) {
  Shape lengths(axes.size());
  for (std::size_t k = 0; k < axes.size(); ++k) lengths[k] = array(axes[k]).shape[0];
  arrays_[name] = {axes, lengths, std::vector(count_values(lengths), not_a_number)};
}

void MemoryResult::write(const std::string& name, const Shape& start, const Shape& count,
                         const double* values) {
  Array& found = arrays_.at(name);
  auto& whole = std::get<std::vector<double>>(found.values);
  for_places(found.shape, start, count, [&](std::size_t place) { whole[place] = *values++; });
}

}  // namespace syncscape
