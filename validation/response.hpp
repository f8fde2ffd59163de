// The error that mismatch and noise cause, from the equations linearized about the synchronous orbit:
//   v_i' = DF v_i + ∂F/∂μ δμ_i + ε̄ Σ_j A_ij [DH (v_j − v_i) + ∂H/∂μ (δμ_j − δμ_i)] + noise_i.
//
// The part of v along the orbit grows without bound, so we follow w_i = v_i − v_r for a root r. That obeys
// the same equations on the network A_ij − A_rj + δ_jr Σ_k A_rk, with δμ_i − δμ_r and noise_i − noise_r, and
// has the same σ_x. So the prediction is one more simulation, of a linear model.
//
// With noise it takes steps short enough to stand for the continuous equations, whatever those of the run
// are.
#pragma once

#include "sim/exponents/exponent.hpp"
#include "sim/runs/error_series.hpp"
#include "support/named_fields.hpp"

namespace syncscape {

struct Response {
  Simulation simulation;
  double scale;  ///< by which mismatch and noise were divided, to bring them near 1
};

/// The step of the response to noise: that of the run, halved until it biases the error by under 0.3%.
double response_step(const Simulation& given);

/// Shares models and networks among the responses that it builds, so that they can run in one batch.
class ResponseBuilder {
 public:
  /// The simulation must have mismatch or noise.
  Response build(const Simulation& given, const Unit& synchronous, const Averaging& averaging);

 private:
  struct Rooted {
    Node root;
    std::shared_ptr<const Network> network;
  };
  const Rooted& rooted(const Network& network);

  std::map<std::pair<const Model*, std::vector<std::size_t>>, std::shared_ptr<const Model>> models_;
  std::map<const Network*, Rooted> networks_;
};

/// The RMS of σ_x. It is NaN unless the average converged.
struct PredictedError {
  double rms = not_a_number;
  double se = not_a_number;
  bool is_erratic = false;  ///< rare bursts rule the average
  /// The RMS of the largest spread of a variable, as a share of its size. NaN if the sizes are not known.
  double share = not_a_number;

  SYNCSCAPE_NAMED_FIELDS(rms, se, is_erratic, share)
};

PredictedError response_error(const Response& response, const RunSummary& run);

}  // namespace syncscape
