// In which TTIs a cell may send SIB1, a wanted SI message, or paging.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_OCCASIONS_HPP
#define PWSRX_SRSUE_OCCASIONS_HPP

#include "pwsrx_srsue_search.hpp"
#include <pwsrx.hpp>

namespace pwsrx {

enum class srsue_rat { lte, nr };

/// The cell that the PHY is tuned to.
struct srsue_cell {
  srsue_rat rat = srsue_rat::lte;
  /// The EARFCN in LTE, and the frequency of the SSB in kHz in NR.
  uint32_t frequency = 0;
  uint32_t pci       = 0;
  /// Whether an LTE cell is TDD.
  bool tdd = false;
};

/// An NR cell's PCCH-Config (TS 38.331 6.3.2), in radio frames. A cycle of 0 means that it is not known.
struct srsue_nr_paging {
  uint32_t cycle        = 0;
  uint32_t frame_offset = 0;
};

namespace srsue_occasions {

/// The redundancy version of the k-th transmission of system information (TS 36.321 5.3.1).
inline int lte_rv(uint32_t k)
{
  static const int versions[] = {0, 2, 3, 1};
  return versions[k % 4];
}

/// SIB1 has subframe 5 of each even frame to itself (TS 36.331 5.2.1.2 and 5.2.3).
inline bool is_lte_sib1_subframe(uint32_t tti)
{
  return tti % 20 == 5;
}

/// Whether SIB1 may come in the search's TTI. If so, fills in how it is repeated.
inline bool find_sib1(const srsue_cell& cell, srsue_search& search)
{
  if (cell.rat == srsue_rat::nr) {
    // It stays the same for 160 ms, and the network chooses the slots (TS 38.331 5.2.1).
    search.first_tti = search.tti - search.tti % 160;
    return true;
  }
  // It stays the same for 80 ms (TS 36.331 5.2.1.2).
  search.first_tti = search.tti - search.tti % 80;
  search.rv        = lte_rv(search.tti / 20);
  return is_lte_sib1_subframe(search.tti);
}

/// Whether the search's TTI is in the SI window of a wanted SIB. If so, fills in how that is repeated.
inline bool find_si_message(const srsue_cell& cell, const receiver& rx, srsue_search& search)
{
  uint32_t sfn      = search.tti / 10;
  uint32_t subframe = search.tti % 10;

  if (cell.rat == srsue_rat::nr) {
    const uint32_t     scs_khz = 15;
    pwsrx_nr_si_window window  = {};
    if (rx.next_nr_si_window(search.time_ms, sfn, subframe, scs_khz, window) != PWSRX_OK) {
      return false;
    }
    search.first_tti = window.sfn * 10 + window.slot;
    return window.starts_in_slots <= 0;
  }

  pwsrx_si_window window = {};
  if (is_lte_sib1_subframe(search.tti) or rx.next_si_window(search.time_ms, sfn, subframe, window) != PWSRX_OK or
      window.starts_in_ms > 0) {
    return false;
  }
  search.first_tti = window.sfn * 10 + window.subframe;
  search.rv        = lte_rv(-window.starts_in_ms);
  return true;
}

/// Whether paging that tells of a warning may come in this TTI.
inline bool is_paging(const srsue_cell& cell, const srsue_nr_paging& nr_paging, uint32_t tti)
{
  if (cell.rat == srsue_rat::nr) {
    // A warning's Short Message is sent in every paging occasion, so that of UE_ID 0 will do (TS 38.304 7.1). Its slot
    // depends on the search space, so the whole frame is searched.
    return nr_paging.cycle == 0 or (tti / 10 + nr_paging.frame_offset) % nr_paging.cycle == 0;
  }

  // srsENB sets the warning flags only in paging messages that it has to send anyway, so the occasions of every UE are
  // searched (TS 36.304 7.2).
  uint32_t subframe = tti % 10;
  if (cell.tdd) {
    return subframe == 0 or subframe == 1 or subframe == 5 or subframe == 6;
  }
  return subframe == 0 or subframe == 4 or subframe == 5 or subframe == 9;
}

} // namespace srsue_occasions
} // namespace pwsrx

#endif // PWSRX_SRSUE_OCCASIONS_HPP
