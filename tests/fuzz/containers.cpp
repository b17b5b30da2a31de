// A libFuzzer target: whatever the readers accept can be decoded, written, and read again.
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx1.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>

#include <algorithm>
#include <cstdlib>

namespace pb = phaseblit;

namespace {

void exercise(const pb::texture_view& texture) {
  const bool is_astc = texture.level(0).format().sample >= pb::sample_type::astc4x4;
  for (std::size_t i = 0; i < texture.size() && !is_astc; ++i) {
    pb::result<pb::image> decoded = pb::make_image(texture.level(i).size(), pb::formats::rgba8);
    if (!decoded || !pb::convert(texture.level(i), decoded->view())) {
      std::abort();
    }
  }
  for (const auto& [write, read] :
       {std::pair{&pb::write_ktx2, &pb::read_ktx2}, std::pair{&pb::write_dds, &pb::read_dds}}) {
    const pb::result<pb::file_bytes> file = write(texture, {});
    if (!file && file.code() == pb::status_code::invalid_format) {
      continue;
    }
    const pb::result<pb::texture_view> again = file ? read(file->bytes()) : file.status();
    if (!again || again->size() != texture.size() ||
        again->level(0).size() != texture.level(0).size()) {
      std::abort();
    }
  }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto read : {pb::read_ktx1, pb::read_ktx2, pb::read_dds}) {
    if (const pb::result<pb::texture_view> texture = read(std::as_bytes(std::span{data, size}))) {
      exercise(*texture);
    }
  }
  for (const auto load : {pb::load_ktx1, pb::load_dds}) {
    if (const auto loaded = load(std::as_bytes(std::span{data, size}), {.max_pixels = 1024})) {
      exercise(*loaded);
    }
  }
  const auto fill = [](pb::supercompression, std::span<const std::byte> in,
                       std::span<std::byte> out) {
    std::fill(out.begin(), out.end(), in.empty() ? std::byte{} : in[0]);
    return out.size();
  };
  if (const auto loaded =
          pb::load_ktx2(std::as_bytes(std::span{data, size}), fill, {.max_pixels = 1024})) {
    exercise(*loaded);
  }
  // Any 16 bytes are a block of every format from BC6H to EAC.
  if (size >= 16) {
    const std::uint32_t number = 143 + static_cast<std::uint32_t>(size % 14);
    std::array<float, 64> pixels{};
    if (!pb::convert({data + size - 16, {4, 4}, *pb::from_vk_format(number)},
                     {pixels.data(), {4, 4}, pb::formats::rgba32f})) {
      std::abort();
    }
  }
  return 0;
}
