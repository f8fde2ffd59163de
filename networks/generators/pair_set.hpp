// The links of a simple graph while it is being drawn.
#pragma once

#include <unordered_set>
#include <utility>

#include "networks/network.hpp"

namespace syncscape {

class PairSet {
 public:
  explicit PairSet(bool directed) : directed_(directed) {}

  /// False, and nothing is added, for a self-loop or a repeat.
  bool add(std::size_t source, std::size_t target) {
    return source != target && pairs_.insert(key(source, target)).second;
  }
  void remove(std::size_t source, std::size_t target) { pairs_.erase(key(source, target)); }

  Network network(std::size_t nodes) const {
    std::vector<Link> links;
    links.reserve(pairs_.size());
    for (const std::uint64_t pair : pairs_)
      links.push_back({static_cast<Node>(pair >> 32U), static_cast<Node>(pair)});
    return connect(nodes, std::move(links), directed_);
  }

 private:
  std::uint64_t key(std::uint64_t source, std::uint64_t target) const {
    if (!directed_ && target < source) std::swap(source, target);
    return source << 32U | target;
  }

  bool directed_;
  std::unordered_set<std::uint64_t> pairs_;
};

}  // namespace syncscape
