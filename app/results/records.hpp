// The pieces of a point's record, which is what the JSON holds.
#pragma once

#include "app/results/notes.hpp"
#include "app/study/point_result.hpp"

namespace syncscape {

/// Raised only by a change that older readers would misread.
inline constexpr int result_format = 1;

/// Nulls the values from an entry on. The names stay, so that every point has the same fields.
Table without_values(Table record, std::size_t from = 0);

/// True is 1, and whatever is no number is NaN.
double as_number(const Value& value);
List to_list(std::span<const std::string> texts);
List to_pair(std::complex<double> number);

/// One field of each table in a list. Null if there is no list.
Value field_of_each(const Value& tables, std::string_view field);

/// One field of both ends of each interval, multiplied by `scale`. Null if there was no search.
Value interval_records(const StableRange& range, double Threshold::* field, double scale);

/// The stretch that a search covered, multiplied by `scale`. Null if there was none.
Value searched_record(const StableRange& range, double scale);

/// The start of every command's record. The plan's warnings join the notes.
Table point_record(const Plan& plan, std::size_t point, Notes notes, const SelfChecks& checks);

}  // namespace syncscape
