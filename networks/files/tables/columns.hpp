// What the names and the contents of a table's columns say.
#pragma once

#include "networks/files/tables/table_reading.hpp"

namespace syncscape {

using Column = std::optional<std::size_t>;

struct EndColumns {
  std::size_t source;
  std::size_t target;
};

/// The first of the names that some column has. "From Bus" and "from_bus" are both "frombus".
Column find_column(Cells header, std::initializer_list<std::string_view> names);
/// The column that a key such as "network.weight" chooses. Throws if none has that name.
std::size_t chosen_column(Cells header, const ColumnChoice& choice, std::string_view key, const Place& place);

/// Those whose names say which way a link runs, as "from" and "to" do.
std::optional<EndColumns> directed_ends(Cells header);
/// Those, or else two neighbours with names such as "u" and "v", or "bus0" and "bus1".
std::optional<EndColumns> named_ends(Cells header);
/// Such as "child" and "parent", or "gene" and "regulator".
bool name_target_and_source(std::string_view first, std::string_view second);
/// Such as "regulator".
bool names_a_source(std::string_view name);
/// Such as "friend1", "friend2" and "friend3".
bool are_numbered_names(Cells names);
Column named_weights(Cells header);
/// Such as "id", or none at all.
bool is_name_of_an_index(std::string_view name);

/// 0, 1, 2, ... or 1, 2, 3, ...
bool counts_up(Cells cells);
/// What pandas, R and others call columns that have no names: 0, 1, 2 or V1, V2, V3. The first may be blank.
bool are_default_names(Cells header);
/// One to three whole numbers, such as the counts of nodes and links.
bool could_be_counts(Cells row);

/// The names of an edge list's columns, each in its place. Empty if they have none of their own.
std::vector<std::string_view> column_names(const TextTable& table, const TableReading& reading);

/// As R's make.names would change it.
std::string name_in_r(std::string_view name);

}  // namespace syncscape
