// The patched srsUE in an NR cell.

#ifndef SIMULATED_NR_HPP
#define SIMULATED_NR_HPP

#include "simulated_srsue.hpp"

struct simulated_nr : simulated_srsue {
    explicit simulated_nr(pwsrx::srsue_settings settings = {})
        : simulated_srsue(pwsrx::srsue_rat::nr, settings)
    {
    }

    template <class Air> void run(uint64_t ms, Air air)
    {
        for (const uint64_t end = time + ms; time < end; time++) {
            adapter.run_tti();
            run_phy(air(time));
        }
    }

    void run(uint64_t ms, const pwsrx::sender &cell)
    {
        run(ms, [&](uint64_t slot) { return on_air(cell, slot); });
    }
};

// Like OCUDU's gNB, it lists the three SIBs at all times.
inline pwsrx::sender gnb()
{
    auto config = pwsrx::sized<pwsrx_sender_config>();
    config.rat = PWSRX_RAT_NR;
    config.options = PWSRX_SENDER_NO_PAGING;
    config.always_listed = PWSRX_MASK_SIB10 | PWSRX_MASK_SIB11 | PWSRX_MASK_SIB12;
    return pwsrx::sender(config);
}

#endif
