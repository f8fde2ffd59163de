// What a user can do about a stiff run.
#pragma once

namespace syncscape {

inline constexpr const char* stiffness_remedy =
    "A looser time.tolerance will not help: lower coupling.strength, bring the model's time scales closer "
    "together, or shorten time.duration.";

}  // namespace syncscape
