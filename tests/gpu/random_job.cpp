#include "random_job.hpp"

#include <cmath>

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
  source = make_noise(from, choices[choice], seed);
  // Where alpha is faint, dividing by it would magnify the two sides' different roundings.
  if (source.format.has_alpha()) {
    std::vector<double> samples = source.samples();
    const double most = std::ranges::max(samples);
    for (std::size_t i = 3; i < samples.size(); i += 4) {
      samples[i] = (std::fabs(samples[i]) + 3 * most) / 4;
    }
    source = {from, source.format, samples};
  }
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
