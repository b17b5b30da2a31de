// The phaseblit command.
#include "jobs.hpp"

#include <csignal>
#include <cstdio>

int main(int argc, char** argv) {
#ifdef SIGXFSZ
  std::signal(SIGXFSZ, SIG_IGN); // A limit on file sizes is then an error, like a full disk.
#endif
  try {
    int exit_code = 0;
    const std::optional<settings> asked = read_command_line(argc, argv, exit_code);
    if (!asked) {
      return exit_code;
    }
    if (asked->task == command::info) {
      return print_info(*asked) == 0 ? 0 : 1;
    }
    const std::vector<job> jobs = plan_jobs(*asked);
    std::error_code error;
    if (asked->out_dir && !std::filesystem::create_directories(*asked->out_dir, error) && error) {
      throw std::runtime_error{asked->out_dir->string() +
                               ": cannot be made a folder: " + error.message()};
    }
    const std::size_t failures = run_jobs(jobs, *asked);
    if (failures != 0 && jobs.size() > 1) {
      std::fprintf(stderr, "phaseblit: %zu of %zu files failed\n", failures, jobs.size());
    }
    return failures == 0 ? 0 : 1;
  } catch (const usage_error& error) {
    std::fprintf(stderr, "phaseblit: %s\nSee `phaseblit --help`.\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "phaseblit: %s\n", error.what());
    return 1;
  }
}
