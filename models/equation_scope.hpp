// The names that a unit's equations define, and their values as expressions.
#pragma once

#include <map>

#include "models/expression_parser.hpp"
#include "models/left_side.hpp"
#include "models/model.hpp"

namespace syncscape {

/// Declares all names first, so that equations, helpers and functions can come in any order.
class EquationScope final : public Scope {
 public:
  /// Gives the model its variables, parameters, symbols and rates. Both must outlive this.
  EquationScope(const ModelSource& source, Model& model);

  /// Of a signal, or of a link once `begin_links` has been called.
  Expression parse_coupling(const SourceText& text);
  /// Gives the model its sender's symbols.
  void begin_links();

  /// Fails, for want of `given`, if it is no variable.
  std::size_t variable_named(const std::string& name, std::string_view given, const Place& place) const;
  /// The symbol of a key of the coupling that the equations use as a summed input.
  std::optional<Expression> input_named(std::string_view name) const;
  bool is_used(std::string_view parameter) const { return names_.find(parameter)->second.used; }

  Expression look_up(const Token& name) override;
  NameKind kind_of(std::string_view name) const override;
  Expression call(const Token& function, std::span<const Expression> arguments) override;
  Expression at_time(const Token& variable, std::span<const Token> time) override;
  Expression derivative(const Token& start, const Derivative& derivative) override;
  std::vector<std::string> own_functions() const override;

 private:
  enum class Role : std::uint8_t { built_in, parameter, helper, function, variable, input };

  struct Meaning {
    Role role;
    const Statement* statement = nullptr;  ///< none for the derivatives below the highest
    LeftSide left{};
    std::optional<Expression> value;
    std::optional<Expression> rate;  ///< of a variable that has a statement
    bool used = false;
    bool is_open = false;  ///< its statement is being read
  };

  /// The equation that is being solved.
  struct Unknown {
    const LeftSide* left = nullptr;
    Expression symbol = 0;
  };

  void declare(const Statement& statement);
  void add_name(const std::string& name, const Meaning& meaning, const Token& at);
  void add_built_ins(const ModelSource& source);
  Expression read_right_side(Meaning& meaning, const Token& asked_at,
                             std::map<std::string_view, Expression> arguments = {});
  Expression rate_of(Meaning& variable, const Token& asked_at);
  Expression solve_for_rate(Meaning& variable);
  std::optional<Expression> look_up_in_link(const Token& name);
  [[noreturn]] void fail_at_unknown(const Token& name) const;

  const ModelSource& source_;
  Model& model_;
  std::vector<Statement> statements_;
  std::map<std::string, Meaning, std::less<>> names_;
  std::map<std::string, std::size_t, std::less<>> places_;  ///< of the variables
  std::vector<std::string_view> clocks_{"t"};               ///< the names that the time has in x(t)
  std::map<std::string_view, Expression> arguments_;        ///< of the function that is being read
  std::map<std::pair<std::string_view, std::vector<Expression>>, Expression> calls_;
  std::size_t expanded_tokens_ = 0;
  Unknown unknown_;
  Substitution at_sender_{model_.graph, {}, {}};
};

}  // namespace syncscape
