// Weighs one footprint of any size, with little stack.
#pragma once

#include "footprint_filter.hpp"
#include "footprint_list.hpp"
#include "quad_window.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

struct lookup_plan {
  footprint_filter filter;
  pixel_decoder decoder;
  const sample_loops* loops = nullptr;
  /// Null if the kernel has no curve, or the level has no vectors.
  slab_sums (*sum_slab)(const slab_job&) = nullptr;
  phase_polynomials patch_weights;

  status build(const phaseblit::filter& with, const format& stored, edge_modes edge,
               const working_pixel& border, const execution& how) {
    PHASEBLIT_TRY(filter.build_stretchable(with, how));
    decoder = {stored, how, edge, border};
    loops = &sample_loops_for(how.simd);
    sum_slab = filter.curve().count != 0 ? loops->sum_slab[filter.is_radial() ? 1 : 0] : nullptr;
    if (!filter.is_radial()) {
      const any_kernel k = quickened(with.along(0).resample(), how.memory);
      PHASEBLIT_TRY(k.validate());
      patch_weights = phase_fitter{k}.fit();
    }
    return {};
  }

  /// Whether `patch_weights` serves the four by four pixels from (x, y).
  [[nodiscard]] bool is_patch(const sampled_image& image, position x, position y) const {
    return patch_weights.count != 0 && (!renormalises() || image.is_clear_of_edges(x, y, {4, 4}));
  }

  [[nodiscard]] bool renormalises() const {
    return decoder.edge.x == edge_mode::renormalise || decoder.edge.y == edge_mode::renormalise;
  }
};

/// A footprint is cut into slabs of four rows. Each row starts where the footprint does, so a long,
/// slanting ellipse reads only a part of its box. It lives for the length of a call.
class lookup {
public:
  explicit lookup(const lookup_plan& plan)
      : plan_(&plan), filter_(&plan.filter), decoder_(&plan.decoder), pixels_(plan.decoder) {}

  /// With the kernel at its own size.
  PHASEBLIT_INLINE working_pixel one(const sampled_image& image, point centre) {
    if (image.loses(centre, decoder_->edge)) {
      return decoder_->border;
    }
    const patch_taps columns{centre.x, plan_->patch_weights.lead};
    const patch_taps rows{centre.y, plan_->patch_weights.lead};
    if (!plan_->is_patch(image, columns.first, rows.first)) {
      return sum(image, centre, {}, {filter_->unit_reach(), filter_->unit_reach()});
    }
    pixels_.clear();
    pixels_.add(image, columns.first, rows.first, {4, 4});
    working_pixel made;
    const patch_sample patch{pixels_.decode(), columns.phase, rows.phase,
                             reinterpret_cast<std::byte*>(made.data())};
    plan_->loops->sum_patches(plan_->patch_weights, &patch, 1, 4 * quad_pixel_size);
    return made;
  }

  working_pixel one(const sampled_image& image, point centre, const ellipse& shape) {
    return image.loses(centre, decoder_->edge)
               ? decoder_->border
               : sum(image, centre, shape, filter_->reach_of(shape));
  }

  /// Bilinear samples of two images, with `share` of the second. `uv` is in shares of their sizes.
  working_pixel blend(const sampled_image& first, const sampled_image& second, point uv,
                      float share) {
    if (first.loses({uv.x * first.size.x, uv.y * first.size.y}, decoder_->edge)) {
      return decoder_->border;
    }
    std::array<float, 8> weights;
    pixels_.clear();
    add_bilinear(first, uv, 1 - share, weights.data());
    add_bilinear(second, uv, share, weights.data() + 4);
    const std::byte* decoded = pixels_.decode();
    working_pixel blended{};
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < weights.size(); ++i) {
      working_pixel pixel;
      std::memcpy(pixel.data(), decoded + i * quad_pixel_size, quad_pixel_size);
      for (std::size_t c = 0; c < pixel.size(); ++c) {
        blended[c] += weights[i] * pixel[c];
      }
    }
    return blended;
  }

private:
  static constexpr std::size_t slab_rows = quad_outputs;
  static constexpr std::size_t widest_slab = block_samples / slab_rows;

  /// Row j of a footprint has `columns` taps, from `start + j * slope` along its box. Those two
  /// have `position_bits`.
  struct chords {
    std::size_t columns;
    std::int64_t start = 0;
    std::int64_t slope = 0;
  };

  [[nodiscard]] chords chords_of(const ellipse& shape, const axis_taps& columns,
                                 const axis_taps& rows) const {
    if (columns.count <= 8) {
      return {round_up(columns.count, 4)};
    }
    const symmetric_matrix& s = shape.from_circle;
    const double per_tall = 1 / (s.xy * s.xy + s.yy * s.yy);
    const double slope = s.xy * (s.xx + s.yy) * per_tall;
    const double half = filter_->radius() * (filter_->is_radial() ? 1.001 : 1.415) *
                        (s.xx * s.yy - s.xy * s.xy) * std::sqrt(per_tall);
    const std::size_t widest = round_up(static_cast<std::size_t>(2 * half) + 1, 4);
    return widest < columns.count
               ? chords{widest, fixed_reach(columns.offset - slope * rows.offset - half + 1),
                        fixed_reach(slope)}
               : chords{round_up(columns.count, 4)};
  }

  /// Clamping and renormalising come to the same for two taps.
  PHASEBLIT_INLINE void add_bilinear(const sampled_image& image, point uv, float share,
                                     float* weights) {
    constexpr double reach = 1 - 0x1p-21;
    const axis_taps columns{uv.x * image.size.x, reach};
    const axis_taps rows{uv.y * image.size.y, reach};
    pixels_.add(image, columns.first, rows.first, {2, 2});
    const auto right = static_cast<float>(columns.offset);
    const float lower = share * static_cast<float>(rows.offset);
    weights[0] = (share - lower) * (1 - right);
    weights[1] = (share - lower) * right;
    weights[2] = lower * (1 - right);
    weights[3] = lower * right;
  }

  PHASEBLIT_NOINLINE working_pixel sum(const sampled_image& image, point centre,
                                       const ellipse& shape, point reach) {
    const axis_taps columns{centre.x, reach.x};
    const axis_taps rows{centre.y, reach.y};
    const chords cut = chords_of(shape, columns, rows);
    const position last_start = (std::max<position>)(to_position(columns.count - cut.columns), 0);
    const footprint_size box{to_size(last_start) + cut.columns, rows.count};
    const bool is_inside = image.holds(columns.first, rows.first, box);
    const bool is_plain =
        plan_->sum_slab != nullptr &&
        (!plan_->renormalises() || image.is_clear_of_edges(columns.first, rows.first, box));
    const auto [xx, xy, yy] = shape.to_circle;
    slab_job slab{};
    slab.across = {static_cast<float>(-xx), static_cast<float>(-xy)};
    slab.down = {static_cast<float>(-xy), static_cast<float>(-yy)};
    slab.curve = &filter_->curve();
    long_sum sums;
    for (std::size_t top = 0; top < rows.count; top += slab_rows) {
      const auto start_of = [&](std::size_t row) {
        return std::clamp<position>(whole_pixels(cut.start + to_position(row) * cut.slope), 0,
                                    last_start);
      };
      for (std::size_t done = 0; done < cut.columns; done += widest_slab) {
        const position left = start_of(top) + to_position(done);
        slab.columns = (std::min)(cut.columns - done, widest_slab);
        pixels_.clear();
        PHASEBLIT_UNROLL
        for (std::size_t o = 0; o < slab_rows; ++o) {
          slab.starts[o] = static_cast<std::int32_t>(start_of(top + o) - start_of(top));
          // A row past the last has no weight. It repeats the last, which spreads no more NaN.
          pixels_.add(image, columns.first + left + slab.starts[o],
                      rows.first + to_position((std::min)(top + o, rows.count - 1)),
                      {slab.columns, 1}, is_inside);
        }
        const point offset{columns.offset - to_double(left),
                           rows.offset - to_double(to_position(top))};
        slab.first = {static_cast<float>(xx * offset.x + xy * offset.y),
                      static_cast<float>(xy * offset.x + yy * offset.y)};
        slab.pixels = pixels_.decode();
        if (is_plain) {
          const slab_sums made = plan_->sum_slab(slab);
          sums.add(made.colour,
                   (made.weights[0] + made.weights[1]) + (made.weights[2] + made.weights[3]));
        } else {
          add_weighed(image, slab, columns.first + left, rows.first + to_position(top), sums);
        }
      }
    }
    return sums.mean();
  }

  /// By way of weights in memory, for kernels that have no curve and for renormalised edges. The
  /// slab's first row starts at (x, y).
  PHASEBLIT_NOINLINE void add_weighed(const sampled_image& image, const slab_job& slab, position x,
                                      position y, long_sum& sums) const {
    std::array<float, 2 * block_samples> weights{};
    quad_footprint quad{};
    quad.size = {slab.columns, 1};
    quad_job job{{}, 0, quad.size, weights.data(), nullptr};
    for (std::size_t o = 0; o < slab_rows; ++o) {
      quad.x[o] = x + slab.starts[o];
      quad.y[o] = y + to_position(o);
      for (std::size_t axis = 0; axis < 2; ++axis) {
        tap_ramp& ramp = axis == 0 ? quad.u : quad.v;
        ramp.across[o] = slab.across[axis];
        ramp.start[o] = slab.first[axis] + static_cast<float>(o) * slab.down[axis] +
                        static_cast<float>(slab.starts[o]) * slab.across[axis];
      }
      job.corners[o] = slab.pixels + o * slab.columns * quad_pixel_size;
    }
    filter_->weigh(quad, weights.data(), weights.data() + block_samples);
    renormalise(quad, image.view.size(), decoder_->edge, image.combed, weights.data());
    long_sum::add_quad(*filter_->loops, job, &sums, 0);
  }

  const lookup_plan* plan_;
  const footprint_filter* filter_;
  const pixel_decoder* decoder_;
  footprint_list<slab_rows * widest_slab> pixels_;
};

} // namespace phaseblit::detail
