// An engine makes working pixels. The pipeline does the reading, writing and threading round it.
#pragma once

#include "../base/arena.hpp"
#include "../base/assertions.hpp"
#include "../base/shared.hpp"
#include "stage.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <string_view>

namespace phaseblit::detail {

/// One thread's use of a plan. It lives in that thread's scratch, and `run` makes `region` of slice
/// `z`, a tile at a time.
template <class Worker>
concept tile_maker = requires(Worker& worker, tile_source& source, tile_sink& sink, rect region,
                              std::size_t z) {
  worker.run(source, sink, region, z);
};

/// Any `tile_maker`. With a virtual function in its place, GCC would optimise every engine in every
/// file, in case it is the one called.
struct engine_worker {
  void* self = nullptr;
  void (*call)(void* self, tile_source&, tile_sink&, const rect&, std::size_t) = nullptr;

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) const {
    call(self, source, sink, region, z);
  }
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
  /// The form of the lines that it takes from its source, and of the tiles that it gives its sink.
  sample_form reads = sample_form::f32;
  sample_form writes = sample_form::f32;
  /// Some regions cost far more than others, so threads should take small ones.
  bool is_uneven = false;
  /// It carries on from one band to the next if they are no wider than this. 0 if it never does.
  std::size_t carried_width = 0;
  /// Unless they are 0, a worker makes one region of at most this width and height, for its slices
  /// in order.
  std::array<std::size_t, 2> depth_tile = {};
  /// As `blit_plan::engine` gives it.
  std::array<char, 24> name = {};

  /// A way down goes before the engine that follows it, as in "slide+rows".
  PHASEBLIT_COLD void add_name(std::string_view first) {
    const std::size_t rest = std::strlen(name.data());
    PHASEBLIT_ASSERT(first.size() + rest + 1 < name.size());
    std::memmove(&name[first.size() + 1], name.data(), rest + 1);
    std::memcpy(name.data(), first.data(), first.size());
    name[first.size()] = rest != 0 ? '+' : '\0';
  }
};

/// A plan, and the type of worker that runs it. Only a program that makes an engine compiles its
/// worker.
class engine {
public:
  /// `plan` must outlive the engine.
  template <tile_maker Worker, std::destructible Plan>
  static engine borrowing(const Plan& plan, const engine_facts& facts = {}) {
    engine made;
    made.facts = facts;
    made.adopt<Worker>(plan);
    return made;
  }

  /// Gives it a plan of its own, by `Plan::build(given..., facts)`.
  template <tile_maker Worker, std::default_initializable Plan, std::destructible... Given>
  PHASEBLIT_COLD status build(const allocator& memory, Given&... given) {
    Plan* plan = owner_.emplace<Plan>(memory);
    PHASEBLIT_REQUIRE(plan != nullptr, no_memory);
    adopt<Worker>(*plan);
    return plan->build(given..., facts = {});
  }

  [[nodiscard]] bool is_planned() const { return start_ != nullptr; }

  /// Lays out a worker. It cannot be run if `scratch` only counts.
  [[nodiscard]] engine_worker start(arena& scratch) const {
    PHASEBLIT_ASSERT(is_planned());
    return start_(plan_, scratch);
  }

  /// All that making `region` may ask its source for.
  [[nodiscard]] source_area source_of(const rect& region) const {
    PHASEBLIT_ASSERT(is_planned() && region.width != 0 && region.height != 0);
    return source_of_(plan_, region);
  }

  engine_facts facts;

private:
  template <tile_maker Worker>
  static void run_worker(void* self, tile_source& source, tile_sink& sink, const rect& region,
                         std::size_t z) {
    static_cast<Worker*>(self)->run(source, sink, region, z);
  }
  template <tile_maker Worker, std::destructible Plan>
  PHASEBLIT_COLD static engine_worker start_worker(const void* plan, arena& scratch) {
    return {scratch.make<Worker>(*static_cast<const Plan*>(plan)), run_worker<Worker>};
  }
  /// A plan that does not say may read anywhere.
  template <std::destructible Plan>
  static source_area source_of_plan(const void* plan, const rect& region) {
    if constexpr (requires(const Plan& own) { own.source_of(region); }) {
      return static_cast<const Plan*>(plan)->source_of(region);
    } else {
      return anywhere;
    }
  }

  template <tile_maker Worker, std::destructible Plan>
  void adopt(const Plan& plan) {
    plan_ = &plan;
    start_ = start_worker<Worker, Plan>;
    source_of_ = source_of_plan<Plan>;
  }

  shared owner_;
  const void* plan_ = nullptr;
  engine_worker (*start_)(const void* plan, arena& scratch) = nullptr;
  source_area (*source_of_)(const void* plan, const rect& region) = nullptr;
};

} // namespace phaseblit::detail
