// Times a directed spectrum against one call of LAPACK's dgeev, and the reading of an edge list against a
// plain program that reads the same numbers from a stream into the same network.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <functional>

#include "networks/files/network_file.hpp"
#include "networks/generators/generators.hpp"
#include "networks/spectra/lapack.hpp"
#include "networks/spectrum.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

/// The two take turns, and each keeps its best time.
void compare(std::string_view name, const std::function<void()>& ours,
             const std::function<void()>& baseline) {
  std::array<double, 2> best{1e300, 1e300};
  for (int turn = 0; turn < 10; ++turn) {
    const auto start = std::chrono::steady_clock::now();
    (turn % 2 == 0 ? ours : baseline)();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best[turn % 2] = std::min(best[turn % 2], taken.count());
  }
  fmt::print("{:<36} syncscape {:.3f} s, baseline {:.3f} s, ratio {:.2f}\n", name, best[0], best[1],
             best[0] / best[1]);
}

void time_spectrum() {
  constexpr lapack_int size = 1000;
  const Network network = random_network(size, 10'000, true, 1);
  const auto one_dgeev = [&] {
    std::vector<double> matrix(network.nodes() * size);
    for (const auto [source, target, weight] : list_links(network)) {
      matrix[source * size + target] -= weight;
      matrix[target * size + target] += weight;
    }
    std::vector<double> real(size);
    std::vector<double> imaginary(size);
    LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', size, matrix.data(), size, real.data(), imaginary.data(),
                  nullptr, 1, nullptr, 1);
  };
  compare("spectrum of 1,000 directed nodes", [&] { laplacian_spectrum(network); }, one_dgeev);
}

void time_reading() {
  constexpr std::size_t nodes = 100'000;
  const std::string path =
      std::filesystem::temp_directory_path() / fmt::format("syncscape-links-{}", getpid());
  std::ofstream out(path);
  for (const Link& link : list_links(random_network(nodes, 1'000'000, true, 1))) {
    out << fmt::format("{} {} 0.{}\n", link.source, link.target, link.source % 999 + 1);
  }
  out.close();
  const auto from_stream = [&] {
    std::ifstream in(path);
    std::vector<Link> links;
    for (Link link{}; in >> link.source >> link.target >> link.weight;) links.push_back(link);
    make_network(nodes, links);
  };
  compare(
      "reading 1,000,000 weighted links",
      [&] { parse_network(read_file_bytes(path, "network", {}), path, {}); }, from_stream);
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace syncscape

int main() {
  syncscape::time_spectrum();
  syncscape::time_reading();
}
