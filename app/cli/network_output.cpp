#include "app/cli/network_output.hpp"

#include <filesystem>

#include "app/cli/pending_file.hpp"
#include "networks/files/network_writer.hpp"

namespace syncscape {

void save_network(const Plan& plan, const Options& options, const Console& console) {
  const Place named_at{"-o " + options.output};
  const std::optional<OutputFormat> format =
      output_format(std::filesystem::path(options.output).extension().string());
  if (!format)
    throw InputError(named_at, "the name does not say which format to write",
                     "End it in .csv, .mtx or .graphml.");
  if (plan.size.networks.count() > 1) {
    throw InputError(named_at, "the sweep makes several networks, and a file holds one",
                     "Fix each swept key with --set.");
  }
  write_whole_file(options.output, named_at, options.overwrite, console.errors, [&](std::ostream& file) {
    write_network(file, plan.points[0].network->network, *format);
  });
}

}  // namespace syncscape
