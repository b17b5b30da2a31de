// Each option of the C API does what its namesake does in C++, and bad arguments are refused.
#include "../support/images.hpp"

#include <phaseblit/gpu/plan.hpp>
#include <phaseblit/phaseblit.h>
#include <phaseblit/texture/compress.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <utility>

namespace {

phaseblit_format in_c(const pb::format& f) {
  return {static_cast<int>(f.sample), static_cast<int>(f.order), static_cast<int>(f.transfer),
          static_cast<int>(f.alpha), f.channel_count};
}

phaseblit_view in_c(test_image& image) {
  const pb::extent size = image.size;
  return {image.bytes.data(), size.width, size.height, size.depth, in_c(image.format), 0, 0, 0};
}

template <std::default_initializable Options>
Options sized() {
  Options options{};
  options.struct_size = sizeof options;
  return options;
}

template <std::default_initializable InC, std::default_initializable InCpp>
void pick_swizzle(dice& random, InC& c, InCpp& cpp) {
  if (random.one_in(2)) {
    c.swizzle[0] = PHASEBLIT_CHANNEL_B;
    c.swizzle[1] = PHASEBLIT_CHANNEL_ONE;
    c.swizzle[2] = PHASEBLIT_CHANNEL_R;
    cpp.swizzle = {pb::channel::b, pb::channel::one, pb::channel::r, pb::channel::a};
  }
  c.threads = random.pick(std::array<int, 3>{0, 3, PHASEBLIT_ALL_THREADS});
}

template <std::default_initializable InC, std::default_initializable InCpp>
void pick_filtering(dice& random, InC& c, InCpp& cpp) {
  static constexpr phaseblit_range range{0.25F, 0.5F};
  pick_swizzle(random, c, cpp);
  cpp.edge = {random.pick(all_edges), random.pick(all_edges), random.pick(all_edges)};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    c.edge[axis] = cpp.edge[axis] == pb::edge_mode::clamp ? PHASEBLIT_EDGE_CLAMP
                                                          : static_cast<int>(cpp.edge[axis]);
  }
  cpp.border = {0.1F, 0.9F, 0.4F, 0.7F};
  std::memcpy(c.border, &cpp.border, sizeof c.border);
  cpp.anti_ringing = random.one_in(3);
  c.anti_ringing = cpp.anti_ringing ? 256 : 0;
  if constexpr (requires { c.align_corners; }) {
    cpp.align_corners = random.one_in(4);
    c.align_corners = cpp.align_corners ? 1 : 0;
  }
  c.dither = static_cast<int>(random.between(0, 2));
  cpp.dither = static_cast<pb::dither_mode>(c.dither);
  if (random.one_in(3)) {
    c.clamp = &range;
    cpp.clamp = pb::value_range{range.low, range.high};
  }
  if (random.one_in(3)) {
    static constexpr phaseblit_colour_map map{{{0.5F, 0.25F, 0}, {0, 1, 0}, {0.125F, 0, 2}},
                                              {0, 0.25F, 0}};
    c.colour_map = &map;
    cpp.colour_map = pb::colour_map{{{{0.5F, 0.25F, 0}, {0, 1, 0}, {0.125F, 0, 2}}}, {0, 0.25F, 0}};
  }
}

struct small_blit {
  test_image from = make_noise({9, 7}, pb::formats::rgba8, 1);
  test_image to{{4, 3}, pb::formats::rgba8};
  phaseblit_view source = in_c(from);
  phaseblit_view destination = in_c(to);
  phaseblit_blit_options options = sized<phaseblit_blit_options>();
  phaseblit_error error{};

  int run(const char* spec = nullptr) {
    return phaseblit_blit(&source, &destination, spec, &options, &error);
  }

  void check_failed(int returned, int expected, const std::string& cause) const {
    INFO(error.message);
    CHECK(returned == expected);
    CHECK(error.code == expected);
    CHECK(std::string{error.message}.find(cause) != std::string::npos);
    check_same_bytes(to, test_image{to.size, to.format});
  }
};

} // namespace

TEST_CASE("blits and plans take every option") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    dice random{seed};
    const std::size_t depth = random.one_in(3) ? 3 : 1;
    test_image from = make_noise({23, 17, depth}, random_format(random), seed);
    auto c = sized<phaseblit_blit_options>();
    pb::blit_options cpp;
    pick_filtering(random, c, cpp);
    const phaseblit_window shown{-0.5, 2.25, 20, 14.5};
    if (random.one_in(2)) {
      c.source = &shown;
      cpp.source = pb::window{shown.x, shown.y, shown.width, shown.height};
    }
    const char* spec = random.one_in(2) ? "lanczos(2)" : nullptr;
    test_image expected{{10, 21, 2 * depth - 1}, pb::formats::bgra8_srgb};
    require_ok(spec != nullptr ? pb::blit(from.view(), expected.view(), pb::lanczos{2}, cpp)
                               : pb::blit(from.view(), expected.view(), cpp));
    test_image to{expected.size, expected.format};
    const phaseblit_view source = in_c(from);
    const phaseblit_view destination = in_c(to);
    REQUIRE(phaseblit_blit(&source, &destination, spec, &c, nullptr) == PHASEBLIT_OK);
    check_same_bytes(to, expected);

    phaseblit_plan* plan = nullptr;
    REQUIRE(phaseblit_make_plan(&source, &destination, spec, &c, &plan, nullptr) == PHASEBLIT_OK);
    std::vector<std::byte> scratch(phaseblit_plan_scratch_size(plan));
    const phaseblit_rect region{2, 5, 7, 3};
    const phaseblit_run_options run{sizeof run, &region, scratch.data(), scratch.size(), nullptr,
                                    0,          0};
    test_image part{expected.size, expected.format};
    std::copy(part.bytes.begin(), part.bytes.end(), to.bytes.begin());
    CHECK(phaseblit_plan_run(plan, &source, &destination, &run, nullptr) == PHASEBLIT_OK);
    phaseblit_plan_free(plan);
    require_ok(pb::convert(expected.view().sub({2, 5, 7, 3}), part.view().sub({2, 5, 7, 3})));
    check_same_bytes(to, part);
  }
}

TEST_CASE("plans for the GPU take every option") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    dice random{seed};
    test_image from{{random.one_in(2) ? 900 : 23, 170, 2},
                    random.one_in(2) ? pb::formats::rgba16f : pb::formats::rgba8_srgb};
    test_image to{{3, 5, 2}, pb::formats::rgba8};
    auto c = sized<phaseblit_gpu_options>();
    pb::gpu_options cpp;
    const phaseblit_window shown{-0.5, 2.25, 20, 14.5};
    if (random.one_in(3)) {
      c.source = &shown;
      cpp.source = pb::window{shown.x, shown.y, shown.width, shown.height};
      c.edge[1] = PHASEBLIT_EDGE_BORDER;
      cpp.edge.y = pb::edge_mode::border;
      c.border[3] = cpp.border.a = 0.5F;
    }
    if (random.one_in(2)) {
      c.swizzle[0] = PHASEBLIT_CHANNEL_B;
      cpp.swizzle = {pb::channel::b, pb::channel::g, pb::channel::b, pb::channel::a};
      c.dither = PHASEBLIT_DITHER_ORDERED;
      cpp.dither = pb::dither_mode::ordered;
      c.shared_memory = cpp.shared_memory = 32768;
    }
    for (auto [number, flag] : {std::pair{&c.layered, &cpp.layered},
                                {&c.may_split, &cpp.may_split},
                                {&c.specialised, &cpp.specialised}}) {
      *flag = random.one_in(2);
      *number = *flag ? 2 : 0;
    }
    const char* spec = random.one_in(2) ? "tent" : nullptr;
    const pb::image_shape shape = from.view().shape();
    const auto expected = spec != nullptr
                              ? pb::make_gpu_plan(shape, to.view().shape(), pb::tent{}, cpp)
                              : pb::make_gpu_plan(shape, to.view().shape(), cpp);
    require_ok(expected.status());
    const phaseblit_view source = in_c(from);
    const phaseblit_view destination = in_c(to);
    phaseblit_gpu_plan* plan = nullptr;
    REQUIRE(phaseblit_make_gpu_plan(&source, &destination, spec, &c, &plan, nullptr) == 0);
    const phaseblit_gpu_dispatch& made = *phaseblit_gpu_plan_dispatch(plan);
    const pb::gpu_constants joining = expected->joining_constants();
    REQUIRE(made.table_size == expected->table().size_bytes());
    CHECK(std::memcmp(made.table, expected->table().data(), made.table_size) == 0);
    REQUIRE(made.constants_size == sizeof joining);
    CHECK(std::memcmp(made.constants, &expected->constants(), made.constants_size) == 0);
    CHECK(std::memcmp(made.joining_constants, &joining, made.constants_size) == 0);
    CHECK(std::ranges::equal(made.groups, expected->groups()));
    CHECK(std::ranges::equal(std::span{made.choices, made.choice_count}, expected->choices(), {},
                             &phaseblit_gpu_choice::value, &pb::gpu_choice::value));
    CHECK(made.shared_texels == expected->shared_texels());
    CHECK(made.partial_texels == expected->partial_texels());
    phaseblit_gpu_plan_free(plan);
  }
}

TEST_CASE("chains take every option") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    dice random{seed};
    test_image from = make_noise({11, 11, 6}, pb::formats::rgba8, seed);
    auto c = sized<phaseblit_mip_options>();
    pb::mip_options cpp;
    pick_filtering(random, c, cpp);
    c.rounding = static_cast<int>(random.between(0, 2));
    cpp.rounding = static_cast<pb::mip_rounding>(c.rounding);
    c.slices = static_cast<int>(random.between(0, 2));
    cpp.slices = static_cast<pb::slice_kind>(c.slices);
    cpp.from_base = random.one_in(2);
    c.from_base = cpp.from_base;
    c.max_levels = cpp.max_levels = random.between(0, 3);
    const float cutoff = 0.8F;
    const phaseblit_format output = in_c(pb::formats::rgba16f);
    if (random.one_in(3)) {
      c.alpha_coverage = &cutoff;
      cpp.alpha_coverage = cutoff;
    } else if (random.one_in(3)) {
      c.normal_map = 1;
      cpp.normal_map.emplace();
    }
    if (random.one_in(3)) {
      c.output = &output;
      cpp.output = pb::formats::rgba16f;
    }
    const bool is_default = random.one_in(2);
    const auto expected = is_default ? pb::make_mipmaps(from.view(), cpp)
                                     : pb::make_mipmaps(from.view(), pb::tent{}, cpp);
    const phaseblit_view source = in_c(from);
    phaseblit_chain* chain = nullptr;
    REQUIRE(phaseblit_make_mipmaps(&source, is_default ? nullptr : "tent", &c, &chain, nullptr) ==
            static_cast<int>(expected.code()));
    REQUIRE(phaseblit_chain_size(chain) == (expected ? expected->size() : 0));
    for (std::size_t i = 0; i < phaseblit_chain_size(chain); ++i) {
      const phaseblit_view* level = phaseblit_chain_level(chain, i);
      const test_image wanted = copy_of(expected->level(i));
      REQUIRE(phaseblit_packed_size(level) == wanted.bytes.size());
      CHECK(std::memcmp(level->data, wanted.bytes.data(), wanted.bytes.size()) == 0);
    }
    CHECK(phaseblit_chain_level(chain, phaseblit_chain_size(chain)) == nullptr);
    phaseblit_chain_free(chain);
  }
}

TEST_CASE("encoders take every option") {
  using effort = pb::compression_effort;
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    dice random{seed};
    test_image from = make_noise({9, 7}, pb::formats::rgba8, seed);
    auto c = sized<phaseblit_compress_options>();
    pb::compress_options cpp;
    pick_swizzle(random, c, cpp);
    c.effort =
        std::array{PHASEBLIT_EFFORT_FAST, PHASEBLIT_EFFORT_NORMAL, PHASEBLIT_EFFORT_BEST}[seed % 3];
    cpp.effort = std::array{effort::fast, effort::normal, effort::best}[seed % 3];
    const float cutoff = 0.3F;
    if (seed % 2 == 0) {
      c.alpha_coverage = &cutoff;
      cpp.alpha_coverage = cutoff;
    }
    std::array<std::byte, 96> made{};
    std::array<std::byte, 96> expected{};
    const phaseblit_view source = in_c(from);
    const phaseblit_view blocks{made.data(), 9, 7, 0, in_c(pb::formats::bc7), 0, 0, 0};
    REQUIRE(phaseblit_packed_size(&blocks) == made.size());
    CHECK(phaseblit_compress(&source, &blocks, &c, nullptr) == PHASEBLIT_OK);
    require_ok(pb::compress(from.view(), {expected.data(), {9, 7}, pb::formats::bc7}, cpp));
    CHECK(made == expected);
  }
}

TEST_CASE_METHOD(small_blit, "options may come from a later release") {
  struct {
    phaseblit_blit_options known;
    std::size_t added;
  } later{options, 1};
  later.known.struct_size = sizeof later;
  check_failed(phaseblit_blit(&source, &destination, nullptr, &later.known, &error),
               PHASEBLIT_INVALID_OPTION, "later release");
  for (const std::size_t size : {std::size_t{0}, sizeof options - 1, SIZE_MAX}) {
    options.struct_size = size;
    check_failed(run(), PHASEBLIT_INVALID_OPTION, "struct_size");
  }
  later.added = 0;
  CHECK(phaseblit_blit(&source, &destination, nullptr, &later.known, &error) == PHASEBLIT_OK);
  CHECK(error.code == PHASEBLIT_OK);
  CHECK(std::strlen(error.message) == 0);
}

TEST_CASE_METHOD(small_blit, "options from an earlier release are read only as far as they go") {
  const phaseblit_progress refusing{[](void*, double) { return 0; }, nullptr};
  options.progress = &refusing;
  CHECK(run() == PHASEBLIT_CANCELLED);
  options.struct_size = offsetof(phaseblit_blit_options, executor);
  CHECK(run() == PHASEBLIT_OK);
}

TEST_CASE_METHOD(small_blit, "null arguments are refused") {
  const auto check_null = [&](int returned, const char* cause) {
    check_failed(returned, PHASEBLIT_NULL_DATA, cause);
  };
  phaseblit_chain* chain = nullptr;
  check_null(phaseblit_blit(nullptr, &destination, nullptr, nullptr, &error), "source");
  check_null(phaseblit_compress(&source, nullptr, nullptr, &error), "destination");
  check_null(phaseblit_make_plan(&source, &destination, nullptr, nullptr, nullptr, &error), "plan");
  check_null(phaseblit_plan_run(nullptr, &source, &destination, nullptr, &error), "plan");
  check_null(phaseblit_make_mipmaps(&source, nullptr, nullptr, nullptr, &error), "chain");
  check_null(phaseblit_make_mipmaps(nullptr, nullptr, nullptr, &chain, &error), "source");
  const phaseblit_rect region{0, 0, 1, 1};
  std::size_t rows = 0;
  check_null(phaseblit_plan_source_rows(nullptr, &region, &rows, &rows, &error), "plan");
  check_null(phaseblit_plan_run_part(nullptr, &source, 0, &destination, nullptr, &error), "plan");
  check_null(phaseblit_make_gpu_plan(&source, &destination, nullptr, nullptr, nullptr, &error),
             "plan");
  CHECK(phaseblit_gpu_plan_dispatch(nullptr) == nullptr);
  source.data = nullptr;
  check_null(run(), "source");
  CHECK(phaseblit_packed_size(nullptr) == 0);
  CHECK(phaseblit_plan_scratch_size(nullptr) == 0);
  phaseblit_plan_free(nullptr);
}

TEST_CASE("numbers that no enum has are refused") {
  for (const int bad : {-2, 256, 65536, INT32_MAX, INT32_MIN}) {
    CAPTURE(bad);
    small_blit call;
    const auto check_each = [&](std::initializer_list<int*> fields, int expected) {
      for (int* field : fields) {
        const int good = std::exchange(*field, bad);
        call.check_failed(call.run(), expected, "");
        *field = good;
      }
    };
    phaseblit_format& f = call.source.format;
    check_each({&f.sample, &f.order, &f.transfer, &f.alpha, &f.channel_count},
               PHASEBLIT_INVALID_FORMAT);
    check_each({&call.options.edge[1], &call.options.swizzle[3], &call.options.dither},
               PHASEBLIT_INVALID_OPTION);
    auto mips = sized<phaseblit_mip_options>();
    for (int* field : {&mips.rounding, &mips.slices}) {
      phaseblit_chain* chain = nullptr;
      *field = bad;
      call.check_failed(phaseblit_make_mipmaps(&call.source, nullptr, &mips, &chain, &call.error),
                        PHASEBLIT_INVALID_OPTION, "");
      *field = 0;
    }
    auto encoding = sized<phaseblit_compress_options>();
    encoding.effort = bad;
    call.check_failed(phaseblit_compress(&call.source, &call.destination, &encoding, &call.error),
                      PHASEBLIT_INVALID_OPTION, "effort");
  }
}

TEST_CASE_METHOD(small_blit, "other bad arguments name their cause") {
  check_failed(run("lancsoz"), PHASEBLIT_INVALID_KERNEL, "lancsoz; did you mean lanczos?");
  options.threads = -2;
  check_failed(run(), PHASEBLIT_INVALID_OPTION, "threads");
  options.threads = 0;

  phaseblit_plan* plan = nullptr;
  REQUIRE(phaseblit_make_plan(&source, &destination, nullptr, nullptr, &plan, &error) == 0);
  std::byte scratch{};
  auto with = sized<phaseblit_run_options>();
  with.scratch = &scratch;
  check_failed(phaseblit_plan_run(plan, &source, &destination, &with, &error),
               PHASEBLIT_INVALID_OPTION, "scratch_size");
  with.scratch_size = 1;
  check_failed(phaseblit_plan_run(plan, &source, &destination, &with, &error),
               PHASEBLIT_SCRATCH_TOO_SMALL, "scratch");
  phaseblit_plan_free(plan);

  source.width = SIZE_MAX;
  CHECK(phaseblit_packed_size(&source) == 0);
  CHECK(phaseblit_make_plan(&source, &destination, nullptr, nullptr, &plan, &error) != 0);
  CHECK(plan == nullptr);
}

TEST_CASE_METHOD(small_blit, "a long message is cut between characters") {
  for (std::string spec : {"box ", "box x"}) {
    for (int i = 0; i < 200; ++i) {
      spec += "\xc3\xa9";
    }
    check_failed(run(spec.c_str()), PHASEBLIT_INVALID_KERNEL, "");
    const std::string message = error.message;
    CHECK(message.size() < sizeof error.message);
    CHECK(std::ranges::count(message, '\xc3') == std::ranges::count(message, '\xa9'));
  }
}

TEST_CASE("no spec and no options give the defaults of C++") {
  for (const pb::format format : {pb::formats::rgba8_srgb, pb::formats::rgb32f}) {
    test_image source = make_noise({40, 30}, format, 1, noise::black_and_white);
    test_image made{{17, 45}, format};
    test_image expected = made;
    const phaseblit_view from = in_c(source);
    const phaseblit_view to = in_c(made);
    REQUIRE(phaseblit_blit(&from, &to, nullptr, nullptr, nullptr) == 0);
    require_ok(pb::blit(source.view(), expected.view()));
    check_same_bytes(made, expected);

    phaseblit_chain* chain = nullptr;
    REQUIRE(phaseblit_make_mipmaps(&from, nullptr, nullptr, &chain, nullptr) == 0);
    const phaseblit_view* level = phaseblit_chain_level(chain, 2);
    check_same_bytes(copy_of({level->data, {level->width, level->height}, format}),
                     copy_of(pb::make_mipmaps(source.view())->level(2)));
    phaseblit_chain_free(chain);
  }
}

TEST_CASE_METHOD(small_blit, "each call takes an executor, and can be watched and cancelled") {
  from = make_noise({600, 500}, pb::formats::rgba8, 1);
  to = test_image{{400, 300}, pb::formats::rgba8};
  source = in_c(from);
  destination = in_c(to);
  const auto with_blit_options = [&](const phaseblit_executor* executor,
                                     const phaseblit_progress* progress) {
    options.executor = executor;
    options.progress = progress;
    return &options;
  };
  const std::function<int(const phaseblit_executor*, const phaseblit_progress*)> call =
      std::array<std::function<int(const phaseblit_executor*, const phaseblit_progress*)>, 4>{
          [&](auto* executor, auto* progress) {
            return phaseblit_blit(&source, &destination, nullptr,
                                  with_blit_options(executor, progress), &error);
          },
          [&](auto* executor, auto* progress) {
            phaseblit_plan* plan = nullptr;
            REQUIRE(phaseblit_make_plan(&source, &destination, nullptr,
                                        with_blit_options(executor, nullptr), &plan, &error) == 0);
            auto with = sized<phaseblit_run_options>();
            with.progress = progress;
            const int returned = phaseblit_plan_run(plan, &source, &destination, &with, &error);
            phaseblit_plan_free(plan);
            return returned;
          },
          [&](auto* executor, auto* progress) {
            auto with = sized<phaseblit_mip_options>();
            with.executor = executor;
            with.progress = progress;
            phaseblit_chain* chain = nullptr;
            const int returned = phaseblit_make_mipmaps(&source, nullptr, &with, &chain, &error);
            if (chain != nullptr) {
              std::memcpy(destination.data, phaseblit_chain_level(chain, 1)->data,
                          std::size_t{300} * 250 * 4);
            }
            phaseblit_chain_free(chain);
            return returned;
          },
          [&](auto* executor, auto* progress) {
            auto with = sized<phaseblit_compress_options>();
            with.executor = executor;
            with.progress = progress;
            const phaseblit_view blocks{destination.data,       600, 500, 1,
                                        in_c(pb::formats::bc1), 0,   0,   0};
            return phaseblit_compress(&source, &blocks, &with, &error);
          }}[GENERATE(0U, 1U, 2U, 3U)];
  std::memset(destination.data, 0, to.bytes.size());
  REQUIRE(call(nullptr, nullptr) == 0);
  const auto expected = to.bytes;

  std::size_t most_tasks = 0;
  const phaseblit_executor backwards{
      [](void* most, std::size_t count, void (*task)(void*, std::size_t), void* data) {
        *static_cast<std::size_t*>(most) = std::max(*static_cast<std::size_t*>(most), count);
        while (count-- > 0) {
          task(data, count);
        }
      },
      &most_tasks, 3};
  phaseblit_pool* pool = phaseblit_make_pool(3);
  for (const phaseblit_executor* executor : {&backwards, phaseblit_pool_executor(pool)}) {
    double last = 0;
    const phaseblit_progress noting{
        [](void* seen, double done) { return *static_cast<double*>(seen) = done, 1; }, &last};
    std::memset(destination.data, 0, to.bytes.size());
    CHECK(call(executor, &noting) == 0);
    CHECK((to.bytes == expected && last == 1));
    const phaseblit_progress refusing{[](void*, double) { return 0; }, nullptr};
    CHECK(call(executor, &refusing) == PHASEBLIT_CANCELLED);
  }
  phaseblit_pool_free(pool);
  CHECK(most_tasks > 1);
}

TEST_CASE("options carry the strides of planes") {
  small_blit job;
  const pb::const_image_view source{
      job.from.bytes.data(), job.from.size, job.from.format, {.channel = 63}};
  test_image expected = job.to;
  require_ok(
      pb::blit(source, {expected.bytes.data(), expected.size, expected.format, {.channel = 12}}));
  job.options.source_channel_stride = 63;
  job.options.destination_channel_stride = 12;
  phaseblit_plan* plan = nullptr;
  job.check_failed(
      phaseblit_make_plan(&job.source, &job.destination, nullptr, &job.options, &plan, &job.error),
      PHASEBLIT_INVALID_OPTION, "each run");
  REQUIRE(job.run() == 0);
  check_same_bytes(job.to, expected);

  small_blit planned;
  auto run = sized<phaseblit_run_options>();
  run.source_channel_stride = 63;
  run.destination_channel_stride = 12;
  REQUIRE(phaseblit_make_plan(&planned.source, &planned.destination, nullptr, nullptr, &plan,
                              nullptr) == 0);
  CHECK(phaseblit_plan_run(plan, &planned.source, &planned.destination, &run, nullptr) == 0);
  phaseblit_plan_free(plan);
  check_same_bytes(planned.to, expected);

  auto mips = sized<phaseblit_mip_options>();
  mips.source_channel_stride = 63;
  phaseblit_chain* chain = nullptr;
  REQUIRE(phaseblit_make_mipmaps(&job.source, nullptr, &mips, &chain, nullptr) == 0);
  const test_image level = copy_of(pb::make_mipmaps(source)->level(1));
  CHECK(std::memcmp(phaseblit_chain_level(chain, 1)->data, level.bytes.data(),
                    level.bytes.size()) == 0);
  phaseblit_chain_free(chain);
}
