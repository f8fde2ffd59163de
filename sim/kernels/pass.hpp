// A pass: one program that runs over all elements of a batch, with the places of its inputs and outputs.
#pragma once

#include <map>

#include "models/program.hpp"

namespace syncscape {

/// Which value of an array belongs to element i.
enum class Extent : std::uint8_t {
  element,  ///< value i
  block,    ///< value i − begin, where the block in hand begins
  lane,     ///< value i mod 32; see LaneValues
  uniform,  ///< the first
};

struct Address {
  std::uint32_t array = 0;  ///< its place in Arrays
  Extent extent = Extent::element;
  std::size_t offset = 0;

  auto operator<=>(const Address&) const = default;
};

/// What a pass runs on. All but uniform values must be aligned like a Buffer, and no output may overlap an
/// input.
using Arrays = std::array<const double*, 20>;

struct Pass {
  Program program;
  std::vector<Address> addresses;  ///< of the inputs, and then of the outputs
};

using Values = std::vector<Expression>;

/// Joins programs and further arithmetic into one pass. Nothing is simplified, fused or reordered, so a
/// program gives the same bits in every pass. What no store needs is left out.
class PassBuilder {
 public:
  Expression constant(double value);
  Expression load(Address address);
  /// `count` values that lie `stride` apart.
  Values load(Address first, std::size_t count, std::size_t stride);

  Expression make(Operation operation, Expression a, Expression b = 0, Expression c = 0);
  /// Returns the outputs.
  Values call(const Program& program, const Values& inputs);

  void store(Address address, Expression value);
  void store(Address first, const Values& values, std::size_t stride);

  /// Leaves the builder empty.
  Pass finish();

 private:
  Expression add(const ExpressionNode& node);

  std::vector<ExpressionNode> nodes_;
  std::map<std::uint64_t, Expression> constants_;
  std::map<Address, Expression> loads_;
  std::vector<std::pair<Address, Expression>> stores_;
};

inline void append(Values& values, const Values& more) {
  values.insert(values.end(), more.begin(), more.end());
}

}  // namespace syncscape
