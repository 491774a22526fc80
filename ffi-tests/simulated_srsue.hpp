// The patched srsUE around an adapter: a PHY that hears only what it was told to search
// for in that TTI, a console and a log.

#ifndef SIMULATED_SRSUE_HPP
#define SIMULATED_SRSUE_HPP

#include "../examples-c/srsue/pwsrx_srsue.hpp"

#include <algorithm>
#include <map>

#include "check.h"

struct captured_console {
    captured_console() : file(open_memstream(&text_, &len_)) {}
    captured_console(const captured_console &) = delete;
    ~captured_console()
    {
        fclose(file);
        free(text_);
    }

    size_t count(const std::string &text)
    {
        fflush(file);
        const std::string printed(text_, len_);
        size_t found = 0;
        for (size_t at = 0; (at = printed.find(text, at)) != std::string::npos; at += text.size()) {
            found++;
        }
        return found;
    }

private:
    char *text_ = nullptr;
    size_t len_ = 0;

public:
    FILE *const file;
};

using target_t = pwsrx::srsue_search::target_t;
using air_t = std::vector<pwsrx_transmission>;

inline air_t on_air(const pwsrx::sender &cell, uint64_t slot)
{
    air_t all;
    pwsrx_transmission sent;
    while (cell.on_air(slot, static_cast<uint32_t>(all.size()), sent) == PWSRX_OK) {
        all.push_back(sent);
    }
    return all;
}

inline pwsrx_message message(uint16_t id, uint16_t serial, const char *text, uint16_t type = 0)
{
    auto made = pwsrx::sized<pwsrx_message>();
    made.message_id = id;
    made.serial = serial;
    made.text = text;
    made.warning_type = type;
    return made;
}

// So rare that only paging can bring a warning.
inline pwsrx::srsue_settings without_rechecks()
{
    pwsrx::srsue_settings settings;
    settings.config.recheck_ms = HOUR_MS;
    return settings;
}

inline target_t target_of(const pwsrx_transmission &sent)
{
    if (sent.channel != PWSRX_CHANNEL_BCCH) {
        return target_t::paging;
    }
    return sent.sibs == PWSRX_MASK_SIB1 ? target_t::sib1 : target_t::si_message;
}

// What a PHY with a perfect signal finds.
inline pwsrx::srsue_pdu find(const pwsrx::srsue_search &search, const air_t &air)
{
    for (const pwsrx_transmission &sent : air) {
        if (target_of(sent) == search.target) {
            return {sent.pdu, sent.pdu + sent.len};
        }
    }
    return {};
}

struct simulated_srsue {
    captured_console console;
    captured_console info_log;
    captured_console warning_log;
    pwsrx::srsue_adapter adapter;
    // The PHY's time, and the cell that it is tuned to.
    uint64_t time = 0;
    pwsrx::srsue_cell tuned;
    // How many TTIs the radio has received beyond the one that the worker is on.
    uint64_t radio_lead = 0;
    // How many searches were made for each target.
    std::map<target_t, uint64_t> searched;
    // When SI was decoded, by its PWSRX_MASK_* bits.
    std::map<uint32_t, std::vector<uint64_t>> received;

    simulated_srsue(pwsrx::srsue_rat rat, pwsrx::srsue_settings settings)
    {
        settings.console = console.file;
        pwsrx::srsue_log log;
        log.info = [this](const std::string &line) { fputs(line.c_str(), info_log.file); };
        log.warning = [this](const std::string &line) { fputs(line.c_str(), warning_log.file); };
        CHECK(adapter.init(settings, log));
        tuned.rat = rat;
        tuned.frequency = 3350;
        tuned.pci = 1;
        adapter.on_cell_tuned(tuned);
    }

    size_t warnings() { return console.count("PUBLIC WARNING"); }

    // The radio's own clock does not start with the cell's.
    void run_radio() { adapter.on_radio_time(7000000 + (time + radio_lead) * 1000); }

    template <class Decode> void listen(Decode decode)
    {
        run_radio();
        adapter.listen(tuned.rat, time % 10240, decode);
    }

    void run_phy(const air_t &air)
    {
        listen([&](const pwsrx::srsue_search &search) {
            searched[search.target]++;
            for (const pwsrx_transmission &sent : air) {
                if (target_of(sent) == search.target) {
                    received[sent.sibs].push_back(time);
                }
            }
            return find(search, air);
        });
    }

    // The radio runs and no worker does, as when the PHY has lost the cell's timing.
    void lose_timing(uint64_t ms)
    {
        for (const uint64_t end = time + ms; time < end; time++) {
            run_radio();
            adapter.run_tti();
        }
    }
};

#endif
