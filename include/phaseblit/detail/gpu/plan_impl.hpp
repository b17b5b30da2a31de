// The functions of gpu/plan.hpp.
#pragma once

#include "../../gpu/plan.hpp"
#include "../pipeline/default_filters.hpp"
#include "../texture/coverage.hpp"
#include "planner.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit {

inline result<gpu_plan> make_gpu_plan(const image_shape& source, const image_shape& destination,
                                      const filter& with, const gpu_options& options) {
  return detail::gpu_planner{source, destination, with, options}.plan();
}

inline result<gpu_plan> make_gpu_plan(const image_shape& source, const image_shape& destination,
                                      const gpu_options& options) {
  return make_gpu_plan(source, destination,
                       detail::default_gpu_filter(source.format, catmull_rom{}), options);
}

inline std::array<gpu_choice, detail::gpu_choice_names.size()> gpu_plan::choices() const {
  using namespace detail;
  const auto values = bits_as<std::array<std::int32_t, gpu_choice_names.size()>>(choices_);
  std::array<gpu_choice, gpu_choice_names.size()> all{};
  for (std::uint32_t i = 0; i < all.size(); ++i) {
    all[i] = {gpu_choices::first_id + i, gpu_choice_names[i], values[i]};
  }
  return all;
}

inline std::size_t gpu_plan::partial_texels() const {
  const std::size_t shares = detail::shares_in(constants_.flags);
  std::size_t texels =
      shares > 1
          ? shares * (detail::passes_of(constants_.mending) + (constants_.radial != 0 ? 1 : 0))
          : 0;
  for (const std::int32_t side : constants_.destination) {
    texels *= static_cast<std::size_t>(side);
  }
  return texels;
}

inline gpu_constants gpu_plan::joining_constants() const {
  gpu_constants joining = constants_;
  joining.flags |= detail::joins_shares;
  return joining;
}

inline result<gpu_coverage> make_gpu_coverage(const image_shape& source, const image_shape& result,
                                              float reference, bool layered, std::uint32_t count,
                                              std::uint32_t histogram) {
  using namespace detail;
  PHASEBLIT_TRY(check_shape(source, source_role));
  PHASEBLIT_TRY(check_shape(result, destination_role));
  PHASEBLIT_TRY(check_coverage(source.format, result.format, reference));
  const alpha_scaling test = alpha_test(result.format, reference);
  const auto texels = [](extent size) { return to_double(size.width * size.height * size.depth); };
  return gpu_coverage{alpha_test(source.format, reference).threshold,
                      test.threshold,
                      test.highest_failing,
                      test.lowest_passing,
                      static_cast<float>(texels(result.size) / texels(source.size)),
                      count,
                      histogram,
                      layered ? 1U : 0U};
}

} // namespace phaseblit
