// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/trace.h"

#include <bpf/libbpf.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "user/util/log.h"

#define LEASE_NS 2000000000ULL
#define POLL_MS 200

struct trace {
	struct ndn_trace_filter *filter;
	struct ring_buffer *ring;
	int lock;
	uint64_t start_ns;
	trace_handler handler;
	void *context;
};

static void lease_renew(struct trace *trace)
{
	__atomic_store_n(&trace->filter->until_ns, monotonic_ns() + LEASE_NS, __ATOMIC_RELEASE);
}

/* A busy ring never lets the poll return, so each record renews the lease if that is due. */
static int on_record(void *context, void *data, size_t size)
{
	const struct ndn_trace_record *record = data;
	const uint8_t *bytes = (const uint8_t *)(record + 1);
	struct trace *trace = context;

	if (size < sizeof(*record) + record->frame_len + record->name_len ||
	    record->time_ns < trace->start_ns)
		return 0;
	if (trace->filter->until_ns < record->time_ns + LEASE_NS / 2)
		lease_renew(trace);
	return trace->handler(trace->context, &(struct trace_event){ record,
								     { bytes, record->frame_len },
								     { bytes + record->frame_len,
								       record->name_len } });
}

/* The folder of the pins serves as the lock, so there is no file to leave behind. */
static int trace_lock(const char *state)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/" KERNEL_PIN_FOLDER, state);
	fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return fail(-errno, "cannot open %s: %s", path, strerror(errno));
	if (!flock(fd, LOCK_EX | LOCK_NB))
		return fd;
	close(fd);
	return fail(-EBUSY, "the router in %s is being traced already; end that trace first",
		    state);
}

struct trace *trace_open(struct kernel *kernel, const char *state, struct span prefix,
			 uint16_t face, trace_handler handler, void *context)
{
	int lock = trace_lock(state);
	struct trace *trace;

	if (lock < 0)
		return NULL;
	trace = calloc(1, sizeof(*trace));
	if (trace)
		trace->ring = ring_buffer__new(kernel_map_fd(kernel, "ndn_trace"), on_record, trace,
					       NULL);
	if (!trace || !trace->ring) {
		log_error("cannot read the trace: %s", strerror(errno));
		free(trace);
		close(lock);
		return NULL;
	}
	trace->filter = &kernel->tables.settings->trace;
	trace->lock = lock;
	trace->start_ns = monotonic_ns();
	trace->handler = handler;
	trace->context = context;
	*trace->filter = (struct ndn_trace_filter){
		.prefix_hash = tables_hash_name(&kernel->tables, prefix.data, prefix.len),
		.prefix_len = prefix.len,
		.face = face,
	};
	lease_renew(trace);
	return trace;
}

int trace_poll(struct trace *trace)
{
	int handled;

	lease_renew(trace);
	handled = ring_buffer__poll(trace->ring, POLL_MS);
	return handled < 0 && handled != -EINTR ? handled : 0;
}

void trace_close(struct trace *trace)
{
	if (!trace)
		return;
	trace->filter->until_ns = 0;
	ring_buffer__free(trace->ring);
	close(trace->lock);
	free(trace);
}
