// JSON as the command writes it.
#pragma once

#include <nlohmann/json.hpp>

#include <string>

using json = nlohmann::ordered_json;

/// A file's name or its notes may not be UTF-8, and such bytes are replaced.
inline std::string text_of(const json& value) {
  return value.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}
