#include "tests/app/unit_zoo.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <regex>

#include "app/scenario/scenario.hpp"
#include "models/catalogue.hpp"
#include "models/functions.hpp"
#include "support/text.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

std::string substituted(const std::string& text, const std::string& name, const std::string& replacement) {
  return std::regex_replace(text, std::regex("\\b" + name + "\\b"), replacement);
}

/// As text without helpers or functions of its own.
std::string written_out(const Model& model, Expression expression) {
  using enum Operation;
  const ExpressionNode& node = model.graph[expression];
  if (node.operation == constant) return fmt::format("({})", node.value);
  if (node.operation == symbol) {
    std::vector<std::string> names = model.variables;
    names.insert(names.end(), model.parameters.begin(), model.parameters.end());
    names.emplace_back("t");
    return names.at(std::ranges::find(model.symbols, expression) - model.symbols.begin());
  }
  std::vector<std::string> parts;
  for (const Expression part : node.used_arguments()) parts.push_back(written_out(model, part));
  if (node.operation == negate) return "(-" + parts[0] + ")";
  const std::map<Operation, std::string> signs{{add, "+"},    {subtract, "-"}, {multiply, "*"},
                                               {divide, "/"}, {less, "<"},     {less_equal, "<="}};
  if (signs.contains(node.operation)) return "(" + join(parts, signs.at(node.operation)) + ")";
  const std::vector<std::string> names = function_names();
  const auto name = std::ranges::find(names, node.operation,
                                      [](const std::string& each) { return find_function(each)->operation; });
  return fmt::format("{}({})", names.at(name - names.begin()), join(parts, ", "));
}

ZooUnit from_catalogue(const EmbeddedFile& file) {
  const Settings settings = parse_scenario(file.text, "model").settings;
  const SweepPoint point = point_of(fmt::format("unit.model = '{}'", file.name), Needs::unit);
  const Model& model = *point.simulation.unit.model;
  const Value* duration = settings.find("time.duration");
  ZooUnit unit{.name = std::string(file.name),
               .duration = duration != nullptr ? read_number(*duration, "duration") : 400,
               .strength = model.is_map ? 0.9 : 3,
               .is_map = model.is_map};
  for (std::size_t k = 0; k < model.dimension(); ++k)
    unit.variables.push_back({model.variables[k], written_out(model, model.rates[k]),
                              point.simulation.unit.box[k], model.period(k)});
  unit.keeps_moving = !model.is_map && !model.graph.needed_for(model.rates)[model.symbols.back()];
  // A parameter of the model's own signal alone would be refused, since the tests choose the signal.
  std::vector<std::string> parameters;
  for (std::size_t k = 0; k < model.parameters.size(); ++k) {
    if (model.graph.needed_for(model.rates)[model.symbols[model.dimension() + k]])
      parameters.push_back(
          fmt::format("{} = {:.17e}", model.parameters[k], point.simulation.unit.parameters[k]));
  }
  unit.parameters = fmt::format("{{ {} }}", join(parameters, ", "));
  return unit;
}

}  // namespace

std::vector<ZooUnit> unit_zoo() {
  std::vector<ZooUnit> units;
  for (const EmbeddedFile& file : model_catalogue()) units.push_back(from_catalogue(file));
  const std::vector<ZooUnit> others{
      {.name = "predator and prey",
       .variables = {{"N", "N*(1 - N/10) - N*P/(1 + N)", {0.5, 1}}, {"P", "N*P/(1 + N) - 0.3*P", {0.5, 1}}},
       .duration = 1500,
       .strength = 0.5},
      {.name = "food chain",
       .variables = {{"x", "x*(1 - x) - 5*x*y/(1 + 3*x)", {0.7, 0.8}},
                     {"y", "5*x*y/(1 + 3*x) - 0.1*y*z/(1 + 2*y) - 0.4*y", {0.1, 0.2}},
                     {"z", "0.1*y*z/(1 + 2*y) - 0.01*z", {8, 9}}},
       .duration = 3000,
       .strength = 0.3},
      {.name = "endemic disease",
       .variables = {{"S", "0.05*(1 - S) - 3*S*I", {0.5, 0.9}}, {"I", "3*S*I - 1.05*I", {0.001, 0.01}}},
       .duration = 400,
       .strength = 0.2,
       .keeps_moving = false},
      {.name = "seasonal disease",
       .variables = {{"S", "0.02*(1 - S) - 1000*(1 + 0.05*cos(2*pi*t))*S*I", {0.07, 0.08}},
                     {"I", "1000*(1 + 0.05*cos(2*pi*t))*S*I - 73*I", {0.0001, 0.0003}}},
       .duration = 60,
       .strength = 3,
       .keeps_moving = false},
      {.name = "laser at rest",
       .variables = {{"E", "200*E*(D - 1)", {0.5, 1}}, {"D", "2 - D - D*E", {0.9, 1.1}}},
       .duration = 30,
       .strength = 4,
       .keeps_moving = false},
      {.name = "laser with an absorber",
       .variables = {{"G", "0.04*(6.8 - G - G*I)", {5, 6}},
                     {"Q", "0.04*(5.8 - Q - 1.8*Q*I)", {4, 5}},
                     {"I", "(G - Q - 1)*I + 1e-6", {0.5, 1}}},
       .duration = 3000,
       .strength = 0.3,
       .keeps_moving = false},
      {.name = "Brusselator",
       .variables = {{"u", "1 - 4*u + u^2*v", {0.5, 2}}, {"v", "3*u - u^2*v", {0.5, 2}}},
       .duration = 200,
       .strength = 1},
      {.name = "glycolysis",
       .variables = {{"x", "-x + 0.08*y + x^2*y", {0.2, 1}}, {"y", "0.6 - 0.08*y - x^2*y", {0.2, 1}}},
       .duration = 300,
       .strength = 1},
      {.name = "Morris-Lecar",
       .variables = {{"V",
                      "(100 - 2*(V + 60) - 2.2*(1 + tanh((V + 1.2)/18))*(V - 120) - 8*w*(V + 84))/20",
                      {-40, 0}},
                     {"w", "0.04*cosh((V - 2)/60)*(0.5*(1 + tanh((V - 2)/30)) - w)", {0, 0.1}}},
       .duration = 2000,
       .strength = 0.2},
      {.name = "Hodgkin-Huxley",
       .variables =
           {{"V", "12 - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4)", {-65, -60}},
            {"m", "0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m", {0.05, 0.1}},
            {"h", "0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10))", {0.5, 0.6}},
            {"n", "0.01*(V + 55)/(1 - exp(-(V + 55)/10))*(1 - n) - 0.125*exp(-(V + 65)/80)*n", {0.3, 0.35}}},
       .duration = 300,
       .strength = 1.5},
      {.name = "damped spring",
       .variables = {{"x", "v", {0.5, 1}}, {"v", "-x - x^3 - 0.2*v", {-1, 1}}},
       .duration = 200,
       .strength = 0.5,
       .keeps_moving = false},
      {.name = "pendulum under torque",
       .variables = {{"q", "w", {0, 6}, 6.283185307179586}, {"w", "1.2 - 0.5*w - sin(q)", {1, 2}}},
       .duration = 200,
       .strength = 1}};
  units.insert(units.end(), others.begin(), others.end());
  return units;
}

std::string rescaled_scenario(const ZooUnit& unit, const Rescaling& rescaling) {
  const auto factor = [&](std::size_t k) { return rescaling.factors.empty() ? 1 : rescaling.factors[k]; };
  std::vector<std::string> equations;
  std::string keys;
  for (std::size_t k = 0; k < unit.variables.size(); ++k) {
    const auto& [name, rate, box, period] = unit.variables[k];
    std::string right = substituted(rate, "t", fmt::format("(t/{})", rescaling.time));
    for (std::size_t other = 0; other < unit.variables.size(); ++other)
      right = substituted(right, unit.variables[other].name,
                          fmt::format("({}/{})", unit.variables[other].name, factor(other)));
    equations.push_back(
        fmt::format("{}{} = {}*({})", name, unit.is_map ? "(t+1)" : "'", factor(k) / rescaling.time, right));
    keys += fmt::format("initial.box.{} = [{:e}, {:e}]\n", name, box[0] * factor(k), box[1] * factor(k));
    if (period > 0) keys += fmt::format("unit.period.{} = {:.17e}\n", name, period * factor(k));
  }
  if (rescaling.reverses_equations) std::ranges::reverse(equations);
  const double duration = unit.duration * rescaling.time;
  return keys +
         fmt::format(
             "unit.equations = \"{}\"\nunit.parameters = {}\ntime = {{ duration = {:e}, sample = {:e} }}\n",
             join(equations, "; "), unit.parameters, duration, unit.is_map ? 1 : duration / 1000);
}

}  // namespace syncscape
