// Makes one level of a chain: stores it, and keeps its unrounded rows for the level below.
#pragma once

#include "../pixels/view_writer.hpp"
#include "alpha_channel.hpp"
#include "chain_plan.hpp"
#include "opaque_bands.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

/// Where one slice of a level goes.
struct level_output {
  held_destination stored;
  /// The rows that this thread stores. It may make others, for the sake of the level below.
  std::size_t top = 0;
  std::size_t bottom = 0;
  /// For coverage: where to collect alpha, or how to scale it.
  float* alphas = nullptr;
  const alpha_scaling* scaling = nullptr;
  const alpha_loops* alpha = nullptr;
};

/// The rows that a level keeps for the one below. Each is null, or where pixel 0 of the first goes.
struct kept_rows {
  tile filtered;
  /// The same after anti-ringing.
  tile limited = {};
};

/// Copies working pixels to rows that are kept, and passes them on.
class row_keeper final : public tile_sink {
public:
  explicit row_keeper(const chain_plan& plan) : plan_(&plan) {}

  /// `rows` may be null. Otherwise it is where row `top` goes.
  row_keeper& open(tile rows, std::size_t top, tile_sink& next) {
    rows_ = rows;
    top_ = top;
    next_ = &next;
    return *this;
  }

  /// Null if nothing is kept.
  [[nodiscard]] tile at(std::size_t x, std::size_t y) const {
    return rows_.data != nullptr ? rows_.from(x * plan_->working.pixel_size(), y - top_) : tile{};
  }

  void keep(const rect& area, tile pixels) const {
    if (rows_.data != nullptr) {
      copy_floats(*plan_->loops, pixels, at(area.x, area.y),
                  area.width * plan_->working.pixel_size(), area.height);
    }
  }

  void write(const rect& area, tile pixels) override {
    keep(area, pixels);
    next_->write(area, pixels);
  }

private:
  const chain_plan* plan_;
  tile rows_;
  std::size_t top_ = 0;
  tile_sink* next_ = nullptr;
};

/// One thread's maker of a level.
class level_maker {
public:
  /// `band` is at most a band high.
  virtual void make(const rect& band, kept_rows kept) = 0;
  [[nodiscard]] const level_output& output() const { return output_; }

protected:
  level_maker() = default;
  level_maker(const level_maker&) = default;
  level_maker& operator=(const level_maker&) = default;
  ~level_maker() = default;

  level_output output_;
};

class level_stage final : public level_maker, tile_sink {
public:
  /// `source` is that of the chain, if the level reads it.
  level_stage(const chain_plan& plan, const chain_level& level, const held_source& source,
              arena& scratch)
      : plan_(&plan), level_(&level), pixel_size_(plan.working.pixel_size()),
        steps_(level.steps, scratch), before_limiter_(plan), kept_(plan) {
    if (level.holes.lobe.is_planned()) {
      filler_.emplace(level.holes, scratch);
    }
    if (!level.cells.empty()) {
      opaque_.emplace(level, source, scratch);
    }
  }

  /// `second` is the level above after anti-ringing, or the source of a level that reads a summary.
  /// Otherwise it is `above`.
  void open(tile_source& above, tile_source& second, const level_output& output, std::size_t z) {
    above_ = &above;
    second_ = &second;
    output_ = output;
    z_ = z;
    steps_.writer.open(output.stored);
    if (opaque_) {
      opaque_->steps.writer.open(output.stored);
    }
  }

  void make(const rect& band, kept_rows kept) override {
    const std::size_t bottom = band.y + band.height;
    for (std::size_t y = band.y, end = 0; y < bottom; y = end) {
      end = opaque_ ? (std::min)(opaque_->end_of_cell(y), bottom) : bottom;
      const rect part{band.x, y, band.width, end - y};
      if (opaque_ && opaque_->is_opaque_at(y)) {
        writer_ = &opaque_->steps.writer;
        kept_.open(kept.filtered, band.y, *this);
        opaque_->steps.make(*opaque_->source, *this, part, z_);
      } else {
        make_as_usual(part, kept, band.y);
      }
    }
  }

private:
  /// `kept` is where row `top` goes.
  void make_as_usual(const rect& band, kept_rows kept, std::size_t top) {
    writer_ = &steps_.writer;
    tile_sink* first = this;
    const bool keeps_both = level_->steps.limits_ringing();
    kept_.open(keeps_both ? kept.limited : kept.filtered, top, *this);
    if (steps_.limiter != nullptr) {
      first = &steps_.limiter->open(*second_, z_, *first);
    }
    if (keeps_both) {
      first = &before_limiter_.open(kept.filtered, top, *first);
    }
    if (filler_) {
      first = &filler_->open(level_->reads_summary ? *second_ : *above_, z_, *first);
    }
    steps_.make(*above_, *first, band, z_);
  }

  [[nodiscard]] lookahead locate_output(const rect& area) const override {
    const std::size_t width = output_.stored.whole.width();
    const tile kept = area.x < width ? kept_.at(area.x, area.y) : tile{};
    if (kept.data == nullptr) {
      return writer_->locate_output(area);
    }
    return {kept, (std::min)(area.width, width - area.x) * pixel_size_, area.height};
  }

  /// Where storing leaves pixels as they are, they are made where they are kept.
  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    const bool untouched =
        writer_->leaves_input() && output_.scaling == nullptr && !plan_->options.normal_map;
    return untouched ? kept_.at(x, y) : tile{};
  }

  void placed(const rect& made) override { store(made, kept_.at(made.x, made.y)); }

  void write(const rect& made, tile pixels) override {
    kept_.keep(made, pixels);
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
      const std::size_t pitch = output_.stored.whole.width();
      collect_alpha(pixels, plan_->working, area.width, area.height,
                    output_.alphas + top * pitch + area.x, pitch, *output_.alpha);
    }
    if (plan_->options.normal_map) {
      plan_->normals_out.apply(area, pixels);
    }
    writer_->write(area, pixels);
  }

  const chain_plan* plan_;
  const chain_level* level_;
  std::size_t pixel_size_;
  pipeline::worker steps_;
  std::optional<hole_filler> filler_;
  std::optional<opaque_bands> opaque_;
  /// That of the stages which are running.
  view_writer* writer_ = nullptr;
  row_keeper before_limiter_;
  row_keeper kept_;

  tile_source* above_ = nullptr;
  tile_source* second_ = nullptr;
  std::size_t z_ = 0;
};

} // namespace phaseblit::detail
