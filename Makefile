# make             builds the library and the command
# make demo        runs a C program that receives a recorded broadcast
# make test        runs all tests, in Rust, C and C++
# make test-ofono  runs the +CBM example against oFono, which needs the packages ofono and dbus
# make test-modemmanager  does the same against ModemManager 1.24 or later
# make bench       measures the figures in docs/performance.md
# make install     honours PREFIX, LIBDIR and DESTDIR; `make uninstall` undoes it
# make dist        writes the source archives, one plain and one with every crate
# make header      rewrites the C headers, and their manual pages, from the source
# make completions rewrites the shell completions from the command's help
#
# docs/packaging.md explains the variables.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/pwsrx
BASH_COMPLETION_DIR ?= $(DATADIR)/bash-completion/completions
ZSH_COMPLETION_DIR ?= $(DATADIR)/zsh/site-functions
FISH_COMPLETION_DIR ?= $(DATADIR)/fish/vendor_completions.d

# `no` leaves the command out of all, test and install.
WITH_COMMAND ?= yes

CARGO ?= cargo
CARGO_FLAGS ?= $(if $(wildcard Cargo.lock),--locked)
CARGO_TARGET_DIR ?= target
# A Rust target triple, for cross-compiling.
RUST_TARGET ?= $(CARGO_BUILD_TARGET)
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g

# The static library is linked once more, so a cross build needs the target's C compiler and binutils.
# Unless they are named, they follow from the linker that the environment gives to cargo.
ifeq ($(origin CC),default)
CC := $(or $(CARGO_TARGET_$(shell echo $(RUST_TARGET) | tr a-z.- A-Z__)_LINKER),$(CC))
endif
ifeq ($(origin AR),default)
AR = $(shell $(CC) -print-prog-name=ar)
endif
NM ?= $(shell $(CC) -print-prog-name=nm)
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)

ifeq ($(WITH_COMMAND),yes)
parts = lib command
test_features = --features cli
else ifeq ($(WITH_COMMAND),no)
parts = lib
else
$(error WITH_COMMAND is "$(WITH_COMMAND)", and must be yes or no)
endif

VERSION := $(shell sed -n '/^\[package\]/,/^$$/s/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI_VERSION := $(shell sed -n '/capi.library\]/,/^$$/s/^version = "\(.*\)"/\1/p' Cargo.toml)

# A relative LIBDIR, such as lib64, is under PREFIX, as it is for CMake, Meson and cargo-c.
libdir = $(if $(filter /%,$(firstword $(LIBDIR))),$(LIBDIR),$(PREFIX)/$(LIBDIR))
cargo_options = $(CARGO_FLAGS) $(if $(RUST_TARGET),--target $(RUST_TARGET))
# Cargo's messages say where each crate's source is, which the licence notices need.
cargo_build = $(CARGO) rustc $(cargo_options) --release --message-format=json-render-diagnostics
link_args = $(addprefix -Clink-arg=,$(LDFLAGS))
release = $(if $(RUST_TARGET),$(RUST_TARGET)/)release
# The C library has its own directory, so that nothing built with the command's crates replaces it.
built = $(CARGO_TARGET_DIR)/capi/$(release)
archive = $(built)/sealed/libpwsrx.a
command = $(CARGO_TARGET_DIR)/$(release)/pwsrx
public_headers := $(notdir $(wildcard include/*))
library_pages := $(notdir $(wildcard man/*.3))
sources := Cargo.toml $(wildcard Cargo.lock) build.rs $(shell find src -name '*.rs')

.PHONY: all lib command install install-lib install-command uninstall stage demo test test-rust
.PHONY: test-c test-ofono test-modemmanager bench dist header completions clean
.DELETE_ON_ERROR:

all: $(parts)

# These depend on real files, so that `sudo make install` after `make` needs no cargo.
lib: $(archive) $(built)/notices/crates.txt
command: $(command)-notices/crates.txt

# Without an rlib among the crate types, cargo can use link-time optimisation. libgcc_s has no
# archive, so `cc -static` fails if it is named; the compiler adds whichever unwinder suits the link.
$(built)/static-libs: $(filter-out src/bin/%,$(sources))
	@mkdir -p $(@D)
	$(cargo_build) --target-dir $(CARGO_TARGET_DIR)/capi --lib --crate-type cdylib,staticlib \
	    -- $(link_args) --print native-static-libs=$@.txt >$(built)/messages.json
	sed 's/-lgcc_s *//' $@.txt >$@

# The static library exports what the shared one does, and nothing else.
$(archive): $(built)/static-libs packaging/seal-archive.sh
	@mkdir -p $(@D)
	CC="$(CC)" OBJCOPY="$(OBJCOPY)" AR="$(AR)" packaging/seal-archive.sh $(built)/libpwsrx.a $@ \
	    $$($(NM) -D --defined-only $(built)/libpwsrx.so | grep -o '\<pwsrx_[a-z0-9_]*')

$(built)/notices/crates.txt: $(built)/static-libs packaging/notices.sh
	CARGO="$(CARGO)" packaging/notices.sh $(built)/messages.json $(@D) $(cargo_options)

$(command).json: $(sources)
	@mkdir -p $(@D)
	$(cargo_build) --target-dir $(CARGO_TARGET_DIR) --features cli --bin pwsrx -- $(link_args) >$@

$(command)-notices/crates.txt: $(command).json packaging/notices.sh
	CARGO="$(CARGO)" packaging/notices.sh $< $(@D) $(cargo_options) --features cli

# $(call fill,NAME,DIRECTORY) fills in pkgconfig/NAME.in, and installs it in LIBDIR/DIRECTORY.
fill = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@ABI_VERSION@|$(ABI_VERSION)|' \
    -e 's|@LIBDIR@|$(libdir)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
    -e "s|@STATIC_LIBS@|$$(cat $(built)/static-libs)|" \
    -e 's|^libdir=$(PREFIX)/|libdir=$${exec_prefix}/|' \
    -e 's|^includedir=$(PREFIX)/|includedir=$${prefix}/|' \
    pkgconfig/$(1).in >"$(DESTDIR)$(libdir)/$(2)/$(1)" && chmod 644 "$(DESTDIR)$(libdir)/$(2)/$(1)"

install: $(addprefix install-,$(parts))

install-lib: lib
	install -d "$(DESTDIR)$(libdir)/pkgconfig" "$(DESTDIR)$(libdir)/cmake/pwsrx" \
	    "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(MANDIR)/man3" "$(DESTDIR)$(DOCDIR)/library-notices"
	install -m 755 $(built)/libpwsrx.so "$(DESTDIR)$(libdir)/libpwsrx.so.$(ABI_VERSION)"
	ln -sf libpwsrx.so.$(ABI_VERSION) "$(DESTDIR)$(libdir)/libpwsrx.so.1"
	ln -sf libpwsrx.so.$(ABI_VERSION) "$(DESTDIR)$(libdir)/libpwsrx.so"
	install -m 644 $(archive) "$(DESTDIR)$(libdir)"
	install -m 644 $(addprefix include/,$(public_headers)) "$(DESTDIR)$(INCLUDEDIR)"
	set -e; for page in $(library_pages); do to="$(DESTDIR)$(MANDIR)/man3/$$page"; \
	    if [ -L man/$$page ]; then ln -sf $$(readlink man/$$page) "$$to"; \
	    else install -m 644 man/$$page "$$to"; fi; done
	install -m 644 LICENSE-* $(built)/notices/* "$(DESTDIR)$(DOCDIR)/library-notices"
	$(call fill,pwsrx.pc,pkgconfig)
	$(call fill,pwsrx-config.cmake,cmake/pwsrx)
	$(call fill,pwsrx-config-version.cmake,cmake/pwsrx)

install-command: command
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1" "$(DESTDIR)$(DOCDIR)/command-notices" \
	    "$(DESTDIR)$(BASH_COMPLETION_DIR)" "$(DESTDIR)$(ZSH_COMPLETION_DIR)" \
	    "$(DESTDIR)$(FISH_COMPLETION_DIR)"
	install -m 755 $(command) "$(DESTDIR)$(BINDIR)"
	install -m 644 man/pwsrx.1 "$(DESTDIR)$(MANDIR)/man1"
	install -m 644 LICENSE-* $(command)-notices/* "$(DESTDIR)$(DOCDIR)/command-notices"
	install -m 644 completions/pwsrx.bash "$(DESTDIR)$(BASH_COMPLETION_DIR)/pwsrx"
	install -m 644 completions/_pwsrx "$(DESTDIR)$(ZSH_COMPLETION_DIR)"
	install -m 644 completions/pwsrx.fish "$(DESTDIR)$(FISH_COMPLETION_DIR)"

uninstall:
	for file in libpwsrx.so libpwsrx.so.1 libpwsrx.so.$(ABI_VERSION) libpwsrx.a pkgconfig/pwsrx.pc \
	    cmake/pwsrx/pwsrx-config.cmake cmake/pwsrx/pwsrx-config-version.cmake; do \
	    rm -f "$(DESTDIR)$(libdir)/$$file"; done
	for file in $(public_headers); do rm -f "$(DESTDIR)$(INCLUDEDIR)/$$file"; done
	rm -f "$(DESTDIR)$(MANDIR)/man1/pwsrx.1" "$(DESTDIR)$(BINDIR)/pwsrx"
	for file in $(library_pages); do rm -f "$(DESTDIR)$(MANDIR)/man3/$$file"; done
	rm -f "$(DESTDIR)$(BASH_COMPLETION_DIR)/pwsrx" "$(DESTDIR)$(ZSH_COMPLETION_DIR)/_pwsrx" \
	    "$(DESTDIR)$(FISH_COMPLETION_DIR)/pwsrx.fish"
	rm -rf "$(DESTDIR)$(DOCDIR)/library-notices" "$(DESTDIR)$(DOCDIR)/command-notices"
	for folder in "$(DESTDIR)$(libdir)/cmake/pwsrx" "$(DESTDIR)$(DOCDIR)"; do \
	    if [ -d "$$folder" ] && [ -z "$$(ls -A "$$folder")" ]; then rmdir "$$folder"; fi; done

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
c_tests += $(programs)/ffi-tests/wrapper-no-exceptions $(programs)/ffi-tests/oai
readme_examples := $(addprefix $(programs)/examples-c/readme-,$(shell awk '/^```c$$/ { print ++n }' README.md))

stage: $(staged_pc)

$(staged_pc): $(archive) $(built)/notices/crates.txt $(wildcard include/* pkgconfig/*)
	@$(MAKE) -s install-lib DESTDIR=$(stage) PREFIX= LIBDIR=/lib INCLUDEDIR=/include \
	    MANDIR=/man DOCDIR=/doc

$(programs)/%: %.c $(headers) $(staged_pc)
	@mkdir -p $(@D)
	$(CC) -std=c11 $(warnings) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $< $(pwsrx_flags)

$(programs)/%: %.cpp $(headers) $(staged_pc)
	@mkdir -p $(@D)
	$(CXX) -std=c++14 $(warnings) $(CPPFLAGS) $(CXXFLAGS) $(LDFLAGS) -pthread -o $@ $< $(pwsrx_flags)

$(programs)/%-no-exceptions: %.cpp $(headers) $(staged_pc)
	@mkdir -p $(@D)
	$(CXX) -std=c++14 -fno-exceptions -fno-rtti $(warnings) $(CPPFLAGS) $(CXXFLAGS) $(LDFLAGS) \
	    -o $@ $< $(pwsrx_flags)

# The adapter for OpenAirInterface, with stand-ins for its UE, its log and the system's clock. The
# clock has the second name on 32-bit targets with a 64-bit time_t.
$(programs)/ffi-tests/oai: $(wildcard ffi-tests/oai/*.c examples-c/oai/*.c) $(headers) $(staged_pc)
	@mkdir -p $(@D)
	$(CC) -std=c11 $(warnings) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -Iffi-tests/oai \
	    -Wl,--wrap=clock_gettime,--wrap=__clock_gettime64 -o $@ $(filter %.c,$^) $(pwsrx_flags)

# The README's nth block of C.
$(programs)/examples-c/readme-%: README.md $(staged_pc)
	@mkdir -p $(@D)
	awk '/^```/ { inside = /^```c$$/ && ++n == $*; next } inside' $< >$@.c
	$(CC) -std=c11 $(warnings) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $@.c $(pwsrx_flags)

demo: $(programs)/examples-c/demo
	$< examples-c/etws-and-cmas.hex

test: test-rust test-c

test-rust:
	$(CARGO) test $(CARGO_FLAGS) $(test_features)

# TEST_RUNNER is a command to run each program under, such as valgrind.
c_test_runs := $(addsuffix .run,$(c_tests))
.PHONY: $(c_test_runs)
$(c_test_runs): %.run: %
	$(TEST_RUNNER) $<

test-c: $(c_test_runs) $(examples) $(readme_examples)
	TEST_RUNNER="$(TEST_RUNNER)" ffi-tests/examples.sh $(programs)/examples-c readme

test-ofono: $(programs)/examples-c/cbm
	ffi-tests/ofono.py $<

# MODEMMANAGER_ROOT is a folder of unpacked packages, for a system whose own is older than 1.24.
test-modemmanager: $(programs)/examples-c/cbm
	ffi-tests/modemmanager.py $< $(MODEMMANAGER_ROOT)

bench: $(programs)/benches/calls command
	$<
	benches/replay.sh $(command)

header:
	PWSRX_WRITE_HEADER=1 $(CARGO) test $(CARGO_FLAGS) --test header
	man/pages.py write

completions:
	$(CARGO) build $(CARGO_FLAGS) --target-dir $(CARGO_TARGET_DIR) --features cli --bin pwsrx
	completions/generate.py $(CARGO_TARGET_DIR)/debug/pwsrx

# The archives come from the latest commit, and are the same octets each time.
dist_name = pwsrx-$(VERSION)
dist_dir = $(CARGO_TARGET_DIR)/dist
dist_tar = tar -C $(dist_dir) --sort=name --owner=0 --group=0 --numeric-owner --mode=go=rX \
    --mtime=@$$(git log -1 --format=%ct) --use-compress-program='gzip -n' -cf
dist:
	rm -rf $(dist_dir)
	mkdir -p $(dist_dir)/$(dist_name)
	git archive HEAD | tar -x -C $(dist_dir)/$(dist_name)
	$(dist_tar) $(dist_dir)/$(dist_name).tar.gz $(dist_name)
	cd $(dist_dir)/$(dist_name) && $(CARGO) vendor $(CARGO_FLAGS) --respect-source-config --quiet
	mkdir $(dist_dir)/$(dist_name)/.cargo
	printf '%s\n' '[source.crates-io]' 'replace-with = "vendored"' '[source.vendored]' \
	    'directory = "vendor"' >$(dist_dir)/$(dist_name)/.cargo/config.toml
	$(dist_tar) $(dist_dir)/$(dist_name)-vendored.tar.gz $(dist_name)
	rm -rf $(dist_dir)/$(dist_name)
	@ls $(dist_dir)/*.tar.gz

clean:
	rm -rf $(CARGO_TARGET_DIR)
