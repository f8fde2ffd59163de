#include "support/archive.hpp"

#include <xxhash.h>

#include <stdexcept>
#include <utility>

namespace syncscape {
namespace {

void require_bytes(std::size_t wanted, std::size_t left) {
  if (wanted > left)
    throw std::runtime_error("saved work is damaged\n  Run the study again without --resume.");
}

}  // namespace

std::string Archive::take() { return std::exchange(written_, {}); }

void Archive::transfer_bytes(void* data, std::size_t size) {
  if (size == 0) return;
  if (!reads_) {
    written_.append(static_cast<const char*>(data), size);
    return;
  }
  require_bytes(size, unread_.size());
  unread_.remove_prefix(unread_.copy(static_cast<char*>(data), size));
}

std::size_t Archive::transfer_length(std::size_t length) {
  transfer(length);
  if (reads_) require_bytes(length, unread_.size());
  return length;
}

std::uint64_t checksum(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

}  // namespace syncscape
