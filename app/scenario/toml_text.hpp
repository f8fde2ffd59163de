// Values to and from TOML.
#pragma once

#include <optional>

#include "app/scenario/value.hpp"

namespace syncscape {

/// `source` names the text in messages, and paths in it are relative to `folder`.
Table parse_toml(std::string_view text, const std::string& source, const std::string& folder);

/// One value, all of whose parts get this place. Nothing if the text is not TOML.
std::optional<Value> parse_toml_value(std::string_view text, const Place& place);

/// On one line.
std::string to_inline_toml(const Value& value);

/// Tables at the top become sections.
std::string to_toml(const Table& table);

}  // namespace syncscape
