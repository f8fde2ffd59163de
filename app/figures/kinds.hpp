// The kinds of figure: what each needs, and which suits a subject.
#pragma once

#include "app/figures/figure.hpp"
#include "app/figures/subject.hpp"

namespace syncscape::plot {

std::vector<std::string> kind_names(Command command);

/// Throws an InputError if the choice does not fit the subject. It needs no findings, so it can come first.
void check_choice(const Subject& subject, const Choice& choice);

/// The choice has been checked.
Panels draw_panels(const Subject& subject, const Choice& choice);

}  // namespace syncscape::plot
