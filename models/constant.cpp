#include "models/constant.hpp"

#include <fmt/format.h>

#include <numbers>

#include "models/expression_parser.hpp"

namespace syncscape {
namespace {

class ConstantScope final : public Scope {
 public:
  explicit ConstantScope(ExpressionGraph& graph) : graph_(graph) {}

  Expression look_up(const Token& name) override {
    if (kind_of(name.text) == NameKind::value) return graph_.constant(std::numbers::pi);
    name.fail(fmt::format("expected a number, and '{}' is none", name.text),
              R"(Write one such as 0.5 or 1e-3, or an expression of numbers such as "2*pi/3". )"
              "A value that depends on a parameter belongs in the equations, as a helper.");
  }

  NameKind kind_of(std::string_view name) const override {
    return name == "pi" || name == "π" ? NameKind::value : NameKind::unknown;
  }

 private:
  ExpressionGraph& graph_;
};

}  // namespace

double evaluate_constant(const SourceText& source) {
  const std::vector<Statement> statements = read_statements(source);
  if (statements.size() != 1) {
    throw InputError(source.start, "expected a number, or one expression of numbers",
                     R"(Write one such as 0.5, 1e-3 or "2*pi/3".)");
  }
  ExpressionGraph graph;
  ConstantScope scope(graph);
  const Expression value = parse_expression(statements[0], scope, graph);
  return graph[value].value;
}

}  // namespace syncscape
