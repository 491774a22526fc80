// The srsUE adapter in LTE.

#include "simulated_lte.hpp"

static void each_warning_is_printed_once()
{
    simulated_lte ue;
    ue.start_all();
    ue.run(30000);
    CHECK(ue.warnings() == 3);
    CHECK(ue.console.count(
              "PUBLIC WARNING: earthquake (ETWS primary, id 4352, serial 0x4000)\nPUBLIC") == 1);
    CHECK(ue.console.count("(ETWS secondary, id 4352, serial 0x4000)\n  " + ue.etws_text + "\n"));
    CHECK(
        ue.console.count("presidential (CMAS, id 4370, serial 0x4000)\n  " + ue.cmas_text + "\n"));
}

// Whatever the window's length and place, and wherever in it the message is, across the SFN wrap.
static void no_window_is_missed_until_the_warning_is_whole()
{
    for (const unsigned window : {1, 2, 5, 10, 15, 20, 40}) {
        for (const unsigned offset : {0u, window - 1}) {
            for (const unsigned lag : {0, 3}) {
                auto config = pwsrx::sized<pwsrx_sender_config>();
                config.si_window = window;
                config.sib12_entry = 1;
                config.sib10_entry = 3;
                config.sib11_entry = 4;
                simulated_lte ue(without_rechecks(), config);
                ue.si_offset = offset;
                ue.radio_lead = lag;
                ue.stack_period = 1 + lag;
                // The sender moves a message that would fall on SIB1 by one subframe.
                ue.si_offset -= window == 15 && offset > 0;
                const uint64_t period = 10240 - 320;
                ue.time = period - 16;
                ue.start_all();
                ue.run(16 + 7 * 160);
                CHECK(ue.warnings() == 3);
                const auto &cmas = ue.received[PWSRX_MASK_SIB12];
                CHECK(cmas.size() == 7 && cmas.front() == period + ue.si_offset);
                CHECK(ue.received[PWSRX_MASK_SIB11].at(1) < period + 2 * 160);
                CHECK(ue.received[PWSRX_MASK_SIB10].at(0) < period + 160);
            }
        }
    }
}

// The library may bring a recheck forward by up to a quarter.
static void quiet_cell_costs_one_sib1_for_each_recheck()
{
    simulated_lte ue;
    ue.run(100);
    ue.searched.clear();
    ue.run(30 * 1280);
    CHECK(ue.searched[target_t::sib1] >= 29 && ue.searched[target_t::sib1] <= 41);
    CHECK(ue.searched[target_t::si_message] == 0);
}

static void every_window_is_still_heard_after_20_minutes()
{
    simulated_lte ue;
    ue.start_all();
    ue.run(20 * 60000);
    ue.received.clear();
    ue.run(100 * 160);
    for (const uint32_t sib : {PWSRX_MASK_SIB10, PWSRX_MASK_SIB11, PWSRX_MASK_SIB12}) {
        CHECK(ue.received[sib].size() == 100);
    }
}

static void settings_out_of_range_are_refused_with_the_cause()
{
    captured_console console;
    pwsrx::srsue_settings settings;
    settings.console = console.file;
    settings.config.profile = 99;
    pwsrx::srsue_log log;
    log.warning = [](const std::string &) {};
    pwsrx::srsue_adapter adapter;
    CHECK(!adapter.init(settings, log));
    CHECK(console.count("Public warnings cannot be received: pwsrx_config.profile is 99") == 1);
}

// srsRAN's own tests run the PHY and the stack without the rest of the UE.
static void adapter_does_nothing_until_it_is_initialised()
{
    pwsrx::srsue_adapter adapter;
    adapter.on_cell_tuned({});
    adapter.listen(pwsrx::srsue_rat::lte, 5, [](const pwsrx::srsue_search &) {
        CHECK(false);
        return pwsrx::srsue_pdu{};
    });
    adapter.on_paging_missed();
    adapter.run_tti();
    adapter.save_history();
}

static void clock_follows_the_timestamps_of_the_radio()
{
    pwsrx::srsue_clock clock;
    uint64_t timestamp_us = UINT64_C(1700000000000000);
    clock.on_timestamp(timestamp_us);
    CHECK(clock.now_ms() == 0);
    // A cell search reads 5 ms at a time, and odd lengths to align itself.
    for (int i = 0; i < 1000; i++) {
        clock.on_timestamp(timestamp_us += 5000);
        clock.on_timestamp(timestamp_us += 300);
    }
    CHECK(clock.now_ms() == 5300);
    // Samples were lost for longer than the SFN takes to wrap.
    clock.on_timestamp(timestamp_us += 25000000);
    CHECK(clock.now_ms() == 30300);
    // The radio stopped streaming for a moment.
    clock.on_timestamp(0);
    clock.on_timestamp(timestamp_us += 2000);
    CHECK(clock.now_ms() == 30302);
    // It was reset.
    clock.on_timestamp(1000);
    clock.on_timestamp(2000);
    CHECK(clock.now_ms() == 30303);
}

static void time_in_a_cell_search_counts_towards_duplicate_detection()
{
    for (const uint64_t search_ms : {50000, 70000}) {
        pwsrx::srsue_settings settings;
        settings.config.duplicate_window_ms = 60000;
        simulated_lte ue(settings);
        ue.start_cmas();
        ue.run(2000);
        for (const uint64_t end = ue.time + search_ms; ue.time < end; ue.time += 5) {
            ue.run_radio();
            ue.adapter.run_tti();
        }
        ue.adapter.on_cell_tuned(ue.tuned);
        ue.run(3000);
        CHECK(ue.warnings() == (search_ms < 60000 ? 1 : 2));
    }
}

static void paging_inside_an_open_window_is_heard()
{
    // The first shares its subframe with the SI message, and the second comes while it is awaited.
    for (const unsigned si_offset : {9, 19}) {
        simulated_lte ue(without_rechecks());
        ue.si_offset = si_offset;
        ue.start_cmas();
        ue.run(160 + 69);
        ue.start_etws();
        OK(ue.cell.page(ue.time, true, false));
        ue.run(20);
        CHECK(ue.received[PWSRX_MASK_SIB12].back() == 160 + 60 + si_offset);
        ue.run(2 * 160);
        CHECK(ue.console.count("(ETWS") == 2);
    }
}

// The adapter is not told of the RRC state, so a release after paging can lose nothing.
static void one_paging_message_is_enough_in_any_occasion()
{
    // TS 36.304 7.2.
    const struct {
        bool tdd;
        unsigned subframe;
    } occasions[] = {{false, 0}, {false, 4}, {false, 5}, {false, 9},
                     {true, 0},  {true, 1},  {true, 5},  {true, 6}};
    for (const auto &occasion : occasions) {
        simulated_lte ue(without_rechecks());
        ue.tuned.tdd = occasion.tdd;
        ue.adapter.on_cell_tuned(ue.tuned);
        ue.run(100);
        ue.start_etws();
        ue.run(1000 + occasion.subframe);
        CHECK(ue.warnings() == 0);
        OK(ue.cell.page(ue.time, true, false));
        ue.run(21 + 2 * 160);
        CHECK(ue.warnings() == 2);
    }
}

static void warning_that_is_never_paged_is_found()
{
    for (const unsigned phase : {0, 400, 1270}) {
        simulated_lte ue;
        ue.run(5000 + phase);
        ue.start_etws();
        ue.run(1280 + 21 + 2 * 160);
        CHECK(ue.warnings() == 2);
        // SIB1 stays the same for this one.
        ue.run(5000);
        OK(ue.cell.end(ue.time, 4352, 0x4000));
        ue.start_etws(0x4001);
        ue.run(1280 + 21 + 2 * 160);
        CHECK(ue.warnings() == 4);
    }
}

// The ways in which a UE goes without paging for 30 ms and stays in its cell.
static const std::function<void(simulated_lte &)> interruptions[] = {
    [](simulated_lte &ue) { ue.lose_timing(30); },
    [](simulated_lte &ue) {
        ue.adapter.on_out_of_sync();
        ue.run(30);
        ue.adapter.on_in_sync();
    },
    // A re-establishment.
    [](simulated_lte &ue) {
        ue.run(30);
        ue.adapter.on_paging_missed();
    },
    // The same cell is selected again.
    [](simulated_lte &ue) {
        ue.run(30);
        ue.adapter.on_cell_tuned(ue.tuned);
    },
    // A neighbour is tried, and cannot be camped on.
    [](simulated_lte &ue) {
        ue.run(30);
        pwsrx::srsue_cell neighbour = ue.tuned;
        neighbour.pci++;
        ue.adapter.on_cell_tuned(neighbour);
        ue.adapter.on_cell_tuned(ue.tuned);
    },
};

static void warning_that_began_in_a_time_without_paging_is_found()
{
    for (const auto &interrupt : interruptions) {
        simulated_lte ue(without_rechecks());
        ue.run(100);
        ue.start_all();
        // srsUE says that it is in sync again and again.
        ue.adapter.on_in_sync();
        ue.run(2000);
        CHECK(ue.warnings() == 0);
        interrupt(ue);
        ue.run(21 + 7 * 160);
        CHECK(ue.warnings() == 3);
    }
}

static void time_without_paging_costs_no_segment()
{
    for (const auto &interrupt : interruptions) {
        simulated_lte ue;
        ue.start_all();
        for (int period = 0; period < 7; period++) {
            ue.run(100);
            interrupt(ue);
            ue.run(30);
        }
        CHECK(ue.warnings() == 3);
    }
}

// The next cell sends another text under the same identifier and serial number.
static std::string replace_cell(simulated_lte &ue, uint64_t cell_id)
{
    auto identity = pwsrx::sized<pwsrx_cell>();
    strcpy(identity.plmn, "001-01");
    identity.tac = 1;
    identity.cell_id = cell_id;
    const pwsrx_cell *const identities[] = {&identity};
    auto config = pwsrx::sized<pwsrx_sender_config>();
    config.options = PWSRX_SENDER_NO_PAGING;
    config.cells = identities;
    config.cell_count = 1;
    ue.cell = pwsrx::sender(config);
    const std::string other(ue.cmas_text.size(), 'n');
    OK(ue.cell.start(0, message(4370, 0x4000, other.c_str())));
    return other;
}

static void cell_change_splices_nothing()
{
    for (const bool same_pci : {false, true}) {
        simulated_lte ue;
        ue.start_cmas();
        // The last PDU of the old cell is still on its way to the stack thread.
        ue.run(3 * 160 + 70);
        if (same_pci) {
            ue.tuned.frequency++;
        } else {
            ue.tuned.pci++;
        }
        ue.adapter.on_cell_tuned(ue.tuned);
        ue.stack_period = 50;
        // Even SIB1 is the same. The fifth segment comes first.
        const std::string other = replace_cell(ue, 1);
        ue.run(3000);
        CHECK(ue.warnings() == 1 && ue.console.count(other) == 1);
    }
}

static void another_cell_with_the_same_pci_splices_nothing()
{
    simulated_lte ue;
    ue.start_cmas();
    ue.run(6 * 160);
    // The timing comes back just before the seventh segment, which is before the next SIB1.
    ue.lose_timing(66);
    const std::string other = replace_cell(ue, 2);
    ue.si_offset = 0;
    const air_t seventh = on_air(ue.cell, 6 * 160 + 60);
    CHECK(seventh.at(0).sibs == PWSRX_MASK_SIB12);
    ue.run_phy(seventh);
    ue.run(3000);
    CHECK(ue.warnings() == 1 && ue.console.count(other) == 1);
}

static void pdu_whose_decode_outlasts_its_cell_is_dropped()
{
    simulated_lte ue;
    ue.start_etws();
    ue.run(29);
    ue.listen([&](const pwsrx::srsue_search &search) {
        ue.tuned.pci++;
        ue.adapter.on_cell_tuned(ue.tuned);
        return find(search, on_air(ue.cell, 20));
    });
    ue.adapter.run_tti();
    CHECK(ue.warnings() == 0);
}

// Its "soft bits" are the TTIs that have been combined.
using ttis_t = std::vector<uint64_t>;

// Runs a PHY whose CRC fails on every SI message, and whose two threads take turns. Returns what
// was combined in each TTI.
static std::map<uint64_t, ttis_t> combine(simulated_lte &ue, uint64_t until,
                                          pwsrx::srsue_soft_bits<ttis_t> &soft_bits)
{
    std::unique_ptr<ttis_t> buffers[] = {std::make_unique<ttis_t>(), std::make_unique<ttis_t>()};
    std::map<uint64_t, ttis_t> combined;
    for (; ue.time < until; ue.time++) {
        ue.adapter.run_tti();
        ue.listen([&](const pwsrx::srsue_search &search) {
            if (search.target == target_t::sib1) {
                return find(search, on_air(ue.cell, ue.time));
            }
            std::unique_ptr<ttis_t> &buffer = buffers[ue.time % 2];
            const int tbs = ue.time == 239 ? 256 : 1480;
            if (!soft_bits.take(search, tbs, buffer)) {
                buffer->clear();
            }
            buffer->push_back(ue.time);
            if (search.target == target_t::si_message) {
                combined[ue.time] = *buffer;
            } else {
                CHECK(buffer->size() == 1);
            }
            soft_bits.keep(search, tbs, buffer);
            return pwsrx::srsue_pdu{};
        });
    }
    return combined;
}

static void repetitions_are_combined_within_a_window_only()
{
    simulated_lte ue;
    pwsrx::srsue_soft_bits<ttis_t> soft_bits;
    ue.start_cmas();
    auto combined = combine(ue, 240, soft_bits);
    // The sixth subframe is SIB1's.
    CHECK(combined.at(67) == (ttis_t{60, 61, 62, 63, 64, 66, 67}));
    CHECK(combined.at(221) == (ttis_t{220, 221}));
    // A block of another size is another block.
    CHECK(combined.at(239) == (ttis_t{239}));
}

// The old bits could outweigh the new, and pass their CRC as the new cell's or the new window's.
static void soft_bits_outlive_neither_their_cell_nor_the_sfn_cycle()
{
    pwsrx::srsue_search earlier;
    earlier.target = target_t::si_message;
    pwsrx::srsue_search next_cycle = earlier;
    next_cycle.time_ms += 10240;
    pwsrx::srsue_soft_bits<ttis_t> soft_bits;
    auto buffer = std::make_unique<ttis_t>();
    soft_bits.keep(earlier, 1480, buffer);
    CHECK(!soft_bits.take(next_cycle, 1480, buffer));
    // Bits that are not kept again are gone: they would still say that the CRC had passed.
    CHECK(soft_bits.take(earlier, 1480, buffer));
    CHECK(!soft_bits.take(earlier, 1480, buffer));

    simulated_lte ue;
    ue.start_cmas();
    CHECK(combine(ue, 63, soft_bits).at(62) == (ttis_t{60, 61, 62}));
    ue.adapter.on_cell_tuned(ue.tuned);
    CHECK(combine(ue, 70, soft_bits).at(67) == (ttis_t{66, 67}));
}

static void redundancy_versions_follow_ts_36_321()
{
    simulated_lte ue;
    ue.start_cmas();
    std::map<target_t, std::vector<int>> versions;
    // SIB1 is decoded at the fifth try, and no SI message is.
    for (; ue.time < 227; ue.time++) {
        ue.adapter.run_tti();
        ue.listen([&](const pwsrx::srsue_search &search) {
            versions[search.target].push_back(search.rv);
            return find(search, ue.time == 85 ? on_air(ue.cell, 85) : air_t{});
        });
    }
    CHECK(versions[target_t::sib1] == (std::vector<int>{0, 2, 3, 1, 0}));
    // The sixth subframe of the window is SIB1's.
    CHECK(versions[target_t::si_message] == (std::vector<int>{0, 2, 3, 1, 0, 3}));
}

static void each_kind_of_error_is_logged_once_for_a_cell()
{
    // A SIB10 that ends early, and a message class that no release defines.
    const pwsrx::srsue_pdu bad_pdus[] = {{0x00, 0x20, 0x11}, {0x80}};
    simulated_lte ue;
    ue.start_all();
    for (const size_t cells : {1, 2}) {
        for (const pwsrx::srsue_pdu &bad : bad_pdus) {
            for (const uint64_t end = ue.time + 480; ue.time < end; ue.time++) {
                ue.listen([&](const pwsrx::srsue_search &search) {
                    const bool is_si = search.target == target_t::si_message;
                    return is_si ? bad : find(search, on_air(ue.cell, ue.time));
                });
                ue.adapter.run_tti();
            }
        }
        CHECK(ue.warning_log.count(pwsrx_strerror(PWSRX_ERR_PDU_TRUNCATED)) == cells);
        CHECK(ue.warning_log.count(pwsrx_strerror(PWSRX_ERR_PDU_UNKNOWN)) == cells);
        ue.tuned.pci++;
        ue.adapter.on_cell_tuned(ue.tuned);
    }
    ue.run(2000);
    CHECK(ue.warnings() == 3);
}

static void callback_takes_the_place_of_the_console()
{
    std::vector<std::string> texts;
    pwsrx::srsue_settings settings;
    settings.on_warning = [&](const pwsrx_warning &warning) { texts.push_back(warning.text); };
    simulated_lte ue(settings);
    ue.start_all();
    ue.run(3000);
    CHECK(texts == (std::vector<std::string>{"", ue.etws_text, ue.cmas_text}));
    CHECK(ue.warnings() == 0);
}

static void capture_gets_each_bcch_pdu_with_its_tti()
{
    simulated_lte ue;
    std::vector<uint32_t> ttis;
    ue.adapter.start_pcap(pwsrx::srsue_rat::lte,
                          [&](uint8_t *, uint32_t, uint32_t tti) { ttis.push_back(tti); });
    ue.adapter.start_pcap(pwsrx::srsue_rat::nr,
                          [](uint8_t *, uint32_t, uint32_t) { CHECK(false); });
    ue.start_all();
    ue.run(100);
    CHECK(ttis == (std::vector<uint32_t>{5, 29, 49, 69}));
}

static void text_cannot_drive_the_terminal()
{
    const std::u16string text(u"a\x1b[2J\x9b\0¢\r\nb", 11);
    std::vector<uint8_t> data = {1};
    for (const char16_t unit : text) {
        data.insert(data.end(), {static_cast<uint8_t>(unit >> 8), static_cast<uint8_t>(unit)});
    }
    data.resize(84);
    data.back() = 22;
    pwsrx_message hostile = message(4370, 0x4000, nullptr);
    hostile.data = data.data();
    hostile.data_len = data.size();
    hostile.dcs = 0x48;
    simulated_lte ue;
    OK(ue.cell.start(0, hostile));
    ue.run(200);
    CHECK(ue.console.count("\n  a\uFFFD[2J\uFFFD\uFFFD¢\n  b\n") == 1);
}

static void data_with_no_text_is_printed_in_hex()
{
    const uint8_t data[] = {0x00, 0xab, 0x1b};
    pwsrx_message raw = message(4370, 0x4000, nullptr);
    raw.data = data;
    raw.data_len = sizeof data;
    simulated_lte ue;
    OK(ue.cell.start(0, raw));
    ue.run(200);
    CHECK(ue.console.count("0x4000)\n  no readable text; raw: 00ab1b\n") == 1);
}

int main()
{
    each_warning_is_printed_once();
    no_window_is_missed_until_the_warning_is_whole();
    quiet_cell_costs_one_sib1_for_each_recheck();
    every_window_is_still_heard_after_20_minutes();
    settings_out_of_range_are_refused_with_the_cause();
    adapter_does_nothing_until_it_is_initialised();
    clock_follows_the_timestamps_of_the_radio();
    time_in_a_cell_search_counts_towards_duplicate_detection();
    paging_inside_an_open_window_is_heard();
    one_paging_message_is_enough_in_any_occasion();
    warning_that_is_never_paged_is_found();
    warning_that_began_in_a_time_without_paging_is_found();
    time_without_paging_costs_no_segment();
    cell_change_splices_nothing();
    another_cell_with_the_same_pci_splices_nothing();
    pdu_whose_decode_outlasts_its_cell_is_dropped();
    repetitions_are_combined_within_a_window_only();
    soft_bits_outlive_neither_their_cell_nor_the_sfn_cycle();
    redundancy_versions_follow_ts_36_321();
    each_kind_of_error_is_logged_once_for_a_cell();
    callback_takes_the_place_of_the_console();
    capture_gets_each_bcch_pdu_with_its_tti();
    text_cannot_drive_the_terminal();
    data_with_no_text_is_printed_in_hex();
    puts("srsue: ok");
}
