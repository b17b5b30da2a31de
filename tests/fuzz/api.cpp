// A libFuzzer target over the arguments of each function. A failure must have a message, leave its
// destination alone, and leak nothing.
#include "arguments.hpp"

#include <phaseblit/gpu/plan.hpp>

#include <atomic>
#include <cmath>
#include <cstdlib>

namespace {

std::atomic<std::size_t> held = 0;

/// It also keeps the work of planning small.
const pb::allocator capped{
    [](void* /*context*/, std::size_t bytes, std::size_t alignment) {
      void* block = bytes < 3 << 20 ? pb::allocator{}.allocate(nullptr, bytes, alignment) : nullptr;
      held += block != nullptr ? bytes : 0;
      return block;
    },
    [](void* /*context*/, void* block, std::size_t bytes, std::size_t alignment) {
      held -= bytes;
      pb::allocator{}.deallocate(nullptr, block, bytes, alignment);
    }};

struct call {
  arguments& from;
  pb::const_image_view source;
  pb::image_view destination;
  pb::filter with;
  pb::blit_options options;

  /// A very wide kernel may be within the limits, and take minutes.
  [[nodiscard]] bool is_quick() const {
    const pb::window shown = options.source.value_or(pb::window{});
    const auto radius = [&](std::size_t axis) {
      const pb::axis_filter& along = with.along(axis);
      return along.resample().radius() +
             (along.reconstruct() != nullptr ? along.reconstruct()->radius() : 0);
    };
    return radius(0) + radius(1) < 20 && !(shown.width + shown.height > 300);
  }

  [[nodiscard]] pb::resolve_options output() const {
    return {options.clamp, options.swizzle, options.dither, options.threads, options.simd, capped};
  }

  [[nodiscard]] pb::status blit() const {
    const pb::result<pb::blit_plan> plan =
        pb::make_plan(source.shape(), destination.shape(), with, options);
    std::vector<std::byte> scratch(
        plan && from.sometimes() ? std::min<std::size_t>(plan->scratch_size(), 1 << 20) : 0);
    const std::optional<pb::rect> region =
        from.sometimes() ? std::optional{from.rectangle()} : std::nullopt;
    return plan && is_quick() ? plan->run(source, destination, {region, scratch}) : plan.status();
  }

  [[nodiscard]] pb::status mipmaps() const {
    const pb::mip_options mip{from.choice(pb::mip_rounding::power_of_two),
                              from.sometimes() ? std::optional{from.single(0, 1)} : std::nullopt,
                              from.count(9) - 1,
                              from.sometimes(),
                              from.choice(pb::slice_kind::cube),
                              from.sometimes()
                                  ? std::optional{pb::normal_map_options{
                                        from.choice(pb::vector_encoding::biased), from.sometimes()}}
                                  : std::nullopt,
                              from.sometimes() ? std::optional{destination.format()} : std::nullopt,
                              options.edge,
                              options.border,
                              options.anti_ringing,
                              options.clamp,
                              options.swizzle,
                              options.dither,
                              options.threads,
                              options.simd,
                              capped,
                              from.sometimes()};
    if (from.sometimes()) {
      return pb::make_pages(source, with, {from.count(64), from.count(6) - 1}, mip).status();
    }
    const pb::result<pb::mip_chain> chain = pb::make_mipmaps(source, with, mip);
    return chain ? sample(*chain) : chain.status();
  }

  [[nodiscard]] pb::status sample(const pb::texture_view& levels) const {
    const auto sampler = pb::make_sampler(
        levels, with, {options.edge, options.border, from.number(1, 64), options.simd, capped});
    if (!sampler || destination.data() == nullptr) {
      return sampler.status();
    }
    static_cast<void>(sampler->ewa(from.place(-1, 2), from.place(-1, 1), from.place(-0.1, 0.1)));
    static_cast<void>(
        sampler->trilinear(from.place(-1, 2), from.place(-1, 1), from.place(-0.1, 0.1)));
    std::vector at(destination.width() * destination.height() * destination.depth(),
                   from.place(-9, 150));
    at[0] = from.place(-9, 150);
    return sampler->sample(at, destination);
  }

  [[nodiscard]] pb::status warp() const {
    pb::transform by;
    for (std::size_t i = 0; i < 9; ++i) {
      by.matrix[i] =
          from.sometimes() ? from.number(-3, 3) / (i == 6 || i == 7 ? 50 : 1) : by.matrix[i];
    }
    return pb::warp(source, destination, by, with,
                    {options.edge, options.border, options.clamp, options.swizzle, options.dither,
                     options.threads, options.simd, capped});
  }

  [[nodiscard]] pb::status slopes() const {
    const pb::slope_options slope{from.single(-9, 9),
                                  from.choice(pb::y_axis::down),
                                  options.edge,
                                  options.border,
                                  from.choice(pb::vector_encoding::biased),
                                  options.dither,
                                  options.threads,
                                  options.simd,
                                  capped};
    return from.sometimes() ? pb::normal_to_derivative_map(source, destination, slope)
                            : pb::height_to_normal_map(source, destination, with, slope);
  }

  [[nodiscard]] pb::status film() const {
    const pb::result<pb::film> whole =
        pb::make_film(destination.size(), with, {from.number(0, 4), options.simd, capped});
    pb::result<pb::film> part =
        whole ? whole->tile(from.sometimes() ? from.rectangle() : whole->area()) : whole.status();
    for (int i = 0; part && i < 4; ++i) {
      part->add(from.place(-9, 50), from.colour(), from.single(0, 2));
    }
    return part ? part->resolve(destination, output()) : part.status();
  }

  [[nodiscard]] pb::status small_things() const {
    std::array<float, 30> weights{};
    std::array<pb::bilinear_tap, 7> taps{};
    static_cast<void>(
        pb::jitter_weights(with, from.place(-1, 1), weights, {from.count(7), from.number(0, 3)}));
    static_cast<void>(pb::fold_taps(with.along(0).resample(), from.place(-9, 9), taps));
    if (const auto sampler = pb::make_importance_sampler(with, capped)) {
      static_cast<void>(sampler->sample(from.place(0, 1)));
    }
    if (const auto table = pb::make_summed_area_table(source, capped)) {
      static_cast<void>(table->sum(from.rectangle())[0] +
                        table->mean(options.source.value_or(pb::window{}))[0]);
    }
    return pb::make_gpu_plan(source.shape(), destination.shape(), with,
                             {options.edge, options.border, from.sometimes(), from.count(60) * 1024,
                              65535, capped})
        .status();
  }

  [[nodiscard]] pb::status run(int which) const {
    switch (is_quick() ? which : 0) {
    case 1: return mipmaps();
    case 2: return sample(pb::texture_view{source});
    case 3: return warp();
    case 4: return film();
    case 5: return small_things();
    case 6: return pb::blit_keeping_coverage(source, destination, with, from.single(0, 1), options);
    case 7:
      return pb::copy_padded(source, destination, static_cast<std::ptrdiff_t>(from.count(40) - 20),
                             static_cast<std::ptrdiff_t>(from.count(40) - 20), options);
    case 8: return slopes();
    case 9:
      return pb::resolve_multisampled(
          source, std::vector(std::min<std::size_t>(source.depth(), 9), from.place(0, 1)),
          destination, with, output());
    case 10: {
      const owned_view history = from.view(
          {destination.size(), from.sometimes() ? source.format() : destination.format()});
      return pb::accumulate_frame(
          {source, from.place(-1, 1), from.sometimes() ? std::optional{source} : std::nullopt,
           from.place(-9, 9)},
          from.sometimes() ? std::nullopt : std::optional{history.view}, destination, with,
          {from.single(0, 1), from.sometimes(), options.clamp, options.swizzle, options.dither,
           options.threads, options.simd, capped});
    }
    default: return blit();
    }
  }
};

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  arguments from{data, size};
  const int which = from.between(0, 12);
  const owned_view source = from.view(from.shape());
  pb::image_shape shape = from.shape();
  shape.size = from.sometimes()
                   ? pb::extent{source.view.width(), source.view.height(), shape.size.depth}
                   : shape.size;
  shape.format = from.sometimes() ? shape.format : source.view.format();
  const owned_view destination = from.view(shape);
  const std::vector<std::byte> before = destination.bytes;
  const pb::status outcome =
      call{from, source.view, destination.view, from.filter(), from.options(capped)}.run(which);
  if (held != 0 || *outcome.message() == 0 || (!outcome && destination.bytes != before)) {
    std::abort();
  }
  return 0;
}
