// The basic descriptor block of the Khronos Data Format Specification 1.3, which KTX2 requires.
#pragma once

#include "../../image/format.hpp"
#include "../../texture/texture_metadata.hpp"
#include "../base/bits.hpp"
#include "../formats/fields.hpp"
#include "../formats/format_rules.hpp"
#include "texture_storage.hpp"
#include "words.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace phaseblit::detail {

struct descriptor_header {
  /// Of the whole descriptor.
  std::uint32_t size = sizeof(descriptor_header);
  std::uint32_t vendor_and_type = 0;
  std::uint16_t version = 2;
  std::uint16_t block_size = 24;
  std::uint8_t model = 1; // RGBSDA
  colour_primaries primaries = colour_primaries::bt709;
  std::uint8_t transfer = linear;
  std::uint8_t flags = 0;
  /// Each less one.
  std::array<std::uint8_t, 4> block_extent{};
  std::array<std::uint8_t, 8> plane_bytes{};

  static constexpr std::uint8_t unspecified = 0;
  static constexpr std::uint8_t linear = 1;
  /// By transfer_curve. Gamma 2.2 is called NTSC.
  static constexpr std::array<std::uint8_t, 6> transfers{linear, 2, 4, 3, 10, 8};
  static constexpr std::uint8_t premultiplied = 1;
  static constexpr std::uint8_t ycbcr_model = 2;
};

struct descriptor_sample {
  std::uint16_t bit_offset;
  /// Less one.
  std::uint8_t bit_length;
  /// The channel, and its qualifiers.
  std::uint8_t type;
  /// In its block. The lowest byte is across.
  std::uint32_t place;
  /// The codes for 0, or -1 if it is signed, and for 1.
  std::uint32_t lower;
  std::uint32_t upper;
};

class format_descriptor {
public:
  format_descriptor(const format& f, colour_primaries primaries)
      : format_(f), facts_(facts_of(f.sample)) {
    header_.primaries = primaries;
    header_.transfer = descriptor_header::transfers[index_of(f.transfer)];
    header_.flags = alpha_of(f) == alpha_mode::premultiplied ? descriptor_header::premultiplied : 0;
    header_.plane_bytes[0] = static_cast<std::uint8_t>(f.pixel_size());
    if (facts_.kind == storage::blocks) {
      describe_blocks();
    } else if (f.sample == sample_type::f999e5) {
      describe_shared_exponent();
    } else {
      describe_channels();
    }
  }

  [[nodiscard]] std::uint32_t size() const { return header_.size; }

  template <byte_sink Sink>
  void send(Sink& sink) const {
    send_record(header_, sink);
    sink(std::as_bytes(std::span{samples_.data(), count_}));
  }

private:
  static constexpr unsigned alpha = 15;
  static constexpr unsigned is_linear = 0x10;
  static constexpr unsigned is_exponent = 0x20;
  static constexpr unsigned is_signed = 0x40;
  static constexpr unsigned is_float = 0x80;

  void add(unsigned type, unsigned offset, unsigned bits, std::uint32_t lower,
           std::uint32_t upper) {
    type |= type == alpha && format_.transfer != transfer_curve::linear ? is_linear : 0;
    type |= facts_.is_signed ? is_signed : 0;
    samples_[count_++] = {static_cast<std::uint16_t>(offset),
                          static_cast<std::uint8_t>(bits - 1),
                          static_cast<std::uint8_t>(type),
                          0,
                          lower,
                          upper};
    header_.size += sizeof(descriptor_sample);
    header_.block_size += sizeof(descriptor_sample);
  }

  void describe_channels() {
    unsigned offset = 0;
    for (std::size_t c = 0; c < format_.channels(); ++c) {
      const char letter = letters_of(format_.order)[c];
      const unsigned id = letter == 'a' ? alpha : (letter == 'r' ? 0 : (letter == 'g' ? 1 : 2));
      const unsigned bits =
          facts_.kind == storage::packed ? bits_of(format_, c) : 8U * facts_.bytes;
      if (facts_.is_float) {
        add(id | is_float, offset, bits, bits_as<std::uint32_t>(facts_.is_signed ? -1.0F : 0.0F),
            bits_as<std::uint32_t>(1.0F));
      } else {
        const std::uint32_t most = (1U << (facts_.is_signed ? bits - 1 : bits)) - 1;
        add(id, offset, bits, facts_.is_signed ? 0 - most : 0, most);
      }
      offset += bits;
    }
  }

  void describe_shared_exponent() {
    for (unsigned c = 0; c < 3; ++c) {
      add(c, 9 * c, 9, 0, 8448);
      add(c | is_exponent, 27, 5, 15, 31);
    }
  }

  /// A sample stands for each channel or colour that has its own bits in a block.
  void describe_blocks() {
    using enum sample_type;
    header_.block_extent = {static_cast<std::uint8_t>(facts_.width - 1),
                            static_cast<std::uint8_t>(facts_.height - 1)};
    const auto describe = [&](std::uint8_t model, std::initializer_list<unsigned> ids,
                              bool is_shared = false) {
      header_.model = model;
      const unsigned bits = 8U * facts_.bytes / (is_shared ? 1 : to_word(ids.size()));
      for (const unsigned id : ids) {
        const unsigned offset = is_shared ? 0 : bits * to_word(count_);
        if (facts_.is_float) {
          const bool has_sign = format_.sample != bc6h;
          add(id | is_float | (has_sign ? is_signed : 0), offset, bits,
              bits_as<std::uint32_t>(has_sign ? -1.0F : 0.0F), bits_as<std::uint32_t>(1.0F));
        } else {
          add(id, offset, bits, facts_.is_signed ? 0x80000000 : 0,
              facts_.is_signed ? 0x7fffffff : 0xffffffff);
        }
      }
    };
    constexpr unsigned etc2_colour = 2;
    switch (format_.sample) {
    case bc1: return describe(128, {format_.has_alpha() ? 1U : 0U});
    case bc2: return describe(129, {alpha, 0});
    case bc3: return describe(130, {alpha, 0});
    case bc4:
    case bc4_snorm: return describe(131, {0});
    case bc5:
    case bc5_snorm: return describe(132, {0, 1});
    case bc6h:
    case bc6h_signed: return describe(133, {0});
    case bc7: return describe(134, {0});
    case etc2: return describe(161, {etc2_colour});
    case etc2_a1: return describe(161, {etc2_colour, alpha}, true);
    case etc2_a8: return describe(161, {alpha, etc2_colour});
    case eac_r11:
    case eac_r11_snorm: return describe(161, {0});
    case eac_rg11:
    case eac_rg11_snorm: return describe(161, {0, 1});
    default: return describe(162, {0}); // ASTC
    }
  }

  format format_;
  sample_facts facts_;
  descriptor_header header_;
  std::array<descriptor_sample, 6> samples_{};
  std::size_t count_ = 0;
};

} // namespace phaseblit::detail
