// Written against 1.2, and never to be edited: workers, streams, frames, tensors and HDR.
#include <phaseblit/io/dds.hpp>
#include <phaseblit/phaseblit.hpp>
#include <phaseblit/video.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <string_view>
#include <vector>

namespace pb = phaseblit;

namespace {

int faults = 0;

void expect(bool holds, const char* what) {
  if (!holds) {
    std::printf("Wrong: %s\n", what);
    ++faults;
  }
}

struct jobs_in_reverse {
  [[nodiscard]] static int workers() { return 4; }
  static void run(std::size_t count, pb::task_list tasks) {
    while (count-- > 0) {
      tasks(count);
    }
  }
};

/// Each value is its row's number, so that a box which halves it gives 2y + 1/2.
struct ramp {
  static constexpr std::size_t side = 16;
  std::vector<float> in = std::vector<float>(side * side);
  std::vector<float> out = std::vector<float>(side * side / 4);
  pb::const_image_view source{in.data(), {side, side}, pb::formats::r32f};
  pb::image_view half{out.data(), {side / 2, side / 2}, pb::formats::r32f};

  ramp() {
    for (std::size_t y = 0; y < side; ++y) {
      std::fill_n(&in[y * side], side, static_cast<float>(y));
    }
  }
  [[nodiscard]] bool has_row(std::size_t y, float value) const {
    return std::abs(out[y * side / 2] - value) < 1e-4F;
  }
};

void use_workers() {
  pb::thread_pool pool{2};
  jobs_in_reverse jobs;
  for (const pb::executor workers : {pb::executor{pool}, pb::executor{jobs}}) {
    ramp image;
    double share = 0;
    const auto watch = [&](double done) { return (share = done) >= 0; };
    expect(
        pb::blit(image.source, image.half, pb::box{}, {.executor = workers, .progress = watch}) &&
            image.has_row(7, 14.5F) && share == 1,
        "workers and progress");
  }
  ramp image;
  expect(pb::blit(image.source, image.half, {.progress = [](double) { return false; }}).code() ==
             pb::status_code::cancelled,
         "cancelling");
}

void use_streams_and_regions() {
  ramp image;
  auto blit = pb::make_blit_stream(image.source.shape(), image.half.shape(), pb::box{},
                                   {.source = pb::window{0, 8, 16, 8}});
  const pb::row_range read = blit ? blit->rows_read() : pb::row_range{};
  std::size_t rows = 0;
  const auto count = [&](const pb::finished_rows& made) {
    rows += made.level == 0 && made.first == rows ? made.pixels.height() : 0;
  };
  expect(blit && blit->skip(read.first) &&
             blit->push(image.source.sub({0, read.first, 16, read.count}), count) && rows == 8,
         "a stream");

  auto chain = pb::make_mip_stream(image.source.shape(), pb::box{});
  float mean = 0;
  const auto keep_last = [&](const pb::finished_rows& made) {
    mean = made.level == 4 ? *static_cast<const float*>(made.pixels.data()) : mean;
  };
  expect(chain && chain->push(image.source, keep_last) && mean == 7.5F, "a stream of levels");

  const auto plan = pb::make_plan(image.source.shape(), image.half.shape(), pb::box{});
  const pb::rect region{0, 3, 8, 2};
  const auto needed = plan->source_rows(region);
  expect(needed && needed->first == 6 && needed->count == 4 && !plan->engine().empty() &&
             plan->run_part(image.source.sub({0, 6, 16, 4}), 6, image.half.sub(region),
                            {.region = region}) &&
             image.has_row(4, 8.5F),
         "a region");
}

void use_filters() {
  for (const pb::filter& with : std::array<pb::filter, 5>{
           pb::smooth_area(), pb::ringless(pb::lanczos{}), pb::defringed(pb::spline36{}),
           pb::spline64{}, pb::windowed(pb::sinc{}, pb::hann{}, 2)}) {
    ramp image;
    expect(pb::blit(image.source, image.half, with) && std::abs(image.out[32] - 8.5F) < 0.02F,
           "a new filter keeps a ramp");
  }
  ramp image;
  expect(pb::blit(image.source, image.half, pb::composite(pb::hamming{}, pb::dirac{}),
                  {.align_corners = true}) &&
             image.out.front() < 0.1F && image.out.back() > 14.9F,
         "aligned corners");
}

void use_frames_and_planes() {
  std::array<std::uint8_t, 16> white{};
  white.fill(255);
  const pb::image_view picture{white.data(), {2, 2}, pb::formats::rgba8};
  std::array<std::uint8_t, 6> codes{};
  const pb::frame_view frame{codes.data(), {2, 2}, pb::formats::i420};
  expect(pb::blit(picture, frame) && codes[0] == 235 && codes[5] == 128, "white in a frame");

  const pb::frame_format full{.layout = pb::frame_layout::nv12,
                              .bits = 8,
                              .matrix = pb::ycbcr_matrix::bt601,
                              .range = pb::ycbcr_range::full,
                              .siting = pb::chroma_siting::centre};
  const pb::const_frame_view decoded{{{{codes.data(), 2}, {&codes[4], 2}}}, {2, 2}, full};
  const auto plan = pb::make_plan(decoded.shape(), picture.shape(), pb::lanczos{});
  expect(plan && plan->run(decoded, picture) && white[0] == 235, "a frame in full range");
  expect(pb::formats::hdr10.bits == pb::formats::p010.bits &&
             pb::formats::yuy2.layout != pb::formats::nv12.layout,
         "named frames");

  std::array<float, 3> tensor{};
  const pb::image_view planes{tensor.data(), {1, 1}, pb::formats::rgb32f, {.channel = 4}};
  expect(pb::blit(picture, planes,
                  {.colour_map = pb::colour_map::normalising({0, 1, 0}, {1, 1, 2})}) &&
             std::abs(tensor[1] + 20.F / 255) < 1e-5F,
         "a tensor");
  expect(pb::blit(picture, planes, {.colour_map = pb::colour_map::scaling(255)}) &&
             std::abs(tensor[2] - 235) < 1e-3F,
         "a colour map");
  expect(!pb::load_dds(std::as_bytes(std::span{codes}), {.frame_decoder = pb::decode_frame}),
         "six bytes are no DDS file");
}

} // namespace

int main() {
  use_workers();
  use_streams_and_regions();
  use_filters();
  use_frames_and_planes();
  expect(std::string_view{PHASEBLIT_VERSION_STRING}.find('.') != std::string_view::npos, "version");
  return faults;
}
