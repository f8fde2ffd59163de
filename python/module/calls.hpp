// What the Python functions do, in plain C++. Each runs as a Task.
#pragma once

#include <optional>

#include "app/figures/choice.hpp"
#include "app/scenario/study_request.hpp"
#include "app/scenario/value.hpp"
#include "python/module/task.hpp"

namespace syncscape::python {

struct StudyCall {
  StudyRequest request;
  std::optional<std::string> subject;
  std::shared_ptr<const Result> earlier;  ///< a result in memory as the subject
  Table keywords;
  std::map<std::string, std::string> files;  ///< the bytes of those that the keywords name and no disk has
  bool replaces_network = false;

  std::optional<std::string> output_file;
  bool resume = false;
  bool overwrite = false;
  double checkpoint_seconds = 0;
};

MemoryResult::Content do_study(const StudyCall& call, Context context, Task& task);

/// An array that would fill the memory is left out, with a warning.
MemoryResult::Content load_result(const std::string& path);

Drawing draw_result(const std::shared_ptr<const Result>& result, const plot::Choice& choice, int threads);

}  // namespace syncscape::python
