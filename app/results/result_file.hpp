// Turns the finished work of a study into its result. docs/output.md lists the names.
#pragma once

#include "app/study/journal.hpp"

namespace syncscape {

void write_result(const Plan& plan, const Journal& journal, const std::string& path);

/// Throws an InputError unless the disk of this folder has room for the result and the work that it is made
/// from, of which `saved_bytes` are there already.
void require_room(const Plan& plan, const std::filesystem::path& folder, double saved_bytes,
                  const Place& named_at);

}  // namespace syncscape
