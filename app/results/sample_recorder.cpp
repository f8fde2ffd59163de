#include "app/results/sample_recorder.hpp"

#include <algorithm>

namespace syncscape {
namespace {

struct SeriesShape {
  std::size_t runs = 0;
  std::size_t nodes = 0;
  Sampling longest;
  std::vector<std::string> variables;  ///< of all points together

  /// Samples in a chunk, chosen so that the last chunk is nearly full.
  std::size_t chunk(std::size_t values_per_sample) const {
    const std::size_t most = std::max<std::size_t>(1, 32768 / values_per_sample);
    const std::size_t chunks = (longest.count() + most - 1) / most;
    return (longest.count() + chunks - 1) / chunks;
  }
  std::size_t error_chunk() const { return chunk(8); }
  std::size_t state_chunk() const { return chunk(nodes * variables.size()); }
};

SeriesShape shape_of(const Plan& plan) {
  SeriesShape shape;
  for (const Point& point : plan.points) {
    shape.runs = std::max(shape.runs, point.runs);
    shape.nodes = std::max(shape.nodes, point.simulation.network->nodes());
    shape.longest = std::max(shape.longest, point.simulation.sampling);
    for (const std::string& variable : point.simulation.unit.model->variables) {
      if (std::ranges::count(shape.variables, variable) == 0) shape.variables.push_back(variable);
    }
  }
  return shape;
}

/// One run's part of one array.
class Series {
 public:
  Series(Hdf5File& file, std::string name, RunAddress address, const Hdf5File::Shape& sample_shape,
         std::size_t chunk)
      : file_(file),
        name_(std::move(name)),
        start_{address.point, address.run, 0},
        count_{1, 1, 0},
        chunk_(chunk) {
    for (const std::size_t length : sample_shape) {
      start_.push_back(0);
      count_.push_back(length);
      sample_size_ *= length;
    }
  }

  /// Room for one more sample, filled with NaN.
  std::span<double> next_sample() {
    if (count_[2] == chunk_) flush();
    values_.resize(++count_[2] * sample_size_, not_a_number);
    return std::span(values_).last(sample_size_);
  }

  void flush() {
    file_.write(name_, start_, count_, values_.data());
    start_[2] += count_[2];
    count_[2] = 0;
    values_.clear();
  }

 private:
  Hdf5File& file_;
  std::string name_;
  Hdf5File::Shape start_;
  Hdf5File::Shape count_;
  std::size_t chunk_;
  std::size_t sample_size_ = 1;
  std::vector<double> values_;
};

class FileRecorder final : public BatchRecorder {
 public:
  FileRecorder(Hdf5File& file, const Plan& plan, const SeriesShape& shape, std::span<const RunAddress> runs)
      : width_(shape.variables.size()) {
    const Simulation& simulation = plan.points[runs[0].point].simulation;
    for (const std::string& variable : simulation.unit.model->variables) {
      columns_.push_back(std::ranges::find(shape.variables, variable) - shape.variables.begin());
    }
    for (const RunAddress run : runs) {
      if (plan.stores_error) errors_.emplace_back(file, "error", run, Hdf5File::Shape(), shape.error_chunk());
      if (!plan.stores_states) continue;
      states_.emplace_back(file, "state", run, Hdf5File::Shape{simulation.network->nodes(), width_},
                           shape.state_chunk());
    }
  }

  SampleSink sink() override {
    SampleSink sink;
    if (!errors_.empty())
      sink.error = [this](std::size_t run, double error) { errors_[run].next_sample()[0] = error; };
    if (states_.empty()) return sink;
    sink.state = [this](std::size_t run, std::span<const double> state) {
      const std::span<double> sample = states_[run].next_sample();
      for (std::size_t i = 0; i < state.size(); ++i)
        sample[i / columns_.size() * width_ + columns_[i % columns_.size()]] = state[i];
    };
    return sink;
  }

  void finish() override {
    for (Series& series : errors_) series.flush();
    for (Series& series : states_) series.flush();
  }

 private:
  std::size_t width_;
  std::vector<std::size_t> columns_;  ///< of this model's variables
  std::vector<Series> errors_;
  std::vector<Series> states_;
};

}  // namespace

RecorderFactory record_samples(Hdf5File& file, const Plan& plan) {
  const SeriesShape shape = shape_of(plan);
  if (!plan.stores_error && !plan.stores_states) return {};
  file.add_axis("run", shape.runs);
  file.add_axis("time", shape.longest.count(),
                [&](std::size_t sample) { return shape.longest.time(sample); });
  if (plan.stores_error) file.add_array("error", {"point", "run", "time"}, {1, 1, shape.error_chunk()});
  if (plan.stores_states) {
    file.add_axis("variable", shape.variables);
    file.add_array("state", {"point", "run", "time", "node", "variable"},
                   {1, 1, shape.state_chunk(), 32768, shape.variables.size()});
  }
  return [&file, &plan, shape](std::span<const RunAddress> runs) {
    return std::make_unique<FileRecorder>(file, plan, shape, runs);
  };
}

}  // namespace syncscape
