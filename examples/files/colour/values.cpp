#include "values.hpp"

#include "files/rewrite.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstring>

namespace {

/// One channel of one slice of 32-bit floats.
class float_plane {
public:
  float_plane(const pb::image_view& slice, std::size_t channel)
      : slice_(slice), channel_(channel) {}

  /// A ring at a time, so that no direction is favoured.
  void fill_holes(const value_survey& found) const {
    const std::size_t count = slice_.width() * slice_.height();
    std::vector<bool> is_listed(count);
    std::vector<std::size_t> ring;
    for (std::size_t at = 0; at < count; ++at) {
      if (std::isnan(get(at)) && !std::isnan(mean_round(at))) {
        ring.push_back(at);
        is_listed[at] = true;
      }
    }
    while (!ring.empty()) {
      std::vector<float> means(ring.size());
      std::transform(ring.begin(), ring.end(), means.begin(),
                     [&](std::size_t at) { return mean_round(at); });
      std::vector<std::size_t> next;
      for (std::size_t i = 0; i < ring.size(); ++i) {
        set(ring[i], means[i]);
        for_each_neighbour(ring[i], [&](std::size_t at) {
          if (std::isnan(get(at)) && !is_listed[at]) {
            next.push_back(at);
            is_listed[at] = true;
          }
        });
      }
      ring = std::move(next);
    }
    for (std::size_t at = 0; at < count; ++at) {
      set(at, std::isnan(get(at)) ? 0 : std::clamp(get(at), found.low, found.high));
    }
  }

private:
  [[nodiscard]] std::byte* address_of(std::size_t at) const {
    return slice_.at(at % slice_.width(), at / slice_.width()) + channel_ * sizeof(float);
  }
  [[nodiscard]] float get(std::size_t at) const {
    float value = 0;
    std::memcpy(&value, address_of(at), sizeof value);
    return value;
  }
  void set(std::size_t at, float value) const { std::memcpy(address_of(at), &value, sizeof value); }

  template <std::invocable<std::size_t> Visit>
  void for_each_neighbour(std::size_t at, const Visit& visit) const {
    for (std::size_t i = 0; i < 9; ++i) {
      const std::size_t x = at % slice_.width() + i % 3 - 1;
      const std::size_t y = at / slice_.width() + i / 3 - 1;
      if (x < slice_.width() && y < slice_.height()) {
        visit(y * slice_.width() + x);
      }
    }
  }

  /// NaN if none of them is finite.
  [[nodiscard]] float mean_round(std::size_t at) const {
    double sum = 0;
    int count = 0;
    for_each_neighbour(at, [&](std::size_t each) {
      if (const float value = get(each); std::isfinite(value)) {
        sum += double{value};
        ++count;
      }
    });
    return count != 0 ? static_cast<float>(sum / count) : NAN;
  }

  pb::image_view slice_;
  std::size_t channel_;
};

} // namespace

value_survey survey_values(const picture& image) {
  const pb::format format = image.format();
  const bool has_alpha = format.has_alpha();
  const bool is_premultiplied = format.alpha == pb::alpha_mode::premultiplied;
  value_survey found{FLT_MAX, -FLT_MAX};
  for_each_row(image, [&](std::span<pb::colour> row) {
    value_survey part = found; // The compiler can keep this one in registers.
    for (const pb::colour& pixel : row) {
      const float alpha = has_alpha ? pixel.a : pixel.r;
      const float brightest = std::max(std::max(pixel.r, pixel.g), pixel.b);
      part.glows |= is_premultiplied && brightest > pixel.a + 0.002F;
      if (std::isfinite(pixel.r / 4 + pixel.g / 4 + pixel.b / 4 + alpha / 4)) {
        part.low =
            std::min(part.low, std::min(std::min(pixel.r, pixel.g), std::min(pixel.b, alpha)));
        part.high = std::max(part.high, std::max(brightest, alpha));
        continue;
      }
      ++part.non_finite;
      for (const float value : {pixel.r, pixel.g, pixel.b, alpha}) {
        part.low = std::isfinite(value) ? std::min(part.low, value) : part.low;
        part.high = std::isfinite(value) ? std::max(part.high, value) : part.high;
      }
    }
    found = part;
  });
  if (found.low > found.high) {
    found.low = found.high = 0;
  }
  return found;
}

void replace_non_finite(picture& image, const value_survey& found) {
  const pb::format floats = image.pixels().format().with(pb::sample_type::f32);
  if (image.pixels().format() != floats) {
    change_stored_values(image, floats, [](std::span<pb::colour>) {});
  }
  for (const picture_level& level : image.levels) {
    for (std::size_t plane = 0; plane < level.pixels.depth() * floats.channels(); ++plane) {
      float_plane{level.pixels.slice(plane / floats.channels()), plane % floats.channels()}
          .fill_holes(found);
    }
  }
}

pb::vector_encoding encoding_of_normals(const picture& image) {
  const pb::format layout = image.pixels().format();
  if (!is_plain_float(layout.sample)) {
    return is_snorm(layout.sample) ? pb::vector_encoding::plain : pb::vector_encoding::biased;
  }
  bool has_negatives = false;
  double lead = 0;
  for_each_row(image, [&](std::span<pb::colour> row) {
    for (const auto& [x, y, z, alpha] : row) {
      const float as_plain = std::abs(x * x + y * y + z * z - 1);
      const float as_biased = std::abs(4 * (x * x - x + y * y - y + z * z - z) + 2);
      lead += std::isfinite(as_plain - as_biased) ? double{as_plain - as_biased} : 0;
      has_negatives = has_negatives || x < -0.05F || y < -0.05F || z < -0.05F;
    }
  });
  return layout.channels() >= 3 && !has_negatives && lead > 0 ? pb::vector_encoding::biased
                                                              : pb::vector_encoding::plain;
}

bool is_opaque(const picture& image) {
  bool found = true;
  for_each_row(image, [&](std::span<pb::colour> row) {
    found = found &&
            std::all_of(row.begin(), row.end(), [](const pb::colour& each) { return each.a >= 1; });
  });
  return found;
}
