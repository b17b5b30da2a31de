// The entry points of compress.hpp.
#pragma once

#include "../../blit/convert.hpp"
#include "../../texture/compress.hpp"
#include "../base/team.hpp"
#include "../simd/line_dispatch.hpp"
#include "../texture/coverage.hpp"
#include "../texture/texture_checks.hpp"
#include "block_worker.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit {
namespace detail {

inline status check_compression(const format& to, const compress_options& options) {
  using enum sample_type;
  PHASEBLIT_REQUIRE(is_valid(to) && to.sample >= bc1 && to.sample <= bc7 && to.sample != bc2,
                    status_code::invalid_format,
                    "the destination format is not BC1, BC3, BC4, BC5, BC6H or BC7");
  PHASEBLIT_REQUIRE(options.effort >= compression_effort::fast &&
                        options.effort <= compression_effort::best,
                    "effort is not a compression_effort");
  PHASEBLIT_TRY(check_coverage_reference(options.alpha_coverage.value_or(0)));
  PHASEBLIT_REQUIRE(!options.alpha_coverage || to.has_alpha(),
                    "alpha coverage needs an alpha channel in the destination");
  return execution{options}.validate();
}

} // namespace detail

inline status compress(const const_image_view& source, const image_view& destination,
                       const compress_options& options) {
  using namespace detail;
  PHASEBLIT_TRY(check_compression(destination.format(), options));
  PHASEBLIT_TRY(check_source_and_destination(source, destination));
  PHASEBLIT_REQUIRE(source.size() == destination.size(), status_code::shape_mismatch,
                    "the source and the destination differ in size");
  // The pipeline converts rows of about a million pixels, and the threads then share their blocks.
  const std::size_t width = source.width();
  const std::size_t rows_at_once =
      (std::min)(round_up(divide_up(1 << 20, width), 4), source.height());
  const format staged = staged_format(destination.format());
  const std::size_t across = divide_up(width, 4);
  team crew{options};
  buffer<std::byte> converted_rows;
  buffer<block_worker> workers;
  PHASEBLIT_TRY(
      converted_rows.allocate(packed_size({{width, rows_at_once}, staged}), options.memory));
  PHASEBLIT_TRY(workers.allocate(
      (std::min)(crew.workers(), divide_up(across * divide_up(rows_at_once, 4), most_blocks)),
      options.memory));
  block_request request{destination.format(), index_of(options.effort), std::nullopt, nullptr};
  if (options.alpha_coverage) {
    request.least_passing =
        static_cast<int>(static_cast<double>(*options.alpha_coverage) * 255) + 1;
  }
  for (std::size_t z = 0; z < source.depth(); ++z) {
    for (std::size_t top = 0; top < source.height(); top += rows_at_once) {
      const rect area{0, top, width, (std::min)(rows_at_once, source.height() - top)};
      const image_view pixels{converted_rows.data(), {width, area.height}, staged};
      PHASEBLIT_TRY(convert(source.slice(z).sub(area), pixels,
                            crew.next(0).lend().with({.swizzle = options.swizzle})));
      request.loops = &line_loops_for(options.simd);
      const std::size_t blocks = across * divide_up(area.height, 4);
      crew.next(to_double(area.height) / to_double(source.height() * source.depth()));
      PHASEBLIT_TRY(crew.share(
          workers.size(), divide_up(blocks, most_blocks), [&](std::size_t worker, std::size_t job) {
            const std::size_t first = job * most_blocks;
            workers[worker].run(request, pixels, destination.slice(z).sub(area), first,
                                (std::min)(most_blocks, blocks - first));
          }));
    }
  }
  return {};
}

inline result<owned_texture> compress_texture(const texture_view& source, const format& to,
                                              const compress_options& options) {
  PHASEBLIT_TRY(detail::check_compression(to, options));
  PHASEBLIT_TRY(detail::check_levels(source));
  result<owned_texture> made = make_texture(source, to, options.memory);
  const auto pixels_in = [&](std::size_t i) {
    return detail::to_double(source.level(i).width() * source.level(i).height() *
                             source.level(i).depth());
  };
  double pixels = 0;
  for (std::size_t i = 0; i < source.size(); ++i) {
    pixels += pixels_in(i);
  }
  detail::team crew{options};
  for (std::size_t i = 0; made && i < source.size(); ++i) {
    PHASEBLIT_TRY(compress(source.level(i), made->level(i),
                           crew.next(pixels_in(i) / pixels).lend().with(options)));
  }
  return made;
}

} // namespace phaseblit
