// Release 0.1.0 stored finished jobs by position. This reads them, and must never change.
#pragma once

#include "app/study/job.hpp"

namespace syncscape {

/// The same job with named fields.
FinishedJob read_format1_job(std::string_view bytes);

}  // namespace syncscape
