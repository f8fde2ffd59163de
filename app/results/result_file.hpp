// Turns the finished work of a study into its result. docs/output.md lists the names.
#pragma once

#include "app/store/journal.hpp"

namespace syncscape {

void write_result(const Plan& plan, const Journal& journal, const std::string& path);

}  // namespace syncscape
