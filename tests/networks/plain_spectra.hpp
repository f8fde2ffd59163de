// What the tests of spectra and of designed networks share.
#pragma once

#include "networks/synchronizability.hpp"
#include "tests/fixtures.hpp"
#include "tests/networks/brute_force.hpp"

namespace syncscape {

inline Spectrum spectrum_of(const Network& network) {
  return laplacian_spectrum(network).value_or(Spectrum());
}
inline Synchronizability figures_of(const Network& network) { return assess(network, spectrum_of(network)); }

inline bool has_conjectured_spectrum(const Network& network, std::size_t total) {
  return characteristic_polynomial(dense(network)) == conjectured_polynomial(network.nodes(), total);
}

}  // namespace syncscape
