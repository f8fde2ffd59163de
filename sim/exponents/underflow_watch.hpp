// Notices a value with the rate x g(x) that has fallen out of the range of numbers although it should come
// back. The orbit is then not that of the equations: the value stays at 0, or returns too early.
#pragma once

#include "sim/field/vector_field.hpp"
#include "support/archive.hpp"

namespace syncscape {

class UnderflowWatch {
 public:
  /// The field has one lane, and must outlive the watch. `start` tells which values have ever been other than
  /// 0.
  UnderflowWatch(VectorField& field, const double* start);

  /// Takes the state every few steps.
  void look(const double* state, double time);

  /// Whether a value that sank has come back by itself, or on the whole would have grown since.
  bool has_lost_a_value() const;

  void archive(Archive& io) { io(values_, last_time_); }

 private:
  struct Value {
    bool has_lived = false;
    bool is_sunk = false;  ///< with a rate in proportion to itself
    bool has_returned = false;
    double growth = 0;   ///< of its logarithm while it was sunk
    double rate = 0;     ///< of that growth, at the last look
    double squares = 0;  ///< of the errors that the looks may have made in it

    void archive(Archive& io) { io(has_lived, is_sunk, has_returned, growth, rate, squares); }
  };

  Buffer rates_per_size(const double* state, double unevenness);

  VectorField& field_;
  std::vector<std::size_t> places_;  ///< of the values in a state
  std::vector<Value> values_;
  double last_time_ = 0;
};

}  // namespace syncscape
