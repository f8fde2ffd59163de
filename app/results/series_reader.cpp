#include "app/results/series_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "support/errors.hpp"

namespace syncscape {

Result::Shape series_shape(const Result& result, const std::string& name) {
  const bool is_state = name == "state";
  if (result.has(name)) {
    Result::Shape shape = result.shape(name);
    if (shape.size() == (is_state ? 5 : 3) && std::ranges::count(shape, 0) == 0) return shape;
  }
  throw InputError(
      {result.path()}, fmt::format("this result holds no {}", is_state ? "states" : "errors against time"),
      fmt::format("Run the study again with --set output.{}=true.", is_state ? "states" : "error"));
}

void visit_samples(const Result& result, const std::string& name, std::size_t point, std::size_t run,
                   SampleRange range, const SampleVisitor& visit) {
  constexpr std::size_t values_at_once = 1U << 17U;
  Result::Shape count = series_shape(result, name);
  const std::size_t end = std::min(range.end, count[2]);
  const std::size_t width = count.size() == 5 ? count[3] * count[4] : 1;
  count[0] = count[1] = 1;
  for (std::size_t first = range.first; first < end; first += count[2]) {
    count[2] = std::clamp<std::size_t>(values_at_once / width, 1, end - first);
    const std::vector<double> times = result.numbers("time", {first}, {count[2]});
    const std::vector<double> values = result.numbers(name, {point, run, first}, count);
    for (std::size_t k = 0; k < times.size(); ++k)
      visit(first + k, times[k], std::span(values).subspan(k * width, width));
  }
}

std::vector<std::string> stored_labels(const Result& result, std::size_t point) {
  if (!result.has("networks/label")) return {};
  // The reader refuses whatever a damaged file makes of these.
  const auto as_count = [](double value) {
    return static_cast<std::size_t>(value >= 0 ? std::min(value, 1e15) : 1e15);
  };
  const std::size_t network = as_count(result.numbers("stored_network", {point}, {1})[0]);
  const std::vector<double> counts = result.numbers("networks/labels", {0}, {network + 1});
  return result.texts("networks/label", {as_count(std::accumulate(counts.begin(), counts.end() - 1, 0.0))},
                      {as_count(counts.back())});
}

}  // namespace syncscape
