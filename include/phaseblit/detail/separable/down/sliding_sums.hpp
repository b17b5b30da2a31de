// The source filtered down, a band at a time, with each source row decoded once.
//
// A few source rows at a time are added to the sums in flight, which are kept from one band to the
// next.
#pragma once

#include "../../base/assertions.hpp"
#include "../../formats/gather.hpp"
#include "../../pixels/stage.hpp"
#include "../slide_choice.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

struct sliding_pass {
  /// Each output starts on a later row than the one before.
  axis_table table;
  slide_choice slide;
  std::size_t channels = 1;
  /// The most source pixels across a strip. It is whole blocks.
  std::size_t width = 0;
  /// If set, the loop prefetches a short way along each source row, rather than the rows below.
  bool prefetches_along = false;
};

class sliding_rows final : public tile_source {
public:
  sliding_rows(const sliding_pass& pass, arena& scratch)
      : pass_(&pass), pixel_size_(pass.channels * sizeof(float)),
        tile_width_(
            in_blocks(tile_bytes / size_of(pass.slide.form) / pass.channels, pass.channels)),
        staging_(
            take_tile(scratch, tile_width_ * pass.channels * size_of(pass.slide.form), group_rows)),
        kept_(scratch.take<float>(pass.width * pass.channels * pass.slide.in_flight)),
        sums_(take_tile(scratch, (pass.width + block_samples) * pixel_size_, band_rows)) {}

  /// Rows will be read in order. `strip` has the source's columns, and the pass's output rows. If
  /// it carries on from the last, so do the sums.
  void open(tile_source& source, const source_area& strip) {
    PHASEBLIT_ASSERT(strip.width <= pass_->width);
    if (&source != source_ || strip.x != strip_.x || strip.width != strip_.width ||
        strip.y != to_position(end_)) {
      end_ = to_size(strip.y);
      line_ = 0;
      std::fill_n(
          kept_, in_blocks(strip.width, pass_->channels) * pass_->channels * pass_->slide.in_flight,
          0.0F);
      clear_padding(strip.width, block_samples);
    }
    source_ = &source;
    strip_ = strip;
    top_ = end_;
  }

  /// Pixels outside the strip read as any finite values.
  void read(const source_area& area, tile out) override {
    const const_tile rows = hold(area);
    const position left = (std::max)(area.x, strip_.x);
    const position right =
        (std::min)(area.x + to_position(area.width), strip_.x + to_position(strip_.width));
    for (std::size_t y = 0; y < area.height; ++y) {
      std::memset(out.row(y), 0, in_blocks(area.width, pass_->channels) * pixel_size_);
    }
    if (left < right) {
      copy_rows(rows.from(to_size(left - strip_.x) * pixel_size_),
                out.from(to_size(left - area.x) * pixel_size_), to_size(right - left) * pixel_size_,
                area.height);
    }
  }

  source_lines lines(const source_area& area, tile scratch) override {
    const position x = area.x - strip_.x;
    if (x < 0 ||
        to_size(x) + in_blocks(area.width, pass_->channels) > strip_.width + block_samples) {
      return tile_source::lines(area, scratch);
    }
    return {hold(area).from(to_size(x) * pixel_size_), area.width};
  }

private:
  /// What is read at once.
  static constexpr std::size_t tile_bytes = 2048;
  static constexpr std::size_t group_rows = 16;
  static constexpr position bytes_ahead = 256;

  /// Readers load whole blocks, and may weigh what lies past the strip by zero.
  void clear_padding(std::size_t width, std::size_t pixels) const {
    for (std::size_t row = 0; row < band_rows; ++row) {
      std::memset(sums_.row(row) + width * pixel_size_, 0, pixels * pixel_size_);
    }
  }

  /// The rows of `area`, which lie in one band.
  const_tile hold(const source_area& area) {
    if (to_size(area.y) >= end_) {
      make_band();
    }
    PHASEBLIT_ASSERT(to_size(area.y) >= top_ && to_size(area.y) + area.height <= end_);
    return sums_.from(0, to_size(area.y) - top_);
  }

  /// What a slide_job needs for a few source rows.
  struct line_group {
    std::array<std::uint32_t, group_rows * slide_job::most_in_flight> weights;
    std::uint32_t finishing = 0;
    std::size_t lines = 0;
    std::size_t rows = 0;
  };

  PHASEBLIT_NOINLINE void make_band() {
    top_ = end_;
    end_ = (std::min)(top_ + band_rows, to_size(strip_.y) + strip_.height);
    for (std::size_t open = top_; open < end_;) {
      line_ = (std::max<std::size_t>)(line_, pass_->table.entries[open].first);
      const line_group group = next_group(open);
      add_lines(group, sums_.from(0, open - top_));
      line_ += group.lines;
      open += group.rows;
    }
    // The last block took in the source's padding, which may be NaN.
    clear_padding(strip_.width, in_blocks(strip_.width, pass_->channels) - strip_.width);
  }

  /// One past the last unit that `output` weighs by more than zero.
  [[nodiscard]] std::size_t end_of(std::size_t output) const {
    const table_entry entry = pass_->table.entries[output];
    std::size_t taps = pass_->table.taps;
    while (taps > 0 && pass_->table.words[entry.words + taps - 1] << 1 == 0) {
      --taps;
    }
    return entry.first + taps;
  }

  /// The lines from `line_` on. Row `open` is the first that is unfinished.
  [[nodiscard]] line_group next_group(std::size_t open) const {
    const axis_table& table = pass_->table;
    const std::size_t in_flight = pass_->slide.in_flight;
    line_group group;
    for (std::size_t end = end_of(open); group.lines < group_rows && open < end_; ++group.lines) {
      const std::size_t line = line_ + group.lines;
      for (std::size_t k = 0; k < in_flight; ++k) {
        const table_entry entry = table.entries[(std::min)(open + k, table.outputs - 1)];
        const std::size_t tap = line - entry.first;
        group.weights[group.lines * in_flight + k] =
            tap < table.taps ? table.words[entry.words + tap] : 0;
      }
      if (line + 1 >= end) {
        group.finishing |= 1U << group.lines;
        ++group.rows;
        end = end_of(++open);
      }
    }
    return group;
  }

  void add_lines(const line_group& group, tile out) const {
    const std::size_t channels = pass_->channels;
    for (std::size_t x = 0; x < strip_.width;) {
      const source_area area{strip_.x + to_position(x), pass_->table.position_of(line_),
                             (std::min)(tile_width_, strip_.width - x), group.lines};
      const source_lines got = source_->lines(area, staging_);
      const position below = distance_to_next(got, staging_, group.lines);
      pass_->slide.loop({got.pixels, group.weights.data(), group.lines, group.finishing,
                         in_blocks(got.width, channels) * channels,
                         kept_ + x * channels * pass_->slide.in_flight, out.from(x * pixel_size_),
                         below != 0 && pass_->prefetches_along ? bytes_ahead : below});
      x += got.width;
    }
  }

  const sliding_pass* pass_;
  std::size_t pixel_size_;
  std::size_t tile_width_;
  tile staging_;
  float* kept_;
  /// Row 0 is output row `top_`.
  tile sums_;
  tile_source* source_ = nullptr;
  source_area strip_;
  /// The rows that are finished.
  std::size_t top_ = 0;
  std::size_t end_ = 0;
  /// The next unit to add.
  std::size_t line_ = 0;
};

} // namespace phaseblit::detail
