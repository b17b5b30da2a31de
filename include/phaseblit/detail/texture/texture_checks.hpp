// Checks on a texture that the caller put together.
#pragma once

#include "../../texture/texture_view.hpp"
#include "../formats/validate.hpp"

#include <cstddef>

namespace phaseblit::detail {

inline status check_levels(const texture_view& texture) {
  PHASEBLIT_REQUIRE(texture.size() != 0 && texture.size() <= texture_view::max_levels,
                    status_code::invalid_extent,
                    "the texture has no levels, or more than any size allows");
  for (std::size_t i = 0; i < texture.size(); ++i) {
    PHASEBLIT_TRY(check_view(texture.level(i), image_role));
    PHASEBLIT_REQUIRE(texture.level(i).format() == texture.level(0).format(),
                      status_code::invalid_format, "the texture's levels differ in format");
  }
  return {};
}

inline status check_flat_levels(const texture_view& texture) {
  PHASEBLIT_TRY(check_levels(texture));
  PHASEBLIT_TRY(check_decodable(texture.level(0).format()));
  for (std::size_t i = 0; i < texture.size(); ++i) {
    PHASEBLIT_REQUIRE(texture.level(i).depth() == 1, status_code::invalid_extent,
                      "the texture has depth, and must be 2D: pass one slice of it");
  }
  return {};
}

} // namespace phaseblit::detail
