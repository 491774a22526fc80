// An LTE cell that broadcasts warnings, and a MAC with the limits of srsUE's.

#ifndef SIMULATED_CELL_HPP
#define SIMULATED_CELL_HPP

#include <cstdint>
#include <string>
#include <vector>

struct pdu {
    std::vector<uint8_t> octets;
    size_t bits = 0;

    pdu &put(uint64_t value, unsigned width)
    {
        for (; width > 0; bits++) {
            octets.resize(bits / 8 + 1);
            octets[bits / 8] |= static_cast<uint8_t>((value >> --width & 1) << (7 - bits % 8));
        }
        return *this;
    }

    pdu &put(const std::vector<uint8_t> &string)
    {
        put(string.size(), 8);
        for (const uint8_t octet : string) {
            put(octet, 8);
        }
        return *this;
    }
};

struct simulated_cell {
    unsigned id = 1;
    unsigned serial = 0x4000;
    // schedulingInfoList, with one SIB in each SI message and one period for all.
    std::vector<unsigned> sibs = {3, 10, 11, 12};
    unsigned period_index = 1;
    unsigned window_index = 5;
    // The only subframe of its window in which a message is sent.
    unsigned offset = 9;
    std::u16string etws_text = std::u16string(100, u'震');
    std::u16string cmas_text = std::u16string(15 * 41, u'w');

    unsigned period_ms() const { return 80u << period_index; }
    unsigned window_ms() const
    {
        return std::vector<unsigned>{1, 2, 5, 10, 15, 20, 40}[window_index];
    }

    // The number of the SIB sent in this subframe, or 0 (TS 36.331 5.2.1.2 and 5.2.3).
    unsigned sib_at(uint64_t time) const
    {
        if (time % 20 == 5) {
            return 1;
        }
        for (unsigned n = 0; n < sibs.size(); n++) {
            if (time % period_ms() == (n * window_ms() + offset) % period_ms()) {
                return sibs[n];
            }
        }
        return 0;
    }

    size_t segment_count(unsigned sib) const
    {
        return sib == 10 ? 1 : (cb_data(sib).size() + 99) / 100;
    }

    pdu pdu_at(uint64_t time) const
    {
        const unsigned sib = sib_at(time);
        if (sib == 1) {
            return sib1();
        }
        if (sib == 10) {
            return pdu().put(8, 14).put(4352, 18).put(serial, 16).put(0x0180, 16);
        }
        if (sib == 11) {
            return segment(pdu().put(9, 14), sib, time);
        }
        // An empty SIB9 stands in for the SIBs that warnings do not need.
        return sib == 12 ? pdu().put(1, 10).put(0, 7).put(segment(pdu(), sib, time).octets)
                         : pdu().put(7, 14).put(0, 2);
    }

private:
    pdu sib1() const
    {
        pdu out;
        out.put(1, 2).put(0, 7).put(1, 1).put(0x001, 12).put(0x01, 9).put(1, 1);
        out.put(7, 16).put(id, 28).put(4, 3).put(0, 13).put(sibs.size() - 1, 5);
        for (const unsigned sib : sibs) {
            out.put(period_index, 3).put(1, 5).put(sib - 3, 5);
        }
        return out.put(window_index, 3).put(0, 5);
    }

    std::vector<uint8_t> cb_data(unsigned sib) const
    {
        const std::u16string &text = sib == 11 ? etws_text : cmas_text;
        std::vector<uint8_t> data = {static_cast<uint8_t>((text.size() + 40) / 41)};
        for (size_t start = 0; start < text.size(); start += 41) {
            pdu page;
            for (const char16_t unit : text.substr(start, 41)) {
                page.put(unit, 16);
            }
            page.octets.resize(82);
            data.insert(data.end(), page.octets.begin(), page.octets.end());
            data.push_back(static_cast<uint8_t>(page.bits / 8));
        }
        return data;
    }

    // One segment in each window, in rotation.
    pdu segment(pdu out, unsigned sib, uint64_t time) const
    {
        const size_t number = time / period_ms() % segment_count(sib);
        const bool last = number + 1 == segment_count(sib);
        const std::vector<uint8_t> data = cb_data(sib);
        const uint8_t *start = data.data() + 100 * number;
        out.put(1, 2).put(0, sib == 12).put(sib == 11 ? 4352 : 4370, 16).put(serial, 16);
        out.put(last, 1).put(number, 6).put(
            {start, last ? data.data() + data.size() : start + 100});
        return out.put(0x48, 8);
    }
};

// Holds one window, which includes both its ends.
struct simulated_mac {
    int start = 0, length = 0;
    unsigned windows_opened = 0;
    bool hears_pages = false;

    void bcch_start_rx(int window_start, int window_length)
    {
        windows_opened += start != window_start;
        start = window_start;
        length = window_length;
    }

    void bcch_stop_rx() { start = length = 0; }

    void pcch_start_rx() { hears_pages = true; }

    void reset()
    {
        bcch_stop_rx();
        hears_pages = false;
    }

    bool searches(int tti)
    {
        const int elapsed = (tti - start + 10240) % 10240;
        const bool wraps = start + length >= 10240;
        if (start == 0 || (elapsed == 0 && wraps) || elapsed == length + 1) {
            bcch_stop_rx();
            return false;
        }
        // A window of more than one subframe is not for SIB1.
        return elapsed <= length && (length == 1 || tti % 20 != 5);
    }
};

#endif
