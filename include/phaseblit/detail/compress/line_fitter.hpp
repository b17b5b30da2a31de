// Collects sets of pixels from many blocks, so that the vector loops fit a batch of lines at once.
#pragma once

#include "../base/assertions.hpp"
#include "../base/bits.hpp"
#include "../formats/whole_blocks.hpp"
#include "../simd/line_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace phaseblit::detail {

/// The most blocks that an encoder is given at once.
inline constexpr std::size_t most_blocks = 64;
inline constexpr unsigned all_pixels = 0xffff;
inline constexpr float no_error_yet = 0x1p100F;

/// A block to encode. Each encoder says what units its pixels are in.
struct block_job {
  block_colours pixels;
  std::byte* out;
};
using block_jobs = std::span<block_job* const>;

/// At most `Capacity` elements, without allocating.
template <std::semiregular Element, std::size_t Capacity>
class bounded_list {
public:
  Element& add(const Element& element) {
    PHASEBLIT_ASSERT(size_ < Capacity);
    return elements_[size_++] = element;
  }
  void clear() { size_ = 0; }
  [[nodiscard]] std::span<Element> all() { return {elements_.data(), size_}; }

private:
  std::array<Element, Capacity> elements_{};
  std::size_t size_ = 0;
};
using job_list = bounded_list<block_job*, most_blocks>;

/// Whether the pixels that are `members` agree in the channels from `first` up to `end`.
inline bool is_flat(const block_colours& pixels, unsigned members, std::size_t first,
                    std::size_t end) {
  const auto& one = pixels[static_cast<std::size_t>(std::countr_zero(members)) % 16];
  for (std::size_t i = 0; i < 16; ++i) {
    for (std::size_t c = first; c < end && (members >> i & 1) != 0; ++c) {
      if (pixels[i][c] != one[c]) {
        return false;
      }
    }
  }
  return true;
}

struct block_line {
  /// By endpoint, and then by the line's channel.
  std::array<std::array<std::uint16_t, 4>, 2> codes{};
  /// By pixel. Those of other pixels than the line's mean nothing.
  block_indices indices{};
  /// The sum of squares.
  float error = no_error_yet;

  /// The same points, from the other end.
  void reverse(unsigned steps) {
    std::swap(codes[0], codes[1]);
    for (std::uint8_t& index : indices) {
      index = static_cast<std::uint8_t>(steps - index);
    }
  }
};

/// The scale of a `line_grid` whose codes become bytes by repeating their highest bits.
constexpr float repeating_scale(unsigned bits) {
  return static_cast<float>(256 + (256 >> bits)) / static_cast<float>(1 << bits);
}

/// The pixel's channels that a line runs through, in the line's order.
using line_channels = std::array<std::uint8_t, 4>;
inline constexpr line_channels channels_in_order{0, 1, 2, 3};

class line_fitter {
public:
  void use(const line_loops& loops) { loops_ = &loops; }

  /// For the lines that are added from now until `finish`.
  void begin(const line_grid& grid, const line_effort& effort) {
    PHASEBLIT_ASSERT(batch_.used_slots == 0);
    grid_ = grid;
    effort_ = effort;
  }

  /// `line` is written by the time that `finish` returns. `members` has a bit for each pixel.
  void add(const block_colours& pixels, unsigned members, const line_channels& channels,
           block_line& line) {
    tasks_[batch_.used_slots] = {members, &line};
    gather(pixels, members, channels);
    if (batch_.used_slots == line_slots) {
      finish();
    }
  }

  void finish() {
    if (batch_.used_slots != 0) {
      loops_->fit[grid_.channels - 1](batch_, grid_, effort_);
    }
    for (std::size_t slot = 0; slot < batch_.used_slots; ++slot) {
      block_line& line = *tasks_[slot].line;
      for (std::size_t c = 0; c < grid_.channels; ++c) {
        line.codes[0][c] = static_cast<std::uint16_t>(batch_.codes[0][c][slot]);
        line.codes[1][c] = static_cast<std::uint16_t>(batch_.codes[1][c][slot]);
      }
      std::size_t point = 0;
      for (unsigned left = tasks_[slot].members; left != 0; left &= left - 1) {
        line.indices[lowest_of(left)] = static_cast<std::uint8_t>(batch_.indices[point++][slot]);
      }
      line.error = batch_.errors[slot];
    }
    batch_.used_slots = 0;
  }

  /// Calls `take(job, width, number, error)` for each job's most promising partitions, best first.
  /// `job` is its place in `jobs`, and `width` is 0 for indices of two bits and 1 for those of
  /// three.
  template <std::invocable<std::size_t, std::size_t, unsigned, float> Take>
  void rank(block_jobs jobs, std::size_t channels, const partition_search& search,
            const Take& take) {
    begin({.channels = channels}, {});
    for (std::size_t first = 0; first < jobs.size(); first += line_slots) {
      for (const block_job* job :
           jobs.subspan(first, (std::min)(line_slots, jobs.size() - first))) {
        gather(job->pixels, all_pixels, channels_in_order);
      }
      std::array<partition_ranks, 2> ranks;
      loops_->rank[channels - 1](batch_, search, ranks);
      for (std::size_t width = 0; width < 2; ++width) {
        for (std::size_t i = 0; i < search.wanted[width]; ++i) {
          for (std::size_t slot = 0; slot < batch_.used_slots; ++slot) {
            const float error = ranks[width].errors[i][slot];
            take(first + slot, width, bits_as<std::uint32_t>(error) & 63, error);
          }
        }
      }
      batch_.used_slots = 0;
    }
  }

private:
  static std::size_t lowest_of(unsigned bits) {
    return static_cast<std::size_t>(std::countr_zero(bits));
  }

  void gather(const block_colours& pixels, unsigned members, const line_channels& channels) {
    const std::size_t slot = batch_.used_slots++;
    if (grid_.channels == 1) {
      gather<1>(pixels, members, channels, slot);
    } else {
      gather<4>(pixels, members, channels, slot);
    }
  }

  template <std::size_t Channels>
  void gather(const block_colours& pixels, unsigned members, const line_channels channels,
              std::size_t slot) {
    std::size_t point = 0;
    for (unsigned left = members; left != 0; left &= left - 1, ++point) {
      const float* pixel = pixels[lowest_of(left)].data();
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        batch_.points[point][c][slot] = pixel[channels[c]];
      }
    }
    batch_.counts[slot] = static_cast<float>(point);
  }

  struct task {
    unsigned members;
    block_line* line;
  };

  line_batch batch_;
  const line_loops* loops_ = nullptr;
  line_grid grid_;
  line_effort effort_;
  std::array<task, line_slots> tasks_{};
};

} // namespace phaseblit::detail
