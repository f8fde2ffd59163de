#pragma once

#include "support/embedded_file.hpp"

namespace syncscape {

/// The files of models/catalogue. They are read exactly as a user's model file is.
std::span<const EmbeddedFile> model_catalogue();

}  // namespace syncscape
