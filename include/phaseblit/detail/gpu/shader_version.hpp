// Tells whether SPIR-V was compiled from the blit.comp that these headers drive.
#pragma once

#include "../base/failures.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// As in blit.comp. Raise both whenever that file or one that it includes changes.
inline constexpr std::uint32_t shader_version = 5;

/// The shader carries its version and its dimensions as the id of a specialisation constant.
inline status check_shader(std::span<const std::uint32_t> code, std::uint32_t dimensions) {
  constexpr std::size_t spirv_header = 5;
  constexpr std::uint32_t decorate_in_four_words = 4 << 16 | 71;
  constexpr std::uint32_t spec_id = 1;
  PHASEBLIT_REQUIRE(code.size() > spirv_header && code[0] == 0x07230203, "a shader is not SPIR-V");
  for (std::size_t at = spirv_header; at + 3 < code.size(); at += (std::max)(code[at] >> 16, 1U)) {
    if (code[at] == decorate_in_four_words && code[at + 2] == spec_id &&
        code[at + 3] / 10 == shader_version) {
      return fail_unless(code[at + 3] % 10 == dimensions,
                         "the shaders are not in the order of their DIMENSIONS: 1, 2 and 3");
    }
  }
  return {status_code::invalid_option, "a shader's SPIR-V does not match these headers: compile "
                                       "it again from their gpu/blit.comp"};
}

} // namespace phaseblit::detail
