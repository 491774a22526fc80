// What srsUE's PHY is asked to search for, and the soft bits that it keeps between searches.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_SEARCH_HPP
#define PWSRX_SRSUE_SEARCH_HPP

#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

namespace pwsrx {

/// One search of the PDCCH in one TTI. srsUE camps only on NR cells of 15 kHz, so there too a TTI is 1 ms.
struct srsue_search {
  enum class target_t { sib1, si_message, paging };

  target_t target = target_t::paging;
  uint32_t tti    = 0;
  /// Radio time.
  uint64_t time_ms = 0;
  /// Counts the unbroken stays on a cell. Nothing from one stay is combined with anything from another.
  uint32_t stay = 0;
  /// The TTI at which the repetitions of this SIB1 or SI message began.
  uint32_t first_tti = 0;
  /// In LTE, the redundancy version for a DCI that has none.
  int rv = 0;
};

/// What a search finds: a PDU that has passed its CRC, the one octet of an NR Short Message, or nothing.
using srsue_pdu = std::vector<uint8_t>;

/// Keeps the soft bits of a block that failed its CRC, so that its next repetition can be combined with them. That may
/// fall to another PHY thread, so each thread decodes into a buffer of its own and exchanges it here. No lock is held
/// during a decode.
template <class Buffer>
class srsue_soft_bits
{
public:
  using buffer_ptr = std::unique_ptr<Buffer>;

  /// Before a decode. Puts the earlier repetitions of this block in `buffer`, or returns false if there are none.
  bool take(const srsue_search& search, int tbs, buffer_ptr& buffer)
  {
    if (search.target == srsue_search::target_t::paging) {
      return false;
    }
    std::lock_guard<std::mutex> lock(mutex);
    kept_t&                     kept = kept_for(search);
    if (not kept.valid or kept.tbs != tbs or not is_same_block(kept.search, search)) {
      return false;
    }
    kept.buffer.swap(buffer);
    kept.valid = false;
    return true;
  }

  /// After a failed CRC. Keeps the bits in `buffer`, and leaves a spare buffer there.
  void keep(const srsue_search& search, int tbs, buffer_ptr& buffer)
  {
    if (search.target == srsue_search::target_t::paging) {
      return;
    }
    std::lock_guard<std::mutex> lock(mutex);
    kept_t&                     kept = kept_for(search);
    kept.buffer.swap(buffer);
    kept.valid  = true;
    kept.search = search;
    kept.tbs    = tbs;
  }

private:
  struct kept_t {
    buffer_ptr   buffer = std::make_unique<Buffer>();
    bool         valid  = false;
    srsue_search search;
    int          tbs = 0;
  };

  /// SIB1 comes between the repetitions of an SI message, so each has a place of its own.
  kept_t& kept_for(const srsue_search& search)
  {
    return search.target == srsue_search::target_t::sib1 ? sib1 : si_message;
  }

  static bool is_same_block(const srsue_search& earlier, const srsue_search& later)
  {
    // The same TTI comes round again after 10240 ms.
    bool same_sfn_cycle = later.time_ms < earlier.time_ms + 10240 / 2;
    return earlier.stay == later.stay and earlier.first_tti == later.first_tti and same_sfn_cycle;
  }

  std::mutex mutex;
  kept_t     sib1;
  kept_t     si_message;
};

} // namespace pwsrx

#endif // PWSRX_SRSUE_SEARCH_HPP
