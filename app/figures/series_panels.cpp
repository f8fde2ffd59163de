// Against time: the error, the nodes' trajectories, and a space-time plot.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ranges>

#include "app/figures/panels.hpp"
#include "app/results/series_reader.hpp"
#include "support/text.hpp"
#include "validation/prediction.hpp"

namespace syncscape::plot {
namespace {

/// Keeps the least and the greatest of each few samples, so that a long series loses no peak.
class ThinnedLine {
 public:
  explicit ThinnedLine(SampleRange range) : stride_(1 + (range.end - range.first) / 1000) {}

  void add(double time, double value) {
    if (std::isnan(value)) return;
    last_ = {time, value};
    if (data_.empty()) data_.push_back(last_);
    if (pending_ == 0 || value < least_.y) least_ = last_;
    if (pending_ == 0 || value > most_.y) most_ = last_;
    if (++pending_ < stride_) return;
    keep_extremes();
    pending_ = 0;
  }

  std::vector<Datum> take() {
    if (data_.empty()) return {};
    keep_extremes();
    keep(last_);
    return std::move(data_);
  }

 private:
  void keep(const Datum& datum) {
    if (datum.x > data_.back().x) data_.push_back(datum);
  }
  void keep_extremes() {
    keep(least_.x < most_.x ? least_ : most_);
    keep(least_.x < most_.x ? most_ : least_);
  }

  std::size_t stride_;
  std::size_t pending_ = 0;
  Datum least_{};
  Datum most_{};
  Datum last_{};
  std::vector<Datum> data_;
};

double time_of(const Result& result, std::size_t sample) { return result.numbers("time", {sample}, {1})[0]; }

SampleRange chosen_samples(const Request& request) {
  const Result& result = *request.subject.result;
  const std::pair<double, double> times = chosen_times(request.choice);
  const auto samples = std::views::iota(std::size_t{0}, result.shape("time")[0]);
  const auto count_below = [&](double time) {
    const auto is_below = [&](std::size_t sample) { return time_of(result, sample) < time; };
    return static_cast<std::size_t>(std::ranges::partition_point(samples, is_below) - samples.begin());
  };
  const SampleRange range{count_below(times.first * (1 - 1e-12)), count_below(times.second * (1 + 1e-12))};
  if (range.end > range.first) return range;
  throw InputError({"--time " + request.choice.time}, "no sample lies in this stretch",
                   fmt::format("The runs end at {:g}.", time_of(result, samples.back())));
}

/// The samples of one run that are worth showing.
struct ShownRun {
  SampleRange range;
  bool has_diverged = false;
};

/// A run that diverged is cut where it exceeds `growth` times its start, or all the rest would look flat.
ShownRun shown_run(const Request& request, const std::string& name, std::size_t point, std::size_t run,
                   double growth) {
  const Result& result = *request.subject.result;
  const SampleRange range = chosen_samples(request);
  if (!(result.numbers("measured_diverged", {point}, {1})[0] > 0)) return {range};
  double limit = 0;
  std::size_t end = 0;
  bool has_stopped = false;
  visit_samples(result, name, point, run, {},
                [&](std::size_t sample, double, std::span<const double> values) {
                  double size = not_a_number;
                  for (const double value : values) size = std::fmax(size, std::abs(value));
                  if (sample == 0) limit = growth * std::fmax(size, 1);
                  if (end == sample && size <= limit) ++end;
                  has_stopped = std::isnan(size);
                });
  if (!has_stopped || end <= range.first || end >= range.end) return {range};
  return {{range.first, end}, true};
}

/// It begins beside the first peak of a falling error, or the start of a rising one.
Layer predicted_slope(const std::vector<Datum>& errors, double exponent, Colour colour) {
  Layer layer{Mark::dashed_line, colour};
  std::vector<Datum> positive = errors;
  std::erase_if(positive, [](const Datum& datum) { return !(datum.y > 0 && std::isfinite(datum.y)); });
  if (positive.size() < 2 || !(exponent > superstable_exponent)) return layer;
  const auto [lowest, highest] = std::ranges::minmax_element(positive, {}, &Datum::y);
  const Datum start =
      exponent < 0 ? *std::ranges::max_element(positive.begin(), lowest + 1, {}, &Datum::y) : positive[0];
  const double to_limit = std::log((exponent < 0 ? lowest : highest)->y / start.y) / exponent;
  const double duration = std::min(positive.back().x - start.x, to_limit);
  if (duration > 0) layer.data = {start, {start.x + duration, start.y * std::exp(exponent * duration)}};
  return layer;
}

struct ErrorCurves {
  const Request& request;
  std::vector<double> exponents = request.subject.column("predicted_exponent");
  std::vector<double> levels = request.subject.column("predicted_error");

  Layer ends{Mark::crosses, black, "diverged"};

  Layer measured(std::size_t point, std::size_t run, Colour colour) {
    const Result& result = *request.subject.result;
    const ShownRun shown = shown_run(request, "error", point, run, 1e6);
    ThinnedLine line(shown.range);
    visit_samples(result, "error", point, run, shown.range,
                  [&](std::size_t, double time, std::span<const double> error) { line.add(time, error[0]); });
    Layer layer{Mark::thin_line, colour, "", line.take()};
    if (shown.has_diverged && !layer.data.empty()) ends.data.push_back(layer.data.back());
    return layer;
  }

  /// The level at which mismatch or noise holds the error, or else its slope.
  Layer predicted(std::size_t point, const std::vector<Datum>& errors, Colour colour) const {
    Layer layer = predicted_slope(errors, exponents[point], colour);
    layer.title = "predicted slope";
    if (!(levels[point] > 0) || errors.empty()) return layer;
    return {Mark::dashed_line,
            colour,
            "predicted RMS",
            {{errors.front().x, levels[point]}, {errors.back().x, levels[point]}}};
  }
};

/// Once every error is exactly 0 there is nothing more to see.
void drop_idle_end(Panel& panel) {
  double last = 0;
  for (const Layer& layer : panel.layers) {
    for (std::size_t k = 0; k < layer.data.size(); ++k) {
      if (layer.data[k].y > 0) last = std::max(last, layer.data[std::min(k + 4, layer.data.size() - 1)].x);
    }
  }
  if (last == 0) return;
  for (Layer& layer : panel.layers)
    std::erase_if(layer.data, [&](const Datum& datum) { return datum.x > 1.2 * last; });
}

/// One variable of one run.
struct StateSeries {
  const Request& request;
  const Result& result = *request.subject.result;
  std::size_t point = request.choice.point.value_or(0);
  std::size_t run = request.choice.run.value_or(0);
  ShownRun extent = shown_run(request, "state", point, run, 100);
  SampleRange range = extent.range;
  Result::Shape shape = series_shape(result, "state");
  Simulation simulation = request.subject.points[point].simulation;
  std::size_t nodes = std::min(shape[3], simulation.network->nodes());
  std::string variable =
      request.choice.variable.empty() ? simulation.unit.model->variables[0] : request.choice.variable;

  void visit(
      const Indices& shown,
      const std::function<void(std::size_t sample, double time, std::size_t k, double value)>& use) const {
    const std::vector<std::string> names = result.texts("variable", {0}, {shape[4]});
    const std::size_t column = std::ranges::find(names, variable) - names.begin();
    if (column == names.size()) return;
    visit_samples(result, "state", point, run, range,
                  [&](std::size_t sample, double time, std::span<const double> state) {
                    for (std::size_t k = 0; k < shown.size(); ++k)
                      use(sample, time, k, state[shown[k] * shape[4] + column]);
                  });
  }

  Panel panel() const {
    std::string title = request.keys.describe(point);
    if (extent.has_diverged) title += title.empty() ? "until the run diverges" : ", until the run diverges";
    return {.title = title, .x = {"time t"}, .frame = Frame::wide};
  }
};

}  // namespace

void check_run_choice(const Request& request) {
  const auto& [subject, choice, keys] = request;
  if (choice.run >= subject.runs) {
    throw InputError({fmt::format("--run {}", choice.run.value_or(0))},
                     fmt::format("the study stores {}", counted(subject.runs, "run")), "Runs count from 0.");
  }
  if (choice.variable.empty()) return;
  const std::vector<std::string> names =
      subject.points[choice.point.value_or(0)].simulation.unit.model->variables;
  if (std::ranges::count(names, choice.variable) == 0)
    throw InputError({"--variable " + choice.variable}, "the unit has no such variable",
                     suggest(choice.variable, names));
}

Panels error_panels(const Request& request) {
  Panel panel{.x = {"time t"}, .y = {"synchronization error σ_x", true}, .frame = Frame::wide};
  ErrorCurves curves{request};
  const Indices points = request.keys.examples(most_examples);
  const std::size_t first_run = request.choice.run.value_or(0);
  if (points.size() == 1) {
    // Runs that scatter about a level would only hide each other.
    const bool has_level = curves.levels[points[0]] > 0;
    const std::size_t runs =
        request.choice.run || has_level ? 1 : std::min<std::size_t>(request.subject.runs, 16);
    for (std::size_t run = runs; run-- > 0;)
      panel.layers.push_back(curves.measured(points[0], first_run + run, run == 0 ? blue : sky_blue));
    if (runs > 1) panel.layers.front().title = "other runs";
    panel.layers.back().title = runs > 1 ? "run 0" : "measured";
    panel.layers.push_back(curves.predicted(points[0], panel.layers.back().data, vermilion));
    panel.title = request.keys.describe(points[0]);
    if (!has_level && !panel.layers.back().data.empty())
      panel.title +=
          (panel.title.empty() ? "" : ", ") + ("predicted Λ = " + short_number(curves.exponents[points[0]]));
  }
  for (std::size_t k = 0; points.size() > 1 && k < points.size(); ++k) {
    Layer measured = curves.measured(points[k], first_run, curve_colour(k, points.size()));
    Layer predicted = curves.predicted(points[k], measured.data, measured.colour);
    measured.title = request.keys.describe(points[k]);
    predicted.title.clear();
    if (!predicted.data.empty()) panel.title = "dashed: predicted";
    panel.layers.insert(panel.layers.end(), {measured, predicted});
  }
  panel.layers.push_back(curves.ends);
  // Beside the states it keeps their time axis.
  if (request.choice.time.empty() && !request.subject.has_states) drop_idle_end(panel);
  return {panel};
}

Panels trajectory_panels(const Request& request) {
  const StateSeries series{request};
  const Indices nodes = evenly_chosen(series.nodes, most_examples);
  std::vector<ThinnedLine> lines(nodes.size(), ThinnedLine(series.range));
  series.visit(nodes,
               [&](std::size_t, double time, std::size_t k, double value) { lines[k].add(time, value); });
  Panel panel = series.panel();
  panel.y.label = literal(series.variable);
  const std::vector<std::string>& labels = series.simulation.network->labels;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    panel.layers.push_back({Mark::thin_line, curve_colour(k, nodes.size()),
                            labels.empty() ? fmt::format("node {}", nodes[k]) : literal(labels[nodes[k]], 24),
                            lines[k].take()});
  }
  return {panel};
}

Panels spacetime_panels(const Request& request) {
  const StateSeries series{request};
  const std::size_t time_stride = 1 + (series.range.end - series.range.first - 1) / 1200;
  const std::size_t node_stride = 1 + (series.nodes - 1) / 300;
  Indices nodes;
  for (std::size_t node = 0; node < series.nodes; node += node_stride) nodes.push_back(node);
  Layer image{Mark::image};
  series.visit(nodes, [&](std::size_t sample, double time, std::size_t k, double value) {
    if ((sample - series.range.first) % time_stride == 0)
      image.data.push_back({time, static_cast<double>(nodes[k]), value});
  });
  while (!image.data.empty() && std::all_of(image.data.end() - std::ssize(nodes), image.data.end(),
                                            [](const Datum& datum) { return std::isnan(datum.value); })) {
    image.data.resize(image.data.size() - nodes.size());
  }
  Panel panel = series.panel();
  const double half_row = static_cast<double>(node_stride) / 2;
  panel.y = {.label = "node",
             .from = -half_row,
             .to = static_cast<double>(nodes.back()) + half_row,
             .is_whole = true};
  panel.colour.label = literal(series.variable);
  // An image needs two columns.
  if (image.data.size() > nodes.size()) panel.layers.push_back(std::move(image));
  return {panel};
}

}  // namespace syncscape::plot
