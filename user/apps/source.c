// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/source.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "user/apps/object.h"
#include "user/util/log.h"

#define DEFAULT_SEGMENT_MIN 64

static void encode_segment(const struct source *source, uint64_t segment, uint64_t last,
			   struct span content, struct tlv_writer *w)
{
	uint8_t final_bytes[16];
	struct tlv_writer final = TLV_WRITER(final_bytes);
	struct name_buf name;

	tlv_put_nni(&final, TLV_SEGMENT_COMPONENT, last);
	data_encode(w, &(struct data){
			       .name = object_segment_name(&name, source->producer.object, segment),
			       .freshness_ms = source->options.freshness_ms,
			       .final_block = tlv_written(&final),
			       .content = content,
		       });
}

static bool is_unchanged(const struct source *source)
{
	struct stat now;

	return !fstat(source->fd, &now) && now.st_size == source->status.st_size &&
	       now.st_mtim.tv_sec == source->status.st_mtim.tv_sec &&
	       now.st_mtim.tv_nsec == source->status.st_mtim.tv_nsec;
}

static int write_segment(void *store, uint64_t segment, struct tlv_writer *w)
{
	const struct source *source = store;
	uint64_t size = source->options.segment_size, offset = segment * size;
	uint8_t content[NDN_PACKET_MAX];
	ssize_t len;

	if (size > source->status.st_size - offset)
		size = source->status.st_size - offset;
	len = pread(source->fd, content, size, offset);
	if (len < 0)
		return fail(-EIO, "cannot read %s: %s", source->path, strerror(errno));
	/* Caches would mix the old bytes with the new under one version. */
	if ((size_t)len != size || !is_unchanged(source))
		return fail(
			-ESTALE,
			"%s changed while it was served; serve it again to publish a new version",
			source->path);
	encode_segment(source, segment, source->producer.segments - 1,
		       (struct span){ content, size }, w);
	return 0;
}

/* The most that a packet adds to its content. No segment's number exceeds the file's size. */
static size_t packet_overhead(const struct source *source)
{
	static const uint8_t sample[TLV_TWO_BYTES];
	uint8_t wire[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(wire);
	uint64_t last = source->status.st_size;

	encode_segment(source, last, last, (struct span){ sample, sizeof(sample) }, &w);
	return w.len - sizeof(sample);
}

static int choose_segments(struct source *source)
{
	uint64_t *size = &source->options.segment_size;
	size_t overhead = packet_overhead(source);

	if (!*size && overhead + DEFAULT_SEGMENT_MIN > SOURCE_PACKET_DEFAULT)
		return fail(
			-EINVAL,
			"the name leaves no room in a 1500-byte packet; shorten it, or set --size");
	if (!*size)
		*size = SOURCE_PACKET_DEFAULT - overhead;
	if (*size > SOURCE_PACKET_MAX - overhead)
		return fail(-EINVAL,
			    "--size %" PRIu64
			    " makes packets of over %d bytes; with this name the most is %zu",
			    *size, NDN_PACKET_MAX, SOURCE_PACKET_MAX - overhead);
	source->producer.segments = (source->status.st_size + *size - 1) / *size ?: 1;
	return 0;
}

static int copy_all(int from, int to)
{
	char buffer[1 << 16];
	ssize_t len;

	while ((len = read(from, buffer, sizeof(buffer))) > 0)
		for (ssize_t done = 0, wrote; done < len; done += wrote) {
			wrote = write(to, buffer + done, len - done);
			if (wrote < 0)
				return -errno;
		}
	return len ? -errno : 0;
}

/* Replaces what cannot be read twice, or does not know its size, by a nameless copy. */
static int spool(struct source *source)
{
	const char *folder = getenv("TMPDIR") ?: P_tmpdir;
	char path[PATH_MAX];
	int copy, err;

	snprintf(path, sizeof(path), "%s/ndnxdp-serve.XXXXXX", folder);
	copy = mkostemp(path, O_CLOEXEC);
	if (copy < 0)
		return fail(-EIO, "cannot copy %s to %s: %s; set TMPDIR", source->path, folder,
			    strerror(errno));
	unlink(path);
	err = copy_all(source->fd, copy);
	close(source->fd);
	source->fd = copy;
	if (err || fstat(copy, &source->status))
		return fail(-EIO, "cannot copy %s to %s: %s", source->path, folder,
			    strerror(err ? -err : errno));
	return 0;
}

static int open_file(struct source *source)
{
	bool is_stdin = !strcmp(source->path, "-");

	source->fd = is_stdin ? dup(STDIN_FILENO) : open(source->path, O_RDONLY | O_CLOEXEC);
	if (source->fd < 0 || fstat(source->fd, &source->status))
		return fail(-EIO, "cannot read %s: %s", source->path, strerror(errno));
	if (S_ISDIR(source->status.st_mode))
		return fail(-EISDIR, "%s is a folder; serve a file, or pack it with tar",
			    source->path);
	/* The files of /proc and /sys state a size that is not theirs, and have no blocks. */
	if (is_stdin || !S_ISREG(source->status.st_mode) ||
	    (!source->status.st_blocks && source->status.st_size <= getpagesize()))
		return spool(source);
	return 0;
}

int source_open(struct source *source, struct span name, const char *path,
		const struct source_options *options)
{
	uint64_t version = unix_time_ms();
	int err;

	*source = (struct source){ .options = *options, .path = path, .fd = -1 };
	name_take_last_number(&name, TLV_VERSION_COMPONENT, &version);
	name_set(&source->object, name);
	name_append_number(&source->object, TLV_VERSION_COMPONENT, version);
	source->producer = (struct producer){
		.prefix = { source->object.data, name.len },
		.object = name_span(&source->object),
		.write_segment = write_segment,
		.store = source,
	};
	err = open_file(source) ?: choose_segments(source);
	if (err)
		source_close(source);
	return err;
}

void source_close(struct source *source)
{
	if (source->fd >= 0)
		close(source->fd);
	source->fd = -1;
}
