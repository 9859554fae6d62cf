# SPDX-License-Identifier: GPL-2.0-or-later
# Each selftests/DIR/test_NAME.c is a cmocka program; the other C files there support them.
SANITIZE := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
# Rows of cases leave out the fields that they do not need.
TEST_FLAGS := -DNDN_CHECKED -Wno-missing-field-initializers -Wno-unused-parameter
TEST_SRC := $(wildcard selftests/*/test_*.c)
SUPPORT_SRC := $(filter-out $(TEST_SRC) %.bpf.c,$(wildcard selftests/support/*.c))
TEST_PROGRAMS := $(TEST_SRC:%.c=$(BUILD)/%)
TESTED_SRC := $(filter-out user/cli/main.c,$(HOST_SRC)) $(SUPPORT_SRC)

.PHONY: test test-kernels test-programs lint

test:
	@scripts/setup.sh test
	@$(MAKE) --no-print-directory -j$$(nproc) all test-programs
	@BUILD=$(BUILD) selftests/run.sh $(TESTS)

# Emulation is too slow for "make test", which only loads the programs on Linux 6.1.
# The VLAN test starts a guest of its own.
VM_TESTS ?= packet/ veth/ mgmt/ http/test_metrics lab/test_lab bench/test_traffic \
	bench/test_pit_flood $(filter-out %_vlan.sh,$(wildcard selftests/faces/test_*.sh))
test-kernels: all test-programs
	@BUILD=$(BUILD) VM_SECONDS=10800 VM_SERIES='6.1 6.12' VM_TESTS='$(VM_TESTS)' \
		selftests/vm/test_kernels.sh
	@BUILD=$(BUILD) selftests/run.sh test_virtio test_vlan

test-programs: $(TEST_PROGRAMS)

lint: $(SKELETONS)
	@HOST_FLAGS="$(HOST_FLAGS)" BPF_FLAGS="$(BPF_FLAGS)" TEST_FLAGS="$(TEST_FLAGS)" \
		scripts/lint.sh $(FILES)

$(BUILD)/sanitized/%.o: %.c | $(SKELETONS)
	$(call say,CC)
	@mkdir -p $(@D)
	$(Q)$(CC) $(HOST_FLAGS) $(TEST_FLAGS) $(SANITIZE) -MMD -MP -c -o $@ $<

$(BUILD)/sanitized/libtested.a: $(TESTED_SRC:%.c=$(BUILD)/sanitized/%.o)
	$(call say,AR)
	$(Q)rm -f $@ && $(AR) qcsT $@ $^

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/sanitized/%.o $(BUILD)/sanitized/libtested.a
	$(call say,LINK)
	@mkdir -p $(@D)
	$(Q)$(CC) $(SANITIZE) -Wl,--as-needed -o $@ $^ $(LIBS) -lcmocka
