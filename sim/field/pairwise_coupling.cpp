#include "sim/field/pairwise_coupling.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {
namespace {

std::vector<Expression> symbols_of_both_ends(const Model& model) {
  std::vector<Expression> symbols = model.symbols;
  symbols.insert(symbols.end(), model.sender_symbols.begin(), model.sender_symbols.end());
  return symbols;
}

/// From one block of each symbol to one of each link.
Pass link_pass(const Model& model, std::span<const Expression> links) {
  const Program program = compile(model.graph, symbols_of_both_ends(model), links);
  PassBuilder pass;
  pass.store({1}, pass.call(program, pass.load({0}, program.inputs, block_size)), block_size);
  return pass.finish();
}

}  // namespace

PairwiseCoupling::PairwiseCoupling(const Model& model, std::span<const Expression> links,
                                   const Network& network, const Layout& layout)
    : network_(network),
      layout_(layout),
      outputs_(links.size()),
      program_(link_pass(model, links)),
      values_(links.size() * block_size) {
  const std::vector<bool> needed = model.graph.needed_for(links);
  for (const Expression symbol : symbols_of_both_ends(model)) used_.push_back(needed[symbol]);
  for (std::size_t k = 0; k < model.sender_symbols.size(); ++k) periods_.push_back(model.wrap_period(k));
  inputs_.resize(used_.size() * block_size);
}

void PairwiseCoupling::gather(std::span<const Operand> symbols, std::size_t first_link, std::size_t count) {
  const std::size_t lanes = layout_.lanes;
  for (std::size_t input = 0; input < used_.size(); ++input) {
    if (!used_[input]) continue;
    const bool of_sender = input >= symbols.size();
    const std::size_t symbol = of_sender ? input - symbols.size() : input;
    const Operand from = symbols[symbol];
    const double period = of_sender ? periods_[symbol] : 0;
    for (std::size_t k = 0; k < count; ++k) {
      const double* own = from.data + (receivers_[k] * lanes & from.block_mask);
      const double* source =
          of_sender ? from.data + (network_.sources[first_link + k] * lanes & from.block_mask) : own;
      double* to = &inputs_[input * block_size + k * lanes];
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        // On a circle the sender is seen on its nearer side.
        to[lane] = period > 0 ? own[lane] + std::remainder(source[lane] - own[lane], period) : source[lane];
      }
    }
  }
}

void PairwiseCoupling::add_up(std::span<const Operand> symbols, std::size_t begin, std::size_t end,
                              double* sums) {
  const std::size_t lanes = layout_.lanes;
  std::fill_n(sums, outputs_ * block_size, 0.0);
  std::size_t node = begin / lanes;
  const std::size_t last_link = network_.row_start[std::min(end / lanes, layout_.nodes)];
  for (std::size_t first = network_.row_start[node]; first < last_link; first += receivers_.size()) {
    receivers_.resize(std::min(block_size / lanes, last_link - first));
    for (std::size_t k = 0; k < receivers_.size(); ++k) {
      while (network_.row_start[node + 1] <= first + k) ++node;
      receivers_[k] = node;
    }
    gather(symbols, first, receivers_.size());
    program_.run({inputs_.data(), values_.data()}, 0, Layout{1, receivers_.size(), lanes}.stride());
    for (std::size_t output = 0; output < outputs_; ++output) {
      for (std::size_t k = 0; k < receivers_.size(); ++k) {
        double* sum = sums + output * block_size + receivers_[k] * lanes - begin;
        const double* value = &values_[output * block_size + k * lanes];
        for (std::size_t lane = 0; lane < lanes; ++lane)
          sum[lane] += network_.weights[first + k] * value[lane];
      }
    }
  }
}

}  // namespace syncscape
