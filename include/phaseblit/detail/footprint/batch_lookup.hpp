// Weighs many small footprints at once, which shares the cost of each step between them.
#pragma once

#include "lookup.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <span>

namespace phaseblit::detail {

/// It lives on the stack for the length of a call.
class batch_lookup {
public:
  batch_lookup(const lookup_plan& plan, const sampled_image& image)
      : plan_(&plan), filter_(&plan.filter), decoder_(&plan.decoder), image_(&image),
        footprints_(plan.decoder) {}

  /// Many footprints of the kernel's own size. `out` is padded to whole quads.
  void many(std::span<const point> centres, std::byte* out) {
    if (plan_->patch_weights.count != 0 && !plan_->renormalises()) {
      for (std::size_t done = 0; done < centres.size(); done += most_footprints) {
        sum_patches(centres.subspan(done, (std::min)(most_footprints, centres.size() - done)),
                    out + done * quad_pixel_size);
      }
      return;
    }
    const std::size_t taps = static_cast<std::size_t>(2 * filter_->unit_reach()) + 1;
    const footprint_size size{round_up(taps, 4), taps};
    const std::size_t at_once =
        (std::min)(capacity / size.weights() * quad_outputs, most_footprints);
    for (std::size_t done = 0; done < centres.size(); done += (std::max<std::size_t>)(at_once, 1)) {
      if (at_once == 0) {
        std::memcpy(out + done * quad_pixel_size, lookup{*plan_}.one(*image_, centres[done]).data(),
                    quad_pixel_size);
      } else {
        round(centres.subspan(done, (std::min)(at_once, centres.size() - done)), size,
              out + done * quad_pixel_size);
      }
    }
  }

private:
  /// In pixels.
  static constexpr std::size_t capacity = 1024;
  static constexpr std::size_t most_footprints = 32;

  void sum_patches(std::span<const point> centres, std::byte* out) {
    std::array<patch_sample, most_footprints> patches;
    std::size_t count = 0;
    footprints_.clear();
    for (const point centre : centres) {
      if (is_finite(centre)) {
        const patch_taps columns{centre.x, plan_->patch_weights.lead};
        const patch_taps rows{centre.y, plan_->patch_weights.lead};
        footprints_.add(*image_, columns.first, rows.first, {4, 4});
        patches[count++] = {nullptr, columns.phase, rows.phase, out};
      } else {
        std::memcpy(out, decoder_->border.data(), quad_pixel_size);
      }
      out += quad_pixel_size;
    }
    const std::byte* decoded = footprints_.decode();
    for (std::size_t i = 0; i < count; ++i) {
      patches[i].corner = decoded + i * 16 * quad_pixel_size;
    }
    plan_->loops->sum_patches(plan_->patch_weights, patches.data(), count, 4 * quad_pixel_size);
  }

  void pad_weights(std::size_t count) {
    std::fill(weights_.data() + count, weights_.data() + round_up(count, block_samples), 0.0F);
    std::fill(spare_.data() + count, spare_.data() + round_up(count, block_samples), 0.0F);
  }

  void round(std::span<const point> centres, footprint_size size, std::byte* out) {
    const std::size_t quads = divide_up(centres.size(), quad_outputs);
    const double reach = filter_->unit_reach();
    std::array<quad_footprint, most_footprints / quad_outputs> placed;
    unsigned lost = 0;
    footprints_.clear();
    for (std::size_t i = 0; i < quads * quad_outputs; ++i) {
      const bool is_real = i < centres.size() && !image_->loses(centres[i], decoder_->edge);
      lost |= is_real ? 0 : 1U << i;
      const axis_taps columns{is_real ? centres[i].x : 0, reach};
      const axis_taps rows{is_real ? centres[i].y : 0, reach};
      quad_footprint& quad = placed[i / quad_outputs];
      quad.x[i % quad_outputs] = columns.first;
      quad.y[i % quad_outputs] = rows.first;
      quad.u.start[i % quad_outputs] = static_cast<float>(columns.offset);
      quad.v.start[i % quad_outputs] = static_cast<float>(rows.offset);
      footprints_.add(*image_, columns.first, rows.first, size);
    }
    const std::byte* corner = footprints_.decode();
    weigh_unstretched({placed.data(), quads}, size);
    for (std::size_t q = 0; q < quads; ++q) {
      float* weights = weights_.data() + q * size.weights();
      quad_job job{{},
                   to_position(size.columns * quad_pixel_size),
                   size,
                   weights,
                   out + q * quad_outputs * quad_pixel_size};
      for (std::size_t o = 0; o < quad_outputs; ++o, corner += size.rows * to_size(job.pitch)) {
        job.corners[o] = corner;
      }
      renormalise(placed[q], image_->view.size(), decoder_->edge, image_->combed, weights);
      filter_->loops->sum(job);
    }
    for (std::size_t i = 0; lost != 0; ++i, lost >>= 1) {
      if ((lost & 1) != 0) {
        std::memcpy(out + i * quad_pixel_size, decoder_->border.data(), quad_pixel_size);
      }
    }
  }

  /// The kernel is evaluated once for them all: if it is separable, along just one row and column.
  void weigh_unstretched(std::span<quad_footprint> quads, footprint_size size) {
    constexpr quad_floats still{};
    constexpr quad_floats steps{-1, -1, -1, -1};
    const footprint_loops& loops = *filter_->loops;
    const bool radial = filter_->is_radial();
    const std::size_t line = size.columns * quad_outputs;
    const std::size_t each = radial ? size.weights() : 2 * line;
    float* values = radial ? weights_.data() : spare_.data();
    for (std::size_t q = 0; q < quads.size(); ++q) {
      quads[q].size = size;
      const tap_ramp u{quads[q].u.start, steps, still};
      const tap_ramp v{quads[q].v.start, radial ? still : steps, radial ? steps : still};
      loops.place_taps(u, v, {size.columns, radial ? size.rows : 1}, values + q * each,
                       radial ? nullptr : values + q * each + line);
    }
    pad_weights(quads.size() * each);
    filter_->evaluate(radial, values, quads.size() * each);
    for (std::size_t q = 0; !radial && q < quads.size(); ++q) {
      loops.cross(values + q * each, values + q * each + line, size,
                  weights_.data() + q * size.weights());
    }
  }

  const lookup_plan* plan_;
  const footprint_filter* filter_;
  const pixel_decoder* decoder_;
  const sampled_image* image_;
  footprint_list<capacity> footprints_;
  alignas(cache_line) std::array<float, capacity> weights_;
  alignas(cache_line) std::array<float, capacity> spare_;
};

} // namespace phaseblit::detail
