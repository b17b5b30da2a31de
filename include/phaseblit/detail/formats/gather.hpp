// Copies pixels between strided rows, following an edge mode.
#pragma once

#include "../../image/edge.hpp"
#include "../../image/view.hpp"
#include "../base/arithmetic.hpp"
#include "../base/assertions.hpp"
#include "../base/linkage.hpp"
#include "edges.hpp"
#include "pixel_copy.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// Size 0 stands for any size.
template <std::size_t Size>
void copy_each(const pixel_copy& shared_job) {
  const pixel_copy job = shared_job;
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* from = job.from.row(y);
    std::byte* to = job.to.row(y);
    position i = 0;
    // Small pixels would spend most of their time on the loop itself.
    for (; Size != 0 && Size <= 4 && i + 4 <= to_position(job.count); i += 4) {
      PHASEBLIT_UNROLL
      for (position j = 0; j < 4; ++j) {
        std::memcpy(to + (i + j) * job.to_step, from + (i + j) * job.from_step, Size);
      }
    }
    for (; i < to_position(job.count); ++i) {
      std::memcpy(to + i * job.to_step, from + i * job.from_step, Size != 0 ? Size : job.size);
    }
  }
}

/// Fills each row with its one pixel, four pixels to a store.
template <std::unsigned_integral Pixel>
void fill_each(const pixel_copy& shared_job) {
  const pixel_copy job = shared_job;
  PHASEBLIT_ASSERT(job.count >= 4);
  constexpr std::size_t size = sizeof(Pixel);
  for (std::size_t y = 0; y < job.rows; ++y) {
    Pixel one = 0;
    std::memcpy(&one, job.from.row(y), size);
    const std::array four{one, one, one, one};
    for (std::size_t x = 0; x + 4 < job.count; x += 4) {
      std::memcpy(job.to.row(y) + x * size, four.data(), 4 * size);
    }
    std::memcpy(job.to.row(y) + (job.count - 4) * size, four.data(), 4 * size);
  }
}

PHASEBLIT_NOINLINE inline void copy_rows(const_tile from, tile to, std::size_t bytes,
                                         std::size_t rows) {
  copy_each<0>({from, 0, to, 0, bytes, 1, rows});
}

/// It passes over `planes`.
PHASEBLIT_NOINLINE inline void copy_interleaved(const pixel_copy& job) {
  if (job.from_step == to_position(job.size) && job.to_step == job.from_step) {
    copy_rows(job.from, job.to, job.count * job.size, job.rows);
    return;
  }
  // One pixel fills each row, as beyond a clamped edge.
  const bool fills = job.from_step == 0 && job.to_step == to_position(job.size);
  if (fills && job.size == 1) {
    for (std::size_t y = 0; y < job.rows; ++y) {
      std::memset(job.to.row(y), std::to_integer<int>(*job.from.row(y)), job.count);
    }
    return;
  }
  if (fills && job.count >= 64) {
    // Each copy doubles what is there.
    copy_rows(job.from, job.to, job.size, job.rows);
    for (std::size_t done = job.size, all = job.count * job.size; done < all; done *= 2) {
      copy_rows(job.to, job.to.from(done), (std::min)(done, all - done), job.rows);
    }
    return;
  }
  if (fills && job.count >= 4 && (job.size == 2 || job.size == 4)) {
    (job.size == 2 ? fill_each<std::uint16_t> : fill_each<std::uint32_t>)(job);
    return;
  }
  switch (job.size) {
  case 1: copy_each<1>(job); break;
  case 2: copy_each<2>(job); break;
  case 3: copy_each<3>(job); break;
  case 4: copy_each<4>(job); break;
  case 6: copy_each<6>(job); break;
  case 8: copy_each<8>(job); break;
  case 12: copy_each<12>(job); break;
  case 16: copy_each<16>(job); break;
  default: copy_each<0>(job); break;
  }
}

PHASEBLIT_COLD inline void copy_planes(pixel_copy job) {
  const auto [from, to, sample, quick] = job.planes;
  const std::size_t channels = job.size / sample;
  const auto packed_step = [&job](position planes) {
    return to_position(planes != 0 ? job.planes.sample_size : job.size);
  };
  const bool is_quick = quick != nullptr && channels <= 4 && (from == 0 || to == 0) &&
                        job.from_step == packed_step(from) && job.to_step == packed_step(to);
  const position done = to_position(is_quick ? quick(job) : 0);
  job.count -= to_size(done);
  for (position c = 0; job.count != 0 && c < to_position(channels); ++c) {
    const auto offset = [&](position step, position planes) {
      return done * step + c * (planes != 0 ? planes : to_position(job.planes.sample_size));
    };
    copy_interleaved({{job.from.data + offset(job.from_step, from), job.from.pitch},
                      job.from_step,
                      {job.to.data + offset(job.to_step, to), job.to.pitch},
                      job.to_step,
                      sample,
                      job.count,
                      job.rows});
  }
}

inline void copy_pixels(const pixel_copy& job) {
  if ((job.planes.from | job.planes.to) == 0) {
    copy_interleaved(job);
  } else {
    copy_planes(job);
  }
}

inline void fill_pixels(const void* pixel, std::size_t size, tile to, std::size_t count,
                        std::size_t rows) {
  copy_pixels(
      {{static_cast<const std::byte*>(pixel), 0}, 0, to, to_position(size), size, count, rows});
}

/// Consecutive positions that stand for pixels `direction` apart, or all for the border.
struct edge_run {
  position pixel;
  position direction;
  std::size_t length;
};

/// The run that starts at `at`, or the first `most` positions of it.
PHASEBLIT_NOINLINE constexpr edge_run run_from(position at, std::size_t most, std::size_t extent,
                                               edge_mode mode) {
  const position size = to_position(extent);
  const position pixel = resolve_edge(at, size, mode);
  const auto run = [&](position direction, position length) {
    return edge_run{pixel, direction, (std::min)(most, to_size(length))};
  };
  if ((at >= 0 && at < size) || mode == edge_mode::repeat ||
      (mode == edge_mode::mirror && wrap(at, 2 * size) < size)) {
    return run(1, size - pixel);
  }
  if (mode == edge_mode::mirror || (mode == edge_mode::mirror_once && at < 0 && at >= -size)) {
    return run(-1, pixel + 1);
  }
  if (at < 0) {
    return run(0, mode == edge_mode::mirror_once ? -size - at : -at);
  }
  return {pixel, 0, most};
}

/// Cuts `size` pixels from (`left`, `top`) of an image into runs both ways, and calls
/// `visit(columns, rows, x, y)` for each block of them that is not on the border.
template <std::invocable<edge_run, edge_run, std::size_t, std::size_t> Visit>
void for_each_run(position left, position top, extent size, extent image, edge_modes edge,
                  const Visit& visit) {
  for (std::size_t y = 0; y < size.height;) {
    const edge_run rows = run_from(top + to_position(y), size.height - y, image.height, edge.y);
    for (std::size_t x = 0; rows.pixel != on_border && x < size.width;) {
      const edge_run columns = run_from(left + to_position(x), size.width - x, image.width, edge.x);
      if (columns.pixel != on_border) {
        visit(columns, rows, x, y);
      }
      x += columns.length;
    }
    y += rows.length;
  }
}

/// Copies the pixels of slice `z` that two runs stand for, to places `step` apart.
inline void copy_run(const const_image_view& view, std::size_t z, const edge_run& columns,
                     const edge_run& rows, tile out, position step, const plane_steps& planes) {
  copy_pixels({{view.at(to_size(columns.pixel), to_size(rows.pixel), z),
                rows.direction * view.row_stride()},
               columns.direction * view.pixel_stride(),
               out,
               step,
               view.format().pixel_size(),
               columns.length,
               rows.length,
               planes});
}

/// Rows of an image, continued without end to both sides.
struct endless_rows {
  const_tile start;
  position step;
  /// 0 for rows that lie on the border.
  std::size_t width;
  std::size_t pixel_size;
  edge_mode mode;
  const std::byte* border;
  plane_steps planes = {};

  /// Packs `count` pixels from position `at` of each row into `out`.
  PHASEBLIT_NOINLINE void gather(position at, std::size_t count, std::size_t rows, tile out) const {
    PHASEBLIT_ASSERT(width != 0 || mode == edge_mode::border);
    for (std::size_t done = 0; done < count;) {
      const edge_run run = run_from(at + to_position(done), count - done, width, mode);
      if (run.pixel == on_border) {
        fill_pixels(border, pixel_size, out.from(done * pixel_size), run.length, rows);
      } else {
        copy_pixels({{start.data + run.pixel * step, start.pitch},
                     run.direction * step,
                     out.from(done * pixel_size),
                     to_position(pixel_size),
                     pixel_size,
                     run.length,
                     rows,
                     planes});
      }
      done += run.length;
    }
  }
};

} // namespace phaseblit::detail
