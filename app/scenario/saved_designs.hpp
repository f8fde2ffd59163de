// Where designed networks are kept, so that a long search is made only once.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace syncscape {

/// A design is known by a checksum of all that it depends on. Any thread may call it.
class SavedDesigns {
 public:
  virtual ~SavedDesigns() = default;

  virtual std::optional<std::string> find(std::uint64_t key) = 0;
  virtual void keep(std::uint64_t key, std::string_view design) = 0;
};

}  // namespace syncscape
