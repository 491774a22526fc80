// The receiver's clock in srsUE.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_CLOCK_HPP
#define PWSRX_SRSUE_CLOCK_HPP

#include <cstdint>

namespace pwsrx {

/// Counts radio time from the timestamps of received samples. The system clock will not do, since over ZeroMQ a cell
/// runs at its own pace. Nor will the TTI, which wraps, jumps when a cell is found, and means nothing during a search.
class srsue_clock
{
public:
  void on_timestamp(uint64_t timestamp_us)
  {
    // A radio that is not streaming gives zero.
    if (timestamp_us == 0) {
      return;
    }
    // A radio that was reset starts again from an earlier time. That step counts as no time.
    if (last_timestamp_us != 0 and timestamp_us > last_timestamp_us) {
      elapsed_us += timestamp_us - last_timestamp_us;
    }
    last_timestamp_us = timestamp_us;
  }

  uint64_t now_ms() const { return elapsed_us / 1000; }

private:
  uint64_t last_timestamp_us = 0;
  uint64_t elapsed_us        = 0;
};

} // namespace pwsrx

#endif // PWSRX_SRSUE_CLOCK_HPP
