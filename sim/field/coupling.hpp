// A network's links, arranged for the coupling kernel.
#pragma once

#include "networks/network.hpp"
#include "sim/kernels/machine_code.hpp"

namespace syncscape {

/// A network in which most pairs have one weight is held as that background plus the exceptions, so that it
/// costs O(n + exceptions).
class Coupling {
 public:
  /// Refers to the network, which must outlive it. `wraps` says whether any signal lies on a circle.
  Coupling(const Network& network, const Layout& layout, bool wraps);
  Coupling(const Coupling&) = delete;
  Coupling& operator=(const Coupling&) = delete;

  /// Whether Sent::sums must be filled in.
  bool needs_sums() const { return links_.background != 0 && (code_.empty() || !sums_nodes(layout_)); }

  /// For each block; empty if the links are not machine code.
  std::span<const LinkCode> code() const { return code_; }

  /// See Kernels::couple.
  void sum(Sent& sent, std::size_t begin, std::size_t end, double* block) const {
    if (code_.empty()) return kernels_.couple(links_, layout_, sent, begin, end, block);
    code_[begin / block_size].function(sent.values, &sent.sums, block);
  }

 private:
  void make_slices(const Network& network);
  void shape_block(const Network& network, std::size_t first);
  void fill_slice(const Network& network, const Slice& slice, std::span<const Node> rows);

  Layout layout_;
  Network exceptions_;
  std::vector<Slice> slices_;
  std::vector<Node> rows_;  ///< of each slice in turn; those past the last node are padding
  std::vector<Node> slice_sources_;
  Buffer slice_weights_;
  LinkArrays links_;
  std::vector<LinkCode> code_;
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
