// The logarithms of some sizes at the end of each block, smoothed over the time just before it.
//
// The tangent of a spiking or bursting orbit swells and shrinks by many powers of ten in each cycle. Taken at
// single moments, that would pass for growth, and would be most of the standard error.
#pragma once

#include <span>
#include <vector>

#include "sim/exponents/exponent.hpp"
#include "support/archive.hpp"

namespace syncscape {

class BlockSamples {
 public:
  /// `ends` are from block_ends, and must outlive this. A map is sampled only there.
  BlockSamples(std::span<const double> ends, std::size_t series, bool is_map);

  /// The number of blocks that are done, the alignment being the first.
  std::size_t blocks() const { return times_.size(); }
  /// When the first sample is due.
  double first_time() const { return ends_.front() - width_; }

  /// Must be called after each step. `log_size` gives the present value of a series.
  void offer(double time, const auto& log_size) {
    if (time < next_time_) return;
    const double weight = pass_samples(time);
    for (std::size_t k = 0; k < sums_.size(); ++k) sums_[k] += weight * log_size(k);
  }

  /// Ends a block, even if the orbit has not got that far.
  void finish_block(const auto& log_size) {
    offer(ends_[blocks()], log_size);
    store_block();
  }

  std::span<const double> times() const { return times_; }
  std::span<const double> log_sizes(std::size_t series) const { return log_sizes_[series]; }
  /// `tolerance` is that of a flow's steps, whose common error no scatter between blocks can show.
  Exponent growth(std::size_t series, double tolerance) const;

  void archive(Archive& io) { io(times_, log_sizes_, sums_, earliness_, taken_, next_time_); }

 private:
  /// Returns the weight of the samples that are due by this time.
  double pass_samples(double time);
  void store_block();
  void find_next_time();

  std::span<const double> ends_;
  double width_;  ///< of the window before each end
  std::size_t samples_;
  std::vector<double> times_;
  std::vector<std::vector<double>> log_sizes_;
  // Of the present block:
  std::vector<double> sums_;
  double earliness_ = 0;  ///< the mean time from a sample to the end
  std::size_t taken_ = 0;
  double next_time_ = 0;
};

}  // namespace syncscape
