#include "sim/vector_field.hpp"

#include <algorithm>

#include "sim/ranges.hpp"

namespace syncscape {

VectorField::VectorField(const Model& model, const Network* network, const Layout& layout, int threads)
    : layout_(layout),
      stride_(layout.stride()),
      ranges_(range_count(stride_, threads)),
      threads_(threads),
      lane_inputs_(model.parameters.size() + 2) {
  // The inputs of the rate program: the model's symbols, ε̄, each channel's sum, the computed signals.
  ExpressionGraph graph = model.graph;
  std::vector<Expression> inputs = model.symbols;
  const Expression coupling_strength = inputs.emplace_back(graph.new_symbol());
  std::vector<Expression> rates = model.rates;
  std::vector<Expression> computed;
  if (network != nullptr) {
    links_ = coupling_.emplace(*network, layout.lanes).links();
    for (const Signal& signal : model.signals) {
      const std::size_t symbol = std::ranges::find(model.symbols, signal.value) - model.symbols.begin();
      const bool is_computed = symbol >= model.dimension();
      channels_.push_back({is_computed, is_computed ? computed.size() : symbol});
      if (is_computed) computed.push_back(signal.value);
      const Expression pull =
          graph.make(Operation::multiply, coupling_strength, inputs.emplace_back(graph.new_symbol()));
      rates[signal.variable] = graph.make(Operation::add, rates[signal.variable], pull);
    }
  }
  const Expression t = model.symbols.back();
  uses_time_ = graph.needed_for(rates)[t] || graph.needed_for(computed)[t];
  computed_signals_ = Layout{computed.size(), layout.nodes, layout.lanes}.buffer();
  inputs.insert(inputs.end(), computed.begin(), computed.end());

  const Program signal_program = compile(graph, model.symbols, computed);
  const Program rate_program = compile(graph, inputs, rates);
  computes_signals_ = !computed.empty();
  while (workers_.size() < ranges_) add_worker(signal_program, rate_program);
}

void VectorField::add_worker(const Program& signals, const Program& rates) {
  Worker worker{ProgramRunner(signals), ProgramRunner(rates), Buffer(channels_.size() * block_size)};
  std::size_t input = layout_.components;
  for (const LaneValues& values : lane_inputs_) {
    if (input < signals.inputs) worker.signals.set_input(input, Operand::per_lane(values));
    worker.rates.set_input(input++, Operand::per_lane(values));
  }
  for (std::size_t k = 0; k < channels_.size(); ++k) {
    worker.rates.set_input(input++, Operand::one_block(&worker.inputs[k * block_size]));
  }
  worker.signals.set_outputs(computed_signals_.data(), stride_);
  for (std::size_t k = 0; k < signals.outputs; ++k)
    worker.rates.set_input(input++, Operand::whole(&computed_signals_[k * stride_]));
  workers_.push_back(std::move(worker));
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
    double* block = worker.inputs.data();
    for (const Channel& channel : channels_) {
      kernels_.couple(links_, layout_, channel.values, channel.sums, begin, block_end, block);
      block += block_size;
    }
    worker.rates.run(begin, block_end);
  }
}

void VectorField::operator()(const Buffer& state, Buffer& rates) {
  if (computes_signals_) compute_signals(state);
  for (Channel& channel : channels_) {
    channel.values = &(channel.computed ? computed_signals_ : state)[channel.index * stride_];
    if (links_.background != 0) kernels_.sum_nodes(layout_, channel.values, channel.sums);
  }
  if (ranges_ == 1) return compute_rates(workers_[0], state, rates, 0, stride_);
  for_ranges(stride_, ranges_, [&](std::size_t range, std::size_t begin, std::size_t end) {
    compute_rates(workers_[range], state, rates, begin, end);
  });
}

}  // namespace syncscape
