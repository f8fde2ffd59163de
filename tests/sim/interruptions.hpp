// A computation that is stopped and resumed again and again.
#pragma once

#include "support/checkpointer.hpp"

namespace syncscape {

/// Saves at every `interval`th chance, and goes on from each saved state in a new call of `compute`, which
/// takes a Checkpointer.
auto with_interruptions(const auto& compute, std::size_t interval, std::size_t& interruptions) {
  std::string saved;
  for (;; ++interruptions) {
    Checkpointer::Requests requests = 0;
    std::size_t chances = 0;
    Checkpointer checkpointer(saved, &requests, [&](std::string state) {
      ++requests;
      if (++chances < interval) return;
      saved = std::move(state);
      throw Stopped();
    });
    ++requests;
    try {
      return compute(std::move(checkpointer));
    } catch (const Stopped&) {
      continue;
    }
  }
}

}  // namespace syncscape
