// What every processor gains over one, beside what it gains on a plain copy.
#include "suites.hpp"
#include "support/tasks.hpp"

#include <phaseblit/texture/compress.hpp>

#include <cstring>

namespace {

struct workers {
  int threads = 1;
  pb::executor executor = {};

  template <std::copyable Options>
  [[nodiscard]] Options in(Options options) const {
    options.threads = threads;
    options.executor = executor;
    return options;
  }
};

using runner = std::function<void()>;

struct shared_job {
  std::string name;
  std::function<runner(workers)> prepare;
};

pb::image opaque_noise(pb::extent size) {
  pb::image made = make_noise(size, pb::formats::rgba8_srgb);
  for (std::size_t i = 3; i < made.bytes().size(); i += 4) {
    made.bytes()[i] = std::byte{255};
  }
  return made;
}

pb::const_image_view as_plain(const pb::const_image_view& view) {
  return {view.data(), view.size(), pb::formats::rgba8.with(pb::alpha_mode::independent),
          view.steps()};
}

shared_job copying(const pb::image& from, pb::image& to) {
  return {"memcpy of 4096², which shows the memory's limit", [&](workers with) -> runner {
            return [&, with] {
              std::optional<pb::thread_pool> own;
              const pb::executor on = with.executor ? with.executor : own.emplace(with.threads);
              const std::size_t part = from.bytes().size() / on.workers();
              run_tasks(on, on.workers(), [&](std::size_t i) {
                std::memcpy(&to.bytes()[i * part], &from.bytes()[i * part], part);
              });
            };
          }};
}

shared_job blitting(const std::string& name, const pb::const_image_view& from,
                    const pb::image_view& to) {
  return {name, [=](workers with) -> runner {
            return [=] { expect(pb::blit(from, to, pb::lanczos{}, with.in(pb::blit_options{}))); };
          }};
}

shared_job planned_chain(const std::string& name, const pb::const_image_view& from) {
  return {name, [=](workers with) -> runner {
            const auto plan = expect(pb::make_mip_plan(from.shape(), with.in(pb::mip_options{})));
            const auto chain = std::make_shared<pb::mip_chain>(expect(plan.run(from)));
            const auto scratch = std::make_shared<std::vector<std::byte>>(plan.scratch_size());
            std::vector<pb::image_view> levels(chain->size());
            for (std::size_t i = 0; i < levels.size(); ++i) {
              levels[i] = chain->level(i);
            }
            return [=] { expect(plan.run(chain->level(0), levels, *scratch)); };
          }};
}

shared_job new_chain(const std::string& name, const pb::const_image_view& from,
                     const pb::mip_options& options = {}) {
  return {name, [=](workers with) -> runner {
            return [=] { expect(pb::make_mipmaps(from, with.in(options))); };
          }};
}

shared_job compressing(const std::string& name, const pb::const_image_view& from,
                       const pb::image_view& to) {
  return {name, [=](workers with) -> runner {
            return [=] { expect(pb::compress(from, to, with.in(pb::compress_options{}))); };
          }};
}

shared_job prefiltering(const pb::const_image_view& sky) {
  return {"GGX environment, faces of 128", [=](workers with) -> runner {
            return [=] {
              expect(pb::prefilter_environment({sky, pb::environment_layout::equirectangular},
                                               {128}, with.in(pb::environment_options{})));
            };
          }};
}

} // namespace

void run_threads_suite(const std::string& only) {
  using namespace pb::formats;
  const pb::image opaque = opaque_noise({4096, 4096});
  const pb::image cut_out = make_noise({4096, 4096}, rgba8_srgb);
  const pb::image sky = make_noise({1024, 512}, rgb32f);
  pb::image room = opaque_noise({4096, 4096});
  const auto out = [&](int length, pb::format format) {
    return pb::image_view{room.view().data(), {length, length}, format};
  };
  const auto corner = [&](std::size_t length) { return opaque.view().sub({0, 0, length, length}); };
  const pb::format plain = as_plain(opaque.view()).format();
  const std::vector<shared_job> jobs{
      copying(opaque, room),
      blitting("blit, 4096² to 2048², opaque sRGB", opaque.view(), out(2048, rgba8_srgb)),
      blitting("blit, 4096² to 1500², sRGB with alpha", cut_out.view(), out(1500, rgba8_srgb)),
      blitting("blit, 4096² to 2048², linear", as_plain(opaque.view()), out(2048, plain)),
      blitting("blit, 704² to 352², linear", as_plain(corner(704)), out(352, plain)),
      planned_chain("planned chain, opaque sRGB", opaque.view()),
      planned_chain("planned chain, sRGB with alpha", cut_out.view()),
      new_chain("make_mipmaps, opaque sRGB", opaque.view()),
      new_chain("make_mipmaps, linear", as_plain(opaque.view())),
      new_chain("make_mipmaps, alpha coverage", cut_out.view(), {.alpha_coverage = 0.7F}),
      compressing("BC1, 2048²", corner(2048), out(2048, bc1_srgb)),
      compressing("BC7, 512²", corner(512), out(512, bc7_srgb)),
      prefiltering(sky.view())};

  pb::thread_pool pool;
  std::printf("Gains on %zu processors. Chains are of 4096².\n\n| job | one thread, ms | with a "
              "pool | with `threads` |\n| --- | --- | --- | --- |\n",
              pool.workers());
  for (const auto& [name, prepare] : jobs) {
    if (is_picked(name, only)) {
      const std::vector<double> times =
          race({prepare({}), prepare({.executor = pool}), prepare({.threads = 0})}, {7, 0.03});
      std::printf("| %s | %.2f | %.2f | %.2f |\n", name.c_str(), times[0], times[0] / times[1],
                  times[0] / times[2]);
    }
  }
}
