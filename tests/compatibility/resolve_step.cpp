// Written against 1.0, and never to be edited: a renderer's jobs share a film and a plan, with its
// own memory.
#include <phaseblit/phaseblit.hpp>

#include <atomic>
#include <cmath>
#include <new>
#include <thread>
#include <vector>

namespace pb = phaseblit;

namespace {

constexpr pb::extent screen{64, 48};
constexpr pb::colour lamp{4, 2, 1, 1};

/// The edge runs through the middle of column 20.
pb::colour scene(pb::point at) { return at.x < 20.5 ? lamp : pb::colour{0, 0, 0, 1}; }

std::atomic<std::size_t> held = 0;
std::atomic<int> faults = 0;

const pb::allocator counted{
    [](void* /*context*/, std::size_t bytes, std::size_t alignment) {
      held += bytes;
      return ::operator new (bytes, std::align_val_t{alignment}, std::nothrow);
    },
    [](void* /*context*/, void* block, std::size_t bytes, std::size_t alignment) {
      held -= bytes;
      ::operator delete (block, std::align_val_t{alignment});
    }};

template <class Outcome>
requires std::constructible_from<bool, Outcome>
bool check(const Outcome& outcome) {
  faults += outcome ? 0 : 1;
  return static_cast<bool>(outcome);
}

template <std::invocable<std::size_t> Job>
void in_bands(const Job& job) {
  std::vector<std::thread> workers;
  for (std::size_t y = 0; y < screen.height; y += 16) {
    workers.emplace_back(job, y);
  }
  for (std::thread& worker : workers) {
    worker.join();
  }
}

void render() {
  pb::result<pb::film> film = pb::make_film(screen, {.memory = counted});
  pb::result<pb::image> hdr = pb::make_image(screen, pb::formats::rgba16f, counted);
  pb::result<pb::image> steady = pb::make_image(screen, pb::formats::rgba16f, counted);
  pb::result<pb::image> shown = pb::make_image({128, 96}, pb::formats::rgba8_srgb, counted);
  std::array<pb::point, 16> offsets;
  if (!check(film && hdr && steady && shown &&
             pb::make_pattern(pb::sample_pattern::rotated_grid, offsets))) {
    return;
  }
  in_bands([&](std::size_t top) {
    pb::result<pb::film> tile = film->tile({0, top, screen.width, 16});
    for (std::size_t i = 0; check(tile) && i < screen.width * 16; ++i) {
      const std::size_t y = top + i / screen.width;
      for (const pb::point offset : offsets) {
        const pb::point at{static_cast<double>(i % screen.width) + offset.x,
                           static_cast<double>(y) + offset.y};
        tile->add(at, scene(at));
      }
    }
    check(tile && film->merge(*tile));
  });
  check(film->resolve(hdr->view(), {.threads = 2, .memory = counted}));
  check(pb::accumulate_frame({.samples = hdr->view()}, hdr->view(), steady->view(),
                             {.threads = 2, .memory = counted}));

  const auto upscale = pb::make_plan(steady->view().shape(), shown->view().shape(),
                                     pb::radial(pb::jinc_lanczos{}), {.memory = counted});
  const auto probe = pb::make_sampler(steady->view(), pb::tent{}, {.memory = counted});
  if (!check(upscale && probe)) {
    return;
  }
  in_bands([&](std::size_t top) {
    std::vector<std::byte> scratch(upscale->scratch_size());
    check(upscale->run(steady->view(), shown->view(),
                       {.region = pb::rect{0, 2 * top, 128, 32}, .scratch = scratch}));
    check(std::abs(probe->sample({20.5, static_cast<double>(top) + 8}).r - lamp.r / 2) < 0.01F);
  });
  check(*shown->view().at(4, 95) == std::byte{255} && *shown->view().at(100, 0) == std::byte{0});
}

} // namespace

int main() {
  render();
  return faults == 0 && held == 0 ? 0 : 1;
}
