#include "tests/fuzz/targets.hpp"

#include "app/scenario/plan.hpp"
#include "sim/exponents/linearization.hpp"
#include "sim/field/field_programs.hpp"
#include "support/text_file.hpp"

namespace syncscape {

void try_equations(std::string_view bytes) {
  is_accepted([&] {
    const Model model = parse_model({.equations = {decode_text(bytes, {"fuzz"}), {"fuzz", 1, 1}},
                                     .parameters = {"a", "b"},
                                     .implied_signal = ImpliedSignal::state});
    expect(compile_field(model, true).rates.outputs == model.dimension(), "a variable has no rate");
    compile_field(Linearization(model).tangent(TangentForm::complex_mode), false);
  });
}

void try_scenario(std::string_view bytes) {
  // Nothing outside the current folder is to be opened.
  if (bytes.find_first_of("/\\") != std::string_view::npos) return;
  is_accepted([&] {
    const Scenario scenario = parse_scenario(decode_text(bytes, {"fuzz.toml"}), "fuzz.toml");
    if (count_points(scenario.sweep) <= 20) describe_plan(make_plan(scenario, {Command::msf}));
  });
}

}  // namespace syncscape
