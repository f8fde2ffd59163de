// Lets a long computation save its state when asked to, and later go on from there.
#pragma once

#include <atomic>
#include <functional>
#include <utility>

#include "support/archive.hpp"
#include "support/work_scope.hpp"

namespace syncscape {

/// `fields` is a function that passes all of the state to an Archive. Only the engine that saved a state
/// reads it, so the list may change freely.
class Checkpointer {
 public:
  /// Counts the times that a checkpoint was asked for.
  using Requests = std::atomic<std::uint64_t>;

  /// Has nothing saved and never saves, so a stop ends the computation at once.
  Checkpointer() = default;
  Checkpointer(std::string saved, const Requests* requests, std::function<void(std::string)> save)
      : saved_(std::move(saved)),
        requests_(requests),
        answered_(requests != nullptr ? requests->load() : 0),
        save_(std::move(save)) {}

  /// For one piece of the computation, whose state `save` wraps in that of the whole.
  Checkpointer for_piece(std::string saved, std::function<void(std::string)> save) const {
    Checkpointer piece(std::move(saved), requests_, std::move(save));
    piece.answered_ = answered_;
    return piece;
  }

  void restore(const auto& fields) {
    const std::string saved = std::exchange(saved_, {});
    if (saved.empty()) return;
    Archive io(saved);
    fields(io);
  }

  /// Cheap enough for every step.
  void offer(const auto& fields) {
    if (requests_ == nullptr) return throw_if_stopped();
    if (requests_->load(std::memory_order_relaxed) != answered_) [[unlikely]]
      save(fields);
  }

  void save(const auto& fields) {
    answered_ = requests_->load();
    Archive io;
    fields(io);
    save_(io.take());
  }

 private:
  std::string saved_;
  const Requests* requests_ = nullptr;
  std::uint64_t answered_ = 0;
  std::function<void(std::string)> save_;
};

}  // namespace syncscape
