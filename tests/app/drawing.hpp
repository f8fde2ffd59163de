// A figure as its kept script and data describe it.
#pragma once

#include <sstream>

#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {

class Drawing {
 public:
  using Rows = std::vector<std::vector<double>>;

  /// Adds the options that draw f.svg and keep its script.
  explicit Drawing(Words arguments) {
    arguments.insert(arguments.end(),
                     {arguments[0] == "plot" ? "-o" : "--plot", "f.svg", "--script", "--overwrite"});
    const Outcome outcome = call(arguments);
    if (outcome.status != 0) throw std::runtime_error(outcome.errors);
    script = read_file("f.gp");
    std::istringstream data(read_file("f.gp.dat"));
    for (std::string line; std::getline(data, line);) {
      if (line.starts_with('#')) blocks_.emplace_back();
      if (line.empty() || line.starts_with('#')) continue;
      std::vector<double>& row = blocks_.back().emplace_back();
      for (const std::string_view word : split(line, ' ')) row.push_back(std::stod(std::string(word)));
    }
  }

  /// The numbers of the first layer from this panel on whose command has this text.
  const Rows& layer(const std::string& text, char panel = 'A') const {
    const std::string start = "data index ";
    const std::size_t plot = script.find("\nplot ", script.find(std::string("# Panel ") + panel));
    const std::size_t found = script.find(text, plot);
    if (found == std::string::npos) throw std::runtime_error("no layer has " + text + " in\n" + script);
    return blocks_.at(std::stoul(script.substr(script.rfind(start, found) + start.size())));
  }

  std::size_t panels() const { return split(replace_all(script, "# Panel ", "\f"), '\f').size() - 1; }

  std::string script;

 private:
  std::vector<Rows> blocks_;
};

}  // namespace syncscape
