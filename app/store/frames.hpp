// Files made of frames. A frame is its kind, its size and its checksum, each in 8 bytes, and then its
// content.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

namespace syncscape {

/// Saved work holds these numbers, so new ones go at the end.
enum class FrameKind : std::uint8_t {
  samples = 1,
  format1_job,
  format1_checkpoint,
  finished_job,
  checkpoint,
  engine,  ///< the version of the engine that wrote the frames after it
  design,
};

std::string frame_header(FrameKind kind, std::string_view content);

struct Frame {
  FrameKind kind;
  std::size_t position;
  std::string_view content;
};

/// Visits the frames that are wanted, up to the first that is not whole, and returns where that begins. The
/// others are skipped unread. A file that does not exist has none.
std::size_t read_frames(const std::filesystem::path& path, const std::function<bool(FrameKind)>& is_wanted,
                        const std::function<void(const Frame&)>& take);

/// The content of a file of one frame; empty if it is missing, damaged or of another kind.
std::string read_only_frame(const std::filesystem::path& path, FrameKind kind);

}  // namespace syncscape
