// Chooses among the readings of a table. One is taken in silence only if it clearly wins.
#include <fmt/core.h>

#include <algorithm>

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

Distinction tell_apart(const TextTable& table, const TableReading& reading, const TableReading& other) {
  const bool is_edges = reading.format == TableFormat::edges;
  const bool is_other_format = reading.format != other.format;
  std::string words = is_edges                                ? "a list of links"
                      : reading.format == TableFormat::matrix ? "a matrix"
                      : reading.target == 2                   ? "a SIF table"
                                                              : "an adjacency list";
  if (reading.format == TableFormat::adjacency_list && reading.target == 2)
    return {words, "network.source = 1 and network.target = 3"};
  std::vector<std::string> keys;
  if (is_other_format) keys.push_back(fmt::format(R"(network.format = "{}")", format_name(reading.format)));
  if (is_edges && (reading.source != other.source || reading.target != other.target || reading.source > 0)) {
    words += fmt::format(" from column {} to column {}", reading.source + 1, reading.target + 1);
    keys.push_back(fmt::format("network.source = {}", reading.source + 1));
    if (reading.target != reading.source + 1)
      keys.push_back(fmt::format("network.target = {}", reading.target + 1));
  }
  if (reading.has_header != other.has_header || keys.empty()) {
    words += reading.has_header ? fmt::format(" below a header in line {}", table.place(reading.top).line)
                                : " without a header";
    keys.push_back(fmt::format("network.header = {}", reading.has_header));
  }
  return {words, join(keys, " and ")};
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
    Candidate* const rival = rival_of(best);
    const bool is_forced = options_.format || options_.source || options_.target || options_.header;
    const bool is_plausible = best.doubt <= most_doubt || (is_forced && !customary_);
    if (rival == nullptr && (is_plausible || best.reading == customary_)) return take(best);

    const auto customary = std::ranges::find(candidates_, customary_, &Candidate::reading);
    if (customary != candidates_.end() &&
        (!is_plausible || customary->doubt < best.doubt + clear_lead || can_read(*customary)))
      return take_with_warning(*customary);
    // The best reading's own error is the most likely to name the fault.
    if (!is_plausible && !can_read(best)) return take(best);
    refuse_choice(best,
                  rival != nullptr ? *rival : candidates_[std::min<std::size_t>(1, candidates_.size() - 1)]);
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

  /// The likeliest other reading that this one does not clearly beat. Null if there is none.
  Candidate* rival_of(Candidate& candidate) {
    for (Candidate& other : candidates_) {
      if (other.doubt >= std::min(impossible, candidate.doubt + clear_lead)) break;
      const bool differs_by_key = other.reading.format != candidate.reading.format ||
                                  other.reading.has_header != candidate.reading.has_header ||
                                  other.reading.source != candidate.reading.source ||
                                  other.reading.target != candidate.reading.target;
      if (differs_by_key && !give_one_network(candidate, other)) return &other;
    }
    return nullptr;
  }

  FileLinks take_with_warning(Candidate& candidate) {
    const Candidate* const other = rival_of(candidate);
    if (other == nullptr || other->doubt > most_doubt + clear_lead) return take(candidate);
    const Distinction own = tell_apart(table_, candidate.reading, other->reading);
    const Distinction rival = tell_apart(table_, other->reading, candidate.reading);
    try {
      FileLinks file = take(candidate);
      file.warnings.push_back(fmt::format(
          "The table was read as {}, but it could be {}. Set {} to confirm the first, or {} for the second.",
          own.words, rival.words, own.keys, rival.keys));
      return file;
    } catch (const InputError& error) {
      throw InputError(
          error, fmt::format("The table could be {} instead, and for that set {}.", rival.words, rival.keys));
    }
  }

  [[noreturn]] void refuse_choice(const Candidate& best, const Candidate& other) const {
    const Distinction first = tell_apart(table_, best.reading, other.reading);
    const Distinction second = tell_apart(table_, other.reading, best.reading);
    throw InputError(table_.place(best.reading.top),
                     fmt::format("this table could be {}, or {}", first.words, second.words),
                     fmt::format("Set {} for the first, or {} for the second.", first.keys, second.keys));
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
  if (options.format.value_or(TableFormat::adjacency_list) == TableFormat::adjacency_list) {
    if (std::optional<FileLinks> file = read_multiline_adjacency(table, options)) return std::move(*file);
  }
  FileLinks file = TableChooser(table, options).choose();
  file.is_table = true;
  return file;
}

}  // namespace syncscape
