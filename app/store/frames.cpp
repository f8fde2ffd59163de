#include "app/store/frames.hpp"

#include <fcntl.h>

#include <array>
#include <system_error>

#include "app/store/disk.hpp"
#include "support/archive.hpp"

namespace syncscape {

std::string frame_header(FrameKind kind, std::string_view content) {
  std::array<std::uint64_t, 3> header{static_cast<std::uint64_t>(kind), content.size(), checksum(content)};
  return to_bytes(header);
}

std::size_t read_frames(const std::filesystem::path& path, const std::function<bool(FrameKind)>& is_wanted,
                        const std::function<void(const Frame&)>& take) {
  constexpr std::size_t header_bytes = 24;
  const Descriptor file(path, O_RDONLY);
  if (!file && errno != ENOENT)
    throw std::system_error(errno, std::generic_category(), "cannot read " + path.string());
  const std::size_t end = file.size();
  std::size_t position = 0;
  while (end - position >= header_bytes) {
    const auto [number, size, sum] =
        from_bytes<std::array<std::uint64_t, 3>>(file.read(position, header_bytes));
    if (number == 0 || number > static_cast<std::uint64_t>(FrameKind::design) ||
        size > end - position - header_bytes)
      break;
    if (const auto kind = static_cast<FrameKind>(number); is_wanted(kind)) {
      const std::string content = file.read(position + header_bytes, size);
      if (checksum(content) != sum) break;
      take({kind, position, content});
    }
    position += header_bytes + size;
  }
  return position;
}

std::string read_only_frame(const std::filesystem::path& path, FrameKind kind) {
  std::string content;
  read_frames(
      path, [&](FrameKind found) { return found == kind; },
      [&](const Frame& frame) { content = frame.content; });
  return content;
}

}  // namespace syncscape
