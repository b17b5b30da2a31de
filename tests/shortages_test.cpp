// Without memory, or without threads: an error or the right result, and no leak.
#include "support/images.hpp"

#include <phaseblit/gpu/plan.hpp>
#include <phaseblit/io/dds.hpp>

#include <functional>
#include <thread>

#ifdef __GLIBC__
#include <pthread.h>
#endif

namespace {

using call =
    std::function<pb::status(const pb::image_view& out, const pb::allocator& memory, int threads)>;

/// Each writes `out`, which is 40 by 36 RGBA8, or leaves it alone.
std::vector<call> calls_on(const pb::const_image_view& from) {
  const pb::const_image_view same_size = from.sub({0, 0, 40, 36});
  const auto opaque = [](const pb::const_image_view& view) {
    return pb::const_image_view{view.data(), view.size(), independent_rgba8, view.steps()};
  };
  return {
      [=](auto out, auto m, int n) {
        return pb::blit(from, out, pb::composite(pb::tent{}, pb::lanczos{}),
                        {.threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::blit(from, out, pb::radial(pb::tent{}),
                        {.anti_ringing = true, .threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::blit(opaque(from), out, pb::radial(pb::jinc_lanczos{}),
                        {.threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::blit_keeping_coverage(from, out, pb::tent{}, 0.5F, {.threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::height_to_normal_map(from, out, {.threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::warp(from, out, pb::transform::scaling(0.01, 0.01), pb::nearest{},
                        {.threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::warp(from, out, pb::transform::scaling(0.01, 0.01), pb::tent{},
                        {.threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::accumulate_frame({same_size, {}, from}, same_size, out,
                                    {.threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::resolve_multisampled(same_size, std::array{pb::point{0.3, 0.6}}, out,
                                        pb::mitchell{}, {.threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        const pb::result<pb::mip_chain> chain =
            pb::make_mipmaps(from, {.alpha_coverage = 0.5F, .threads = n, .memory = m});
        const pb::status written = chain ? pb::write_dds(*chain, m).status() : chain.status();
        return written ? pb::blit(chain->level(1), out) : written;
      },
      [=](auto out, auto m, int n) {
        const pb::result<pb::film> film =
            pb::make_film(out.size(), pb::composite(pb::box{}, pb::tent{}), {.memory = m});
        const pb::status tiled = film ? film->tile({0, 0, 8, 8}).status() : film.status();
        return tiled ? film->resolve(out, {.threads = n, .memory = m}) : tiled;
      },
      [=](auto, auto m, int) {
        return pb::make_plan({{9, 9, 9}, from.format()}, {{4, 4, 4}, from.format()}, {.memory = m})
            .status();
      },
      [=](auto, auto m, int) {
        return pb::make_pages(from.sub({0, 0, 3, 3}), pb::tent{}, {16, 2},
                              {.edge = pb::edge_mode::border, .memory = m})
            .status();
      },
      [=](auto out, auto m, int n) {
        return pb::blit(from, out, pb::least_squares(pb::tent{}),
                        {.edge = pb::edge_mode::renormalise, .threads = n, .memory = m});
      },
      [=](auto out, auto m, int n) {
        return pb::warp(from, out, pb::transform::rotation(10), pb::cardinal(pb::omoms{}),
                        {.edge = pb::edge_mode::renormalise, .threads = n, .memory = m});
      },
      [=](auto, auto m, int) {
        return pb::make_sampler(from, pb::cardinal(pb::omoms{}), {.memory = m}).status();
      },
      [=](auto, auto m, int n) {
        return pb::make_mipmaps(from, pb::least_squares(pb::tent{}), {.threads = n, .memory = m})
            .status();
      },
      [=](auto, auto m, int n) {
        return pb::prefilter_environment({from.sub({0, 0, 4, 2})}, {2, 2},
                                         {.threads = n, .memory = m})
            .status();
      },
      [=](auto out, auto m, int) { return pb::bleed_colour(out, {}, m); },
      [=](auto out, auto m, int n) {
        return pb::pack_channels({{{from}, {same_size}}}, out, pb::tent{},
                                 {.threads = n, .memory = m});
      },
      [=](auto, auto m, int n) {
        const pb::mip_options options{.max_levels = 2, .threads = n, .memory = m};
        pb::result<pb::mip_chain> chain =
            pb::make_atlas_mipmaps(from, std::array{pb::rect{1, 1, 9, 9}}, pb::tent{}, options);
        const pb::status widened =
            chain ? pb::widen_roughness(*chain, pb::channel::r, from, pb::tent{}, options)
                  : chain.status();
        return widened ? pb::assemble_mipmaps(std::array{from}, pb::tent{}, options).status()
                       : widened;
      },
      [=](auto, auto m, int) {
        pb::result<pb::page_table> table = pb::make_page_table(1, {}, m);
        return table ? table->add(*pb::make_pages(from)).status() : table.status();
      },
      [=](auto, auto m, int) { return pb::make_summed_area_table(from, m).status(); },
      [=](auto, auto m, int) {
        return pb::make_sampler(from, pb::nearest{}, {.memory = m}).status();
      },
      [=](auto, auto m, int) {
        return pb::make_importance_sampler(pb::radial(pb::gaussian{}), m).status();
      },
      [=](auto out, auto m, int) {
        return pb::make_gpu_plan(from.shape(), out.shape(), pb::lanczos{}, {.memory = m}).status();
      },
      [=](auto out, auto m, int) {
        return pb::make_gpu_plan(from.shape(), out.shape(), pb::radial(pb::tent{}), {.memory = m})
            .status();
      }};
}

} // namespace

TEST_CASE("running out of memory at any point is an error, and leaks nothing", "[shortages]") {
  const test_image source = make_noise({80, 61}, pb::formats::rgba8, 1);
  const test_image untouched{{40, 36}, source.format};
  const std::vector<call> calls = calls_on(source.view());
  for (std::size_t i = 0; i < calls.size(); ++i) {
    counting_allocator counted;
    test_image out = untouched;
    require_ok(calls[i](out.view(), counted.get(), 1));
    REQUIRE((counted.calls > 0 && counted.held == 0));
    for (std::size_t failing = 0; failing < counted.calls; ++failing) {
      INFO("call " << i << ", allocation " << failing);
      counting_allocator memory{.fails_at = failing};
      out = untouched;
      check_refused(calls[i](out.view(), memory.get(), 1), code::out_of_memory, "memory");
      check_same_bytes(out, untouched);
      CHECK(memory.held == 0);
    }
  }
}

#ifdef __GLIBC__
TEST_CASE("threads that cannot start change nothing", "[shortages]") {
  // No system has the memory for such a stack.
  const auto set_stack = [](std::size_t bytes) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, bytes);
    REQUIRE(pthread_setattr_default_np(&attributes) == 0);
    pthread_attr_destroy(&attributes);
  };
  const test_image source = make_noise({80, 61}, pb::formats::rgba8, 1);
  for (const call& each : calls_on(source.view())) {
    std::array<test_image, 3> made{
        test_image{{40, 36}, source.format}, {{40, 36}, source.format}, {{40, 36}, source.format}};
    require_ok(each(made[0].view(), {}, 1));
    require_ok(each(made[1].view(), {}, 4));
    set_stack(std::size_t{1} << 60);
    CHECK_THROWS(std::thread{[] {}}.join());
    const pb::status starved = each(made[2].view(), {}, 4);
    set_stack(std::size_t{8} << 20);
    require_ok(starved);
    check_same_bytes(made[1], made[0]);
    check_same_bytes(made[2], made[0]);
  }
}
#endif
