// An engine makes working pixels. The pipeline does the reading, writing and threading round it.
#pragma once

#include "../base/arena.hpp"
#include "../base/assertions.hpp"
#include "../base/shared.hpp"
#include "stage.hpp"

#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// One thread's use of an engine. It lives in that thread's scratch.
class engine_worker {
public:
  /// Makes `region` of slice `z`, a tile at a time.
  virtual void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) = 0;

protected:
  engine_worker() = default;
  engine_worker(const engine_worker&) = default;
  engine_worker& operator=(const engine_worker&) = default;
  ~engine_worker() = default;
};

/// What a worker last made. If the next strip lies just below, the worker may carry on.
struct finished_strip {
  const tile_source* source = nullptr;
  rect area;

  [[nodiscard]] bool is_carried_on(const tile_source& from, const rect& next) const {
    return &from == source && next.x == area.x && next.width == area.width &&
           next.y == area.y + area.height;
  }
};

/// What the pipeline needs to know of an engine.
struct engine_facts {
  /// No output has more taps than this along x or y.
  std::size_t reach = 0;
  /// It takes 16-bit integers from its source, in place of floats.
  bool reads_integers = false;
  /// It takes lines of samples as the image stores them.
  bool reads_stored = false;
  /// It gives samples as the destination stores them, in place of floats.
  bool writes_stored = false;
  /// Some regions cost far more than others, so threads should take small ones.
  bool is_uneven = false;
};

/// A plan, and the type of worker that runs it. Only a program that makes an engine compiles its
/// worker.
class engine {
public:
  /// `plan` must outlive the engine.
  template <std::derived_from<engine_worker> Worker, std::destructible Plan>
  static engine borrowing(const Plan& plan, const engine_facts& facts = {}) {
    engine made;
    made.facts = facts;
    made.plan_ = &plan;
    made.start_ = [](const void* own, arena& scratch) -> engine_worker* {
      return scratch.make<Worker>(*static_cast<const Plan*>(own));
    };
    return made;
  }

  template <std::derived_from<engine_worker> Worker, std::move_constructible Plan>
  PHASEBLIT_COLD static result<engine> owning(Plan plan, const engine_facts& facts,
                                              const allocator& memory) {
    shared kept = shared::make(std::move(plan), memory);
    PHASEBLIT_REQUIRE(kept.get() != nullptr, no_memory);
    engine made = borrowing<Worker>(*kept.get<Plan>(), facts);
    made.owner_ = std::move(kept);
    return made;
  }

  [[nodiscard]] bool is_planned() const { return start_ != nullptr; }

  /// Lays out a worker. It is null if `scratch` only counts.
  [[nodiscard]] engine_worker* start(arena& scratch) const {
    PHASEBLIT_ASSERT(is_planned());
    return start_(plan_, scratch);
  }

  engine_facts facts;

private:
  shared owner_;
  const void* plan_ = nullptr;
  engine_worker* (*start_)(const void* plan, arena& scratch) = nullptr;
};

} // namespace phaseblit::detail
