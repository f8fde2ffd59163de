#include "sim/field/vector_field.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/kernels/thread_ranges.hpp"

namespace syncscape {

VectorField::VectorField(const Model& model, const Network* network, const Layout& layout, int threads)
    : programs_(compile_field(model, network != nullptr)),
      layout_(layout),
      stride_(layout.stride()),
      ranges_(range_count(stride_, threads)),
      threads_(threads),
      lane_inputs_(model.parameters.size() + 2),
      input_weights_(programs_.uses_input_weight ? stride_ : 0),
      computed_signals_(Layout{programs_.signals.outputs, layout.nodes, layout.lanes}.buffer()),
      sent_(programs_.channels.size()) {
  for (std::size_t k = 0; k < sent_.size(); ++k) sent_[k].period = programs_.channels[k].period;
  if (network != nullptr) {
    const bool wraps = std::ranges::any_of(sent_, [](const Sent& sent) { return sent.period > 0; });
    if (!sent_.empty()) links_ = coupling_.emplace(*network, layout.lanes, !wraps).links();
    for (std::size_t node = 0; programs_.uses_input_weight && node < layout.nodes; ++node) {
      const auto weights = network->weights_of(node);
      std::fill_n(&input_weights_[node * layout.lanes], layout.lanes,
                  std::accumulate(weights.begin(), weights.end(), 0.0));
    }
    for (std::size_t node = 0; node < layout.nodes; ++node) {
      double input = 0;
      for (const double weight : network->weights_of(node)) input += std::abs(weight);
      largest_input_ = std::max(largest_input_, input);
    }
  }
  while (workers_.size() < ranges_) add_worker(network);
}

void VectorField::add_worker(const Network* network) {
  const std::size_t sums = sent_.size() + programs_.pairwise.size();
  Worker worker{ProgramRunner(programs_.signals), ProgramRunner(programs_.rates), Buffer(sums * block_size)};
  if (!programs_.pairwise.empty())
    worker.pairwise.emplace(programs_.model, programs_.pairwise, *network, layout_);
  std::size_t input = layout_.components;
  for (const LaneValues& values : lane_inputs_) {
    if (input < programs_.signals.inputs) worker.signals.set_input(input, Operand::per_lane(values));
    worker.rates.set_input(input++, Operand::per_lane(values));
  }
  worker.rates.set_input(input++, Operand::whole(input_weights_.data()));
  for (std::size_t k = 0; k < sums; ++k)
    worker.rates.set_input(input++, Operand::one_block(&worker.sums[k * block_size]));
  worker.signals.set_outputs(computed_signals_.data(), stride_);
  for (std::size_t k = 0; k < programs_.signals.outputs; ++k) {
    worker.rates.set_input(input++, Operand::whole(&computed_signals_[k * stride_]));
  }
  workers_.push_back(std::move(worker));
}

void VectorField::set_node_parameter(std::size_t index, Buffer values) {
  const Operand operand = Operand::whole(node_parameters_.emplace_back(std::move(values)).data());
  for (Worker& worker : workers_) {
    worker.signals.set_input(layout_.components + index, operand);
    worker.rates.set_input(layout_.components + index, operand);
  }
}

void VectorField::compute_signals(const Buffer& state) {
  for_ranges(stride_, ranges_, [&](std::size_t range, std::size_t begin, std::size_t end) {
    ProgramRunner& runner = workers_[range].signals;
    runner.set_inputs(state.data(), layout_.components, stride_);
    for (; begin < end; begin += block_size) runner.run(begin, std::min(end, begin + block_size));
  });
}

inline void VectorField::compute_rates(Worker& worker, const Buffer& state, Buffer& rates, std::size_t begin,
                                       std::size_t end) {
  worker.rates.set_inputs(state.data(), layout_.components, stride_);
  worker.rates.set_outputs(rates.data(), stride_);
  for (; begin < end; begin += block_size) {
    const std::size_t block_end = std::min(end, begin + block_size);
    double* block = worker.sums.data();
    for (const Sent& sent : sent_) {
      kernels_.couple(links_, layout_, sent, begin, block_end, block);
      block += block_size;
    }
    if (worker.pairwise)
      worker.pairwise->add_up(worker.rates.inputs(programs_.signals.inputs), begin, block_end, block);
    worker.rates.run(begin, block_end);
  }
}

void VectorField::operator()(const Buffer& state, Buffer& rates) {
  if (programs_.signals.outputs > 0) compute_signals(state);
  const Channel* channel = programs_.channels.data();
  for (Sent& sent : sent_) {
    sent.values = &(channel->computed ? computed_signals_ : state)[channel->index * stride_];
    if (links_.background != 0) kernels_.sum_nodes(layout_, sent.values, 0, sent.sums);
    ++channel;
  }
  if (ranges_ == 1) return compute_rates(workers_[0], state, rates, 0, stride_);
  for_ranges(stride_, ranges_, [&](std::size_t range, std::size_t begin, std::size_t end) {
    compute_rates(workers_[range], state, rates, begin, end);
  });
}

void VectorField::bound_rounding(const double* state, const LaneValues& step, Rounded rounded,
                                 Buffer& bounds) {
  std::optional<ProgramRunner>& compiled = rounding_[static_cast<std::size_t>(rounded)];
  ProgramRunner& runner = compiled ? *compiled : compiled.emplace(compile_rounding(model(), rounded));
  bounds.assign((layout_.components + model().couplings().size()) * stride_, 0);
  Buffer of_state(layout_.size());
  std::size_t input = 0;
  for (const Operand& operand : workers_[0].rates.inputs(model().symbols.size()))
    runner.set_input(input++, operand);
  for (std::size_t k = 0; k < layout_.components; ++k)
    runner.set_input(input++, Operand::whole(&of_state[k * stride_]));
  runner.set_inputs(state, layout_.components, stride_);
  runner.set_outputs(bounds.data(), stride_);

  // Noise that has passed through more variables than this is smooth enough to be followed.
  constexpr int passes = 3;
  for (int pass = 0; pass < passes; ++pass) {
    for (std::size_t first = 0; first < of_state.size(); first += stride_) {
      for (std::size_t i = 0; i < stride_; ++i)
        of_state[first + i] = std::abs(state[first + i]) + step[i % max_lanes] * bounds[first + i];
    }
    for (std::size_t begin = 0; begin < stride_; begin += block_size)
      runner.run(begin, std::min(stride_, begin + block_size));
    for (double& bound : bounds) bound = bound <= std::numeric_limits<double>::max() ? bound : 0;
    add_rounding_of_inputs(bounds);
  }
}

/// A node's input is a sum of differences, which are rounded like the largest of the signals.
void VectorField::add_rounding_of_inputs(Buffer& bounds) {
  const std::vector<Signal>& couplings = model().couplings();
  for (std::size_t k = 0; largest_input_ > 0 && k < couplings.size(); ++k) {
    LaneValues sent;
    kernels_.largest({1, layout_.nodes, layout_.lanes}, &bounds[(layout_.components + k) * stride_], sent);
    for (std::size_t i = 0; i < max_lanes; ++i) sent[i] *= 2 * largest_input_ * std::abs(strength()[i]);
    double* received = &bounds[couplings[k].variable * stride_];
    for (std::size_t i = 0; i < stride_; ++i) received[i] += sent[i % max_lanes];
  }
}

}  // namespace syncscape
