// The sums behind a film.
#pragma once

#include "../../image/formats.hpp"
#include "../../render/film.hpp"
#include "../footprint/footprint_filter.hpp"
#include "phase_table.hpp"
#include "resolving.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <utility>

namespace phaseblit {
namespace detail {

/// What a film shares with its tiles.
struct film_setting {
  extent size;
  allocator memory;
  footprint_filter filter = {};
  /// The quick way to a separable filter's weights along x and y.
  std::array<phase_table, 2> tables{};
  decltype(footprint_loops::splat) splat = nullptr;

  status build(const phaseblit::filter& with, const film_options& options) {
    splat = footprint_loops_for(options.simd).splat;
    splat = splat != nullptr ? splat : footprint_loops_for(simd_level::avx2).splat;
    PHASEBLIT_TRY(filter.build(with, options.samples_per_side, options));
    for (std::size_t axis = 0; !with.is_radial() && axis < tables.size(); ++axis) {
      const axis_filter& along = with.along(axis);
      const any_kernel k = along.joined(options.samples_per_side, memory);
      PHASEBLIT_TRY(k.validate());
      PHASEBLIT_TRY(
          tables[axis].build(k, along.reconstruct() != nullptr ? options.samples_per_side : 1,
                             filter.scale(axis), memory));
    }
    return {};
  }

  /// `first` is from the sample to the first pixel. The tables serve unless that was cut off by an
  /// edge, or a pixel lies exactly on the kernel's rim.
  void weigh(point first, std::size_t columns, std::size_t rows, grid_weights& out) const {
    const auto fits = [](double distance, double reach, std::size_t count) {
      return distance + reach > 0 && distance + reach < 1 &&
             distance + to_double(to_position(count) - 1) < reach;
    };
    const point reach = filter.reach();
    if (tables[0].empty() || tables[1].empty() || !fits(first.x, reach.x, columns) ||
        !fits(first.y, reach.y, rows)) {
      filter.weigh(first, {1, 1}, columns, rows, out);
      return;
    }
    out.across = out.values.data();
    out.pitch = 0;
    out.down = out.across + columns;
    tables[0].read(first.x + reach.x, columns, out.values.data());
    tables[1].read(first.y + reach.y, rows, out.values.data() + columns);
  }
};

class film_state {
public:
  static result<film> make(const shared& setting, const rect& part) {
    const auto& common = *setting.get<film_setting>();
    const auto grown = [](std::size_t first, std::size_t count, double reach, std::size_t size) {
      const auto margin = static_cast<std::size_t>(std::round(reach));
      return tap_range{first - (std::min)(first, margin), (std::min)(first + count + margin, size)};
    };
    film_state state;
    state.owner_ = setting;
    state.setting = &common;
    state.part = part;
    state.columns_ = grown(part.x, part.width, common.filter.reach().x, common.size.width);
    state.rows_ = grown(part.y, part.height, common.filter.reach().y, common.size.height);
    PHASEBLIT_TRY(state.pixels_.allocate(
        saturating_product(state.columns_.size(), state.rows_.size()), common.memory));
    state.clear();
    return detail::keep<film>(std::move(state), common.memory);
  }

  /// A film is its state's only owner, so it may change it.
  static film_state* of(const shared& held) {
    return const_cast<film_state*>(held.get<film_state>());
  }

  [[nodiscard]] result<film> tile_of(const rect& within) const { return make(owner_, within); }

  void clear() {
    std::fill(pixels_.begin(), pixels_.end(), film_pixel{});
    rejected = 0;
  }

  void add(point at, const colour& value, float area) {
    const float size =
        std::fabs(value.r) + std::fabs(value.g) + std::fabs(value.b) + std::fabs(value.a) + area;
    if (!is_finite(at) || !is_finite(size) || size > 1e18F || area < 0) {
      ++rejected;
      return;
    }
    const tap_range across = reached(at.x, setting->filter.reach().x, columns_);
    const tap_range down = reached(at.y, setting->filter.reach().y, rows_);
    if (across.end <= across.begin || down.end <= down.begin) {
      return;
    }
    grid_weights weights;
    setting->weigh({centre_of(across.begin) - at.x, centre_of(down.begin) - at.y}, across.size(),
                   down.size(), weights);
    const float alpha = (value.a + transparent_weight) * area;
    setting->splat({{{value.r * alpha, value.g * alpha, value.b * alpha, alpha}, area, area, {}},
                    &pixel(across.begin, down.begin),
                    columns_.size(),
                    weights.across,
                    weights.pitch,
                    weights.down,
                    across.size(),
                    down.size()});
  }

  void merge(film_state& other) {
    lock_.lock();
    for (std::size_t y = (std::max)(rows_.begin, other.rows_.begin);
         y < (std::min)(rows_.end, other.rows_.end); ++y) {
      for (std::size_t x = (std::max)(columns_.begin, other.columns_.begin);
           x < (std::min)(columns_.end, other.columns_.end); ++x) {
        add_to(pixel(x, y), other.pixel(x, y));
      }
    }
    rejected += other.rejected;
    lock_.unlock();
  }

  /// If negative weights cancel nine tenths of a pixel's total, dividing by it magnifies noise.
  /// The sum over a square of pixels is that of a wider filter, which cancels less.
  std::array<float, 4> mean(std::size_t x, std::size_t y) {
    film_pixel sum = pixel(x, y);
    const auto is_sound = [&] { return std::fabs(sum.weight) > 0.1F * sum.size; };
    for (std::size_t ring = 1; !is_sound() && sum.size > 0 && ring <= grid_weights::longest / 2;
         ++ring) {
      sum = {};
      for (std::size_t j = (std::max)(y, rows_.begin + ring) - ring;
           j < (std::min)(y + ring + 1, rows_.end); ++j) {
        for (std::size_t i = (std::max)(x, columns_.begin + ring) - ring;
             i < (std::min)(x + ring + 1, columns_.end); ++i) {
          add_to(sum, pixel(i, j));
        }
      }
    }
    for (float& channel : sum.channels) {
      channel = is_sound() && is_finite(channel / sum.weight) ? channel / sum.weight : 0;
    }
    return sum.channels;
  }

  const film_setting* setting = nullptr;
  rect part;
  std::size_t rejected = 0;

private:
  /// The pixels of `held` whose centres are within `reach`.
  static tap_range reached(double at, double reach, tap_range held) {
    constexpr position bias = position{1} << 27;
    const auto rounded_down = [](double x) {
      return static_cast<position>(std::clamp(x, -1e8, 1e8) + bias) - bias;
    };
    const auto inside = [&](position index) {
      return to_size(std::clamp(index, to_position(held.begin), to_position(held.end)));
    };
    return {inside(-rounded_down(reach + 0.5 - at)), inside(rounded_down(at + reach + 0.5))};
  }

  static void add_to(film_pixel& sum, const film_pixel& more) {
    for (std::size_t c = 0; c < sum.channels.size(); ++c) {
      sum.channels[c] += more.channels[c];
    }
    sum.weight += more.weight;
    sum.size += more.size;
  }

  film_pixel& pixel(std::size_t x, std::size_t y) {
    return pixels_[(y - rows_.begin) * columns_.size() + x - columns_.begin];
  }

  shared owner_;
  tap_range columns_;
  tap_range rows_;
  buffer<film_pixel> pixels_;
  mutex lock_;
};

inline constexpr status film_moved_from{status_code::invalid_option,
                                        "the film has been moved from"};

} // namespace detail

PHASEBLIT_API result<film> make_film(extent size, const filter& with, const film_options& options) {
  using namespace detail;
  film_setting setting{size, options.memory};
  PHASEBLIT_TRY(check_shape({size, formats::rgba32f}, image_role));
  PHASEBLIT_REQUIRE(size.depth == 1, status_code::invalid_extent, "the film's extent has depth");
  PHASEBLIT_TRY(execution{options}.validate());
  PHASEBLIT_REQUIRE(is_within(options.samples_per_side, 0.01, 1000),
                    "samples_per_side is not between 0.01 and 1000");
  PHASEBLIT_TRY(setting.build(with, options));
  const shared kept = shared::make(std::move(setting), options.memory);
  return kept.get() != nullptr ? film_state::make(kept, {0, 0, size.width, size.height})
                               : no_memory;
}

PHASEBLIT_API void film::add(point at, const colour& value, float area) {
  if (auto* state = detail::film_state::of(state_)) {
    state->add(at, value, area);
  }
}

PHASEBLIT_API result<film> film::tile(const rect& part) const {
  const auto* state = detail::film_state::of(state_);
  PHASEBLIT_REQUIRE(state != nullptr, detail::film_moved_from);
  return part.fits_in(state->setting->size) && part.width != 0 && part.height != 0
             ? state->tile_of(part)
             : status{status_code::invalid_extent,
                      "the tile is empty, or reaches outside the film"};
}

PHASEBLIT_API status film::merge(const film& part) {
  auto* state = detail::film_state::of(state_);
  auto* other = detail::film_state::of(part.state_);
  if (state == nullptr || other == nullptr) {
    return detail::film_moved_from;
  }
  if (state == other || state->setting != other->setting) {
    return {status_code::shape_mismatch, "the part is not one of this film's tiles"};
  }
  state->merge(*other);
  return {};
}

PHASEBLIT_API void film::clear() {
  if (auto* state = detail::film_state::of(state_)) {
    state->clear();
  }
}

PHASEBLIT_API rect film::area() const {
  const auto* state = detail::film_state::of(state_);
  return state != nullptr ? state->part : rect{};
}

PHASEBLIT_API std::size_t film::rejected() const {
  const auto* state = detail::film_state::of(state_);
  return state != nullptr ? state->rejected : 0;
}

PHASEBLIT_API status film::resolve(const image_view& destination,
                                   const resolve_options& options) const {
  using namespace detail;
  auto* state = film_state::of(state_);
  PHASEBLIT_REQUIRE(state != nullptr, film_moved_from);
  PHASEBLIT_TRY(check_output(formats::rgba32f, destination, blit_options_of(options)));
  PHASEBLIT_REQUIRE(destination.size() == extent{area().width, area().height},
                    status_code::shape_mismatch, "the destination's size is not the film's");
  const auto fill = [&](const rect& tile_area, detail::tile results) {
    for (std::size_t y = 0; y < tile_area.height; ++y) {
      for (std::size_t x = 0; x < tile_area.width; ++x) {
        std::memcpy(
            results.row(y) + x * quad_pixel_size,
            state->mean(state->part.x + tile_area.x + x, state->part.y + tile_area.y + y).data(),
            quad_pixel_size);
      }
    }
  };
  return store_filled(formats::rgba32f, destination, blit_options_of(options), fill);
}

} // namespace phaseblit
