// Ever smaller copies of an image, which bound the cost of a footprint that is very large.
#pragma once

#include "../../image/image.hpp"
#include "../../kernel/box.hpp"
#include "../base/buffer.hpp"
#include "../pipeline/blit_state.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// Area averages, in working pixels. Level 0 is the source itself, and is not held.
class pyramid {
public:
  /// Takes all the memory that `fill` will need.
  PHASEBLIT_COLD status plan(image_shape from, const blit_options& options) {
    const format working{sample_type::f32, from.format.order, transfer_curve::linear,
                         alpha_of(from.format) == alpha_mode::independent
                             ? alpha_mode::independent
                             : alpha_mode::premultiplied};
    const std::size_t longest = (std::max)(from.size.width, from.size.height);
    status made =
        levels_.allocate(static_cast<std::size_t>(std::bit_width(longest - 1)), options.memory);
    std::size_t scratch = 0;
    for (std::size_t i = 0; made && i < levels_.size(); ++i) {
      const image_shape to{{divide_up(from.size.width, 2), divide_up(from.size.height, 2)},
                           working};
      result<image> pixels = make_uninitialised_image(to, options.memory);
      PHASEBLIT_TRY(pixels.status());
      PHASEBLIT_TRY(levels_[i].blit.build(
          from, to, composite(box{}, box{}),
          {.threads = options.threads, .simd = options.simd, .memory = options.memory}, true));
      levels_[i].pixels = made ? *std::move(pixels) : image{};
      scratch = (std::max)(scratch, levels_[i].blit.scratch_size());
      from = to;
    }
    return made ? scratch_.allocate(scratch, options.memory) : made;
  }

  status fill(const_image_view from) {

    for (level& each : levels_) {
      PHASEBLIT_TRY(
          each.blit.run(from, each.pixels.view(), {.scratch = {scratch_.data(), scratch_.size()}}));
      from = each.pixels.view();
    }
    return {};
  }

  [[nodiscard]] std::size_t last_level() const { return levels_.size(); }
  /// `index` is at least 1.
  [[nodiscard]] const_image_view operator[](std::size_t index) const {
    return levels_[index - 1].pixels.view();
  }

private:
  struct level {
    blit_state blit;
    image pixels;
  };

  buffer<level> levels_;
  buffer<std::byte> scratch_;
};

} // namespace phaseblit::detail
