// From settings to a network.
#pragma once

#include <map>
#include <memory>

#include "app/scenario/settings.hpp"
#include "networks/files/network_file.hpp"

namespace syncscape {

/// Builds each network once, so that the points of a sweep share it.
class NetworkReader {
 public:
  std::shared_ptr<const LoadedNetwork> read(Settings& settings);

 private:
  struct Built {
    std::shared_ptr<const LoadedNetwork> network;
    Settings settings;
  };
  std::map<std::string, Built> built_;
};

/// Where the user named the generator, the file or the matrix.
const Place& network_place(const Settings& settings);

}  // namespace syncscape
