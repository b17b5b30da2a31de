// Frames and planes beside the peers, with each one's error.
#include "conversion.hpp"
#include "reference/frames.hpp"
#include "suites.hpp"

#include <algorithm>
#include <cmath>

std::shared_ptr<pb::image> make_room(pb::extent size) {
  return std::make_shared<pb::image>(make_noise(size, pb::formats::rgba32f));
}

std::optional<entrant> convert_by_phaseblit(const conversion_side& from,
                                            const conversion_side& to) {
  const auto between = [](const auto& source, const auto& destination) {
    const auto plan = expect(pb::make_plan(source.shape(), destination.shape(), pb::catmull_rom{}));
    const auto scratch = std::make_shared<std::vector<std::byte>>(plan.scratch_size());
    return entrant{"phaseblit",
                   [=] { expect(plan.run(source, destination, {.scratch = *scratch})); }};
  };
  if (from.frame) {
    return to.frame ? between(from.as_frame(), to.as_frame())
                    : between(from.as_frame(), to.as_image());
  }
  return to.frame ? between(from.as_image(), to.as_frame())
                  : between(from.as_image(), to.as_image());
}

namespace {

struct column {
  const char* name;
  conversion_maker make;
};

constexpr std::array columns{
    column{"phaseblit", convert_by_phaseblit},
#ifdef PHASEBLIT_WITH_ZIMG
    column{"zimg", convert_by_zimg},
#endif
#ifdef PHASEBLIT_WITH_SWSCALE
    column{"swscale, careful", convert_by_careful_swscale},
    column{"swscale", convert_by_swscale},
#endif
#ifdef PHASEBLIT_WITH_LIBYUV
    column{"libyuv", convert_by_libyuv},
#endif
};

constexpr pb::format plain_rgba8 = pb::formats::rgba8.with(pb::alpha_mode::independent);

/// The two sides of a job. The source is blurred noise, whose detail is a few pixels wide.
struct staged_job {
  staged_job(const conversion_side& source, const conversion_side& destination, pb::extent in,
             pb::extent out)
      : from(source), to(destination), rooms{make_room(in), make_room(out)} {
    from.data = rooms[0]->view().data();
    from.size = in;
    to.data = rooms[1]->view().data();
    to.size = out;
    const pb::image noise = make_noise({in.width / 4, in.height / 4}, pb::formats::rgb8);
    expect(from.frame ? pb::blit(noise.view(), from.as_frame(), pb::b_spline{})
                      : pb::blit(noise.view(), from.as_image(), pb::b_spline{}));
  }

  /// Against the plain reference, in steps of 8 bits. Libraries differ at the edge, so the rim is
  /// left out.
  [[nodiscard]] double worst_error() const {
    const reference::filter with{reference::kernel_named("catmull_rom")};
    constexpr auto curve = pb::transfer_curve::linear;
    const auto codes_of = [](const conversion_side& side) {
      return reference::unpack(side.as_frame().shape(), side.data);
    };
    const reference::picture colours =
        from.frame ? reference::frame_to_picture(codes_of(from), curve, to.size, with)
                   : reference::resample(reference::decode(from.as_image()), to.size, with);
    double worst = 0;
    const auto note = [&](std::size_t i, pb::extent size, double error) {
      const bool is_inside = std::min({i % size.width, size.width - 1 - i % size.width,
                                       i / size.width, size.height - 1 - i / size.width}) >= 6;
      worst = std::max(worst, is_inside ? std::abs(error) : 0);
    };
    if (to.frame) {
      const pb::frame_shape shape = to.as_frame().shape();
      const reference::frame made = codes_of(to);
      const reference::frame exact =
          from.frame ? reference::resample(codes_of(from), curve, shape, with)
                     : reference::picture_to_frame(colours, curve, shape.format, with);
      for (std::size_t c = 0; c < 3; ++c) {
        for (std::size_t i = 0; i < made.codes[c].size(); ++i) {
          note(i, c == 0 ? shape.size : shape.chroma_size(), made.codes[c][i] - exact.codes[c][i]);
        }
      }
      return worst;
    }
    pb::image made = expect(pb::make_image(to.size, pb::formats::rgb32f));
    expect(pb::convert(to.as_image(), made.view()));
    for (std::size_t i = 0; i < 3 * colours.texels.size(); ++i) {
      note(i / 3, to.size,
           255 * (reference::stored_pixel(made.view(), i / 3 % to.size.width,
                                          i / 3 / to.size.width)[i % 3] -
                  reference::encode(colours.texels[i / 3], colours.format, to.format)[i % 3]));
    }
    return worst;
  }

  conversion_side from;
  conversion_side to;
  std::array<std::shared_ptr<pb::image>, 2> rooms;
};

void race_conversion(const std::string& name, const conversion_side& from,
                     const conversion_side& to, bool resizes) {
  const staged_job timed{
      from, to, {1920, 1080}, resizes ? pb::extent{1280, 720} : pb::extent{1920, 1080}};
  const staged_job checked{
      from, to, {384, 216}, resizes ? pb::extent{256, 144} : pb::extent{384, 216}};
  std::vector<std::function<void()>> runners;
  std::array<std::optional<double>, columns.size()> errors;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::optional<entrant> trial = columns[i].make(checked.from, checked.to);
    const std::optional<entrant> whole = columns[i].make(timed.from, timed.to);
    if (trial && whole) {
      trial->run();
      trial->collect();
      errors[i] = checked.worst_error();
      runners.push_back(whole->run);
    }
  }
  const std::vector<double> times = race(runners);
  std::printf("| %s%s |", name.c_str(), resizes ? ", to 720p" : "");
  double least = HUGE_VAL;
  std::size_t next = 0;
  for (const std::optional<double>& error : errors) {
    if (error) {
      // Like quality is an error of no more than two steps.
      least = next != 0 && *error <= 2 ? std::min(least, times[next]) : least;
      std::printf(" %.2f (%.1f)", times[next++], *error);
    }
    std::printf(" |");
  }
  std::printf(" %.2f |\n", least / times[0]);
}

void race_layouts(const char* name, const pb::format& format) {
  std::printf("| %s |", name);
  for (const pb::extent size : {pb::extent{320, 180}, {960, 540}, {1280, 720}, {2560, 1440}}) {
    const conversion_side interleaved{.format = format};
    const conversion_side planar{.format = format, .is_in_planes = true};
    const std::array jobs{staged_job{interleaved, interleaved, {1920, 1080}, size},
                          staged_job{planar, planar, {1920, 1080}, size}};
    const auto runner = [](const staged_job& job) {
      return convert_by_phaseblit(job.from, job.to).value_or(entrant{}).run;
    };
    const std::vector<double> times = race({runner(jobs[0]), runner(jobs[1])}, {7, 0.02});
    std::printf(" %.2f |", times[1] / times[0]);
  }
  std::printf("\n");
}

} // namespace

void run_video_suite(const std::string& only) {
  using namespace pb::formats;
  struct conversion {
    const char* name;
    conversion_side from;
    conversion_side to;
  };
  // libyuv writes NV12 only in BT.601.
  const std::array<conversion, 5> jobs{
      {{"NV12 to RGBA8", {.frame = nv12}, {.format = plain_rgba8}},
       {"P010 to RGBA16F", {.frame = p010}, {.format = plain_rgba8.with(pb::sample_type::f16)}},
       {"RGBA8 to NV12",
        {.format = plain_rgba8},
        {.frame = pb::frame_format{.matrix = pb::ycbcr_matrix::bt601}}},
       {"4:2:0 to 4:2:0", {.frame = i420}, {.frame = i420}},
       {"RGB8 to planes of floats", {.format = rgb8}, {.format = rgb32f, .is_in_planes = true}}}};
  std::printf("Milliseconds from 1080p, and the worst error in steps of 8 bits.\n\n| job |");
  std::string rule = "| --- | --- |";
  for (const column& each : columns) {
    std::printf(" %s |", each.name);
    rule += " --- |";
  }
  std::printf(" lead at like quality |\n%s\n", rule.c_str());
  for (const auto& [name, from, to] : jobs) {
    if (is_picked(name, only)) {
      race_conversion(name, from, to, false);
      race_conversion(name, from, to, true);
    }
  }
  std::printf("\nThe time in planes over the time interleaved, from 1080p.\n\n| format | to 180p | "
              "to 540p | to 720p | to 1440p |\n| --- | --- | --- | --- | --- |\n");
  for (const auto& [name, format] : {std::pair{"RGB8", rgb8},
                                     {"RGB8, sRGB", rgb8_srgb},
                                     {"RGBA8, sRGB, straight", rgba8_srgb},
                                     {"RGB16", rgb16},
                                     {"RGB32F", rgb32f}}) {
    if (is_picked(name, only)) {
      race_layouts(name, format);
    }
  }
}
