// Prints a hash of the output of seeded calls to every entry point, at each SIMD level.
// `same_bytes` builds it against two revisions, to show that a change to the engine changed no
// result.
#include <phaseblit/gpu/plan.hpp>
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>

#include <cstdio>
#include <random>
#include <vector>

namespace pb = phaseblit;

namespace {

class trial {
public:
  trial(unsigned seed, pb::simd_level level) : random_(seed), level_(level) {}

  std::uint64_t hash = 0;

  void blit() {
    const pb::blit_options options = blit_options();
    const pb::image source = noise(size(true), any_format(true));
    pb::image out = noise(size(source.view().depth() > 1), like(source));
    const auto plan =
        pb::make_plan(source.view().shape(), out.view().shape(), any_filter(), options);
    const pb::rect region{below(out.view().width()), 0, 1, out.view().height()};
    add(plan ? plan->run(source.view(), out.view(),
                         {one_in(5) ? std::optional{region} : std::nullopt})
             : plan.status(),
        out);
  }

  /// Random sizes seldom meet the engines that need an exact ratio, or more than one tile.
  void whole_ratio() {
    const pb::extent unit_size{2 + below(one_in(6) ? 1500 : 90), 2 + below(30)};
    const auto times = [&](std::size_t n) {
      return pb::extent{n * unit_size.width, n * unit_size.height};
    };
    const std::size_t from = one_in(4) ? 1 + below(5) : 2;
    const pb::format f =
        one_in(3) ? any_format(true)
                  : pb::format{pick(pb::sample_type::f32), pick(pb::channel_order::rgba),
                               pick(pb::transfer_curve::srgb), pick(pb::alpha_mode::premultiplied)};
    const pb::image source = noise(times(from), f);
    pb::image out = noise(times(from == 1 ? 2 : 1), like(source));
    const pb::blit_options options =
        one_in(3) ? blit_options()
                  : pb::blit_options{.edge = edges(), .threads = threads(), .simd = level_};
    const std::array<pb::filter, 4> filters{pb::box{}, pb::tent{}, any_kernel(),
                                            pb::cardinal(pb::b_spline{})};
    add(pb::blit(source.view(), out.view(), filters[one_in(2) ? 2 : below(4)], options), out);
  }

  void copy() {
    pb::blit_options options = blit_options();
    options.source.reset();
    const pb::image source = noise(size(), any_format(true));
    pb::image out = noise(size(), like(source));
    add(pb::copy_padded(source.view(), out.view(), 3, -2, options), out);
    out = noise(source.view().size(), like(source));
    add(pb::convert(source.view(), out.view(), options), out);
  }

  void float_chain() { chain(any_format(true, false)); }
  /// Linear u8, u16 and f16, which have quicker paths than floats.
  void plain_chain() { chain({pick(pb::sample_type::f16), pick(pb::channel_order::ra)}); }

  void coverage() {
    const pb::image source = noise(size(), pb::formats::rgba8_srgb);
    pb::image out = noise(size(), any_format(false));
    add(pb::blit_keeping_coverage(source.view(), out.view(), any_filter(), 0.4F, blit_options()),
        out);
    const auto pages = pb::make_pages(source.view(), {32 + 64 * below(4), 2}, {.simd = level_});
    add(pages->pages());
    add_value(pb::make_summed_area_table(out.view())->mean({1.5, 0.25, 9, 9}));
  }

  void slopes() {
    const pb::image source = noise(size(), any_format(true));
    pb::image out = noise(size(), {pick(pb::sample_type::snorm16), pb::channel_order::rgb});
    const pb::slope_options options{
        .height_scale = 3, .edge = edges(), .threads = threads(), .simd = level_};
    add(pb::height_to_normal_map(source.view(), out.view(), options), out);
    add(pb::height_to_derivative_map(source.view(), out.view(), pb::b_spline{}, options), out);
    pb::image same = noise(out.view().size(), pb::formats::rg16f);
    add(pb::normal_to_derivative_map(out.view(), same.view(), options), same);
  }

  void warp() {
    const pb::image source = noise(size(true), any_format(true));
    pb::extent to = size();
    to.depth = source.view().depth();
    pb::image out = noise(to, like(source));
    const double scale = one_in(4) ? 0.05 : 0.5 + unit();
    pb::transform moved =
        pb::transform::scaling(scale, scale) * pb::transform::rotation(90 * unit());
    moved.matrix[7] = one_in(3) ? 0.05 * unit() : 0;
    const pb::blit_options o = blit_options();
    add(pb::warp(source.view(), out.view(), moved, single_kernel(),
                 {o.edge, o.border, o.clamp, o.swizzle, o.dither, o.threads, level_}),
        out);
  }

  void sample() {
    const pb::image source = noise(size(), any_format(false, false));
    const pb::mip_chain levels = *pb::make_mipmaps(source.view(), pb::box{}, {.simd = level_});
    const auto sampler =
        pb::make_sampler(levels, single_kernel(), {.edge = edges(), .simd = level_});
    pb::image out = noise(size(true), like(source));
    std::vector<pb::point> at(out.view().width() * out.view().height() * out.view().depth());
    for (pb::point& each : at) {
      each = {100 * unit() - 5, 50 * unit() - 5};
    }
    add(sampler ? sampler->sample(at, out.view()) : sampler.status(), out);
    for (int i = 0; sampler && i < 8; ++i) {
      const std::array<pb::point, 3> p{
          {{unit(), unit()}, {unit() / 3, unit() / 9}, {0, unit() / 30}}};
      add_value(std::array{sampler->sample(at[0]), sampler->trilinear(p[0], p[1], p[2]),
                           sampler->ewa(p[0], p[1], p[2])});
    }
  }

  void resolve() {
    const pb::filter with = any_filter();
    const pb::blit_options o = blit_options();
    const pb::resolve_options options{o.clamp, o.swizzle, o.dither, o.threads, level_};
    pb::image out = noise(size(), any_format(false));
    std::array<pb::point, 4> positions;
    add(pb::make_pattern(pick(pb::sample_pattern::halton), positions, 3), out);
    const pb::image samples = noise({out.view().width(), out.view().height(), 4}, any_format(true));
    add(pb::resolve_multisampled(samples.view(), positions, out.view(), with, options), out);
    if (auto film = pb::make_film(out.view().size(), with, {2, level_})) {
      for (int i = 0; i < 500; ++i) {
        film->add({90 * unit(), 40 * unit()}, {0.1F, 0.5F, static_cast<float>(unit()), 0.5F});
      }
      add(film->resolve(out.view(), options), out);
      add_value(pb::make_importance_sampler(with)->sample(positions[1]));
    }
  }

  void accumulate() {
    const pb::image frame = noise(size(), any_format(false));
    const pb::image motion = noise(size(), pb::formats::rg16f);
    const pb::image history = noise({frame.view().width() * 2, frame.view().height()}, like(frame));
    pb::image out = noise(history.view().size(), like(frame));
    add(pb::accumulate_frame({frame.view(), {0.3, -0.2}, motion.view()}, history.view(), out.view(),
                             any_filter(),
                             {.blend = static_cast<float>(unit()),
                              .clamp_history = one_in(2),
                              .threads = threads(),
                              .simd = level_}),
        out);
    std::array<float, 9> weights{};
    add(pb::jitter_weights(single_kernel(), {0.2, 0.4}, weights), out);
    add_value(weights);
  }

  void files() {
    const pb::image source = noise(size(), any_format(true));
    const pb::texture_view texture{source.view()};
    for (const auto& file : {pb::write_dds(texture), pb::write_ktx2(texture)}) {
      add_bytes(file ? file->bytes() : std::span<const std::byte>{});
    }
    if (const auto plan =
            pb::make_gpu_plan(source.view().shape(), {size(), pb::formats::rgba8}, any_filter())) {
      add_bytes(std::as_bytes(plan->table()));
    }
  }

private:
  std::size_t below(std::size_t end) { return random_() % end; }
  bool one_in(std::size_t n) { return below(n) == 0; }
  double unit() { return static_cast<double>(below(1000)) / 1000; }
  int threads() { return static_cast<int>(1 + below(3)); }
  template <class Enum>
  requires std::is_enum_v<Enum> Enum pick(Enum last) {
    return static_cast<Enum>(below(static_cast<std::size_t>(last) + 1));
  }

  pb::extent size(bool may_be_deep = false) {
    return {1 + below(one_in(8) ? 700 : 90), 1 + below(40), may_be_deep && one_in(6) ? 3 : 1};
  }

  pb::edge_modes edges() {
    constexpr auto last = pb::edge_mode::renormalise;
    return {pick(last), pick(last), pick(last)};
  }

  pb::format any_format(bool as_source, bool may_be_plain = true) {
    namespace f = pb::formats;
    if (one_in(6)) {
      const std::array others{f::rgb565, f::rgb10a2, f::r11g11b10f, f::bc1_srgb, f::bc5};
      return others[below(as_source ? 5 : 3)];
    }
    const pb::format made{one_in(3) ? pb::sample_type::u8 : pick(pb::sample_type::snorm16),
                          pick(pb::channel_order::ra),
                          one_in(3) ? pb::transfer_curve::srgb : pb::transfer_curve::linear,
                          pick(pb::alpha_mode::premultiplied)};
    return may_be_plain || made.sample > pb::sample_type::f16 ? made
                                                              : made.with(pb::transfer_curve::srgb);
  }

  pb::format like(const pb::image& source) {
    return one_in(3) || source.view().format().block_side() != 1 ? any_format(false)
                                                                 : source.view().format();
  }

  pb::any_kernel any_kernel() { return pb::named_kernels()[below(14)].kernel; }
  pb::filter single_kernel() {
    return one_in(2) ? pb::filter{any_kernel()} : pb::radial_allowing_sinc(any_kernel());
  }

  pb::filter any_filter() {
    const std::array others{pb::filter{pb::composite(pb::tent{}, any_kernel())}, pb::maximum(),
                            pb::per_axis(pb::box{}, any_kernel()), single_kernel()};
    return one_in(2) ? pb::filter{any_kernel()} : others[below(4)];
  }

  pb::blit_options blit_options() {
    return {edges(),
            {1, 0.5F, 0, 0.5F},
            one_in(5) ? std::optional{pb::window{0.5, 0.25, 7.3, 3}} : std::nullopt,
            one_in(5),
            one_in(6) ? std::optional{pb::value_range{}} : std::nullopt,
            {.r = one_in(6) ? pb::channel::a : pb::channel::r},
            one_in(4) ? pick(pb::dither_mode::blue_noise) : pb::dither_mode::none,
            threads(),
            level_};
  }

  void chain(const pb::format& f) {
    const pb::blit_options o = blit_options();
    const pb::mip_options options{pick(pb::mip_rounding::power_of_two),
                                  one_in(5) ? std::optional{0.5F} : std::nullopt,
                                  0,
                                  one_in(5),
                                  one_in(6) ? pb::slice_kind::cube : pick(pb::slice_kind::array),
                                  one_in(8) ? std::optional{pb::normal_map_options{}}
                                            : std::nullopt,
                                  std::nullopt,
                                  o.edge,
                                  o.border,
                                  o.anti_ringing,
                                  o.clamp,
                                  o.swizzle,
                                  o.dither,
                                  o.threads,
                                  level_};
    const pb::extent base = options.slices == pb::slice_kind::cube
                                ? pb::extent{21, 21, 6}
                                : (one_in(20) ? pb::extent{1100, 1030}
                                              : (one_in(4) ? pb::extent{320, 96} : size(true)));
    const pb::image source = noise(base, f);
    const auto made = pb::make_mipmaps(source.view(), any_filter(), options);
    add_value(made.code());
    for (std::size_t i = 0; made && i < made->size(); ++i) {
      add(made->level(i));
    }
  }

  pb::image noise(pb::extent size, const pb::format& f) {
    const bool is_blocks = f.block_side() != 1;
    pb::image bytes =
        *pb::make_image(size, is_blocks ? f : pb::formats::independent(pb::sample_type::u8, 4));
    for (std::byte& each : bytes.bytes()) {
      each = static_cast<std::byte>(random_());
    }
    if (is_blocks) {
      return bytes;
    }
    pb::image made = *pb::make_image(size, f);
    add_value(pb::convert(bytes.view(), made.view()).code());
    return made;
  }

  void add_bytes(std::span<const std::byte> bytes) {
    for (const std::byte each : bytes) {
      hash = (hash ^ std::to_integer<std::uint64_t>(each)) * 0x100000001b3;
    }
  }
  template <std::copyable Value>
  void add_value(const Value& value) {
    add_bytes(std::as_bytes(std::span{&value, 1}));
  }
  void add(const pb::const_image_view& packed) {
    add_bytes({packed.at(0), packed.depth() * static_cast<std::size_t>(packed.slice_stride())});
  }
  void add(const pb::status& outcome, const pb::image& made) {
    add_value(outcome.code());
    add(made.view());
  }

  std::mt19937 random_;
  pb::simd_level level_;
};

} // namespace

int main() {
  struct group {
    const char* name;
    void (trial::*run)();
    unsigned seeds;
  };
  for (const group& each : {group{"blit", &trial::blit, 1500},
                            {"whole_ratio", &trial::whole_ratio, 2000},
                            {"copy", &trial::copy, 200},
                            {"float_chain", &trial::float_chain, 300},
                            {"plain_chain", &trial::plain_chain, 100},
                            {"coverage", &trial::coverage, 100},
                            {"slopes", &trial::slopes, 150},
                            {"warp", &trial::warp, 200},
                            {"sample", &trial::sample, 150},
                            {"resolve", &trial::resolve, 150},
                            {"accumulate", &trial::accumulate, 100},
                            {"files", &trial::files, 50}}) {
    // By number, since revisions differ in the levels that they name.
    for (int number = 0; !pb::name_of(static_cast<pb::simd_level>(number)).empty(); ++number) {
      const auto level = static_cast<pb::simd_level>(number);
      for (unsigned seed = 0; pb::available_simd_level(level) == level && seed < each.seeds;
           ++seed) {
        trial one{seed, level};
        (one.*each.run)();
        std::printf("%s %s %u %llx\n", each.name, pb::name_of(level).data(), seed,
                    static_cast<unsigned long long>(one.hash));
      }
    }
  }
}
