// The phaseblit command.
#include "files/file_types.hpp"
#include "subcommands/subcommands.hpp"
#include "support/disk.hpp"

#include <csignal>
#include <cstdio>
#include <cstring>

namespace {

/// As CLI11 takes them. "--zstd 19" becomes "--zstd=19", since an optional value would swallow a
/// path.
std::vector<std::string> reversed_words(int argc, char** argv) {
  std::vector<std::string> words;
  for (int i = 1; i < argc; ++i) {
    const std::string word = argv[i];
    if (!words.empty() && words.back() == "--zstd" && !word.empty() &&
        word.find_first_not_of("0123456789") == std::string::npos) {
      words.back().append(1, '=').append(word);
    } else {
      words.push_back(word);
    }
  }
  return {words.rbegin(), words.rend()};
}

/// CLI11 2.5 and later would rewrap the examples in a footer.
struct help_formatter : CLI::Formatter {
  std::string make_footer(const CLI::App* /*app*/) const override { return {}; }
  std::string make_help(const CLI::App* app, std::string name,
                        CLI::AppFormatMode mode) const override {
    const std::string help = Formatter::make_help(app, std::move(name), mode);
    return app->get_footer().empty() ? help : help + app->get_footer() + '\n';
  }
};

/// Returns whether all of the work succeeded.
bool run_command(int argc, char** argv) {
  CLI::App app{"Resizes images, and bakes textures.", "phaseblit"};
  app.set_version_flag("--version", "phaseblit " PHASEBLIT_VERSION_STRING);
  app.require_subcommand(0, 1);
  app.formatter(std::make_shared<help_formatter>());
  app.get_formatter()->column_width(28);
  action chosen;
  for (subcommand_adder* add : {add_resize, add_mip, add_normal, add_environment, add_pack,
                                add_pages, add_convert, add_info, add_kernels}) {
    add(app, chosen);
  }
  app.footer(R"(Examples:
  phaseblit resize in.png out.png --size 800x600
  phaseblit mip leaves.png leaves.ktx2 --alpha-coverage 0.5
  phaseblit mip level.gltf --out-dir baked --target desktop --max-size 2048
  phaseblit convert rock.dds rock.ktx2 --zstd
  phaseblit normal height.png normal.png
  phaseblit resize photos/*.jpg --out-dir thumbs --size 256x256 --fit
  phaseblit environment sky.exr sky.ktx2 --size 256 --levels 6
  phaseblit pack orm.png --r ao.png --g rough.png:g --b 1
  phaseblit info sky.exr

It reads )" + names_of_types() +
             ".\nIt writes " + extensions_of_types() + R"(.
It exits with 1 if a file failed, and with 2 for a mistake in the command.
`phaseblit SUBCOMMAND --help` lists the flags.)");
  try {
    app.parse(reversed_words(argc, argv));
  } catch (const CLI::Success& asked) {
    return app.exit(asked) == 0;
  } catch (const CLI::ParseError& error) {
    throw usage_error{error.what()};
  }
  if (!chosen) {
    throw usage_error{"give a subcommand: resize, mip, normal, environment, pack, pages, convert, "
                      "info or kernels"};
  }
  return chosen();
}

} // namespace

int main(int argc, char** argv) {
  // Each is then an error, like a full disk, and not the end of a batch that is half written.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  try {
    remove_temporaries_on_signals();
    const bool has_succeeded = run_command(argc, argv);
    if ((std::fflush(stdout) != 0 || std::ferror(stdout) != 0) && errno != EPIPE) {
      throw std::runtime_error{std::string{"the standard output cannot be written: "} +
                               std::strerror(errno)};
    }
    return has_succeeded ? 0 : 1;
  } catch (const usage_error& error) {
    std::fprintf(stderr, "phaseblit: %s\nSee `phaseblit --help`.\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "phaseblit: %s\n", error.what());
    return 1;
  }
}
