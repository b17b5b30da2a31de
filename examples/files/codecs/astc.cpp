// ASTC, through Arm's libastcenc.
#include "codecs.hpp"
#include "support/tasks.hpp"

#include <astcenc.h>

#include <concepts>
#include <memory>

namespace {

constexpr astcenc_swizzle no_swizzle{ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};

void check_astc(astcenc_error outcome) {
  if (outcome == ASTCENC_ERR_OUT_OF_MEM) {
    throw std::bad_alloc{};
  }
  if (outcome != ASTCENC_SUCCESS) {
    throw std::runtime_error{std::string{"libastcenc failed: "} +
                             astcenc_get_error_string(outcome)};
  }
}

using astc_context = std::unique_ptr<astcenc_context, decltype(&astcenc_context_free)>;

/// From version 5.4 there is a last argument: a parent context, which may be null.
template <std::convertible_to<const astcenc_context*>... Parent>
astcenc_error allocate_context(astcenc_error (*allocate)(const astcenc_config*, unsigned,
                                                         astcenc_context**, Parent...),
                               const astcenc_config& config, unsigned threads,
                               astcenc_context*& made) {
  return allocate(&config, threads, &made, Parent{}...);
}

astc_context make_context(const pb::format& blocks, bool is_hdr, float quality, unsigned flags,
                          unsigned threads) {
  const astcenc_profile ldr =
      blocks.transfer == pb::transfer_curve::srgb ? ASTCENC_PRF_LDR_SRGB : ASTCENC_PRF_LDR;
  const bool encodes_opacity =
      (flags & ASTCENC_FLG_DECOMPRESS_ONLY) == 0 && blocks.alpha != pb::alpha_mode::independent;
  const astcenc_profile hdr = encodes_opacity ? ASTCENC_PRF_HDR_RGB_LDR_A : ASTCENC_PRF_HDR;
  astcenc_config config{};
  check_astc(astcenc_config_init(is_hdr ? hdr : ldr, static_cast<unsigned>(blocks.block_side()),
                                 static_cast<unsigned>(blocks.block_height()), 1, quality, flags,
                                 &config));
  astcenc_context* made = nullptr;
  check_astc(allocate_context(astcenc_context_alloc, config, threads, made));
  return {made, astcenc_context_free};
}

/// One packed slice. `first` must outlive it.
astcenc_image as_astc_image(const pb::const_image_view& slice, void*& first) {
  first = const_cast<void*>(slice.data());
  return {static_cast<unsigned>(slice.width()), static_cast<unsigned>(slice.height()), 1,
          is_float(slice.format().sample) ? ASTCENC_TYPE_F16 : ASTCENC_TYPE_U8, &first};
}

std::span<const std::uint8_t> bytes_of(const pb::const_image_view& slice) {
  const pb::extent blocks = slice.shape().stored_size();
  return {static_cast<const std::uint8_t*>(slice.data()),
          blocks.width * blocks.height * slice.format().pixel_size()};
}

/// OpenGL has one format for both ranges, and many KTX2 files follow it.
bool has_hdr_blocks(const pb::const_image_view& blocks) {
  const astc_context context =
      make_context(blocks.format(), true, ASTCENC_PRE_FASTEST, ASTCENC_FLG_DECOMPRESS_ONLY, 1);
  const auto info = std::make_unique<astcenc_block_info>();
  for (std::size_t z = 0; z < blocks.depth(); ++z) {
    const std::span<const std::uint8_t> bytes = bytes_of(blocks.slice(z));
    for (std::size_t at = 0; at < bytes.size(); at += 16) {
      check_astc(astcenc_get_block_info(context.get(), &bytes[at], info.get()));
      const bool is_constant_hdr = bytes[at] == 0xfc && (bytes[at + 1] & 3) == 3;
      if (info->is_hdr_block || is_constant_hdr) {
        return true;
      }
    }
  }
  return false;
}

} // namespace

pb::owned_texture decode_astc(const pb::texture_view& blocks) {
  const pb::format stored = blocks.level(0).format();
  const bool is_hdr =
      is_float(decompressed(stored.sample)) ||
      (stored.transfer == pb::transfer_curve::linear && has_hdr_blocks(blocks.level(0)));
  const astc_context context =
      make_context(stored, is_hdr, ASTCENC_PRE_FASTEST, ASTCENC_FLG_DECOMPRESS_ONLY, 1);
  pb::owned_texture made = expect(
      pb::make_texture(blocks, stored.with(is_hdr ? pb::sample_type::f16 : pb::sample_type::u8)));
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    for (std::size_t z = 0; z < blocks.level(i).depth(); ++z) {
      void* first = nullptr;
      astcenc_image out = as_astc_image(made.level(i).slice(z), first);
      const std::span<const std::uint8_t> bytes = bytes_of(blocks.level(i).slice(z));
      check_astc(astcenc_decompress_image(context.get(), bytes.data(), bytes.size(), &out,
                                          &no_swizzle, 0));
      check_astc(astcenc_decompress_reset(context.get()));
    }
  }
  return made;
}

pb::owned_texture encode_astc(const pb::texture_view& source, const pb::format& to,
                              const pb::compress_options& options) {
  const std::array qualities{ASTCENC_PRE_FAST, ASTCENC_PRE_MEDIUM, ASTCENC_PRE_THOROUGH};
  const auto threads = static_cast<unsigned>(options.executor.workers());
  const astc_context context =
      make_context(to, is_float(decompressed(to.sample)),
                   qualities.at(static_cast<std::size_t>(options.effort)), 0, threads);
  pb::owned_texture made = expect(pb::make_texture(source, to));
  for (std::size_t i = 0; i < source.size(); ++i) {
    for (std::size_t z = 0; z < source.level(i).depth(); ++z) {
      void* first = nullptr;
      astcenc_image in = as_astc_image(source.level(i).slice(z), first);
      const pb::image_view out = made.level(i).slice(z);
      // Each takes blocks until there are none left, so they need not run at once.
      run_tasks(options.executor, threads, [&](std::size_t thread) {
        check_astc(astcenc_compress_image(context.get(), &in, &no_swizzle,
                                          static_cast<std::uint8_t*>(out.data()),
                                          bytes_of(out).size(), static_cast<unsigned>(thread)));
      });
      check_astc(astcenc_compress_reset(context.get()));
    }
  }
  return made;
}
