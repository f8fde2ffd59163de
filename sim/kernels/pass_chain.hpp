// Builds passes that run one after the other, where a later one may use any value of an earlier one.
#pragma once

#include <deque>
#include <optional>

#include "sim/kernels/pass.hpp"

namespace syncscape {

/// A value goes through memory only if a later pass turns out to need it.
class PassChain {
 public:
  /// Stands for a value in whichever pass is in hand.
  enum class Term : std::uint32_t {};

  /// Such values are put `stride` apart, from `room` on.
  PassChain(Address room, std::size_t stride) : room_(room), stride_(stride) {}

  Term constant(double value) { return add({.constant = value}); }
  /// Of a place that keeps its value while the passes run.
  Term load(Address place) { return add({.place = place}); }
  /// Of a place that only the pass in hand may read.
  Term load_now(Address place) { return adopt(pass().load(place)); }
  Term make(Operation operation, Term a, std::optional<Term> b = {}, std::optional<Term> c = {});
  /// Later passes read the value there, if it `stays`.
  void store(Address place, Term term, bool stays);

  /// For work that goes straight to the pass in hand.
  PassBuilder& pass() { return passes_.back(); }
  Expression value_of(Term term);
  Term adopt(Expression value) { return add({.pass = passes_.size() - 1, .value = value}); }

  void begin_pass() { passes_.emplace_back(); }
  std::deque<PassBuilder>& passes() { return passes_; }
  /// Where the room that is still free begins.
  std::size_t room_used() const { return room_.offset; }

 private:
  struct Origin {
    std::size_t pass = SIZE_MAX;
    Expression value = 0;
    std::optional<Address> place;
    std::optional<double> constant;
  };

  Term add(const Origin& origin);

  Address room_;
  std::size_t stride_;
  std::deque<PassBuilder> passes_{1};
  std::vector<Origin> origins_;
};

}  // namespace syncscape
