#include "app/store/stored_study.hpp"

#include <numeric>
#include <ostream>

#include "app/scenario/fingerprint.hpp"
#include "app/store/design_files.hpp"
#include "app/store/hdf5_result.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

InputError damaged_result(const Result& result) {
  return {
      {result.path()}, "the inputs that this result stores are damaged", "Run its scenario file instead."};
}

std::size_t as_index(const Result& result, double value, double end) {
  if (!(value >= 0 && value < end)) throw damaged_result(result);
  return static_cast<std::size_t>(value);
}

/// Where each of some pieces begins, and where the last ends.
std::vector<std::size_t> offsets_of(const Result& result, const std::string& sizes) {
  std::vector<std::size_t> offsets{0};
  for (const double size : result.numbers(sizes))
    offsets.push_back(offsets.back() + as_index(result, size, 1e12));
  return offsets;
}

class StoredNetworks {
 public:
  explicit StoredNetworks(std::shared_ptr<const Result> result)
      : result_(std::move(result)),
        links_(offsets_of(*result_, "networks/links")),
        labels_(offsets_of(*result_, "networks/labels")) {}

  std::shared_ptr<const Network> operator()(std::size_t point) {
    const std::size_t number = as_index(*result_, result_->numbers("stored_network", {point}, {1})[0],
                                        static_cast<double>(std::min(links_.size(), labels_.size()) - 1));
    if (!last_ || number != last_number_) last_ = std::make_shared<const Network>(read(number));
    last_number_ = number;
    return last_;
  }

 private:
  Network read(std::size_t number) const {
    const Result& result = *result_;
    const double nodes = result.numbers("networks/nodes", {number}, {1})[0];
    const auto column = [&](const char* name) {
      return result.numbers(name, {links_[number]}, {links_[number + 1] - links_[number]});
    };
    Network network{.weights = column("networks/weight")};
    network.row_start.resize(as_index(result, nodes, most_nodes + 1) + 1);
    for (const double source : column("networks/source"))
      network.sources.push_back(static_cast<Node>(as_index(result, source, nodes)));
    for (const double target : column("networks/target"))
      ++network.row_start[as_index(result, target, nodes) + 1];
    std::partial_sum(network.row_start.begin(), network.row_start.end(), network.row_start.begin());
    const std::size_t labels = labels_[number + 1] - labels_[number];
    if (labels != 0 && labels != network.nodes()) throw damaged_result(result);
    if (labels != 0) network.labels = result.texts("networks/label", {labels_[number]}, {labels});
    return network;
  }

  std::shared_ptr<const Result> result_;
  std::vector<std::size_t> links_;
  std::vector<std::size_t> labels_;
  std::size_t last_number_ = 0;
  std::shared_ptr<const Network> last_;
};

void read_stored_files(const Result& result, InputFiles& inputs) {
  if (result.has("models")) {
    const std::vector<std::string> names = result.texts("models/model");
    const std::vector<std::string> texts = result.texts("models/text", {0}, {names.size()});
    for (std::size_t k = 0; k < names.size(); ++k)
      inputs.models[names[k]] = {"stored model " + names[k], texts[k], true};
  }
  if (!result.has("files")) return;
  const std::vector<std::size_t> offsets = offsets_of(result, "files/size");
  const std::vector<std::string> names = result.texts("files/file", {0}, {offsets.size() - 1});
  for (std::size_t k = 0; k < names.size(); ++k)
    inputs.files[names[k]] = {names[k],
                              result.bytes("files/content", offsets[k], offsets[k + 1] - offsets[k]), true};
}

}  // namespace

Scenario stored_scenario(const std::shared_ptr<const Result>& result, bool to_be_changed) {
  const std::string as_given = result->attribute("scenario_as_given");
  Scenario scenario =
      parse_scenario(to_be_changed ? as_given : result->attribute("scenario"), result->path());
  if (!to_be_changed) {
    scenario.as_given = as_given;
    const Settings given = parse_scenario(as_given, result->path()).settings;
    for (const auto& [path, value] : scenario.settings.values()) {
      if (given.find(path) == nullptr) scenario.settings.mark_as_default(path);
    }
  }
  read_stored_files(*result, scenario.settings.files());
  scenario.settings.files().stored_design = designs_of(result);
  if (result->has("networks")) scenario.stored_network = StoredNetworks(result);
  return scenario;
}

bool names_a_result(const std::string& subject, Command command) {
  // A MATLAB network can be an HDF5 file too.
  return command == Command::network ? is_named_like_a_result(subject) && !is_other_hdf5_file(subject)
                                     : is_hdf5_file(subject);
}

Command command_of(const Result& result) {
  const std::string name = result.has_attribute("command") ? result.attribute("command") : "run";
  for (const Command command : {Command::run, Command::msf, Command::lyapunov, Command::network}) {
    if (command_name(command) == name) return command;
  }
  throw InputError({result.path()}, "this is a result of '" + name + "', which this release does not have",
                   "Use a later release of syncscape.");
}

StudyRequest stored_request(const Result& result) {
  const auto count = [&](const std::string& name, double most) {
    return result.has_attribute(name)
               ? as_index(result, parse_number(result.attribute(name)).value_or(-1), most + 1)
               : 0;
  };
  StudyRequest request{.command = command_of(result), .exponent_count = count("exponent_count", 1e6)};
  if (request.command == Command::run || request.command == Command::network) return request;
  const bool is_msf = request.command == Command::msf;
  const Result::Shape shape = result.shape(is_msf ? "exponent" : "exponents");
  if (shape.size() != 2 || shape[0] != result.shape("point")[0] || shape[1] == 0 ||
      result.shape("se") != shape || (is_msf && result.shape("a") != Result::Shape{shape[0], shape[1], 2})) {
    throw InputError({result.path()},
                     "the arrays of this result do not fit together, so another program has changed them",
                     "Take the file as syncscape wrote it, or run its scenario again.");
  }
  const std::size_t asked = count("argument_count", is_msf ? static_cast<double>(shape[1]) : 0);
  const std::vector<double> parts =
      asked > 0 ? result.numbers("a", {0}, {1, asked, 2}) : std::vector<double>();
  for (std::size_t k = 0; k < asked; ++k) request.arguments.emplace_back(parts[2 * k], parts[2 * k + 1]);
  request.grid_size = count("grid_size", static_cast<double>(asked));
  return request;
}

StudyRequest repeated_request(const StudyRequest& request, const Result& result) {
  if (!request.arguments.empty() || request.exponent_count > 0) return request;
  const StudyRequest stored = stored_request(result);
  return stored.command == request.command ? stored : request;
}

bool is_result_of(const Plan& plan, const Result& result) try {
  const std::string fingerprint = result.bytes("report/identity", 0, result.shape("report/identity")[0]);
  const Settings given = parse_scenario(result.attribute("scenario_as_given"), result.path()).settings;
  return compare_study(with_given_keys(fingerprint, given), plan).difference.empty();
} catch (const InputError&) {
  return false;
}

void print_report(const Result& result, bool as_json, std::ostream& stream) {
  constexpr std::size_t piece = 1U << 20U;
  const std::string name = as_json ? "report/json" : "report/summary";
  const std::size_t size = result.shape(name)[0];
  for (std::size_t start = 0; start < size; start += piece)
    stream << result.bytes(name, start, std::min(piece, size - start));
}

}  // namespace syncscape
