#include <hdf5.h>
#include <hdf5_hl.h>

#include <cmath>

#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

class Stored {
 public:
  explicit Stored(const char* path) : file_(H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT)) {
    REQUIRE(file_ >= 0);
  }
  Stored(const Stored&) = delete;
  Stored& operator=(const Stored&) = delete;
  ~Stored() { H5Fclose(file_); }

  std::vector<hsize_t> shape(const char* name) const {
    int rank = 0;
    REQUIRE(H5LTget_dataset_ndims(file_, name, &rank) >= 0);
    std::vector<hsize_t> lengths(rank);
    H5LTget_dataset_info(file_, name, lengths.data(), nullptr, nullptr);
    return lengths;
  }

  std::vector<double> numbers(const char* name) const {
    const std::vector<hsize_t> lengths = shape(name);
    std::vector<double> values(
        std::accumulate(lengths.begin(), lengths.end(), hsize_t{1}, std::multiplies()));
    REQUIRE(H5LTread_dataset_double(file_, name, values.data()) >= 0);
    return values;
  }

  int scales_on(const char* name, unsigned axis) const {
    const hid_t dataset = H5Dopen2(file_, name, H5P_DEFAULT);
    const int count = H5DSget_num_scales(dataset, axis);
    H5Dclose(dataset);
    return count;
  }

  std::string scenario() const {
    char* text = nullptr;
    REQUIRE(H5LTget_attribute_string(file_, "/", "scenario", reinterpret_cast<char*>(&text)) >= 0);
    const std::unique_ptr<char, herr_t (*)(void*)> owner(text, H5free_memory);
    return text;
  }

 private:
  hid_t file_;
};

const std::string uneven = R"(runs = 2
  unit = { equations = "x' = -k*x; y' = -k*y", parameters.k = 1 }
  coupling = { strength = 0, signal = "all" }
  network = { generator = "path", directed = true }
  initial.independent = true
  time.sample = 0.0005
  measure = { averaging_time = 10, msf_limit = 1 }
  output.states = true
  [sweep]
  "network.nodes" = [2, 3]
  "time.duration" = [1, 5])";

}  // namespace

TEST_CASE("A result holds every sample, with NaN where a point is shorter or smaller") {
  const ScratchFolder folder;
  const Report report = run_scenario(uneven);
  const Stored stored("s.h5");
  REQUIRE(stored.shape("state") == std::vector<hsize_t>{4, 2, 10001, 3, 2});
  REQUIRE(stored.shape("error") == std::vector<hsize_t>{4, 2, 10001});
  for (unsigned axis = 0; axis < 5; ++axis) CHECK(stored.scales_on("state", axis) == 1);
  const std::vector<double> times = stored.numbers("time");
  const std::vector<double> errors = stored.numbers("error");
  const std::vector<double> states = stored.numbers("state");
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const std::size_t point = i / 20002;
    const std::size_t sample = i % 10001;
    const bool lasts = point % 2 == 1 || sample <= 2000;
    const auto follows = [&](double value, double start, bool exists) {
      return exists ? std::abs(value - start * std::exp(-times[sample])) < 1e-8 : std::isnan(value);
    };
    wrong += follows(errors[i], errors[i - sample], lasts) ? 0 : 1;
    for (std::size_t k = 0; k < 6; ++k)
      wrong +=
          follows(states[6 * i + k], states[6 * (i - sample) + k], lasts && (k < 4 || point >= 2)) ? 0 : 1;
  }
  CHECK(wrong == 0);
  CHECK_THAT(errors[0], WithinRel(std::hypot(states[0] - states[2], states[1] - states[3]) / 2, 1e-14));
  CHECK(stored.numbers("sweep_time_duration") == std::vector<double>{1, 5, 1, 5});
  CHECK(stored.numbers("measured_final_error")[3] == report.number("3/measured/final_error"));
  CHECK(stored.numbers("predicted_stable") == std::vector<double>(4, 1));
  CHECK(stored.numbers("stored_network") == std::vector<double>{0, 0, 1, 1});
  CHECK(stored.numbers("networks/source") == std::vector<double>{0, 0, 1});
  CHECK(stored.numbers("networks/target") == std::vector<double>{1, 1, 2});
}

TEST_CASE("The stored scenario has its defaults, and repeats the study") {
  const ScratchFolder folder;
  const Words overrides =
      GENERATE(Words{"sweep.unit.parameters.c=[9, 5]"},
               Words{"sweep.unit.model=['rossler', 'lorenz']", "time.sample=1"},
               Words{"network.generator=small_world", "network.nodes=8", "sweep.seed=[1, 2]"});
  const std::string scenario =
      "unit.model = 'rossler'\ncoupling.strength = 1\nnetwork = { generator = 'lattice', nodes = 4 }\n"
      "time.duration = 3\nmeasure = { averaging_time = 20, msf_limit = 3 }";
  const Report first = run_scenario(scenario, overrides);
  const std::string stored = Stored("s.h5").scenario();
  CHECK_THAT(stored, mentions("tolerance = 1e-09") && mentions("normalize = true"));
  CHECK(run_scenario(stored).text("") == first.text(""));
}

TEST_CASE("A result holds the parameters that differ between nodes") {
  const ScratchFolder folder;
  run_scenario(uneven, {"network.nodes=3", "time.duration=1", "unit.parameters.k=[1, 2, 4]"});
  CHECK(Stored("s.h5").numbers("parameter_k") == std::vector<double>{1, 2, 4});
}

TEST_CASE("An earlier result is renamed, unless it is to be overwritten") {
  const ScratchFolder folder;
  write_file("s.toml", uneven);
  write_file("s.h5", "first");
  write_file("s.1.h5", "older");
  CHECK_THAT(call({"run", "s.toml"}).errors, mentions("is now s.2.h5"));
  CHECK(call({"run", "s.toml", "--overwrite"}).status == 0);
  CHECK(files_here() == Words{"s.1.h5", "s.2.h5", "s.h5", "s.toml"});
  CHECK(read_file("s.1.h5") == "older");
  CHECK(read_file("s.2.h5") == "first");
}

}  // namespace syncscape
