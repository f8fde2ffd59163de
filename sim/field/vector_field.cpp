#include "sim/field/vector_field.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/kernels/thread_ranges.hpp"

namespace syncscape {
namespace {

/// A variable is uncertain by its own size, and by what its rate's `earlier` bound adds within a step. A rate
/// is not handed the latter for its own variable: a gain and a loss that cancel would multiply it in every
/// pass.
Values bound_rates(PassBuilder& pass, const Program& rounding, const Values& symbols, Expression step,
                   const Values& earlier) {
  // In a large unit, variables this far apart count as one, so that the work does not go as its square.
  constexpr std::size_t most_groups = 31;
  const std::size_t groups = std::min(earlier.size(), most_groups);
  const auto bounds_without = [&](std::size_t group) {
    Values inputs = symbols;
    for (std::size_t k = 0; k < earlier.size(); ++k) {
      const Expression size = pass.make(Operation::abs, symbols[k]);
      inputs.push_back(k % groups == group ? size
                                           : pass.make(Operation::multiply_add, step, earlier[k], size));
    }
    return pass.call(rounding, inputs);
  };
  Values bounds = bounds_without(groups);
  for (std::size_t group = 0; group < groups; ++group) {
    const Values own = bounds_without(group);
    for (std::size_t k = group; k < earlier.size(); k += groups) bounds[k] = own[k];
  }
  return bounds;
}

}  // namespace

VectorField::VectorField(const Model& model, const Network* network, const Layout& layout, int threads)
    : programs_(compile_field(model, network != nullptr)),
      layout_(layout),
      stride_(layout.stride()),
      ranges_(range_count(stride_, threads)),
      lane_inputs_(model.parameters.size() + 2),
      node_inputs_(programs_.uses_input_weight ? stride_ : 0),
      computed_signals_(Layout{2 * programs_.signals.outputs, layout.nodes, layout.lanes}.buffer()),
      sent_(programs_.channels.size()) {
  for (std::size_t k = 0; k < model.parameters.size(); ++k)
    parameters_.push_back({lane_inputs_array, lane_extent(), k * max_lanes});
  for (std::size_t k = 0; k < sent_.size(); ++k) sent_[k].period = programs_.channels[k].period;
  if (network != nullptr) {
    const bool wraps = std::ranges::any_of(sent_, [](const Sent& sent) { return sent.period > 0; });
    if (!sent_.empty()) coupling_ = std::make_unique<Coupling>(*network, layout, wraps);
    needs_sums_ = coupling_ && coupling_->needs_sums();
    for (std::size_t node = 0; programs_.uses_input_weight && node < layout.nodes; ++node) {
      const auto weights = network->weights_of(node);
      std::fill_n(&node_inputs_[node * layout.lanes], layout.lanes,
                  std::accumulate(weights.begin(), weights.end(), 0.0));
    }
    for (std::size_t node = 0; node < layout.nodes; ++node) {
      double input = 0;
      for (const double weight : network->weights_of(node)) input += std::abs(weight);
      largest_input_ = std::max(largest_input_, input);
    }
  }
  workers_.resize(ranges_);
  for (Worker& worker : workers_) {
    worker.sums.resize((sent_.size() + programs_.pairwise.size()) * block_size);
    if (network != nullptr && !programs_.pairwise.empty())
      worker.pairwise.emplace(programs_.model, programs_.pairwise, *network, layout_);
  }
  arrays_ = {lane_inputs_[0].data(), node_inputs_.data(), nullptr, workers_[0].sums.data(),
             computed_signals_.data()};
}

void VectorField::set_node_parameter(std::size_t index, const Buffer& values) {
  parameters_[index] = {node_inputs_array, Extent::element, node_inputs_.size()};
  node_inputs_.insert(node_inputs_.end(), values.data(), values.data() + stride_);
  arrays_[node_inputs_array] = node_inputs_.data();
}

void VectorField::take_stage_parameters(std::size_t count) {
  for (std::size_t k = 0; k < count; ++k)
    parameters_[k] = {stage_inputs_array, Extent::uniform, k * widest_vector};
}

Values VectorField::symbols(PassBuilder& pass, const FieldPoint& point) const {
  Values values = point.state;
  for (Address address : parameters_) {
    if (address.array == stage_inputs_array) address.offset += point.stage;
    values.push_back(pass.load(address));
  }
  values.push_back(point.time);
  return values;
}

/// A pass reads the signals of one stage while it writes those of the next, so there are two sets.
Address VectorField::signals_of(std::size_t stage) const {
  return {signals_array, Extent::element, stage % 2 * programs_.signals.outputs * stride_};
}

void VectorField::send(PassBuilder& pass, const FieldPoint& point) const {
  pass.store(signals_of(point.stage), pass.call(programs_.signals, symbols(pass, point)), stride_);
}

Values VectorField::rates(PassBuilder& pass, const FieldPoint& point) const {
  Values inputs = symbols(pass, point);
  inputs.push_back(pass.load(strength_place()));
  inputs.push_back(pass.load(input_weight_place()));
  append(inputs, pass.load(sum_place(0), sent_.size() + programs_.pairwise.size(), block_size));
  append(inputs, pass.load(signals_of(point.stage), programs_.signals.outputs, stride_));
  return pass.call(programs_.rates, inputs);
}

FieldPoint VectorField::load_point(PassBuilder& pass, Address state) const {
  return {pass.load(state, layout_.components, stride_),
          pass.load({lane_inputs_array, Extent::lane, (lane_inputs_.size() - 2) * max_lanes})};
}

FieldPass VectorField::finish(PassBuilder& pass, std::optional<SendingState> senders) const {
  FieldPass built{std::vector(ranges_, ProgramRunner(pass.finish())), is_coupled() ? senders : std::nullopt,
                  0, layout_.nodes * layout_.lanes};
  if (built.senders && ranges_ == 1 && sent_.size() == 1 && programs_.pairwise.empty() &&
      !coupling_->code().empty()) {
    built.links = coupling_->code();
    built.signal = signal_of(programs_.channels[0], *senders);
  }
  return built;
}

Address VectorField::signal_of(const Channel& channel, const SendingState& senders) const {
  Address signal = channel.computed ? signals_of(senders.stage) : senders.state;
  signal.offset += channel.index * stride_;
  return signal;
}

void VectorField::point_at_senders(const SendingState& senders, const Arrays& arrays) {
  const Channel* channel = programs_.channels.data();
  for (Sent& sent : sent_) {
    const Address signal = signal_of(*channel++, senders);
    sent.values = arrays[signal.array] + signal.offset;
    if (needs_sums_) kernels_.sum_nodes(layout_, sent.values, 0, sent.sums);
  }
  if (programs_.pairwise.empty()) return;
  const double* state = arrays[senders.state.array] + senders.state.offset;
  link_symbols_.clear();
  for (std::size_t k = 0; k < layout_.components; ++k)
    link_symbols_.push_back(Operand::whole(state + k * stride_));
  for (const auto [array, extent, offset] : parameters_)
    link_symbols_.push_back(
        (extent == Extent::element ? Operand::whole : Operand::per_lane)(arrays[array] + offset));
  link_symbols_.push_back(Operand::per_lane(time().data()));
}

inline void VectorField::run_range(FieldPass& pass, const Arrays& arrays, std::size_t range,
                                   std::size_t begin, std::size_t end) {
  ProgramRunner& runner = pass.runners[range];
  if (!pass.senders) return runner.run(arrays, begin, end);
  Worker& worker = workers_[range];
  for (; begin < end; begin += block_size) {
    const std::size_t block_end = std::min(end, begin + block_size);
    double* block = worker.sums.data();
    for (Sent& sent : sent_) {
      coupling_->sum(sent, begin, block_end, block);
      block += block_size;
    }
    if (worker.pairwise) worker.pairwise->add_up(link_symbols_, begin, block_end, block);
    runner.run(arrays, begin, std::min(block_end, pass.end));
  }
}

void VectorField::run_in_ranges(FieldPass& pass, const Arrays& arrays) {
  if (pass.senders) point_at_senders(*pass.senders, arrays);
  if (ranges_ == 1) return run_range(pass, arrays, 0, 0, stride_);
  for_ranges(stride_, ranges_, [&](std::size_t range, std::size_t begin, std::size_t end) {
    Arrays own = arrays;
    own[sums_array] = workers_[range].sums.data();
    run_range(pass, own, range, begin, end);
  });
}

void VectorField::operator()(const Buffer& state, Buffer& result) {
  constexpr Address input{first_free_array};
  constexpr Address output{first_free_array + 1};
  if (evaluation_.empty()) {
    PassBuilder pass;
    if (sends_computed_signals()) {
      send(pass, load_point(pass, input));
      evaluation_.push_back(finish(pass, {}));
    }
    pass.store(output, rates(pass, load_point(pass, input)), stride_);
    evaluation_.push_back(finish(pass, SendingState{input}));
  }
  arrays_[input.array] = state.data();
  arrays_[output.array] = result.data();
  for (FieldPass& pass : evaluation_) run(pass, arrays_);
}

void VectorField::bound_rounding(const double* state, const LaneValues& step, Rounded rounded,
                                 Buffer& bounds) {
  constexpr Address input{first_free_array};
  constexpr Address earlier{first_free_array + 1};
  constexpr Address output{first_free_array + 2};
  constexpr Address length{first_free_array + 3, Extent::lane};
  std::optional<FieldPass>& compiled = rounding_[static_cast<std::size_t>(rounded)];
  if (!compiled) {
    PassBuilder pass;
    const Values of_rates = pass.load(earlier, layout_.components, stride_);
    pass.store(output,
               bound_rates(pass, compile_rounding(model(), rounded), symbols(pass, load_point(pass, input)),
                           pass.load(length), of_rates),
               stride_);
    compiled = finish(pass, {});
  }
  bounds.assign((layout_.components + model().couplings().size()) * stride_, 0);
  earlier_bounds_.resize(bounds.size());
  arrays_[input.array] = state;
  arrays_[length.array] = step.data();

  // Noise that has passed through more variables than this is smooth enough to be followed.
  constexpr int passes = 3;
  for (int pass = 0; pass < passes; ++pass) {
    std::swap(bounds, earlier_bounds_);
    arrays_[earlier.array] = earlier_bounds_.data();
    arrays_[output.array] = bounds.data();
    run(*compiled, arrays_);
    kernels_.keep_finite(bounds.size(), bounds.data());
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
    kernels_.add_scaled(sent, nullptr, stride_, &bounds[couplings[k].variable * stride_]);
  }
}

}  // namespace syncscape
