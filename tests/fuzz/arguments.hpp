// Arguments from a fuzzer's bytes: mostly sensible ones, so that calls get far, and sometimes
// anything.
#pragma once

#include <phaseblit/phaseblit.hpp>

#include <fuzzer/FuzzedDataProvider.h>

#include <bit>
#include <vector>

namespace pb = phaseblit;

/// Its memory is exactly what its strides span, so that ASan sees any step outside.
struct owned_view {
  std::vector<std::byte> bytes;
  pb::image_view view;
};

class arguments {
public:
  arguments(const std::uint8_t* data, std::size_t size) : bytes_(data, size) {}

  int between(int low, int high) { return bytes_.ConsumeIntegralInRange(low, high); }
  bool rarely() { return between(0, 31) == 31; }
  bool sometimes() { return between(0, 3) == 3; }

  template <class Enum>
  requires std::is_enum_v<Enum> Enum choice(Enum last) {
    return static_cast<Enum>(rarely() ? between(-128, 127) : between(0, static_cast<int>(last)));
  }

  double number(double low, double high) {
    return rarely() ? std::bit_cast<double>(bytes_.ConsumeIntegral<std::uint64_t>())
                    : low + (high - low) * between(0, 240) / 240;
  }
  float single(double low, double high) {
    return rarely() ? std::bit_cast<float>(bytes_.ConsumeIntegral<std::uint32_t>())
                    : static_cast<float>(low + (high - low) * between(0, 240) / 240);
  }
  pb::point place(double low, double high) { return {number(low, high), number(low, high)}; }
  pb::colour colour() { return {single(0, 1), single(0, 1), single(0, 1), single(0, 1)}; }
  std::size_t count(int most) {
    return rarely() ? bytes_.ConsumeIntegral<std::size_t>() >> between(0, 63)
                    : static_cast<std::size_t>(between(1, most));
  }
  pb::rect rectangle() { return {count(20) - 1, count(20) - 1, count(40), count(40)}; }

  pb::image_shape shape() {
    pb::format format{sometimes() ? choice(pb::sample_type::astc5x4) : choice(pb::sample_type::f32),
                      choice(pb::channel_order::many), choice(pb::transfer_curve::hlg),
                      choice(pb::alpha_mode::premultiplied)};
    format.channel_count =
        static_cast<std::uint16_t>(format.order == pb::channel_order::many ? between(0, 9) : 0);
    return {{count(140), count(40), sometimes() ? count(6) : 1}, format};
  }

  /// Its data is null if it would be large.
  owned_view view(const pb::image_shape& of) {
    const auto stride = [&] { return sometimes() ? between(-3000, 3000) : 0; };
    const pb::strides steps =
        sometimes() ? pb::strides{stride() / 100, stride(), stride() * 40L} : pb::strides{};
    const pb::extent size = of.stored_size();
    owned_view made{{}, {nullptr, of.size, of.format, steps}};
    if (size.width - 1 >= 5000 || size.height - 1 >= 500 || size.depth - 1 >= 50 ||
        size.width * size.height * size.depth > 20000) {
      return made;
    }
    std::size_t start = 0;
    std::size_t length = of.format.pixel_size();
    const std::array all{made.view.pixel_stride(), made.view.row_stride(),
                         made.view.slice_stride()};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const std::size_t span = static_cast<std::size_t>(std::abs(all[axis])) * (size[axis] - 1);
      start += all[axis] < 0 ? span : 0;
      length += span;
    }
    made.bytes.assign(length + (length == start ? 1 : 0), static_cast<std::byte>(between(0, 255)));
    for (std::size_t i = 0; i < length; i += 7) {
      made.bytes[i] = static_cast<std::byte>(i * i >> 3);
    }
    made.view = {&made.bytes[start], of.size, of.format, steps};
    return made;
  }

  pb::any_kernel kernel() {
    switch (between(0, 11)) {
    case 1: return pb::gaussian{number(0, 2)};
    case 2: return pb::mitchell{number(-1, 1), number(-1, 1)};
    case 3: return pb::kaiser{number(0, 6), number(0, 20)};
    case 4: return pb::scaled(named(), number(0, 3));
    case 5: return pb::jinc_lanczos{between(-1, 6)};
    case 6:
      return rarely() ? pb::any_kernel{pb::derivative(named())}
                      : pb::windowed(pb::sinc{}, pb::tent{}, number(0, 5));
    default: return named();
    }
  }

  pb::filter filter() {
    const auto axis = [&] {
      const pb::any_kernel first = kernel();
      return sometimes() ? pb::axis_filter{pb::composite(first, kernel())} : pb::axis_filter{first};
    };
    const pb::axis_filter first = axis();
    switch (between(0, 9)) {
    case 1:
    case 2:
      return first.reconstruct() == nullptr || rarely() ? pb::radial_allowing_sinc(first)
                                                        : pb::radial(first.resample());
    case 3: return pb::per_axis(first, axis());
    case 4: return sometimes() ? pb::minimum() : pb::maximum();
    default: return first;
    }
  }

  pb::blit_options options(const pb::allocator& memory) {
    const auto edge = [&] { return choice(pb::edge_mode::renormalise); };
    const auto channel = [&] { return choice(pb::channel::one); };
    return {{edge(), edge(), edge()},
            sometimes() ? colour() : pb::colour{},
            sometimes() ? std::optional{pb::window{number(-30, 30), number(-30, 30), number(0, 120),
                                                   number(0, 60)}}
                        : std::nullopt,
            sometimes(),
            sometimes() ? std::optional{pb::value_range{single(0, 1), single(0, 2)}} : std::nullopt,
            sometimes() ? pb::swizzle{channel(), channel(), channel(), channel()} : pb::swizzle{},
            choice(pb::dither_mode::blue_noise),
            rarely() ? between(-1, 3) : 1,
            choice(pb::simd_level::best),
            memory};
  }

private:
  pb::any_kernel named() {
    return pb::named_kernels()[static_cast<std::size_t>(
                                   between(0, static_cast<int>(pb::named_kernels().size()) - 1))]
        .kernel;
  }

  FuzzedDataProvider bytes_;
};
