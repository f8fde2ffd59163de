#include <fmt/core.h>

#include <ostream>

#include "app/cli/commands.hpp"
#include "app/results/text_layout.hpp"
#include "models/catalogue.hpp"

namespace syncscape {

void models_command(const std::string& name, const Console& console) {
  if (name.empty()) {
    std::vector<Row> rows;
    for (const EmbeddedFile& model : model_catalogue())
      rows.push_back({std::string(model.name), std::string(model.title())});
    console.out << aligned(rows)
                << "\n'syncscape models NAME' prints a model's file, which you can save and change.\n";
    return;
  }
  const EmbeddedFile* model = find_file(model_catalogue(), name);
  if (model == nullptr)
    throw InputError({}, fmt::format("the catalogue has no model '{}'", name),
                     suggest(name, file_names(model_catalogue())));
  console.out << model->text;
}

}  // namespace syncscape
