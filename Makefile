# make            the library and the command
# make demo       a C program that receives a recorded broadcast
# make test       all tests, in Rust, C and C++
# make test-ofono the +CBM example against oFono, which needs the packages ofono and dbus
# make bench      the figures in docs/performance.md
# make install    honours PREFIX, LIBDIR and DESTDIR; `make uninstall` undoes it
# make dist       a source archive that builds with no network
# make header     rewrites the C headers from the source

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man

CARGO ?= cargo
CARGO_FLAGS ?= --locked
CARGO_TARGET_DIR ?= target
# A Rust target triple, for cross-compiling.
RUST_TARGET ?= $(CARGO_BUILD_TARGET)
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g

VERSION := $(shell sed -n '/^\[package\]/,/^$$/s/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI_VERSION := $(shell sed -n '/capi.library\]/,/^$$/s/^version = "\(.*\)"/\1/p' Cargo.toml)

# A relative LIBDIR, such as lib64, is under PREFIX, as it is for CMake, Meson and cargo-c.
libdir = $(if $(filter /%,$(firstword $(LIBDIR))),$(LIBDIR),$(PREFIX)/$(LIBDIR))
target_flag = $(if $(RUST_TARGET),--target $(RUST_TARGET))
release = $(if $(RUST_TARGET),$(RUST_TARGET)/)release
# The C library has its own directory, so that nothing built with the command's crates replaces it.
built = $(CARGO_TARGET_DIR)/capi/$(release)
command = $(CARGO_TARGET_DIR)/$(release)/pwsrx
public_headers := $(notdir $(wildcard include/*))
sources := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')

.PHONY: all install install-lib install-command uninstall stage demo test test-rust test-c bench
.PHONY: test-ofono dist header clean
.DELETE_ON_ERROR:

all: $(built)/static-libs $(command)

# Real targets, so that `sudo make install` after `make` needs no cargo. Without an rlib among the
# crate types, cargo can use link-time optimisation. libgcc_s has no archive, so `cc -static` fails
# if it is named; the compiler adds whichever unwinder suits the link.
$(built)/static-libs: $(filter-out src/bin/%,$(sources))
	$(CARGO) rustc $(CARGO_FLAGS) $(target_flag) --target-dir $(CARGO_TARGET_DIR)/capi --release \
	    --lib --crate-type cdylib,staticlib -- --print "native-static-libs=$(abspath $@).txt"
	sed 's/-lgcc_s *//' $@.txt >$@

$(command): $(sources)
	$(CARGO) build $(CARGO_FLAGS) $(target_flag) --target-dir $(CARGO_TARGET_DIR) --release \
	    --features cli --bin pwsrx
	touch $@

# $(call fill,NAME,DIRECTORY) fills in pkgconfig/NAME.in, and installs it in LIBDIR/DIRECTORY.
fill = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@ABI_VERSION@|$(ABI_VERSION)|' \
    -e 's|@LIBDIR@|$(libdir)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
    -e "s|@STATIC_LIBS@|$$(cat $(built)/static-libs)|" \
    -e 's|^libdir=$(PREFIX)/|libdir=$${exec_prefix}/|' \
    -e 's|^includedir=$(PREFIX)/|includedir=$${prefix}/|' \
    pkgconfig/$(1).in >"$(DESTDIR)$(libdir)/$(2)/$(1)" && chmod 644 "$(DESTDIR)$(libdir)/$(2)/$(1)"

install: install-lib install-command

install-lib: $(built)/static-libs
	install -d "$(DESTDIR)$(libdir)/pkgconfig" "$(DESTDIR)$(libdir)/cmake/pwsrx" \
	    "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(MANDIR)/man3"
	install -m 755 $(built)/libpwsrx.so "$(DESTDIR)$(libdir)/libpwsrx.so.$(ABI_VERSION)"
	ln -sf libpwsrx.so.$(ABI_VERSION) "$(DESTDIR)$(libdir)/libpwsrx.so.1"
	ln -sf libpwsrx.so.$(ABI_VERSION) "$(DESTDIR)$(libdir)/libpwsrx.so"
	install -m 644 $(built)/libpwsrx.a "$(DESTDIR)$(libdir)"
	install -m 644 $(addprefix include/,$(public_headers)) "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 man/pwsrx.3 "$(DESTDIR)$(MANDIR)/man3"
	$(call fill,pwsrx.pc,pkgconfig)
	$(call fill,pwsrx-config.cmake,cmake/pwsrx)
	$(call fill,pwsrx-config-version.cmake,cmake/pwsrx)

install-command: $(command)
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1"
	install -m 755 $(command) "$(DESTDIR)$(BINDIR)"
	install -m 644 man/pwsrx.1 "$(DESTDIR)$(MANDIR)/man1"

uninstall:
	for file in libpwsrx.so libpwsrx.so.1 libpwsrx.so.$(ABI_VERSION) libpwsrx.a pkgconfig/pwsrx.pc \
	    cmake/pwsrx/pwsrx-config.cmake cmake/pwsrx/pwsrx-config-version.cmake; do \
	    rm -f "$(DESTDIR)$(libdir)/$$file"; done
	if [ -d "$(DESTDIR)$(libdir)/cmake/pwsrx" ]; then rmdir "$(DESTDIR)$(libdir)/cmake/pwsrx"; fi
	for file in $(public_headers); do rm -f "$(DESTDIR)$(INCLUDEDIR)/$$file"; done
	rm -f "$(DESTDIR)$(BINDIR)/pwsrx" "$(DESTDIR)$(MANDIR)/man1/pwsrx.1" "$(DESTDIR)$(MANDIR)/man3/pwsrx.3"

# The examples, tests and benchmarks link an installed copy through pkg-config, as users do.
stage = $(CARGO_TARGET_DIR)/stage
programs = $(CARGO_TARGET_DIR)/c
staged_pc = $(stage)/lib/pkgconfig/pwsrx.pc
pwsrx_flags = $$(PKG_CONFIG_PATH=$(stage)/lib/pkgconfig $(PKG_CONFIG) \
    --define-variable=prefix=$(stage) --cflags --libs pwsrx) -Wl,-rpath,'$$ORIGIN/../../stage/lib:$$ORIGIN/../../../stage/lib'
warnings = -Wall -Wextra -Wpedantic -Werror
headers := $(shell find examples-c ffi-tests -name '*.h' -o -name '*.hpp')
examples := $(patsubst %.c,$(programs)/%,$(wildcard examples-c/*.c examples-c/tutorial/*.c))
c_tests := $(addprefix $(programs)/,$(basename $(wildcard ffi-tests/*.c ffi-tests/*.cpp)))
c_tests += $(programs)/ffi-tests/wrapper-no-exceptions
readme_examples := $(addprefix $(programs)/examples-c/readme-,$(shell awk '/^```c$$/ { print ++n }' README.md))

stage: $(staged_pc)

$(staged_pc): $(built)/static-libs $(wildcard include/* pkgconfig/*)
	@$(MAKE) -s install-lib DESTDIR=$(stage) PREFIX= LIBDIR=/lib INCLUDEDIR=/include MANDIR=/man

$(programs)/%: %.c $(headers) $(staged_pc)
	@mkdir -p $(@D)
	$(CC) -std=c11 $(warnings) $(CFLAGS) -pthread -o $@ $< $(pwsrx_flags)

$(programs)/%: %.cpp $(headers) $(staged_pc)
	@mkdir -p $(@D)
	$(CXX) -std=c++14 $(warnings) $(CXXFLAGS) -pthread -o $@ $< $(pwsrx_flags)

$(programs)/%-no-exceptions: %.cpp $(headers) $(staged_pc)
	@mkdir -p $(@D)
	$(CXX) -std=c++14 -fno-exceptions -fno-rtti $(warnings) $(CXXFLAGS) -o $@ $< $(pwsrx_flags)

# The README's nth block of C.
$(programs)/examples-c/readme-%: README.md $(staged_pc)
	@mkdir -p $(@D)
	awk '/^```/ { inside = /^```c$$/ && ++n == $*; next } inside' $< >$@.c
	$(CC) -std=c11 $(warnings) $(CFLAGS) -o $@ $@.c $(pwsrx_flags)

demo: $(programs)/examples-c/demo
	$< examples-c/etws-and-cmas.hex

test: test-rust test-c

test-rust:
	$(CARGO) test $(CARGO_FLAGS) --features cli

# TEST_RUNNER is a command to run each program under, such as valgrind.
test-c: $(c_tests) $(examples) $(readme_examples)
	set -e; for test in $(c_tests); do $(TEST_RUNNER) $$test; done
	TEST_RUNNER="$(TEST_RUNNER)" ffi-tests/examples.sh $(programs)/examples-c readme

test-ofono: $(programs)/examples-c/cbm
	ffi-tests/ofono.py $<

bench: $(programs)/benches/calls $(command)
	$<
	benches/replay.sh $(command)

header:
	PWSRX_WRITE_HEADER=1 $(CARGO) test $(CARGO_FLAGS) --test header

# From the latest commit, and the same octets each time.
dist_name = pwsrx-$(VERSION)
dist_dir = $(CARGO_TARGET_DIR)/dist
dist:
	rm -rf $(dist_dir)
	mkdir -p $(dist_dir)/$(dist_name)/.cargo
	git archive HEAD | tar -x -C $(dist_dir)/$(dist_name)
	cd $(dist_dir)/$(dist_name) && $(CARGO) vendor $(CARGO_FLAGS) --respect-source-config --quiet
	printf '%s\n' '[source.crates-io]' 'replace-with = "vendored"' '[source.vendored]' \
	    'directory = "vendor"' >$(dist_dir)/$(dist_name)/.cargo/config.toml
	tar -C $(dist_dir) --sort=name --owner=0 --group=0 --numeric-owner \
	    --mtime=@$$(git log -1 --format=%ct) -cf - $(dist_name) | gzip -n >$(dist_dir)/$(dist_name).tar.gz
	rm -rf $(dist_dir)/$(dist_name)
	@echo $(dist_dir)/$(dist_name).tar.gz

clean:
	rm -rf $(CARGO_TARGET_DIR)
