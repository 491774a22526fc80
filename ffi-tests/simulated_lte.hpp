// The patched srsUE in an LTE cell that the sender drives.

#ifndef SIMULATED_LTE_HPP
#define SIMULATED_LTE_HPP

#include "simulated_srsue.hpp"

struct simulated_lte : simulated_srsue {
    // By default the windows of SIB10, 11 and 12 open 20, 40 and 60 ms into every 160.
    pwsrx::sender cell;
    // The stack thread gets to run once in this many TTIs.
    uint64_t stack_period = 1;
    // How far into its window an SI message is sent, unless SIB1 is there. srsENB uses subframe 9.
    unsigned si_offset = 9;
    const std::string cmas_text = std::string(15 * 93, 'w');
    std::string etws_text;

    // The cell pages only when a test says so.
    explicit simulated_lte(pwsrx::srsue_settings settings = {},
                           pwsrx_sender_config config = pwsrx::sized<pwsrx_sender_config>())
        : simulated_srsue(pwsrx::srsue_rat::lte, settings), cell(without_paging(config))
    {
        for (int i = 0; i < 100; i++) {
            etws_text += "震";
        }
    }

    // A primary notification and two segments.
    void start_etws(uint16_t serial = 0x4000)
    {
        OK(cell.start(time, message(4352, serial, etws_text.c_str(), 0x0180)));
    }

    // Seven segments.
    void start_cmas() { OK(cell.start(time, message(4370, 0x4000, cmas_text.c_str()))); }

    void start_all()
    {
        start_etws();
        start_cmas();
    }

    void run(uint64_t ms)
    {
        for (const uint64_t end = time + ms; time < end; time++) {
            if (time % stack_period == 0) {
                adapter.run_tti();
            }
            for (const pwsrx_transmission &sent : on_air(cell, time)) {
                air_[sending_time(sent)].push_back(sent);
            }
            run_phy(air_[time]);
            air_.erase(time);
        }
    }

private:
    static pwsrx_sender_config without_paging(pwsrx_sender_config config)
    {
        config.options = PWSRX_SENDER_NO_PAGING;
        return config;
    }

    uint64_t sending_time(const pwsrx_transmission &sent) const
    {
        if (target_of(sent) != target_t::si_message) {
            return time;
        }
        const uint64_t later = time + si_offset;
        return later % 20 == 5 ? later - 1 : later;
    }

    std::map<uint64_t, air_t> air_;
};

#endif
