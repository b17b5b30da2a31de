// pages.glsl, against samples of the plain chain.
#include "own_shader.hpp"
#include "support/images.hpp"

#include <cmath>
#include <cstring>

TEST_CASE("the shader's trilinear samples through the pages are those of the plain chain") {
  const pb::page_layout layout{16, 3};
  const pb::mip_options options{.edge = pb::edge_mode::repeat};
  pb::page_table table = *pb::make_page_table(16, layout);
  std::vector<std::uint32_t> words;
  const auto append = [&](const void* from, std::size_t count) {
    words.resize(words.size() + count);
    std::memcpy(&words[words.size() - count], from, 4 * count);
    return static_cast<std::uint32_t>(words.size() - count);
  };
  std::vector<float> queries;
  std::vector<pb::colour> expected;
  dice random{1};
  // Widths are powers of two, so that both sides choose the same blend of levels.
  for (const pb::extent size : {pb::extent{16, 5}, pb::extent{128, 77}, pb::extent{64, 40}}) {
    const pb::mip_chain chain =
        mipmapped(make_noise(size, independent_rgba8, 1), pb::kaiser{}, options);
    const pb::page_set set = *pb::cut_into_pages(chain, layout, options);
    const auto number = static_cast<double>(*table.add(set));
    append(set.pages().data(), set.pages().depth() * 22 * 22);
    const pb::sampler plain = *pb::make_sampler(chain, pb::tent{}, {.edge = options.edge});
    for (int i = 0; i < 500; ++i) {
      const pb::point uv{3 * random.unit() - 1, 3 * random.unit() - 1};
      const double step = std::exp2(1 - 9 * random.unit());
      for (const double value : {number, uv.x, uv.y, step}) {
        queries.push_back(static_cast<float>(value));
      }
      expected.push_back(plain.trilinear(uv, {step, 0}, {}));
    }
  }
  const std::uint32_t entries = append(table.entries(0).data(), 256);
  for (std::size_t level = 1; level < table.levels(); ++level) {
    append(table.entries(level).data(), table.entries(level).size());
  }
  const std::uint32_t records = append(table.records().data(), table.records().size());
  const std::uint32_t first = append(queries.data(), queries.size());
  const vulkan_context context;
  const std::array<std::uint32_t, 6> parts{records, entries, 16, 0, 22, first};
  const host_buffer all{context, std::as_bytes(std::span{words})};
  const host_buffer places{context, std::as_bytes(std::span{parts})};
  own_shader{context, "pages"}.run({as_storage(all), as_uniform(places)},
                                   {static_cast<std::uint32_t>(expected.size()), 1, 1});
  std::memcpy(words.data(), all.bytes, 4 * words.size());
  check_near(samples_of({&words[first], expected.size(), pb::formats::rgba32f}),
             samples_of({expected.data(), expected.size(), pb::formats::rgba32f}), 1e-4);
}
