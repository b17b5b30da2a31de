// The one way from a source view to a destination view:
//
//   reader -> engine -> limiter -> writer (divide by alpha, clamp, swizzle, curve, dither)
//
// It owns the codecs, the scratch and the sharing of work. A client gives it formats and an engine.
#pragma once

#include "../base/partition.hpp"
#include "../base/scratch.hpp"
#include "../pixels/byte_copy.hpp"
#include "../pixels/view_source.hpp"
#include "../pixels/view_writer.hpp"
#include "../pixels/widening_sink.hpp"
#include "anti_ringing.hpp"
#include "planned_filter.hpp"
#include "request.hpp"

#include <array>
#include <cstddef>
#include <string_view>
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
  /// The results are also kept, so they must reach the sink as floats.
  bool is_filtered_again = false;
  bool dithers_alpha = true;
  /// A pixel that is only picked may be copied as it is stored, with its channels moved.
  bool copies_bytes = false;
  /// The source has four bytes and no border, and its alpha is the same under all that a run makes.
  bool has_even_alpha = false;
};

PHASEBLIT_COLD inline pixel_route route_between(const format& source, const format& destination,
                                                const colour& border = {}) {
  const format from = group_format(source);
  return {from, working_colour(group_border(border, source), from), from,
          group_format(destination)};
}

class pipeline {
public:
  PHASEBLIT_COLD pipeline() = default;

  /// The options have been checked.
  PHASEBLIT_COLD pipeline(const pixel_route& route, const blit_options& options, engine with)
      : engine_(std::move(with)) {
    join(route, options);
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
                                                   mends_fringes && route.is_filtered_again);
    const bool limits_bytes = limits && stored_form_of(route.source).has(sample_form::u8);
    list_forms(route, options, !limits || among_bytes || limits_bytes, limits || mends_fringes,
               job);
    if (limits_bytes) {
      job.takes =
          forms_taken(route.made, route.destination, options, false).only({sample_form::i16});
    }
    job.whole_bands = job.whole_bands || limits;
    if (alpha_of(route.made) != alpha_mode::independent && job.channels > 1) {
      job.alpha = alpha_index(route.made);
    }
    const bool may_pick = route.copies_bytes && (job.forced.empty() || job.forced == "picks");
    PHASEBLIT_TRY(plan_filter(job, with, may_pick ? &picks_ : nullptr, engine_));
    if (!picks_.empty()) {
      picks_.moves = {route.source.order, route.destination, options.swizzle, *job.loops};
    }
    join(route, options);
    const auto volume = [](const extent& size) { return size.width * size.height * size.depth; };
    work_of_output_ = (1 + volume(job.from) / volume(job.to)) * (with.is_radial() ? 8 : 1);
    // An output that has one tap keeps that pixel's colour.
    if (!limits && !(mends_fringes && facts().reach != 1)) {
      return {};
    }
    const range_use limited =
        divides_colour(route.made, route.destination) ? range_use::weighed : range_use::samples;
    ranges_.has_stored_lines = decoder_.has_stored_lines();
    ranges_.load_bytes =
        decoder_.is_integer() ? job.loops->codec.load[index_of(sample_type::u8)] : nullptr;
    return plan_ranges(job, with, route.made, limits ? limited : range_use::fringes,
                       among_bytes && job.gives.meets(straight_forms), ranges_);
  }

  [[nodiscard]] const engine_facts& facts() const { return engine_.facts; }
  [[nodiscard]] const pixel_decoder& decoder() const { return decoder_; }
  [[nodiscard]] const execution& how() const { return execution_; }
  [[nodiscard]] std::size_t threads() const { return execution_.thread_count(); }
  [[nodiscard]] bool has_limiter() const { return ranges_.loops != nullptr; }
  [[nodiscard]] bool limits_ringing() const {
    return has_limiter() && ranges_.use != range_use::fringes;
  }

  [[nodiscard]] std::string_view engine_name() const {
    return picks_.empty() ? facts().name.data() : "picks";
  }

  /// All that making `region` may ask its source for, before the edge modes apply.
  [[nodiscard]] source_area source_of(const rect& region) const {
    if (!picks_.empty()) {
      return picks_.source_of(region);
    }
    const source_area read = engine_.source_of(region);
    std::array<source_span, 2> spans{read.columns(), read.rows()};
    for (std::size_t x = region.x; has_limiter() && x < region.x + region.width; ++x) {
      spans[0] = joined(spans[0], ranges_.spans[0][x]);
    }
    for (std::size_t y = region.y; has_limiter() && y < region.y + region.height; ++y) {
      spans[1] = joined(spans[1], ranges_.spans[1][y]);
    }
    return area_of(spans[0], spans[1]);
  }

  /// One thread's stages after the source. A mip chain puts its own between them.
  struct worker {
    PHASEBLIT_COLD worker(const pipeline& plan, arena& scratch)
        : maker(plan.engine_.start(scratch)),
          widening(plan.facts().writes == sample_form::i16
                       ? scratch.make<widening_sink>(plan.decoder_)
                       : nullptr),
          limiter(plan.has_limiter() ? scratch.make<ringing_limiter>(plan.ranges_) : nullptr),
          writer(plan.encoder_, scratch) {}

    void make(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) const {
      maker.run(source, widening != nullptr ? widening->open(sink) : sink, region, z);
    }

    engine_worker maker;
    widening_sink* widening;
    ringing_limiter* limiter;
    view_writer writer;
  };

  /// For all of its threads.
  [[nodiscard]] PHASEBLIT_COLD std::size_t
  scratch_size(const tile_supply& source = view_supply{}) const {
    arena counter;
    source.start(decoder_, 0, counter);
    const worker counted{*this, counter};
    return saturating_product(counter.bytes_needed(), threads());
  }

  /// As a whole call. The views have been checked. `source` is empty for an engine that reads none.
  PHASEBLIT_COLD status run(const const_image_view& source, const image_view& destination,
                            const run_options& options = {}) const {
    team crew{execution_, options.progress};
    return run(crew, source, destination, options);
  }

  /// As a step of a call, whose team is no larger than was planned.
  status run(team& crew, const held_source& source, const held_destination& destination,
             const run_options& options = {}) const {
    return run_supplied(crew, view_supply{source}, destination, options,
                        picks_.empty() ? nullptr : &source);
  }

  /// If `picked` is not null, its pixels are copied in place of those of `source`.
  PHASEBLIT_COLD status run_supplied(team& crew, const tile_supply& source,
                                     const held_destination& destination,
                                     const run_options& options = {},
                                     const held_source* picked = nullptr) const {
    // An engine that walks through the slices takes a thread's share of them in each job.
    const bool walks = facts().depth_tile[0] != 0;
    const std::size_t groups = group_count(destination.whole.format());
    const extent most = walks ? extent{facts().depth_tile[0], facts().depth_tile[1]}
                              : tile_for_groups(destination.whole, work_of_output_);
    const std::size_t depth = destination.whole.depth();
    const std::size_t walk = walks ? divide_up(depth, crew.workers()) : 1;
    return share_out(crew, destination.whole.size(), walk, options, scratch_size(source),
                     [&](arena& space, const rect& region, std::size_t job) {
                       if (picked != nullptr) {
                         picks_.copy(picked->slice(job), destination.slice(job), region);
                         return;
                       }
                       for_each_tile(
                           region, most.width,
                           [&](const rect& part) {
                             for (std::size_t group = 0; group < groups; ++group) {
                               const held_destination channels = destination.group(group);
                               runner stages{*this, source, group, space};
                               for (std::size_t z = job * walk;
                                    z < (std::min)(depth, (job + 1) * walk); ++z) {
                                 stages.make(channels, part, z);
                               }
                             }
                           },
                           most.height);
                     });
  }

  /// Calls `work(scratch, region, job)` for each `walk` slices. The planned threads have `bytes` of
  /// scratch between them.
  template <std::invocable<arena&, rect, std::size_t> Work>
  status share_out(team& crew, const extent& size, std::size_t walk, const run_options& options,
                   std::size_t bytes, const Work& work) const {
    return share_out(crew, size, walk, options, bytes, &work,
                     [](const void* own, arena& space, const rect& region, std::size_t z) {
                       (*static_cast<const Work*>(own))(space, region, z);
                     });
  }

  /// All of one thread's stages, for one group of channels.
  class runner {
  public:
    PHASEBLIT_COLD runner(const pipeline& plan, const tile_supply& supply, std::size_t group,
                          arena scratch)
        : source_(supply.start(plan.decoder_, group, scratch)), stages_(plan, scratch) {}

    PHASEBLIT_COLD void make(const held_destination& destination, const rect& region, std::size_t z,
                             float even_alpha = 1) {
      source_->even_alpha = even_alpha;
      stages_.writer.open(destination.slice(z));
      tile_sink& stored = stages_.writer;
      stages_.make(*source_,
                   stages_.limiter != nullptr ? stages_.limiter->open(*source_, z, stored) : stored,
                   region, z);
    }

  private:
    tile_source* source_;
    worker stages_;
  };

private:
  PHASEBLIT_COLD status share_out(team& crew, const extent& size, std::size_t walk,
                                  const run_options& options, std::size_t bytes, const void* work,
                                  void (*call)(const void*, arena&, const rect&,
                                               std::size_t)) const {
    const rect area = options.region.value_or(rect{0, 0, size.width, size.height});
    PHASEBLIT_REQUIRE(area.fits_in(size), "the region reaches outside the destination");
    run_scratch scratch;
    PHASEBLIT_TRY(scratch.acquire(options.scratch, bytes, execution_.memory));
    if (area.width == 0 || area.height == 0) {
      return {};
    }
    PHASEBLIT_ASSERT(crew.workers() <= threads());
    const std::size_t pixels =
        saturating_product(area.width * area.height * size.depth, work_of_output_);
    const std::size_t jobs = divide_up(size.depth, walk);
    return run_regions(
        crew, crew.workers_for(pixels), {area, jobs, crew.regions_for(pixels), facts().is_uneven},
        jobs, {scratch.data(), bytes / threads()},
        [&](arena& space, const rect& region, std::size_t z) { call(work, space, region, z); });
  }

  /// Lists the reader's forms and the writer's, less those that a stage between them cannot pass
  /// on.
  static void list_forms(const pixel_route& route, const blit_options& options,
                         bool may_read_stored, bool mends, filter_job& job) {
    if (route.is_direct && may_read_stored) {
      job.gives = forms_given(route.source, options.edge, route.border);
      if (route.has_even_alpha && route.source.transfer == transfer_curve::srgb) {
        job.gives.add(sample_form::even_srgba8);
      }
    }
    if (!mends) {
      // A last pass that encodes was measured only for sources that need no decoding.
      const form_set forms =
          forms_taken(route.made, route.destination, options, route.has_even_alpha);
      job.takes = route.is_filtered_again
                      ? forms.only({sample_form::i16})
                      : (job.gives.meets(plain_forms)
                             ? forms
                             : forms.only({sample_form::srgb8, sample_form::straight_rgba8,
                                           sample_form::straight_srgba8}));
    }
    if (stored_form_of(route.source).has(sample_form::f32)) {
      job.gives.add(sample_form::f32);
    }
  }

  PHASEBLIT_COLD void join(const pixel_route& route, const blit_options& options) {
    execution_ = execution{options}.settled();
    decoder_ = {route.source, execution_, options.edge, route.border, facts().reads};
    encoder_ = {route.made,     route.destination, options,
                facts().writes, *decoder_.loops,   route.dithers_alpha};
  }

  engine engine_;
  pixel_decoder decoder_;
  pixel_encoder encoder_;
  range_plan ranges_;
  pixel_picks picks_;
  execution execution_;
  /// In pixels read and written. Engines that are not filters do far more for each.
  std::size_t work_of_output_ = 16;
};

} // namespace phaseblit::detail
