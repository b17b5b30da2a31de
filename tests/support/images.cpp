#include "images.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <sstream>

namespace {

template <std::regular Sample>
void put(std::byte* to, Sample value) {
  std::memcpy(to, &value, sizeof value);
}

template <std::regular Sample>
Sample get(const std::byte* from) {
  Sample value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

void put_sample(std::byte* to, pb::sample_type type, double value) {
  switch (type) {
  case pb::sample_type::u8: put(to, static_cast<std::uint8_t>(value)); break;
  case pb::sample_type::u16: put(to, static_cast<std::uint16_t>(value)); break;
  case pb::sample_type::snorm8: put(to, static_cast<std::int8_t>(value)); break;
  case pb::sample_type::snorm16: put(to, static_cast<std::int16_t>(value)); break;
  case pb::sample_type::f16: put(to, pb::to_half(static_cast<float>(value))); break;
  default: put(to, static_cast<float>(value)); break;
  }
}

double get_sample(const std::byte* from, pb::sample_type type) {
  switch (type) {
  case pb::sample_type::u8: return get<std::uint8_t>(from);
  case pb::sample_type::u16: return get<std::uint16_t>(from);
  case pb::sample_type::snorm8: return get<std::int8_t>(from);
  case pb::sample_type::snorm16: return get<std::int16_t>(from);
  case pb::sample_type::f16: return reference::half_to_double(get<std::uint16_t>(from));
  default: return get<float>(from);
  }
}

std::size_t pixel_count(pb::extent size) { return size.width * size.height * size.depth; }

} // namespace

test_image::test_image(pb::extent extent, pb::format f)
    : size(extent), format(f), bytes(pixel_count(extent) * f.pixel_size(), std::byte{0xa5}) {}

test_image::test_image(pb::extent extent, pb::format f, const std::vector<double>& samples)
    : test_image(extent, f) {
  REQUIRE(samples.size() == pixel_count(size) * format.channels());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    put_sample(&bytes[i * (bytes.size() / samples.size())], format.sample, samples[i]);
  }
}

std::vector<double> test_image::samples() const { return samples_of(view()); }

std::vector<double> samples_of(const pb::const_image_view& view) {
  const pb::format f = view.format();
  std::vector<double> samples;
  for (std::size_t i = 0; i < pixel_count(view.size()); ++i) {
    const std::size_t row = i / view.width();
    const std::byte* pixel = view.at(i % view.width(), row % view.height(), row / view.height());
    for (std::size_t c = 0; c < f.channels(); ++c) {
      samples.push_back(get_sample(pixel + c * f.pixel_size() / f.channels(), f.sample));
    }
  }
  return samples;
}

test_image make_noise(pb::extent size, pb::format format, unsigned seed, noise kind) {
  dice random{seed};
  double low = 0;
  double high = 1;
  switch (format.sample) {
  case pb::sample_type::u8: high = 255.999; break;
  case pb::sample_type::u16: high = 65535.999; break;
  case pb::sample_type::snorm8:
    low = -128;
    high = 127.999;
    break;
  case pb::sample_type::snorm16:
    low = -32768;
    high = 32767.999;
    break;
  default: break;
  }
  std::vector<double> samples(pixel_count(size) * format.channels());
  for (double& sample : samples) {
    sample =
        low + (high - low) * (kind == noise::uniform ? random.unit() : std::round(random.unit()));
  }
  return {size, format, samples};
}

test_image make_flat(pb::extent size, pb::format format, const std::vector<double>& pixel) {
  std::vector<double> samples;
  for (std::size_t i = 0; i < pixel_count(size); ++i) {
    samples.insert(samples.end(), pixel.begin(), pixel.end());
  }
  return {size, format, samples};
}

test_image resized(const test_image& source, const pb::image_shape& shape, const pb::filter& with,
                   const pb::blit_options& options) {
  test_image made{shape.size, shape.format};
  require_ok(pb::blit(source.view(), made.view(), with, options));
  return made;
}

test_image resized(const test_image& source, pb::extent size, const pb::filter& with,
                   const pb::blit_options& options) {
  return resized(source, pb::image_shape{size, source.format}, with, options);
}

std::vector<pb::simd_level> simd_levels() {
  std::vector<pb::simd_level> levels;
  for (const auto level : {pb::simd_level::scalar, pb::simd_level::sse4, pb::simd_level::avx2,
                           pb::simd_level::avx512, pb::simd_level::neon, pb::simd_level::simd128}) {
    if (pb::available_simd_level(level) == level) {
      levels.push_back(level);
    }
  }
  return levels;
}

pb::simd_level light_level() {
  pb::simd_level found = pb::simd_level::scalar;
  for (const pb::simd_level level : simd_levels()) {
    found = level == pb::simd_level::sse4 || level == pb::simd_level::avx512 ? found : level;
  }
  return found;
}

std::string describe(const pb::image_shape& shape) {
  std::ostringstream text;
  text << shape.size.width << 'x' << shape.size.height << 'x' << shape.size.depth << " sample "
       << static_cast<int>(shape.format.sample) << " order " << static_cast<int>(shape.format.order)
       << " transfer " << static_cast<int>(shape.format.transfer) << " alpha "
       << static_cast<int>(shape.format.alpha);
  return text.str();
}

void require_ok(const pb::status& outcome) {
  INFO(outcome.message());
  REQUIRE(static_cast<bool>(outcome));
}

void check_refused(const pb::status& outcome, code expected, const std::string& cause) {
  INFO('"' << outcome.message() << "\" should name \"" << cause << '"');
  CHECK(outcome.code() == expected);
  CHECK(std::string{outcome.message()}.find(cause) != std::string::npos);
}

void check_near(double actual, double expected, double tolerance) {
  INFO(actual << " for " << expected);
  CHECK(std::abs(actual - expected) <= tolerance);
}

void check_near(const std::vector<double>& actual, const std::vector<double>& expected,
                double tolerance) {
  REQUIRE(actual.size() == expected.size());
  const auto near = [&](double a, double b) { return std::abs(a - b) <= tolerance; };
  const auto [got, wanted] = std::mismatch(actual.begin(), actual.end(), expected.begin(), near);
  INFO("sample " << got - actual.begin());
  if (got != actual.end()) {
    check_near(*got, *wanted, tolerance);
  }
}

void check_same_bytes(const test_image& a, const test_image& b) {
  REQUIRE(a.bytes.size() == b.bytes.size());
  const auto first_difference =
      std::mismatch(a.bytes.begin(), a.bytes.end(), b.bytes.begin()).first - a.bytes.begin();
  CHECK(static_cast<std::size_t>(first_difference) == a.bytes.size());
}

void check_contract(const pb::const_image_view& actual, const reference::picture& exact,
                    double largest_input, bool radial) {
  REQUIRE((actual.size() == exact.size));
  const reference::deviation found = reference::compare(actual, exact, largest_input, radial);
  INFO(found.where);
  CHECK(found.share_of_limit <= 1);
}

pb::format random_format(dice& random) {
  const std::array modes{pb::alpha_mode::independent, pb::alpha_mode::straight,
                         pb::alpha_mode::premultiplied};
  return {
      random.one_in(3) ? pb::sample_type::u8 : random.pick(plain_samples), random.pick(all_orders),
      random.one_in(4) ? pb::transfer_curve::srgb : pb::transfer_curve::linear, random.pick(modes)};
}

pb::allocator counting_allocator::get() {
  return {[](void* context, std::size_t bytes, std::size_t alignment) -> void* {
            auto& self = *static_cast<counting_allocator*>(context);
            if (self.calls++ == self.fails_at) {
              return nullptr;
            }
            self.held += bytes;
            self.peak = std::max(self.peak, self.held);
            return pb::allocator{}.allocate(nullptr, bytes, alignment);
          },
          [](void* context, void* block, std::size_t bytes, std::size_t alignment) {
            static_cast<counting_allocator*>(context)->held -= bytes;
            pb::allocator{}.deallocate(nullptr, block, bytes, alignment);
          },
          this};
}

test_image copy_of(const pb::const_image_view& view) {
  test_image copy{view.size(), view.format()};
  for (std::size_t i = 0; i < pixel_count(view.size()); ++i) {
    const std::size_t row = i / view.width();
    std::memcpy(&copy.bytes[i * copy.format.pixel_size()],
                view.at(i % view.width(), row % view.height(), row / view.height()),
                copy.format.pixel_size());
  }
  return copy;
}

void check_same_chain(const pb::mip_chain& a, const pb::mip_chain& b) {
  REQUIRE(a.size() == b.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    INFO("level " << i);
    check_same_bytes(copy_of(a.level(i)), copy_of(b.level(i)));
  }
}

pb::mip_chain mipmapped(const test_image& source, const pb::filter& with,
                        const pb::mip_options& options) {
  pb::result<pb::mip_chain> chain = pb::make_mipmaps(source.view(), with, options);
  require_ok(chain.status());
  return *std::move(chain);
}
