// Makes the mip chains of several textures on oneTBB's workers, so that phaseblit starts no thread.
#include <phaseblit/phaseblit.hpp>

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <vector>

namespace pb = phaseblit;

namespace {

struct tbb_jobs {
  static int workers() { return tbb::this_task_arena::max_concurrency(); }
  static void run(std::size_t count, pb::task_list tasks) {
    tbb::parallel_for(std::size_t{0}, count, tasks);
  }
};

bool gives_the_same_chain(const pb::const_image_view& texture, tbb_jobs& jobs) {
  const auto shared = pb::make_mipmaps(texture, {.executor = jobs});
  const auto alone = pb::make_mipmaps(texture);
  if (!shared || !alone) {
    return false;
  }
  for (std::size_t i = 0; i < alone->size(); ++i) {
    const pb::const_image_view level = alone->level(i);
    if (!std::equal(level.at(0), level.at(0, level.height()), shared->level(i).at(0))) {
      return false;
    }
  }
  return true;
}

} // namespace

int main() {
  std::vector<unsigned char> pixels(std::size_t{1024} * 1024 * 4);
  std::ranges::generate(pixels, [i = 0U]() mutable { return ++i * 2654435761U >> 24; });

  tbb_jobs jobs;
  std::atomic<int> failures = 0;
  // Each call is made from one of TBB's own tasks, and its tasks mix with those of the others.
  tbb::parallel_for(0, 8, [&](int i) {
    const pb::const_image_view texture{
        pixels.data(), {1024, 1024 - 100 * i}, pb::formats::rgba8_srgb};
    failures += gives_the_same_chain(texture, jobs) ? 0 : 1;
  });
  std::printf("%d of 8 chains on %d workers differ from one thread's\n", failures.load(),
              tbb_jobs::workers());
  return failures;
}
