// Text made safe for each kind of output.
#pragma once

#include <span>
#include <string>
#include <string_view>

std::string fixed(double value, int decimals);

/// Valid UTF-8 without control characters: anything else becomes U+FFFD.
std::string printable(std::string_view text);

/// For an element's text, or a quoted attribute.
std::string html_text(std::string_view text);
/// With its quotes.
std::string json_string(std::string_view text);
/// With its quotes, and an apostrophe before what a spreadsheet would take for a formula.
std::string csv_cell(std::string_view text);

std::string base64(std::span<const unsigned char> bytes);
