// One function for each kind of figure. docs/figures.md says what they show.
#pragma once

#include "app/figures/swept_keys.hpp"

namespace syncscape::plot {

struct Request {
  const Subject& subject;
  const Choice& choice;
  SweptKeys keys{subject.sweep, choice};
};

/// Throws an InputError unless the run and the variable exist.
void check_run_choice(const Request& request);

Panels error_panels(const Request& request);
Panels trajectory_panels(const Request& request);
Panels spacetime_panels(const Request& request);
Panels sweep_panels(const Request& request);
Panels map_panels(const Request& request);
Panels real_axis_panels(const Request& request);
Panels plane_panels(const Request& request);
Panels lyapunov_panels(const Request& request);
Panels spectrum_panels(const Request& request);
Panels graph_panels(const Request& request);
Panels degree_panels(const Request& request);
Panels landscape_panels(const Request& request);
Panels landscape_map_panels(const Request& request);

/// The ε̄ λ_i of the point that is shown. None if it has no network.
std::vector<std::complex<double>> scaled_eigenvalues(const Request& request);

bool are_real(std::span<const std::complex<double>> numbers);

/// Of the points of a sweep, where each needs a curve against time or a panel of its own.
inline constexpr std::size_t most_examples = 6;
inline constexpr std::size_t largest_drawn_graph = 100;

}  // namespace syncscape::plot
