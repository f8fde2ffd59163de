// Turns the finished work of a study into its result. docs/output.md lists the names.
#pragma once

#include "app/results/result.hpp"
#include "app/study/store.hpp"

namespace syncscape {

/// Throws if some of the work is missing from the store.
void write_result(const Plan& plan, const FittedPoints& points, const Store& store, ResultWriter& writer);

}  // namespace syncscape
