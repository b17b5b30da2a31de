#include "trials.hpp"

#include "scenes.hpp"
#include "support/pixel_formats.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <random>

namespace {

constexpr double full_turn = 2 * std::numbers::pi;
constexpr std::size_t wave_count = 600;

std::array<pb::image, 2> both_sizes(double highest, std::size_t from, std::size_t to) {
  const waves scene{highest};
  return {scene.ideal(from), scene.ideal(to)};
}

pb::image green_of(const pb::const_image_view& view) {
  pb::image green =
      expect(pb::make_image(view.size(), pb::formats::r32f.with(pb::transfer_curve::srgb)));
  expect(pb::convert(
      view, green.view(),
      {.clamp = pb::value_range{0, 1},
       .swizzle = {.r = view.format().channels() > 1 ? pb::channel::g : pb::channel::r}}));
  return green;
}

likeness compare_as_stored(const pb::const_image_view& a, const pb::const_image_view& b) {
  return compare(green_of(a).view(), green_of(b).view());
}

using comparison = likeness (*)(const pb::const_image_view&, const pb::const_image_view&);

/// The mean over the levels after the first.
likeness as_shown(const pb::mip_chain& chain, pb::edge_mode edge, comparison judge) {
  likeness mean;
  const auto count = static_cast<double>(chain.size() - 1);
  for (std::size_t i = 1; i < chain.size(); ++i) {
    const likeness each = judge(
        resized(chain.level(i), chain.level(0).size(), pb::tent{}, edge).view(), chain.level(0));
    mean = {mean.psnr + each.psnr / count, mean.ssim + each.ssim / count};
  }
  return mean;
}

/// The corners leave the image as it turns, so only its middle is compared.
std::optional<likeness> after_turns(const pb::const_image_view& source, const pb::filter& with,
                                    comparison judge) {
  const pb::result<pb::image> turned = turned_full_circle(source, with, 12);
  const std::size_t side =
      std::max<std::size_t>(std::min(source.width(), source.height()) * 7 / 12, 11);
  return turned ? std::optional{judge(middle_of(turned->view(), side), middle_of(source, side))}
                : std::nullopt;
}

} // namespace

waves::waves(double highest) {
  std::mt19937 random{1}; // NOLINT(cert-msc32-c, cert-msc51-cpp): the same scene on every run.
  const auto unit = [&] { return static_cast<double>(random()) / 0x1p32; };
  // Waves of one amplitude, as many in each octave.
  while (waves_.size() < wave_count) {
    const double frequency = 2 * std::pow(highest / 2, unit());
    const double direction = full_turn * unit();
    waves_.push_back({std::round(frequency * std::cos(direction)),
                      std::round(frequency * std::sin(direction)), full_turn * unit()});
  }
}

pb::image waves::ideal(std::size_t side) const {
  const auto pixels = static_cast<double>(side);
  std::vector<double> sums(side * side, 0.5);
  const auto along = [&](double cycles, double phase) {
    std::vector<std::complex<double>> turns;
    turns.reserve(side);
    for (std::size_t i = 0; i < side; ++i) {
      turns.push_back(
          std::polar(1.0, full_turn * cycles * (static_cast<double>(i) + 0.5) / pixels + phase));
    }
    return turns;
  };
  // The whole scene's standard deviation is 0.15.
  const double amplitude = 0.15 * std::sqrt(2.0 / wave_count);
  for (const wave& each : waves_) {
    if (2 * std::max(std::abs(each.across), std::abs(each.down)) >= pixels) {
      continue;
    }
    const std::vector columns = along(each.across, each.phase);
    const std::vector rows = along(each.down, 0);
    for (std::size_t y = 0; y < side; ++y) {
      for (std::size_t x = 0; x < side; ++x) {
        sums[y * side + x] +=
            amplitude * (columns[x].real() * rows[y].real() - columns[x].imag() * rows[y].imag());
      }
    }
  }
  std::vector<float> values(sums.size());
  std::ranges::transform(sums, values.begin(), [](double sum) { return static_cast<float>(sum); });
  return converted({values.data(), {side, side}, pb::formats::r32f}, pb::formats::r32f);
}

pb::image resized(const pb::const_image_view& source, pb::extent size, const pb::filter& with,
                  pb::edge_mode edge) {
  pb::image made = expect(pb::make_image(size, source.format()));
  expect(pb::blit(source, made.view(), with, {.edge = edge}));
  return made;
}

pb::result<pb::image> turned_full_circle(const pb::const_image_view& source, const pb::filter& with,
                                         int steps) {
  const pb::transform turn =
      pb::transform::rotation(360.0 / steps, {static_cast<double>(source.width()) / 2,
                                              static_cast<double>(source.height()) / 2});
  pb::image from = converted(source, source.format());
  pb::image to = converted(source, source.format());
  for (int step = 0; step < steps; ++step) {
    if (const pb::status warped =
            pb::warp(from.view(), to.view(), turn, with, {.edge = pb::edge_mode::mirror});
        !warped) {
      return warped;
    }
    std::swap(from, to);
  }
  return from;
}

likeness round_trip(const pb::const_image_view& picture, const pb::filter& with) {
  const pb::const_image_view even =
      picture.sub({0, 0, picture.width() / 2 * 2, picture.height() / 2 * 2});
  const pb::image half = resized(even, {even.width() / 2, even.height() / 2}, with);
  return compare_as_stored(even, resized(half.view(), even.size(), with).view());
}

trial_results run_trials(const pb::const_image_view& picture, const pb::filter& with) {
  const pb::image green = converted(green_of(picture).view(), pb::formats::r32f);
  const pb::const_image_view whole =
      green.view().sub({0, 0, picture.width() / 2 * 2, picture.height() / 2 * 2});
  const auto shrunk = [&](const pb::filter& by) {
    const auto side = [](std::size_t n) { return std::max<std::size_t>(n * 2 / 5, 11); };
    return resized(whole, {side(whole.width()), side(whole.height())}, by);
  };
  const pb::image half = resized(whole, {whole.width() / 2, whole.height() / 2}, pb::box{});
  const pb::mip_chain chain =
      expect(pb::make_mipmaps(whole, with, {.max_levels = 4, .clamp = pb::value_range{0, 1}}));
  return {.shrink = compare_as_stored(shrunk(with).view(), shrunk(pb::kaiser{16, 6}).view()),
          .shown = as_shown(chain, pb::edge_mode::clamp, compare_as_stored),
          .enlarge = compare_as_stored(resized(half.view(), whole.size(), with).view(), whole),
          .rotate = after_turns(middle_of(whole, 256), with, compare_as_stored)};
}

// Each source holds waves up to 0.9 of its own Nyquist.
trials::trials()
    : shrink_(both_sizes(180, 400, 160)), mip_(both_sizes(230, 512, 64)),
      enlarge_(both_sizes(43, 96, 288)), rotate_(waves{86}.ideal(192)) {}

trial_results trials::run(const pb::filter& with) const {
  constexpr pb::edge_mode tiles = pb::edge_mode::repeat;
  const auto blitted = [&](const std::array<pb::image, 2>& scene) {
    return compare(resized(scene[0].view(), scene[1].view().size(), with, tiles).view(),
                   scene[1].view());
  };
  const pb::mip_chain chain =
      expect(pb::make_mipmaps(mip_[0].view(), with, {.max_levels = 4, .edge = tiles}));
  return {.shrink = blitted(shrink_),
          .mip = compare(chain.level(3), mip_[1].view()),
          .shown = as_shown(chain, tiles, compare),
          .enlarge = blitted(enlarge_),
          .rotate = after_turns(rotate_.view(), with, compare),
          .shimmer = shimmer(chain.level(3))};
}
