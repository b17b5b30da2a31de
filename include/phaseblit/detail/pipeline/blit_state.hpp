// A planned blit: a filter between a decoder and an encoder.
#pragma once

#include "../../blit/options.hpp"
#include "../base/partition.hpp"
#include "../base/scratch.hpp"
#include "../base/threads.hpp"
#include "../pixels/byte_copy.hpp"
#include "../pixels/channel_groups.hpp"
#include "../pixels/view_reader.hpp"
#include "../pixels/view_writer.hpp"
#include "anti_ringing.hpp"
#include "request.hpp"

#include <array>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

inline bool can_stay_bytes(const format& from, const format& to, const blit_options& options) {
  return is_linear_bytes(from) && is_linear_bytes(to) && !unweighs(from, to) &&
         options.dither == dither_mode::none && !options.clamp;
}

class blit_state {
public:
  /// With `will_filter_again`, a premultiplied destination keeps the trace of alpha.
  PHASEBLIT_COLD status build(const image_shape& source, const image_shape& destination,
                              const filter& with, const blit_options& options,
                              bool will_filter_again = false) {
    PHASEBLIT_TRY(check_request(source, destination, options));
    const format to = group_format(destination.format);
    const format from = filtered_format(source.format, to, with);
    const std::array border = working_colour(group_border(options.border, source.format), from);
    resampling job = resampling_for({source.size, from}, destination, options);
    const bool has_border =
        options.edge.x == edge_mode::border || options.edge.y == edge_mode::border;
    const auto stored_border = as_stored(border, from);
    const result<bool> rings = options.anti_ringing ? has_negative_lobe(job, with) : false;
    PHASEBLIT_TRY(rings.status());
    if (needs_no_decoding(from) && (!has_border || stored_border) && !*rings) {
      job.stored = from.sample;
      job.bytes_allowed = can_stay_bytes(from, to, options);
    }
    PHASEBLIT_TRY(filter_.build(job, with));
    PHASEBLIT_TRY(*rings ? bounds_.build(job, with, from, to) : status{});
    copies_ = filter_.copied_from() && !(has_border && options.source) &&
              keeps_bytes(source.format, destination.format, options) &&
              alpha_of(from) != alpha_mode::straight;
    source_ = source;
    destination_ = destination;
    memory_ = options.memory;
    threads_ = thread_count(options.threads);
    decoder_ = {from, options.edge, border, filter_.is_integer(), *job.loops};
    decoder_.lines_as_stored = filter_.reads_stored();
    decoder_.stored_border = stored_border.value_or(decoder_.stored_border);
    const bool keeps_trace = will_filter_again && alpha_of(to) == alpha_mode::premultiplied;
    encoder_ = {keeps_trace ? keeping_trace(from) : from, to, options, filter_.is_integer(),
                *job.loops};
    arena counter;
    const worker measured{*this, counter};
    worker_scratch_ = counter.bytes_needed();
    return {};
  }

  [[nodiscard]] std::size_t scratch_size() const {
    return saturating_product(worker_scratch_, threads_);
  }
  [[nodiscard]] simd_level simd() const { return decoder_.loops->level; }

  PHASEBLIT_COLD status run(const const_image_view& source, const image_view& destination,
                            const run_options& options) const {
    const rect area =
        options.region.value_or(rect{0, 0, destination.width(), destination.height()});
    PHASEBLIT_TRY(check_match(source, source_, source_role));
    PHASEBLIT_TRY(check_match(destination, destination_, destination_role));
    PHASEBLIT_REQUIRE(area.fits_in(destination_.size), status_code::invalid_option,
                      "the region reaches outside the destination");
    run_scratch scratch;
    PHASEBLIT_TRY(scratch.acquire(options.scratch, scratch_size(), memory_));
    if (area.width == 0 || area.height == 0) {
      return {};
    }
    run_pieces(area, destination.depth(), threads_, scratch.data(), worker_scratch_,
               [&](arena& space, const rect& piece, std::size_t z) {
                 if (copies_) {
                   const patch from = *filter_.copied_from();
                   copy_runs(source.slice(z), destination.slice(z).sub(piece),
                             -from.x - to_position(piece.x), -from.y - to_position(piece.y),
                             decoder_.edge);
                 } else {
                   worker{*this, space}.run(source, destination, piece, z);
                 }
               });
    return {};
  }

private:
  class worker {
  public:
    PHASEBLIT_COLD worker(const blit_state& plan, arena& scratch)
        : reader_(plan.decoder_, scratch), driver_(plan.filter_, scratch),
          writer_(plan.encoder_, scratch) {
      if (plan.bounds_.is_on()) {
        limiter_.emplace(plan.bounds_, scratch);
      }
    }

    PHASEBLIT_COLD void run(const const_image_view& source, const image_view& destination,
                            const rect& area, std::size_t z) {
      for (std::size_t group = 0; group < group_count(source.format()); ++group) {
        reader_.open(channel_group(source, group));
        writer_.open(channel_group(destination, group).slice(z));
        tile_sink& stored = writer_;
        driver_.run(reader_, limiter_ ? limiter_->open(reader_, z, stored) : stored, area, z);
      }
    }

  private:
    view_reader reader_;
    filter_plan::driver driver_;
    std::optional<ringing_limiter> limiter_;
    view_writer writer_;
  };

  image_shape source_;
  image_shape destination_;
  allocator memory_;
  std::size_t threads_ = 1;
  /// Every output is a source pixel, byte for byte.
  bool copies_ = false;
  pixel_decoder decoder_;
  pixel_encoder encoder_;
  filter_plan filter_;
  ringing_bounds bounds_;
  std::size_t worker_scratch_ = 0;
};

} // namespace phaseblit::detail
