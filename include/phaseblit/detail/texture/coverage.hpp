// Alpha coverage: the share of texels that pass an alpha test, and the scale that restores it.
// The idea is from Castano, "Computing Alpha Mipmaps" (2010).
#pragma once

#include "../../core/status.hpp"
#include "../../image/half.hpp"
#include "../../image/view.hpp"
#include "../base/arithmetic.hpp"
#include "../base/bits.hpp"
#include "../base/failures.hpp"
#include "../base/numbers.hpp"
#include "../base/team.hpp"
#include "../formats/fields.hpp"
#include "../formats/format_rules.hpp"
#include "../simd/alpha_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

inline status check_coverage_reference(float reference) {
  return fail_unless(is_within(static_cast<double>(reference), 0, 1) && reference < 1,
                     "the alpha coverage reference is not in [0, 1)");
}

inline status check_coverage(const format& source, const format& destination, float reference) {
  PHASEBLIT_TRY(check_coverage_reference(reference));
  return fail_unless(
      source.has_alpha() && destination.has_alpha(),
      "alpha coverage needs an alpha channel in both the source and the destination");
}

/// The test `stored alpha > reference`, for an alpha that is yet to be stored as `f`.
inline alpha_scaling alpha_test(const format& f, float reference) {
  reference = std::fabs(reference); // The code below would take -0 for a large number.
  if (f.sample == sample_type::f32 || f.block_side() != 1) {
    const float next = (std::max)(std::nextafter(reference, 2.0F), 0x1p-40F);
    return {1, next, reference, next};
  }
  float below = 0;
  float above = 0;
  if (f.sample == sample_type::f16) {
    const auto half = static_cast<std::uint16_t>(
        to_half(reference) - (from_half(to_half(reference)) > reference ? 1 : 0));
    below = from_half(half);
    above = from_half(static_cast<std::uint16_t>(half + 1));
  } else {
    const double most = (1U << bits_of(f, alpha_index(f))) - 1;
    const double code = std::floor(static_cast<double>(reference) * most);
    below = static_cast<float>(code / most);
    above = static_cast<float>((code + 1) / most);
  }
  return {1, (below + above) / 2, below, above};
}

/// Finds the scale under which the number of alphas that pass is nearest to a target.
///
/// The count never falls as the scale grows, so the search is a bisection. It runs on a sample
/// first, and a few counts over all the alphas then confirm the answer or correct the sample.
class coverage_search {
public:
  coverage_search(team& crew, const alpha_loops& loops, const alpha_scaling& test)
      : crew_(&crew), loops_(&loops), test_(test) {}

  [[nodiscard]] alpha_scaling scaling_for(std::span<const float> alphas, double share) const {
    constexpr std::size_t sample_size = 8192;
    const double target = share * to_double(alphas.size());
    // A quarter of a percentage point, or less where few texels pass or few fail.
    const double tolerance =
        (std::min)(0.0025, 0.05 * (std::min)(share, 1 - share)) * to_double(alphas.size()) + 0.5;
    if (alphas.size() >= 16 * sample_size) {
      std::array<float, sample_size> sample;
      // The golden ratio spreads the picks evenly, and in step with no pattern in the image.
      for (std::size_t i = 0; i < sample_size; ++i) {
        const auto place = to_double(static_cast<std::uint32_t>(i * 2654435769U)) * 0x1p-32;
        sample[i] = alphas[static_cast<std::size_t>(place * to_double(alphas.size()))];
      }
      double sample_target = share * sample_size;
      for (int attempt = 0; attempt < 3; ++attempt) {
        const bracket guess = bisect(sample, sample_target);
        const double inner_miss = miss(alphas, guess.inner, target);
        if (abs(inner_miss) <= tolerance) {
          return with(guess.inner);
        }
        // If one step of the scale crosses the target, tied alphas allow nothing closer.
        const double outer_miss = miss(alphas, guess.outer, target);
        if (inner_miss * outer_miss <= 0) {
          return better_end(alphas, guess, target);
        }
        sample_target =
            miss(sample, guess.inner, 0) - inner_miss * sample_size / to_double(alphas.size());
      }
    }
    return better_end(alphas, bisect(alphas, target), target);
  }

private:
  static constexpr auto one = bits_as<std::uint32_t>(1.0F);

  /// Neighbouring floats as bits, of which `inner` is the closer to 1.
  struct bracket {
    std::uint32_t inner;
    std::uint32_t outer;
  };

  [[nodiscard]] alpha_scaling with(std::uint32_t scale) const {
    alpha_scaling scaling = test_;
    scaling.scale = bits_as<float>(scale);
    return scaling;
  }

  [[nodiscard]] std::size_t count_passing(std::span<const float> alphas,
                                          const alpha_scaling& scaling) const {
    const std::size_t whole = loops_->whole(alphas.size());
    std::size_t passing = whole != 0 ? loops_->count_passing(alphas.data(), whole, scaling) : 0;
    for (const float alpha : alphas.subspan(whole)) {
      passing += alpha * scaling.scale < scaling.threshold ? 0U : 1U;
    }
    return passing;
  }

  [[nodiscard]] double miss(std::span<const float> alphas, std::uint32_t scale,
                            double target) const {
    const std::size_t parts = crew_->workers_for(alphas.size() / 4);
    counter passing;
    // If the call is cancelled, the search still ends, and the step after it says so.
    static_cast<void>(crew_->share(parts, parts, [&](std::size_t /*worker*/, std::size_t part) {
      const std::size_t first = part * alphas.size() / parts;
      passing.increment(count_passing(
          alphas.subspan(first, (part + 1) * alphas.size() / parts - first), with(scale)));
    }));
    return to_double(passing.value()) - target;
  }

  /// Alpha is left alone unless scaling it helps.
  [[nodiscard]] alpha_scaling better_end(std::span<const float> alphas, bracket range,
                                         double target) const {
    std::uint32_t best = one;
    double least = 1e300;
    for (const std::uint32_t scale : {one, range.inner, range.outer}) {
      const double distance = abs(miss(alphas, scale, target));
      best = distance < least ? scale : best;
      least = (std::min)(least, distance);
    }
    return with(best);
  }

  /// Where the count comes to the target.
  [[nodiscard]] bracket bisect(std::span<const float> alphas, double target) const {
    const double start = miss(alphas, one, target);
    if (abs(start) <= 0.5) {
      return {one, one};
    }
    const double direction = start < 0 ? 1 : -1;
    bracket range{one, bits_as<std::uint32_t>(start < 0 ? 0x1p16F : 0x1p-60F)};
    // Where the target is out of reach, going further than the last change would only distort
    // alpha.
    const double goal = (std::min)(-0.5, direction * miss(alphas, range.outer, target));
    if (goal <= direction * start) {
      return {one, one};
    }
    while (range.inner + 1 != range.outer && range.outer + 1 != range.inner) {
      const std::uint32_t middle = (range.inner + range.outer) / 2;
      if (direction * miss(alphas, middle, target) >= goal) {
        range.outer = middle;
      } else {
        range.inner = middle;
      }
    }
    return range;
  }

  team* crew_;
  const alpha_loops* loops_;
  alpha_scaling test_;
};

} // namespace phaseblit::detail
