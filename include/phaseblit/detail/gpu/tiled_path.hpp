// Plans gpu/parts/tiles.glsl, and tells when halves.glsl will do.
#pragma once

#include "../../gpu/plan_types.hpp"
#include "band.hpp"
#include "choices.hpp"
#include "table.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// Whether each output is the mean of two source texels of its own.
inline bool takes_pairs(const axis_weights& along, std::size_t source) {
  bool is_pairs = source == 2 * along.outputs();
  for (std::size_t o = 0; is_pairs && o < along.outputs(); ++o) {
    double share = 0;
    for (std::size_t tap = 0; tap < along.taps; ++tap) {
      const double weight = along.row(along.row_of[o])[tap];
      const bool is_own = to_size(along.first[o] + to_position(tap)) / 2 == o;
      is_pairs = is_pairs && abs(weight - (is_own ? 0.5 : 0)) < 1e-9;
      share += is_own ? weight : 0;
    }
    is_pairs = is_pairs && share > 0.75;
  }
  return is_pairs;
}

class tiled_path {
public:
  static constexpr std::size_t rows = 8;
  static constexpr std::size_t shared_rows = 4;
  static constexpr std::size_t pitch = 127;

  /// A tile has at most `widest` outputs across.
  tiled_path(const walked_axis& across, const walked_axis& down, std::size_t widest)
      : x_(across), y_(down), down_(band::narrowest(down, rows)) {
    // A narrow image could have wider tiles, but would then need a pipeline of its own.
    const band pace = band::narrowest(x_, rows);
    widest = (std::min)(
        widest,
        8 * (pitch - (std::min)(pitch, pace.span)) / (std::max<std::size_t>)(pace.step, 1) + 2);
    // The longer an invocation's run, the fewer sums it reads twice. But most invocations must have
    // one.
    for (std::size_t run = longest_run;; run /= 2) {
      across_ = band::narrowest(x_, run);
      width_ = widest_tile((std::min)(widest, runs_at_once * run));
      if (run == 1 || width_ > runs_at_once * run / 2) {
        break;
      }
    }
    if (down_.walk() > longest_unrolled) {
      // Each lap then has the same code, in which every row takes every texel.
      down_ = band::with_step(y_, rows, 0);
      laps_ = divide_up(down_.span, lap_rows);
      down_.span = laps_ * lap_rows;
    }
  }

  /// With more taps, most of a tile's columns would be read by its neighbours too.
  [[nodiscard]] bool fits() const { return across_.walk() <= 96 && down_.walk() <= 256; }
  [[nodiscard]] std::size_t width() const { return width_; }

  status plan(gpu_table& table, gpu_constants& constants, gpu_choices& chosen) const {
    PHASEBLIT_ASSERT(fits() && columns(width_) <= pitch);
    const auto number = [](auto n) { return static_cast<std::int32_t>(n); };
    constants.patch_size = {number(columns(width_)), number(x_.reach(0).first),
                            number(y_.reach(0).first)};
    chosen.span_across = number(across_.span);
    chosen.step_across = number(across_.step);
    chosen.run = number(across_.outputs);
    chosen.span_down = number(down_.span / laps_);
    chosen.step_down = number(down_.step);
    chosen.batches = number(divide_up(down_.walk() / laps_, largest_batch));
    chosen.laps = number(laps_);
    chosen.ratio = number(whole_ratio());
    if (chosen.ratio == 0) {
      PHASEBLIT_TRY(add_records(table, down_word, y_, down_, 4));
      return add_records(table, across_word, x_, across_, 1);
    }
    for (std::size_t tap = 0; tap < across_.span; ++tap) {
      chosen.weights[tap] = static_cast<float>(x_.weight(0, x_.reach(0).first + to_position(tap)));
    }
    return {};
  }

private:
  static constexpr std::size_t runs_at_once = gpu_threads / shared_rows;
  /// As in walks.glsl.
  static constexpr std::size_t longest_run = 4;
  static constexpr std::size_t largest_batch = 13;
  static constexpr std::size_t longest_unrolled = 5 * largest_batch;
  static constexpr std::size_t lap_rows = 12;

  /// The most source columns that any tile of that width reads.
  [[nodiscard]] std::size_t columns(std::size_t width) const {
    position most = 0;
    for (std::size_t o = 0; o < x_.outputs(); o += width) {
      const std::size_t last = (std::min)(o + width, x_.outputs()) - 1;
      most =
          (std::max)(most, across_.first(x_, last - last % across_.outputs) - across_.first(x_, o));
    }
    return to_size(most) + across_.walk();
  }

  /// It is a whole number of runs, and at least one.
  [[nodiscard]] std::size_t widest_tile(std::size_t limit) const {
    const std::size_t run = across_.outputs;
    std::size_t width = (std::max)(limit / run, std::size_t{1}) * run;
    while (width > run && columns(width) > pitch) {
      width -= run;
    }
    return width;
  }

  /// 0 unless every output of both axes has the same weights, and the same step from the last.
  [[nodiscard]] std::size_t whole_ratio() const {
    const std::size_t ratio = down_.step / 8;
    const std::size_t taps = across_.span;
    bool is_even = down_.step == 8 * ratio && down_.span == taps &&
                   taps <= gpu_choices::most_weights &&
                   (across_.outputs == 1 || across_.step == down_.step);
    for (const walked_axis* along : {&x_, &y_}) {
      for (std::size_t o = 0; is_even && o < along->outputs(); ++o) {
        const position first = along->reach(0).first + to_position(ratio * o);
        const source_span all{first, first + to_position(taps)};
        is_even =
            along->reach(o) == all && (along->footprints.empty() || along->footprints[o] == all);
        for (position tap = 0; is_even && tap < to_position(taps); ++tap) {
          is_even =
              abs(along->weight(o, first + tap) - x_.weight(0, x_.reach(0).first + tap)) < 1e-12;
        }
      }
    }
    return is_even ? ratio : 0;
  }

  /// A record has the first texel of a walk, and after `head` words its weights, in the order of
  /// their use. A record of ones and zeros follows it, if there are footprints.
  static status add_records(gpu_table& table, gpu_header word, const walked_axis& along,
                            const band& shape, std::size_t head) {
    const std::size_t record = round_up(head + shape.outputs * shape.span, 4);
    const std::size_t each = along.footprints.empty() ? record : 2 * record;
    std::size_t start = 0;
    PHASEBLIT_TRY(assign(start, table.take(divide_up(along.outputs(), shape.outputs) * each)));
    table.set(word, start / 4);
    for (std::size_t o = 0; o < along.outputs(); o += shape.outputs, start += each) {
      const position first = shape.first(along, o);
      table.set(start, to_size(first));
      std::size_t at = start + head;
      for (position step = 0; step < to_position(shape.walk()); ++step) {
        for (std::size_t n = 0; n < shape.outputs; ++n) {
          if (step < shape.start(n) || to_size(step - shape.start(n)) >= shape.span) {
            continue;
          }
          if (o + n < along.outputs()) {
            table.set(at, along.weight(o + n, first + step));
          }
          if (o + n < along.outputs() && each != record && along.is_under(o + n, first + step)) {
            table.set(at + record, 1.0);
          }
          ++at;
        }
      }
    }
    return {};
  }

  walked_axis x_;
  walked_axis y_;
  band across_;
  band down_;
  std::size_t laps_ = 1;
  std::size_t width_ = 0;
};

} // namespace phaseblit::detail
