// The headers of a KTX2 file, and its levels as they are stored.
#pragma once

#include "../../io/ktx2_options.hpp"
#include "format_descriptor.hpp"
#include "ktx2_keys.hpp"
#include "texture_storage.hpp"
#include "vulkan_texels.hpp"
#include "words.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace phaseblit::detail {

struct ktx2_header {
  std::array<std::uint8_t, 12> identifier{0xab, 'K',  'T',  'X',  ' ',  '2',
                                          '0',  0xbb, '\r', '\n', 0x1a, '\n'};
  std::uint32_t vk_format = 0;
  std::uint32_t type_size = 0;
  /// A height, depth or count of layers is 0 if the texture has no such axis.
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint32_t depth = 0;
  std::uint32_t layers = 0;
  std::uint32_t faces = 0;
  std::uint32_t levels = 0;
  std::uint32_t supercompression = 0;
  std::uint32_t descriptor_offset = 0;
  std::uint32_t descriptor_size = 0;
  std::uint32_t keys_offset = 0;
  std::uint32_t keys_size = 0;
  std::uint64_t global_data_offset = 0;
  std::uint64_t global_data_size = 0;

  [[nodiscard]] slice_kind slices() const {
    return faces == 6 ? slice_kind::cube : (layers != 0 ? slice_kind::array : slice_kind::volume);
  }
  [[nodiscard]] extent size() const {
    return {width, (std::max)(height, 1U),
            saturating_product((std::max)({depth, layers, 1U}), faces)};
  }
};

struct ktx2_level {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::uint64_t uncompressed_size = 0;
};

class ktx2_file {
public:
  ktx2_header header;
  stored_texel texel;
  /// The levels' shapes and the metadata. Its views have no pixels.
  texture_view shapes;

  /// Checks all that can be checked without decompressing.
  status open(std::span<const std::byte> file) {
    file_ = file;
    PHASEBLIT_TRY(damaged_unless(read_record(file, 0, header) &&
                                     header.identifier == ktx2_header{}.identifier,
                                 "the file does not start with a whole KTX2 header"));
    shapes = texture_view{header.slices()};
    PHASEBLIT_TRY(read_format());
    const std::size_t levels = (std::max)(header.levels, 1U);
    PHASEBLIT_TRY(damaged_unless(header.faces == 1 || (header.faces == 6 && header.depth == 0),
                                 "the KTX2 file's count of faces is not valid"));
    PHASEBLIT_TRY(unsupported_unless(header.depth == 0 || header.layers == 0,
                                     "the KTX2 file is an array of volumes"));
    PHASEBLIT_TRY(check_stored_texture({header.size(), texel.own}, header.slices(), levels));
    for (std::size_t i = 0; i < levels; ++i) {
      shapes.add({nullptr, mip_extent(header.size(), i, {.slices = header.slices()}), texel.own});
      ktx2_level& level = index_[i];
      PHASEBLIT_TRY(damaged_unless(read_record(file, sizeof header + i * sizeof level, level) &&
                                       holds(file, level.offset, level.size),
                                   "the KTX2 file is truncated: a level lies past its end"));
      PHASEBLIT_TRY(damaged_unless(
          (is_supercompressed() ? level.uncompressed_size : level.size) == plain_bytes(i),
          "a level of the KTX2 file is not as long as its size and format need"));
    }
    return {};
  }

  [[nodiscard]] bool is_supercompressed() const { return header.supercompression != 0; }
  [[nodiscard]] bool can_be_viewed() const {
    return !is_supercompressed() && texel.meaning == field_meaning::viewed;
  }

  [[nodiscard]] const_image_view view_of(std::size_t i) const {
    PHASEBLIT_ASSERT(can_be_viewed());
    return {stored(i).data(), shapes.level(i).size(), texel.own,
            strides{.pixel = to_position(texel.bytes)}};
  }

  /// Writes a level to `level`, which is packed.
  template <decompressor Decompress>
  status read_level(std::size_t i, const image_view& level, Decompress& decompress,
                    const load_options& options) const {
    std::byte* out = level.at(0);
    const std::byte* plain = stored(i).data();
    buffer<std::byte> inflated;
    if (is_supercompressed()) {
      const bool is_as_stored =
          texel.meaning == field_meaning::viewed && texel.bytes == texel.own.pixel_size();
      PHASEBLIT_TRY(inflated.allocate(is_as_stored ? 0 : plain_bytes(i), options.memory));
      const std::span<std::byte> room{is_as_stored ? out : inflated.data(), plain_bytes(i)};
      const std::size_t made =
          decompress(static_cast<supercompression>(header.supercompression), stored(i), room);
      PHASEBLIT_TRY(
          damaged_unless(made == room.size(),
                         "the KTX2 file is damaged: a level does not decompress to its size"));
      plain = inflated.data();
    }
    if (texel.meaning == field_meaning::ycbcr) {
      const frame_shape slice{{level.width(), level.height()}, texel.frame};
      for (std::size_t z = 0; z < level.depth(); ++z) {
        PHASEBLIT_TRY(options.frame_decoder({plain + z * slice.bytes(), slice.size, slice.format},
                                            level.slice(z), options.memory));
      }
    } else if (plain != nullptr) {
      unpack_texels(texel, plain, plain_bytes(i) / texel.bytes, out);
    }
    return {};
  }

private:
  [[nodiscard]] std::span<const std::byte> stored(std::size_t i) const {
    return file_.subspan(static_cast<std::size_t>(index_[i].offset),
                         static_cast<std::size_t>(index_[i].size));
  }
  [[nodiscard]] std::size_t plain_bytes(std::size_t i) const {
    extent texels = shapes.level(i).size();
    texels.width = divide_up(texels.width, texel.meaning == field_meaning::ycbcr ? 2 : 1);
    return saturating_product(packed_size({texels, texel.own}) / texel.own.pixel_size(),
                              texel.bytes);
  }

  /// The descriptor has no field for the matrix, the range or the siting, but implies each.
  status read_ycbcr(const descriptor_header& descriptor) {
    PHASEBLIT_TRY(unsupported_unless(descriptor.model == descriptor_header::ycbcr_model,
                                     "the KTX2 file is 4:2:2, but its colour model is not YCbCr"));
    std::array<descriptor_sample, 2> samples{};
    PHASEBLIT_TRY(damaged_unless(
        header.descriptor_size >= sizeof descriptor + sizeof samples &&
            read_record(file_, std::size_t{header.descriptor_offset} + sizeof descriptor, samples),
        "the KTX2 file's descriptor lacks its samples of luma and chroma"));
    frame_format& frame = texel.frame;
    const bool is_601 = descriptor.primaries == colour_primaries::bt601_ebu ||
                        descriptor.primaries == colour_primaries::bt601_smpte;
    frame.matrix = is_601
                       ? ycbcr_matrix::bt601
                       : (descriptor.primaries == colour_primaries::bt2020 ? ycbcr_matrix::bt2020
                                                                           : ycbcr_matrix::bt709);
    frame.range = samples[frame.layout == frame_layout::yuy2 ? 0 : 1].lower == 0
                      ? ycbcr_range::full
                      : ycbcr_range::limited;
    frame.siting = (samples[0].place & 255) == (samples[1].place & 255) ? chroma_siting::left
                                                                        : chroma_siting::centre;
    return {};
  }

  /// Reads the descriptor and the keys.
  status read_format() {
    PHASEBLIT_TRY(unsupported_unless(
        header.supercompression != 1 && header.vk_format != 0,
        "the KTX2 file has no VkFormat. It holds Basis Universal (ETC1S or UASTC) or "
        "the like, which must be transcoded first"));
    PHASEBLIT_TRY(
        unsupported_unless(header.supercompression <= 3,
                           "the KTX2 file's supercompression is neither Zstandard nor zlib"));
    const std::optional<stored_texel> found = vulkan_texel(header.vk_format);
    PHASEBLIT_TRY(unsupported_unless(found.has_value(),
                                     "the KTX2 file's VkFormat is not one that phaseblit reads"));
    PHASEBLIT_TRY(
        damaged_unless(holds(file_, header.descriptor_offset, header.descriptor_size) &&
                           holds(file_, header.keys_offset, header.keys_size) &&
                           holds(file_, header.global_data_offset, header.global_data_size),
                       "the KTX2 file is truncated: its descriptor or metadata lies past its end"));
    descriptor_header descriptor;
    PHASEBLIT_TRY(damaged_unless(header.descriptor_size >= sizeof descriptor &&
                                     read_record(file_, header.descriptor_offset, descriptor),
                                 "the KTX2 file has no data format descriptor"));
    texel = *found;
    PHASEBLIT_TRY(texel.meaning == field_meaning::ycbcr ? read_ycbcr(descriptor) : status{});
    if ((descriptor.flags & descriptor_header::premultiplied) != 0 && texel.own.has_alpha()) {
      texel.own.alpha = alpha_mode::premultiplied;
    }
    const auto& known = descriptor_header::transfers;
    const auto curve = static_cast<std::size_t>(
        std::find(known.begin(), known.end(), descriptor.transfer) - known.begin());
    if (curve < known.size() && descriptor.transfer != descriptor_header::linear) {
      texel.own.transfer = static_cast<transfer_curve>(curve);
    }
    texture_metadata& metadata = shapes.metadata();
    metadata = {.swizzle = texel.swizzle,
                .is_1d = header.height == 0,
                .primaries = descriptor.primaries,
                .holds_integers = texel.holds_integers};
    if (curve == known.size() && descriptor.transfer != descriptor_header::unspecified) {
      metadata.curve = curve_statement::unsupported;
    } else if (descriptor.transfer != descriptor_header::unspecified ||
               texel.own.transfer == transfer_curve::srgb) {
      metadata.curve = curve_statement::stated;
    }
    return read_keys(file_.subspan(header.keys_offset, header.keys_size), metadata);
  }

  std::span<const std::byte> file_;
  std::array<ktx2_level, texture_view::max_levels> index_{};
};

} // namespace phaseblit::detail
