// The values that flags take. A mistake in one is a usage_error.
#pragma once

#include "names.hpp"
#include "tool/settings.hpp"

#include <algorithm>

std::string lower_case(std::string text);

template <std::regular Value>
Value look_up(const names<Value>& known, const std::string& flag, const std::string& given) {
  std::string word = lower_case(given);
  std::replace(word.begin(), word.end(), '_', '-');
  const auto found = known.find(word);
  return found != known.end()
             ? found->second
             : throw usage_error{flag + " " + given + ": it must be one of " + list_of(known)};
}

pb::edge_modes edges_from(const std::string& text);
pb::swizzle swizzle_from(const std::string& text);
pb::colour colour_from(const std::string& flag, const std::string& text, bool takes_alpha,
                       bool is_data);
/// A number, FILE, or FILE:CHANNEL.
channel_spec channel_from(const std::string& text);
