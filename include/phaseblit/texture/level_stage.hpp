// Makes one level of a chain: stores it, and keeps its unrounded rows for the level below.
#pragma once

#include "../blit/view_writer.hpp"
#include "../image/gather.hpp"
#include "alpha_channel.hpp"
#include "chain_plan.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// Where one slice of a level goes.
struct level_output {
  image_view stored;
  /// The rows that this thread stores. It may make others, for the sake of the level below.
  std::size_t top = 0;
  std::size_t bottom = 0;
  /// For coverage: where to collect alpha, or how to scale it.
  float* alphas = nullptr;
  const alpha_scaling* scaling = nullptr;
  const alpha_loops* alpha = nullptr;
};

class level_stage final : tile_sink {
public:
  level_stage(const chain_plan& plan, const chain_level& level, arena& scratch)
      : plan_(&plan), pixel_size_(plan.working.pixel_size()), driver_(level.filter, scratch),
        writer_(plan.encoder, scratch) {}

  void open(tile_source& above, const level_output& output, std::size_t z) {
    above_ = &above;
    output_ = output;
    z_ = z;
    writer_.open(output.stored);
  }

  [[nodiscard]] const level_output& output() const { return output_; }

  /// `band` is at most a band high. `kept`, unless null, is where its first row's pixel 0 goes.
  void make(const rect& band, tile kept) {
    kept_ = kept;
    kept_top_ = band.y;
    driver_.run(*above_, *this, band, z_);
  }

private:
  [[nodiscard]] lookahead locate_output(const rect& area) const override {
    const std::size_t width = output_.stored.width();
    if (kept_.data == nullptr || area.x >= width) {
      return writer_.locate_output(area);
    }
    return {kept_at(area.x, area.y), (std::min)(area.width, width - area.x) * pixel_size_,
            area.height};
  }

  [[nodiscard]] tile kept_at(std::size_t x, std::size_t y) const {
    return kept_.from(x * pixel_size_, y - kept_top_);
  }

  /// Where storing leaves pixels as they are, they are made where they are kept.
  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    const bool untouched =
        writer_.leaves_input() && output_.scaling == nullptr && !plan_->options.normal_map;
    return kept_.data != nullptr && untouched ? kept_at(x, y) : tile{};
  }

  void placed(const rect& made) override { store(made, kept_at(made.x, made.y)); }

  void write(const rect& made, tile pixels) override {
    if (kept_.data != nullptr) {
      copy_floats(*plan_->loops, pixels, kept_at(made.x, made.y), made.width * pixel_size_,
                  made.height);
    }
    store(made, pixels);
  }

  void store(const rect& made, tile pixels) {
    const std::size_t top = (std::max)(made.y, output_.top);
    const std::size_t bottom = (std::min)(made.y + made.height, output_.bottom);
    if (top >= bottom) {
      return;
    }
    const rect area{made.x, top, made.width, bottom - top};
    pixels = pixels.from(0, top - made.y);
    if (output_.scaling != nullptr) {
      scale_alpha(pixels, plan_->working, plan_->weighed, area.width, area.height,
                  *output_.scaling);
    } else if (output_.alphas != nullptr) {
      const std::size_t pitch = output_.stored.width();
      collect_alpha(pixels, plan_->working, area.width, area.height,
                    output_.alphas + top * pitch + area.x, pitch, *output_.alpha);
    }
    if (plan_->options.normal_map) {
      plan_->normals_out.apply(area, pixels);
    }
    writer_.write(area, pixels);
  }

  const chain_plan* plan_;
  std::size_t pixel_size_;
  resampler::driver driver_;
  view_writer writer_;

  tile_source* above_ = nullptr;
  level_output output_;
  std::size_t z_ = 0;
  tile kept_;
  std::size_t kept_top_ = 0;
};

} // namespace phaseblit::detail
