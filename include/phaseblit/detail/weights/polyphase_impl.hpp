// Samples a filter into a polyphase table (Crochiere and Rabiner, 1983). A composite is the
// resampling filter of Heckbert, "Fundamentals of Texture Mapping and Image Warping" (1989).
#pragma once

#include "../../lut/polyphase.hpp"
#include "central_lobe.hpp"
#include "geometry.hpp"
#include "sampled_kernel.hpp"
#include "weight_checks.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {
namespace detail {

class lut_builder {
public:
  lut_builder(const axis_geometry& geometry, const allocator& memory)
      : geometry_(geometry), memory_(memory) {}

  /// The filter's values, or its slopes, at each tap: not yet normalised.
  status sample(const axis_filter& along, bool slopes) {
    const any_kernel& resample = along.resample();
    const any_kernel* reconstruct = along.reconstruct();
    if (reconstruct == nullptr) {
      return sample(resample, slopes,
                    resample.traits().stretches ? geometry_.larger_unit()
                                                : geometry_.source_unit());
    }
    if (resample.target<dirac>() != nullptr) {
      return sample(*reconstruct, slopes, geometry_.source_unit());
    }
    if (reconstruct->target<dirac>() != nullptr) {
      return sample(resample, slopes, geometry_.output_unit());
    }
    return sample(along.joined(geometry_.scale(), memory_), slopes, geometry_.source_unit());
  }

  result<polyphase_lut> normalised(status (*normalise_row)(std::span<double>)) && {
    for (std::size_t phase = 0; phase < lut_.phases(); ++phase) {
      PHASEBLIT_TRY(normalise_row(row(phase)));
    }
    drop_empty_taps();
    return std::move(lut_);
  }

private:
  std::span<double> row(std::size_t phase) {
    return {lut_.weights_.data() + phase * lut_.taps_, lut_.taps_};
  }

  status sample(const any_kernel& given, bool slopes, double unit) {
    const any_kernel quick = quickened(given, memory_);
    PHASEBLIT_TRY(quick.validate());
    sampled_kernel k{&quick, slopes};
    PHASEBLIT_TRY(place(k, unit));
    PHASEBLIT_TRY(k.prepare_for(lut_.weights_.size(), memory_));
    // What is left of a zero crossing must not count, or it would tint transparent regions.
    const double negligible = 1e-13 * abs(value_of(k, 0));
    for (std::size_t phase = 0; phase < lut_.phases(); ++phase) {
      position pixel = lut_.first_[phase];
      for (double& weight : row(phase)) {
        weight = value_of(k, geometry_.distance(phase, pixel++, unit));
        weight = is_finite(weight) && abs(weight) < negligible ? 0 : weight;
      }
    }
    return {};
  }

  /// Finds each phase's first pixel and the number of taps, and allocates the table.
  status place(const sampled_kernel& k, double unit) {
    const std::size_t phases = geometry_.phases();
    const double radius = k.radius();
    const double reach = radius * unit / geometry_.source_unit();
    PHASEBLIT_REQUIRE((2 * reach + 1) * to_double(phases) <= to_double(max_lut_weights),
                      table_too_large);
    PHASEBLIT_TRY(lut_.first_.allocate(phases, memory_));
    // A pixel exactly at the radius is a tap only if the kernel is not yet zero there.
    const bool open_above = !(abs(value_of(k, radius)) > 0);
    const bool open_below = !(abs(value_of(k, -radius)) > 0);
    position taps = 1;
    for (std::size_t phase = 0; phase < phases; ++phase) {
      auto [first, last] = geometry_.within(phase, radius, unit);
      first += open_above && geometry_.distance(phase, first, unit) >= radius ? 1 : 0;
      last -= open_below && geometry_.distance(phase, last, unit) <= -radius ? 1 : 0;
      lut_.first_[phase] = first;
      taps = (std::max)(taps, last - first + 1);
    }
    lut_.taps_ = to_size(taps);
    lut_.period_ = geometry_.period();
    return lut_.weights_.allocate(phases * lut_.taps_, memory_);
  }

  /// Only taps that every phase leaves empty go, so that `first` never decreases.
  void drop_empty_taps() {
    std::size_t begin = lut_.taps_;
    std::size_t end = 0;
    for (std::size_t phase = 0; phase < lut_.phases(); ++phase) {
      for (std::size_t tap = 0; tap < lut_.taps_; ++tap) {
        if (abs(row(phase)[tap]) > 0) {
          begin = (std::min)(begin, tap);
          end = (std::max)(end, tap + 1);
        }
      }
    }
    double* kept = lut_.weights_.data();
    for (std::size_t phase = 0; phase < lut_.phases(); ++phase) {
      for (const double weight : row(phase).subspan(begin, end - begin)) {
        *kept++ = weight;
      }
      lut_.first_[phase] += to_position(begin);
    }
    lut_.taps_ = end - begin;
  }

  axis_geometry geometry_;
  allocator memory_;
  polyphase_lut lut_;
};

PHASEBLIT_API result<polyphase_lut> make_central_lobe_lut(const axis_geometry& geometry,
                                                          const axis_filter& along,
                                                          const allocator& memory) {
  lut_builder builder{geometry, memory};
  PHASEBLIT_TRY(builder.sample(along, false));
  return std::move(builder).normalised(keep_central_lobe);
}

} // namespace detail

PHASEBLIT_API result<polyphase_lut> make_polyphase_lut(std::size_t in, std::size_t out,
                                                       const axis_filter& along,
                                                       const lut_options& options) {
  const double length = options.length.value_or(static_cast<double>(in));
  PHASEBLIT_REQUIRE(in != 0 && out != 0 && in <= max_extent && out <= max_extent,
                    status_code::invalid_extent,
                    "the table's in or out extent is empty or above max_extent");
  PHASEBLIT_TRY(detail::axis_geometry::check_window(options.start, length));
  PHASEBLIT_TRY(detail::check_filter(along));
  detail::lut_builder builder{{options.start, length, out}, options.memory};
  PHASEBLIT_TRY(builder.sample(along, false));
  return std::move(builder).normalised(detail::normalise);
}

} // namespace phaseblit
