// The transforms that redesign a network: their keys, limits and notes.
#pragma once

#include "app/scenario/network/transform_settings.hpp"

namespace syncscape {

/// One entry of network.transform, and what it is applied to.
struct TransformCall {
  const std::string& name;
  const Table& keys;
  const Place& place;
  const SeedReader& seed;
  const Network& network;

  /// The value of a key, which must lie from `least` to `most`.
  double number(std::string_view key, double fallback, double least, double most) const;
  void limit(std::size_t count, std::size_t most, std::string_view noun, std::string_view remedy) const;
};

struct DesignTransform {
  std::string_view name;
  Network (*apply)(const TransformCall& call, DesignStep& step);
};

std::span<const DesignTransform> design_transforms();
/// Null if there is none of that name.
const DesignTransform* find_design_transform(std::string_view name);

Network apply_negative_directed(const TransformCall& call, DesignStep& step);
Network apply_negative_degree(const TransformCall& call, DesignStep& step);
Network apply_negative_eigenvector(const TransformCall& call, DesignStep& step);

}  // namespace syncscape
