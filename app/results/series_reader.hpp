// Streams the samples of one run out of a result.
#pragma once

#include <limits>
#include <span>

#include "app/results/result.hpp"

namespace syncscape {

struct SampleRange {
  std::size_t first = 0;
  std::size_t end = std::numeric_limits<std::size_t>::max();
};

/// The shape of `error` or `state`. Throws an InputError if the study did not store it.
Result::Shape series_shape(const Result& result, const std::string& name);

/// The values of a sample are its error, or its state as [node][variable].
using SampleVisitor = std::function<void(std::size_t sample, double time, std::span<const double> values)>;

void visit_samples(const Result& result, const std::string& name, std::size_t point, std::size_t run,
                   SampleRange range, const SampleVisitor& visit);

/// Of the network at this point. Empty if its nodes have only numbers.
std::vector<std::string> stored_labels(const Result& result, std::size_t point);

}  // namespace syncscape
