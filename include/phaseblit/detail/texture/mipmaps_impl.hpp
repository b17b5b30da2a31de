// The entry points of mipmaps.hpp.
#pragma once

#include "../../texture/mipmaps.hpp"
#include "../pipeline/shared_options.hpp"
#include "../pixels/byte_copy.hpp"
#include "../weights/filter_checks.hpp"
#include "chain_plan.hpp"
#include "chain_run.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {
namespace detail {

inline bool is_same_view(const const_image_view& a, const const_image_view& b) {
  return a.data() == b.data() && a.shape() == b.shape() && a.pixel_stride() == b.pixel_stride() &&
         a.row_stride() == b.row_stride() && a.slice_stride() == b.slice_stride() &&
         plane_stride(a) == plane_stride(b);
}

/// Unless it `copies_base`, level 0 is one of the chain's.
PHASEBLIT_COLD inline status plan_levels(chain_plan& chain, const image_shape& source,
                                         const format& output, const filter& with,
                                         const mip_options& options, bool copies_base) {
  const std::size_t first = copies_base ? 1 : 0;
  const std::size_t count = mip_count(source.size, options);
  PHASEBLIT_TRY(
      chain.prepare(source, output, with, options, blit_options_of(options), count - first));
  PHASEBLIT_TRY(check_whole_filter(with));
  PHASEBLIT_TRY(copies_base ? chain.plan_boxes(with) : chain.plan_conversion());
  // From this level down, the summary has a sixteenth of the source's pixels.
  constexpr std::size_t first_summarised = 4;
  const bool summarises = count > first_summarised + 1 && chain.can_summarise(with);
  const std::size_t direct = summarises ? first_summarised : count;
  std::array<extent, 32> sizes;
  for (std::size_t i = direct; i < count; ++i) {
    sizes[i - direct] = chain.texture_size(mip_extent(source.size, i, options));
  }
  PHASEBLIT_TRY(summarises ? chain.plan_summarised({sizes.data(), count - direct}, with)
                           : status{});
  for (std::size_t i = 1 + chain.boxes.count; i < direct; ++i) {
    PHASEBLIT_TRY(chain.plan_level(i - first, mip_extent(source.size, i, options), with));
  }
  return {};
}

struct mip_state {
  chain_plan chain;
  /// Level 0 has the source's format and channels, so the caller may give the source itself.
  bool may_share_base = false;
  /// Level 0 is the source's bytes, so it is not one of the chain's.
  bool copies_base = false;
  std::size_t scratch = 0;

  PHASEBLIT_COLD status build(const image_shape& source, const filter& with,
                              const mip_options& options) {
    const format output = options.output.value_or(uncompressed(source.format));
    may_share_base = keeps_bytes(source.format, output, blit_options_of(options));
    copies_base = may_share_base && !options.normal_map;
    return plan_levels(chain, source, output, with, options, copies_base);
  }

  [[nodiscard]] std::size_t size() const { return chain.levels.size() + (copies_base ? 1 : 0); }
  [[nodiscard]] image_shape shape(std::size_t i) const {
    return i < size() ? image_shape{mip_extent(chain.source.size, i, chain.options), chain.output}
                      : image_shape{};
  }

  [[nodiscard]] status check_views(const const_image_view& source,
                                   std::span<const image_view> levels) const {
    PHASEBLIT_TRY(check_view(source, source_role));
    PHASEBLIT_TRY(check_match(source, chain.source, source_role));
    PHASEBLIT_REQUIRE(levels.size() == size(), status_code::shape_mismatch,
                      "the number of level views does not match the plan");
    for (std::size_t i = 0; i < levels.size(); ++i) {
      const bool in_place = i == 0 && may_share_base && is_same_view(source, levels[0]);
      PHASEBLIT_TRY(in_place ? status{} : check_source_and_destination(source, levels[i]));
      PHASEBLIT_TRY(check_match(levels[i], shape(i), destination_role));
      for (std::size_t other = 0; other < i; ++other) {
        PHASEBLIT_REQUIRE(!view_bytes{levels[i]}.overlaps(view_bytes{levels[other]}),
                          status_code::overlap, "two level views overlap");
      }
    }
    return {};
  }
};

/// A chain of one level, which is a blit that can keep coverage or renormalise normals.
inline status resample_once(const const_image_view& source, const image_view& destination,
                            const filter& with, const mip_options& options,
                            const blit_options& each) {
  PHASEBLIT_TRY(check_source_and_destination(source, destination));
  chain_plan chain;
  PHASEBLIT_TRY(chain.prepare(source.shape(), destination.format(), with, options, each, 1));
  PHASEBLIT_TRY(chain.plan_level(0, destination.size(), with));
  run_scratch memory;
  PHASEBLIT_TRY(memory.acquire({}, chain_scratch_size(chain), each.memory));
  team crew{chain.how};
  return run_chain(crew, 1, chain, memory.data(), source, {&destination, 1});
}

} // namespace detail

PHASEBLIT_API result<mip_plan> make_mip_plan(const image_shape& source, const filter& with,
                                             const mip_options& options) {
  detail::mip_state state;
  PHASEBLIT_TRY(state.build(source, with, options));
  state.scratch = detail::chain_scratch_size(state.chain);
  return detail::keep<mip_plan>(std::move(state), options.memory);
}

PHASEBLIT_API std::size_t mip_plan::size() const {
  const auto* state = state_.get<detail::mip_state>();
  return state != nullptr ? state->size() : 0;
}

PHASEBLIT_API image_shape mip_plan::level_shape(std::size_t i) const {
  return i < size() ? state_.get<detail::mip_state>()->shape(i) : image_shape{};
}

PHASEBLIT_API std::size_t mip_plan::scratch_size() const {
  return size() != 0 ? state_.get<detail::mip_state>()->scratch : 0;
}

PHASEBLIT_API status mip_plan::run(const const_image_view& source,
                                   std::span<const image_view> levels, std::span<std::byte> scratch,
                                   const progress& watcher) const {
  const auto* state = state_.get<detail::mip_state>();
  PHASEBLIT_TRY(state != nullptr ? state->check_views(source, levels) : detail::plan_moved_from);
  detail::run_scratch memory;
  PHASEBLIT_TRY(memory.acquire(scratch, state->scratch, state->chain.options.memory));
  const bool shares_base = detail::is_same_view(source, levels[0]);
  const double copying = state->copies_base && !shares_base ? 0.2 : 0;
  detail::team crew{state->chain.how, watcher};
  PHASEBLIT_TRY(copying > 0 ? detail::share_copy(crew.next(copying), source, levels[0]) : status{});
  return detail::run_chain(crew, 1 - copying, state->chain, memory.data(), source,
                           levels.subspan(state->copies_base ? 1 : 0), !shares_base);
}

PHASEBLIT_API result<mip_chain> mip_plan::run(const const_image_view& source) const {
  PHASEBLIT_REQUIRE(size() != 0, detail::plan_moved_from);
  PHASEBLIT_TRY(detail::check_view(source, detail::source_role));
  const mip_options& options = state_.get<detail::mip_state>()->chain.options;
  const allocator& memory = options.memory;
  mip_chain chain;
  chain.slices_ = options.slices;
  const auto lay_out = [&](detail::arena space) {
    for (std::size_t i = 0; i < chain.size(); ++i) {
      const image_shape shape = level_shape(i);
      chain.levels_[i] = {space.take<std::byte>(detail::packed_size(shape)), shape.size,
                          shape.format};
    }
    return space.bytes_needed();
  };
  PHASEBLIT_TRY(chain.levels_.allocate(size(), memory));
  PHASEBLIT_TRY(chain.pixels_.allocate(lay_out({}), memory));
  lay_out(detail::arena{chain.pixels_.data()});
  PHASEBLIT_TRY(run(source, {chain.levels_.data(), chain.size()}));
  return chain;
}

PHASEBLIT_API status blit_keeping_coverage(const const_image_view& source,
                                           const image_view& destination, const filter& with,
                                           float reference, const blit_options& options) {
  return detail::resample_once(source, destination, with,
                               {.alpha_coverage = reference, .skip_non_finite = false}, options);
}

} // namespace phaseblit
