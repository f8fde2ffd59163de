// From settings to a network.
#pragma once

#include <map>
#include <memory>

#include "app/scenario/settings.hpp"
#include "networks/files/network_file.hpp"

namespace syncscape {

struct BuiltNetwork {
  std::shared_ptr<const LoadedNetwork> loaded;
  std::uint64_t checksum;
};

std::uint64_t network_checksum(const Network& network);

/// The points of a sweep share a network for as long as one of them holds it.
class NetworkReader {
 public:
  BuiltNetwork read(Settings& settings);

 private:
  struct Built {
    std::weak_ptr<const LoadedNetwork> network;
    std::uint64_t checksum;
    Settings settings;
  };
  std::map<std::string, Built> built_;
  std::size_t next_clearing_ = 0;
};

/// Where the user named the generator, the file or the matrix.
const Place& network_place(const Settings& settings);

}  // namespace syncscape
