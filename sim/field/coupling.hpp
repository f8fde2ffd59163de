// A network's links, arranged for the coupling kernel.
#pragma once

#include "networks/network.hpp"
#include "sim/kernels/kernels.hpp"

namespace syncscape {

/// A network in which most pairs have one weight is held as that background plus the exceptions, so that it
/// costs O(n + exceptions).
class Coupling {
 public:
  /// Refers to the network, which must outlive it.
  /// A background needs plain differences.
  Coupling(const Network& network, std::size_t lanes, bool allows_background);
  Coupling(const Coupling&) = delete;
  Coupling& operator=(const Coupling&) = delete;

  const LinkArrays& links() const { return links_; }

 private:
  void make_slices(const Network& network);
  void shape_block(const Network& network, std::size_t first);
  void fill_slice(const Network& network, const Slice& slice, std::span<const Node> rows);

  Network exceptions_;
  std::vector<Slice> slices_;
  std::vector<Node> rows_;  ///< of each slice in turn; those past the last node are padding
  std::vector<Node> slice_sources_;
  Buffer slice_weights_;
  LinkArrays links_;
};

}  // namespace syncscape
