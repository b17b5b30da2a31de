#include "random_job.hpp"

#include <cmath>

namespace {

/// Where alpha is faint, dividing by it would magnify the two sides' different roundings.
test_image nearly_opaque_noise(pb::extent size, const pb::format& format, unsigned seed) {
  std::vector<double> samples = make_noise(size, format, seed).samples();
  const double most = std::ranges::max(samples);
  for (std::size_t i = 3; format.has_alpha() && i < samples.size(); i += 4) {
    samples[i] = (std::fabs(samples[i]) + 3 * most) / 4;
  }
  return {size, format, samples};
}

} // namespace

std::vector<path_case> path_cases() {
  using enum pb::detail::gpu_path;
  return {
      {{262, 70, 2}, {131, 35, 2}, "catmull_rom", {.path = tiled, .run = 2, .laps = 1, .ratio = 2}},
      {{262, 70, 2},
       {131, 35, 2},
       "defringed(kaiser)",
       {.path = tiled, .run = 2, .laps = 1, .ratio = 2}},
      {{259, 71, 2}, {147, 37, 2}, "tent", {.path = tiled, .run = 4, .laps = 1}},
      {{301, 131, 2}, {67, 27, 2}, "defringed(lanczos)", {.path = tiled, .run = 1, .laps = 1}},
      {{133, 23, 2}, {301, 43, 2}, "defringed(mitchell)", {.path = tiled, .run = 4, .laps = 1}},
      {{301, 233, 2}, {41, 29, 2}, "tent", {.path = tiled, .run = 1, .laps = 7}},
      {{70, 38, 2}, {35, 19, 2}, "box", {.path = halves}},
      {{100, 22, 2}, {150, 33, 2}, "radial(robidoux)", {.path = discs, .laps = 1, .has_phases = 1}},
      {{150, 66, 2},
       {50, 22, 2},
       "radial(jinc_lanczos)",
       {.path = discs, .laps = 2, .has_phases = 1}},
      {{131, 97, 2}, {53, 37, 2}, "radial(robidoux)", {.path = discs, .laps = 1}},
      {{311, 97, 2}, {113, 37, 2}, "radial(jinc_lanczos)", {.path = discs, .laps = 2, .terms = 12}},
      {{27, 23, 2}, {13, 11, 2}, "lanczos", {.path = whole_level}}};
}

random_job::random_job(const path_case& sizes, pb::edge_modes edge)
    : source(nearly_opaque_noise(sizes.from, pb::formats::rgba8_srgb, 1)), result{sizes.to,
                                                                                  source.format},
      with(*pb::parse_filter(sizes.spec)), options{.edge = edge,
                                                   .border = {0.3F, 0.6F, 0.1F, 0.9F}},
      described(describe(result) + " by " + sizes.spec + " with edge " +
                std::to_string(static_cast<int>(edge.x))) {}

random_job::random_job(unsigned seed, const std::vector<pb::format>& choices)
    : is_volume(seed % 5 == 4) {
  dice random{seed};
  const bool is_large = seed % 12 == 11;
  const std::size_t layers = is_large ? 2 : random.between(1, 3);
  const auto size = [&](std::size_t least, std::size_t most) {
    return pb::extent{random.between(least, most), random.between(least, most),
                      is_volume ? random.between(2, is_large ? 2 : 6) : layers};
  };
  const pb::extent from = is_large ? size(330, 360) : size(1, 80);
  // A software device compiles the shader again for each pair of formats, so there are few pairs.
  const std::size_t choice = random.between(0, is_volume ? 1 : choices.size() - 1);
  source = nearly_opaque_noise(from, choices[choice], seed);
  result = {is_large ? size(1, 2) : size(1, 80),
            choices[(choice + 3 * random.between(0, 1)) % choices.size()]};

  const std::array<pb::filter, 5> filters{pb::lanczos{}, pb::tent{}, pb::minimum(), pb::maximum(),
                                          pb::radial(pb::jinc_lanczos{})};
  const std::size_t number =
      (is_large ? 4 - seed / 12 % 5 : random.between(0, 4)) % (is_volume ? 4 : 5);
  with = filters[number];
  options.edge = {random.pick(all_edges), random.pick(all_edges), random.pick(all_edges)};
  options.border = {0.3F, 0.6F, 0.1F, 0.9F};
  options.dither = static_cast<pb::dither_mode>(random.between(0, 2));
  if (random.one_in(2)) {
    const auto pick = [&] { return static_cast<pb::channel>(random.between(0, 5)); };
    options.swizzle = {pick(), pick(), pick(), pick()};
  }
  if (random.one_in(2)) {
    const auto share = [&](std::size_t side, double low) {
      return static_cast<double>(side) * (low + random.unit() / 2);
    };
    const bool stays_inside = options.edge.x == pb::edge_mode::renormalise ||
                              options.edge.y == pb::edge_mode::renormalise;
    const double start = stays_inside ? 0 : -0.25;
    const double length = stays_inside ? 0.01 : 0.6;
    options.source = {share(from.width, start), share(from.height, start),
                      share(from.width, length), share(from.height, length)};
  }
  described = "seed " + std::to_string(seed) + ": " + describe(source.view().shape()) + " to " +
              describe(result) + " by filter " + std::to_string(number);
}

void random_job::check(const pb::const_image_view& made) const {
  test_image expected{result.size, result.format};
  for (std::size_t z = 0; z < (is_volume ? 1 : result.size.depth); ++z) {
    require_ok(is_volume
                   ? pb::blit(source.view(), expected.view(), with, options)
                   : pb::blit(source.view().slice(z), expected.view().slice(z), with, options));
  }
  const std::vector<double> ours = samples_of(made);
  const std::vector<double> theirs = expected.samples();
  const pb::sample_type sample = result.format.sample;
  const bool is_bytes = sample == pb::sample_type::u8 || sample == pb::sample_type::snorm8;
  const double of_halves = sample == pb::sample_type::f16 ? 0x1p-10 : 0;
  const double of_floats = with.is_radial() ? 4e-4 : 2e-5;
  check_near(
      ours, theirs,
      is_bytes ? 1
               : (sample == pb::sample_type::u16 ? 1 + 65535 * of_floats : of_floats + of_halves));
  // With another pattern of dither, a third of them would differ.
  if (is_bytes && options.dither != pb::dither_mode::none && !with.is_radial()) {
    std::size_t differing = 0;
    for (std::size_t i = 0; i < ours.size(); ++i) {
      differing += ours[i] != theirs[i] ? 1U : 0U;
    }
    CHECK(differing <= 2 + ours.size() / 10);
  }
}
