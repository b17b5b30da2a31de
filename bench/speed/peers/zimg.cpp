#include "../conversion.hpp"
#include "planes.hpp"
#include "zimg_graph.hpp"

namespace {

zimg_image_format plane_format(const pb::const_image_view& view) {
  constexpr std::array types{ZIMG_PIXEL_BYTE, ZIMG_PIXEL_WORD, ZIMG_PIXEL_HALF, ZIMG_PIXEL_FLOAT};
  zimg_image_format format;
  zimg_image_format_default(&format, ZIMG_API_VERSION);
  format.width = static_cast<unsigned>(view.width());
  format.height = static_cast<unsigned>(view.height());
  format.pixel_type = types.at(static_cast<std::size_t>(view.format().sample));
  format.color_family = ZIMG_COLOR_GREY;
  // With full range it would rescale bytes to 16 bits and back, which only costs it time.
  format.pixel_range = ZIMG_RANGE_LIMITED;
  return format;
}

struct graph {
  std::shared_ptr<zimg_filter_graph> filters;
  std::shared_ptr<pb::image> scratch;
};

graph build(const job& work, const pb::const_image_view& source,
            const pb::const_image_view& destination) {
  zimg_graph_builder_params params;
  zimg_graph_builder_params_default(&params, ZIMG_API_VERSION);
  const bool lanczos = work.kernel == "lanczos";
  const bool mitchell = work.kernel == "mitchell";
  params.resample_filter =
      lanczos ? ZIMG_RESIZE_LANCZOS : (is_cubic(work) ? ZIMG_RESIZE_BICUBIC : ZIMG_RESIZE_BILINEAR);
  params.filter_param_a = lanczos ? 3 : (mitchell ? 1.0 / 3 : 0);
  params.filter_param_b = mitchell ? 1.0 / 3 : 0.5;
  params.cpu_type = work.simd == pb::simd_level::avx2 ? ZIMG_CPU_X86_AVX2 : ZIMG_CPU_AUTO_64B;
  const zimg_image_format from = plane_format(source);
  const zimg_image_format to = plane_format(destination);
  graph made{{zimg_filter_graph_build(&from, &to, &params), zimg_filter_graph_free}, {}};
  std::size_t bytes = 0;
  if (made.filters &&
      zimg_filter_graph_get_tmp_size(made.filters.get(), &bytes) == ZIMG_ERROR_SUCCESS) {
    made.scratch =
        std::make_shared<pb::image>(expect(pb::make_image({64, bytes / 64 + 1}, pb::formats::r8)));
  }
  return made;
}

void process(const graph& plan, planes& in, planes& out) {
  for (std::size_t c = 0; c < in.size(); ++c) {
    const zimg_image_buffer_const from{ZIMG_API_VERSION,
                                       {{in[c].data(), in[c].row_stride(), ZIMG_BUFFER_MAX}}};
    const zimg_image_buffer to{ZIMG_API_VERSION,
                               {{out[c].data(), out[c].row_stride(), ZIMG_BUFFER_MAX}}};
    if (zimg_filter_graph_process(plan.filters.get(), &from, &to, plan.scratch->view().data(),
                                  nullptr, nullptr, nullptr, nullptr) != ZIMG_ERROR_SUCCESS) {
      expect({pb::status_code::invalid_option, "zimg failed"});
    }
  }
}

} // namespace

std::optional<entrant> enter_zimg(const job& work, const pb::const_image_view& source,
                                  const pb::image_view& destination) {
  const graph plan = build(work, source, destination);
  if (!is_plain(work) || !plan.scratch || work.kernel == "box" || work.kernel == "nearest") {
    return std::nullopt;
  }
  auto in = std::make_shared<planes>(source);
  auto out = std::make_shared<planes>(destination);
  in->split(source);
  return entrant{
      "zimg",
      [=] { process(work.with_planning ? build(work, source, destination) : plan, *in, *out); },
      [=] { out->join(destination); }};
}

/// It takes only planes. Making them, and joining its results, is not timed.
std::optional<entrant> convert_by_zimg(const conversion_side& from, const conversion_side& to) {
  const std::array rooms{make_room(from.size), make_room(to.size)};
  const conversion_side in = from.planar_in(rooms[0]->view().data());
  const conversion_side out = to.planar_in(rooms[1]->view().data());
  const auto copy = [](const conversion_side& a, const conversion_side& b) {
    convert_by_phaseblit(a, b).value_or(entrant{}).run();
  };
  const auto planes_of = [](const conversion_side& side) {
    const pb::sample_type coded =
        side.frame && side.frame->bits > 8 ? pb::sample_type::u16 : pb::sample_type::u8;
    return zimg_planes{side.data, side.size, side.frame ? coded : side.format.sample, side.frame};
  };
  copy(from, in);
  return entrant{"zimg", [rooms, run = zimg_conversion(planes_of(in), planes_of(out))] { run(); },
                 [=] { copy(out, to); }};
}
