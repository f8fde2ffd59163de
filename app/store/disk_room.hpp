// Whether a study will fit on the disk.
#pragma once

#include <filesystem>

#include "app/scenario/plan.hpp"

namespace syncscape {

/// Throws an InputError unless the disk of this folder has room for the result and the work that it is made
/// from, of which `saved_bytes` are there already.
void require_room(const Plan& plan, const std::filesystem::path& folder, double saved_bytes,
                  const Place& named_at);

}  // namespace syncscape
