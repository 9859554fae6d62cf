# SPDX-License-Identifier: GPL-2.0-or-later
# Each selftests/fuzz/fuzz_NAME.c is a libFuzzer target. Only the code under test is compiled again,
# with sanitizers and coverage; the linker takes what else a target needs from the plain build.
FUZZ_FLAGS := -O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_TARGET_SRC := $(wildcard selftests/fuzz/fuzz_*.c)
FUZZ_PROGRAMS := $(FUZZ_TARGET_SRC:selftests/fuzz/%.c=$(BUILD)/fuzz/%)
FUZZ_SUPPORT_SRC := $(filter-out $(FUZZ_TARGET_SRC),$(wildcard selftests/fuzz/*.c)) \
	$(filter-out %.bpf.c,$(wildcard selftests/support/*.c))

fuzzed = $(patsubst %.c,$(BUILD)/fuzz/%.o,$(wildcard $(1)))
$(BUILD)/fuzz/fuzz_pipeline $(BUILD)/fuzz/fuzz_reassembly: \
	$(call fuzzed,$(PIPELINE_SRC) user/datapath/host.c)
$(BUILD)/fuzz/fuzz_names: $(call fuzzed,$(addprefix user/ndn/,tlv.c name.c uri.c packet.c message.c))
$(BUILD)/fuzz/fuzz_topology: $(call fuzzed,$(addprefix user/plan/,load.c draft*.c read_*.c roster.c \
	topology.c xml.c) $(addprefix user/util/,csv.c markup.c text.c utf8.c))
$(BUILD)/fuzz/fuzz_management: $(call fuzzed,user/ndn/*.c user/mgmt/dispatch.c user/agent/face_uri.c)
$(BUILD)/fuzz/fuzz_agents: $(call fuzzed,user/coop/*.c user/agent/ego_list.c user/agent/hmac.c)
$(BUILD)/fuzz/fuzz_config: $(call fuzzed,user/agent/config.c user/agent/config_*.c \
	user/agent/face_record.c user/agent/face_uri.c user/rib/route_file.c user/util/text.c \
	user/datapath/scheme.c user/ndn/uri.c user/coop/popularity.c)

# All but the readers of text files take TLV elements.
$(filter-out %_topology %_config,$(FUZZ_PROGRAMS)): $(BUILD)/host/selftests/fuzz/tlv_mutator.o

.PHONY: fuzz-programs
test-programs fuzz-programs: $(FUZZ_PROGRAMS)

$(BUILD)/fuzz/%.o: %.c | $(SKELETONS)
	$(call say,FUZZ)
	@mkdir -p $(@D)
	$(Q)$(CLANG) $(HOST_FLAGS) $(TEST_FLAGS) $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<

$(FUZZ_SUPPORT_SRC:%.c=$(BUILD)/host/%.o): HOST_FLAGS += $(TEST_FLAGS)

$(BUILD)/fuzz/libplain.a: $(patsubst %.c,$(BUILD)/host/%.o,$(FUZZ_SUPPORT_SRC) \
		$(filter-out user/cli/main.c,$(HOST_SRC)))
	$(call say,AR)
	@mkdir -p $(@D)
	$(Q)rm -f $@ && $(AR) qcsT $@ $^

$(FUZZ_PROGRAMS): $(BUILD)/fuzz/%: $(BUILD)/fuzz/selftests/fuzz/%.o $(BUILD)/fuzz/libplain.a
	$(call say,LINK)
	$(Q)$(CLANG) $(FUZZ_FLAGS) -fsanitize=fuzzer -Wl,--as-needed -o $@ $(filter %.o,$^) \
		$(BUILD)/host/selftests/fuzz/harness.o $(BUILD)/fuzz/libplain.a $(LIBS) -lcmocka
