// The least and the greatest source sample under each output's central lobe, or under its whole
// footprint. One sweep finds both: down a few columns, and then across them.
#pragma once

#include "../base/assertions.hpp"
#include "../pixels/stage.hpp"
#include "../weights/lobe_spans.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace phaseblit::detail {

struct range_plan {
  /// For each output along each axis. Those along z are empty unless there is depth.
  std::array<buffer<source_span>, 3> spans;
  std::size_t channels = 1;
  const loop_table* loops = nullptr;
  /// If colour is divided by alpha, its ranges are found as keys: see loops/ringing.inl.
  range_use use = range_use::samples;
  step_context pixels;
  /// The source's lines are not working pixels, so it must be asked to decode them.
  bool has_stored_lines = false;
  /// Set if the source decodes to integers. Ranges down its columns are then found among the stored
  /// bytes, and this makes them floats.
  codec_step load_bytes = nullptr;
  /// Set if ranges are found among stored bytes. It decodes them.
  codec_step decode_bytes = nullptr;

  [[nodiscard]] const ringing_loops& ringing() const {
    return decode_bytes != nullptr ? loops->byte_ranges.keys : loops->ringing;
  }
};

/// The rows of `ends` are the least and the greatest of each column. Compilers vectorise it as it
/// is.
inline void widen_byte_ranges(const_tile in, std::size_t samples, std::size_t rows, tile ends) {
  using cell = std::array<std::uint8_t, 16>;
  for (std::size_t at = 0; at < samples; at += sizeof(cell)) {
    cell low;
    cell high;
    std::memcpy(&low, ends.row(0) + at, sizeof low);
    std::memcpy(&high, ends.row(1) + at, sizeof high);
    for (std::size_t y = 0; y < rows; ++y) {
      const auto* codes = reinterpret_cast<const std::uint8_t*>(in.row(y) + at);
      for (std::size_t i = 0; i < sizeof(cell); ++i) {
        low[i] = codes[i] < low[i] ? codes[i] : low[i];
        high[i] = codes[i] > high[i] ? codes[i] : high[i];
      }
    }
    std::memcpy(ends.row(0) + at, &low, sizeof low);
    std::memcpy(ends.row(1) + at, &high, sizeof high);
  }
}

class range_finder {
public:
  range_finder(const range_plan& plan, arena& scratch)
      : plan_(&plan), channels_(plan.channels), width_(channels_ == 1 ? 256 : 128),
        read_width_(width_ + block_pixels(channels_)), read_(take_rows(scratch, group_rows)),
        columns_(take_rows(scratch, band_rows)), ranges_(take_rows(scratch, band_rows)),
        turned_columns_(take_turned(scratch)), turned_ranges_(take_turned(scratch)) {}

  /// The widest tile. It is whole blocks.
  [[nodiscard]] std::size_t width() const { return width_; }

  void find(tile_source& source, const rect& area, std::size_t z) {
    PHASEBLIT_ASSERT(area.width <= width_ && area.height <= band_rows);
    list_lobes(area);
    const source_span* spans = &plan_->spans[0][area.x];
    for (std::size_t x = 0, count = 0; x < area.width; x += count) {
      // As many outputs as have their lobes in one read, or else one output over several reads.
      source_span all = spans[x];
      for (count = 1;
           x + count < area.width && spans[x + count].first >= all.first &&
           (std::max)(all.end, spans[x + count].end) <= all.first + to_position(read_width_);
           ++count) {
        all.end = (std::max)(all.end, spans[x + count].end);
      }
      for (position left = all.first; left < all.end; left += to_position(read_width_)) {
        const source_span part{left, (std::min)(left + to_position(read_width_), all.end)};
        find_columns(source, part, z);
        join_columns(part, {count == 1 ? &part : spans + x, count}, x, left != all.first);
      }
    }
    if (is_turned()) {
      const to_rows_loop turn = plan_->loops->filter(arithmetic::fused).to_rows;
      turn({turned_ranges_.low.data, ranges_.low, round_up(area.width, band_rows), {}});
      turn({turned_ranges_.high.data, ranges_.high, round_up(area.width, band_rows), {}});
    } else if (plan_->decode_bytes != nullptr) {
      const std::size_t samples = in_blocks(area.width, channels_) * channels_;
      plan_->loops->byte_ranges.to_bytes(ranges_.low, columns_, samples, lobe_count_);
      plan_->decode_bytes({columns_.low, ranges_.low, samples, lobe_count_, &plan_->pixels});
      plan_->decode_bytes({columns_.high, ranges_.high, samples, lobe_count_, &plan_->pixels});
    }
  }

  /// Of row `y` of the last tile.
  [[nodiscard]] range_tiles ranges_of(std::size_t y) const { return ranges_.from(0, lobe_of_[y]); }

private:
  static constexpr std::size_t group_rows = 12;

  /// Each row has a vector to spare, since the loop across loads whole ones.
  range_tiles take_rows(arena& scratch, std::size_t rows) const {
    const std::size_t bytes = read_width_ * channels_ * sizeof(float) + cache_line;
    return {take_tile(scratch, bytes, rows), take_tile(scratch, bytes, rows)};
  }

  /// The loop across takes four samples at a time, so one channel is transposed to give it four
  /// rows.
  [[nodiscard]] bool is_turned() const { return channels_ == 1; }

  range_tiles take_turned(arena& scratch) const {
    const std::size_t bytes = is_turned() ? (read_width_ + 1) * column_bytes : 0;
    return {{scratch.take<std::byte>(bytes), 4 * sizeof(float)},
            {scratch.take<std::byte>(bytes), 4 * sizeof(float)}};
  }

  /// Finds the ranges of the outputs from `x`. `columns_` holds the source columns `held`.
  void join_columns(source_span held, std::span<const source_span> spans, std::size_t x,
                    bool widens) const {
    const std::size_t step = is_turned() ? column_bytes : channels_ * sizeof(float);
    if (is_turned()) {
      const to_columns_loop turn = plan_->loops->filter(arithmetic::fused).to_columns[0];
      const std::size_t words = round_up(to_size(held.end - held.first), band_rows);
      turn({columns_.low, turned_columns_.low.data, words, 1, {}});
      turn({columns_.high, turned_columns_.high.data, words, 1, {}});
    }
    plan_->ringing().across({is_turned() ? turned_columns_ : columns_, held.first, spans.data(),
                             spans.size(), is_turned() ? band_rows / 4 : lobe_count_, step,
                             (is_turned() ? turned_ranges_ : ranges_).from(x * step), widens});
  }

  /// In an enlargement, several rows have the same lobe.
  void list_lobes(const rect& area) {
    lobe_count_ = 0;
    for (std::size_t y = 0; y < area.height; ++y) {
      const source_span lobe = plan_->spans[1][area.y + y];
      if (y == 0 || lobe != lobes_[lobe_count_ - 1]) {
        lobes_[lobe_count_++] = lobe;
      }
      lobe_of_[y] = lobe_count_ - 1;
    }
  }

  /// Fills `columns_` with a row for each lobe.
  void find_columns(tile_source& source, source_span columns, std::size_t z) const {
    const bool has_depth = !plan_->spans[2].empty();
    const source_span slices =
        has_depth ? plan_->spans[2][z] : source_span{to_position(z), to_position(z) + 1};
    const std::size_t width = in_blocks(to_size(columns.end - columns.first), channels_);
    if (plan_->load_bytes != nullptr) {
      for (std::size_t i = 0; i < lobe_count_; ++i) {
        find_among_bytes(source,
                         area_of({columns.first, columns.first + to_position(width)}, lobes_[i]),
                         slices, columns_.from(0, i));
      }
      return;
    }
    for (position slice = slices.first; slice < slices.end; ++slice) {
      source.seek(slice);
      for (source_span rows = rows_from(PTRDIFF_MIN); rows.first < rows.end;
           rows = rows_from(rows.end)) {
        add_rows(source, {columns.first, rows.first, width, to_size(rows.end - rows.first)},
                 slice != slices.first);
      }
    }
  }

  PHASEBLIT_NOINLINE void find_among_bytes(tile_source& source, const source_area& lobe,
                                           source_span slices, const range_tiles& out) const {
    const std::size_t samples = lobe.width * channels_;
    const tile ends = read_.low;
    std::memset(ends.row(0), 255, samples);
    std::memset(ends.row(1), 0, samples);
    for (position slice = slices.first; slice < slices.end; ++slice) {
      source.seek(slice);
      for (std::size_t y = 0; y < lobe.height; y += group_rows) {
        const std::size_t rows = (std::min)(group_rows, lobe.height - y);
        widen_byte_ranges(
            source.stored_lines({lobe.x, lobe.y + to_position(y), lobe.width, rows}, read_.high),
            samples, rows, ends);
      }
    }
    plan_->load_bytes({ends, out.low, samples, 1, &no_context});
    plan_->load_bytes({ends.from(0, 1), out.high, samples, 1, &no_context});
  }

  /// The next few source rows that a lobe has, at `y` or below. It is empty if there are none.
  [[nodiscard]] source_span rows_from(position y) const {
    source_span left{PTRDIFF_MAX, PTRDIFF_MIN};
    for (std::size_t i = 0; i < lobe_count_; ++i) {
      if (lobes_[i].end > y) {
        left = {(std::min)(left.first, (std::max)(lobes_[i].first, y)),
                (std::max)(left.end, lobes_[i].end)};
      }
    }
    return left.first < left.end
               ? source_span{left.first, (std::min)(left.end, left.first + to_position(group_rows))}
               : left;
  }

  void add_rows(tile_source& source, const source_area& area, bool is_later_slice) const {
    const std::size_t samples = area.width * channels_;
    const_tile low = read_.low;
    if (plan_->decode_bytes != nullptr) {
      low = source.stored_lines(area, read_.high);
    } else if (plan_->has_stored_lines) {
      source.read(area, read_.low);
    } else {
      low = source.whole_lines(area, read_.low);
    }
    const_tile high = low;
    if (plan_->use != range_use::samples) {
      plan_->ringing().to_keys(low, read_, samples, area.height, plan_->pixels);
      low = read_.low;
      high = read_.high;
    }
    for (std::size_t i = 0; i < lobe_count_; ++i) {
      const position first = (std::max)(lobes_[i].first, area.y);
      const position end = (std::min)(lobes_[i].end, area.bottom());
      if (first < end) {
        const std::size_t y = to_size(first - area.y);
        plan_->ringing().down({low.from(0, y), high.from(0, y), to_size(end - first), samples,
                               columns_.from(0, i), is_later_slice || first != lobes_[i].first});
      }
    }
  }

  const range_plan* plan_;
  std::size_t channels_;
  std::size_t width_;
  /// It has room for the lobes that reach past a tile, so that they need no read of their own.
  std::size_t read_width_;
  /// Source rows; their ranges down each lobe; and those ranges across each output's lobe.
  range_tiles read_;
  range_tiles columns_;
  range_tiles ranges_;
  range_tiles turned_columns_;
  range_tiles turned_ranges_;
  std::array<source_span, band_rows> lobes_{};
  std::size_t lobe_count_ = 0;
  std::array<std::size_t, band_rows> lobe_of_{};
};

} // namespace phaseblit::detail
