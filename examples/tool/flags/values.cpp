#include "values.hpp"

#include <locale>
#include <sstream>

std::string lower_case(std::string text) {
  for (char& c : text) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return text;
}

pb::edge_modes edges_from(const std::string& text) {
  const std::size_t comma = text.find(',');
  const pb::edge_mode first = look_up(edge_names, "--edge", text.substr(0, comma));
  return comma == std::string::npos
             ? pb::edge_modes{first}
             : pb::edge_modes{first, look_up(edge_names, "--edge", text.substr(comma + 1))};
}

pb::swizzle swizzle_from(const std::string& text) {
  const std::string known = "rgba01";
  const std::string letters = lower_case(text) + (text.size() == 3 ? "a" : "");
  if (letters.size() != 4 || letters.find_first_not_of(known) != std::string::npos) {
    throw usage_error{"--swizzle " + text +
                      ": give three or four of r, g, b, a, 0 and 1, such as bgra"};
  }
  const auto at = [&](std::size_t i) { return static_cast<pb::channel>(known.find(letters[i])); };
  return {at(0), at(1), at(2), at(3)};
}

pb::colour colour_from(const std::string& flag, const std::string& text, bool takes_alpha,
                       bool is_data) {
  std::string digits = text.substr(text.starts_with('#') ? 1 : 0);
  digits += digits.size() == 6 || !takes_alpha ? "ff" : "";
  if (digits.size() != 8 ||
      digits.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos) {
    throw usage_error{flag + " " + text + ": give a colour as RRGGBB" +
                      (takes_alpha ? " or RRGGBBAA" : "") + ", in hexadecimal"};
  }
  const auto word = static_cast<std::uint32_t>(std::stoul(digits, nullptr, 16));
  const pb::format stored =
      (is_data ? pb::formats::rgba8 : pb::formats::rgba8_srgb).with(pb::channel_order::abgr);
  pb::colour colour;
  expect(pb::convert({&word, 1, stored}, {&colour, 1, pb::formats::rgba32f}));
  return colour;
}

channel_spec channel_from(const std::string& text) {
  std::istringstream stream{text};
  stream.imbue(std::locale::classic());
  if (float constant = 0; stream >> constant && stream.eof()) {
    return {.constant = constant};
  }
  if (text.size() > 2 && text[text.size() - 2] == ':') {
    return {text.substr(0, text.size() - 2),
            look_up(channel_names, "the channel", text.substr(text.size() - 1))};
  }
  return !text.empty() ? channel_spec{text}
                       : throw usage_error{"a channel needs a file or a number"};
}
