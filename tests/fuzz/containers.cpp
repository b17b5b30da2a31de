// A libFuzzer target: whatever the readers accept can be decoded, written, and read again.
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>

#include <cstdlib>

namespace pb = phaseblit;

namespace {

void exercise(const pb::texture_view& texture) {
  for (std::size_t i = 0; i < texture.size(); ++i) {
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
  for (const auto read : {pb::read_ktx2, pb::read_dds}) {
    if (const pb::result<pb::texture_view> texture = read(std::as_bytes(std::span{data, size}))) {
      exercise(*texture);
    }
  }
  return 0;
}
