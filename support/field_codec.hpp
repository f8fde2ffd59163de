// Values to bytes and back, in a form that outlives a release.
//
// A struct is a row of pieces: a name, its value, the next name, and so on. Each piece follows its length, in
// groups of seven bits. A reader skips the names that it does not know, and a field that is absent keeps its
// default.
#pragma once

#include <complex>
#include <memory>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "support/named_fields.hpp"

namespace syncscape {

template <class Value>
std::string encode_fields(const Value& value);

/// Throws if the bytes do not fit the type.
template <class Value>
void decode_fields(std::string_view bytes, Value& value);

template <class Value>
Value decoded(std::string_view bytes) {
  Value value{};
  decode_fields(bytes, value);
  return value;
}

namespace field_codec {

void append_piece(std::string& bytes, std::string_view piece);
std::vector<std::string_view> split_pieces(std::string_view bytes);
/// Removes the first name from a list such as "from, to".
std::string_view take_name(std::string_view& names);
void append_exactly(std::string& bytes, const void* from, std::size_t size);
/// Throws unless there are exactly `size` bytes.
void copy_exactly(std::string_view bytes, void* to, std::size_t size);

template <class Value>
concept Plain =
    std::is_arithmetic_v<Value> || std::is_enum_v<Value> || std::is_same_v<Value, std::complex<double>>;

template <class Value>
concept PlainRow = std::ranges::contiguous_range<Value> && Plain<std::ranges::range_value_t<Value>>;

/// An optional or a shared pointer.
template <class Value>
concept MayBeAbsent = requires(Value value) { value.reset(); };

template <class Member>
struct StandIn {
  operator Member() const;
};

struct OneMore {
  template <class Member>
  operator Member() const;
};

template <class Whole, class... Members>
concept HasMoreMembers = requires { Whole{StandIn<Members>()..., OneMore()}; };

struct Writer {
  template <class Whole, class... Members>
  void list(const Whole& /*whole*/, std::string_view names, const Members&... members) {
    static_assert(std::is_aggregate_v<Whole> && !HasMoreMembers<Whole, Members...>,
                  "SYNCSCAPE_NAMED_FIELDS must list every member");
    ((append_piece(bytes, take_name(names)), append_piece(bytes, encode_fields(members))), ...);
  }

  std::string bytes;
};

struct Reader {
  void list(const auto& /*whole*/, std::string_view names, auto&... members) const {
    (read(take_name(names), members), ...);
  }

  void read(std::string_view name, auto& member) const {
    for (std::size_t k = 0; k + 1 < pieces.size(); k += 2) {
      if (pieces[k] == name) return decode_fields(pieces[k + 1], member);
    }
  }

  std::vector<std::string_view> pieces;
};

}  // namespace field_codec

template <class Value>
std::string encode_fields(const Value& value) {
  using namespace field_codec;
  Writer writer;
  if constexpr (Plain<Value>) {
    append_exactly(writer.bytes, &value, sizeof value);
  } else if constexpr (PlainRow<Value>) {
    append_exactly(writer.bytes, value.data(), value.size() * sizeof value[0]);
  } else if constexpr (MayBeAbsent<Value>) {
    if (value) append_piece(writer.bytes, encode_fields(*value));
  } else if constexpr (std::is_same_v<Value, NamedNumbers>) {
    for (const auto& [name, number] : value) {
      append_piece(writer.bytes, name);
      append_piece(writer.bytes, encode_fields(number));
    }
  } else if constexpr (std::ranges::range<Value>) {
    for (const auto& item : value) append_piece(writer.bytes, encode_fields(item));
  } else {
    // One list serves both directions, and a Writer changes nothing.
    const_cast<Value&>(value).list_fields(writer);
  }
  return std::move(writer.bytes);
}

template <class Value>
void decode_fields(std::string_view bytes, Value& value) {
  using namespace field_codec;
  if constexpr (Plain<Value>) {
    copy_exactly(bytes, &value, sizeof value);
  } else if constexpr (PlainRow<Value>) {
    if constexpr (requires { value.resize(0); }) value.resize(bytes.size() / sizeof value[0]);
    copy_exactly(bytes, value.data(), value.size() * sizeof value[0]);
  } else if constexpr (MayBeAbsent<Value>) {
    using Content = std::remove_cvref_t<decltype(*value)>;
    value.reset();
    for (const std::string_view piece : split_pieces(bytes)) {
      if constexpr (requires { value.emplace(); }) {
        decode_fields(piece, value.emplace());
      } else {
        value = std::make_shared<Content>(decoded<Content>(piece));
      }
    }
  } else if constexpr (std::is_same_v<Value, NamedNumbers>) {
    const std::vector<std::string_view> pieces = split_pieces(bytes);
    for (std::size_t k = 0; k + 1 < pieces.size(); k += 2)
      value[std::string(pieces[k])] = decoded<double>(pieces[k + 1]);
  } else if constexpr (std::ranges::range<Value>) {
    value.clear();
    for (const std::string_view piece : split_pieces(bytes)) decode_fields(piece, value.emplace_back());
  } else {
    const Reader reader{split_pieces(bytes)};
    value.list_fields(reader);
  }
}

}  // namespace syncscape
