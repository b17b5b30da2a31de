// The same figures, in each form.
#pragma once

#include "advice.hpp"

/// Two tables, narrow enough for a terminal, and the advice.
std::string as_markdown(const table& figures);
std::string as_json(const table& figures, const std::string& method);
std::string as_csv(const table& figures);
/// One page that needs no other file.
std::string as_html(const table& figures, const findings& found);
