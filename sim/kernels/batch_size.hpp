// How many runs to put side by side. It changes the time that they take, and no bit of their results.
#pragma once

#include <cstddef>

namespace syncscape {

struct RunSize {
  std::size_t values;  ///< in its state
  std::size_t terms;   ///< in the sums over its links
};

/// For the next batch of `runs` alike runs, so that the cache and the threads are well used.
std::size_t batch_size(std::size_t runs, RunSize size, int threads);

/// A step of so many lone units takes no longer than that of one.
std::size_t lone_runs_in_a_vector();
/// The narrowest layout that holds so many runs of one node.
std::size_t lanes_for_lone(std::size_t runs);

}  // namespace syncscape
