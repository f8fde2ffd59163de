// The refusal of generated networks that are too large or too dense.
#pragma once

#include "app/scenario/settings.hpp"

namespace syncscape {

/// A count whose upper limit depends on the number of nodes.
std::size_t count_up_to(Settings& settings, std::string_view path, std::size_t most,
                        const Value& fallback = {});

void limit_links(const Settings& settings, double links);

}  // namespace syncscape
