// Draws the pictures of docs/kernels.md and docs/radial.md.
#include "../report/plot.hpp"
#include "../report/scenes.hpp"
#include "../report/shape.hpp"
#include "../report/subjects.hpp"
#include "../report/text.hpp"
#include "../report/trials.hpp"
#include "support/save_png.hpp"
#include "support/sheet.hpp"

#include <cmath>
#include <iostream>

namespace {

struct named_filter {
  const char* name;
  const char* spec;
};

constexpr std::array rivals{named_filter{"separable sinc", "lanczos"},
                            named_filter{"radial jinc", "radial(jinc_lanczos)"},
                            named_filter{"radial sinc (wrong)", "radial_allowing_sinc(lanczos)"}};
constexpr std::array rival_colours{plot_colours[0], plot_colours[2], plot_colours[3]};

std::string responses() {
  plot chart{{560, 300}, {"cycles a pixel, along an axis", 0, 1}, {"gain", -0.2, 1.8}};
  chart.add_mark(0.5, "Nyquist");
  for (std::size_t i = 0; i < rivals.size(); ++i) {
    const filter_shape shape{subject_from(rivals[i].spec).filter, 1};
    chart.add_curve([&](double f) { return shape.response(f, 0); }, rival_colours[i],
                    rivals[i].name);
  }
  return chart.svg("The frequency responses of the three filters");
}

/// What each filter makes of one lit pixel at unit scale.
std::string taps() {
  constexpr int cell = 46;
  std::ostringstream out;
  out << "<svg xmlns='http://www.w3.org/2000/svg' width='750' height='265' "
         "font-family='sans-serif' font-size='11' text-anchor='middle'>"
         "<rect width='100%' height='100%' fill='#fff'/>";
  std::array<float, 81> dot{};
  dot[40] = 1;
  int left = 10;
  for (const named_filter& each : rivals) {
    const pb::image spread =
        resized({dot.data(), {9, 9}, pb::formats::r32f}, {9, 9}, subject_from(each.spec).filter);
    out << "\n<text font-size='13' x='" << left + 5 * cell / 2 << "' y='17'>" << each.name
        << "</text>";
    for (int i = 0; i < 25; ++i) {
      const auto weight = static_cast<double>(*reinterpret_cast<const float*>(spread.view().at(
          static_cast<std::size_t>(i % 5) + 2, static_cast<std::size_t>(i / 5) + 2)));
      const int x = left + i % 5 * cell;
      const int y = 26 + i / 5 * cell;
      out << "<rect x='" << x << "' y='" << y << "' width='" << cell << "' height='" << cell
          << "' stroke='#ccc' fill='" << plot_colours[weight < 0 ? 3 : 0] << "' fill-opacity='"
          << fixed(0.5 * std::sqrt(std::min(std::abs(weight), 1.0)), 2) << "'/><text x='"
          << x + cell / 2 << "' y='" << y + cell / 2 + 4 << "'>"
          << (std::abs(weight) < 5e-4 ? "0" : fixed(weight, 3)) << "</text>";
    }
    left += 5 * cell + 20;
  }
  out << "</svg>\n";
  return out.str();
}

pb::image rotations() {
  const pb::image page = resized(page_of_text(700, 4).view(), {280, 280}, pb::mitchell{});
  std::vector<labelled_image> cells;
  for (const int steps : {5, 15}) {
    cells.push_back({"original", converted(middle_of(page.view(), 180), pb::formats::r8_srgb)});
    for (const named_filter& each : rivals) {
      const pb::image turned =
          expect(turned_full_circle(page.view(), subject_from(each.spec).filter, steps));
      cells.push_back({each.name + (", " + std::to_string(steps)) + " turns",
                       converted(middle_of(turned.view(), 180), pb::formats::r8_srgb)});
    }
  }
  return labelled_sheet(cells, 4);
}

pb::image crops(std::initializer_list<std::size_t> scene_numbers) {
  const std::vector<scene> scenes = standard_scenes();
  std::vector<labelled_image> cells;
  for (const std::size_t number : scene_numbers) {
    for (const char* spec :
         {"box", "mitchell", "lanczos", "cardinal(omoms)", "radial(jinc_lanczos)"}) {
      cells.push_back({spec, scenes[number].crop(subject_from(spec).filter)});
    }
  }
  return labelled_sheet(cells, 5);
}

} // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: phaseblit_pictures FOLDER\n";
    return 2;
  }
  try {
    const std::filesystem::path folder = argv[1];
    file_batch files;
    files.add(folder / "radial_responses.svg", responses());
    files.add(folder / "radial_taps.svg", taps());
    files.add(folder / "radial_turns.png", as_png(rotations().view()));
    files.add(folder / "aliasing.png", as_png(crops({0, 2}).view()));
    files.add(folder / "crops.png", as_png(crops({1, 4}).view()));
    files.commit();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "phaseblit_pictures: " << error.what() << '\n';
    return 1;
  }
}
