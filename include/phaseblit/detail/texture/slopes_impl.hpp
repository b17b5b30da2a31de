// The entry points of slopes.hpp. Each makes two values for every pixel, then encodes them.
#pragma once

#include "../../texture/slopes.hpp"
#include "../pipeline/pipeline.hpp"
#include "../pipeline/shared_options.hpp"
#include "../weights/filter_checks.hpp"
#include "slope_weights.hpp"
#include "vectors.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>

namespace phaseblit {
namespace detail {

enum class slope_task { heights_to_slopes, heights_to_normals, normals_to_slopes };

/// (x, y, z) / length, ready to be stored. A vector with no length points straight up. It is
/// rounded once, so that fusing the arithmetic cannot show in a stored value.
inline vector4 scaled_vector(double x, double y, double z, double length, bool biased) {
  const double bias = biased ? 0.5 : 0;
  if (!(length > 1e-20)) {
    return {static_cast<float>(bias), static_cast<float>(bias), 1, 1};
  }
  const double scale = (1 - bias) / length;
  return {static_cast<float>(x * scale + bias), static_cast<float>(y * scale + bias),
          static_cast<float>(z * scale + bias), 1};
}

class slope_plan {
public:
  slope_plan(slope_task task, const filter& with, const slope_options& options)
      : task_(task), with_(&with), options_(&options) {}

  status run(const const_image_view& source, const image_view& destination) {
    const slope_options& given = *options_;
    const blit_options each = blit_options_of(given);
    PHASEBLIT_TRY(check_source_and_destination(source, destination));
    PHASEBLIT_TRY(check_request(source.shape(), destination.shape(), each));
    PHASEBLIT_TRY(check_views(source, destination));
    pixel_route route = route_between(source.format().with(alpha_mode::independent),
                                      destination.format(), each.border);
    route.made = {sample_type::f32, channel_order::rgba};
    PHASEBLIT_TRY(build({{source.width(), source.height()}, route.source},
                        {{destination.width(), destination.height()}, route.destination}, each));
    return pipeline{route, each, engine::borrowing<worker>(*this)}.run(source, destination);
  }

private:
  class worker {
  public:
    worker(const slope_plan& plan, arena& scratch)
        : plan_(&plan),
          channels_(plan.normals_.channels()), stores_{tile_store{channels_, scratch},
                                                       tile_store{channels_, scratch}},
          combined_(4, scratch) {
      for (std::size_t axis = 0; plan.has_heights() && axis < 2; ++axis) {
        filters_[axis] = plan.filters_[axis].start(scratch);
      }
    }

    void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
      source.seek(to_position(z));
      for_each_tile(region, tile_store::width, [&](const rect& tile_area) {
        const std::array inputs{stores_[0].holding(tile_area).direct(tile_area.x, tile_area.y),
                                stores_[1].holding(tile_area).direct(tile_area.x, tile_area.y)};
        const tile out = combined_.holding(tile_area).direct(tile_area.x, tile_area.y);
        if (plan_->has_heights()) {
          filters_[0].run(source, stores_[0], tile_area, z);
          filters_[1].run(source, stores_[1], tile_area, z);
        } else {
          source.read({to_position(tile_area.x), to_position(tile_area.y), tile_area.width,
                       tile_area.height},
                      inputs[0]);
          plan_->normals_.apply(inputs[0], out, tile_area.width, tile_area.height);
        }
        for (std::size_t y = 0; y < tile_area.height; ++y) {
          for (std::size_t x = 0; x < tile_area.width; ++x) {
            const vector4 pixel = plan_->has_heights()
                                      ? plan_->from_heights(floats_in(inputs[0], y) + x * channels_,
                                                            floats_in(inputs[1], y) + x * channels_)
                                      : plan_->from_normal(floats_in(out, y) + 4 * x);
            std::memcpy(out.row(y) + x * sizeof pixel, pixel.data(), sizeof pixel);
          }
        }
        sink.write(tile_area, out);
      });
    }

  private:
    const slope_plan* plan_;
    std::size_t channels_;
    std::array<tile_store, 2> stores_;
    tile_store combined_;
    std::array<engine_worker, 2> filters_{};
  };

  [[nodiscard]] bool has_heights() const { return task_ != slope_task::normals_to_slopes; }

  [[nodiscard]] status check_views(const const_image_view& source,
                                   const const_image_view& destination) const {

    PHASEBLIT_TRY(check_vectors(destination.format(), options_->encoding));
    PHASEBLIT_TRY(has_heights() ? status{} : check_vectors(source.format(), options_->encoding));
    PHASEBLIT_REQUIRE(source.depth() == destination.depth() &&
                          (has_heights() || source.size() == destination.size()),
                      status_code::shape_mismatch,
                      has_heights() ? "the source and the destination differ in depth"
                                    : "the source and the destination differ in size");
    PHASEBLIT_REQUIRE(is_finite(static_cast<double>(options_->height_scale)),
                      "height_scale is not finite");
    PHASEBLIT_REQUIRE(options_->y == y_axis::up || options_->y == y_axis::down,
                      "y is not a y_axis");
    PHASEBLIT_TRY(check_not_ringless(*with_));
    return fail_unless(layout_of(*with_).shape == filter_shape::separable,
                       status_code::invalid_kernel, "a slope needs a separable filter");
  }

  status build(const image_shape& from, const image_shape& to, const blit_options& each) {
    const filter_job job = job_between(from, to, each);
    normals_ = {from.format, options_->encoding, each.simd};
    biased_ = is_biased(to.format, options_->encoding);
    red_ = letters_of(from.format.order).find('r');
    for (std::size_t axis = 0; has_heights() && axis < 2; ++axis) {
      std::array<axis_weights, 2> weights;
      PHASEBLIT_TRY(assign(weights[axis], slope_weights(job, axis, with_->along(axis))));
      PHASEBLIT_TRY(assign(weights[1 - axis], job.weights(1 - axis, with_->along(1 - axis))));
      PHASEBLIT_TRY(plan_passes(job, weights[0], weights[1], filters_[axis]));
    }
    return {};
  }

  [[nodiscard]] vector4 from_heights(const float* across, const float* down) const {
    const auto scale = static_cast<double>(options_->height_scale);
    const double x = static_cast<double>(across[red_]) * scale;
    const double y = static_cast<double>(down[red_]) * (options_->y == y_axis::up ? -scale : scale);
    return task_ == slope_task::heights_to_normals
               ? scaled_vector(-x, -y, 1, std::sqrt(x * x + y * y + 1), biased_)
               : scaled_vector(x, y, 0, 1, biased_);
  }

  [[nodiscard]] vector4 from_normal(const float* normal) const {
    const double run = -static_cast<double>(options_->height_scale) /
                       static_cast<double>((std::max)(normal[2], 0x1p-10F));
    return scaled_vector(static_cast<double>(normal[0]) * run, static_cast<double>(normal[1]) * run,
                         0, 1, biased_);
  }

  slope_task task_;
  const filter* with_;
  const slope_options* options_;

  normal_decoder normals_;
  bool biased_ = false;
  std::size_t red_ = 0;
  std::array<engine, 2> filters_;
};

} // namespace detail

PHASEBLIT_API status height_to_derivative_map(const const_image_view& heights,
                                              const image_view& slopes, const filter& with,
                                              const slope_options& options) {
  return detail::slope_plan{detail::slope_task::heights_to_slopes, with, options}.run(heights,
                                                                                      slopes);
}

PHASEBLIT_API status height_to_normal_map(const const_image_view& heights,
                                          const image_view& normals, const filter& with,
                                          const slope_options& options) {
  return detail::slope_plan{detail::slope_task::heights_to_normals, with, options}.run(heights,
                                                                                       normals);
}

PHASEBLIT_API status normal_to_derivative_map(const const_image_view& normals,
                                              const image_view& slopes,
                                              const slope_options& options) {
  return detail::slope_plan{detail::slope_task::normals_to_slopes, tent{}, options}.run(normals,
                                                                                        slopes);
}

} // namespace phaseblit
