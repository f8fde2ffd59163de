// Unpacks gzip, whose files may be several members end to end.
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>

#include "networks/files/file_links.hpp"

namespace syncscape {

std::string gunzip(std::string_view bytes, const std::string& path) {
  constexpr int gzip_header = 16;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> release(&stream, inflateEnd);
  std::string unpacked;
  std::array<char, 65536> buffer{};
  for (int status = Z_OK; status != Z_STREAM_END || bytes.starts_with("\x1F\x8B");) {
    if (status == Z_STREAM_END) inflateReset(&stream);
    const auto offered = static_cast<uInt>(std::min<std::size_t>(bytes.size(), 1U << 30));
    stream.next_in = reinterpret_cast<const Bytef*>(std::to_address(bytes.begin()));
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    status = inflate(&stream, Z_NO_FLUSH);
    bytes.remove_prefix(offered - stream.avail_in);
    unpacked.append(buffer.data(), buffer.size() - stream.avail_out);
    if (status == Z_OK || status == Z_STREAM_END) continue;
    throw InputError({path, 1 + static_cast<int>(std::ranges::count(unpacked, '\n'))},
                     status == Z_BUF_ERROR ? "the gzip file is cut short here" : "the gzip file is damaged",
                     "Get the whole file again.");
  }
  return unpacked;
}

}  // namespace syncscape
