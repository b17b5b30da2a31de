// A planned blit: a resampler between a decoder and an encoder.
#pragma once

#include "../image/validate.hpp"
#include "../simd/dispatch.hpp"
#include "codec.hpp"
#include "depth_pass.hpp"
#include "options.hpp"
#include "partition.hpp"
#include "resampler.hpp"
#include "threads.hpp"
#include "view_reader.hpp"
#include "view_writer.hpp"

#include <cstddef>

namespace phaseblit::detail {

inline status check_options(const blit_options& options) {
  const auto finite = [](float value) { return is_finite(static_cast<double>(value)); };
  const colour& border = options.border;
  const window shown = options.source.value_or(window{0, 0, 1, 1});
  return first_failure(
      require(is_valid(options.edge.x) && is_valid(options.edge.y) && is_valid(options.edge.z),
              status_code::invalid_option, "edge is not an edge_mode"),
      require(finite(border.r) && finite(border.g) && finite(border.b) && finite(border.a),
              status_code::invalid_option, "the border colour is not finite"),
      require(!name_of(options.simd).empty(), status_code::invalid_option,
              "simd is not a simd_level"),
      axis_geometry::check(shown.x, shown.width), axis_geometry::check(shown.y, shown.height),
      check_threads(options.threads), check_allocator(options.memory));
}

constexpr bool is_linear_bytes(const format& f) {
  return f.sample == sample_type::u8 && f.transfer == transfer_curve::linear;
}

/// 8-bit linear output is promised to be the same at every level, so it cannot use fused
/// arithmetic.
constexpr arithmetic float_arithmetic_for(const format& destination) {
  return is_linear_bytes(destination) ? arithmetic::reproducible : arithmetic::fused;
}

inline bool can_stay_bytes(const format& source, const format& destination,
                           const blit_options& options) {
  const bool has_border =
      options.edge.x == edge_mode::border || options.edge.y == edge_mode::border;
  return is_linear_bytes(source) && is_linear_bytes(destination) &&
         alpha_of(source) != alpha_mode::straight && !unweighs(source, destination) &&
         (!has_border || as_bytes(working_colour(options.border, source)));
}

class blit_state {
public:
  status build(const image_shape& source, const image_shape& destination, const filter& with,
               const blit_options& options) {
    const bool has_depth = source.size.depth > 1 || destination.size.depth > 1;
    status built =
        first_failure(check_shape(source, source_role), check_shape(destination, destination_role),
                      check_options(options),
                      require(!has_depth || !with.is_radial(), status_code::invalid_option,
                              "the filter is radial, which needs 2D images: blit each slice"));
    if (!built) {
      return built;
    }
    source_ = source;
    destination_ = destination;
    memory_ = options.memory;
    threads_ = thread_count(options.threads);
    loops_ = &loops_for(options.simd);
    const resampling job{
        .from = source.size,
        .to = destination.size,
        .shown = options.source.value_or(window{0, 0, static_cast<double>(source.size.width),
                                                static_cast<double>(source.size.height)}),
        .edge = options.edge,
        .channels = source.format.channels(),
        .float_kind = float_arithmetic_for(destination.format),
        .bytes_allowed = !has_depth && can_stay_bytes(source.format, destination.format, options),
        .loops = loops_,
        .memory = memory_};
    built = first_failure(plane_.build(job, with), has_depth ? build_depth(job, with) : status{});
    if (built) {
      decoder_ = {source.format, options.edge, options.border, plane_.is_integer(), *loops_};
      encoder_ = {source.format, destination.format, plane_.is_integer(), *loops_};
      arena counter;
      const worker measured{*this, counter};
      worker_scratch_ = counter.bytes_needed();
    }
    return built;
  }

  [[nodiscard]] std::size_t scratch_size() const {
    return saturating_product(worker_scratch_, threads_);
  }
  [[nodiscard]] simd_level simd() const { return loops_->level; }

  status run(const const_image_view& source, const image_view& destination,
             const run_options& options) const {
    const rect area =
        options.region.value_or(rect{0, 0, destination.width(), destination.height()});
    const status valid = first_failure(
        check_match(source, source_, source_role),
        check_match(destination, destination_, destination_role),
        require(area.fits_in(destination_.size), status_code::invalid_option,
                "the region reaches outside the destination"),
        require(options.scratch.data() == nullptr || options.scratch.size() >= scratch_size(),
                status_code::scratch_too_small, "the scratch is smaller than scratch_size()"));
    if (!valid || area.width == 0 || area.height == 0) {
      return valid;
    }
    buffer<std::byte> owned;
    if (options.scratch.data() == nullptr) {
      if (const status allocated = owned.allocate(scratch_size(), memory_); !allocated) {
        return allocated;
      }
    }
    std::byte* scratch = owned.empty() ? options.scratch.data() : owned.data();
    const partition pieces{area, destination.depth(), threads_};
    run_jobs(threads_, pieces.size() * destination.depth(),
             [&](std::size_t index, std::size_t job) {
               arena space{scratch + index * worker_scratch_};
               worker{*this, space}.run(source, destination, pieces[job % pieces.size()],
                                        job / pieces.size());
             });
    return {};
  }

private:
  class worker {
  public:
    worker(const blit_state& plan, arena& scratch)
        : plan_(&plan), reader_(plan.decoder_, scratch), depth_(plan.z_, reader_, scratch),
          driver_(plan.plane_, scratch) {}

    void run(const const_image_view& source, const image_view& destination, const rect& area,
             std::size_t z) {
      view_writer writer{plan_->encoder_, destination.slice(z)};
      reader_.open(source);
      if (plan_->z_.table.taps == 0) {
        driver_.run(reader_, writer, area);
      } else {
        depth_.seek(z);
        driver_.run(depth_, writer, area);
      }
    }

  private:
    const blit_state* plan_;
    view_reader reader_;
    depth_pass depth_;
    resampler::driver driver_;
  };

  status build_depth(const resampling& job, const filter& with) {
    const result<axis_weights> weights = weights_along(2, job, with);
    result<axis_table> table = weights ? make_float_table(*weights, memory_) : weights.status();
    if (table) {
      z_.loops = loops_;
      z_.channels = job.channels;
      z_.kind = job.float_kind;
      z_.table = std::move(*table);
    }
    return table.status();
  }

  image_shape source_;
  image_shape destination_;
  allocator memory_;
  std::size_t threads_ = 1;
  const loop_table* loops_ = nullptr;
  pixel_decoder decoder_;
  pixel_encoder encoder_;
  resampler plane_;
  /// No taps for a 2D image.
  pass z_;
  std::size_t worker_scratch_ = 0;
};

} // namespace phaseblit::detail
