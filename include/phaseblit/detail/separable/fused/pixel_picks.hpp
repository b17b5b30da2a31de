// A filter with one tap picks pixels, which can then be copied as they are stored.
#pragma once

#include "../../pixels/byte_copy.hpp"
#include "../../pixels/channel_map.hpp"
#include "../../pixels/filter_job.hpp"
#include "../../pixels/held_view.hpp"
#include "../../simd/lookahead.hpp"
#include "../../weights/axis_weights.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

class pixel_picks {
public:
  /// It stays empty if an output has several taps, or lies on the border.
  PHASEBLIT_COLD status build(const filter_job& job, const axis_weights& across,
                              const axis_weights& down) {
    if (across.taps != 1 || down.taps != 1 || job.has_depth()) {
      return {};
    }
    is_shift_ = across.is_copy();
    left_ = across.first[0];
    is_plain_copy_ =
        is_shift_ && down.is_copy() && job.from == job.to && left_ == 0 && down.first[0] == 0;
    edge_ = job.edge;
    move_planes_ = job.loops->codec.move_planes;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const axis_weights& along = axis == 0 ? across : down;
      PHASEBLIT_TRY(picked_[axis].allocate(along.outputs(), job.memory));
      for (std::size_t o = 0; o < along.outputs(); ++o) {
        const position pixel =
            resolve_edge(along.first[o], to_position(job.from[axis]), job.edge[axis]);
        if (pixel == on_border) {
          picked_[1] = {};
          return {};
        }
        picked_[axis][o] = static_cast<std::int32_t>(pixel);
      }
    }
    return {};
  }

  [[nodiscard]] bool empty() const { return picked_[1].empty(); }

  /// The views have one slice. Their formats differ at most as `moves` says.
  PHASEBLIT_NOINLINE void copy(const held_source& from, const held_destination& to,
                               const rect& region) const {
    const const_image_view source = from.addresses();
    const image_view destination = to.addresses();
    if (is_plain_copy_ && moves.is_same_order()) {
      copy_pixels({{source.at(region.x, region.y), source.row_stride()},
                   source.pixel_stride(),
                   {destination.at(region.x, region.y), destination.row_stride()},
                   destination.pixel_stride(),
                   source.format().pixel_size(),
                   region.width,
                   region.height,
                   planes_between(source, destination, move_planes_)});
      return;
    }
    constexpr std::size_t batch = 1024;
    std::array<std::byte, 8 * batch + 16> picked;
    const position step = destination.pixel_stride();
    for (std::size_t y = region.y; y < region.y + region.height; ++y) {
      std::byte* row = destination.at(region.x, y);
      if (y != region.y && picked_[1][y] == picked_[1][y - 1]) {
        copy_pixels({{destination.at(region.x, y - 1), 0},
                     step,
                     {row, 0},
                     step,
                     destination.format().pixel_size(),
                     region.width,
                     1,
                     planes_between(destination, destination)});
      } else if (moves.is_same_order()) {
        pick_row(source, region.x, y,
                 {row, region.width, destination.format(), destination.steps()});
      } else {
        for (std::size_t x = region.x, end = x + region.width; x < end; x += batch) {
          const std::size_t count = (std::min)(batch, end - x);
          pick_row(source, x, y, {picked.data(), {count, 1}, source.format()});
          moves.apply({picked.data(), 0}, {destination.at(x, y), 0}, step, count, 1,
                      planes_to(destination, move_planes_));
        }
      }
    }
  }

  /// The edge modes have been applied.
  [[nodiscard]] source_area source_of(const rect& region) const {
    const auto span_of = [&](std::size_t axis, std::size_t first, std::size_t count) {
      const auto [least, most] =
          std::minmax_element(&picked_[axis][first], &picked_[axis][first] + count);
      return source_span{*least, *most + 1};
    };
    return area_of(span_of(0, region.x, region.width), span_of(1, region.y, region.height));
  }

  channel_map moves;

private:
  /// Fills `out` with the outputs from (x, y).
  PHASEBLIT_NOINLINE void pick_row(const const_image_view& source, std::size_t x, std::size_t y,
                                   const image_view& out) const {
    if (is_shift_) {
      copy_runs(
          {source.at(0, to_size(picked_[1][y])), source.width(), source.format(), source.steps()},
          out, -left_ - to_position(x), 0, edge_, move_planes_);
      return;
    }
    const bool has_planes = (source.channel_stride() | out.channel_stride()) != 0;
    const std::size_t size =
        has_planes ? facts_of(source.format().sample).bytes : source.format().pixel_size();
    const position step = out.pixel_stride();
    const std::byte* from = source.at(0, to_size(picked_[1][y]));
    const std::byte* next =
        source.at(0, to_size(picked_[1][(std::min)(y + 1, picked_[1].size() - 1)]));
    const auto loop =
        row_loop_for(size, step == to_position(size) && source.pixel_stride() == step);
    for (std::size_t c = 0; c < (has_planes ? source.format().channels() : 1); ++c) {
      loop({from + channel_offset(source, c), source.pixel_stride(),
            out.at(0) + channel_offset(out, c), step, size, &picked_[0][x], out.width(),
            next - from});
    }
  }

  struct row_job {
    const std::byte* from;
    position from_step;
    std::byte* to;
    position to_step;
    std::size_t size;
    const std::int32_t* picked;
    std::size_t count;
    /// To the next source row, which is prefetched.
    position distance;
  };

  /// Size 0 stands for any size. Packed pixels are found with no multiply.
  template <std::size_t Size, bool IsPacked = false>
  static void copy_row(const row_job& shared_job) {
    row_job job = shared_job;
    if constexpr (IsPacked) {
      job.from_step = job.to_step = to_position(Size);
    }
    std::size_t x = 0;
    for (; x + 4 <= job.count; x += 4) {
      prefetch(job.from + job.picked[x] * job.from_step, job.distance);
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i, job.to += job.to_step) {
        std::memcpy(job.to, job.from + job.picked[x + i] * job.from_step,
                    Size != 0 ? Size : job.size);
      }
    }
    for (; x < job.count; ++x, job.to += job.to_step) {
      std::memcpy(job.to, job.from + job.picked[x] * job.from_step, Size != 0 ? Size : job.size);
    }
  }

  static auto row_loop_for(std::size_t size, bool is_packed) -> void (*)(const row_job&) {
    switch (size) {
    case 1: return is_packed ? copy_row<1, true> : copy_row<1>;
    case 2: return is_packed ? copy_row<2, true> : copy_row<2>;
    case 3: return copy_row<3>;
    case 4: return is_packed ? copy_row<4, true> : copy_row<4>;
    case 6: return copy_row<6>;
    case 8: return copy_row<8>;
    case 12: return copy_row<12>;
    case 16: return copy_row<16>;
    default: return copy_row<0>;
    }
  }

  /// The source column of each output column, and the same for rows.
  std::array<buffer<std::int32_t>, 2> picked_;
  /// Each row is a run of consecutive source pixels, from `left_` on.
  bool is_shift_ = false;
  /// Each output is the source pixel at its own place.
  bool is_plain_copy_ = false;
  position left_ = 0;
  edge_modes edge_;
  plane_mover move_planes_ = nullptr;
};

} // namespace phaseblit::detail
