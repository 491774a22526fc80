// The srsUE adapter on the threads that srsUE has. CI also runs this under ThreadSanitizer.

#include <future>
#include <thread>

#include "simulated_lte.hpp"

static const uint64_t visit_ms = 1600;
static const int visits = 4;
static const int workers = 3;

// Each cell sends its own text under one identifier and serial number, which is cell-wide.
static std::string text_of_cell(int cell) { return std::string(15 * 93, 'a' + cell); }

static pwsrx::sender make_cell(int cell)
{
    auto identity = pwsrx::sized<pwsrx_cell>();
    strcpy(identity.plmn, "001-01");
    identity.tac = 1;
    identity.cell_id = 1 + cell;
    const pwsrx_cell *const identities[] = {&identity};
    auto config = pwsrx::sized<pwsrx_sender_config>();
    config.cells = identities;
    config.cell_count = 1;
    pwsrx::sender sender(config);
    OK(sender.start(0, message(4370, 0xc000, text_of_cell(cell).c_str())));
    return sender;
}

// Holds threads in step without making one's memory visible to another, which would hide a missing
// lock from ThreadSanitizer.
class progress {
public:
    void reach(uint64_t time) { time_.store(time, std::memory_order_relaxed); }

    void wait_for(uint64_t time) const
    {
        while (time_.load(std::memory_order_relaxed) < time) {
            std::this_thread::sleep_for(std::chrono::microseconds(20));
        }
    }

private:
    std::atomic<uint64_t> time_{0};
};

// The sync thread, three workers, the stack thread, the history's writer and the main thread all
// run at once, through changes of cell.
static void every_thread_at_once()
{
    const char *directory = getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp";
    pwsrx::srsue_settings settings;
    settings.history_file = std::string(directory) + "/pwsrx-XXXXXX";
    CHECK(close(mkstemp(&settings.history_file[0])) == 0);
    std::thread::id stack_id;
    std::vector<std::string> texts;
    settings.on_warning = [&](const pwsrx_warning &warning) {
        CHECK(std::this_thread::get_id() == stack_id);
        texts.push_back(warning.text);
    };
    simulated_srsue ue(pwsrx::srsue_rat::lte, settings);
    pwsrx::srsue_soft_bits<std::vector<uint32_t>> soft_bits;

    const uint64_t end = visits * visit_ms;
    std::vector<air_t> air;
    for (int visit = 0; visit < visits; visit++) {
        const pwsrx::sender cell = make_cell(visit);
        for (uint64_t time = visit * visit_ms; time < (visit + 1) * visit_ms; time++) {
            air.push_back(on_air(cell, time));
        }
    }

    // The threads take one radio frame at a time, all together. Each says when it has done so.
    progress released;
    progress done[workers + 1];
    std::vector<std::thread> threads;
    for (int worker = 0; worker < workers; worker++) {
        threads.emplace_back([&, worker] {
            auto buffer = std::make_unique<std::vector<uint32_t>>();
            for (uint64_t frame = 0; frame < end; frame += 10) {
                released.wait_for(frame + 10);
                for (uint32_t tti = frame + worker; tti < frame + 10; tti += workers) {
                    ue.adapter.listen(pwsrx::srsue_rat::lte, tti, [&](const auto &search) {
                        if (!soft_bits.take(search, 1480, buffer)) {
                            buffer->clear();
                        }
                        buffer->push_back(tti);
                        soft_bits.keep(search, 1480, buffer);
                        return find(search, air[tti]);
                    });
                }
                done[worker].reach(frame + 10);
            }
        });
    }
    threads.emplace_back([&] {
        stack_id = std::this_thread::get_id();
        for (uint64_t frame = 0; frame < end; frame += 10) {
            released.wait_for(frame + 10);
            ue.adapter.run_tti();
            ue.adapter.on_nr_paging_config({});
            if (frame % 500 == 0) {
                ue.adapter.on_out_of_sync();
            } else {
                ue.adapter.on_in_sync();
            }
            done[workers].reach(frame + 10);
        }
    });
    threads.emplace_back([&] {
        pwsrx::srsue_cell cell;
        for (uint64_t frame = 0; frame < end; frame += 10) {
            if (frame % visit_ms == 0) {
                cell.pci++;
                ue.adapter.on_cell_tuned(cell);
            }
            released.reach(frame + 10);
            ue.adapter.on_radio_time((frame + 10) * 1000);
            for (const progress &thread : done) {
                thread.wait_for(frame + 10);
            }
        }
    });
    for (uint64_t time = 400; time < end; time += 400) {
        released.wait_for(time);
        ue.adapter.save_history();
    }
    for (std::thread &thread : threads) {
        thread.join();
    }

    CHECK(texts.size() == visits);
    for (int visit = 0; visit < visits; visit++) {
        CHECK(texts[visit] == text_of_cell(visit));
    }
    ue.adapter.save_history();
    CHECK(ue.console.count("Warning history") == 0);
    CHECK(remove(settings.history_file.c_str()) == 0);
}

// Makes every call of the adapter on another thread, and fails if one of them does not return.
static void call_everything_from_another_thread(simulated_lte &ue)
{
    auto calls = std::async(std::launch::async, [&] {
        ue.run_phy({});
        ue.adapter.on_paging_missed();
        ue.adapter.run_tti();
        ue.adapter.save_history();
    });
    CHECK(calls.wait_for(std::chrono::minutes(1)) == std::future_status::ready);
}

static void slow_decode_stalls_no_other_thread()
{
    simulated_lte ue;
    int decodes = 0;
    ue.time = 5;
    ue.listen([&](const pwsrx::srsue_search &) {
        call_everything_from_another_thread(ue);
        decodes++;
        return pwsrx::srsue_pdu{};
    });
    CHECK(decodes > 0);
}

static void slow_callback_stalls_no_worker()
{
    simulated_lte *running = nullptr;
    int shown = 0;
    pwsrx::srsue_settings settings;
    settings.on_warning = [&](const pwsrx_warning &) {
        auto worker = std::async(std::launch::async, [&] { running->run_phy({}); });
        CHECK(worker.wait_for(std::chrono::minutes(1)) == std::future_status::ready);
        shown++;
    };
    simulated_lte ue(settings);
    running = &ue;
    ue.start_etws();
    ue.run(400);
    CHECK(shown == 2);
}

int main()
{
    every_thread_at_once();
    slow_decode_stalls_no_other_thread();
    slow_callback_stalls_no_worker();
    puts("srsue_threads: ok");
}
