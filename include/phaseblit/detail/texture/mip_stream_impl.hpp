// The entry point of mip_stream.hpp.
#pragma once

#include "../../texture/mip_stream.hpp"
#include "../pipeline/stream_parts.hpp"
#include "mipmaps_impl.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit {
namespace detail {

/// As soon as a band of one level is made, the level below makes what it can from that.
class mip_stream final : public stream_intake {
public:
  status build(const image_shape& source, const filter& with, const mip_options& options) {
    PHASEBLIT_TRY(check_shape(source, source_role));
    PHASEBLIT_TRY(check_streamable(source, blit_options_of(options)));
    PHASEBLIT_REQUIRE(!options.alpha_coverage,
                      "a stream cannot keep alpha_coverage, which needs the whole image");
    PHASEBLIT_REQUIRE(
        !options.from_base && !needs_base(with),
        "a stream cannot take from_base or least_squares, which need the whole image");
    plans_.chain.may_use_rings = false;
    PHASEBLIT_TRY(plans_.build(source, with, options));
    PHASEBLIT_TRY(levels_.allocate(chain().levels.size(), options.memory));
    std::size_t source_rows_held = 0;
    for (std::size_t i = levels_.size(); i-- > chain().first_swept();) {
      PHASEBLIT_TRY(prepare_level(i));
      if (chain().levels[i].reads_source) {
        source_rows_held = (std::max)(source_rows_held, levels_[i].bands.most_held());
      }
    }
    PHASEBLIT_TRY(
        scratch_.allocate(saturating_product(worker_bytes_, chain().threads), options.memory));
    return open(source, source_rows_held, chain().how);
  }

  [[nodiscard]] row_range rows_read() const override { return {0, chain().source.size.height}; }

private:
  struct level {
    band_schedule bands;
    row_window stored;
    /// Working pixels for the level below. It has a slice for each copy of each group of channels.
    row_window kept;
  };

  [[nodiscard]] const chain_plan& chain() const { return plans_.chain; }
  [[nodiscard]] std::size_t groups() const { return group_count(chain().source.format); }

  [[nodiscard]] std::size_t first_made_with(std::size_t index) const {
    return chain().levels[index].boxed_levels != 0 ? 0 : index;
  }

  /// The level below has been prepared.
  status prepare_level(std::size_t index) {
    const chain_level& plan = chain().levels[index];
    const allocator& memory = chain().options.memory;
    const image_shape above = plan.reads_source
                                  ? chain().source
                                  : image_shape{chain().levels[index - 1].size, chain().working};
    const auto rows_read = [&](const rect& band) {
      return pixels_under(plan.rows_read({to_position(band.y), to_position(band.y + band.height)}),
                          above.size.height, chain().blit.edge.y);
    };
    level& own = levels_[index];
    PHASEBLIT_TRY(own.bands.build(plan.size, above, rows_read, memory));
    for (std::size_t i = first_made_with(index); i <= index; ++i) {
      PHASEBLIT_TRY(levels_[i].stored.allocate({chain().levels[i].size, chain().output},
                                               own.bands.band_rows() << (index - i), memory));
    }
    arena counter;
    const sweep measured{chain(), index, {}, counter};
    worker_bytes_ = (std::max)(worker_bytes_, counter.bytes_needed());
    const image_shape kept{{plan.size.width, plan.size.height, groups() * plan.copies_kept()},
                           chain().working};
    return plan.is_read
               ? own.kept.allocate(
                     kept, levels_[index + 1].bands.most_held() + own.bands.band_rows(), memory)
               : status{};
  }

  [[nodiscard]] std::array<std::size_t, 2> needed() const override {
    std::array<std::size_t, 2> rows{SIZE_MAX, SIZE_MAX};
    for (std::size_t i = chain().first_swept();
         i < levels_.size() && chain().levels[i].reads_source; ++i) {
      rows = {(std::min)(rows[0], levels_[i].bands.needed_from()),
              (std::min)(rows[1], levels_[i].bands.needed_until())};
    }
    return rows;
  }

  void pass_on(const finished_rows& rows, const row_sink& sink) override {
    if (plans_.copies_base) {
      sink(rows);
    }
  }

  status make_what_is_ready(const row_sink& sink) override {
    for (std::size_t i = chain().first_swept();
         i < levels_.size() && chain().levels[i].reads_source; ++i) {
      PHASEBLIT_TRY(advance(i, source_.end(), sink));
    }
    return {};
  }

  /// The image above has been made as far as row `ready`.
  status advance(std::size_t index, std::size_t ready, const row_sink& sink) {
    level& own = levels_[index];
    const bool is_read = chain().levels[index].is_read;
    while (own.bands.needed_until() <= ready) {
      const rect band = own.bands.take_band();
      // By how many levels they are above this one.
      std::array<image_view, box_plan::most_levels> rows;
      for (std::size_t up = 0; up <= index - first_made_with(index); ++up) {
        rows[up] = levels_[index - up].stored.add(band.height << up, band.y << up);
      }
      if (is_read) {
        own.kept.add(band.height, levels_[index + 1].bands.needed_from());
      }
      for (std::size_t group = 0; group < groups(); ++group) {
        PHASEBLIT_TRY(make_band(index, band, group));
      }
      for (std::size_t i = first_made_with(index); i <= index; ++i) {
        sink({i + (plans_.copies_base ? 1 : 0), band.y << (index - i), rows[index - i]});
      }
      PHASEBLIT_TRY(is_read ? advance(index + 1, own.kept.end(), sink) : status{});
    }
    return {};
  }

  whole_level<void> kept_by(std::size_t index, std::size_t group) {
    const std::size_t copies = chain().levels[index].copies_kept();
    const auto copy = [&](std::size_t number) {
      return number < copies ? levels_[index].kept.held().slice(group * copies + number)
                             : held_destination{};
    };
    return {copy(0), copy(1)};
  }

  status make_band(std::size_t index, const rect& band, std::size_t group) {
    const bool reads_source = chain().levels[index].reads_source;
    const whole_level<void> above =
        reads_source ? whole_level<void>{source_.held().group(group)} : kept_by(index - 1, group);
    const whole_level<void> kept = kept_by(index, group);
    const auto output_of = [&](std::size_t number, std::size_t /*z*/) {
      return level_output{.stored = levels_[number].stored.held().group(group)};
    };
    const std::size_t workers = crew_->workers_for(5 * band.width * band.height);
    return run_regions(*crew_, workers, {band, 1, workers}, 1, {scratch_.data(), worker_bytes_},
                       [&](arena& space, const rect& region, std::size_t z) {
                         sweep{chain(), index, {above.filtered, above.second}, space}.run(
                             output_of, kept, region, z);
                       });
  }

  mip_state plans_;
  buffer<level> levels_;
  buffer<std::byte> scratch_;
  std::size_t worker_bytes_ = 0;
};

} // namespace detail

PHASEBLIT_API result<row_stream> make_mip_stream(const image_shape& source, const filter& with,
                                                 const mip_options& options) {
  return detail::make_stream<detail::mip_stream>(options, source, with);
}

} // namespace phaseblit
