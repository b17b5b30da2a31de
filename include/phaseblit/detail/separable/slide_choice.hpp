// Picks the loop that slides sums down a source, and what it reads.
#pragma once

#include "../base/bits.hpp"
#include "../pixels/filter_job.hpp"
#include "../simd/row_table.hpp"

#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// How far it is to the lines below these, which are worth prefetching unless these are a copy.
inline position distance_to_next(const source_lines& got, tile staging, std::size_t lines) {
  return got.pixels.data == staging.data ? 0 : got.pixels.pitch * to_position(lines);
}

struct slide_choice {
  slide_choice() = default;
  /// It reads the source as it is stored if there is a loop for that.
  PHASEBLIT_COLD slide_choice(const filter_job& job, const slide_table& loops, std::size_t sums)
      : in_flight(round_up(sums, 2)) {
    PHASEBLIT_ASSERT(sums > 0 && sums <= slide_job::most_in_flight);
    const auto loop_for = [&](line_form of) {
      return loops[static_cast<std::size_t>(job.float_kind)][static_cast<std::size_t>(of)]
                  [in_flight / 2 - 1];
    };
    form = loop_for(job.lines) != nullptr ? job.lines : line_form::f32;
    loop = loop_for(form);
  }

  [[nodiscard]] bool reads_stored() const { return form != line_form::f32; }

  [[nodiscard]] bool has_planes() const { return form >= line_form::straight_rgba8; }

  [[nodiscard]] std::uint32_t word_of(double weight) const {
    return bits_as<std::uint32_t>(
        static_cast<float>(form == line_form::u16 ? weight / 65535 : weight));
  }

  std::size_t in_flight = 0;
  line_form form = line_form::f32;
  slide_loop loop = nullptr;
};

} // namespace phaseblit::detail
