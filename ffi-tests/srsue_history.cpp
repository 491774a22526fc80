// The srsUE adapter's history file.

#include <fstream>
#include <future>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "simulated_lte.hpp"
#include "simulated_nr.hpp"

// While this is valid, the disk does not answer until it is ready.
static std::shared_future<void> disk_ready;

extern "C" int fsync(int fd)
{
    if (disk_ready.valid()) {
        disk_ready.wait();
    }
    return static_cast<int>(syscall(SYS_fsync, fd));
}

struct directory {
    std::string path;

    directory() : path(std::string(getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp") + "/pwsrx-XXXXXX")
    {
        CHECK(mkdtemp(&path[0]) != nullptr);
    }
    // Fails on any file that the test did not name, such as a temporary one.
    ~directory()
    {
        for (const std::string &file : named_) {
            remove(file.c_str());
        }
        CHECK(rmdir(path.c_str()) == 0);
    }

    std::string operator/(const std::string &name)
    {
        named_.push_back(path + "/" + name);
        return named_.back();
    }

private:
    std::vector<std::string> named_;
};

static pwsrx::srsue_settings with_history(const std::string &file)
{
    pwsrx::srsue_settings settings;
    settings.history_file = file;
    return settings;
}

// One run of srsUE, with three warnings on the air. Returns how many it showed.
static size_t shown(const std::string &file, const std::vector<std::string> &trouble = {},
                    uint16_t etws_serial = 0x4000)
{
    simulated_lte ue(with_history(file));
    ue.start_etws(etws_serial);
    ue.start_cmas();
    ue.run(1400);
    ue.adapter.save_history();
    CHECK(ue.received[PWSRX_MASK_SIB12].size() >= 7);
    size_t expected = 0;
    for (const std::string &words : trouble) {
        CHECK(ue.console.count(words) > 0);
        expected += ue.console.count(words);
    }
    CHECK(ue.console.count("Warning history") == expected);
    CHECK(ue.warning_log.count("Warning history") == expected);
    return ue.warnings();
}

static void restart_shows_only_what_is_new()
{
    directory in;
    CHECK(shown(in / "history") == 3);
    CHECK(shown(in / "history") == 0);
    CHECK(shown(in / "history", {}, 0x4010) == 2);
    CHECK(shown("") == 3 && shown("") == 3);
}

static void unreadable_file_is_named_and_left_alone()
{
    directory in;
    std::ofstream(in / "history") << "a shopping list, and not a history at all\n";
    CHECK(shown(in / "history", {pwsrx_strerror(PWSRX_ERR_SAVED_DAMAGED)}) == 3);
    std::string kept;
    std::getline(std::ifstream(in / "history"), kept);
    CHECK(kept == "a shopping list, and not a history at all");
    // Nothing ever writes to it, so opening it would block.
    CHECK(mkfifo((in / "pipe").c_str(), 0600) == 0);
    CHECK(shown(in / "pipe", {"not a file that can be read"}) == 3);
    CHECK(shown(in.path, {"not a file that can be read"}) == 3);
}

static void file_that_cannot_be_written_stops_no_warning()
{
    directory in;
    CHECK(shown(in / "missing/history", {std::string("not saved: ") + strerror(ENOENT)}) == 3);
}

static void full_disk_keeps_the_old_history()
{
    directory in;
    CHECK(shown(in / "history") == 3);
    rlimit usual;
    CHECK(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    const rlimit ten_octets = {10, usual.rlim_max};
    CHECK(setrlimit(RLIMIT_FSIZE, &ten_octets) == 0);
    const size_t count =
        shown(in / "history", {std::string("not saved: ") + strerror(ENOSPC)}, 0x4010);
    CHECK(setrlimit(RLIMIT_FSIZE, &usual) == 0);
    CHECK(count == 2 && shown(in / "history") == 0);
}

static void empty_file_is_no_history()
{
    directory in;
    std::ofstream(in / "history").close();
    CHECK(shown(in / "history") == 3);
    CHECK(shown(in / "history") == 0);
}

static void slow_disk_stalls_no_warning_and_each_is_saved_without_a_shutdown()
{
    directory in;
    std::promise<void> ready;
    disk_ready = ready.get_future().share();
    {
        simulated_lte ue(with_history(in / "history"));
        ue.start_all();
        ue.run(1400);
        CHECK(ue.warnings() == 3);
        ready.set_value();
    }
    disk_ready = {};
    CHECK(shown(in / "history") == 0);
}

static void history_is_saved_at_shutdown()
{
    directory in;
    simulated_lte ue(with_history(in / "history"));
    ue.start_all();
    ue.run(1400);
    ue.adapter.save_history();
    CHECK(remove((in / "history").c_str()) == 0);
    // No warning has come since.
    ue.adapter.save_history();
    CHECK(shown(in / "history") == 0);
}

static void one_history_serves_both_radios()
{
    directory in;
    CHECK(shown(in / "history") == 3);
    simulated_nr ue(with_history(in / "history"));
    pwsrx::sender cell = gnb();
    OK(cell.start(0, message(4352, 0x4000, nullptr, 0x0180)));
    OK(cell.start(0, message(4371, 0x4000, "New in NR")));
    ue.run(500, cell);
    CHECK(ue.warnings() == 1 && ue.console.count("New in NR") == 1);
    ue.adapter.save_history();
    CHECK(shown(in / "history") == 0);
}

int main()
{
    restart_shows_only_what_is_new();
    unreadable_file_is_named_and_left_alone();
    file_that_cannot_be_written_stops_no_warning();
    full_disk_keeps_the_old_history();
    empty_file_is_no_history();
    slow_disk_stalls_no_warning_and_each_is_saved_without_a_shutdown();
    history_is_saved_at_shutdown();
    one_history_serves_both_radios();
    puts("srsue_history: ok");
}
