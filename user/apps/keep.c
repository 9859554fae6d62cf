// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/keep.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "user/apps/object.h"
#include "user/util/log.h"

static const char *folder(void)
{
	return secure_getenv("TMPDIR") ?: "/var/tmp";
}

static int file_failed(void)
{
	return fail(-EIO, "cannot keep a copy in %s: %s; name another folder with TMPDIR", folder(),
		    strerror(errno));
}

static int segment_write(void *store, uint64_t segment, struct tlv_writer *w)
{
	const struct keeper *keeper = store;
	off_t start = segment ? keeper->ends[segment - 1] : 0;
	size_t len = keeper->ends[segment] - start;
	uint8_t wire[NDN_PACKET_MAX];

	if (fflush(keeper->packets) ||
	    pread(fileno(keeper->packets), wire, len, start) != (ssize_t)len)
		return file_failed();
	tlv_put_raw(w, (struct span){ wire, len });
	return 0;
}

/* A ping asks after the producer, and a copy is no sign of that. */
static int keeper_answer(struct uplink *uplink, const struct message *interest, void *context)
{
	struct keeper *keeper = context;
	const struct link_headers refusal = { .pit_token = interest->link.pit_token,
					      .nack = true,
					      .nack_reason = NACK_NO_ROUTE };
	struct name_buf ping;

	object_name(&ping, keeper->producer.prefix, TLV_GENERIC_COMPONENT, OBJECT_PING);
	if (keeper->producer.segments &&
	    !name_starts_with(interest->interest.name, name_span(&ping)))
		return producer_answer(uplink, interest, &keeper->producer);
	keeper->producer.refused++;
	uplink_send_packet(uplink, &refusal, interest->packet);
	return 0;
}

int keeper_open(struct keeper *keeper, struct uplink *uplink, struct span object)
{
	char path[PATH_MAX];
	uint64_t version;
	int fd;

	*keeper = (struct keeper){ .producer = { .prefix = object,
						 .object = object,
						 .write_segment = segment_write,
						 .store = keeper } };
	name_take_last_number(&keeper->producer.prefix, TLV_VERSION_COMPONENT, &version);
	snprintf(path, sizeof(path), "%s/ndnxdp-keep.XXXXXX", folder());
	fd = mkostemp(path, O_CLOEXEC);
	if (fd < 0)
		return file_failed();
	unlink(path);
	keeper->packets = fdopen(fd, "w+");
	if (!keeper->packets) {
		close(fd);
		return file_failed();
	}
	uplink_set_handler(uplink, keeper_answer, keeper);
	return 0;
}

int keeper_add(struct keeper *keeper, const struct data *data)
{
	uint8_t wire[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(wire);
	size_t count = keeper->producer.segments;
	size_t packet = tlv_open(&w, TLV_DATA, data->signed_part.len);

	tlv_put_raw(&w, data->signed_part);
	tlv_put(&w, TLV_SIGNATURE_VALUE, data->signature);
	tlv_close(&w, packet);
	if (count == keeper->room) {
		off_t *grown = reallocarray(keeper->ends, 2 * count + 1, sizeof(*grown));

		if (!grown)
			return fail(-ENOMEM, "out of memory");
		keeper->ends = grown;
		keeper->room = 2 * count + 1;
	}
	if (!fwrite(wire, w.len, 1, keeper->packets))
		return file_failed();
	keeper->ends[count] = (count ? keeper->ends[count - 1] : 0) + (off_t)w.len;
	keeper->producer.segments++;
	return 0;
}

int keeper_run(struct keeper *keeper, struct uplink *uplink, bool quiet)
{
	int err = fflush(keeper->packets) ? file_failed() : uplink_catch_signals(uplink);

	if (err)
		return err;
	/* Whoever reads our output must see it end. */
	if (!freopen("/dev/null", "w", stdout))
		return fail(-EIO, "cannot close the output: %s", strerror(errno));
	if (!quiet)
		log_info("keeping %s for others until interrupted",
			 NAME_URI(keeper->producer.object));
	err = producer_run(uplink);
	if (!err && !quiet)
		log_info("answered %" PRIu64 " Interests and refused %" PRIu64,
			 keeper->producer.answered, keeper->producer.refused);
	return err;
}

void keeper_close(struct keeper *keeper)
{
	if (keeper->packets)
		fclose(keeper->packets);
	free(keeper->ends);
}
