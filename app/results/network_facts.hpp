// What is said of a network. The spectrum is null if it was not found.
#pragma once

#include "app/results/notes.hpp"

namespace syncscape {

Table network_record(const Network& network, const Spectrum* spectrum);
Notes network_notes(const LoadedNetwork& loaded, const Spectrum* spectrum);
/// One line.
std::string show_network(const Network& network, const Spectrum* spectrum);

}  // namespace syncscape
