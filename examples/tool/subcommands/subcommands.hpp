// Each subcommand has a file of its own, with its settings, its flags and its work.
#pragma once

#include "tool/flags/shared_flags.hpp"

#include <functional>
#include <memory>

/// Returns whether all of the work succeeded.
using action = std::function<bool()>;

/// It sets `chosen` if the command line names its subcommand.
using subcommand_adder = void(CLI::App& app, action& chosen);
subcommand_adder add_resize, add_mip, add_normal, add_environment, add_pack, add_pages, add_convert,
    add_info, add_kernels;

/// Returns the settings for the flags of `sub` to fill in. Once they have, `finish` may work out
/// what they imply, and from then on `run` has them as constants.
template <std::derived_from<common_settings> Settings>
Settings& settings_for(CLI::App& sub, action& chosen, bool (*run)(const Settings&),
                       std::type_identity_t<void (*)(Settings&)> finish = nullptr) {
  const auto asked = std::make_shared<Settings>();
  sub.callback([=, &sub, &chosen] {
    if (finish != nullptr) {
      finish(*asked);
    }
    settle(sub, *asked);
    chosen = [=] { return run(*asked); };
  });
  return *asked;
}
