// Every quantity that `run` or `network` reports, declared once. The JSON, the result's arrays, the CSV
// summary, the printed summary and the figures all follow from this table.
#pragma once

#include <functional>
#include <span>

#include "app/study/point_result.hpp"
#include "networks/synchronizability.hpp"

namespace syncscape {

/// What a quantity's value is taken from. Those of the network use only the first three.
struct QuantitySources {
  const Network& network;
  const Spectrum* spectrum;  ///< null if it was not found
  Synchronizability figures = spectrum != nullptr ? assess(network, *spectrum) : Synchronizability{};
  const SweepPoint* point = nullptr;
  const PointResult* result = nullptr;
};

enum class FigureScale : std::uint8_t { linear, logarithmic, exponent };

struct Quantity {
  /// For `digits`: the summary has its own place for the quantity, or none.
  static constexpr int not_listed = 0;

  std::string_view group;  ///< the object of the JSON; the result calls it GROUP_NAME
  std::string_view name;
  /// In figures and the summary. Without one it is only stored.
  std::string_view label;
  /// Without one it is the named number of this name: from RunSummary::observed if it is measured, and from
  /// PointTheory::numbers if it is predicted.
  Value (*find)(const QuantitySources& from) = nullptr;
  int digits = 4;  ///< with which the summary lists it, if it has a value
  FigureScale scale = FigureScale::linear;
  std::string_view
      drawn_against;  ///< the array that a figure takes for its theory, if that is not predicted_NAME
  std::vector<std::string> axes;  ///< of a list, or of a list of lists

  Value value(const QuantitySources& from) const;
  std::string stored_name() const;
};

std::span<const Quantity> quantities();

/// The names of the groups, in order.
std::vector<std::string> quantity_groups();

/// For the records of `msf` and `lyapunov`.
Entry fitted_group(const SweepPoint& point);

/// The quantities of one group, by name.
Table group_record(std::string_view group, const QuantitySources& from);

}  // namespace syncscape
