// The entry points of slopes.hpp. Each makes two values for every pixel, then encodes them.
#pragma once

#include "../../texture/slopes.hpp"
#include "../base/partition.hpp"
#include "../pipeline/planned_filter.hpp"
#include "../pipeline/request.hpp"
#include "../pixels/tile_store.hpp"
#include "../pixels/view_reader.hpp"
#include "../pixels/view_writer.hpp"
#include "slope_weights.hpp"
#include "vectors.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <optional>

namespace phaseblit {
namespace detail {

enum class slope_task { heights_to_slopes, heights_to_normals, normals_to_slopes };

class slope_plan {
public:
  slope_plan(slope_task task, const filter& with, const slope_options& options)
      : task_(task), with_(&with), options_(&options) {}

  status run(const const_image_view& source, const image_view& destination) {
    const blit_options each = as_blit_options(*options_);
    PHASEBLIT_TRY(check_source_and_destination(source, destination));
    PHASEBLIT_TRY(check_request(source.shape(), destination.shape(), each));
    PHASEBLIT_TRY(check_views(source, destination));
    PHASEBLIT_TRY(build(source.shape(), destination.shape(), each));
    arena counter;
    const worker measured{*this, counter};
    return run_over(destination.size(), each, counter.bytes_needed(),
                    [&](arena& space, const rect& area, std::size_t z) {
                      worker{*this, space}.run(source.slice(z), destination.slice(z), area);
                    });
  }

private:
  class worker {
  public:
    worker(const slope_plan& plan, arena& scratch)
        : plan_(&plan), channels_(plan.decoder_.stored.channels()), reader_(plan.decoder_, scratch),
          writer_(plan.encoder_, scratch), stores_{tile_store{channels_, scratch},
                                                   tile_store{channels_, scratch}},
          combined_(4, scratch) {
      for (std::size_t axis = 0; plan.has_heights() && axis < 2; ++axis) {
        drivers_[axis].emplace(plan.filters_[axis], scratch);
      }
    }

    void run(const const_image_view& source, const image_view& destination, const rect& area) {
      reader_.open(source);
      writer_.open(destination);
      for_each_tile(area, tile_store::width, [&](const rect& piece) {
        const std::array inputs{stores_[0].holding(piece).direct(piece.x, piece.y),
                                stores_[1].holding(piece).direct(piece.x, piece.y)};
        if (plan_->has_heights()) {
          drivers_[0]->run(reader_, stores_[0], piece, 0);
          drivers_[1]->run(reader_, stores_[1], piece, 0);
        } else {
          reader_.read({to_position(piece.x), to_position(piece.y), piece.width, piece.height},
                       inputs[0]);
        }
        const tile out = combined_.holding(piece).direct(piece.x, piece.y);
        for (std::size_t y = 0; y < piece.height; ++y) {
          for (std::size_t x = 0; x < piece.width; ++x) {
            const vector4 pixel = plan_->combine(floats_in(inputs[0], y) + x * channels_,
                                                 floats_in(inputs[1], y) + x * channels_);
            std::memcpy(out.row(y) + x * sizeof pixel, pixel.data(), sizeof pixel);
          }
        }
        writer_.write(piece, out);
      });
    }

  private:
    const slope_plan* plan_;
    std::size_t channels_;
    view_reader reader_;
    view_writer writer_;
    std::array<tile_store, 2> stores_;
    tile_store combined_;
    std::array<std::optional<filter_plan::driver>, 2> drivers_;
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
                      status_code::invalid_option, "height_scale is not finite");
    PHASEBLIT_REQUIRE(options_->y == y_axis::up || options_->y == y_axis::down,
                      status_code::invalid_option, "y is not a y_axis");
    return fail_unless(layout_of(*with_).shape == filter_shape::separable,
                       status_code::invalid_kernel, "a slope needs a separable filter");
  }

  status build(image_shape from, image_shape to, const blit_options& each) {
    from.size.depth = to.size.depth = 1;
    from.format = from.format.with(alpha_mode::independent);
    const resampling job = resampling_for(from, to, each);
    decoder_ = {from.format, each.edge, working_colour(each.border, from.format), false,
                *job.loops};
    encoder_ = {{sample_type::f32, channel_order::rgba}, to.format, each, false, *job.loops};
    normals_ = {from.format, options_->encoding};
    biased_ = is_biased(to.format, options_->encoding);
    red_ = letters_of(from.format.order).find('r');

    for (std::size_t axis = 0; has_heights() && axis < 2; ++axis) {
      const result<axis_weights> slope = slope_weights(job, axis, with_->along(axis));
      const result<axis_weights> value =
          slope ? job.weights(1 - axis, with_->along(1 - axis)) : slope.status();
      PHASEBLIT_TRY(value ? filters_[axis].build(job, axis == 0 ? *slope : *value,
                                                 axis == 0 ? *value : *slope)
                          : value.status());
    }
    return {};
  }

  [[nodiscard]] vector4 combine(const float* first, const float* second) const {
    const auto scale = static_cast<double>(options_->height_scale);
    double x = 0;
    double y = 0;
    if (has_heights()) {
      x = static_cast<double>(first[red_]) * scale;
      y = static_cast<double>(second[red_]) * (options_->y == y_axis::up ? -scale : scale);
    } else {
      const vector4 normal = normals_(first);
      const double run = -scale / static_cast<double>((std::max)(normal[2], 0x1p-10F));
      x = static_cast<double>(normal[0]) * run;
      y = static_cast<double>(normal[1]) * run;
    }
    if (task_ == slope_task::heights_to_normals) {
      return scaled_vector(-x, -y, 1, length_of(x, y, 1), biased_, 1);
    }
    return scaled_vector(x, y, 0, 1, biased_, 1);
  }

  slope_task task_;
  const filter* with_;
  const slope_options* options_;
  pixel_decoder decoder_;
  pixel_encoder encoder_;
  normal_decoder normals_;
  bool biased_ = false;
  std::size_t red_ = 0;
  std::array<filter_plan, 2> filters_;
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
