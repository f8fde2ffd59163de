#include "sim/vector_field.hpp"

#include <algorithm>

#include "sim/ranges.hpp"

namespace syncscape {

VectorField::VectorField(const Model& model, const Network* network, const Layout& layout, int threads)
    : layout_(layout), threads_(threads), lane_inputs_(model.parameters.size() + 2) {
  // The inputs of the rate program: the model's symbols, ε̄, each channel's sum, the computed signals.
  ExpressionGraph graph = model.graph;
  std::vector<Expression> inputs = model.symbols;
  const Expression coupling_strength = inputs.emplace_back(graph.new_symbol());
  std::vector<Expression> rates = model.rates;
  std::vector<Expression> computed;
  if (network != nullptr) {
    coupling_.emplace(*network, layout.lanes);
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
  const std::size_t ranges = range_count(layout.stride(), threads);
  while (workers_.size() < ranges) add_worker(signal_program, rate_program);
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
  for (std::size_t k = 0; k < signals.outputs; ++k) {
    double* const values = &computed_signals_[k * layout_.stride()];
    worker.signals.set_output(k, values);
    worker.rates.set_input(input++, Operand::whole(values));
  }
  workers_.push_back(std::move(worker));
}

void VectorField::set_state(ProgramRunner& runner, const Buffer& state) const {
  const Layout layout = layout_;
  for (std::size_t k = 0; k < layout.components; ++k)
    runner.set_input(k, Operand::whole(&state[k * layout.stride()]));
}

void VectorField::prepare_signals(const Buffer& state) {
  if (std::ranges::any_of(channels_, &Channel::computed)) {
    for_ranges(layout_.stride(), workers_.size(), [&](std::size_t range, std::size_t begin, std::size_t end) {
      ProgramRunner& runner = workers_[range].signals;
      set_state(runner, state);
      for (; begin < end; begin += block_size) runner.run(begin, std::min(end, begin + block_size));
    });
  }
  for (Channel& channel : channels_) {
    channel.values = &(channel.computed ? computed_signals_ : state)[channel.index * layout_.stride()];
    if (coupling_ && coupling_->links().background != 0)
      kernels_.sum_nodes(layout_, channel.values, channel.sums);
  }
}

void VectorField::operator()(const Buffer& state, Buffer& rates) {
  if (!channels_.empty()) prepare_signals(state);
  const Layout layout = layout_;
  for_ranges(layout.stride(), workers_.size(), [&](std::size_t range, std::size_t begin, std::size_t end) {
    Worker& worker = workers_[range];
    set_state(worker.rates, state);
    for (std::size_t k = 0; k < layout.components; ++k)
      worker.rates.set_output(k, &rates[k * layout.stride()]);
    for (; begin < end; begin += block_size) {
      const std::size_t block_end = std::min(end, begin + block_size);
      for (std::size_t k = 0; coupling_ && k < channels_.size(); ++k) {
        kernels_.couple(coupling_->links(), layout, channels_[k].values, channels_[k].sums, begin, block_end,
                        &worker.inputs[k * block_size]);
      }
      worker.rates.run(begin, block_end);
    }
  });
}

}  // namespace syncscape
