// The texts of a PNG file that have a field of their own in `metadata`.
#pragma once

#include "files/metadata.hpp"

#include <map>

inline const std::map<std::string_view, std::string metadata::*> png_keywords{
    {"Author", &metadata::author},
    {"Copyright", &metadata::copyright},
    {"Description", &metadata::caption},
    {"Creation Time", &metadata::taken}};

inline constexpr std::string_view png_xmp_keyword = "XML:com.adobe.xmp";
