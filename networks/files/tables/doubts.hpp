// Weighs the evidence for and against a reading of a table.
//
// A doubt is roughly in bits: one more makes a reading half as likely. It grows with each thing that the
// reading must put down to chance or to a mistake. It falls with each coincidence that only it explains.
#pragma once

#include "networks/files/tables/table_reading.hpp"

namespace syncscape {

/// A reading wins clearly if every other has this much more doubt.
inline constexpr double clear_lead = 4;
/// With more than this, a table is more likely to be damaged than to be meant so.
inline constexpr double most_doubt = 9;

/// These two look at the first rows only, so that a large file costs no more.
double doubt_of_edge_list(const TextTable& table, const TableReading& reading, const FileOptions& options);
double doubt_of_adjacency_list(const TextTable& table, const TableReading& reading);

/// `file` is what the reading gave.
double doubt_of_matrix(const TextTable& table, const TableReading& reading, const FileLinks& file);

}  // namespace syncscape
