// Ever smaller copies of an image, which bound the cost of a footprint that is very large.
#pragma once

#include "../../kernel/box.hpp"
#include "../texture/chain_run.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// A mip chain of area averages, stored as working pixels. Level 0 is the source, and is not held.
class pyramid {
public:
  /// Takes all the memory that `fill` will need.
  PHASEBLIT_COLD status plan(const image_shape& from, const blit_options& options) {
    const format working{sample_type::f32, from.format.order, transfer_curve::linear,
                         alpha_of(keeping_trace(from.format))};
    const mip_options halving{.rounding = mip_rounding::ceil, .skip_non_finite = false};
    const filter area = composite(box{}, box{});
    chain_.keeps_trace = true;
    PHASEBLIT_TRY(chain_.prepare(from, working, area, halving, execution{options}.with(),
                                 mip_count(from.size, halving) - 1));
    for (std::size_t i = 0; i < last_level(); ++i) {
      PHASEBLIT_TRY(chain_.plan_level(i, mip_extent(from.size, i + 1, halving), area));
    }
    const auto lay_out = [&](arena space) {
      for (std::size_t i = 0; i < last_level(); ++i) {
        const extent size = chain_.levels[i].size;
        levels_[i] = {space.take<std::byte>(packed_size({size, working})), size, working};
      }
      scratch_ = space.take<std::byte>(chain_scratch_size(chain_));
      return space.bytes_needed();
    };
    PHASEBLIT_TRY(memory_.allocate(lay_out({}), options.memory));
    lay_out(arena{memory_.data()});
    return {};
  }

  /// It counts as no progress.
  status fill(team& crew, const const_image_view& from) {
    return last_level() != 0
               ? run_chain(crew, 0, chain_, scratch_, from, {levels_.data(), last_level()})
               : status{};
  }

  [[nodiscard]] std::size_t last_level() const { return chain_.levels.size(); }

  [[nodiscard]] const_image_view operator[](std::size_t level) const {
    PHASEBLIT_ASSERT(level >= 1 && level <= last_level());
    return levels_[level - 1];
  }

private:
  chain_plan chain_;
  std::array<image_view, 26> levels_;
  buffer<std::byte> memory_;
  std::byte* scratch_ = nullptr;
};

} // namespace phaseblit::detail
