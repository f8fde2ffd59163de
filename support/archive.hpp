// Values to bytes and back, by position. One function lists a type's fields, and serves both directions.
// It is for checkpoints and messages, which one build both writes and reads. What must last is in
// field_codec.hpp.
#pragma once

#include <bit>
#include <complex>
#include <cstdint>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>

namespace syncscape {

static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8,
              "saved work must mean the same on every machine");

/// Numbers are stored as they are, and a container after its length. Any other type has a member
/// archive(io), or there is a function archive_fields(io, value).
class Archive {
 public:
  /// For writing.
  Archive() = default;
  /// For reading. Throws where the bytes run out.
  explicit Archive(std::string_view bytes) : unread_(bytes), reads_(true) {}

  template <class... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

  bool is_at_end() const { return unread_.empty(); }
  std::size_t size() const { return written_.size(); }
  /// All that was written since the last call.
  std::string take();

 private:
  void transfer_bytes(void* data, std::size_t size);
  std::size_t transfer_length(std::size_t length);

  template <class Value>
  void transfer(std::optional<Value>& value) {
    bool present = value.has_value();
    transfer(present);
    if (!present) return value.reset();
    transfer(value ? *value : value.emplace());
  }

  void transfer(std::complex<double>& value) { transfer_bytes(&value, sizeof value); }

  template <class Value>
  void transfer(Value& value) {
    if constexpr (std::is_arithmetic_v<Value> || std::is_enum_v<Value>) {
      transfer_bytes(&value, sizeof value);
    } else if constexpr (std::ranges::contiguous_range<Value>) {
      if constexpr (requires { value.resize(0); }) value.resize(transfer_length(value.size()));
      if constexpr (std::is_arithmetic_v<std::ranges::range_value_t<Value>>) {
        transfer_bytes(value.data(), value.size() * sizeof *value.data());
      } else {
        for (auto& item : value) transfer(item);
      }
    } else if constexpr (requires { value.archive(*this); }) {
      value.archive(*this);
    } else {
      archive_fields(*this, value);
    }
  }

  std::string written_;
  std::string_view unread_;
  bool reads_ = false;
};

template <class... Values>
std::string to_bytes(Values&... values) {
  Archive io;
  io(values...);
  return io.take();
}

template <class Value>
Value from_bytes(std::string_view bytes) {
  Value value{};
  Archive{bytes}(value);
  return value;
}

/// XXH3, which is the same in every release of xxHash.
std::uint64_t checksum(std::string_view bytes);

}  // namespace syncscape
