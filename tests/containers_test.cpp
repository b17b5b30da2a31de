// KTX2 and DDS, read back by ourselves. tests/tool has other programs read them.
#include "support/images.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx1.hpp>
#include <phaseblit/io/ktx2.hpp>

#include <cstring>

namespace {

struct container {
  pb::result<pb::file_bytes> (*write)(const pb::texture_view&, const pb::allocator&);
  pb::result<pb::texture_view> (*read)(std::span<const std::byte>);
  std::optional<std::uint32_t> (*number_of)(const pb::format&);
};
constexpr container ktx2{pb::write_ktx2, pb::read_ktx2, pb::to_vk_format};
constexpr container dds{pb::write_dds, pb::read_dds, pb::to_dxgi_format};

/// Levels of random bytes.
struct test_texture {
  std::vector<test_image> levels;
  pb::texture_view view;

  test_texture(pb::extent size, pb::format format, pb::slice_kind slices) : view(slices) {
    dice random{1};
    for (std::size_t i = 0; i < pb::mip_count(size, {.slices = slices}); ++i) {
      test_image& level = levels.emplace_back(pb::mip_extent(size, i, {.slices = slices}), format);
      std::generate(level.bytes.begin(), level.bytes.end(),
                    [&] { return static_cast<std::byte>(random.between(0, 255)); });
      view.add(level.view());
    }
  }
};

std::vector<std::byte> written(const container& kind, const pb::texture_view& texture) {
  const pb::result<pb::file_bytes> file = kind.write(texture, {});
  require_ok(file.status());
  return {file->bytes().begin(), file->bytes().end()};
}

bool holds_same_bytes(const pb::const_image_view& view, const test_image& packed) {
  const pb::extent size = view.shape().stored_size();
  const std::size_t row_bytes = size.width * view.format().pixel_size();
  bool same = view.size() == packed.size;
  for (std::size_t row = 0; same && row < size.height * size.depth; ++row) {
    same = std::memcmp(view.at(0, row % size.height, row / size.height),
                       &packed.bytes[row * row_bytes], row_bytes) == 0;
  }
  return same;
}

} // namespace

TEST_CASE("every format and kind of texture comes back as it went", "[containers]") {
  const container kind = GENERATE(as<container>{}, ktx2, dds);
  const auto [size, slices] =
      GENERATE(table<pb::extent, pb::slice_kind>({{{13, 6}, pb::slice_kind::volume},
                                                  {{5, 9, 7}, pb::slice_kind::volume},
                                                  {{7, 3, 3}, pb::slice_kind::array},
                                                  {{5, 5, 6}, pb::slice_kind::cube},
                                                  {{3, 3, 12}, pb::slice_kind::cube}}));
  for (std::uint32_t number = 0; number < 200; ++number) {
    std::optional<pb::format> format = pb::from_vk_format(number);
    if (!format || !kind.number_of(*format)) {
      continue;
    }
    format->alpha =
        format->has_alpha() && number % 2 == 0 ? pb::alpha_mode::premultiplied : format->alpha;
    INFO("VkFormat " << number);
    const test_texture texture{size, *format, slices};
    const std::vector<std::byte> file = written(kind, texture.view);
    const pb::result<pb::texture_view> read = kind.read(file);
    require_ok(read.status());
    REQUIRE(read->size() == texture.levels.size());
    CHECK(read->slices() == slices);
    for (std::size_t i = 0; i < read->size(); ++i) {
      CHECK((read->level(i).format() == *format &&
             holds_same_bytes(read->level(i), texture.levels[i])));
    }
  }
}

TEST_CASE("a strided view is written packed", "[containers]") {
  const container kind = GENERATE(as<container>{}, ktx2, dds);
  const test_image image = make_noise({9, 7}, pb::formats::rgba8, 1);
  const std::array views{image.view().sub({1, 2, 5, 4}).upside_down()};
  const std::vector<std::byte> file = written(kind, pb::texture_view{views});
  CHECK(holds_same_bytes(kind.read(file)->level(0), copy_of(views[0])));
}

TEST_CASE("DDS has the DX10 header only where it must", "[containers]") {
  const auto has_dx10 = [](pb::extent size, pb::format format, pb::slice_kind slices) {
    return std::memcmp(&written(dds, test_texture{size, format, slices}.view)[84], "DX10", 4) == 0;
  };
  CHECK_FALSE(has_dx10({4, 4, 6}, pb::formats::rgba8, pb::slice_kind::cube));
  CHECK_FALSE(has_dx10({4, 4, 4}, pb::formats::rgba16f, pb::slice_kind::volume));
  CHECK_FALSE(has_dx10({4, 4}, pb::formats::bc3, pb::slice_kind::array));
  CHECK(has_dx10({4, 4}, pb::formats::rgba8_srgb, pb::slice_kind::volume));
  CHECK(has_dx10({4, 4}, pb::formats::rgba8.with(pb::alpha_mode::premultiplied),
                 pb::slice_kind::volume));
  CHECK(has_dx10({4, 4, 2}, pb::formats::rgba8, pb::slice_kind::array));
}

TEST_CASE("a texture that a container cannot hold is refused", "[containers]") {
  const container kind = GENERATE(as<container>{}, ktx2, dds);
  const test_image image = make_noise({5, 5, 6}, pb::formats::rgba8, 1);
  const auto attempt = [&](const pb::mip_options& options, pb::slice_kind slices,
                           const pb::allocator& memory = {}) {
    const pb::mip_chain chain = mipmapped(image, pb::box{}, options);
    const std::array levels{chain.level(0), chain.level(1)};
    return kind.write({levels, slices}, memory).status();
  };
  check_refused(attempt({.rounding = pb::mip_rounding::ceil}, pb::slice_kind::volume),
                code::invalid_extent, "floor");
  check_refused(attempt({}, pb::slice_kind::cube), code::invalid_extent, "depth");
  check_refused(
      attempt({.output = pb::formats::rgba8.with(pb::channel_order::argb)}, pb::slice_kind::volume),
      code::invalid_format, "format has no");
  check_refused(kind.write(pb::texture_view{}, {}).status(), code::invalid_extent, "no levels");
  counting_allocator none{.fails_at = 0};
  check_refused(attempt({}, pb::slice_kind::volume, none.get()), code::out_of_memory, "memory");
}

TEST_CASE("no truncated file is read, and no damaged one reaches outside itself", "[containers]") {
  const container kind = GENERATE(as<container>{}, ktx2, dds);
  const std::vector<std::byte> file =
      written(kind, test_texture{{4, 4, 12}, pb::formats::rgba8_srgb, pb::slice_kind::cube}.view);
  for (std::size_t size = 0; size < file.size(); ++size) {
    const std::vector<std::byte> start{file.begin(), file.begin() + static_cast<long>(size)};
    CHECK(kind.read(start).code() == code::damaged_file);
  }
  std::size_t refused = 0;
  for (std::size_t at = 0; at < 200; at += 4) {
    for (const std::uint32_t word : {0U, 1U, 7U, 0x4000000U, 0x80000000U, 0xffffffffU}) {
      std::vector<std::byte> damaged = file;
      std::memcpy(&damaged[at], &word, 4);
      const pb::result<pb::texture_view> read = kind.read(damaged);
      refused += read ? 0U : 1U;
      for (std::size_t i = 0; read && i < read->size(); ++i) {
        const pb::const_image_view level = read->level(i);
        const pb::extent size = level.shape().stored_size();
        CHECK(level.at(size.width, size.height - 1, size.depth - 1) <=
              damaged.data() + damaged.size());
      }
    }
  }
  CHECK(refused > 30);
}

TEST_CASE("KTX2 keeps a texture's metadata", "[containers]") {
  using enum pb::channel;
  test_texture texture{{4, 4, 2}, pb::formats::rg8, pb::slice_kind::volume};
  texture.view.metadata() = {.swizzle = {r, r, one, g},
                             .runs_left = GENERATE(false, true),
                             .runs_up = GENERATE(false, true),
                             .runs_out = GENERATE(false, true),
                             .primaries = pb::colour_primaries::display_p3,
                             .curve = pb::curve_statement::stated};
  const std::vector<std::byte> file = written(ktx2, texture.view);
  CHECK(pb::read_ktx2(file)->metadata() == texture.view.metadata());
  CHECK(holds_same_bytes(pb::read_ktx2(file)->level(0), texture.levels[0]));

  texture.view.metadata().swizzle.a = static_cast<pb::channel>(7);
  check_refused(pb::write_ktx2(texture.view).status(), code::invalid_option, "swizzle");
}

TEST_CASE("a 1D texture stays 1D, and no other becomes one", "[containers]") {
  const container kind = GENERATE(as<container>{}, ktx2, dds);
  const std::size_t height = GENERATE(1U, 2U);
  const bool is_1d = GENERATE(false, true);
  test_texture texture{{8, height, GENERATE(1U, 3U)}, pb::formats::rgba8, pb::slice_kind::array};
  texture.view.metadata().is_1d = is_1d;
  const std::vector<std::byte> file = written(kind, texture.view);
  CHECK(kind.read(file)->metadata().is_1d == (is_1d && height == 1));
  CHECK(holds_same_bytes(kind.read(file)->level(0), texture.levels[0]));
}

TEST_CASE("a DDS file states a linear curve only if asked to", "[containers]") {
  test_texture texture{{4, 4}, pb::formats::rgb565, pb::slice_kind::volume};
  const auto curve = GENERATE(pb::curve_statement::unstated, pb::curve_statement::stated);
  texture.view.metadata().curve = curve;
  CHECK(pb::read_dds(written(dds, texture.view))->metadata().curve == curve);
}

TEST_CASE("the padding of a DDS file's rows is found from its length", "[containers]") {
  const test_texture texture{{5, 5, 6}, pb::formats::bgr8, pb::slice_kind::cube};
  const auto [alignment, stated] =
      GENERATE(table<std::size_t, std::uint32_t>({{1, 16}, {1, 75}, {4, 16}, {4, 0}, {64, 64}}));
  std::vector<std::byte> file = written(dds, texture.view);
  file.resize(128);
  std::memcpy(&file[20], &stated, 4);
  for (std::size_t face = 0; face < 6; ++face) {
    for (const test_image& level : texture.levels) {
      const pb::const_image_view view = level.view();
      for (std::size_t y = 0; y < view.height(); ++y) {
        file.insert(file.end(), view.at(0, y, face), view.at(view.width(), y, face));
        file.resize((file.size() + alignment - 1) / alignment * alignment);
      }
    }
  }
  const pb::result<pb::texture_view> read = pb::read_dds(file);
  require_ok(read.status());
  for (std::size_t i = 0; i < texture.levels.size(); ++i) {
    CHECK(holds_same_bytes(read->level(i), texture.levels[i]));
  }
}

TEST_CASE("a stream gathers pixels that lie apart", "[containers]") {
  const test_image image = make_noise({3, 2500}, pb::formats::rgba8, 1);
  const pb::const_image_view turned{image.view().data(), {2500, 3}, image.format, {12, 4}};
  std::vector<std::byte> file;
  require_ok(pb::stream_ktx2(pb::texture_view{turned}, [&](std::span<const std::byte> piece) {
    file.insert(file.end(), piece.begin(), piece.end());
  }));
  CHECK(holds_same_bytes(pb::read_ktx2(file)->level(0), copy_of(turned)));
}

TEST_CASE("supercompression is the caller's, and comes after the checks", "[containers]") {
  // It stands in for Zstandard: a byte of its own, and then each byte inverted.
  const auto invert = [](std::span<const std::byte> in, std::span<std::byte> out) {
    std::transform(in.begin(), in.end(), out.begin(), [](std::byte each) { return ~each; });
    return in.size();
  };
  std::size_t calls = 0;
  const auto unpack = [&](pb::supercompression scheme, std::span<const std::byte> in,
                          std::span<std::byte> out) {
    ++calls;
    return scheme == pb::supercompression::zstd ? invert(in.subspan(1), out) : 0;
  };
  test_texture texture{{9, 9, 6},
                       GENERATE(as<pb::format>{}, pb::formats::rgb8, pb::formats::bc7_srgb),
                       pb::slice_kind::cube};
  texture.view.metadata().runs_up = true;
  const pb::result<pb::file_bytes> file = pb::write_ktx2_zstd(
      texture.view, [&](std::span<const std::byte> in, std::span<std::byte> out) {
        return 1 + invert(in, out.subspan(1));
      });
  require_ok(file.status());
  check_refused(pb::read_ktx2(file->bytes()).status(), code::unsupported_file, "load_ktx2");
  check_refused(pb::load_ktx2(file->bytes(), unpack, {.max_pixels = 485}).status(),
                code::limit_exceeded, "max_pixels");
  CHECK(calls == 0);
  const pb::result<pb::owned_texture> loaded =
      pb::load_ktx2(file->bytes(), unpack, {.max_pixels = 486});
  require_ok(loaded.status());
  CHECK(loaded->view().metadata().runs_up);
  for (std::size_t i = 0; i < texture.levels.size(); ++i) {
    CHECK(holds_same_bytes(loaded->view().level(i), texture.levels[i]));
  }
  const auto fail = [](const auto&...) { return SIZE_MAX; };
  check_refused(pb::load_ktx2(file->bytes(), fail).status(), code::damaged_file, "decompress");
  check_refused(pb::write_ktx2_zstd(texture.view, fail).status(), code::invalid_option, "compress");

  const test_image image = make_noise({9, 7}, pb::formats::rgba8, 1);
  const pb::const_image_view part = image.view().sub({1, 2, 5, 4});
  const pb::result<pb::file_bytes> strided = pb::write_ktx2_zstd(
      pb::texture_view{part}, [&](std::span<const std::byte> in, std::span<std::byte> out) {
        return 1 + invert(in, out.subspan(1));
      });
  CHECK(holds_same_bytes(pb::load_ktx2(strided->bytes(), unpack)->view().level(0), copy_of(part)));
}

TEST_CASE("ASTC is carried, and nothing takes it as a source", "[containers]") {
  const pb::format format = pb::formats::rgba8.with(pb::sample_type::astc10x6);
  const test_texture texture{{21, 13}, format, pb::slice_kind::volume};
  CHECK(texture.view.level(0).shape().stored_size() == pb::extent{3, 3});
  const pb::const_image_view blocks = texture.view.level(0);
  CHECK(blocks.sub({10, 6, 3, 3}).data() == &texture.levels[0].bytes[64]);
  test_image out{blocks.size(), pb::formats::rgba8};
  for (const pb::status& outcome :
       {pb::convert(blocks, out.view()), pb::blit(blocks, out.view()),
        pb::make_mipmaps(blocks).status(), pb::warp(blocks, out.view(), {}),
        pb::make_sampler(texture.view, pb::tent{}).status()}) {
    check_refused(outcome, code::invalid_format, "ASTC");
  }
}

TEST_CASE("KTX 1 has padded rows, and gives a cube's length by the face", "[containers]") {
  const std::uint32_t layers = GENERATE(0U, 2U);
  const test_texture texture{
      {3, 3, 6 * (std::max)(layers, 1U)}, pb::formats::rgb8_srgb, pb::slice_kind::cube};
  std::vector<std::uint32_t> words{0x58544bab, 0xbb313120, 0x0a1a0a0d, 0x04030201, 0x1401, 1,
                                   0x1907,     0x8c41,     0x1907,     3,          3,      0,
                                   layers,     6,          2,          0};
  for (const test_image& level : texture.levels) {
    const std::size_t side = level.size.width;
    words.push_back(
        static_cast<std::uint32_t>(4 * side * side * (layers == 0 ? 1 : level.size.depth)));
    for (std::size_t row = 0; row < side * level.size.depth; ++row) {
      words.resize(words.size() + side); // Three bytes round up to a word, and nine to three.
      std::memcpy(&words[words.size() - side], &level.bytes[3 * side * row], 3 * side);
    }
  }
  const std::span<const std::byte> file = std::as_bytes(std::span{words});
  const pb::result<pb::texture_view> read = pb::read_ktx1(file);
  require_ok(read.status());
  CHECK((read->slices() == pb::slice_kind::cube &&
         read->level(0).format() == pb::formats::rgb8_srgb));
  for (std::size_t i = 0; i < 2; ++i) {
    CHECK(holds_same_bytes(read->level(i), texture.levels[i]));
  }
  for (std::size_t size = 0; size < file.size(); ++size) {
    CHECK(pb::read_ktx1(file.first(size)).code() == code::damaged_file);
  }
}

TEST_CASE("KTX 1 is read in either order of bytes, and if its lengths leave out the padding",
          "[containers]") {
  const bool is_big_endian = GENERATE(false, true);
  const test_texture texture{{6, 2}, pb::formats::rgb16, pb::slice_kind::volume};
  std::vector<std::byte> file;
  const auto put = [&](const void* number, std::size_t size, bool is_reversed) {
    const auto* first = static_cast<const std::byte*>(number);
    const auto at = file.insert(file.end(), first, first + size);
    std::reverse(at, is_reversed ? file.end() : at);
  };
  put("\xabKTX 11\xbb\r\n\x1a\n", 12, false);
  for (const int word : {0x04030201, 0x1403, 2, 0x1907, 0x8054, 0x1907, 6, 2, 0, 0, 1, 3, 0}) {
    put(&word, 4, is_big_endian);
  }
  for (const test_image& level : texture.levels) {
    const auto length = static_cast<std::uint32_t>(level.bytes.size());
    put(&length, 4, is_big_endian);
    for (std::size_t at = 0; at < length; at += 2) {
      put(&level.bytes[at], 2, is_big_endian);
    }
    file.resize((file.size() + 3) / 4 * 4); // The levels that need padding have one row.
  }
  const pb::result<pb::owned_texture> loaded = pb::load_ktx1(file);
  require_ok(loaded.status());
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(holds_same_bytes(loaded->level(i), texture.levels[i]));
  }
  CHECK(static_cast<bool>(pb::read_ktx1(file)) == !is_big_endian);
  check_refused(pb::load_ktx1(file, {.max_pixels = 11}).status(), code::limit_exceeded,
                "max_pixels");
}

TEST_CASE("a DDS file that is cut short gives the levels that are whole", "[containers]") {
  const test_texture texture{{9, 9, 3}, pb::formats::bc7, pb::slice_kind::array};
  const std::vector<std::byte> file = written(dds, texture.view);
  // The last layer's levels have nine blocks, and then one each.
  for (const auto& [cut, levels] : {std::pair{0U, 4U}, {1U, 3U}, {17U, 2U}, {47U, 1U}}) {
    const auto loaded = pb::load_dds(std::span{file}.first(file.size() - cut));
    require_ok(loaded.status());
    REQUIRE(loaded->view().size() == levels);
    CHECK(loaded->metadata().is_cut_short == (cut != 0));
    for (std::size_t i = 0; i < levels; ++i) {
      CHECK(holds_same_bytes(loaded->level(i), texture.levels[i]));
    }
  }
  check_refused(pb::load_dds(std::span{file}.first(file.size() - 49)).status(), code::damaged_file,
                "truncated");
  check_refused(pb::load_dds(file, {.max_pixels = 242}).status(), code::limit_exceeded,
                "max_pixels");
}

TEST_CASE("the flags that NVIDIA's tools add to a DDS header are honoured", "[containers]") {
  const test_texture texture{{4, 4}, pb::formats::bc3, pb::slice_kind::volume};
  const auto flagged = [&](std::uint32_t flags) {
    std::vector<std::byte> file = written(dds, texture.view);
    flags |= 4;
    std::memcpy(&file[80], &flags, 4);
    return *pb::load_dds(file);
  };
  CHECK((flagged(0x40000000).level(0).format() == pb::formats::bc3_srgb));
  CHECK(flagged(0x40000000).metadata().curve == pb::curve_statement::stated);
  CHECK(flagged(0x8000).level(0).format().alpha == pb::alpha_mode::premultiplied);
  CHECK(flagged(0x80000000).metadata().holds_normals);
  CHECK(!flagged(0).metadata().holds_normals);
}
