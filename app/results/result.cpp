#include "app/results/result.hpp"

#include <algorithm>

namespace syncscape {
namespace {

void add_axis_by_blocks(ResultWriter& writer, const std::string& name, std::size_t length,
                        const auto& coordinate) {
  std::vector<decltype(coordinate(0))> block;
  writer.declare_axis(name, length, block);
  for (std::size_t start = 0; start < length; start += block.size()) {
    block.resize(std::min<std::size_t>(length - start, 65536));
    for (std::size_t k = 0; k < block.size(); ++k) block[k] = coordinate(start + k);
    writer.write_column(name, name, block, start);
  }
}

}  // namespace

std::size_t length_of(const ResultWriter::Column& column) {
  return std::visit([](const auto& values) { return values.size(); }, column);
}

void ResultWriter::add_axis(const std::string& name, const Column& coordinates) {
  declare_axis(name, length_of(coordinates), coordinates);
  write_column(name, name, coordinates);
}

void ResultWriter::add_axis(const std::string& name, std::size_t length) {
  add_axis_by_blocks(*this, name, length, [](std::size_t k) { return static_cast<std::int64_t>(k); });
}

void ResultWriter::add_axis(const std::string& name, std::size_t length,
                            const std::function<double(std::size_t)>& coordinate) {
  add_axis_by_blocks(*this, name, length, coordinate);
}

}  // namespace syncscape
