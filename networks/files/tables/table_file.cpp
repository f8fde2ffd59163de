// Chooses among the readings of a table. One is taken in silence only if it clearly wins.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/doubts.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

struct Candidate {
  TableReading reading;
  double doubt = 0;
  std::optional<FileLinks> file;  ///< once it has been read
};

std::string_view format_name(TableFormat format) {
  return format == TableFormat::edges ? "edges" : format == TableFormat::matrix ? "matrix" : "adjacency_list";
}

/// What a reading has that tells it from another, and the keys that ask for it.
struct Distinction {
  std::string words;
  std::string keys;
};

Distinction tell_apart(const TextTable& table, const TableReading& reading,
                       std::span<const TableReading> all) {
  if (reading.format == TableFormat::adjacency_list && reading.target == 2)
    return {"a SIF table", "network.source = 1 and network.target = 3"};
  const auto differs_in = [&](auto member) {
    return std::ranges::any_of(all,
                               [&](const TableReading& other) { return other.*member != reading.*member; });
  };
  const bool is_edges = reading.format == TableFormat::edges;
  std::string words = is_edges                                ? "a list of links"
                      : reading.format == TableFormat::matrix ? "a matrix"
                                                              : "an adjacency list";
  std::vector<std::string> keys;
  if (differs_in(&TableReading::format))
    keys.push_back(fmt::format(R"(network.format = "{}")", format_name(reading.format)));
  if (is_edges && (differs_in(&TableReading::source) || differs_in(&TableReading::target))) {
    words += fmt::format(" from column {} to column {}", reading.source + 1, reading.target + 1);
    keys.push_back(fmt::format("network.source = {}", reading.source + 1));
    if (reading.target != reading.source + 1)
      keys.push_back(fmt::format("network.target = {}", reading.target + 1));
  }
  if (differs_in(&TableReading::has_header) || keys.empty()) {
    words += reading.has_header ? fmt::format(" below a header in line {}", table.place(reading.top).line)
                                : " without a header";
    keys.push_back(fmt::format("network.header = {}", reading.has_header));
  }
  return {words, join(keys, " and ")};
}

/// Such as "A, or B", and "KEYS for the first, or KEYS for the second".
Distinction list_choices(const TextTable& table, std::span<const TableReading> readings) {
  constexpr std::array ordinals{"first", "second", "third", "fourth"};
  std::vector<std::string> words;
  std::vector<std::string> keys;
  for (std::size_t k = 0; k < std::min(readings.size(), ordinals.size()); ++k) {
    const Distinction own = tell_apart(table, readings[k], readings);
    words.push_back(own.words);
    keys.push_back(fmt::format("{} for the {}", own.keys, ordinals.at(k)));
  }
  return {join(words, ", or "), join(keys, ", or ")};
}

class TableChooser {
 public:
  TableChooser(const TextTable& table, const FileOptions& options)
      : table_(table), options_(options), customary_(customary_reading(table, options)) {
    std::vector<TableReading> readings = possible_readings(table, options);
    if (customary_ && !obeys_keys(table, *customary_, options))
      customary_ = nearest_to(*customary_, readings);
    if (customary_ && std::ranges::count(readings, *customary_) == 0) readings.push_back(*customary_);
    if (readings.empty()) refuse_keys();
    for (const TableReading& reading : readings) candidates_.push_back(weigh(reading));
    std::ranges::stable_sort(candidates_, {}, &Candidate::doubt);
  }

  FileLinks choose() {
    Candidate& best = candidates_[0];
    const std::vector<TableReading> open = with_rivals(best);
    const bool is_forced = options_.format || options_.source || options_.target || options_.header;
    const bool is_plausible = best.doubt <= most_doubt || (is_forced && !customary_);
    if (open.size() == 1 && (is_plausible || best.reading == customary_)) return take(best);

    const auto customary = std::ranges::find(candidates_, customary_, &Candidate::reading);
    if (customary != candidates_.end() &&
        (!is_plausible || customary->doubt < best.doubt + clear_lead || can_read(*customary)))
      return take_with_warning(*customary);
    // The best reading's own error is the most likely to name the fault.
    if (!is_plausible && !can_read(best)) return take(best);
    const Distinction choices = list_choices(
        table_, open.size() > 1
                    ? open
                    : std::vector{best.reading,
                                  candidates_[std::min<std::size_t>(1, candidates_.size() - 1)].reading});
    throw InputError(table_.place(best.reading.top), "this table could be " + choices.words,
                     fmt::format("Set {}.", choices.keys));
  }

 private:
  static constexpr double impossible = 1000;

  /// The one that differs from it only as the keys demand.
  std::optional<TableReading> nearest_to(const TableReading& reading,
                                         std::span<const TableReading> allowed) const {
    const bool has_own_ends = options_.source || options_.target;
    const auto found = std::ranges::find_if(allowed, [&](const TableReading& other) {
      return reading.format == TableFormat::edges && other.format == reading.format &&
             other.top == reading.top && !other.has_row_names &&
             other.has_header == options_.header.value_or(reading.has_header) &&
             (has_own_ends || other.source == reading.source);
    });
    return found == allowed.end() ? std::nullopt : std::optional(*found);
  }

  FileLinks read(const TableReading& reading) const {
    if (reading.format == TableFormat::edges) return read_edge_list(table_, reading, options_);
    return (reading.format == TableFormat::matrix ? read_dense_matrix : read_adjacency_list)(table_, reading,
                                                                                             options_);
  }

  bool can_read(Candidate& candidate) const try {
    if (!candidate.file) candidate.file = read(candidate.reading);
    return true;
  } catch (const InputError&) {
    return false;
  }

  FileLinks take(Candidate& candidate) const {
    FileLinks file = candidate.file ? std::move(*candidate.file) : read(candidate.reading);
    if (candidate.reading.top > 0)
      file.reading += fmt::format(", from line {} on", table_.place(candidate.reading.top).line);
    return file;
  }

  Candidate weigh(const TableReading& reading) const {
    if (reading.format == TableFormat::edges) return {reading, doubt_of_edge_list(table_, reading, options_)};
    if (reading.format == TableFormat::adjacency_list)
      return {reading, doubt_of_adjacency_list(table_, reading)};
    Candidate candidate{reading, impossible};
    if (can_read(candidate) && candidate.file)
      candidate.doubt = doubt_of_matrix(table_, reading, *candidate.file);
    return candidate;
  }

  /// Two ways to one network need no choice. For a large table that is not worth finding out.
  bool give_one_network(Candidate& one, Candidate& other) const {
    if (table_.rows() > sampled_rows || !can_read(one) || !can_read(other) || !one.file || !other.file)
      return false;
    const auto network_of = [&](const FileLinks& file) {
      return connect(file.nodes, file.links, options_.directed.value_or(true));
    };
    return one.file->edges.empty() && other.file->edges.empty() &&
           network_of(*one.file) == network_of(*other.file);
  }

  /// This reading, and then those that it does not clearly beat.
  std::vector<TableReading> with_rivals(Candidate& candidate) {
    const auto keyed = [](const TableReading& reading) {
      return std::tuple(reading.format, reading.has_header, reading.source, reading.target);
    };
    const double limit =
        std::min({candidate.doubt, most_doubt, candidates_[0].doubt + clear_lead}) + clear_lead;
    std::vector<TableReading> readings{candidate.reading};
    for (Candidate& other : candidates_) {
      if (other.doubt < limit && std::ranges::count(readings, keyed(other.reading), keyed) == 0 &&
          !give_one_network(candidate, other))
        readings.push_back(other.reading);
    }
    return readings;
  }

  FileLinks take_with_warning(Candidate& candidate) {
    const std::vector<TableReading> open = with_rivals(candidate);
    if (open.size() == 1) return take(candidate);
    const Distinction choices = list_choices(table_, open);
    const std::string advice =
        fmt::format("The table could be {}, and was read as the first. Set {}.", choices.words, choices.keys);
    try {
      FileLinks file = take(candidate);
      file.warnings.push_back(advice);
      return file;
    } catch (const InputError& error) {
      throw InputError(error, advice);
    }
  }

  [[noreturn]] void refuse_keys() const {
    const std::size_t top = find_top(table_);
    const Cells header = options_.header.value_or(true) ? table_[top] : Cells();
    if (options_.source) chosen_column(header, *options_.source, "network.source", table_.place(top));
    if (options_.target) chosen_column(header, *options_.target, "network.target", table_.place(top));
    throw InputError(table_.place(top), "no reading of this table fits the keys under [network]",
                     "Check network.format and network.header, or remove them.");
  }

  const TextTable& table_;
  const FileOptions& options_;
  std::optional<TableReading> customary_;
  std::vector<Candidate> candidates_;  ///< the likeliest first
};

}  // namespace

FileLinks read_table_file(const TextTable& table, const FileOptions& options) {
  if (table.rows() == 0) {
    throw InputError({table.source()}, "the file holds no network",
                     "Write one link a line, or one row of the matrix a line.");
  }
  std::optional<NestedLists> lists;
  if (options.format.value_or(TableFormat::adjacency_list) == TableFormat::adjacency_list) {
    if (std::optional<FileLinks> file = read_multiline_adjacency(table, options)) return std::move(*file);
    lists = read_nested_lists(table, options);
  }
  if (lists && (lists->is_clear || options.format)) return std::move(lists->file);
  constexpr std::string_view advice =
      R"(Each line could be a node and a list of its targets. Set network.format = "adjacency_list" if so, and network.format = "edges" if each is one link.)";
  try {
    FileLinks file = TableChooser(table, options).choose();
    file.is_table = true;
    if (lists) file.warnings.emplace_back(advice);
    return file;
  } catch (const InputError& error) {
    if (!lists) throw;
    throw InputError(error, advice);
  }
}

}  // namespace syncscape
