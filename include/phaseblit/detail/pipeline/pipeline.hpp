// The one way from a source view to a destination view:
//
//   reader -> engine -> limiter -> writer (divide by alpha, clamp, swizzle, curve, dither)
//
// It owns the codecs, the scratch and the threads. A client gives it formats and an engine.
#pragma once

#include "../base/partition.hpp"
#include "../base/scratch.hpp"
#include "../pixels/byte_copy.hpp"
#include "../pixels/channel_groups.hpp"
#include "../pixels/view_reader.hpp"
#include "../pixels/view_writer.hpp"
#include "anti_ringing.hpp"
#include "planned_filter.hpp"
#include "request.hpp"

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// The formats that pixels have on their way through a pipeline.
struct pixel_route {
  /// What the reader decodes.
  format source;
  /// The working pixel that lies beyond a border edge.
  std::array<float, 4> border;
  /// The format whose working pixels the engine makes.
  format made;
  format destination;
  /// The engine takes its pixels straight from the reader, so it may ask for stored samples.
  bool is_direct = true;
  bool dithers_alpha = true;
  /// A pixel that is only picked may be copied as it is stored.
  bool copies_bytes = false;
};

PHASEBLIT_COLD inline pixel_route route_between(const format& source, const format& destination,
                                                const colour& border = {}) {
  const format from = group_format(source);
  return {from, working_colour(group_border(border, source), from), from,
          group_format(destination)};
}

class pipeline {
public:
  pipeline() = default;

  /// The options have been checked.
  PHASEBLIT_COLD pipeline(const pixel_route& route, const blit_options& options, engine with)
      : engine_(std::move(with)), decoder_(route.source, options.edge, route.border,
                                           engine_.facts.reads_integers, loops_for(options.simd)),
        encoder_(route.made, route.destination, options, engine_.facts.writes_stored,
                 *decoder_.loops, route.dithers_alpha),
        threads_(thread_count(options.threads)), memory_(options.memory) {
    decoder_.lines_as_stored = engine_.facts.reads_stored;
    decoder_.stored_border = as_stored(route.border, route.source).value_or(decoder_.stored_border);
  }

  /// With the quickest engine for a filter that meets the contract. `must_limit` keeps anti-ringing
  /// on even if the filter itself does not ring.
  PHASEBLIT_COLD status plan(const pixel_route& route, const blit_options& options, filter_job job,
                             const filter& with, bool must_limit = false) {
    bool limits = must_limit;
    if (options.anti_ringing && !must_limit) {
      PHASEBLIT_TRY(assign(limits, has_negative_lobe(job, with)));
    }
    const bool mends_fringes = !limits && defringes(with, route.made, route.destination);
    const bool among_bytes = finds_ranges_as_bytes(job, route.source, route.destination,
                                                   mends_fringes && job.needs_floats);
    const bool has_border =
        options.edge.x == edge_mode::border || options.edge.y == edge_mode::border;
    const bool gives_stored =
        route.is_direct && (!limits || among_bytes) &&
        (!has_border || (needs_no_decoding(route.source) && as_stored(route.border, route.source)));
    job.lines = gives_stored ? line_form_of(route.source) : line_form::f32;
    job.takes_lines = line_form_of(route.destination) == job.lines && !job.needs_floats &&
                      !limits && !mends_fringes && only_encodes(options);
    if (gives_stored && needs_no_decoding(route.source)) {
      job.stored = route.source.sample;
      const format& to = route.destination;
      const bool only_rounds = to.transfer == transfer_curve::linear && !unweighs(route.made, to) &&
                               options.dither == dither_mode::none && !options.clamp;
      job.bytes_allowed = only_rounds && is_linear_bytes(route.source) && is_linear_bytes(to);
      if (only_rounds && !job.needs_floats &&
          (to.sample == sample_type::f16 || (to.sample == sample_type::u16 && job.is_finite))) {
        job.encoded = to.sample;
      }
    }
    if (needs_no_decoding(route.source) && route.source.sample == sample_type::f32) {
      job.stored = sample_type::f32;
    }
    job.whole_bands = job.whole_bands || limits;
    pixel_picks picks;
    result<engine> made = plan_filter(job, with, route.copies_bytes ? &picks : nullptr);
    PHASEBLIT_TRY(made.status());
    *this = {route, options, *std::move(made)};
    picks_ = std::move(picks);
    // An output that has one tap keeps that pixel's colour.
    if (!limits && !(mends_fringes && facts().reach != 1)) {
      return {};
    }
    const range_use limited =
        divides_colour(route.made, route.destination) ? range_use::weighed : range_use::samples;
    ranges_.has_stored_lines = facts().reads_stored;
    return plan_ranges(job, with, route.made, limits ? limited : range_use::fringes,
                       among_bytes && gives_stored, ranges_);
  }

  [[nodiscard]] const engine_facts& facts() const { return engine_.facts; }
  [[nodiscard]] const pixel_decoder& decoder() const { return decoder_; }
  [[nodiscard]] bool has_limiter() const { return ranges_.loops != nullptr; }
  [[nodiscard]] bool limits_ringing() const {
    return has_limiter() && ranges_.use != range_use::fringes;
  }

  /// One thread's stages. Most clients only `run` them; a mip chain puts its own between.
  struct worker {
    PHASEBLIT_COLD worker(const pipeline& plan, arena& scratch)
        : reader(plan.decoder_, scratch), maker(plan.engine_.start(scratch)),
          writer(plan.encoder_, scratch) {
      if (plan.has_limiter()) {
        limiter.emplace(plan.ranges_, scratch);
      }
    }

    PHASEBLIT_COLD void run(const const_image_view& source, const image_view& destination,
                            const rect& region, std::size_t z) {
      for (std::size_t group = 0; group < group_count(destination.format()); ++group) {
        if (source.data() != nullptr) {
          reader.open(channel_group(source, group));
        }
        writer.open(channel_group(destination, group).slice(z));
        tile_sink& stored = writer;
        maker->run(reader, limiter ? limiter->open(reader, z, stored) : stored, region, z);
      }
    }

    view_reader reader;
    engine_worker* maker;
    std::optional<ringing_limiter> limiter;
    view_writer writer;
  };

  /// For all of its threads.
  [[nodiscard]] std::size_t scratch_size() const {
    arena counter;
    const worker counted{*this, counter};
    return saturating_product(counter.bytes_needed(), threads_);
  }

  /// The views have been checked. `source` is empty for an engine that reads none.
  PHASEBLIT_COLD status run(const const_image_view& source, const image_view& destination,
                            const run_options& options = {}) const {
    const rect area =
        options.region.value_or(rect{0, 0, destination.width(), destination.height()});
    PHASEBLIT_REQUIRE(area.fits_in(destination.size()), status_code::invalid_option,
                      "the region reaches outside the destination");
    const std::size_t bytes = scratch_size();
    run_scratch scratch;
    PHASEBLIT_TRY(scratch.acquire(options.scratch, bytes, memory_));
    if (area.width == 0 || area.height == 0) {
      return {};
    }
    run_regions({area, destination.depth(), threads_, facts().is_uneven}, destination.depth(),
                threads_, scratch.data(), bytes / threads_,
                [&](arena& space, const rect& region, std::size_t z) {
                  if (!picks_.empty()) {
                    picks_.copy(source.slice(z), destination.slice(z), region);
                  } else {
                    worker{*this, space}.run(source, destination, region, z);
                  }
                });
    return {};
  }

private:
  engine engine_;
  pixel_decoder decoder_;
  pixel_encoder encoder_;
  range_plan ranges_;
  pixel_picks picks_;
  std::size_t threads_ = 1;
  allocator memory_;
};

} // namespace phaseblit::detail
