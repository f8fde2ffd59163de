// Σ_j A_ij G(x_i, x_j) for links that do not separate, and so are evaluated one by one.
#pragma once

#include "models/model.hpp"
#include "networks/network.hpp"
#include "sim/kernels/program_runner.hpp"

namespace syncscape {

class PairwiseCoupling {
 public:
  PairwiseCoupling(const Model& model, std::span<const Expression> links, const Network& network,
                   const Layout& layout);

  /// Fills one block of `sums` for each link. `symbols` say where the model's symbols are.
  void add_up(std::span<const Operand> symbols, std::size_t begin, std::size_t end, double* sums);

 private:
  void gather(std::span<const Operand> symbols, std::size_t first_link, std::size_t count);

  const Network& network_;
  Layout layout_;
  std::size_t outputs_;
  std::vector<double> periods_;  ///< of the sender's symbols, where they wrap
  std::vector<bool> used_;       ///< for each input
  ProgramRunner program_;
  Buffer inputs_;
  Buffer values_;
  std::vector<std::size_t> receivers_;  ///< of the links in hand
};

}  // namespace syncscape
