#include "python/module/calls.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <sstream>

#include "app/figures/kinds.hpp"
#include "app/figures/page_layout.hpp"
#include "app/scenario/network/given_network.hpp"
#include "app/scenario/toml_text.hpp"
#include "app/scenario/unit_settings.hpp"
#include "app/store/disk_store.hpp"
#include "app/store/memory_store.hpp"
#include "app/store/stored_study.hpp"
#include "app/study/run_study.hpp"

namespace syncscape::python {
namespace {

double machine_memory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

std::string unit_definition(const Settings& settings) {
  std::string text;
  for (const char* key : {"unit.model", "unit.equations"}) {
    if (const Value* value = settings.find(key)) text += to_inline_toml(*value);
  }
  return text;
}

/// A keyword cannot remove a key, so the subject's parameters would bar any other unit.
void drop_foreign_parameters(Scenario& scenario) {
  const Value* parameters = scenario.settings.find("unit.parameters");
  if (parameters == nullptr) return;
  const std::vector<std::string> unused = UnitReader().unused_parameters(settings_at(scenario, 0));
  Value kept = *parameters;
  std::erase_if(std::get<Table>(kept.data), [&](const Entry& parameter) {
    if (parameter.value.place.source.starts_with("argument ") ||
        std::ranges::count(unused, parameter.key) == 0)
      return false;
    warn_at_once(fmt::format("The new unit has no parameter '{}', so the subject's value was left out.",
                             parameter.key));
    return true;
  });
  scenario.settings.erase("unit.parameters");
  scenario.settings.assign("unit.parameters", kept);
}

std::pair<Scenario, StudyRequest> read_call(const StudyCall& call) {
  const Command command = call.request.command;
  std::shared_ptr<const Result> earlier = call.earlier;
  if (call.subject && names_a_result(*call.subject, command))
    earlier = std::make_shared<const Hdf5Result>(*call.subject);
  Scenario scenario;
  if (earlier) {
    scenario = stored_scenario(earlier, !call.keywords.empty());
  } else if (call.subject) {
    scenario = load_subject(*call.subject,
                            command == Command::network ? OtherFiles::networks : OtherFiles::scenarios);
  }
  if (call.replaces_network) forget_network_source(scenario.settings);
  const std::string own_unit = unit_definition(scenario.settings);
  for (const auto& [path, value] : call.keywords) apply_keyword(scenario, path, value);
  for (const auto& [name, bytes] : call.files) scenario.settings.files().files[name] = {name, bytes, true};
  if (!own_unit.empty() && unit_definition(scenario.settings) != own_unit) drop_foreign_parameters(scenario);
  return {std::move(scenario), earlier ? repeated_request(call.request, *earlier) : call.request};
}

/// The samples are held twice at the end: as the jobs gave them, and in the result.
void require_memory(const Plan& plan) {
  const StudySize& size = plan.size;
  const double samples =
      static_cast<double>(size.points * size.runs) * static_cast<double>(size.longest.count());
  const std::size_t width =
      (plan.stores_error ? 1 : 0) + (plan.stores_states ? size.nodes * size.variables.size() : 0);
  const double needed = 2 * sizeof(double) * samples * static_cast<double>(width);
  if (needed <= machine_memory()) return;
  throw InputError(
      {},
      fmt::format("this study needs about {:.0f} GB of memory, and the machine has {:.0f} GB", needed / 1e9,
                  machine_memory() / 1e9),
      fmt::format("Give output_file, or store less: raise time.sample, or set output.{} = false.",
                  plan.stores_states ? "states" : "error"));
}

/// Whether the study is one job that is too small to be split. Starting threads that then only wait would be
/// most of a short call.
bool needs_one_thread(const Plan& plan) {
  constexpr std::size_t few_nodes = 100;
  if (plan.points.size() > 1 || plan.size.nodes > few_nodes || plan.request.command == Command::msf)
    return false;
  const SweepPoint point = plan.points[0];
  return plan.request.command != Command::run ||
         (point.runs == 1 && !point.measures_exponent && !point.measures_thresholds && !point.predicts);
}

MemoryResult::Content content_of(const Hdf5Result& result) {
  return result.content([&](const std::string& name, double bytes) {
    if (bytes <= machine_memory() / 2) return true;
    warn_at_once(fmt::format(
        "'{}' takes {:.0f} GB, and was not loaded. xarray.open_dataset reads parts of it from the file.",
        name, bytes / 1e9));
    return false;
  });
}

/// Hands what is written to it on to the task.
class TaskMessages final : public std::stringbuf {
 public:
  explicit TaskMessages(Task& task) : task_(task) {}

 private:
  int sync() override {
    task_.say(str());
    str("");
    return 0;
  }

  Task& task_;
};

}  // namespace

MemoryResult::Content do_study(const StudyCall& call, Context context, Task& task) {
  const std::pair<Scenario, StudyRequest> study = read_call(call);
  const auto prepare = [&](Store& store) {
    Plan plan = plan_study(study.first, study.second, store, context);
    std::ranges::for_each(plan.warnings, context.warn);
    if (needs_one_thread(plan)) context.threads = 1;
    return plan;
  };
  if (!call.output_file) {
    MemoryStore store;
    const Plan plan = prepare(store);
    require_memory(plan);
    run_study(plan, store, context);
    return store.take_result().take_content();
  }

  TaskMessages buffer(task);
  std::ostream messages(&buffer);
  messages << std::unitbuf;
  context.checkpoint_seconds = call.checkpoint_seconds;
  DiskStore store(
      {.result = *call.output_file,
       .named_at = {"output_file " + *call.output_file},
       .resume = call.resume,
       .overwrite = call.overwrite,
       .follow_folder = [&](const std::filesystem::path& folder) { task.set_work_folder(folder); }},
      messages);
  try {
    const Plan plan = prepare(store);
    run_study(plan, store, context);
  } catch (const InputError&) {
    store.abandon_planning();
    throw;
  }
  return content_of(dynamic_cast<const Hdf5Result&>(*store.result()));
}

MemoryResult::Content load_result(const std::string& path) {
  const auto result = std::make_shared<const Hdf5Result>(path);
  // These throw unless it is a whole result.
  result->attribute("scenario");
  stored_request(*result);
  return content_of(*result);
}

Drawing draw_result(const std::shared_ptr<const Result>& result, const plot::Choice& choice, int threads) {
  const plot::Subject subject = plot::subject_of(result, threads);
  plot::check_choice(subject, choice);
  Drawing drawing{plot::draw_panels(subject, choice)};
  std::vector<std::vector<plot::Tick>> named_ticks;
  for (const plot::Panel& panel : drawing.panels)
    named_ticks.insert(named_ticks.end(), {panel.x.ticks, panel.y.ticks, panel.colour.ticks});
  plot::fit_panels(drawing.panels);

  const plot::Page page = plot::lay_out(drawing.panels);
  drawing.columns = std::ranges::count(page.boxes, page.boxes[0].top, &plot::PanelBox::top);
  drawing.width = page.width;
  drawing.height = page.height;
  for (const plot::PanelBox& box : page.boxes) drawing.key_rows.push_back(box.key_rows);

  // Round numbers are left to matplotlib, whose ticks follow when the user changes a range.
  auto ticks = named_ticks.begin();
  for (plot::Panel& panel : drawing.panels) {
    for (plot::Axis* axis : {&panel.x, &panel.y, &panel.colour}) axis->ticks = std::move(*ticks++);
  }
  return drawing;
}

}  // namespace syncscape::python
