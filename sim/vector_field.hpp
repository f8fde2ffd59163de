// The right-hand side F(x_i) + ε̄ Σ_j A_ij [H(x_j) − H(x_i)] for a batch of runs.
#pragma once

#include <optional>

#include "models/model.hpp"
#include "sim/coupling.hpp"
#include "sim/program_runner.hpp"

namespace syncscape {

class VectorField {
 public:
  /// Without a network the nodes are not coupled. The network must outlive the field.
  VectorField(const Model& model, const Network* network, const Layout& layout, int threads = 1);
  VectorField(const VectorField&) = delete;
  VectorField& operator=(const VectorField&) = delete;

  const Layout& layout() const { return layout_; }
  int threads() const { return threads_; }
  bool uses_time() const { return uses_time_; }

  LaneValues& parameter(std::size_t index) { return lane_inputs_[index]; }
  LaneValues& time() { return lane_inputs_[lane_inputs_.size() - 2]; }
  /// ε̄
  LaneValues& strength() { return lane_inputs_.back(); }

  void operator()(const Buffer& state, Buffer& rates);

 private:
  /// One component of H: a variable, or else a row of `computed_signals_`.
  struct Channel {
    bool computed;
    std::size_t index;
    const double* values = nullptr;
    NodeSums sums{};
  };
  /// What each range of nodes needs for itself.
  struct Worker {
    ProgramRunner signals;
    ProgramRunner rates;
    Buffer inputs;  ///< one block for each channel
  };

  void add_worker(const Program& signals, const Program& rates);
  void compute_signals(const Buffer& state);
  void compute_rates(Worker& worker, const Buffer& state, Buffer& rates, std::size_t begin, std::size_t end);

  Layout layout_;
  std::size_t stride_;
  std::size_t ranges_;
  int threads_;
  bool uses_time_ = false;
  bool computes_signals_ = false;
  std::optional<Coupling> coupling_;
  LinkArrays links_;
  std::vector<LaneValues> lane_inputs_;  ///< the parameters, t and ε̄
  std::vector<Channel> channels_;
  Buffer computed_signals_;
  std::vector<Worker> workers_;
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
