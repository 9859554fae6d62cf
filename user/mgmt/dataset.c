// SPDX-License-Identifier: GPL-2.0-or-later
/* Status datasets: each is a snapshot under a new version, kept while it is being fetched. */
#include <sys/param.h>
#include <utlist.h>

#include "user/agent/part.h"
#include "user/mgmt/dispatch.h"
#include "user/util/clock.h"

#define SEGMENT_BYTES 8000
#define STEM_BYTES_MAX 512 /* Leaves room for a segment in a packet. */
#define IDLE_MS 10000
#define KEPT_PER_FACE_MAX 16
#define KEPT_MAX 1024
#define KEPT_BYTES_MAX (256 << 20)
/* A snapshot that took this long serves ordinary users for REUSE_FACTOR times what it took. */
#define COSTLY_NS 20000000
#define REUSE_FACTOR 20

struct snapshot {
	struct snapshot *prev, *next; /* The one used longest ago comes first. */
	uint64_t face_id, version;
	uint64_t used_ns, reusable_until_ns;
	char *content;
	size_t len;
	struct span stem; /* Its name without the version. */
	uint8_t stem_bytes[];
};

struct datasets {
	struct snapshot *snapshots;
	size_t count, bytes;
	uint64_t last_version;
	struct event *sweep;
};

static const struct agent_part datasets_part;

static void snapshot_drop(struct datasets *all, struct snapshot *snapshot)
{
	DL_DELETE(all->snapshots, snapshot);
	all->count--;
	all->bytes -= snapshot->len;
	free(snapshot->content);
	free(snapshot);
}

static void sweep_schedule(struct datasets *all)
{
	struct timeval wait = timeval_of_ms(IDLE_MS / 2);

	if (all->snapshots && !evtimer_pending(all->sweep, NULL))
		evtimer_add(all->sweep, &wait);
}

static void on_sweep(UNUSED_EVENT, void *context)
{
	struct datasets *all = context;
	struct snapshot *snapshot, *next;

	DL_FOREACH_SAFE(all->snapshots, snapshot, next)
		if (monotonic_ns() >
		    MAX(snapshot->used_ns + IDLE_MS * 1000000ULL, snapshot->reusable_until_ns))
			snapshot_drop(all, snapshot);
	sweep_schedule(all);
}

/* A face that asks and asks displaces its own snapshots first. */
static void room_make(struct datasets *all, uint64_t face_id)
{
	struct snapshot *snapshot, *next, *oldest_own = NULL;
	unsigned int own = 0;

	DL_FOREACH(all->snapshots, snapshot)
		if (snapshot->face_id == face_id && snapshot->reusable_until_ns < monotonic_ns() &&
		    !own++)
			oldest_own = snapshot;
	if (own >= KEPT_PER_FACE_MAX)
		snapshot_drop(all, oldest_own);
	DL_FOREACH_SAFE(all->snapshots, snapshot, next)
		if (all->count >= KEPT_MAX || all->bytes > KEPT_BYTES_MAX)
			snapshot_drop(all, snapshot);
}

static bool snapshot_fill(struct snapshot *snapshot, const struct mgmt_request *request,
			  mgmt_lister *list)
{
	FILE *out = open_memstream(&snapshot->content, &snapshot->len);
	uint64_t start_ns = monotonic_ns(), cost_ns;
	bool complete;

	if (!out)
		return false;
	list(request, out);
	complete = !ferror(out);
	cost_ns = monotonic_ns() - start_ns;
	if (cost_ns > COSTLY_NS)
		snapshot->reusable_until_ns = start_ns + REUSE_FACTOR * cost_ns;
	return !fclose(out) && complete;
}

static struct snapshot *snapshot_take(struct datasets *all, const struct mgmt_request *request,
				      struct span stem, mgmt_lister *list)
{
	struct snapshot *snapshot = calloc(1, sizeof(*snapshot) + stem.len);

	room_make(all, request->face->id);
	if (!snapshot || !snapshot_fill(snapshot, request, list)) {
		free(snapshot ? snapshot->content : NULL);
		free(snapshot);
		return NULL;
	}
	snapshot->stem =
		(struct span){ memcpy(snapshot->stem_bytes, stem.data, stem.len), stem.len };
	snapshot->face_id = request->face->id;
	snapshot->version = all->last_version = MAX(unix_time_ms(), all->last_version + 1);
	DL_APPEND(all->snapshots, snapshot);
	all->count++;
	all->bytes += snapshot->len;
	sweep_schedule(all);
	return snapshot;
}

/* Version 0 asks for one that may be reused. */
static struct snapshot *snapshot_find(const struct datasets *all, struct span stem,
				      uint64_t version)
{
	struct snapshot *snapshot, *found = NULL;
	uint64_t now_ns = monotonic_ns();

	DL_FOREACH(all->snapshots, snapshot)
		if ((version ? snapshot->version == version
			     : snapshot->reusable_until_ns > now_ns) &&
		    span_equal(snapshot->stem, stem) &&
		    (!found || snapshot->version > found->version))
			found = snapshot;
	return found;
}

static void segment_send(const struct mgmt_request *request, const struct snapshot *snapshot,
			 uint64_t segment)
{
	uint64_t last = snapshot->len ? (snapshot->len - 1) / SEGMENT_BYTES : 0;
	size_t at = segment * SEGMENT_BYTES;
	uint8_t buffer[16];
	struct tlv_writer final = TLV_WRITER(buffer);
	struct name_buf name;

	/* Clients ask ahead before they know the end, and would take a Nack for a failure. */
	if (segment > last)
		return;
	name_set(&name, snapshot->stem);
	name_append_number(&name, TLV_VERSION_COMPONENT, snapshot->version);
	name_append_number(&name, TLV_SEGMENT_COMPONENT, segment);
	tlv_put_nni(&final, TLV_SEGMENT_COMPONENT, last);
	mgmt_send(request->agent, request->face, request->message.link.pit_token,
		  &(struct data){ .name = name_span(&name),
				  .final_block = tlv_written(&final),
				  .content = { (uint8_t *)snapshot->content + at,
					       MIN(snapshot->len - at, SEGMENT_BYTES) } });
}

void mgmt_dataset_serve(const struct mgmt_request *request, mgmt_lister *list)
{
	struct datasets *all = part_state(request->agent, &datasets_part);
	struct span stem = request->message.interest.name, suffix = request->suffix;
	struct snapshot *snapshot = NULL;
	uint64_t version, segment = 0;

	stem.len -= suffix.len;
	if (!suffix.len && stem.len <= STEM_BYTES_MAX) {
		snapshot = request->face->privileged ? NULL : snapshot_find(all, stem, 0);
		snapshot = snapshot ?: snapshot_take(all, request, stem, list);
	} else if (name_take_number(&suffix, TLV_VERSION_COMPONENT, &version) && version) {
		name_take_number(&suffix, TLV_SEGMENT_COMPONENT, &segment);
		snapshot = suffix.len ? NULL : snapshot_find(all, stem, version);
	}
	if (!snapshot) {
		mgmt_nack(request, NACK_NO_ROUTE);
		return;
	}
	snapshot->used_ns = monotonic_ns();
	DL_DELETE(all->snapshots, snapshot);
	DL_APPEND(all->snapshots, snapshot);
	segment_send(request, snapshot, segment);
}

static int datasets_open(struct agent *agent, void *state)
{
	struct datasets *all = state;

	all->sweep = evtimer_new(agent->events, on_sweep, all);
	return all->sweep ? 0 : agent_no_memory();
}

static void datasets_close(UNUSED struct agent *agent, void *state)
{
	struct datasets *all = state;
	struct snapshot *snapshot, *next;

	DL_FOREACH_SAFE(all->snapshots, snapshot, next)
		snapshot_drop(all, snapshot);
	agent_event_free(all->sweep);
}

static const struct agent_part datasets_part = {
	.state_size = sizeof(struct datasets),
	.open = datasets_open,
	.close = datasets_close,
};
AGENT_PART(datasets_part);
