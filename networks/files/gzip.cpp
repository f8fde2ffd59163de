// Unpacks gzip, whose files may be several members end to end.
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <functional>
#include <memory>

#include "networks/files/packed_files.hpp"
#include "support/text_file.hpp"

namespace syncscape {

namespace {

void inflate_pieces(std::string_view bytes, const std::string& path,
                    const std::function<void(std::string_view)>& take) {
  constexpr int gzip_header = 16;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> release(&stream, inflateEnd);
  Place place{path, 1};
  std::array<char, 65536> buffer{};
  for (int status = Z_OK;;) {
    if (status == Z_STREAM_END) {
      bytes = without_padding(bytes);
      if (bytes.empty()) return;
      inflateReset(&stream);
    }
    const auto offered = static_cast<uInt>(std::min<std::size_t>(bytes.size(), 1U << 30));
    stream.next_in = reinterpret_cast<const Bytef*>(std::to_address(bytes.begin()));
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    status = inflate(&stream, Z_NO_FLUSH);
    bytes.remove_prefix(offered - stream.avail_in);
    const std::string_view piece(buffer.data(), buffer.size() - stream.avail_out);
    take(piece);
    place.line += static_cast<int>(std::ranges::count(piece, '\n'));
    if (status == Z_OK || status == Z_STREAM_END) continue;
    throw InputError(place,
                     status == Z_BUF_ERROR ? "the gzip file is cut short here" : "the gzip file is damaged",
                     "Get the whole file again.");
  }
}

}  // namespace

std::string gunzip(std::string_view bytes, const std::string& path) {
  // A first pass only counts, so that a file over the limit takes no memory.
  std::size_t size = 0;
  inflate_pieces(bytes, path, [&](std::string_view piece) {
    limit_file_size(static_cast<double>(size += piece.size()), path);
  });
  std::string unpacked;
  unpacked.reserve(size);
  inflate_pieces(bytes, path, [&](std::string_view piece) { unpacked += piece; });
  return unpacked;
}

}  // namespace syncscape
