#include "python/module/conversions.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "support/text_file.hpp"

namespace syncscape::python {
namespace {

using Texts = std::vector<std::string>;

template <class Number>
using FlatArray = nb::ndarray<const Number, nb::c_contig, nb::device::cpu>;

nb::object to_array(Texts texts, const Result::Shape& /*shape*/) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_text(text));
  return list;
}

template <class Number>
nb::object to_array(std::vector<Number> numbers, const Result::Shape& shape) {
  auto held = std::make_unique<std::vector<Number>>(std::move(numbers));
  // NumPy wants an address even for an empty array.
  held->reserve(1);
  Number* first = held->data();
  const nb::capsule owner(held.release(),
                          [](void* vector) noexcept { delete static_cast<std::vector<Number>*>(vector); });
  return nb::ndarray<nb::numpy, Number>(first, shape.size(), shape.data(), owner).cast();
}

template <class Number>
bool try_to_fill(MemoryResult::Array& array, nb::handle values) {
  FlatArray<Number> numbers;
  if (!nb::try_cast(values, numbers, false)) return false;
  array.shape.assign(numbers.shape_ptr(), numbers.shape_ptr() + numbers.ndim());
  array.values = std::vector<Number>(numbers.data(), numbers.data() + numbers.size());
  return true;
}

}  // namespace

Value to_value(nb::handle object, const Place& place) {
  Value value;
  if (nb::isinstance<nb::bool_>(object)) {
    value = nb::cast<bool>(object);
  } else if (nb::isinstance<nb::float_>(object)) {
    value = nb::cast<double>(object);
  } else if (nb::isinstance<nb::int_>(object)) {
    value = nb::cast<std::int64_t>(object);
  } else if (nb::isinstance<nb::str>(object)) {
    value = decode_text(nb::cast<std::string>(object), place);
  } else if (nb::isinstance<nb::list>(object)) {
    List items;
    items.reserve(nb::len(object));
    for (const nb::handle item : nb::borrow<nb::list>(object)) items.push_back(to_value(item, place));
    value = std::move(items);
  } else {
    Table entries;
    for (const auto [key, item] : nb::cast<nb::dict>(object))
      entries.push_back({nb::cast<std::string>(key), to_value(item, place)});
    value = std::move(entries);
  }
  value.place = place;
  return value;
}

std::string copy_bytes(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

nb::str to_text(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

nb::tuple to_python(MemoryResult::Content content) {
  nb::dict attributes;
  for (auto& [name, column] : content.attributes)
    attributes[to_text(name)] =
        std::visit([](auto& one) { return to_array(std::move(one), {1}); }, column)[0];
  nb::dict arrays;
  for (auto& [name, array] : content.arrays) {
    const Result::Shape& shape = array.shape;
    arrays[to_text(name)] = nb::make_tuple(
        nb::tuple(to_array(std::move(array.axes), {})),
        std::visit([&](auto& values) { return to_array(std::move(values), shape); }, array.values));
  }
  nb::dict byte_strings;
  for (const auto& [name, bytes] : content.byte_strings)
    byte_strings[to_text(name)] = nb::bytes(bytes.data(), bytes.size());
  return nb::make_tuple(attributes, arrays, byte_strings);
}

std::shared_ptr<const Result> to_result(const nb::tuple& content) {
  MemoryResult::Content copy;
  for (const auto [name, value] : nb::cast<nb::dict>(content[0])) {
    if (nb::isinstance<nb::str>(value))
      copy.attributes[nb::cast<std::string>(name)] = Texts{nb::cast<std::string>(value)};
  }
  for (const auto [name, entry] : nb::cast<nb::dict>(content[1])) {
    MemoryResult::Array& array = copy.arrays[nb::cast<std::string>(name)];
    array.axes = nb::cast<Texts>(entry[0]);
    const nb::object values = entry[1];
    if (try_to_fill<double>(array, values) || try_to_fill<std::int64_t>(array, values)) continue;
    array.values = nb::cast<Texts>(values);
    array.shape = {nb::len(values)};
  }
  for (const auto [name, bytes] : nb::cast<nb::dict>(content[2]))
    copy.byte_strings[nb::cast<std::string>(name)] = copy_bytes(nb::cast<nb::bytes>(bytes));
  return std::make_shared<const MemoryResult>(std::move(copy));
}

}  // namespace syncscape::python
