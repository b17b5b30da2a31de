// Grows colour out from the visible texels, a ring at a time. Each texel is visited once.
#pragma once

#include "../../blit/blit.hpp"
#include "../../kernel/nearest.hpp"
#include "../../texture/materials.hpp"
#include "../formats/edges.hpp"
#include "../formats/gather.hpp"
#include "../formats/validate.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit {
namespace detail {

class colour_bleeder {
public:
  /// Takes all the memory that `fill` will need. `slice` has alpha that weighs nothing.
  status plan(const image_shape& slice, edge_modes edge, const allocator& memory) {
    size_ = slice.size;
    edge_ = edge;
    const std::size_t count = size_.width * size_.height;
    PHASEBLIT_REQUIRE(count <= UINT32_MAX, status_code::limit_exceeded,
                      "the image has more than 2^32 texels in a slice");
    const image_shape row{{size_.width, 1}, slice.format};
    const image_shape floats{row.size, {sample_type::f32, channel_order::rgba}};
    PHASEBLIT_TRY(
        assign(decode_, make_plan(row, floats, nearest{}, {.edge = edge, .memory = memory})));
    PHASEBLIT_TRY(assign(encode_, make_plan(floats, row, nearest{}, {.memory = memory})));
    PHASEBLIT_TRY(
        scratch_.allocate((std::max)(decode_.scratch_size(), encode_.scratch_size()), memory));
    PHASEBLIT_TRY(row_.allocate(packed_size(row), memory));
    PHASEBLIT_TRY(colours_.allocate(count, memory));
    PHASEBLIT_TRY(states_.allocate(count, memory));
    return queue_.allocate(count, memory);
  }

  status fill(const image_view& slice) {
    const run_options in_scratch{.scratch = {scratch_.data(), scratch_.size()}};
    for (std::size_t y = 0; y < size_.height; ++y) {
      PHASEBLIT_TRY(decode_.run(slice.sub({0, y, size_.width, 1}), floats_of(y), in_scratch));
    }
    spread();
    const image_view stored{row_.data(), {size_.width, 1}, slice.format()};
    for (std::size_t y = 0; y < size_.height; ++y) {
      PHASEBLIT_TRY(encode_.run(floats_of(y), stored, in_scratch));
      for (std::size_t x = 0; x < size_.width; ++x) {
        if (states_[y * size_.width + x] == state::filled) {
          copy_pixels({{stored.at(x), 0},
                       0,
                       {slice.at(x, y), 0},
                       0,
                       slice.format().pixel_size(),
                       1,
                       1,
                       planes_to(slice)});
        }
      }
    }
    return {};
  }

private:
  enum class state : std::uint8_t { hidden, queued, filled, visible };

  image_view floats_of(std::size_t y) {
    return {&colours_[y * size_.width], {size_.width, 1}, {sample_type::f32, channel_order::rgba}};
  }

  /// Calls `visit(index, weight)` for the eight texels round one. Those at the corners weigh half.
  template <std::invocable<std::size_t, float> Visit>
  void for_each_neighbour(std::size_t index, const Visit& visit) const {
    const auto moved = [](std::size_t at, position by, std::size_t size, edge_mode edge) {
      return resolve_edge(to_position(at) + by, to_position(size),
                          edge == edge_mode::repeat ? edge : edge_mode::border);
    };
    const std::size_t column = index % size_.width;
    const std::size_t row = index / size_.width;
    for (position down = -1; down <= 1; ++down) {
      const position y = moved(row, down, size_.height, edge_.y);
      for (position across = -1; across <= 1 && y != on_border; ++across) {
        if (const position x = moved(column, across, size_.width, edge_.x); x != on_border) {
          visit(to_size(y) * size_.width + to_size(x), across != 0 && down != 0 ? 0.5F : 1);
        }
      }
    }
  }

  void spread() {
    std::size_t end = 0;
    const auto queue_round = [&](std::size_t index) {
      for_each_neighbour(index, [&](std::size_t other, float) {
        if (states_[other] == state::hidden) {
          states_[other] = state::queued;
          queue_[end++] = static_cast<std::uint32_t>(other);
        }
      });
    };
    for (std::size_t i = 0; i < states_.size(); ++i) {
      states_[i] = colours_[i].a <= 0 ? state::hidden : state::visible;
    }
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (states_[i] == state::visible) {
        queue_round(i);
      }
    }
    // A ring reads only the rings inside it, so the order within it does not matter.
    for (std::size_t begin = 0; begin < end;) {
      const std::size_t ring_end = end;
      for (std::size_t i = begin; i < ring_end; ++i) {
        take_mean(queue_[i]);
      }
      for (; begin < ring_end; ++begin) {
        states_[queue_[begin]] = state::filled;
        queue_round(queue_[begin]);
      }
    }
  }

  /// Visible neighbours count by their alpha, since a faint one often has a stray colour.
  void take_mean(std::size_t index) {
    colour sum{0, 0, 0, 0};
    for_each_neighbour(index, [&](std::size_t other, float weight) {
      if (states_[other] >= state::filled) {
        const colour& c = colours_[other];
        weight *= states_[other] == state::visible ? (std::max)(c.a, 1e-6F) : 1;
        sum = {sum.r + weight * c.r, sum.g + weight * c.g, sum.b + weight * c.b, sum.a + weight};
      }
    });
    colours_[index] = {sum.r / sum.a, sum.g / sum.a, sum.b / sum.a, colours_[index].a};
  }

  extent size_;
  edge_modes edge_;
  blit_plan decode_{{}};
  blit_plan encode_{{}};
  buffer<std::byte> scratch_;
  buffer<std::byte> row_;
  buffer<colour> colours_;
  buffer<state> states_;
  buffer<std::uint32_t> queue_;
};

} // namespace detail

PHASEBLIT_API status bleed_colour(const image_view& pixels, edge_modes edge,
                                  const allocator& memory) {
  using namespace detail;
  PHASEBLIT_TRY(check_view(pixels, image_role));
  const format f = pixels.format();
  PHASEBLIT_REQUIRE(f.has_alpha() && f.alpha != alpha_mode::premultiplied && f.block_side() == 1,
                    status_code::invalid_format,
                    "bleeding needs an uncompressed format with alpha that is not premultiplied");
  const image_view apart{pixels.data(), pixels.size(), f.with(alpha_mode::independent),
                         pixels.steps()};
  colour_bleeder bleeder;
  PHASEBLIT_TRY(bleeder.plan(apart.slice(0).shape(), edge, memory));
  for (std::size_t z = 0; z < apart.depth(); ++z) {
    PHASEBLIT_TRY(bleeder.fill(apart.slice(z)));
  }
  return {};
}

} // namespace phaseblit
