// The job of `run` that finds spectra and predicts.
#pragma once

#include "app/study/job_type.hpp"

namespace syncscape {

/// The runs that share Λ and a network.
std::vector<RunList> by_theory_and_network(const WantedRuns& wanted);

/// Several small networks share a job, so that their values of Λ share an orbit.
std::vector<RunList> cut_theories(const WantedRuns& wanted);
std::vector<std::string> compute_theories(JobInput& input);

}  // namespace syncscape
