// The right-hand side for a batch of runs: F(x_i) + ε̄ Σ_j A_ij [H(x_j) − H(x_i)], or with G(x_i, x_j) in the
// sum.
#pragma once

#include <memory>
#include <optional>

#include "models/rounding.hpp"
#include "sim/field/coupling.hpp"
#include "sim/field/field_programs.hpp"
#include "sim/field/pairwise_coupling.hpp"
#include "sim/kernels/batch_size.hpp"

namespace syncscape {

/// The arrays that a field's passes read for themselves.
enum FieldArray : std::uint8_t {
  lane_inputs_array,
  node_inputs_array,
  stage_inputs_array,
  sums_array,
  signals_array,
  first_free_array,
};

/// Where the field is evaluated, as values of a pass that is being built.
struct FieldPoint {
  Values state;
  Expression time = 0;
  std::size_t stage = 0;
};

/// The stored state whose differences a pass sums over each node's inputs, block by block as it goes.
struct SendingState {
  Address state;
  std::size_t stage = 0;
};

struct FieldPass {
  std::vector<ProgramRunner> runners;  ///< for each thread's range
  std::optional<SendingState> senders;
  /// The elements that are needed.
  std::size_t begin = 0;
  std::size_t end = 0;
  /// For the commonest case, one signal and machine code for its links: that code, and where the signal is.
  std::span<const LinkCode> links;
  Address signal;
};

inline RunSize run_size(const Model& model, const Network& network) {
  return {model.dimension() * network.nodes(), model.couplings().size() * network.links()};
}

class VectorField {
 public:
  /// Without a network the nodes are not coupled. The network must outlive the field.
  VectorField(const Model& model, const Network* network, const Layout& layout, int threads = 1);
  VectorField(const VectorField&) = delete;
  VectorField& operator=(const VectorField&) = delete;

  const Model& model() const { return programs_.model; }
  const Layout& layout() const { return layout_; }
  bool uses_time() const { return programs_.uses_time; }

  LaneValues& parameter(std::size_t index) { return lane_inputs_[index]; }
  // The next two must come before the field is first used.
  /// Gives the parameter a value for each node and lane instead.
  void set_node_parameter(std::size_t index, const Buffer& values);
  /// The first parameters will come from stage_inputs_array, as [parameter][8], with one value for each stage
  /// of a step.
  void take_stage_parameters(std::size_t count);
  /// Those for operator().
  void set_stage_parameters(const double* values) { arrays_[stage_inputs_array] = values; }
  LaneValues& time() { return lane_inputs_[lane_inputs_.size() - 2]; }
  /// ε̄
  LaneValues& strength() { return lane_inputs_.back(); }

  void operator()(const Buffer& state, Buffer& result);

  /// How much rounding can change each rate, in units of the machine's precision; 0 where that is unknown. It
  /// includes what the variables pass on to each other within a step of this length.
  void bound_rounding(const double* state, const LaneValues& step, Rounded rounded, Buffer& bounds);

  // For passes that evaluate the field among other work. Where nodes are coupled, one pass stores a state and
  // sends its signals, and the next has it as its senders and takes the rates.
  bool is_coupled() const { return !sent_.empty() || !programs_.pairwise.empty(); }
  bool sends_computed_signals() const { return programs_.signals.outputs > 0; }
  /// Links that do not separate read time(), and not the time of a FieldPoint.
  bool links_read_time() const { return uses_time() && !programs_.pairwise.empty(); }
  /// That of a value for each lane. One run can keep such a value in a register.
  Extent lane_extent() const { return layout_.lanes == 1 ? Extent::uniform : Extent::lane; }
  std::size_t instructions() const { return programs_.rates.instructions.size(); }
  void send(PassBuilder& pass, const FieldPoint& point) const;
  Values rates(PassBuilder& pass, const FieldPoint& point) const;
  FieldPass finish(PassBuilder& pass, std::optional<SendingState> senders) const;
  // For passes that run the programs in an arithmetic of their own.
  const FieldPrograms& programs() const { return programs_; }
  std::span<const Address> parameter_places() const { return parameters_; }
  Address strength_place() const {
    return {lane_inputs_array, lane_extent(), (lane_inputs_.size() - 1) * max_lanes};
  }
  static Address input_weight_place() { return {node_inputs_array}; }
  static Address sum_place(std::size_t channel) { return {sums_array, Extent::block, channel * block_size}; }
  /// Where the first computed signal of a stage goes.
  Address signals_of(std::size_t stage) const;

  /// With the field's own filled in.
  const Arrays& arrays() const { return arrays_; }

  void run(FieldPass& pass, const Arrays& arrays) {
    if (!pass.links.empty()) return run_with_links(pass, arrays);
    if (ranges_ > 1 || pass.senders) return run_in_ranges(pass, arrays);
    pass.runners[0].run(arrays, pass.begin, pass.end);
  }

  /// For a pass without senders, of which only these lanes are needed.
  void run_lanes(FieldPass& pass, const Arrays& arrays, LaneSet wanted) {
    if (ranges_ > 1) return run(pass, arrays);
    pass.runners[0].run_lanes(arrays, layout_.lanes, wanted, pass.end);
  }

 private:
  /// What each range of nodes needs for itself.
  struct Worker {
    Buffer sums;  ///< one block for each channel and pairwise link
    std::optional<PairwiseCoupling> pairwise;
  };

  void run_with_links(FieldPass& pass, const Arrays& arrays) {
    const double* signal = arrays[pass.signal.array] + pass.signal.offset;
    if (needs_sums_) kernels_.sum_nodes(layout_, signal, 0, sent_[0].sums);
    for (std::size_t begin = 0; const LinkCode& code : pass.links) {
      code.function(signal, &sent_[0].sums, workers_[0].sums.data());
      pass.runners[0].run(arrays, begin, std::min(begin + block_size, pass.end));
      begin += block_size;
    }
  }

  Values symbols(PassBuilder& pass, const FieldPoint& point) const;
  FieldPoint load_point(PassBuilder& pass, Address state) const;
  Address signal_of(const Channel& channel, const SendingState& senders) const;
  void point_at_senders(const SendingState& senders, const Arrays& arrays);
  void run_in_ranges(FieldPass& pass, const Arrays& arrays);
  void run_range(FieldPass& pass, const Arrays& arrays, std::size_t range, std::size_t begin,
                 std::size_t end);
  void add_rounding_of_inputs(Buffer& bounds);

  FieldPrograms programs_;
  Layout layout_;
  std::size_t stride_;
  std::size_t ranges_;
  std::unique_ptr<Coupling> coupling_;  ///< if any signal is sent
  bool needs_sums_ = false;
  std::vector<LaneValues> lane_inputs_;  ///< the parameters, t and ε̄
  Buffer node_inputs_;  ///< Σ_j A_ij if it is used, and the parameters that differ between nodes
  std::vector<Address> parameters_;
  Buffer computed_signals_;
  std::vector<Sent> sent_;  ///< for each channel
  std::vector<Worker> workers_;
  std::vector<Operand> link_symbols_;
  Arrays arrays_{};
  double largest_input_ = 0;  ///< max_i Σ_j |A_ij|
  // Made when first needed:
  std::vector<FieldPass> evaluation_;
  std::array<std::optional<FieldPass>, 2> rounding_;  ///< for each Rounded
  Buffer earlier_bounds_;
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
