// pwsrx for C++14. Each method is the function of the same name in pwsrx.h or pwsrx_sender.h, and
// returns its code.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// After a code other than PWSRX_OK, pwsrx::last_error() names the field and the value. A
// constructor throws pwsrx::bad_config, which has those words. Under -fno-exceptions it leaves an
// empty object instead, whose status() has the code.

#ifndef PWSRX_HPP
#define PWSRX_HPP

#include <pwsrx.h>
#include <pwsrx_sender.h>

#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#if defined(__cpp_exceptions) || defined(__EXCEPTIONS) || defined(_CPPUNWIND)
#define PWSRX_HPP_EXCEPTIONS
#endif

namespace pwsrx {

// What a constructor throws. what() is pwsrx_strerror() of the code, which programs may compare.
class bad_config : public std::invalid_argument {
public:
    bad_config(int code, const char *cause)
        : std::invalid_argument(pwsrx_strerror(code)), cause_(cause)
    {
    }

    // Names the field and the value, as pwsrx_last_error() did.
    const char *cause() const noexcept { return cause_.what(); }

private:
    // Unlike a std::string, this is copied without throwing.
    std::runtime_error cause_;
};

// Keeps the linker from taking one build's methods for the other's.
#ifndef PWSRX_HPP_EXCEPTIONS
inline namespace no_exceptions {
#endif

namespace detail {

// What a constructor does with its code.
inline int constructed(int code)
{
#ifdef PWSRX_HPP_EXCEPTIONS
    if (code != PWSRX_OK) {
        throw bad_config(code, pwsrx_last_error());
    }
#endif
    return code;
}

// Calls a function that fills a buffer of at most `most` octets. `out` is set on success only.
template <class Function, class... Args>
int fill(std::vector<uint8_t> &out, size_t most, Function function, Args... args)
{
    std::vector<uint8_t> buffer(most);
    size_t len = 0;
    const int code = function(args..., buffer.data(), buffer.size(), &len);
    if (code == PWSRX_OK) {
        out.assign(buffer.data(), buffer.data() + len);
    }
    return code;
}

} // namespace detail

// A struct of pwsrx.h, zeroed and with its size set.
template <class Struct> Struct sized() noexcept
{
    Struct value{};
    value.size = sizeof value;
    return value;
}

// The settings that a UE should have. Pass them to the receiver's constructor.
inline pwsrx_config recommended_config() noexcept { return pwsrx_recommended_config(); }

// What the last failed call on this thread objected to.
inline std::string last_error() { return pwsrx_last_error(); }

inline int warning_pages(const pwsrx_warning &warning, std::vector<uint8_t> &pages)
{
    return detail::fill(pages, PWSRX_WARNING_PAGES_MAX, pwsrx_warning_pages, &warning);
}

inline int warning_pdu(const pwsrx_warning &warning, std::vector<uint8_t> &pdu)
{
    return detail::fill(pdu, PWSRX_WARNING_PDU_MAX, pwsrx_warning_pdu, &warning);
}

// The words of pwsrx_warning_describe, or "" if that refuses a struct of the host's own making.
inline std::string describe(const pwsrx_warning &warning)
{
    std::vector<char> buffer(PWSRX_WARNING_DESCRIPTION_MAX);
    size_t len = 0;
    int code = pwsrx_warning_describe(&warning, buffer.data(), buffer.size(), &len);
    if (code == PWSRX_ERR_NO_ROOM) {
        buffer.resize(len);
        code = pwsrx_warning_describe(&warning, buffer.data(), buffer.size(), &len);
    }
    return code == PWSRX_OK ? std::string(buffer.data(), len) : std::string();
}

// Each is optional. An exception never enters the library: the remaining events are delivered, and
// then the first exception leaves the method that ran the callback.
struct callbacks {
    std::function<void(const pwsrx_warning &)> on_warning;
    std::function<void(uint32_t sib, bool on)> on_acquire;
    std::function<void(const pwsrx_discard &)> on_discard;
    std::function<void()> on_refresh_si;
    std::function<void(uint32_t wait_ms)> on_position_request;
};

// Owns one handle. It may be moved or destroyed inside its own callback. Once moved from, its
// methods return PWSRX_ERR_NULL.
class receiver {
public:
    // The callbacks and `user` in `config` are ignored. Throws bad_config if the rest
    // of it is out of range.
    explicit receiver(callbacks handlers, pwsrx_config config = sized<pwsrx_config>())
        : host_(std::make_shared<host>(std::move(handlers)))
    {
        config.size = sizeof config;
        config.user = host_.get();
        config.on_warning = [](void *user, const pwsrx_warning *warning) {
            run(user, &callbacks::on_warning, *warning);
        };
        config.on_acquire = [](void *user, uint32_t sib, int on) {
            run(user, &callbacks::on_acquire, sib, on != 0);
        };
        config.on_discard = [](void *user, const pwsrx_discard *discard) {
            run(user, &callbacks::on_discard, *discard);
        };
        config.on_refresh_si = [](void *user) { run(user, &callbacks::on_refresh_si); };
        config.on_position_request = [](void *user, uint32_t wait_ms) {
            run(user, &callbacks::on_position_request, wait_ms);
        };
        // The library queues nothing for a callback that is NULL.
        const callbacks &given = host_->handlers;
        config.on_warning = given.on_warning ? config.on_warning : nullptr;
        config.on_acquire = given.on_acquire ? config.on_acquire : nullptr;
        config.on_discard = given.on_discard ? config.on_discard : nullptr;
        config.on_refresh_si = given.on_refresh_si ? config.on_refresh_si : nullptr;
        config.on_position_request =
            given.on_position_request ? config.on_position_request : nullptr;
        pwsrx_receiver *handle = nullptr;
        status_ = detail::constructed(pwsrx_new(&config, &handle));
        handle_.reset(handle);
    }

    // The constructor's code.
    int status() const noexcept { return status_; }

    int on_cell_change(uint64_t now_ms, const pwsrx_cell &cell = sized<pwsrx_cell>())
    {
        return input(pwsrx_on_cell_change, now_ms, &cell);
    }
    int on_lte_bcch(uint64_t now_ms, const uint8_t *pdu, size_t len)
    {
        return input(pwsrx_on_lte_bcch, now_ms, pdu, len);
    }
    int on_lte_pcch(uint64_t now_ms, const uint8_t *pdu, size_t len)
    {
        return input(pwsrx_on_lte_pcch, now_ms, pdu, len);
    }
    int on_nr_bcch(uint64_t now_ms, const uint8_t *pdu, size_t len)
    {
        return input(pwsrx_on_nr_bcch, now_ms, pdu, len);
    }
    int on_nr_dedicated_si(uint64_t now_ms, const uint8_t *pdu, size_t len)
    {
        return input(pwsrx_on_nr_dedicated_si, now_ms, pdu, len);
    }
    int on_nr_short_message(uint64_t now_ms, uint32_t short_message)
    {
        return input(pwsrx_on_nr_short_message, now_ms, short_message);
    }
    int on_paging(uint64_t now_ms, bool etws, bool cmas)
    {
        return input(pwsrx_on_paging, now_ms, etws, cmas);
    }
    int on_sib1(uint64_t now_ms, const pwsrx_sib1 &sib1)
    {
        return input(pwsrx_on_sib1, now_ms, &sib1);
    }
    int on_sib10(uint64_t now_ms, const pwsrx_sib10 &sib10)
    {
        return input(pwsrx_on_sib10, now_ms, &sib10);
    }
    int on_sib11(uint64_t now_ms, const pwsrx_segment &segment)
    {
        return input(pwsrx_on_sib11, now_ms, &segment);
    }
    int on_sib12(uint64_t now_ms, const pwsrx_segment &segment)
    {
        return input(pwsrx_on_sib12, now_ms, &segment);
    }
    int on_position(uint64_t now_ms, double lat, double lon, double accuracy_m)
    {
        return input(pwsrx_on_position, now_ms, lat, lon, accuracy_m);
    }
    int tick(uint64_t now_ms) { return input(pwsrx_tick, now_ms); }
    int restore(uint64_t now_ms, uint64_t wall_ms, const uint8_t *saved, size_t len)
    {
        return input(pwsrx_restore, now_ms, wall_ms, saved, len);
    }

    int save(uint64_t now_ms, uint64_t wall_ms, std::vector<uint8_t> &saved) const
    {
        return detail::fill(saved, PWSRX_SAVE_MAX, pwsrx_save, get(), now_ms, wall_ms);
    }
    int next_deadline(uint64_t &deadline_ms) const noexcept
    {
        return pwsrx_next_deadline(get(), &deadline_ms);
    }
    int next_si_window(uint64_t now_ms, uint32_t sfn, uint32_t subframe,
                       pwsrx_si_window &window) const noexcept
    {
        window.size = sizeof window;
        return pwsrx_next_si_window(get(), now_ms, sfn, subframe, &window);
    }
    int next_nr_si_window(uint64_t now_ms, uint32_t sfn, uint32_t slot, uint32_t scs_khz,
                          pwsrx_nr_si_window &window) const noexcept
    {
        window.size = sizeof window;
        return pwsrx_next_nr_si_window(get(), now_ms, sfn, slot, scs_khz, &window);
    }
    int get_stats(pwsrx_stats &stats) const noexcept
    {
        stats.size = sizeof stats;
        return pwsrx_get_stats(get(), &stats);
    }

    // The C handle. An exception from a callback that a C call runs is dropped.
    pwsrx_receiver *get() const noexcept { return handle_.get(); }

private:
    friend class sender;

    struct host : std::enable_shared_from_this<host> {
        explicit host(callbacks given) : handlers(std::move(given)) {}
        callbacks handlers;
    };

    struct deleter {
        void operator()(pwsrx_receiver *handle) const noexcept { pwsrx_free(handle); }
    };

    // Where the innermost input on this thread wants a callback's exception.
    static std::exception_ptr *&catcher() noexcept
    {
        static thread_local std::exception_ptr *slot = nullptr;
        return slot;
    }

    template <class Handler, class... Args>
    static void run(void *user, Handler callbacks::*handler, const Args &...args) noexcept
    {
        // Keeps the running handler alive, should it destroy the receiver.
        const std::shared_ptr<host> alive = static_cast<host *>(user)->shared_from_this();
#ifdef PWSRX_HPP_EXCEPTIONS
        try {
            (alive->handlers.*handler)(args...);
        } catch (...) {
            if (catcher() != nullptr && !*catcher()) {
                *catcher() = std::current_exception();
            }
        }
#else
        (alive->handlers.*handler)(args...);
#endif
    }

    // Touches no member after the call, since a callback may have destroyed them.
    template <class Function, class... Args> int input(Function function, Args... args)
    {
        std::exception_ptr thrown;
        std::exception_ptr *const outer = std::exchange(catcher(), &thrown);
        const int code = function(get(), args...);
        catcher() = outer;
        if (thrown) {
            std::rethrow_exception(thrown);
        }
        return code;
    }

    std::shared_ptr<host> host_;
    std::unique_ptr<pwsrx_receiver, deleter> handle_;
    int status_ = PWSRX_OK;
};

// Owns one cell for tests. Once moved from, its methods return PWSRX_ERR_NULL.
class sender {
public:
    // Throws bad_config if `config` is out of range.
    explicit sender(pwsrx_sender_config config = sized<pwsrx_sender_config>())
    {
        config.size = sizeof config;
        pwsrx_sender *handle = nullptr;
        status_ = detail::constructed(pwsrx_sender_new(&config, &handle));
        handle_.reset(handle);
    }

    // The constructor's code.
    int status() const noexcept { return status_; }

    int start(uint64_t now_ms, const pwsrx_message &message) noexcept
    {
        return pwsrx_sender_start(get(), now_ms, &message);
    }
    int replace(uint64_t now_ms, uint16_t message_id, uint16_t serial,
                const pwsrx_message &message) noexcept
    {
        return pwsrx_sender_replace(get(), now_ms, message_id, serial, &message);
    }
    int end(uint64_t now_ms, uint16_t message_id, uint16_t serial) noexcept
    {
        return pwsrx_sender_end(get(), now_ms, message_id, serial);
    }
    int page(uint64_t now_ms, bool etws, bool cmas) noexcept
    {
        return pwsrx_sender_page(get(), now_ms, etws, cmas);
    }
    int on_air(uint64_t slot, uint32_t index, pwsrx_transmission &transmission) const noexcept
    {
        transmission.size = sizeof transmission;
        return pwsrx_sender_on_air(get(), slot, index, &transmission);
    }
    // The first exception from a callback leaves this once the whole run is over.
    int run(receiver &rx, uint64_t from_ms, uint64_t until_ms, double loss = 0, uint64_t seed = 0,
            uint64_t *listened = nullptr) const
    {
        return rx.input([&](pwsrx_receiver *handle) {
            return pwsrx_sender_run(get(), handle, from_ms, until_ms, loss, seed, listened);
        });
    }

    // The C handle.
    pwsrx_sender *get() const noexcept { return handle_.get(); }

private:
    struct deleter {
        void operator()(pwsrx_sender *handle) const noexcept { pwsrx_sender_free(handle); }
    };

    std::unique_ptr<pwsrx_sender, deleter> handle_;
    int status_ = PWSRX_OK;
};

#ifndef PWSRX_HPP_EXCEPTIONS
} // namespace no_exceptions
#endif

} // namespace pwsrx

#undef PWSRX_HPP_EXCEPTIONS

#endif
