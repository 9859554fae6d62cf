// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/agent/face_record.h"
#include "user/agent/journal.h"
#include "user/agent/record.h"
#include "user/agent/state.h"
#include "user/util/log.h"

struct reader {
	const char *path;
	struct router *router;
	unsigned int flags;
	struct journal_extent extent;
	int64_t clock_offset_ms;
};

static int programs_read(struct router *router, const char *list)
{
	char *end;

	memset(router->programs, 0, sizeof(router->programs));
	for (unsigned int i = 0; *list && i < ROUTER_PROGRAMS_MAX; i++) {
		router->programs[i] = strtoul(list, &end, 10);
		list = end + (*end == ',');
	}
	return *list ? -EBADMSG : 0;
}

static int read_router(struct reader *reader, struct record *record)
{
	uint64_t last_face_id = record_number(record, "last-face", INT64_MAX);
	struct router *router = reader->router;

	snprintf(router->netns.boot, sizeof(router->netns.boot), "%s", record_text(record, "boot"));
	router->netns.inode = record_number(record, "netns", UINT64_MAX);
	router->netns.cookie = record_number(record, "netns-cookie", UINT64_MAX);
	router->state_folders = record_number(record, "made-folders", PATH_MAX);
	router->socket_folders = record_number(record, "made-socket-folders", PATH_MAX);
	snprintf(router->socket, sizeof(router->socket), "%s", record_text(record, "socket"));
	if (last_face_id > router->last_face_id)
		router->last_face_id = last_face_id;
	return programs_read(router, record_text(record, "programs"));
}

static void claim_read(struct record *record, struct claim *claim)
{
	*claim = (struct claim){
		.ifindex = record_number(record, "ifindex", INT32_MAX),
		.offloads = record_number(record, "offloads-off", UINT8_MAX),
		.qdisc = record_number(record, "added-qdisc", 1),
		.group = record_number(record, "joined-group", 1),
	};
	for (unsigned int mode = 0; mode < XDP_MODE_COUNT; mode++)
		if (!strcmp(record_text(record, "mode"), xdp_mode_names[mode]))
			claim->mode = mode;
}

static int read_face(struct reader *reader, struct record *record)
{
	uint64_t id = record_number(record, "id", INT64_MAX);
	uint16_t slot = record_number(record, "slot", NDN_FACES_MAX - 1);
	struct face *face = router_face_by_id(reader->router, id);
	struct face_config config = { 0 };

	if (id < FACE_ID_FIRST || !slot || reader->router->slots[slot] != face ||
	    face_record_get(record, &config))
		return -EBADMSG;
	face = face ?: router_face_restore(reader->router, id, slot);
	if (!face)
		return -ENOMEM;
	face->config = config;
	face->configured = record_number(record, "configured", 1);
	claim_read(record, &face->claim);
	face->peer.pid = (pid_t)record_number(record, "pid", INT32_MAX);
	face->peer.uid = record_number(record, "uid", UINT32_MAX);
	face->peer.gid = record_number(record, "gid", UINT32_MAX);
	return 0;
}

static int read_face_del(struct reader *reader, struct record *record)
{
	struct face *face =
		router_face_by_id(reader->router, record_number(record, "id", INT64_MAX));

	if (face)
		router_face_remove(reader->router, face);
	return 0;
}

static int route_key_read(struct reader *reader, struct record *record, struct name_buf *prefix,
			  struct rib_hop *hop)
{
	const struct face *face =
		router_face_by_id(reader->router, record_number(record, "face", INT64_MAX));

	if (!face || name_from_uri(prefix, record_text(record, "prefix")))
		return -EBADMSG;
	*hop = (struct rib_hop){ .face = face->slot,
				 .origin = record_number(record, "origin", UINT16_MAX) };
	return 0;
}

static int read_route(struct reader *reader, struct record *record)
{
	int64_t expires_ms = (int64_t)record_number(record, "expires", INT64_MAX / 1000000);
	struct name_buf prefix;
	struct rib_hop hop;
	int err = route_key_read(reader, record, &prefix, &hop);

	if (err)
		return err;
	hop.cost = record_number(record, "cost", UINT64_MAX);
	hop.flags = record_number(record, "flags", RIB_CHILD_INHERIT | RIB_CAPTURE);
	if (expires_ms)
		hop.expiry_ns = expires_ms > reader->clock_offset_ms
					? (expires_ms - reader->clock_offset_ms) * 1000000ULL
					: 1;
	return rib_add(&reader->router->rib, name_span(&prefix), &hop);
}

static int read_route_del(struct reader *reader, struct record *record)
{
	struct rib *rib = &reader->router->rib;
	struct rib_route *route;
	struct name_buf prefix;
	struct rib_hop hop;
	int err = route_key_read(reader, record, &prefix, &hop);

	if (err)
		return err;
	route = rib_find_route(rib, name_span(&prefix), hop.face, hop.origin);
	if (route)
		rib_remove(rib, route);
	return 0;
}

static int read_strategy(struct reader *reader, struct record *record)
{
	enum rib_strategy strategy = RIB_STRATEGY_INHERITED;
	const char *choice = record_text(record, "choice");
	struct rib_entry *entry;
	struct name_buf prefix;
	int err;

	if (name_from_uri(&prefix, record_text(record, "prefix")) ||
	    (*choice && rib_strategy_parse(choice, &strategy)))
		return -EBADMSG;
	err = rib_set_strategy(&reader->router->rib, name_span(&prefix), strategy);
	entry = rib_find(&reader->router->rib, name_span(&prefix));
	if (entry)
		entry->strategy_configured = record_number(record, "configured", 1);
	return err;
}

static const struct verb {
	const char *name;
	int (*read)(struct reader *reader, struct record *record);
	bool routing;
} verbs[] = {
	{ "route", read_route, true },	      { "route-del", read_route_del, true },
	{ "strategy", read_strategy, true },  { "face", read_face, false },
	{ "face-del", read_face_del, false }, { "router", read_router, false },
};

static int line_read(struct reader *reader, char *line)
{
	struct record record;

	if (!*line || *line == '#')
		return 0;
	if (record_parse(line, &record))
		return -EBADMSG;
	for (const struct verb *verb = verbs; verb < verbs + ARRAY_SIZE(verbs); verb++) {
		if (strcmp(record.verb, verb->name) != 0)
			continue;
		if (verb->routing && reader->flags & JOURNAL_NO_ROUTES)
			return 0;
		return verb->read(reader, &record) ?: record.bad_key ? -EBADMSG : 0;
	}
	return -EBADMSG;
}

static int not_ours(const struct reader *reader)
{
	if (reader->flags & JOURNAL_SALVAGE)
		return -EEXIST;
	return fail(-EEXIST, "%s is not a journal of ours; move it away or choose another --state",
		    reader->path);
}

static int header_read(const struct reader *reader, char *line)
{
	struct record record;

	if (record_parse(line, &record) || strcmp(record.verb, JOURNAL_MAGIC) != 0)
		return not_ours(reader);
	if (record_number(&record, "version", UINT32_MAX) == JOURNAL_VERSION ||
	    reader->flags & JOURNAL_SALVAGE)
		return 0;
	return fail(
		-EPROTO,
		"%s has version %s and this program reads %d; use the ndnxdp that wrote it, or \"ndnxdp stop\" to start afresh",
		reader->path, record_text(&record, "version"), JOURNAL_VERSION);
}

static int lines_read(struct reader *reader, FILE *file)
{
	char *line = NULL;
	size_t room = 0;
	ssize_t len;
	int err = 0;

	/* A last line without its newline is still being written, or its writer died. */
	while (!err && (len = getline(&line, &room, file)) > 0 && line[len - 1] == '\n') {
		line[len - 1] = '\0';
		reader->extent.bytes += len;
		if (!reader->extent.records++)
			err = header_read(reader, line);
		else if (line_read(reader, line) && !(reader->flags & JOURNAL_SALVAGE))
			err = fail(-EBADMSG, "%s:%lu: damaged record; correct or delete this line",
				   reader->path, (unsigned long)reader->extent.records);
	}
	free(line);
	if (!err && ferror(file))
		return fail(-EIO, "cannot read %s: %s", reader->path, strerror(errno));
	return err ?: reader->extent.records ? 0 : not_ours(reader);
}

/* The journal steers what root removes, so one that somebody else put there is not believed. */
static int file_read(struct reader *reader, FILE *file)
{
	struct stat status;

	if (fstat(fileno(file), &status) || !S_ISREG(status.st_mode) ||
	    (status.st_uid && status.st_uid != geteuid()))
		return not_ours(reader);
	return lines_read(reader, file);
}

int journal_read(const char *state, struct router *router, unsigned int flags,
		 struct journal_extent *extent)
{
	struct reader reader = { .path = STATE_PATH(state, STATE_JOURNAL),
				 .router = router,
				 .flags = flags,
				 .clock_offset_ms = journal_clock_offset_ms() };
	int fd = open(reader.path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC), err;
	FILE *file = fd < 0 ? NULL : fdopen(fd, "r");

	if (!file) {
		err = -errno;
		if (fd >= 0)
			close(fd);
		if (err == -ELOOP)
			return not_ours(&reader);
		return err == -ENOENT
			       ? err
			       : fail(err, "cannot read %s: %s", reader.path, strerror(-err));
	}
	err = file_read(&reader, file);
	fclose(file);
	if (extent)
		*extent = reader.extent;
	if (err)
		return err;
	rib_expire(&router->rib, monotonic_ns());
	return rib_commit(&router->rib);
}
