// WebP, through libwebp.
#include "codecs.hpp"
#include "exif.hpp"

#include <webp/decode.h>
#include <webp/demux.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include <memory>

namespace {

/// Empty if there is none. It lies in the file's bytes.
std::span<const unsigned char> chunk_of(const WebPDemuxer& parts, const char* name) {
  WebPChunkIterator found{};
  return WebPDemuxGetChunk(&parts, name, 1, &found) != 0
             ? std::span{found.chunk.bytes, found.chunk.size}
             : std::span<const unsigned char>{};
}

void check_encoded(bool is_done) {
  if (!is_done) {
    throw std::runtime_error{"it cannot be written as WebP: it is too large, or memory ran out"};
  }
}

void write_with_chunks(std::ostream& out, const WebPData& plain, const output_picture& made) {
  const std::unique_ptr<WebPMux, decltype(&WebPMuxDelete)> parts{WebPMuxCreate(&plain, 0),
                                                                 WebPMuxDelete};
  check_encoded(parts != nullptr);
  const auto add = [&](const char* name, const byte_string& bytes) {
    const WebPData chunk{bytes.data(), bytes.size()};
    check_encoded(bytes.empty() || WebPMuxSetChunk(parts.get(), name, &chunk, 1) == WEBP_MUX_OK);
  };
  add("ICCP", made.profile());
  add("EXIF", exif_for(made.notes, true));
  add("XMP ", {made.notes.xmp.begin(), made.notes.xmp.end()});
  WebPData whole{};
  const std::unique_ptr<WebPData, decltype(&WebPDataClear)> owner{&whole, WebPDataClear};
  check_encoded(WebPMuxAssemble(parts.get(), &whole) == WEBP_MUX_OK);
  write_bytes(out, whole.bytes, whole.size);
}

} // namespace

picture read_webp(input_file& file, const read_options& limits) {
  const byte_string start = file.bytes_at(0, 8);
  const byte_string bytes = file.bytes_at(0, 8 + byte_view{start}.number(4, 4));
  const WebPData data{bytes.data(), bytes.size()};
  const std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)> parts{WebPDemux(&data),
                                                                       WebPDemuxDelete};
  WebPIterator frame{};
  if (!parts || WebPDemuxGetFrame(parts.get(), 1, &frame) == 0) {
    throw std::runtime_error{"the WebP file is damaged"};
  }
  const pb::extent size{WebPDemuxGetI(parts.get(), WEBP_FF_CANVAS_WIDTH),
                        WebPDemuxGetI(parts.get(), WEBP_FF_CANVAS_HEIGHT)};
  limits.check(size);
  // An animation's first frame may leave part of the canvas clear.
  const bool has_alpha = frame.has_alpha != 0 || size != pb::extent{frame.width, frame.height};
  picture image{size, colour_format(pb::sample_type::u8, has_alpha ? 4 : 3)};
  auto* first = reinterpret_cast<std::uint8_t*>(image.pixels().at(
      static_cast<std::size_t>(frame.x_offset), static_cast<std::size_t>(frame.y_offset)));
  const auto decode = has_alpha ? WebPDecodeRGBAInto : WebPDecodeRGBInto;
  if (decode(frame.fragment.bytes, frame.fragment.size, first,
             static_cast<std::size_t>(image.row(size.height) - first),
             static_cast<int>(image.pixels().row_stride())) == nullptr) {
    throw std::runtime_error{"the WebP file is damaged"};
  }
  const std::span<const unsigned char> profile = chunk_of(*parts, "ICCP");
  image.take_profile({profile.begin(), profile.end()});
  read_exif(image, chunk_of(*parts, "EXIF"));
  image.notes.set_xmp(byte_view{chunk_of(*parts, "XMP ")}.text());
  constexpr int without_loss = 2;
  WebPBitstreamFeatures features{};
  WebPGetFeatures(frame.fragment.bytes, frame.fragment.size, &features);
  image.notes.is_lossless = features.format == without_loss;
  image.note_dropped(static_cast<std::size_t>(frame.num_frames), "frames");
  return image;
}

void write_webp(std::ostream& out, const output_picture& made, const write_options& options) {
  const pb::const_image_view view = made.view();
  const int quality = options.quality.value_or(made.notes.is_lossless ? 100 : usual_quality);
  WebPConfig config{};
  WebPPicture pixels{};
  check_encoded(WebPConfigInit(&config) != 0 && WebPPictureInit(&pixels) != 0);
  config.lossless = quality == 100 ? 1 : 0;
  if (config.lossless == 0) {
    config.quality = static_cast<float>(quality);
  }
  config.exact = 1; // What lies under an alpha of 0 may be data, or colour that was bled there.
  // Otherwise chroma is halved by averaging codes, which darkens thin coloured lines.
  config.use_sharp_yuv = pixels.use_argb = 1;

  WebPMemoryWriter encoded{};
  const std::unique_ptr<WebPMemoryWriter, decltype(&WebPMemoryWriterClear)> bytes_owner{
      &encoded, WebPMemoryWriterClear};
  const std::unique_ptr<WebPPicture, decltype(&WebPPictureFree)> pixels_owner{&pixels,
                                                                              WebPPictureFree};
  pixels.width = static_cast<int>(view.width());
  pixels.height = static_cast<int>(view.height());
  pixels.writer = WebPMemoryWrite;
  pixels.custom_ptr = &encoded;
  const auto take = view.format().has_alpha() ? WebPPictureImportRGBA : WebPPictureImportRGB;
  check_encoded(take(&pixels, static_cast<const std::uint8_t*>(view.data()),
                     static_cast<int>(view.row_stride())) != 0 &&
                WebPEncode(&config, &pixels) != 0);
  write_with_chunks(out, {encoded.mem, encoded.size}, made);
}
