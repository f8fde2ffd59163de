#include "support/work_scope.hpp"

#include <utility>

namespace syncscape {
namespace {

thread_local const WorkConditions* current_conditions = nullptr;

}  // namespace

WorkScope::WorkScope(const WorkConditions& conditions)
    : before_(std::exchange(current_conditions, &conditions)) {}

WorkScope::~WorkScope() { current_conditions = before_; }

const WorkConditions& work_conditions() {
  static const WorkConditions defaults;
  return current_conditions != nullptr ? *current_conditions : defaults;
}

void throw_if_stopped() {
  if (current_conditions != nullptr && current_conditions->stop.stop_requested()) throw Stopped();
}

void warn_at_once(const std::string& sentence) {
  if (work_conditions().warn) work_conditions().warn(sentence);
}

}  // namespace syncscape
