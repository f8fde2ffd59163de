// The right-hand side for a batch of runs: F(x_i) + ε̄ Σ_j A_ij [H(x_j) − H(x_i)], or with G(x_i, x_j) in the
// sum.
#pragma once

#include <optional>

#include "models/rounding.hpp"
#include "sim/field/coupling.hpp"
#include "sim/field/field_programs.hpp"
#include "sim/field/pairwise_coupling.hpp"

namespace syncscape {

class VectorField {
 public:
  /// Without a network the nodes are not coupled. The network must outlive the field.
  VectorField(const Model& model, const Network* network, const Layout& layout, int threads = 1);
  VectorField(const VectorField&) = delete;
  VectorField& operator=(const VectorField&) = delete;

  const Model& model() const { return programs_.model; }
  const Layout& layout() const { return layout_; }
  int threads() const { return threads_; }
  bool uses_time() const { return programs_.uses_time; }

  LaneValues& parameter(std::size_t index) { return lane_inputs_[index]; }
  /// Gives the parameter a value for each node and lane instead.
  void set_node_parameter(std::size_t index, Buffer values);
  LaneValues& time() { return lane_inputs_[lane_inputs_.size() - 2]; }
  /// ε̄
  LaneValues& strength() { return lane_inputs_.back(); }

  void operator()(const Buffer& state, Buffer& rates);

  /// How much rounding can change each rate, in units of the machine's precision; 0 where that is unknown. It
  /// includes what the variables pass on to each other within a step of this length.
  void bound_rounding(const double* state, const LaneValues& step, Rounded rounded, Buffer& bounds);

 private:
  /// What each range of nodes needs for itself.
  struct Worker {
    ProgramRunner signals;
    ProgramRunner rates;
    Buffer sums;  ///< one block for each channel and pairwise link
    std::optional<PairwiseCoupling> pairwise;
  };

  void add_worker(const Network* network);
  void add_rounding_of_inputs(Buffer& bounds);
  void compute_signals(const Buffer& state);
  void compute_rates(Worker& worker, const Buffer& state, Buffer& rates, std::size_t begin, std::size_t end);

  FieldPrograms programs_;
  Layout layout_;
  std::size_t stride_;
  std::size_t ranges_;
  int threads_;
  std::optional<Coupling> coupling_;
  LinkArrays links_;
  std::vector<LaneValues> lane_inputs_;  ///< the parameters, t and ε̄
  std::vector<Buffer> node_parameters_;
  Buffer input_weights_;
  Buffer computed_signals_;
  std::vector<Sent> sent_;  ///< for each channel
  std::vector<Worker> workers_;
  double largest_input_ = 0;                              ///< max_i Σ_j |A_ij|
  std::array<std::optional<ProgramRunner>, 2> rounding_;  ///< for each Rounded, compiled when first needed
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
