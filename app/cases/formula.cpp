#include "app/cases/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "app/results/records.hpp"
#include "models/expression_parser.hpp"

namespace syncscape {
namespace {

/// Makes each name that an expression uses a symbol of its graph.
class FormulaScope : public Scope {
 public:
  FormulaScope(const NamedValues& names, ExpressionGraph& graph) : names_(names), graph_(graph) {}

  Expression look_up(const Token& name) override {
    if (name.text == "pi") return graph_.constant(std::numbers::pi);
    const auto found = names_.find(name.text);
    if (found == names_.end()) {
      std::vector<std::string> known{"pi"};
      for (const auto& entry : names_) known.push_back(entry.first);
      name.fail(fmt::format("there is no value '{}'", name.text), suggest(name.text, known));
    }
    quantities.push_back(found->second);
    return symbols.emplace_back(graph_.new_symbol());
  }
  NameKind kind_of(std::string_view name) const override {
    return names_.contains(name) ? NameKind::value : NameKind::unknown;
  }

  std::vector<Expression> symbols;
  std::vector<CaseValue> quantities;

 private:
  const NamedValues& names_;
  ExpressionGraph& graph_;
};

CaseValue evaluate_expression(const SourceText& source, const NamedValues& names) {
  const std::vector<Statement> statements = read_statements(source);
  if (statements.size() != 1)
    throw InputError(source.start, "this must be one expression",
                     "Give each further part a name under values.");
  ExpressionGraph graph;
  FormulaScope scope(names, graph);
  const Expression whole = parse_expression(statements[0], scope, graph);
  std::vector<double> nodes(graph.size());
  return combine(scope.quantities, [&](std::span<const double> numbers) {
    for (std::size_t k = 0; k < numbers.size(); ++k) nodes[scope.symbols[k]] = numbers[k];
    graph.evaluate(nodes);
    return nodes[whole];
  });
}

struct Reduction {
  std::string_view name;
  CaseValue (*function)(std::vector<double>);
};

RunningMean mean_of_all(std::span<const double> numbers) {
  RunningMean mean;
  for (const double number : numbers) mean.add(number);
  return mean;
}

CaseValue as_quantity(std::span<const double> numbers) {
  CaseValue list;
  for (const double number : numbers) list.items.push_back({number});
  return list;
}

constexpr std::array reductions{
    Reduction{"min", [](std::vector<double> x) { return CaseValue{std::ranges::min(x)}; }},
    Reduction{"max", [](std::vector<double> x) { return CaseValue{std::ranges::max(x)}; }},
    Reduction{"sum",
              [](std::vector<double> x) { return CaseValue{std::accumulate(x.begin(), x.end(), 0.0)}; }},
    Reduction{"mean", [](std::vector<double> x) { return CaseValue{mean_of_all(x).mean()}; }},
    Reduction{"se", [](std::vector<double> x) { return CaseValue{mean_of_all(x).standard_error()}; }},
    Reduction{"sorted",
              [](std::vector<double> x) {
                std::ranges::sort(x);
                return as_quantity(x);
              }},
    Reduction{"steps", [](std::vector<double> x) {
                std::adjacent_difference(x.begin(), x.end(), x.begin());
                return as_quantity(std::span(x).subspan(1));
              }}};

CaseValue evaluate_reduction(const Value& formula, const Value& points, const NamedValues& names) {
  const Table& table = *formula.as<Table>();
  const auto* reduction = std::ranges::find_if(
      reductions, [&](const Reduction& known) { return find_entry(table, known.name) != nullptr; });
  if (reduction == reductions.end()) {
    throw InputError(formula.place, "this table names no reduction",
                     "Give one of min, max, sum, mean, se, sorted and steps.");
  }
  require_known_keys(table, "a reduction", {std::string(reduction->name), "where", "by"});
  const auto evaluate = [&](const Value& part) { return evaluate_formula(part, points, names); };
  const Value* where = find_entry(table, "where");
  const auto chosen = [&](const Value& part) {
    return where != nullptr ? filtered(evaluate(part), evaluate(*where)) : evaluate(part);
  };
  const CaseValue list = chosen(*find_entry(table, reduction->name));
  const Value* by = find_entry(table, "by");
  return map_lists(by != nullptr ? grouped(list, chosen(*by)) : list, reduction->function);
}

}  // namespace

CaseValue evaluate_formula(const Value& formula, const Value& points, const NamedValues& names) {
  if (const auto* text = formula.as<std::string>())
    return text->starts_with('/') ? pick(points, *text) : evaluate_expression({*text, formula.place}, names);
  if (formula.as<Table>() != nullptr) return evaluate_reduction(formula, points, names);
  if (formula.as<List>() == nullptr) return {as_number(formula)};
  CaseValue list;
  for (const Value& item : *formula.as<List>()) list.items.push_back(evaluate_formula(item, points, names));
  return list;
}

}  // namespace syncscape
