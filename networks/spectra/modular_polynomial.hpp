// The characteristic polynomial of a sparse matrix of integers, modulo a prime.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace syncscape {

/// The coefficients of det(x − M), from the constant up. M has `size` columns, one after the other.
std::vector<std::uint64_t> characteristic_residues(std::span<const double> matrix, std::size_t size,
                                                   std::uint64_t prime);

}  // namespace syncscape
