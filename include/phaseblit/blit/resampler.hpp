// A filter, held within the range of the nearest source pixels if anti-ringing is on.
#pragma once

#include "../kernel/tent.hpp"
#include "filter_plan.hpp"
#include "tile_store.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

class resampler {
public:
  PHASEBLIT_COLD status build(resampling job, const filter& with) {
    channels_ = job.channels;
    bounded_ = job.anti_ringing && !with.is_reduction();
    job.bytes_allowed = job.bytes_allowed && !bounded_;
    job.stored = bounded_ ? std::nullopt : job.stored;
    status built = main_.build(job, with);
    // The tent covers the central lobe of every interpolating kernel.
    for (std::size_t i = 0; built && bounded_ && i < 2; ++i) {
      built = bounds_[i].build(
          job, shaped(tent{}, i == 0 ? filter_shape::minimum : filter_shape::maximum));
    }
    return built;
  }

  [[nodiscard]] bool is_integer() const { return main_.is_integer(); }
  [[nodiscard]] bool reads_stored() const { return main_.reads_stored(); }
  [[nodiscard]] std::optional<patch> copied_from() const { return main_.copied_from(); }
  [[nodiscard]] std::size_t reach() const { return (std::max)(main_.reach(), bounds_[0].reach()); }

  class driver {
  public:
    PHASEBLIT_COLD driver(const resampler& plan, arena& scratch) : main_(plan.main_, scratch) {
      if (plan.bounded_) {
        limiter_.emplace(plan, scratch);
      }
    }

    /// Makes `area` of slice `z`.
    void run(tile_source& source, tile_sink& sink, const rect& area, std::size_t z) {
      if (!limiter_) {
        main_.run(source, sink, area, z);
        return;
      }
      limiter_->next = &sink;
      for_each_tile(area, tile_store::width, [&](const rect& piece) {
        limiter_->lowest.run(source, limiter_->low.holding(piece), piece, z);
        limiter_->highest.run(source, limiter_->high.holding(piece), piece, z);
        main_.run(source, *limiter_, piece, z);
      });
    }

  private:
    struct limiter final : tile_sink {
      limiter(const resampler& plan, arena& scratch)
          : channels(plan.channels_), lowest(plan.bounds_[0], scratch),
            highest(plan.bounds_[1], scratch), low(channels, scratch), high(channels, scratch) {}

      void write(const rect& area, tile pixels) override {
        for (std::size_t y = 0; y < area.height; ++y) {
          float* value = floats_in(pixels, y);
          const float* least = floats_in(low.direct(area.x, area.y), y);
          const float* most = floats_in(high.direct(area.x, area.y), y);
          for (std::size_t i = 0; i < area.width * channels; ++i) {
            value[i] = (std::min)((std::max)(value[i], least[i]), most[i]);
          }
        }
        next->write(area, pixels);
      }

      std::size_t channels;
      filter_plan::driver lowest;
      filter_plan::driver highest;
      tile_store low;
      tile_store high;
      tile_sink* next = nullptr;
    };

    filter_plan::driver main_;
    std::optional<limiter> limiter_;
  };

private:
  std::size_t channels_ = 1;
  bool bounded_ = false;
  filter_plan main_;
  std::array<filter_plan, 2> bounds_;
};

} // namespace phaseblit::detail
