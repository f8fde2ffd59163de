// A unit's equations linearized about its orbit, as a model that the engine can run like any other.
#pragma once

#include <cstdint>

#include "models/model.hpp"
#include "models/program.hpp"

namespace syncscape {

enum class TangentForm : std::uint8_t {
  network,       ///< F = DF v and H = DH v
  real_mode,     ///< F = (DF − a DH) v
  complex_mode,  ///< the same, with the real parts of v first and then the imaginary parts
};

/// The entries of DF and DH are computed once, on the orbit, and are parameters of every tangent.
class Linearization {
 public:
  explicit Linearization(const Model& model);

  /// From the unit's symbols to the entries that are not plain numbers.
  const Program& entries() const { return program_; }

  /// Its parameters are the entries, then Re a and Im a.
  Model tangent(TangentForm form) const;

 private:
  struct Entry {
    std::size_t column;
    Expression slope;
  };
  using Matrix = std::vector<std::vector<Entry>>;  ///< each row's entries that are not 0, in order

  Model model_;
  Matrix rate_slopes_;
  Matrix signal_slopes_;
  std::vector<Expression> entries_;
  Program program_;
};

}  // namespace syncscape
