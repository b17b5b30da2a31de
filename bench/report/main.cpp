// Compares filters, and writes the report.
#include "charts.hpp"
#include "files/srgb_picture.hpp"
#include "outputs.hpp"
#include "own_kernels.hpp"
#include "support/save_png.hpp"

#include <algorithm>
#include <cstdio>
#include <iostream>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace fs = std::filesystem;

namespace {

constexpr const char* usage =
    R"(usage: bench/run [--quick] [--image FILE]... [--filter SPEC]... [--kernel HEADER]... [--out DIR]
       bench/run SUITE [ROW]

Compares kernels, and writes index.html, figures.json, figures.csv and charts to build/report.

  --quick        measures for some seconds, rather than minutes
  --image FILE   adds a picture of yours
  --filter SPEC  adds a filter, such as 'composite(box, mitchell(b=0.2, c=0.4))' or 'samples(FILE)'
  --kernel HEADER[:TYPE]
                 adds a kernel of yours, which specs can then name as own_TYPE
  --out DIR      writes there instead

With a SUITE, it times phaseblit beside other libraries. `bench/run suites` lists them.
)";

struct request {
  bool quick = false;
  std::vector<std::string> images;
  std::vector<std::string> filters;
  fs::path out = "build/report";
};

request read_flags(std::span<char*> words) {
  request asked;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string word = words[i];
    const std::size_t equals = word.find('=');
    const std::string flag = word.substr(0, equals);
    const auto value = [&]() -> std::string {
      if (equals != std::string::npos) {
        return word.substr(equals + 1);
      }
      return ++i < words.size() ? words[i] : throw std::runtime_error{flag + " needs a value"};
    };
    if (word == "--quick") {
      asked.quick = true;
    } else if (flag == "--image" || flag == "--filter") {
      (flag == "--image" ? asked.images : asked.filters).push_back(value());
    } else if (flag == "--out") {
      asked.out = value();
    } else {
      throw std::runtime_error{"there is no flag " + word + ": see --help"};
    }
  }
  return asked;
}

/// The middle of each is enough, and bounds the time.
std::vector<user_picture> read_pictures(const std::vector<std::string>& paths) {
  std::vector<user_picture> pictures;
  for (const std::string& path : paths) {
    const pb::image file = read_in_srgb(path);
    const pb::const_image_view middle = middle_of(file.view(), 512);
    if (middle.width() < 12 || middle.height() < 12) {
      throw std::runtime_error{path + ": it must be at least 12 pixels each way"};
    }
    // Names are keys, so they must differ from each other's and from our own.
    const std::string base = fs::path{path}.filename().string();
    std::string name = base.find('.') != std::string::npos ? base : base + " (image)";
    for (int copy = 2; std::ranges::count(pictures, name, &user_picture::name) != 0; ++copy) {
      name = base + " (" + std::to_string(copy) + ")";
    }
    pictures.push_back(
        {name, converted(middle, middle.format().has_alpha() ? pb::formats::rgba32f
                                                             : pb::formats::rgb32f)});
  }
  return pictures;
}

void run(const request& asked) {
  const std::vector<subject> subjects = subjects_with(own_kernels(), asked.filters);
  const std::vector<user_picture> pictures = read_pictures(asked.images);
  fs::create_directories(asked.out);
  const bool is_terminal = isatty(2) != 0;
  int shown = -100;
  const findings found = measure(subjects, pictures, asked.quick, [&](double done) {
    const auto percent = static_cast<int>(100 * done);
    if (percent >= shown + (is_terminal ? 1 : 10) || percent == 100) {
      std::fprintf(stderr, "Measuring: %d%%%c", shown = percent,
                   is_terminal && percent < 100 ? '\r' : '\n');
    }
  });
  const table figures = tabulate(found);
  std::cout << as_markdown(figures) << std::flush;
  file_batch files;
  files.add(asked.out / "index.html", as_html(figures, found));
  files.add(asked.out / "figures.json", as_json(figures, found.method));
  files.add(asked.out / "figures.csv", as_csv(figures));
  for (const frontier& each : frontiers_of(figures)) {
    files.add(asked.out / (each.quality->key + ".svg"), quality_chart(figures, each));
  }
  files.commit();
  std::cout << "\nThe report is " << (asked.out / "index.html").string() << '\n';
}

} // namespace

int main(int argc, char** argv) {
  const std::span words{argv + 1, argv + argc};
  if (std::ranges::any_of(words,
                          [](std::string_view word) { return word == "--help" || word == "-h"; })) {
    std::cout << usage;
    return 0;
  }
  try {
    run(read_flags(words));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "bench: " << error.what() << '\n';
    return 1;
  }
}
