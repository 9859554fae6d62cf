// SPDX-License-Identifier: GPL-2.0-or-later
/* status/general. */
#include "user/agent/part.h"
#include "user/datapath/inspect.h"
#include "user/mgmt/face_status.h"
#include "user/util/clock.h"

enum {
	STATUS_VERSION = 128,
	STATUS_START_TIME = 129,
	STATUS_CURRENT_TIME = 130,
	STATUS_NAME_TREE_ENTRIES = 131,
	STATUS_FIB_ENTRIES = 132,
	STATUS_PIT_ENTRIES = 133,
	STATUS_MEASUREMENTS = 134,
	STATUS_CS_ENTRIES = 135,
	STATUS_SATISFIED = 153,
	STATUS_UNSATISFIED = 154,
};

struct status {
	uint64_t start_ms;
	struct ndn_face_counters departed; /* The packets of faces that have gone. */
};

static const struct agent_part status_part;

static void packets_add(struct ndn_face_counters *sum, const struct agent *agent,
			const struct face *face)
{
	struct ndn_face_counters traffic;

	if (kernel_face_counters(&agent->kernel, face->slot, &traffic))
		return;
	for (unsigned int kind = 0; kind < NDN_KIND_COUNT; kind++) {
		sum->in.packets[kind] += traffic.in.packets[kind];
		sum->out.packets[kind] += traffic.out.packets[kind];
	}
}

void mgmt_status_general(const struct mgmt_request *request, FILE *out)
{
	const struct agent *agent = request->agent;
	const struct status *status = part_state(agent, &status_part);
	struct ndn_face_counters traffic = status->departed;
	struct ndn_counters counters = { 0 };
	uint8_t buffer[512];
	struct tlv_writer w = TLV_WRITER(buffer);

	for (const struct face *face = agent->router.faces; face; face = face_next(face))
		packets_add(&traffic, agent, face);
	kernel_counters(&agent->kernel, &counters);
	tlv_put(&w, STATUS_VERSION, SPAN_LITERAL("ndnxdp-" NDNXDP_VERSION));
	tlv_put_nni(&w, STATUS_START_TIME, status->start_ms);
	tlv_put_nni(&w, STATUS_CURRENT_TIME, unix_time_ms());
	tlv_put_nni(&w, STATUS_NAME_TREE_ENTRIES, 0);
	tlv_put_nni(&w, STATUS_FIB_ENTRIES, agent->router.rib.entries.count);
	tlv_put_nni(&w, STATUS_PIT_ENTRIES, inspect_pit_count(&agent->kernel.tables));
	tlv_put_nni(&w, STATUS_MEASUREMENTS, 0);
	tlv_put_nni(&w, STATUS_CS_ENTRIES, inspect_cs_count(&agent->kernel.tables));
	face_status_put_packets(&w, &traffic);
	tlv_put_nni(&w, STATUS_SATISFIED,
		    counters.value[NDN_CS_HIT] + counters.value[NDN_DATA_FORWARDED]);
	tlv_put_nni(&w, STATUS_UNSATISFIED, counters.value[NDN_PIT_EXPIRED]);
	mgmt_write(out, &w);
}

static void status_start(UNUSED struct agent *agent, void *state)
{
	((struct status *)state)->start_ms = unix_time_ms();
}

static void status_face_event(struct agent *agent, void *state, struct face *face,
			      enum face_event event)
{
	if (event == FACE_DESTROYED)
		packets_add(&((struct status *)state)->departed, agent, face);
}

static const struct agent_part status_part = {
	.state_size = sizeof(struct status),
	.start = status_start,
	.face_event = status_face_event,
};
AGENT_PART(status_part);
