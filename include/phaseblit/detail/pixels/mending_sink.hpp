// A stage after a filter, which corrects some of its outputs by reading its source again.
#pragma once

#include "stage.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// It lets the filter put pixels straight into the next sink, and mends them there.
class mending_sink : public tile_sink {
public:
  /// The outputs will be those of slice `z`, filtered from `source`.
  tile_sink& open(tile_source& source, std::size_t z, tile_sink& next) {
    source_ = &source;
    z_ = z;
    next_ = &next;
    return *this;
  }

  void write(const rect& area, tile pixels) final {
    mend(*source_, area, z_, pixels);
    next_->write(area, pixels);
  }

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) final { return next_->direct(x, y); }

  void placed(const rect& area) final {
    mend(*source_, area, z_, next_->direct(area.x, area.y));
    next_->placed(area);
  }

  [[nodiscard]] lookahead locate_output(const rect& area) const final {
    return next_->locate_output(area);
  }

protected:
  mending_sink() = default;
  mending_sink(const mending_sink&) = default;
  mending_sink& operator=(const mending_sink&) = default;
  ~mending_sink() = default;

  virtual void mend(tile_source& source, const rect& area, std::size_t z, tile pixels) = 0;

private:
  tile_source* source_ = nullptr;
  tile_sink* next_ = nullptr;
  std::size_t z_ = 0;
};

} // namespace phaseblit::detail
