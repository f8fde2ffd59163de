#include "sim/stepping/noise.hpp"

#include <algorithm>
#include <cmath>

#include "sim/kernels/kernels.hpp"
#include "support/random.hpp"

namespace syncscape {
namespace {

/// Marsaglia's polar method, which gives two numbers for one logarithm.
void fill_normal(RandomStream& random, std::span<double> values) {
  for (std::size_t k = 0; k < values.size();) {
    const double u = 2 * random.uniform() - 1;
    const double v = 2 * random.uniform() - 1;
    const double square = u * u + v * v;
    if (square >= 1 || square == 0) continue;
    const double factor = std::sqrt(-2 * std::log(square) / square);
    values[k++] = u * factor;
    if (k < values.size()) values[k++] = v * factor;
  }
}

}  // namespace

Noise::Noise(const Layout& layout, std::vector<NoiseSource> lanes)
    : layout_(layout), lanes_(std::move(lanes)) {
  if (std::ranges::all_of(lanes_, [](const NoiseSource& lane) { return lane.sizes.empty(); })) return;
  kicks_ = layout.buffer();
  normals_.resize(layout.nodes);
}

void Noise::draw(double scale) {
  scale_.fill(scale);
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    const NoiseSource& source = lanes_[lane];
    RandomStream random(source.seed, Purpose::noise, source.run, step_);
    for (std::size_t variable = 0; variable < source.sizes.size(); ++variable) {
      if (source.sizes[variable] == 0) continue;
      fill_normal(random, normals_);
      const double origin = source.root < layout_.nodes ? normals_[source.root] : 0;
      double* kicks = &kicks_[layout_.index(variable, 0, lane)];
      for (std::size_t node = 0; node < normals_.size(); ++node)
        kicks[node * layout_.lanes] = source.sizes[variable] * (normals_[node] - origin);
    }
  }
  ++step_;
}

void Noise::add_to(Buffer& state) const {
  if (!is_silent()) kernels().add_scaled(scale_, kicks_.data(), layout_.size(), state.data());
}

}  // namespace syncscape
