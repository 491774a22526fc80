// All that srsUE needs to receive public warnings. srsue.patch calls it from four places in RRC,
// all on the stack thread.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_HPP
#define PWSRX_SRSUE_HPP

#include <pwsrx.hpp>

#include <cstdio>
#include <string>

namespace pwsrx {

// The UE in one TTI.
struct srsue_state {
    uint32_t tti = 0;
    uint32_t earfcn = 0;
    uint32_t pci = 0;
    // The PHY is camped and in sync, so `tti` is this cell's.
    bool in_sync = false;
    // Until then, srsUE reads SIB1 itself.
    bool has_sib1 = false;
    // RRC_CONNECTED.
    bool connected = false;
};

class srsue_adapter {
public:
    explicit srsue_adapter(std::FILE *console = stdout, pwsrx_config config = sized<pwsrx_config>())
        : receiver_(printing_to(console), config)
    {
    }

    // Every TTI. `mac` has bcch_start_rx(start, length), bcch_stop_rx() and pcch_start_rx().
    template <class Mac> void run_tti(const srsue_state &ue, Mac &mac)
    {
        advance_clock(ue);
        follow_cell(ue);
        receiver_.tick(now_ms_);
        ue_ = ue;
        watch_for_new_warnings(mac);
        if (own_starts_in() + own_length_ + phy_lag_ms < 0) {
            own_length_ = 0;
        }
        pwsrx_si_window next;
        const bool wanted = next_window(next);
        const bool just_ended = armed_ && now_ms_ >= end_ms_ && now_ms_ < end_ms_ + phy_lag_ms;
        if (just_ended && (!wanted || next.starts_in_ms > 0)) {
            return;
        }
        if (wanted) {
            open_window(next, mac);
        } else {
            give_back_window(mac);
        }
    }

    // srsUE has set the MAC's one SI window for a SIB of its own. Until then it can be borrowed.
    void on_own_window(uint32_t start_tti, uint32_t length)
    {
        own_start_ = static_cast<int>(start_tti);
        own_length_ = static_cast<int>(length);
        armed_ = borrowed_ = false;
    }

    // Every BCCH-DL-SCH PDU. srsUE closes the window on each one.
    void on_bcch(const uint8_t *pdu, size_t len)
    {
        armed_ = false;
        borrowed_ = true;
        if (own_starts_in() <= phy_lag_ms) {
            own_length_ = 0;
        }
        if (!switching_cell_) {
            receiver_.on_lte_bcch(now_ms_, pdu, len);
        }
    }

    // Every PCCH PDU. After a warning flag, the next window is SIB1's.
    void on_pcch(const uint8_t *pdu, size_t len) { receiver_.on_lte_pcch(now_ms_, pdu, len); }

private:
    enum : int {
        tti_cycle = 10240,
        // How far the PHY workers may run behind the stack thread.
        phy_lag_ms = 3,
        // The usual defaultPagingCycle.
        poll_ms = 1280,
    };

    // Radio time, which over ZeroMQ is not real time. The TTI jumps when the UE finds a cell.
    void advance_clock(const srsue_state &ue)
    {
        const uint32_t step = (ue.tti + tti_cycle - ue_.tti) % tti_cycle;
        now_ms_ += ue.in_sync && ue_.in_sync && step < 1000 ? step : 1;
    }

    // Watching the serving cell catches every way in which srsUE changes it.
    void follow_cell(const srsue_state &ue)
    {
        if (ue.earfcn != ue_.earfcn || ue.pci != ue_.pci) {
            receiver_.on_cell_change(now_ms_);
            // Until the PHY has followed, a PDU may still be from the old cell.
            switching_cell_ = true;
        } else if (ue.in_sync && !ue_.in_sync && !switching_cell_) {
            // A page may have gone unheard. A cell change would cost the segments held.
            receiver_.on_paging(now_ms_, true, true);
        }
        switching_cell_ = switching_cell_ && !ue.in_sync;
    }

    // srsUE stops listening for pages when its MAC is reset, as after a rejected connection. While
    // connected it cannot hear them at all, so then SIB1 is read as if each cycle had a page.
    template <class Mac> void watch_for_new_warnings(Mac &mac)
    {
        if (ue_.in_sync && !ue_.connected) {
            mac.pcch_start_rx();
        }
        if (ue_.connected && now_ms_ >= poll_at_ms_) {
            receiver_.on_paging(now_ms_, true, true);
            poll_at_ms_ = now_ms_ + poll_ms;
        }
    }

    // Negative once srsUE's own window has started. No SI period is over half the cycle.
    int own_starts_in() const
    {
        const int past = tti_cycle / 4;
        return (own_start_ - static_cast<int>(ue_.tti) + tti_cycle + past) % tti_cycle - past;
    }

    // srsUE's own window goes first, unless ours ends in time to give it back.
    bool next_window(pwsrx_si_window &next) const
    {
        if (!ue_.in_sync || !ue_.has_sib1 ||
            receiver_.next_si_window(now_ms_, ue_.tti / 10, ue_.tti % 10, next) != PWSRX_OK) {
            return false;
        }
        const int ends_in = next.starts_in_ms + static_cast<int>(next.length_ms);
        return own_length_ == 0 || ends_in + 2 * phy_lag_ms <= own_starts_in();
    }

    template <class Mac> void open_window(const pwsrx_si_window &next, Mac &mac)
    {
        // The MAC searches from start to start + length inclusive, and takes length 1 for SIB1.
        uint32_t start = next.sfn * 10 + next.subframe;
        uint32_t length = next.length_ms > 2 ? next.length_ms - 1 : next.length_ms;
        // It ignores a window that starts at 0, and forgets one that wraps on reaching its start.
        // So such a window starts early, by 4 to keep the redundancy version (TS 36.321 5.3.1).
        if (start == 0 || start + length >= tti_cycle) {
            start = (start + tti_cycle - 4) % tti_cycle;
            length += 4;
        }
        const uint64_t end_ms = now_ms_ + next.length_ms + static_cast<uint64_t>(next.starts_in_ms);
        // A MAC reset forgets the window too, so around its start it is set again in every TTI.
        if (!armed_ || end_ms != end_ms_ || next.starts_in_ms < 4) {
            mac.bcch_start_rx(static_cast<int>(start), static_cast<int>(length));
        }
        armed_ = borrowed_ = true;
        end_ms_ = end_ms;
    }

    template <class Mac> void give_back_window(Mac &mac)
    {
        if (borrowed_ && own_length_ > 0) {
            mac.bcch_start_rx(own_start_, own_length_);
        } else if (armed_) {
            mac.bcch_stop_rx();
        }
        armed_ = borrowed_ = false;
    }

    static callbacks printing_to(std::FILE *console)
    {
        callbacks handlers;
        handlers.on_warning = [console](const pwsrx_warning &warning) { print(console, warning); };
        return handlers;
    }

    static void print(std::FILE *console, const pwsrx_warning &warning)
    {
        const char *kind = warning.kind == PWSRX_KIND_ETWS_PRIMARY     ? "ETWS primary"
                           : warning.kind == PWSRX_KIND_ETWS_SECONDARY ? "ETWS secondary"
                                                                       : "CMAS";
        std::string body = printable(warning.text, warning.text_len);
        if (body.empty() && warning.data_len > 0) {
            body = "no readable text; raw: " + hex(warning.data, warning.data_len);
        }
        std::fprintf(console, "PUBLIC WARNING: %s%s (%s, id %u, serial 0x%04x)\n%s%s%s",
                     pwsrx_category_name(warning.category), warning.test ? ", test" : "", kind,
                     unsigned{warning.message_id}, unsigned{warning.serial},
                     body.empty() ? "" : "  ", body.c_str(), body.empty() ? "" : "\n");
        std::fflush(console);
    }

    // The text comes off the air. Its lines are indented, so that none can pass for srsUE's own,
    // and control characters (C0, DEL and C1) become U+FFFD.
    static std::string printable(const char *text, size_t len)
    {
        std::string out;
        for (size_t i = 0; i < len; i++) {
            const auto octet = static_cast<unsigned char>(text[i]);
            // The text is NUL-terminated, so there is always a next octet.
            const auto next = static_cast<unsigned char>(text[i + 1]);
            if (octet == '\r' || octet == '\n') {
                i += octet == '\r' && next == '\n';
                out += "\n  ";
            } else if (octet < 0x20 || octet == 0x7f || (octet == 0xc2 && next < 0xa0)) {
                i += octet == 0xc2;
                out += "\xef\xbf\xbd";
            } else {
                out += text[i];
            }
        }
        return out;
    }

    static std::string hex(const uint8_t *data, size_t len)
    {
        std::string out;
        for (size_t i = 0; i < len; i++) {
            out += "0123456789abcdef"[data[i] >> 4];
            out += "0123456789abcdef"[data[i] & 0xf];
        }
        return out;
    }

    receiver receiver_;
    srsue_state ue_;
    uint64_t now_ms_ = 0;
    uint64_t poll_at_ms_ = 0;
    bool switching_cell_ = false;
    // The MAC holds a window of ours, which ends at `end_ms_`.
    bool armed_ = false;
    uint64_t end_ms_ = 0;
    // The window that srsUE waits for, if its length is not 0, and whether the MAC has lost it.
    int own_start_ = 0;
    int own_length_ = 0;
    bool borrowed_ = false;
};

} // namespace pwsrx

#endif
