# SPDX-License-Identifier: GPL-2.0-or-later
VERSION := 0.1.0
BUILD ?= build
CLANG ?= clang
BPFTOOL ?= $(or $(shell command -v bpftool),/usr/sbin/bpftool)
CFLAGS ?= -O2 -g
Q := $(if $(V),,@)
say = $(if $(V),,@printf '  %-6s %s\n' $(1) $@)

PACKAGES := libbpf libelf zlib igraph jansson libevent_core libevent_extra libmnl nettle \
	yaml-0.1 libpcap
WARNINGS := -Wall -Wextra -Werror -Wshadow -Wstrict-prototypes
# The pipeline reads packet bytes as words, like the kernel, hence no strict aliasing.
COMMON_FLAGS := -std=gnu11 -iquote . -fno-strict-aliasing $(WARNINGS)
HOST_FLAGS = $(COMMON_FLAGS) -iquote $(BUILD) -D_GNU_SOURCE -DNDNXDP_VERSION='"$(VERSION)"' -pthread \
	$(patsubst -I%,-isystem %,$(shell pkg-config --silence-errors --cflags $(PACKAGES)))
BPF_FLAGS = $(COMMON_FLAGS) -target bpf -mcpu=v3 -O2 -g -DNDN_ARCH_$(shell uname -m) \
	-fdebug-prefix-map=$(CURDIR)=. -idirafter /usr/include/$(shell $(CC) -print-multiarch)
LIBS = $(shell pkg-config --silence-errors --libs $(PACKAGES)) -lm -pthread

# The pipeline is compiled twice. Only its entry points belong to one side.
ENTRY_SRC := $(wildcard bpf/*.bpf.c)
PIPELINE_SRC := $(filter-out $(ENTRY_SRC),$(wildcard bpf/*.c bpf/*/*.c maps/*.c))
# user/DIR/NAME.bpf.c is a BPF object of its own, such as a load generator.
TOOL_BPF_SRC := $(wildcard user/*/*.bpf.c)
USER_SRC := $(filter-out $(TOOL_BPF_SRC),$(wildcard user/*/*.c))
HOST_SRC := $(USER_SRC) $(PIPELINE_SRC)
ROUTER_OBJ := $(if $(ENTRY_SRC),$(BUILD)/ndnxdp.bpf.o)
SKELETONS := $(ROUTER_OBJ:.bpf.o=.skel.h) $(TOOL_BPF_SRC:%.bpf.c=$(BUILD)/%.skel.h)

.PHONY: all clean demo
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/ndnxdp $(ROUTER_OBJ)

$(BUILD)/ndnxdp: $(USER_SRC:%.c=$(BUILD)/host/%.o) $(BUILD)/host/pipeline.o
	$(call say,LINK)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@ $^ $(LIBS)

$(BUILD)/host/%.o: %.c | $(SKELETONS)
	$(call say,CC)
	@mkdir -p $(@D)
	$(Q)$(CC) $(HOST_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/bpf/%.o: %.c
	$(call say,BPF)
	@mkdir -p $(@D)
	$(Q)$(CLANG) $(BPF_FLAGS) -MMD -MP -c -o $@ $<

# One unit for each side, so that the hot path is inlined across files.
unit = $(addprefix -include ,$(1)) -MMD -MP -c -o $@ -x c /dev/null

$(BUILD)/host/pipeline.o: $(PIPELINE_SRC)
	$(call say,CC)
	@mkdir -p $(@D)
	$(Q)$(CC) $(HOST_FLAGS) $(CPPFLAGS) $(CFLAGS) -O3 $(call unit,$(PIPELINE_SRC))

$(BUILD)/bpf/router.o: $(ENTRY_SRC) $(PIPELINE_SRC)
	$(call say,BPF)
	@mkdir -p $(@D)
	$(Q)$(CLANG) $(BPF_FLAGS) $(call unit,$(PIPELINE_SRC) $(ENTRY_SRC))

$(BUILD)/ndnxdp.bpf.o: $(BUILD)/bpf/router.o
	$(call say,LINK)
	$(Q)$(BPFTOOL) gen object $@ $<

$(BUILD)/user/%.bpf.o: $(BUILD)/bpf/user/%.bpf.o
	$(call say,LINK)
	@mkdir -p $(@D)
	$(Q)$(BPFTOOL) gen object $@ $^

$(BUILD)/%.skel.h: $(BUILD)/%.bpf.o
	$(call say,SKEL)
	$(Q)$(BPFTOOL) gen skeleton $< name $(notdir $*)_bpf > $@

demo:
	@scripts/setup.sh demo
	@$(MAKE) --no-print-directory -j$$(nproc) all
	@scripts/demo.sh

clean:
	rm -rf $(BUILD)

include $(wildcard */*.mk)
-include $(shell find $(BUILD) -name '*.d' -type f 2>/dev/null)
