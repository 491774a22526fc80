// The srsUE adapter in NR. Run it from the top of the repository, where the capture is found.

#include <fstream>
#include <iterator>

#include "simulated_nr.hpp"

static std::string contents(const char *path)
{
    std::ifstream file(path, std::ios::binary);
    CHECK(file.is_open());
    return {std::istreambuf_iterator<char>(file), {}};
}

// The capture's PDUs with SI-RNTI, by slot. All its packets have the same tags in their framing.
static std::map<uint64_t, air_t> captured_broadcast()
{
    const std::string file = contents("tests/data/nr-gnb.pcap");
    const std::vector<uint8_t> octets(file.begin(), file.end());
    std::map<uint64_t, air_t> slots;
    for (size_t at = 24, end; at < octets.size(); at = end) {
        end = at + 16 + (octets.at(at + 8) | octets.at(at + 9) << 8);
        const uint8_t *framing = &octets.at(file.find("mac-nr", at) + 6);
        CHECK(framing[2] == 4 && framing[13] == 4 && framing[16] == 1 && end <= octets.size());
        const unsigned sfn = framing[14] << 4 | framing[15] >> 4;
        pwsrx_transmission sent{};
        sent.channel = PWSRX_CHANNEL_BCCH;
        sent.len = static_cast<uint32_t>(octets.data() + end - (framing + 17));
        CHECK(sent.len <= sizeof sent.pdu);
        std::copy_n(framing + 17, sent.len, sent.pdu);
        // The first two bits of a BCCH-DL-SCH-Message choose between SIB1 and other SI.
        sent.sibs = sent.pdu[0] >> 6 == 1 ? PWSRX_MASK_SIB1 : 0;
        slots[sfn * 10 + (framing[15] & 15)].push_back(sent);
    }
    return slots;
}

static void broadcast_of_a_real_gnb_is_shown_as_soon_as_it_can_be()
{
    auto slots = captured_broadcast();
    std::vector<uint64_t> shown_at;
    std::vector<std::string> texts;
    pwsrx::srsue_settings settings;
    const uint64_t *time = nullptr;
    settings.on_warning = [&](const pwsrx_warning &warning) {
        shown_at.push_back(*time);
        texts.push_back(warning.text);
    };
    simulated_nr ue(settings);
    time = &ue.time;
    // The gNB captures only the first SIB1, and sends it every 160 ms.
    ue.run(slots.rbegin()->first + 2,
           [&](uint64_t slot) { return slots[slot > 161 && slot % 160 == 1 ? 161 : slot]; });
    // After SIB1 in slot 161: SIB6 in 320, SIB7 in 180 and 340, and SIB8 in 360, 680 and 1000.
    CHECK(shown_at == (std::vector<uint64_t>{321, 341, 1001}));
    const std::string sent = contents("tests/data/nr-gnb.sent.json");
    CHECK(texts[0].empty());
    CHECK(sent.find("\"text\": \"" + texts[1] + "\"\n },") != std::string::npos);
    CHECK(sent.find("\"text\": \"" + texts[2] + "\"\n }\n]") != std::string::npos);
}

// A gNB lists the SIBs at all times, so SIB1 does not tell when a warning starts.
static void warning_with_no_short_message_is_shown_in_its_first_window()
{
    for (const uint64_t silence : {5000, 15000, 15 * 60000}) {
        pwsrx::sender cell = gnb();
        simulated_nr ue;
        ue.run(silence, cell);
        OK(cell.start(ue.time, message(4352, 0x4000, "Drill", 0x0180)));
        ue.run(161, cell);
        CHECK(ue.warnings() == 2);
    }
}

static void dormant_si_is_no_error()
{
    for (const uint32_t padded_len : {1, 2, 3, 50}) {
        const pwsrx::sender cell = gnb();
        pwsrx_transmission dormant{};
        dormant.channel = PWSRX_CHANNEL_BCCH;
        dormant.len = padded_len;
        simulated_nr ue;
        ue.run(500, [&](uint64_t slot) { return slot % 20 ? on_air(cell, slot) : air_t{dormant}; });
        CHECK(!ue.received[0].empty());
        CHECK(ue.warning_log.count("Error") == 0);
    }
}

// Only SIB1 tells of this cell's warnings.
static pwsrx::sender gnb_that_lists_only_what_it_sends()
{
    auto config = pwsrx::sized<pwsrx_sender_config>();
    config.rat = PWSRX_RAT_NR;
    config.options = PWSRX_SENDER_NO_PAGING;
    return pwsrx::sender(config);
}

static void short_message_is_heard_in_the_paging_frame()
{
    // The first frame from 500 with (SFN + offset) mod T = 0 (TS 38.304 7.1).
    const struct {
        uint32_t cycle;
        uint32_t frame_offset;
        uint64_t frame;
    } cells[] = {{128, 0, 512}, {32, 1, 511}, {64, 2, 510}, {256, 13, 755}, {0, 0, 500}};
    for (const auto &expected : cells) {
        pwsrx::sender cell = gnb_that_lists_only_what_it_sends();
        simulated_nr ue(without_rechecks());
        ue.run(10, cell);
        pwsrx::srsue_nr_paging paging;
        paging.cycle = expected.cycle;
        paging.frame_offset = expected.frame_offset;
        ue.adapter.on_nr_paging_config(paging);
        ue.run(4990, cell);
        OK(cell.start(ue.time, message(4370, 0x4000, "Drill")));
        ue.searched.clear();
        // A Short Message in any other frame goes unheard.
        for (uint64_t frame = 500; frame <= expected.frame; frame++) {
            CHECK(ue.searched[target_t::sib1] == 0);
            OK(cell.page(ue.time, false, true));
            ue.run(10, cell);
        }
        ue.run(21 + 160, cell);
        CHECK(ue.warnings() == 1);
    }
}

static void paging_config_of_the_old_cell_is_forgotten()
{
    const pwsrx::sender cell = gnb();
    simulated_nr ue;
    ue.run(10, cell);
    pwsrx::srsue_nr_paging paging;
    paging.cycle = 256;
    ue.adapter.on_nr_paging_config(paging);
    ue.tuned.pci++;
    ue.adapter.on_cell_tuned(ue.tuned);
    ue.searched.clear();
    ue.run(100, cell);
    CHECK(ue.searched[target_t::paging] == 100);
}

// Each has a search of its own, so neither hides the other.
static void sib1_and_a_warning_may_share_a_slot()
{
    pwsrx::sender cell = gnb();
    OK(cell.start(0, message(4352, 0x4000, nullptr, 0x0180)));
    air_t both = on_air(cell, 20);
    both.push_back(on_air(cell, 5).at(0));
    simulated_nr ue(without_rechecks());
    ue.run(1500, [&](uint64_t slot) {
        if (slot == 1280) {
            // A Short Message makes it want both at once.
            OK(cell.page(slot, true, false));
            return on_air(cell, slot);
        }
        return slot % 160 == 20 ? both : air_t{};
    });
    CHECK(ue.warnings() == 1);
    CHECK(ue.received[PWSRX_MASK_SIB1].at(1) == 1300);
    const auto &primary = ue.received[PWSRX_MASK_SIB10];
    CHECK(std::count(primary.begin(), primary.end(), 1300) == 1);
}

static void warning_that_sib1_newly_lists_is_found_with_no_short_message()
{
    for (const uint64_t shift : {0, 1}) {
        pwsrx::sender cell = gnb_that_lists_only_what_it_sends();
        simulated_nr ue;
        ue.run(5000, cell);
        OK(cell.start(ue.time, message(4352, 0x4000, "Drill", 0x0180)));
        // SIB1 need not stay in its slot.
        ue.run(1280 + 21 + 160, [&](uint64_t slot) { return on_air(cell, slot - shift); });
        CHECK(ue.warnings() == 2);
    }
}

static void each_window_is_a_block_of_its_own()
{
    const pwsrx::sender cell = gnb();
    simulated_nr ue;
    ue.run(10, cell);
    std::map<uint32_t, int> slots_by_first_tti;
    for (; ue.time < 200; ue.time++) {
        ue.adapter.run_tti();
        ue.listen([&](const pwsrx::srsue_search &search) {
            if (search.target == target_t::si_message) {
                slots_by_first_tti[search.first_tti]++;
            }
            return pwsrx::srsue_pdu{};
        });
    }
    // The windows of SIB6, 7 and 8 open 20, 40 and 60 slots into every 160.
    CHECK(slots_by_first_tti == (std::map<uint32_t, int>{{20, 20}, {40, 20}, {60, 20}, {180, 20}}));
}

static void selecting_the_same_cell_again_costs_no_segment()
{
    pwsrx::sender cell = gnb();
    // Seven segments.
    OK(cell.start(0, message(4370, 0x4000, std::string(15 * 93, 'w').c_str())));
    simulated_nr ue;
    ue.run(3 * 160, cell);
    ue.adapter.on_cell_tuned(ue.tuned);
    ue.run(4 * 160, cell);
    CHECK(ue.warnings() == 1);
}

// In NSA the NR PHY runs, and warnings are LTE's business.
static void nr_is_not_searched_while_the_serving_cell_is_lte()
{
    simulated_srsue ue(pwsrx::srsue_rat::lte, {});
    for (uint32_t tti = 0; tti < 200; tti++) {
        ue.adapter.listen(pwsrx::srsue_rat::nr, tti, [](const pwsrx::srsue_search &) {
            CHECK(false);
            return pwsrx::srsue_pdu{};
        });
    }
}

int main()
{
    broadcast_of_a_real_gnb_is_shown_as_soon_as_it_can_be();
    warning_with_no_short_message_is_shown_in_its_first_window();
    dormant_si_is_no_error();
    short_message_is_heard_in_the_paging_frame();
    paging_config_of_the_old_cell_is_forgotten();
    sib1_and_a_warning_may_share_a_slot();
    warning_that_sib1_newly_lists_is_found_with_no_short_message();
    each_window_is_a_block_of_its_own();
    selecting_the_same_cell_again_costs_no_segment();
    nr_is_not_searched_while_the_serving_cell_is_lte();
    puts("srsue_nr: ok");
}
