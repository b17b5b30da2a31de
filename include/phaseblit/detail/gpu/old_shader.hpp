// Runs SPIR-V that a program compiled from the blit.comp of 1.0.0, and kept. That shader has no
// scratch, writes one level at a time, and finds coverage to the nearest bin.
#pragma once

#include "schedule.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// Later shaders decorate a constant with SpecId 1.
inline bool is_old_shader(std::span<const std::uint32_t> code) {
  constexpr std::size_t header = 5;
  constexpr std::uint32_t decorate_in_four_words = 4 << 16 | 71;
  constexpr std::uint32_t spec_id = 1;
  for (std::size_t at = header; at + 3 < code.size(); at += (std::max)(code[at] >> 16, 1U)) {
    if (code[at] == decorate_in_four_words && code[at + 2] == spec_id && code[at + 3] == 1) {
      return false;
    }
  }
  return true;
}

inline status restrict_to_old_shader(gpu_request& request, const filter& with) {
  request.has_scratch = request.each.may_split = false;
  return fail_unless(!request.unrounded && request.each.dither == dither_mode::none &&
                         request.each.swizzle == swizzle{} && !with.is_reduction() &&
                         !is_rare(request.source.format.transfer) &&
                         !is_rare(request.results[0].format.transfer),
                     status_code::invalid_option,
                     "the shader was compiled from the blit.comp of 1.0.0, which lacks that "
                     "option, filter or curve: compile it again");
}

struct old_push {
  gpu_constants blit;
  std::uint32_t stage;
  /// Where they start in the buffer, in words.
  std::uint32_t table;
  std::uint32_t coverage;
};

inline old_push old_push_for(const gpu_schedule& schedule, const gpu_dispatch& dispatch) {
  const gpu_level& level = schedule.levels[dispatch.level];
  const std::uint32_t stage = dispatch.push.stage;
  return {
      level.plan.constants(), stage < gpu_push::count ? 0 : stage - gpu_push::count + 1,
      level.table,
      static_cast<std::uint32_t>((dispatch.level * sizeof(gpu_step) + sizeof(gpu_constants)) / 4)};
}

} // namespace phaseblit::detail
