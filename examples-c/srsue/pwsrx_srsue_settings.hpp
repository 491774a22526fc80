// What a user of srsUE can choose about public warnings.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_SETTINGS_HPP
#define PWSRX_SRSUE_SETTINGS_HPP

#include <cstdio>
#include <functional>
#include <pwsrx.hpp>
#include <string>

namespace pwsrx {

struct srsue_settings {
  /// The file that remembers warnings across a restart. Empty for none.
  std::string history_file;
  /// Takes the place of the console for warnings. It runs on the stack thread, so it should not block.
  std::function<void(const pwsrx_warning&)> on_warning;
  std::FILE*                                console = stdout;
  /// The receiver's settings. Here a recheck_ms of 0 means 1280, and a rest_after_ms of 0 means never.
  pwsrx_config config = sized<pwsrx_config>();
};

/// The settings of this process. Change them before the UE is initialised.
inline srsue_settings& srsue_options()
{
  static srsue_settings settings;
  return settings;
}

/// Shows a warning, as srsUE does when on_warning is not set.
inline void print(std::FILE* console, const pwsrx_warning& warning)
{
  std::fprintf(console, "%s\n", describe(warning).c_str());
  std::fflush(console);
}

} // namespace pwsrx

#endif // PWSRX_SRSUE_SETTINGS_HPP
