// A checksum of a whole result, in one line after the end of its HDF5 content, where other readers ignore it.
//
// HDF5's own checksums leave out text and the index of chunks, and a damaged heap of text can send the
// library into an endless loop. So a file is examined before the library sees it.
#pragma once

#include <string>

namespace syncscape {

void seal_result(const std::string& path);

enum class ResultCondition : std::uint8_t {
  sealed,    ///< it is as it was written
  unsealed,  ///< it is of release 0.1.0, or another program has changed it; it is safe to open
  damaged,
};

/// Reads the whole file. One that cannot be read counts as unsealed.
ResultCondition examine_result(const std::string& path);

}  // namespace syncscape
