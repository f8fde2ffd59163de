// Chooses among the readings of a file of values, by the rule for tables of networks: one that clearly wins,
// or else the customary one with a warning, or else none.
#include "networks/files/node_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "networks/files/numpy_array.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/doubts.hpp"
#include "networks/files/tables/table_text.hpp"
#include "networks/files/tables/value_readings.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

std::vector<double> values_of_array(const NumpyArray& array, const std::string& path,
                                    const std::optional<ColumnChoice>& choice, const Place& column_place) {
  const std::vector<std::size_t>& shape = array.shape();
  array.require_numbers(shape.size() == 2 ? 2 : 1, "Save one value for each node.");
  const bool is_table = shape.size() == 2 && (choice || (shape[0] > 1 && shape[1] > 1));
  const std::size_t column = choice ? chosen_column({}, *choice, "column", column_place) : SIZE_MAX;
  if (is_table ? column >= shape[1] : choice && column > 0) {
    throw InputError(
        {path}, fmt::format("the array has {}", counted(is_table ? shape[1] : 1, "column")),
        fmt::format(R"(Choose one by its number from 1, as in {{ file = "values.npy", column = {} }}.)",
                    is_table && shape[1] > 1 ? 2 : 1));
  }
  std::vector<double> values(shape.size() == 2 && !is_table ? shape[0] * shape[1] : shape[0]);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = is_table ? array.at(k, column) : array[k];
  if (!values.empty() && std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
    return values;
  throw InputError({path}, "the array is empty, or holds a value that is not finite",
                   "Give each node a number.");
}

/// A reading, with its values in the order of the rows or matched by name.
struct ValueCandidate {
  const ValueReading* reading;
  double doubt;
  std::vector<double> values;
  bool is_by_name = false;
  std::string mismatch;

  bool is_customary() const { return reading->is_customary && !is_by_name; }
};

class ValueChooser {
 public:
  ValueChooser(const ValueReadings& readings, const Network* network) : file_(readings), network_(network) {
    for (const ValueReading& reading : readings.all) weigh(reading);
    std::ranges::stable_sort(candidates_, {}, &ValueCandidate::doubt);
  }

  NodeValues choose() const {
    const ValueCandidate& best = candidates_[0];
    if (best.doubt > most_doubt) return take_implausible();
    std::vector<const ValueCandidate*> open;
    for (const ValueCandidate& other : candidates_) {
      const auto is_alike = [&](const ValueCandidate* known) { return known->values == other.values; };
      if (other.doubt < best.doubt + clear_lead && std::ranges::none_of(open, is_alike))
        open.push_back(&other);
    }
    if (open.size() == 1 || best.reading->fault) return take(best);
    const auto customary = std::ranges::find_if(candidates_, &ValueCandidate::is_customary);
    const bool stands = customary != candidates_.end() && customary->doubt < best.doubt + clear_lead &&
                        !customary->reading->fault;
    const ValueCandidate& first = stands ? *customary : best;
    const ValueCandidate& second = *open[open[0]->values == first.values ? 1 : 0];
    const auto [first_words, first_keys] = tell_from(first, second);
    const auto [second_words, second_keys] = tell_from(second, first);
    const std::string advice = fmt::format(
        "Beside the file's name, set {} for the first, or {} for the second.", first_keys, second_keys);
    if (!stands) {
      throw InputError(place_of(first),
                       fmt::format("the values could be {}, or {}", first_words, second_words), advice);
    }
    return {take(first).values,
            fmt::format("The values of {} could be {}, or {}, and were read as the first. {}", file_.path,
                        first_words, second_words, advice)};
  }

 private:
  /// Of a reading that does not give each node one value.
  static constexpr double miscount = 100;

  void weigh(const ValueReading& reading) {
    ValueCandidate in_order{&reading, reading.doubt, reading.values};
    if (network_ == nullptr || reading.values.empty()) return candidates_.push_back(std::move(in_order));
    const std::optional<bool> by_name = file_.keys.by_name;
    const NameEvidence names =
        by_name == false ? NameEvidence() : weigh_names(reading.names, *network_, by_name.has_value());
    if (!names.rows.empty()) {
      ValueCandidate matched{&reading, reading.doubt + (by_name ? 0 : names.against_names), {}, true};
      for (const std::size_t row : names.rows) matched.values.push_back(reading.values[row]);
      candidates_.push_back(std::move(matched));
    }
    in_order.doubt += names.against_order + (fits(in_order) && by_name != true ? 0 : miscount);
    in_order.mismatch = names.mismatch;
    candidates_.push_back(std::move(in_order));
  }

  bool fits(const ValueCandidate& candidate) const {
    return network_ == nullptr || candidate.values.size() == network_->nodes();
  }

  Place place_of(const ValueCandidate& candidate) const {
    return file_.table ? file_.table->place(candidate.reading->first_row) : Place{file_.path};
  }

  NodeValues take(const ValueCandidate& candidate) const {
    if (candidate.reading->fault) throw InputError(*candidate.reading->fault);
    const bool lacks_names = network_ != nullptr && file_.keys.by_name == true && !candidate.is_by_name;
    if (lacks_names || (!candidate.mismatch.empty() && !fits(candidate))) {
      throw InputError(
          {file_.path},
          "the file " + (candidate.mismatch.empty() ? "has no names of nodes" : candidate.mismatch),
          "Give each node one row, under the name that it has in the network.");
    }
    if (candidate.mismatch.empty()) return {candidate.values, candidate.reading->warning};
    return {candidate.values,
            fmt::format("{} {}, so its values were taken in the order of its rows. Write each name as the "
                        "network does, or set by_name = false beside the file's name.",
                        file_.path, candidate.mismatch)};
  }

  /// The reading that is best but for the network is the most likely to name the fault.
  NodeValues take_implausible() const {
    const auto likeliest = std::ranges::find_if(candidates_, [&](const ValueCandidate& candidate) {
      return candidate.reading == file_.all.data() && !candidate.is_by_name;
    });
    const auto customary = std::ranges::find_if(candidates_, &ValueCandidate::is_customary);
    const bool is_plausible = likeliest->reading->doubt <= most_doubt;
    const bool has_customary = customary != candidates_.end();
    if (!is_plausible && !has_customary && !file_.keys.column) {
      const std::size_t row = likeliest->reading->first_row;
      if (file_.table->rows() != 2) throw several_columns(*file_.table, row);
      throw InputError(several_columns(*file_.table, row),
                       "If the first row names the nodes, set header = true there.");
    }
    const ValueCandidate& taken =
        has_customary && (!is_plausible || fits(*customary)) ? *customary : *likeliest;
    NodeValues found = take(taken);
    const auto fitting = std::ranges::find_if(candidates_, [&](const ValueCandidate& other) {
      return fits(other) && other.reading->column == taken.reading->column && other.reading->first_row <= 1;
    });
    if (!fits(taken) && fitting != candidates_.end()) {
      const auto [words, keys] = tell_from(*fitting, taken);
      found.warning = fmt::format("If the values are {}, set {} beside the file's name.", words, keys);
    }
    return found;
  }

  /// What one has that the other has not, in words and as keys.
  std::pair<std::string, std::string> tell_from(const ValueCandidate& one,
                                                const ValueCandidate& other) const {
    const ValueReading& own = *one.reading;
    const ValueReading& rival = *other.reading;
    if (own.has_decimal_commas && !rival.has_decimal_commas)
      return {"numbers with decimal commas", "decimal points in the file"};
    std::vector<std::string> words;
    std::vector<std::string> keys;
    if (own.is_row != rival.is_row || own.column != rival.column ||
        own.has_decimal_commas != rival.has_decimal_commas) {
      words.push_back(own.is_row ? "in the last row" : fmt::format("in column {}", own.column + 1));
      if (!own.is_row) keys.push_back(fmt::format("column = {}", own.column + 1));
    }
    if (own.first_row != rival.first_row || own.is_row != rival.is_row ||
        own.has_decimal_commas != rival.has_decimal_commas) {
      const bool has_header = own.first_row > rival.first_row;
      words.push_back(
          has_header ? fmt::format("below a header in line {}", file_.table->place(own.first_row - 1).line)
                     : fmt::format("from line {} on", place_of(one).line));
      keys.push_back(fmt::format("header = {}", has_header));
    }
    if (one.is_by_name != other.is_by_name) {
      words.emplace_back(one.is_by_name ? "matched to the nodes by the numbers or names beside them"
                                        : "in the order of the nodes");
      keys.push_back(fmt::format("by_name = {}", one.is_by_name));
    }
    return {join(words, " and "), join(keys, " and ")};
  }

  const ValueReadings& file_;
  const Network* network_;
  std::vector<ValueCandidate> candidates_;  ///< the likeliest first
};

ValueReadings readings_of(std::string_view bytes, const std::string& path, const ValueKeys& keys,
                          const Place& column_place) {
  if (!is_npy(bytes)) return possible_value_readings(read_table(bytes, path, keys.sheet), keys, column_place);
  const NumpyArray array(bytes, path);
  ValueReadings readings{path, keys};
  readings.all.push_back({.values = values_of_array(array, path, keys.column, column_place)});
  if (keys.column && array.shape().size() == 2 && array.shape()[1] > 1) {
    // Another column may number the nodes, as it may in text.
    readings.keys.header = false;
    return possible_value_readings(std::make_unique<TextTable>(array.as_text(false), path, '\t'),
                                   readings.keys, column_place);
  }
  return readings;
}

}  // namespace

NodeValueFile::NodeValueFile(std::string_view bytes, const std::string& path, const ValueKeys& keys,
                             const Place& column_place)
    : readings_(std::make_shared<const ValueReadings>(readings_of(bytes, path, keys, column_place))) {}

NodeValues NodeValueFile::values_for(const Network* network) const {
  return ValueChooser(*readings_, network).choose();
}

}  // namespace syncscape
