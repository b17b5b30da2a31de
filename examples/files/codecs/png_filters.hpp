// PNG's row filters, which turn pixels into differences that compress better.
#pragma once

#include "files/bytes.hpp"
#include "support/expect.hpp"

/// `count` rows from `top` on, each after the number of the filter that suits it best.
byte_string filtered_rows(const pb::const_image_view& view, std::size_t top, std::size_t count);
