// pwsrx for C++14. Each method is the function of the same name in pwsrx.h, and returns its code.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_HPP
#define PWSRX_HPP

#include <pwsrx.h>

#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

namespace pwsrx {

// A struct of pwsrx.h, zeroed and with its size set.
template <class Struct> Struct sized() noexcept
{
    Struct value{};
    value.size = sizeof value;
    return value;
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
    // The callbacks and `user` in `config` are ignored. Throws std::invalid_argument if the rest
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
        // Every repetition is a discard, so the library skips them when nobody listens.
        if (!host_->handlers.on_discard) {
            config.on_discard = nullptr;
        }
        pwsrx_receiver *handle = nullptr;
        const int code = pwsrx_new(&config, &handle);
        if (code != PWSRX_OK) {
            throw std::invalid_argument(pwsrx_strerror(code));
        }
        handle_.reset(handle);
    }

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
        std::vector<uint8_t> buffer(PWSRX_SAVE_MAX);
        size_t len = 0;
        const int code = pwsrx_save(get(), now_ms, wall_ms, buffer.data(), buffer.size(), &len);
        if (code == PWSRX_OK) {
            saved.assign(buffer.data(), buffer.data() + len);
        }
        return code;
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
    int get_stats(pwsrx_stats &stats) const noexcept
    {
        stats.size = sizeof stats;
        return pwsrx_get_stats(get(), &stats);
    }

    // The C handle. An exception from a callback that a C call runs is dropped.
    pwsrx_receiver *get() const noexcept { return handle_.get(); }

private:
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
        try {
            // Keeps the running handler alive, should it destroy the receiver.
            const std::shared_ptr<host> alive = static_cast<host *>(user)->shared_from_this();
            if (alive->handlers.*handler) {
                (alive->handlers.*handler)(args...);
            }
        } catch (...) {
            if (catcher() != nullptr && !*catcher()) {
                *catcher() = std::current_exception();
            }
        }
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
};

} // namespace pwsrx

#endif
