// Witnesses of a spectrum. Each reads the links themselves, and fails only beyond what rounding explains.
#pragma once

#include <functional>

#include "networks/spectra/block.hpp"
#include "networks/spectrum.hpp"

namespace syncscape {

bool all_passed(const SelfChecks& checks);

/// "eigenvalue_residuals": each mode satisfies Bv = λv.
SelfCheck check_residuals(const LaplacianBlock& block, std::span<const Eigenmode> modes);
/// The same check, failed, for a component whose edges no iteration could verify.
SelfCheck unverified_edges(std::size_t nodes);

/// "gershgorin_discs": each eigenvalue lies within Σ_j |A_ij| of some L_ii.
SelfCheck check_gershgorin_discs(const Network& network, const Spectrum& spectrum);

/// "trace": there are n − 1 eigenvalues, they sum to tr L, and their squares sum to tr L². That holds even
/// for eigenvalues that rounding has scattered. It applies to whole spectra.
SelfCheck check_trace(const Network& network, const Spectrum& spectrum);

/// "spanning_tree": each further group of nodes without input gives one eigenvalue 0, and no real part is
/// negative. It applies to networks without negative links.
SelfCheck check_spanning_tree(const Network& network, const Spectrum& spectrum);

/// Adds the witnesses that apply to what `solve` gives. If one objects, the nodes are numbered anew, which
/// changes every start vector, pivot and rounding, and `solve` gets a second try. A spectrum without
/// eigenvalues that has a failed check means that `solve` has itself tried all it can.
std::optional<Spectrum> witnessed_spectrum(const Network& network,
                                           const std::function<Spectrum(const Network&)>& solve,
                                           SelfChecks* failed);

}  // namespace syncscape
