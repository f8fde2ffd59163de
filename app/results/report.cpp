#include "app/results/report.hpp"

#include "app/results/quantities.hpp"

namespace syncscape {

std::unique_ptr<CommandReport> make_report(const Plan& plan) {
  switch (plan.request.command) {
    case Command::msf: return make_msf_report(plan);
    case Command::lyapunov: return make_lyapunov_report(plan);
    case Command::network: return make_network_report(plan);
    default: return make_run_report(plan);
  }
}

std::vector<StoredValue> stored_quantities(const Table& record) {
  std::vector<StoredValue> values;
  for (const Quantity& quantity : quantities()) {
    if (const Value* group = find_entry(record, quantity.group))
      values.push_back(
          {quantity.stored_name(), *find_entry(*group->as<Table>(), quantity.name), quantity.axes});
  }
  return values;
}

}  // namespace syncscape
