// Written against 1.0, and never to be edited: the core of the API, spelled as it was first
// promised.
#include <phaseblit/phaseblit.hpp>

#include <cstddef>
#include <iostream>
#include <vector>

namespace pb = phaseblit;

int main() {
  const std::vector<unsigned char> in(std::size_t{1023} * 767 * 4, 99);
  constexpr std::ptrdiff_t row_stride = 2100;
  std::vector<unsigned char> out(row_stride * 384);
  int faults = 0;
  const auto check = [&](const pb::status& s) {
    if (!s) {
      std::cerr << s.message();
    }
    faults += s && out[row_stride * 383 + 2047] == 99 ? 0 : 1;
    out[row_stride * 383 + 2047] = 0;
  };

  const pb::format f{.sample = pb::sample_type::u8,
                     .order = pb::channel_order::rgba,
                     .transfer = pb::transfer_curve::srgb,
                     .alpha = pb::alpha_mode::straight};
  const pb::const_image_view src{in.data(), {1023, 767}, f};
  const pb::image_view dst{out.data(), {512, 384}, pb::formats::rgba8_srgb, row_stride};
  check(pb::blit(src, dst));
  check(pb::blit(src, dst, pb::lanczos{}));
  check(
      pb::blit(src, dst, pb::composite(pb::tent{}, pb::kaiser{}), {.edge = pb::edge_mode::repeat}));
  check(pb::blit(src, dst, pb::radial(pb::jinc_lanczos{})));

  const pb::any_kernel k = pb::mitchell{};
  pb::blit_options options;
  options.threads = 2;
  options.simd = pb::simd_level::avx2;
  const pb::result<pb::blit_plan> plan = pb::make_plan(src.shape(), dst.shape(), k, options);
  check(plan ? plan->run(src, dst) : plan.status());

  pb::mip_options mip;
  mip.rounding = pb::mip_rounding::ceil;
  mip.alpha_coverage = 0.5F;
  const pb::result<pb::mip_chain> chain = pb::make_mipmaps(src, pb::kaiser{}, mip);
  if (!chain || chain->size() != 11) {
    return 1;
  }
  const pb::const_image_view level = chain->level(1);
  return level.data() != nullptr && level.width() == 512 && level.height() == 384 &&
                 level.row_stride() == 2048
             ? faults
             : 1;
}
