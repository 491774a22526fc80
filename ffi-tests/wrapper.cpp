// pwsrx.hpp. The Makefile builds this with exceptions and without.

#include <pwsrx.hpp>

#include <string>
#include <type_traits>

#include "check.h"

static_assert(!std::is_copy_constructible<pwsrx::receiver>::value, "move-only");
static_assert(std::is_nothrow_move_constructible<pwsrx::receiver>::value, "movable");
static_assert(std::is_nothrow_move_assignable<pwsrx::receiver>::value, "movable");

static pwsrx_sib10 sib10(uint16_t id)
{
    auto sib = pwsrx::sized<pwsrx_sib10>();
    sib.message_id = id;
    return sib;
}

static pwsrx_message text(uint16_t serial, const char *utf8)
{
    auto message = pwsrx::sized<pwsrx_message>();
    message.message_id = 4381;
    message.serial = serial;
    message.text = utf8;
    return message;
}

static pwsrx::receiver receiving(std::function<void(const pwsrx_warning &)> on_warning)
{
    pwsrx::callbacks handlers;
    handlers.on_warning = std::move(on_warning);
    return pwsrx::receiver(std::move(handlers));
}

static void every_method_and_callback_is_wired()
{
    std::string log;
    pwsrx::callbacks handlers;
    handlers.on_warning = [&](const pwsrx_warning &w) { log += " W" + std::to_string(w.kind); };
    handlers.on_acquire = [&](uint32_t sib, bool on) {
        log += (on ? " +" : " -") + std::to_string(sib);
    };
    handlers.on_discard = [&](const pwsrx_discard &d) { log += " D" + std::to_string(d.reason); };
    handlers.on_refresh_si = [&] { log += " refresh"; };
    handlers.on_position_request = [&](uint32_t ms) { log += " " + std::to_string(ms); };
    auto config = pwsrx::sized<pwsrx_config>();
    config.options = PWSRX_OPTION_GEOFENCE;
    pwsrx::receiver rx(handlers, config);

    const uint8_t circle[] = {0x30, 0x28, 0xc0, 0x00, 0x03, 0x00, 0x00, 0x00, 0x00, 0x40};
    const uint8_t lte[] = {0x00, 0x20, 0, 1, 0, 0, 0, 0}, nr[] = {0x00, 0x10, 0, 2, 0, 0, 0, 0};
    const uint8_t dedicated[] = {0x00, 0x40, 0, 4, 0, 0, 0, 0}, paging[] = {0x10};
    auto segment = pwsrx::sized<pwsrx_segment>();
    segment.last = 1;
    segment.area = circle;
    segment.area_len = sizeof circle;
    pwsrx_si_window window;
    pwsrx_stats stats;
    uint64_t deadline = 0;
    std::vector<uint8_t> saved;

    OK(rx.on_cell_change(0));
    OK(rx.next_si_window(0, 0, 6, window));
    OK(rx.on_sib1(0, pwsrx::sized<pwsrx_sib1>()));
    OK(rx.on_paging(0, false, true));
    OK(rx.on_lte_pcch(0, paging, 1));
    OK(rx.on_nr_short_message(0, 0x40));
    OK(rx.on_lte_bcch(0, lte, 8));
    OK(rx.on_nr_bcch(0, nr, 8));
    OK(rx.on_nr_dedicated_si(0, dedicated, 8));
    OK(rx.on_sib10(0, sib10(2)));
    OK(rx.on_sib11(0, segment));
    OK(rx.on_sib12(0, segment));
    OK(rx.next_deadline(deadline));
    OK(rx.on_position(1, 45, 90, 0));
    OK(rx.tick(2));
    OK(rx.save(2, 5, saved));
    OK(rx.restore(2, 5, saved.data(), saved.size()));
    OK(rx.get_stats(stats));
    CHECK(log == " +1 -1 +1 refresh refresh W1 W1 D1 D1 W2 30000 W3");
    CHECK(window.starts_in_ms == 19 && deadline == 30000 && stats.warnings == 4);
}

static void every_method_of_the_sender_is_wired()
{
    std::string log;
    pwsrx::receiver rx = receiving([&](const pwsrx_warning &w) { log += w.text; });
    auto config = pwsrx::sized<pwsrx_sender_config>();
    config.rat = PWSRX_RAT_NR;
    config.scs_khz = 30;
    pwsrx::sender tx(config);
    pwsrx_transmission sent;
    pwsrx_nr_si_window window;
    uint64_t listened = 0;

    OK(tx.status());
    OK(tx.start(0, text(1, "one")));
    OK(tx.run(rx, 0, 160, 0, 0, &listened));
    OK(rx.next_nr_si_window(160, 16, 0, 30, window));
    OK(tx.replace(160, 4381, 1, text(2, " two")));
    OK(tx.run(rx, 160, 320));
    OK(tx.end(320, 4381, 2));
    OK(tx.page(320, false, true));
    OK(tx.on_air(640, 0, sent));
    CHECK(log == "one two" && listened == 2 && window.starts_in_slots == 60);
    CHECK(sent.channel == PWSRX_CHANNEL_SHORT_MESSAGE);

    const pwsrx::sender moved = std::move(tx);
    CHECK(tx.page(320, true, true) == PWSRX_ERR_NULL && moved.get() != nullptr);
}

static void a_warning_is_handed_up()
{
    std::vector<uint8_t> pages, pdu;
    std::vector<int> codes;
    pwsrx::receiver rx = receiving([&](const pwsrx_warning &w) {
        codes.push_back(pwsrx::warning_pages(w, pages));
        OK(pwsrx::warning_pdu(w, pdu));
    });
    pwsrx::sender tx;
    OK(tx.start(0, text(1, "Drill")));
    OK(tx.run(rx, 0, 160));
    CHECK(pages.size() == 88 && pdu.size() == 90);
    OK(rx.on_sib10(160, sib10(4352)));
    CHECK(pages.size() == 88 && pdu.size() == 56);
    CHECK(codes == std::vector<int>({PWSRX_OK, PWSRX_ERR_NO_PAGES}));
}

static void moving_keeps_the_callbacks()
{
    int first = 0, second = 0;
    pwsrx::receiver a = receiving([&](const pwsrx_warning &) { first++; });
    pwsrx::receiver b = receiving([&](const pwsrx_warning &) { second++; });
    b = std::move(a);
    OK(b.on_sib10(0, sib10(1)));
    CHECK(first == 1 && second == 0 && a.on_sib10(0, sib10(2)) == PWSRX_ERR_NULL);
}

#ifdef __cpp_exceptions
static void exception_leaves_the_outer_call_after_the_other_events()
{
    std::string log;
    pwsrx::receiver *self = nullptr;
    pwsrx::receiver rx = receiving([&](const pwsrx_warning &w) {
        log += std::to_string(w.message_id);
        if (w.message_id < 3) {
            OK(self->on_sib10(0, sib10(static_cast<uint16_t>(w.message_id + 1))));
            throw std::runtime_error("!" + std::to_string(w.message_id));
        }
    });
    self = &rx;
    try {
        rx.on_sib10(0, sib10(1));
    } catch (const std::runtime_error &error) {
        log += error.what();
    }
    OK(rx.on_sib10(0, sib10(4)));
    OK(send_sib10(rx.get(), 0, 0, 0));
    CHECK(log == "123!140");
}

static void exception_leaves_a_run()
{
    pwsrx::receiver rx = receiving([](const pwsrx_warning &w) { throw std::string(w.text); });
    pwsrx::sender tx;
    OK(tx.start(0, text(1, "Drill")));
    std::string thrown;
    try {
        tx.run(rx, 0, 1000);
    } catch (const std::string &what) {
        thrown = what;
    }
    CHECK(thrown == "Drill");
}
#endif

static void callback_may_destroy_its_receiver()
{
    std::unique_ptr<pwsrx::receiver> rx;
    std::string log;
    const std::string captured(100, 'x');
    rx = std::make_unique<pwsrx::receiver>(receiving([&, captured](const pwsrx_warning &) {
        OK(rx->on_sib10(0, sib10(2)));
        rx.reset();
        log += captured;
    }));
    OK(rx->on_sib10(0, sib10(1)));
    CHECK(log == captured);
}

// `make` constructs something from settings that are out of range.
template <class Make> static void is_refused(Make make, const std::string &cause)
{
#ifdef __cpp_exceptions
    std::string what, given_cause;
    try {
        make();
    } catch (const pwsrx::bad_config &error) {
        what = error.what();
        given_cause = error.cause();
    }
    CHECK(what == pwsrx_strerror(PWSRX_ERR_RANGE) && given_cause.find(cause) == 0);
#else
    const auto made = make();
    CHECK(made.status() == PWSRX_ERR_RANGE && made.get() == nullptr);
#endif
    CHECK(pwsrx::last_error().find(cause) == 0);
}

static void bad_config_is_refused()
{
    auto config = pwsrx::sized<pwsrx_config>();
    config.profile = 99;
    is_refused([&] { return pwsrx::receiver({}, config); }, "pwsrx_config.profile is 99,");
    auto cell = pwsrx::sized<pwsrx_sender_config>();
    cell.scs_khz = 30;
    is_refused([&] { return pwsrx::sender(cell); }, "pwsrx_sender_config.scs_khz is 30,");
}

static void a_warning_is_described()
{
    std::string described;
    pwsrx::callbacks handlers;
    handlers.on_warning = [&](const pwsrx_warning &w) { described = pwsrx::describe(w); };
    pwsrx::receiver rx(handlers, pwsrx::recommended_config());
    pwsrx::sender tx;
    OK(tx.start(0, text(1, "Drill")));
    OK(tx.run(rx, 0, 1000));
    CHECK(described == "PUBLIC WARNING: exercise, test (CMAS, id 4381, serial 0x0001)\n  Drill");

    // A host's own struct may be longer than any that the library makes, or may be wrong.
    const std::string long_text(PWSRX_WARNING_DESCRIPTION_MAX, 'a');
    auto own = pwsrx::sized<pwsrx_warning>();
    own.text = long_text.c_str();
    own.text_len = long_text.size();
    CHECK(pwsrx::describe(own).empty());
    own.kind = PWSRX_KIND_CMAS;
    CHECK(pwsrx::describe(own).find(long_text) != std::string::npos);
}

int main()
{
    a_warning_is_described();
    every_method_and_callback_is_wired();
    every_method_of_the_sender_is_wired();
    a_warning_is_handed_up();
    moving_keeps_the_callbacks();
    callback_may_destroy_its_receiver();
    bad_config_is_refused();
#ifdef __cpp_exceptions
    exception_leaves_the_outer_call_after_the_other_events();
    exception_leaves_a_run();
    puts("wrapper: ok");
#else
    puts("wrapper without exceptions: ok");
#endif
}
