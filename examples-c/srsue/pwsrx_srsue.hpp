// Joins srsUE to a receiver of public warnings, in LTE and NR.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_HPP
#define PWSRX_SRSUE_HPP

#include "pwsrx_srsue_clock.hpp"
#include "pwsrx_srsue_history.hpp"
#include "pwsrx_srsue_occasions.hpp"
#include "pwsrx_srsue_search.hpp"
#include "pwsrx_srsue_settings.hpp"
#include <atomic>
#include <map>
#include <set>

namespace pwsrx {

/// srsUE's log. Both functions may be called on any thread.
struct srsue_log {
  std::function<void(const std::string&)> info;
  std::function<void(const std::string&)> warning;
};

/// The PHY tells the adapter the time and the cell, and searches for what the adapter wants once its own work is done.
/// All that it finds joins one queue, in order with the changes of cell, so a PDU is never taken for another cell's.
/// The stack thread passes the queue to the receiver, so no callback delays the PHY.
class srsue_adapter
{
public:
  using capture_t = std::function<void(uint8_t* pdu, uint32_t len, uint32_t tti)>;

  /// Call it once, before the PHY and the stack start. Until then the adapter does nothing. Returns false if the
  /// settings are out of range.
  bool init(const srsue_settings& settings_, srsue_log log_)
  {
    settings = settings_;
    log      = std::move(log_);

    // srsUE runs on mains power, and the searches cost it no data, so it listens as much as is of any use.
    pwsrx_config config = settings.config;
    if (config.recheck_ms == 0) {
      config.recheck_ms = default_recheck_ms;
    }
    if (config.rest_after_ms == 0) {
      config.rest_after_ms = UINT32_MAX;
    }

    callbacks handlers;
    handlers.on_warning = [this](const pwsrx_warning& warning) { handle_warning(warning); };
    handlers.on_discard = [this](const pwsrx_discard& discard) { handle_discard(discard); };
    handlers.on_acquire = [this](uint32_t sib, bool on) {
      if (sib == 1) {
        receiver_wants_sib1 = on;
      }
    };
    try {
      rx = std::make_unique<receiver>(handlers, config);
    } catch (const bad_config& error) {
      tell_user(std::string("Public warnings cannot be received: ") + error.cause());
      return false;
    }

    if (not settings.history_file.empty()) {
      history.open(settings.history_file, *rx, [this](const std::string& message) { tell_user(message); });
    }
    return true;
  }

  /// Call it before the stack starts. `capture` gets each BCCH PDU of that radio, on the stack thread.
  void start_pcap(srsue_rat rat, capture_t capture) { captures[rat] = std::move(capture); }

  /// Saves the history and waits for the disk. It is for shutdown, on any thread.
  void save_history()
  {
    if (rx != nullptr) {
      history.save(*rx, now_ms());
      history.flush();
    }
  }

  // What the PHY calls, on any of its threads.

  /// Samples with this timestamp have been received, in whatever state the PHY is.
  void on_radio_time(uint64_t timestamp_us)
  {
    std::lock_guard<std::mutex> lock(mutex);
    clock.on_timestamp(timestamp_us);
  }

  /// No worker is running, and the next to run will be on this cell. Selection, reselection and handover all do this.
  void on_cell_tuned(const srsue_cell& cell)
  {
    std::lock_guard<std::mutex> lock(mutex);
    tuned_cell = cell;
    is_tuned   = true;
    is_staying = false;
    stay++;
  }

  /// Call it in each downlink TTI of the primary cell. `decode` takes an srsue_search and returns an srsue_pdu. It runs
  /// with no lock held.
  template <class Decode>
  void listen(srsue_rat rat, uint32_t tti, Decode decode)
  {
    tti_plan_t plan;
    if (rx == nullptr or not plan_tti(rat, tti, plan)) {
      return;
    }

    srsue_search search = plan.search;
    search.target       = target_t::sib1;
    if (plan.wants_sib1 and srsue_occasions::find_sib1(plan.cell, search)) {
      push_pdu(search, decode(search));
    }

    search        = plan.search;
    search.target = target_t::si_message;
    if (plan.wants_si_messages and srsue_occasions::find_si_message(plan.cell, *rx, search)) {
      push_pdu(search, decode(search));
    }

    search        = plan.search;
    search.target = target_t::paging;
    if (plan.wants_paging) {
      push_pdu(search, decode(search));
    }
  }

  // What the stack calls, on its own thread.

  /// The signal is too weak to count on, so paging may go unheard until on_in_sync().
  void on_out_of_sync() { is_out_of_sync = true; }

  void on_in_sync()
  {
    if (is_out_of_sync) {
      is_out_of_sync = false;
      on_paging_missed();
    }
  }

  /// A time in which paging may have gone unheard is over, as after a re-establishment.
  void on_paging_missed()
  {
    std::lock_guard<std::mutex> lock(mutex);
    if (has_serving_cell) {
      push_event(event_t::kind_t::paging_missed);
    }
  }

  /// The NR cell's SIB1 has been decoded.
  void on_nr_paging_config(const srsue_nr_paging& config)
  {
    std::lock_guard<std::mutex> lock(mutex);
    nr_paging = config;
  }

  /// Passes on what the PHY has found, and runs the receiver's timers. Warnings are shown inside this call.
  void run_tti()
  {
    if (rx == nullptr) {
      return;
    }
    std::unique_lock<std::mutex> lock(mutex);
    std::vector<event_t>         due;
    due.swap(events);
    uint64_t time_ms = clock.now_ms();
    lock.unlock();

    for (event_t& event : due) {
      log_once(handle_event(event));
    }
    log_once(rx->tick(time_ms));
  }

private:
  using target_t = srsue_search::target_t;

  /// The usual defaultPagingCycle, so a warning that is not paged is about as late as one that is.
  static constexpr uint32_t default_recheck_ms = 1280;
  /// Uplink and MBSFN subframes leave shorter gaps than this between two calls of listen().
  static constexpr uint64_t max_gap_ms = 20;

  struct event_t {
    enum class kind_t { cell_change, paging_missed, pdu };

    kind_t       kind    = kind_t::pdu;
    uint64_t     time_ms = 0;
    srsue_cell   cell;
    srsue_search search;
    srsue_pdu    pdu;
  };

  /// A copy of the shared state, from which a worker searches without the lock.
  struct tti_plan_t {
    srsue_cell   cell;
    srsue_search search;
    bool         wants_sib1        = false;
    bool         wants_si_messages = false;
    bool         wants_paging      = false;
  };

  uint64_t now_ms()
  {
    std::lock_guard<std::mutex> lock(mutex);
    return clock.now_ms();
  }

  /// Returns false if the PHY is not camped on a cell of this radio, as is so for the NR PHY in NSA.
  bool plan_tti(srsue_rat rat, uint32_t tti, tti_plan_t& plan)
  {
    std::lock_guard<std::mutex> lock(mutex);
    if (not is_tuned or tuned_cell.rat != rat) {
      return false;
    }

    // No worker runs while the PHY has lost the cell's timing. In NR that is the only sign of it.
    if (not is_staying or clock.now_ms() > last_listen_ms + max_gap_ms) {
      begin_stay();
    }
    last_listen_ms = clock.now_ms();

    plan.cell              = serving_cell;
    plan.search.tti        = tti;
    plan.search.time_ms    = clock.now_ms();
    plan.search.stay       = stay;
    plan.wants_sib1        = receiver_wants_sib1 or not has_sib1;
    plan.wants_si_messages = has_sib1;
    plan.wants_paging      = srsue_occasions::is_paging(serving_cell, nr_paging, tti);
    return true;
  }

  /// The PHY has camped, or has found its cell again. Call it under the lock.
  void begin_stay()
  {
    stay++;
    is_staying = true;
    // Another cell may have the same PCI, and only SIB1 can tell. No segment is taken until it has come.
    has_sib1 = false;

    if (has_serving_cell and serving_cell.rat == tuned_cell.rat and serving_cell.frequency == tuned_cell.frequency and
        serving_cell.pci == tuned_cell.pci) {
      push_event(event_t::kind_t::paging_missed);
      return;
    }
    serving_cell     = tuned_cell;
    has_serving_cell = true;
    nr_paging        = {};
    push_event(event_t::kind_t::cell_change);
  }

  /// Call it under the lock.
  event_t& push_event(event_t::kind_t kind)
  {
    event_t event;
    event.kind    = kind;
    event.time_ms = clock.now_ms();
    event.cell    = serving_cell;
    events.push_back(std::move(event));
    return events.back();
  }

  void push_pdu(const srsue_search& search, srsue_pdu pdu)
  {
    if (pdu.empty()) {
      return;
    }
    std::lock_guard<std::mutex> lock(mutex);
    // The cell may have changed during the decode.
    if (search.stay != stay) {
      return;
    }
    if (search.target == target_t::sib1) {
      has_sib1 = true;
    }
    event_t& event = push_event(event_t::kind_t::pdu);
    event.search   = search;
    event.pdu      = std::move(pdu);
  }

  /// Returns the receiver's result code.
  int handle_event(event_t& event)
  {
    if (event.kind == event_t::kind_t::cell_change) {
      log.info("Listening for warnings on PCI=" + std::to_string(event.cell.pci));
      logged_errors.clear();
      return rx->on_cell_change(event.time_ms);
    }
    if (event.kind == event_t::kind_t::paging_missed) {
      log.info("Paging may have been missed. Looking for warnings");
      return rx->on_paging(event.time_ms, true, true);
    }
    if (event.search.target == target_t::paging) {
      return handle_paging(event);
    }
    return handle_bcch(event);
  }

  int handle_paging(const event_t& event)
  {
    if (event.cell.rat == srsue_rat::nr) {
      return rx->on_nr_short_message(event.time_ms, event.pdu.front());
    }
    return rx->on_lte_pcch(event.time_ms, event.pdu.data(), event.pdu.size());
  }

  int handle_bcch(event_t& event)
  {
    auto capture = captures.find(event.cell.rat);
    if (capture != captures.end()) {
      capture->second(event.pdu.data(), static_cast<uint32_t>(event.pdu.size()), event.search.tti);
    }

    if (event.cell.rat == srsue_rat::nr) {
      return rx->on_nr_bcch(event.time_ms, event.pdu.data(), event.pdu.size());
    }
    return rx->on_lte_bcch(event.time_ms, event.pdu.data(), event.pdu.size());
  }

  void handle_warning(const pwsrx_warning& warning)
  {
    log.info("Received " + name_of(warning.message_id, warning.serial));
    if (settings.on_warning) {
      settings.on_warning(warning);
    } else {
      print(settings.console, warning);
    }
    history.save(*rx, now_ms());
  }

  void handle_discard(const pwsrx_discard& discard)
  {
    // A cell repeats each warning for as long as it lasts.
    if (discard.reason != PWSRX_DISCARD_DUPLICATE) {
      log.info("Discarded " + name_of(discard.message_id, discard.serial) + ": " + pwsrx_discard_name(discard.reason));
    }
  }

  static std::string name_of(unsigned message_id, unsigned serial)
  {
    char name[64];
    std::snprintf(name, sizeof(name), "warning id=%u, serial=0x%04x", message_id, serial);
    return name;
  }

  /// A cell repeats a bad PDU as it does a good one, so each kind of error is logged once for a cell.
  void log_once(int code)
  {
    if (code != PWSRX_OK and logged_errors.insert(code).second) {
      log.warning(std::string("Error in the warning receiver, logged once for this cell: ") + pwsrx_strerror(code));
    }
  }

  void tell_user(const std::string& message) const
  {
    log.warning(message);
    std::fprintf(settings.console, "%s\n", message.c_str());
    std::fflush(settings.console);
  }

  // Set before the threads start. The receiver and the history have locks of their own.
  srsue_settings                 settings;
  srsue_log                      log;
  std::map<srsue_rat, capture_t> captures;
  std::unique_ptr<receiver>      rx;
  srsue_history                  history;

  // Written by the stack thread, and read by the workers.
  std::atomic<bool> receiver_wants_sib1{false};

  // The stack thread's own.
  std::set<int> logged_errors;
  bool          is_out_of_sync = false;

  // The mutex guards the members below it. It is never held across a decode, a callback or a call of the receiver.
  std::mutex           mutex;
  srsue_clock          clock;
  std::vector<event_t> events;
  // The PHY may fail to camp on the cell that it is tuned to. Only once a worker has run there is it the serving cell.
  srsue_cell      tuned_cell;
  bool            is_tuned = false;
  srsue_cell      serving_cell;
  bool            has_serving_cell = false;
  srsue_nr_paging nr_paging;
  // A stay is an unbroken time on the serving cell.
  uint32_t stay           = 0;
  bool     is_staying     = false;
  bool     has_sib1       = false;
  uint64_t last_listen_ms = 0;
};

/// The adapter of this process. It is never destroyed, since a PHY thread may outlive exit().
inline srsue_adapter& srsue_warnings()
{
  static srsue_adapter* adapter = new srsue_adapter;
  return *adapter;
}

} // namespace pwsrx

#endif // PWSRX_SRSUE_HPP
