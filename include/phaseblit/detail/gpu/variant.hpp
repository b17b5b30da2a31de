// What blit.comp is told: as it is compiled, for each level, and for each dispatch.
#pragma once

#include "../../gpu/plan_types.hpp"

#include <cstdint>

namespace phaseblit::detail {

/// The first three filter. `hold` only keeps working texels in scratch, for coverage, and
/// `refilter` is for a level that scratch has no room for.
enum class gpu_stage : std::uint32_t { store, hold, refilter, count, tally, choose, rescale };

/// The specialisation constants of one pipeline. Those before the choices have ids from 0.
struct gpu_variant {
  static constexpr std::uint32_t own_constants = 8;

  std::uint32_t shared_texels = 0;
  /// The most levels that one dispatch can write.
  std::uint32_t levels_at_once = 1;
  std::uint32_t tally_words = 1;
  gpu_stage stage = gpu_stage::store;
  /// These are 0 or 1.
  std::uint32_t reads_scratch = 0;
  /// The next level of the same dispatch reads this one as it was stored.
  std::uint32_t carries_rounded = 0;
  std::uint32_t reads_one_channel = 0;
  std::uint32_t swaps_red_and_blue = 0;
  gpu_choices choices = {};

  friend bool operator==(const gpu_variant&, const gpu_variant&) = default;
};

/// Level, in blit.comp. Places count quads of words, and are negative if there is none.
struct gpu_level_facts {
  gpu_constants blit{};
  gpu_coverage coverage{};
  std::int32_t table = 0;
  std::int32_t kept = -1;
  std::int32_t partials = -1;
  std::int32_t padding = 0;
};

/// Push, in blit.comp. It repeats the facts of the first level, so that a workgroup can start at
/// once.
struct gpu_push {
  gpu_constants blit{};
  std::int32_t table = 0;
  std::int32_t source = -1;
  std::int32_t kept = -1;
  /// A byte for each of the first level, the count of levels, and the round of the search for
  /// coverage.
  std::uint32_t place = 0;
};

static_assert(sizeof(gpu_level_facts) == 160, "as words_in_level in blit.comp");
static_assert(sizeof(gpu_push) == 128, "every device takes this many bytes of push constants");

} // namespace phaseblit::detail
