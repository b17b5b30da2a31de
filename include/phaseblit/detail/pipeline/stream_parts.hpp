// What streams are made of: the rows that are held, and the order in which results are made from
// them.
#pragma once

#include "../../blit/stream.hpp"
#include "../base/partition.hpp"
#include "../formats/validate.hpp"
#include "../pixels/byte_copy.hpp"
#include "../pixels/held_view.hpp"
#include "../weights/axis_weights.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// Some consecutive rows of an image, which slide down it.
class row_window {
public:
  status allocate(const image_shape& whole, std::size_t rows, const allocator& memory) {
    shape_ = whole;
    capacity_ = (std::min)(rows, whole.size.height);
    // Vector loads may touch a line past the last row.
    const std::size_t bytes =
        packed_size({{whole.size.width, capacity_, whole.size.depth}, whole.format});
    return bytes_.allocate(saturating_sum(bytes, cache_line), memory);
  }

  /// The row after the last that has been added.
  [[nodiscard]] std::size_t end() const { return end_; }
  [[nodiscard]] held_destination held() { return {room(), shape_.size, 0, first_}; }

  /// Forgets all its rows, and goes on from `row`.
  void jump_to(std::size_t row) { first_ = end_ = row; }

  /// Returns the place of `count` more rows. To make room, it drops those before `needed_from`.
  image_view add(std::size_t count, std::size_t needed_from) {
    const image_view all = room();
    if (end_ + count - first_ > capacity_) {
      const std::size_t kept_from = std::clamp(needed_from, first_, end_);
      for (std::size_t z = 0; z < all.depth(); ++z) {
        std::memmove(all.at(0, 0, z), all.at(0, kept_from - first_, z),
                     (end_ - kept_from) * to_size(all.row_stride()));
      }
      first_ = kept_from;
    }
    end_ += count;
    PHASEBLIT_ASSERT(end_ - first_ <= capacity_);
    return all.sub({0, end_ - count - first_, all.width(), count});
  }

private:
  image_view room() {
    return {bytes_.data(), {shape_.size.width, capacity_, shape_.size.depth}, shape_.format};
  }

  image_shape shape_;
  std::size_t capacity_ = 0;
  buffer<std::byte> bytes_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
};

/// Cuts a result into bands of rows, and knows which rows of its input each is made from.
class band_schedule {
public:
  /// `rows_read(band)` gives rows of the input, whose size is `input`.
  template <std::invocable<rect> RowsRead>
  status build(const extent& result, const image_shape& input, const RowsRead& rows_read,
               const allocator& memory) {
    size_ = result;
    const auto read_by = [&](std::size_t rows) {
      const std::size_t top = result.height / 2 / rows * rows;
      return rows_read(rect{0, top, result.width, (std::min)(rows, result.height - top)}).size();
    };
    // A band reads again the rows that it shares with the last. So bands grow until those are a
    // quarter of what each reads, and until starting one costs little, but only within a budget.
    constexpr std::size_t most_bytes = std::size_t{48} << 20;
    const std::size_t allowed =
        (std::max)(most_bytes / packed_size({input.size.width, input.format}), 3 * read_by(1) / 2);
    for (rows_ = 1; rows_ < (std::min<std::size_t>)(result.height, 128); rows_ *= 2) {
      const std::size_t now = read_by(rows_);
      const std::size_t doubled = read_by(2 * rows_);
      if (doubled > allowed || (now >= 96 && 4 * doubled >= 7 * now)) {
        break;
      }
    }
    PHASEBLIT_TRY(needs_.allocate(divide_up(result.height, rows_), memory));
    for (next_ = 0; !is_done(); ++next_) {
      needs_[next_] = rows_read(band());
      // Beyond a mirror, a later band reads earlier rows.
      needs_[next_].end = (std::max)(needs_[next_].end, next_ > 0 ? needs_[next_ - 1].end : 0);
    }
    for (position least = PTRDIFF_MAX; next_ > 0;) {
      source_span& each = needs_[--next_];
      each.first = least = (std::min)(least, each.first);
      most_held_ = (std::max)(most_held_, each.size());
    }
    return {};
  }

  [[nodiscard]] std::size_t band_rows() const { return rows_; }
  /// The most rows of the input that must be held at once.
  [[nodiscard]] std::size_t most_held() const { return most_held_; }
  [[nodiscard]] source_span all_read() const {
    return joined(needs_[0], needs_[needs_.size() - 1]);
  }

  [[nodiscard]] bool is_done() const { return next_ == needs_.size(); }
  /// The input's rows that the bands to come need, and that the next one waits for. When there are
  /// none, both are endless.
  [[nodiscard]] std::size_t needed_from() const {
    return is_done() ? SIZE_MAX : to_size(needs_[next_].first);
  }
  [[nodiscard]] std::size_t needed_until() const {
    return is_done() ? SIZE_MAX : to_size(needs_[next_].end);
  }

  rect take_band() {
    const rect taken = band();
    ++next_;
    return taken;
  }

private:
  [[nodiscard]] rect band() const {
    return {0, next_ * rows_, size_.width, (std::min)(rows_, size_.height - next_ * rows_)};
  }

  extent size_;
  std::size_t rows_ = 1;
  buffer<source_span> needs_;
  std::size_t most_held_ = 0;
  std::size_t next_ = 0;
};

inline status check_streamable(const image_shape& source, const blit_options& options) {
  PHASEBLIT_REQUIRE(source.size.depth == 1, status_code::invalid_extent,
                    "a stream takes no depth: stream each slice by itself");
  PHASEBLIT_REQUIRE(source.format.block_side() == 1, status_code::invalid_format,
                    "a stream takes no compressed source");
  PHASEBLIT_REQUIRE(
      options.edge.y != edge_mode::repeat,
      "a stream cannot take the edge mode repeat along y, which needs the whole image");
  return fail_unless(!options.progress,
                     "a stream takes no progress, since its caller sets the pace");
}

/// Holds the source's rows for as long as they are needed, and has what is ready made.
class stream_intake : public row_consumer {
public:
  status push(const const_image_view& rows, const row_sink& sink) final {
    PHASEBLIT_TRY(check_view(rows, source_role));
    PHASEBLIT_TRY(
        check_match(rows, {{shape_.size.width, rows.height()}, shape_.format}, source_role));
    PHASEBLIT_REQUIRE(rows.height() <= shape_.size.height - source_.end(),
                      status_code::shape_mismatch, "more rows were pushed than the source has");
    pass_on({0, source_.end(), rows}, sink);
    for (std::size_t taken = 0, count = 0; taken < rows.height(); taken += count) {
      const auto [from, until] = needed();
      const bool is_needed = source_.end() >= from;
      count = (std::min)(rows.height() - taken, (is_needed ? until : from) - source_.end());
      if (is_needed) {
        PHASEBLIT_TRY(share_copy(*crew_, rows.sub({0, taken, rows.width(), count}),
                                 source_.add(count, from)));
        PHASEBLIT_TRY(make_what_is_ready(sink));
      } else {
        source_.jump_to(source_.end() + count);
      }
    }
    return {};
  }

  status skip(std::size_t count) final {
    const std::size_t first = rows_read().first;
    PHASEBLIT_REQUIRE(count == 0 || (source_.end() <= first && count <= first - source_.end()),
                      "only the rows before rows_read() can be skipped");
    if (count != 0) {
      source_.jump_to(source_.end() + count);
    }
    return {};
  }

protected:
  stream_intake() = default;
  ~stream_intake() = default;

  status open(const image_shape& source, std::size_t most_held, const execution& how) {
    shape_ = source;
    crew_.emplace(how);
    return source_.allocate(source, most_held, how.memory);
  }

  /// As `band_schedule::needed_from` and `needed_until`, for all that reads the source.
  [[nodiscard]] virtual std::array<std::size_t, 2> needed() const = 0;
  virtual status make_what_is_ready(const row_sink& sink) = 0;
  /// For a result that is the source itself.
  virtual void pass_on(const finished_rows& /*rows*/, const row_sink& /*sink*/) {}

  row_window source_;
  /// Threads that it starts last as long as the stream.
  std::optional<team> crew_;

private:
  image_shape shape_;
};

template <std::derived_from<stream_intake> State, execution_options Options, std::copyable... Given>
result<row_stream> make_stream(const Options& options, const Given&... given) {
  PHASEBLIT_TRY(check_allocator(options.memory));
  shared owner;
  auto* state = owner.emplace<State>(options.memory);
  PHASEBLIT_REQUIRE(state != nullptr, no_memory);
  PHASEBLIT_TRY(state->build(given..., options));
  return row_stream{std::move(owner), *state};
}

} // namespace phaseblit::detail
