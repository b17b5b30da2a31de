// Executors, the pool, progress and cancelling.
#include "support/every_call.hpp"

#include <algorithm>
#include <atomic>
#include <functional>

#if !PHASEBLIT_ONE_THREAD
#include <thread>
#endif

namespace {

/// It claims many workers, and runs their tasks in turn from the last.
struct backwards {
  std::size_t claimed;
  std::size_t most_tasks = 0;

  [[nodiscard]] std::size_t workers() const { return claimed; }
  void run(std::size_t count, pb::task_list tasks) {
    most_tasks = std::max(most_tasks, count);
    while (count > 0) {
      tasks(--count);
    }
  }
};

std::vector<std::byte> made_by(const library_call& call, const way_of_running& how) {
  pb::result<std::vector<std::byte>> made = call.run(how);
  require_ok(made.status());
  return *std::move(made);
}

} // namespace

TEST_CASE("every call gives the same bytes with any executor, and reports rising progress",
          "[executors]") {
  pb::thread_pool pool{4};
  for (const library_call& call : every_call()) {
    INFO(call.name);
    const std::vector<std::byte> expected = made_by(call, {});
    backwards many{7};
    CHECK((made_by(call, {.executor = many}) == expected));
    CHECK(many.most_tasks > 1);
    CHECK(many.most_tasks <= many.claimed);
    CHECK((made_by(call, {.threads = 2}) == expected));

    // With no lock, so that ThreadSanitizer would see two reports at once.
    std::vector<double> reports;
    const auto watch = [&](double done) {
      reports.push_back(done);
      return true;
    };
    CHECK((made_by(call, {.executor = pool, .progress = watch}) == expected));
    REQUIRE(reports.size() >= 3);
    CHECK(reports.front() == 0);
    CHECK(reports.back() == 1);
    CHECK(reports[reports.size() - 2] > 0.7);
    CHECK(std::adjacent_find(reports.begin(), reports.end(), std::greater_equal{}) ==
          reports.end());
  }
}

TEST_CASE("every call can be cancelled, and is then not reported on again", "[executors]") {
  for (const library_call& call : every_call()) {
    for (const std::size_t allowed : {0U, 1U}) {
      INFO(call.name << " after " << allowed);
      backwards many{4};
      std::size_t reports = 0;
      check_refused(
          call.run({.executor = many, .progress = [&](double) { return reports++ < allowed; }})
              .status(),
          code::cancelled, "cancelled");
      CHECK(reports == allowed + 1);
    }
  }
}

TEST_CASE("a cancelled blit leaves each pixel as it was, or finished", "[executors]") {
  const test_image source = make_flat({64, 64}, pb::formats::r8, {200});
  const pb::blit_plan plan =
      *pb::make_plan(source.view().shape(), {{2048, 2048}, source.format}, pb::tent{});
  const auto share_made = [&](double limit) {
    test_image made{{2048, 2048}, source.format};
    std::fill(made.bytes.begin(), made.bytes.end(), std::byte{0});
    check_refused(plan.run(source.view(), made.view(),
                           {.progress = [limit](double done) { return done < limit; }}),
                  code::cancelled, "cancelled");
    const auto finished = std::count(made.bytes.begin(), made.bytes.end(), std::byte{200});
    CHECK(finished + std::count(made.bytes.begin(), made.bytes.end(), std::byte{0}) ==
          std::ptrdiff_t{2048} * 2048);
    return static_cast<double>(finished) / (2048 * 2048);
  };
  CHECK(share_made(0) == 0);
  CHECK(share_made(0.5) == 0.5);
}

TEST_CASE("a run's own progress takes the place of the plan's", "[executors]") {
  const test_image source = make_noise({40, 40}, pb::formats::r8, 1);
  const pb::mip_plan plan = *pb::make_mip_plan(
      source.view().shape(), {.max_levels = 1, .progress = [](double) { return false; }});
  test_image level{source.size, source.format};
  const std::array levels{level.view()};
  check_refused(plan.run(source.view(), levels), code::cancelled, "cancelled");
  require_ok(plan.run(source.view(), levels, {}, [](double) { return true; }));
  check_same_bytes(level, source);
}

TEST_CASE("a chain's threads share rings whose other rows hold anything", "[executors]") {
  const test_image source = make_noise({720, 1200}, pb::formats::rgba16f, 1);
  for (const char* spec :
       {"kaiser", "defringed(lanczos)", "radial(robidoux)", "cardinal(b_spline)"}) {
    INFO(spec);
    const pb::filter with = *pb::parse_filter(spec);
    backwards three{3};
    const pb::mip_plan plan = *pb::make_mip_plan(source.view().shape(), with, {.executor = three});
    std::vector<std::byte> scratch(plan.scratch_size(), std::byte{0xff});
    pb::mip_chain made = mipmapped(make_flat(source.size, source.format, {0, 0, 0, 0}), pb::box{});
    std::vector<pb::image_view> levels(made.size());
    for (std::size_t i = 0; i < made.size(); ++i) {
      levels[i] = made.level(i);
    }
    require_ok(plan.run(source.view(), levels, scratch));
    check_same_chain(made, mipmapped(source, with));
  }
}

TEST_CASE("a pool runs each task once, and its tasks may use it", "[executors]") {
  pb::thread_pool pool{GENERATE(std::size_t{1}, 2U, 5U)};
  std::vector<int> runs(std::size_t{20} * 30 * 3);
  pool.run(20, [&](std::size_t a) {
    pool.run(30, [&](std::size_t b) {
      pool.run(3, [&](std::size_t c) { ++runs[(a * 30 + b) * 3 + c]; });
    });
  });
  pool.run(0, [&](std::size_t) { ++runs[0]; });
  CHECK(std::count(runs.begin(), runs.end(), 1) == 1800);

  const test_image source = make_noise({400, 300}, pb::formats::rgba8_srgb, 1);
  std::vector<test_image> made(6, test_image{{150, 111}, source.format});
  std::atomic<int> failures{0};
  pool.run(made.size(), [&](std::size_t i) {
    failures += pb::blit(source.view(), made[i].view(), pb::lanczos{}, {.executor = pool}) ? 0 : 1;
  });
  CHECK(failures == 0);
  for (const test_image& each : made) {
    check_same_bytes(each, resized(source, each.size, pb::lanczos{}));
  }
}

#if !PHASEBLIT_ONE_THREAD
TEST_CASE("a pool's workers run at once, also after they have slept", "[executors]") {
  pb::thread_pool pool{3};
  REQUIRE(pool.workers() == 3);
  for (int turn = 0; turn < 2; ++turn) {
    std::atomic<int> arrived{0};
    pool.run(3, [&](std::size_t) {
      for (++arrived; arrived < 3;) {
        std::this_thread::yield();
      }
    });
    CHECK(arrived == 3);
    std::this_thread::sleep_for(std::chrono::milliseconds{20});
  }
}

TEST_CASE("many callers share a pool, and one plan", "[executors]") {
  pb::thread_pool pool{3};
  const test_image source = make_noise({300, 260}, pb::formats::rgba8_srgb, 1);
  const pb::mip_plan plan =
      *pb::make_mip_plan(source.view().shape(), pb::kaiser{}, {.executor = pool});
  std::array<pb::mip_chain, 4> made;
  std::vector<std::thread> callers;
  callers.reserve(made.size());
  for (pb::mip_chain& each : made) {
    callers.emplace_back([&] {
      for (int turn = 0; turn < 3; ++turn) {
        each = *plan.run(source.view());
      }
    });
  }
  std::for_each(callers.begin(), callers.end(), std::mem_fn(&std::thread::join));
  for (const pb::mip_chain& each : made) {
    check_same_chain(each, mipmapped(source, pb::kaiser{}));
  }
}

TEST_CASE("only the caller's thread uses the allocator") {
  struct watch {
    std::thread::id caller = std::this_thread::get_id();
    std::atomic<int> others = 0;

    static void note(void* own) {
      watch& self = *static_cast<watch*>(own);
      self.others += std::this_thread::get_id() != self.caller ? 1 : 0;
    }
  };
  struct always_elsewhere {
    static int workers() { return 4; }
    static void run(std::size_t count, pb::task_list tasks) {
      std::thread{[&] { pb::executor{}.run(count, tasks); }}.join();
    }
  } jobs;
  for (const library_call& call : every_call()) {
    CAPTURE(call.name);
    watch seen;
    const pb::allocator memory{
        [](void* own, std::size_t bytes, std::size_t alignment) {
          watch::note(own);
          return pb::allocator{}.allocate(nullptr, bytes, alignment);
        },
        [](void* own, void* block, std::size_t bytes, std::size_t alignment) {
          watch::note(own);
          pb::allocator{}.deallocate(nullptr, block, bytes, alignment);
        },
        &seen};
    CHECK(call.run({.executor = jobs, .memory = memory}));
    CHECK(seen.others == 0);
  }
}
#endif
