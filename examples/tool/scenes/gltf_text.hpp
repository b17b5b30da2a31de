// Takes the geometry out of a glTF file before it is parsed. The parser would read every buffer,
// and would fail for one that is missing or compressed, though no image needs it.
#pragma once

#include "files/bytes.hpp"

#include <string>

bool is_binary_gltf(const byte_string& file);
/// The result is binary if `file` is.
std::string without_geometry(const byte_string& file);
