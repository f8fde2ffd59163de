#include <fmt/core.h>

#include <ostream>

#include "app/cli/commands.hpp"
#include "support/errors.hpp"

namespace syncscape {

void new_command(const std::string& name, const Console& console) {
  const EmbeddedFile* example = find_file(example_scenarios(), name.empty() ? "star" : name);
  if (example == nullptr)
    throw InputError({}, fmt::format("there is no example '{}'", name),
                     suggest(name, file_names(example_scenarios())));
  console.out << example->text;
}

}  // namespace syncscape
