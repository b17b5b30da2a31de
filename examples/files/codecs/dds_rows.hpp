// Decodes the rows of a DDS file: those that the library has views for, and those it has not.
#pragma once

#include "files/input_file.hpp"
#include "files/picture.hpp"

#include <phaseblit/io/dds.hpp>

#include <functional>

struct dds_rows {
  pb::detail::dds_texel texel;
  pb::format format;
  /// From one row of texels to the rows of pixels that they hold.
  std::function<void(const unsigned char* in, const pb::image_view& out)> decode;
  /// Every channel is stored in eight bits, or in blocks.
  bool has_only_bytes = format.sample == pb::sample_type::u8;
  bool holds_integers = false;
};

/// The file is just past its headers. It is left past its palette, if it has one. An unknown format
/// throws.
dds_rows rows_of_dds(input_file& file, const pb::detail::dds_headers& headers);

/// "DXGI format 98", "FourCC DXT1" and the like.
std::string dds_format_in_words(const pb::detail::dds_headers& headers);
