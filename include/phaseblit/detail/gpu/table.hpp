// The words that blit.glsl reads through pb_table.
#pragma once

#include "../../image/swizzle.hpp"
#include "../base/bits.hpp"
#include "../footprint/radial_request.hpp"
#include "../formats/dither_pattern.hpp"
#include "../formats/fields.hpp"
#include "tiling.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit::detail {

class gpu_table {
public:
  /// The arguments are for the words that rounding.glsl reads.
  gpu_table(const format& destination, const swizzle& picks, dither_mode dither)
      : destination_(destination), picks_(picks),
        dither_(facts_of(destination.sample).is_float ? dither_mode::none : dither) {}

  status build(const filter_job& job, const filter& with, std::size_t layers) {
    return with.is_radial() ? build_radial(job, with, layers) : build_separable(job, with, layers);
  }

  buffer<std::uint32_t> words;
  std::array<gpu_axis, 3> axes;
  /// Where each axis's entries start, and the radial weights, or 0.
  gpu_sizes entries{};
  std::size_t radial = 0;

private:
  void add(std::size_t value) { words[used_++] = static_cast<std::uint32_t>(value); }
  void add(double value) { words[used_++] = bits_as<std::uint32_t>(static_cast<float>(value)); }

  /// Makes room for `count` words after those that say how to round.
  status allocate(std::size_t count, const allocator& memory) {
    constexpr std::size_t header = 3;
    const std::size_t pattern = dither_ != dither_mode::none ? dither_cells / 2 : 0;
    PHASEBLIT_REQUIRE(count < (std::size_t{1} << 30), table_too_large);
    PHASEBLIT_TRY(words.allocate(header + pattern + count, memory));
    const auto number = [](channel pick) { return static_cast<std::size_t>(pick); };
    add(number(picks_.r) | number(picks_.g) << 8 | number(picks_.b) << 16 | number(picks_.a) << 24);
    add(integer_bits());
    add(pattern != 0 ? header : 0);
    for (std::size_t i = 0; i < pattern; ++i) {
      add(ranks_of(dither_)[2 * i] | std::size_t{ranks_of(dither_)[2 * i + 1]} << 16);
    }
    return {};
  }

  /// A byte for each of red, green, blue and alpha. Bit 7 is set if they have signs besides.
  [[nodiscard]] std::size_t integer_bits() const {
    const sample_facts facts = facts_of(destination_.sample);
    std::size_t bits = facts.is_signed && !facts.is_float ? 128 : 0;
    for (std::size_t c = 0; !facts.is_float && c < destination_.channels(); ++c) {
      const std::size_t place =
          letters_of(channel_order::rgba).find(letters_of(destination_.order)[c]);
      bits |= std::size_t{bits_of(destination_, c)} << (8 * place);
    }
    return bits;
  }

  template <std::invocable<std::size_t> First, std::invocable<std::size_t> Second>
  void add_axis(std::size_t axis, std::size_t outputs, std::size_t taps, const First& first_of,
                const Second& second_of) {
    entries[axis] = used_;
    axes[axis] = {outputs, taps};
    for (std::size_t o = 0; o < outputs; ++o) {
      add(to_size(first_of(o)));
      add(second_of(o));
      for (std::size_t n = 0; n < axes[axis].spans.size(); ++n) {
        axes[axis].spans[n] =
            (std::max)(axes[axis].spans[n], to_size(first_of(o) - first_of(o >> n << n)) + taps);
      }
    }
  }

  /// Each layer is itself, by a weight of 1.
  void add_layers(std::size_t layers) {
    const std::size_t one = used_;
    add(1.0);
    add_axis(2, layers, 1, to_position, [&](std::size_t) { return one; });
  }

  status build_separable(const filter_job& job, const filter& with, std::size_t layers) {
    std::array<axis_weights, 3> weights;
    const std::size_t filtered = job.has_depth() ? 3 : 2;
    std::size_t count = job.has_depth() ? 0 : 2 * layers + 1;
    for (std::size_t axis = 0; axis < filtered; ++axis) {
      result<axis_weights> made = job.weights(axis, with.along(axis));
      PHASEBLIT_TRY(made.status());
      weights[axis] = *std::move(made);
      count += weights[axis].values.size() + 2 * weights[axis].outputs();
    }
    PHASEBLIT_TRY(allocate(count, job.memory));
    for (std::size_t axis = 0; axis < filtered; ++axis) {
      const axis_weights& along = weights[axis];
      const std::size_t start = used_;
      std::for_each(along.values.begin(), along.values.end(), [&](double weight) { add(weight); });
      add_axis(
          axis, along.outputs(), along.taps, [&](std::size_t o) { return along.first[o]; },
          [&](std::size_t o) { return start + along.row_of[o] * along.taps; });
    }
    if (!job.has_depth()) {
      add_layers(layers);
    }
    return {};
  }

  status build_radial(const filter_job& job, const filter& with, std::size_t layers) {
    radial_table table;
    PHASEBLIT_TRY(build_radial_table(job, with, table));
    const bool planar = !table.field.is_circular();
    const std::size_t cells = planar ? 512 : 4096;
    const std::size_t samples = (cells + 1) * (planar ? cells + 1 : 1);
    PHASEBLIT_TRY(allocate(2 * (job.to.width + job.to.height + layers) + 6 + samples, job.memory));
    for (const radial_axis* along : {&table.x, &table.y}) {
      add_axis(
          along == &table.x ? 0 : 1, along->outputs(), along->taps(),
          [&](std::size_t o) { return along->first(o); },
          [&](std::size_t o) { return along->distance(o % along->phases(), 0); });
    }
    add_layers(layers);
    radial = used_;
    const auto weight = [&](double u, double v) {
      return table.field.curve().scale * table.field(u * table.x.reach(), v * table.y.reach());
    };
    add(1 / table.x.reach());
    add(1 / table.y.reach());
    add(cells);
    add(std::size_t{planar ? 1U : 0U});
    add(weight(1, 0));
    const double step = (1 - 1e-12) / static_cast<double>(cells);
    for (std::size_t i = 0; i < samples; ++i) {
      const std::size_t row = i / (cells + 1);
      add(weight(static_cast<double>(i % (cells + 1)) * step, static_cast<double>(row) * step));
    }
    return {};
  }

  format destination_;
  swizzle picks_;
  dither_mode dither_;
  std::size_t used_ = 0;
};

} // namespace phaseblit::detail
