#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {

TEST_CASE("A directed small world of 5,000 nodes has its true least eigenvalue, and can synchronize") {
  const Report report({"network", "small_world", "--set", "network.nodes=5000", "--set",
                       "network.directed=true", "--set", "network.transform=\"largest_component\""});
  // By SciPy's shift-invert, as in validation/reference/large_spectra.py.
  CHECK_THAT(report.number("0/network/eigenvalues/0/0"), WithinAbs(0.091, 5e-4));
  CHECK_THAT(report.number("0/network/eigenvalues/0/1"), WithinAbs(-0.033, 5e-4));
  CHECK(report.text("0/network/partial") == "true");
  CHECK(report.text("0/network/can_synchronize") == "true");
  CHECK_THAT(report.text("0/notes"), mentions("residuals are verified"));
}

}  // namespace syncscape
