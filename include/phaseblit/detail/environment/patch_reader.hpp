// Cuts an environment map into small patches, each with its direction, solid angle and light.
//
// Whatever is made from the patches counts every source texel exactly once. That is why a sun
// keeps its power, and why the crowded texels at a pole cannot alias.
#pragma once

#include "../footprint/quad_window.hpp"
#include "../pipeline/pipeline.hpp"
#include "layouts.hpp"
#include "whole_source.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

PHASEBLIT_INLINE working_pixel blended(const working_pixel& a, const working_pixel& b,
                                       float share) {
  return {a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share, a[2] + (b[2] - a[2]) * share,
          a[3] + (b[3] - a[3]) * share};
}

/// How the light varies within a source texel.
enum class texel_shape {
  /// It stays where it is, as an integral needs.
  flat,
  /// It is blended with the neighbours, so that an enlargement shows no blocks.
  smooth
};

class patch_reader {
public:
  /// The source has been checked.
  status open(team& crew, const environment_view& source, const environment_options& options) {
    crew_ = &crew;
    grid_ = {source.layout, source.pixels.size()};
    PHASEBLIT_TRY(source_.open(source, crew.lend().with(options)));
    pixels_ = source_.map().pixels;
    decoder_ = {pixels_.format(), options};
    arena counter;
    const rows counted{*this, counter};
    worker_bytes_ = counter.bytes_needed();
    return scratch_.allocate(saturating_product(worker_bytes_, crew.workers()), options.memory);
  }

  [[nodiscard]] team& crew() const { return *crew_; }
  [[nodiscard]] const environment_grid& grid() const { return grid_; }
  /// The source, with any missing texels filled in.
  [[nodiscard]] const const_image_view& pixels() const { return pixels_; }
  /// That of the patches' light, whose spare channels are zero.
  [[nodiscard]] format working() const {
    return {sample_type::f32, pixels_.format().order, transfer_curve::linear,
            alpha_of(keeping_trace(pixels_.format()))};
  }

  /// Calls `visit(patch, light)` for patches that are at most `step` radians across. A texel that
  /// is larger is cut up. Patches within `reach` radians of each other are never visited at once,
  /// and always in the same order. It is the next `share` of the call.
  template <std::invocable<sphere_patch, working_pixel> Visit>
  status for_each_patch(double share, double step, double reach, texel_shape shape,
                        const Visit& visit) {
    PHASEBLIT_ASSERT(step > 0 && !scratch_.empty());
    blends_ = shape == texel_shape::smooth;
    // A larger patch's solid angle would not be exact.
    const auto cuts =
        static_cast<std::size_t>(std::ceil(grid_.longest_step() / (std::min)(step, 0.03)));
    // The even bands go first, and then the odd ones. The edges of an octahedral map fold its upper
    // half onto its lower, so those go apart too.
    const std::size_t height = grid_.size.height;
    const std::size_t half =
        grid_.layout == environment_layout::octahedral ? divide_up(height, 2) : height;
    const auto band = round_up(
        static_cast<std::size_t>(std::fmin(1.5 * reach / grid_.shortest_step(), to_double(half))) +
            1,
        band_rows);
    const std::size_t workers = crew_->workers_for(16 * grid_.size.width * half * cuts * cuts);
    const worker_scratch scratch{scratch_.data(), worker_bytes_};
    for (std::size_t slice = 0; slice < grid_.size.depth; ++slice) {
      for (std::size_t top = 0; top < height; top += half) {
        const std::size_t bottom = (std::min)(top + half, height);
        for (const std::size_t odd : {0U, 1U}) {
          crew_->next(share * to_double(bottom - top) / to_double(2 * height * grid_.size.depth));
          const std::size_t bands = (divide_up(bottom - top, band) + 1 - odd) / 2;
          PHASEBLIT_TRY(crew_->share(workers, bands, [&](std::size_t worker, std::size_t job) {
            const std::size_t first = top + (2 * job + odd) * band;
            visit_rows(scratch[worker], slice, first, (std::min)(first + band, bottom), cuts,
                       visit);
          }));
        }
      }
    }
    return {};
  }

private:
  /// A band of the source, with the texels that lie round it on the sphere.
  class rows {
  public:
    rows(const patch_reader& of, arena& scratch)
        : of_(&of), width_(of.grid_.size.width + 2),
          source_(view_supply{of.pixels_}.start(of.decoder_, 0, scratch)),
          band_(of.decoder_.channels, quad_window::bytes_for(width_, band_rows + 2), scratch),
          single_(of.decoder_.channels, quad_window::bytes_for(1, 1), scratch),
          line_(scratch.take<working_pixel>(width_)) {}

    void load(std::size_t slice, std::size_t top) {
      PHASEBLIT_ASSERT(slice < of_->grid_.size.depth && top < of_->grid_.size.height);
      const position first = to_position(top) - 1;
      const std::size_t count = (std::min)(band_rows, of_->grid_.size.height - top) + 2;

      source_->seek(to_position(slice));
      band_.load(*source_, {-1, first, width_, count});
      of_->grid_.for_each_outside(slice, [&](const cube_texel& at) {
        if (to_size(at.y - first) < count) {
          const cube_texel from = of_->grid_.beyond(at);
          source_->seek(from.face);
          single_.load(*source_, {from.x, from.y, 1, 1});
          std::memcpy(band_.at(at.x, at.y), single_.at(from.x, from.y), quad_pixel_size);
        }
      });
    }

    /// The texels from -1 on, `offset` rows from row `y`.
    const working_pixel* between(std::size_t y, float offset) {
      const std::byte* own = band_.at(-1, to_position(y));
      const std::byte* other = band_.at(-1, to_position(y) + (offset < 0 ? -1 : 1));
      for (std::size_t x = 0; x < width_; ++x) {
        working_pixel a;
        working_pixel b;
        std::memcpy(a.data(), own + x * quad_pixel_size, quad_pixel_size);
        std::memcpy(b.data(), other + x * quad_pixel_size, quad_pixel_size);
        const float share =
            of_->share_of_neighbour(offset, {to_position(x) - 1, to_position(y)}, {0, 1});
        line_[x] = blended(a, b, share);
        for (std::size_t c = of_->decoder_.channels; c < 4; ++c) {
          line_[x][c] = 0;
        }
      }
      return line_;
    }

  private:
    const patch_reader* of_;
    std::size_t width_;
    tile_source* source_;
    quad_window band_;
    quad_window single_;
    working_pixel* line_;
  };

  template <std::invocable<sphere_patch, working_pixel> Visit>
  void visit_rows(arena space, std::size_t slice, std::size_t top, std::size_t bottom,
                  std::size_t cuts, const Visit& visit) const {
    const row_blend blend{grid_, cuts};
    rows held{*this, space};
    for (std::size_t row = top * cuts; row < bottom * cuts; ++row) {
      const std::size_t y = row / cuts;
      if ((row - top * cuts) % (cuts * band_rows) == 0) {
        held.load(slice, y);
      }
      const float at = static_cast<float>(y) + middle_of_cell(row % cuts, cuts) / 2;
      const working_pixel* line = held.between(y, blends_ ? blend(at) - static_cast<float>(y) : 0);
      if (grid_.layout == environment_layout::equirectangular) {
        visit_circle(line, row, cuts, visit);
      } else {
        visit_line(line, y, {slice, 0, middle_of_cell(row, grid_.size.height * cuts)}, cuts, visit);
      }
    }
  }

  /// How much of the next texel shows at `offset` from the middle of `texel`, along `axis`. Solid
  /// angle has creases in an octahedral map, where a plain blend would make or lose light. So there
  /// the share leans to the larger texel, and each gives the other as much weight as it takes.
  [[nodiscard]] PHASEBLIT_INLINE float share_of_neighbour(float offset,
                                                          std::array<position, 2> texel,
                                                          std::array<position, 2> axis) const {
    const float plain = blends_ ? std::fabs(offset) : 0;
    if (grid_.layout != environment_layout::octahedral || !(plain > 0)) {
      return plain;
    }
    const position side = offset < 0 ? -1 : 1;
    const float own = octahedral_density(texel[0], texel[1]);
    const float other = octahedral_density(texel[0] + side * axis[0], texel[1] + side * axis[1]);
    return plain * (1 + (1 - 2 * plain) * (other - own) / (other + own));
  }

  /// Just outside the map it is as just inside.
  [[nodiscard]] float octahedral_density(position x, position y) const {
    const std::size_t side = grid_.size.width;
    const auto middle = [side](position at) {
      return middle_of_cell(to_size(std::clamp<position>(at, 0, to_position(side) - 1)), side);
    };
    return patch_round(point_on_octahedron({0, middle(x), middle(y)}), 1).solid_angle;
  }

  /// Calls `visit(light)` for `cuts` places in each texel of a line.
  template <std::invocable<working_pixel> Visit>
  PHASEBLIT_INLINE void for_each_cut(const working_pixel* line, std::size_t y, std::size_t cuts,
                                     const Visit& visit) const {
    const float step = 1 / static_cast<float>(cuts);
    for (std::size_t x = 1; x <= grid_.size.width; ++x) {
      float offset = (step - 1) / 2;
      for (std::size_t cut = 0; cut < cuts; ++cut, offset += step) {
        visit(blended(
            line[x], line[offset < 0 ? x - 1 : x + 1],
            cuts == 1 ? 0
                      : share_of_neighbour(offset, {to_position(x) - 1, to_position(y)}, {1, 0})));
      }
    }
  }

  /// A circle of latitude. Near a pole it needs fewer cuts.
  template <std::invocable<sphere_patch, working_pixel> Visit>
  void visit_circle(const working_pixel* line, std::size_t row, std::size_t most_cuts,
                    const Visit& visit) const {
    const double height = pi / to_double(grid_.size.height * most_cuts);
    const double angle = (to_double(row) + 0.5) * height;
    const double radius = std::sin(angle);
    const auto cuts = static_cast<std::size_t>(std::ceil(radius * to_double(most_cuts)));
    const double turn = 2 * pi / to_double(grid_.size.width * cuts);
    const auto solid_angle = static_cast<float>(2 * turn * radius * std::sin(height / 2));
    const auto y = static_cast<float>(std::cos(angle));
    const std::array by{std::cos(turn), std::sin(turn)};
    std::array at{-radius * std::cos(turn / 2), -radius * std::sin(turn / 2)};
    for_each_cut(line, row / most_cuts, cuts, [&](const working_pixel& light) {
      visit(sphere_patch{{static_cast<float>(at[0]), y, static_cast<float>(at[1])}, solid_angle},
            light);
      at = {at[0] * by[0] - at[1] * by[1], at[0] * by[1] + at[1] * by[0]};
    });
  }

  template <std::invocable<sphere_patch, working_pixel> Visit>
  void visit_line(const working_pixel* line, std::size_t y, map_place at, std::size_t cuts,
                  const Visit& visit) const {
    const std::size_t count = grid_.size.width * cuts;
    const float side = 2 / static_cast<float>(count);
    const bool is_cube = grid_.layout == environment_layout::cube;
    std::size_t done = 0;
    for_each_cut(line, y, cuts, [&](const working_pixel& light) {
      at.u = middle_of_cell(done++, count);
      visit(patch_round(is_cube ? point_on_cube(at) : point_on_octahedron(at), side * side), light);
    });
  }

  environment_grid grid_{};
  whole_source source_;
  const_image_view pixels_;
  pixel_decoder decoder_;
  team* crew_ = nullptr;
  buffer<std::byte> scratch_;
  std::size_t worker_bytes_ = 0;
  bool blends_ = false;
};

} // namespace phaseblit::detail
