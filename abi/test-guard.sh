#!/bin/sh
# Shows that abi.py refuses each kind of break and accepts each kind of addition.
set -eu

here=$(dirname "$0")
headers=$here/../include
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# after SED-SCRIPT EXPECTED-MESSAGE EXPECTED-STATUS
after() {
    changed=false
    for name in pwsrx.h pwsrx_sender.h; do
        sed "$1" "$headers/$name" >"$scratch/$name"
        cmp -s "$headers/$name" "$scratch/$name" || changed=true
    done
    status=0
    "$here/abi.py" check "$scratch/pwsrx_sender.h" >"$scratch/said" 2>&1 || status=$?
    if ! $changed || [ $status != "$3" ] || ! grep -q "$2" "$scratch/said"; then
        echo "after '$1', expected '$2' and status $3, but got status $status:" >&2
        cat "$scratch/said" >&2
        exit 1
    fi
}

after '/^int pwsrx_tick(/d' 'function pwsrx_tick is gone' 1
after '/^int pwsrx_tick(/s/uint64_t/uint32_t/' 'function pwsrx_tick was' 1
after '/ uint8_t user_alert;/d; s/ uint8_t popup;/& uint8_t user_alert;/' 'pwsrx_warning.popup was' 1
after 's/ERR_BUSY -4/ERR_BUSY -40/' 'macro PWSRX_ERR_BUSY was' 1
after 's/uint32_t sib, int on/int on, uint32_t sib/' 'pwsrx_config.on_acquire was' 1
after 's/^} pwsrx_point;/double height; &/' 'struct pwsrx_point was' 1
after '/^typedef struct pwsrx_sib10/,/}/s/ warning_type;/& uint16_t more;/' 'sib10.more lies within' 1
after '/^void pwsrx_sender_free(/d' 'function pwsrx_sender_free is gone' 1
after 's/pdu.372./pdu[400]/' 'pwsrx_transmission.pdu was' 1
after 's/uint32_t reserved;/uint32_t used;/' 'pwsrx_config.reserved is gone' 1
after '/uint32_t reserved;/d' 'pwsrx_config.rest_after_ms was' 1
after 's/^} pwsrx_config;/uint32_t more; &/' 'config.more lies within' 1

after 's/^} pwsrx_config;/uint32_t reserved2; uint32_t more; &/' 'kept' 0
after 's/^} pwsrx_stats;/uint64_t more; &/' 'kept' 0
after 's/^int pwsrx_tick(/int pwsrx_more(void); &/' 'kept' 0
after 's/^#define PWSRX_OK 0/&\n#define PWSRX_ERR_MORE -99/' 'kept' 0
echo "ABI guard: ok"
