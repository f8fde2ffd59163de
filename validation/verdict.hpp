// Whether a measurement bears out its prediction. docs/model.md states the rule.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "validation/prediction.hpp"

namespace syncscape {

enum class Verdict : std::uint8_t { agrees, disagrees, inconclusive, no_prediction };

std::string_view to_string(Verdict verdict);

struct Judgement {
  Verdict verdict;
  std::string reason;  ///< a sentence; empty if they agree
};

Judgement judge_exponent(const Exponent& measured, const Predicted& predicted, const Spectrum& spectrum,
                         const Averaging& averaging);

}  // namespace syncscape
