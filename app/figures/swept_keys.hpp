// A sweep as a figure sees it. Seeds repeat an experiment, so they are averaged over; the other keys that
// vary become axes, curves or panels. A key is named by its index in the sweep.
#pragma once

#include "app/figures/figure.hpp"
#include "app/figures/subject.hpp"
#include "support/group_by.hpp"

namespace syncscape::plot {

class SweptKeys {
 public:
  SweptKeys(const Sweep& sweep, const Choice& choice);

  /// As if only the keys that shape the network varied, or only those that shape Λ.
  SweptKeys of_network() const { return only({"network", "seed"}); }
  SweptKeys of_unit() const { return only({"unit", "coupling.signal", "coupling.link", "measure", "seed"}); }

  const Indices& varied() const { return varied_; }
  bool is_numeric(std::size_t key) const;
  /// The `count` keys for the axes: those chosen, and then the likeliest.
  Indices for_axes(std::size_t count) const;
  /// The varied keys but these.
  Indices other_than(const Indices& keys) const;

  /// Which of its values a key has at a point.
  std::size_t place(std::size_t point, std::size_t key) const {
    return point / stride(key) % sweep_[key].size();
  }
  /// Where each value lies on the key's axis.
  std::vector<double> positions(std::size_t key) const;
  Axis axis(std::size_t key) const;

  /// The points that agree in these keys. If a point was chosen, only its group.
  std::vector<Indices> groups(const Indices& keys) const;
  /// The first point of at most `most` groups of all varied keys, or the chosen point.
  Indices examples(std::size_t most) const;
  /// Such as "n = 10, ε = 0.5".
  std::string describe(std::size_t point, const Indices& keys) const;
  std::string describe(std::size_t point) const { return describe(point, varied_); }

 private:
  std::size_t stride(std::size_t key) const;
  SweptKeys only(std::initializer_list<std::string_view> prefixes) const;

  const Sweep& sweep_;
  std::optional<std::size_t> point_;
  Indices chosen_;
  Indices varied_;
};

}  // namespace syncscape::plot
