// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <fcntl.h>
#include <stdio_ext.h>
#include <time.h>
#include <unistd.h>

#include "user/agent/face_record.h"
#include "user/agent/journal.h"
#include "user/agent/record.h"
#include "user/agent/state.h"
#include "user/util/log.h"

/* A journal is rewritten once it has twice the records it needs, and this many more. */
#define SLACK_RECORDS 1024
#define RESERVE_BYTES 65536

int64_t journal_clock_offset_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return (now.tv_sec * 1000000000LL + now.tv_nsec - (int64_t)monotonic_ns()) / 1000000;
}

/* After a failed write nothing more is appended, so that only the last line can be torn. */
static FILE *record_begin(struct journal *journal, const char *verb)
{
	if (!journal->file || ferror(journal->file))
		return NULL;
	journal->records++;
	fputs(verb, journal->file);
	return journal->file;
}

void journal_router(struct journal *journal)
{
	const struct router *router = journal->router;
	FILE *file = record_begin(journal, "router");

	if (!file)
		return;
	record_put_text(file, "boot", router->netns.boot);
	record_put_number(file, "netns", router->netns.inode);
	record_put_number(file, "netns-cookie", router->netns.cookie);
	for (unsigned int i = 0; i < ROUTER_PROGRAMS_MAX && router->programs[i]; i++)
		fprintf(file, "%s%u", i ? "," : " programs=", router->programs[i]);
	record_put_number(file, "last-face", router->last_face_id);
	record_put_number(file, "made-folders", router->state_folders);
	record_put_text(file, "socket", router->socket);
	record_put_number(file, "made-socket-folders", router->socket_folders);
	fputc('\n', file);
}

void journal_face(struct journal *journal, const struct face *face)
{
	FILE *file = face->id < FACE_ID_FIRST ? NULL : record_begin(journal, "face");

	if (!file)
		return;
	record_put_number(file, "id", face->id);
	record_put_number(file, "slot", face->slot);
	face_record_put(file, &face->config);
	record_put_number(file, "configured", face->configured);
	record_put_number(file, "ifindex", face->claim.ifindex);
	record_put_text(file, "mode", face->claim.mode ? xdp_mode_names[face->claim.mode] : NULL);
	record_put_number(file, "offloads-off", face->claim.offloads);
	record_put_number(file, "added-qdisc", face->claim.qdisc);
	record_put_number(file, "joined-group", face->claim.group);
	record_put_number(file, "pid", face->peer.pid);
	record_put_number(file, "uid", face->peer.uid);
	record_put_number(file, "gid", face->peer.gid);
	fputc('\n', file);
}

void journal_face_remove(struct journal *journal, struct face *face)
{
	uint64_t id = face->id;
	FILE *file;

	router_face_remove(journal->router, face);
	file = record_begin(journal, "face-del");
	if (!file)
		return;
	record_put_number(file, "id", id);
	fputc('\n', file);
}

static void prefix_put(FILE *file, const struct rib_entry *entry)
{
	char uri[NAME_URI_MAX];

	record_put_text(file, "prefix", name_to_uri(entry->node.name, uri, sizeof(uri)));
}

static void journal_route(void *context, const struct rib_route *route, bool removed)
{
	struct journal *journal = context;
	const struct rib_hop *hop = &route->hop;
	FILE *file;

	if (hop->origin == RIB_ORIGIN_AGENT ||
	    journal->router->slots[hop->face]->id < FACE_ID_FIRST)
		return;
	file = record_begin(journal, removed ? "route-del" : "route");
	if (!file)
		return;
	prefix_put(file, route->entry);
	record_put_number(file, "face", journal->router->slots[hop->face]->id);
	record_put_number(file, "origin", hop->origin);
	if (!removed) {
		record_put_number(file, "cost", hop->cost);
		record_put_number(file, "flags", hop->flags);
	}
	if (!removed && hop->expiry_ns)
		record_put_number(file, "expires",
				  hop->expiry_ns / 1000000 + journal_clock_offset_ms());
	fputc('\n', file);
}

void journal_strategy(void *journal, const struct rib_entry *entry)
{
	FILE *file = record_begin(journal, "strategy");

	if (!file)
		return;
	prefix_put(file, entry);
	record_put_text(file, "choice", rib_strategy_name(entry->strategy));
	record_put_number(file, "configured", entry->strategy_configured);
	fputc('\n', file);
}

static void journal_everything(struct journal *journal)
{
	const struct router *router = journal->router;

	fprintf(journal->file, "%s version=%d\n", JOURNAL_MAGIC, JOURNAL_VERSION);
	journal_router(journal);
	for (const struct face *face = router->faces; face; face = face_next(face))
		journal_face(journal, face);
	for (const struct rib_entry *e = rib_first(&router->rib); e; e = rib_next(e)) {
		for (const struct rib_route *route = e->routes; route; route = route->next)
			journal_route(journal, route, false);
		if (e->strategy)
			journal_strategy(journal, e);
	}
}

static FILE *file_open(const char *path, int flags)
{
	int fd = open(path, O_WRONLY | O_APPEND | O_NOFOLLOW | O_CLOEXEC | flags, 0644);
	FILE *file = fd < 0 ? NULL : fdopen(fd, "a");

	if (!file && fd >= 0)
		close(fd);
	return file;
}

/* Closes without writing what is still buffered. */
static void file_drop(FILE *file)
{
	if (!file)
		return;
	__fpurge(file);
	fclose(file);
}

static int file_flush(FILE *file)
{
	if (ferror(file))
		return -EIO;
	return fflush(file) ? -errno : 0;
}

/* Readers see the old file or the new one, and so does the next agent after a crash. */
static int journal_rewrite(struct journal *journal)
{
	const char *path = STATE_PATH(journal->state, STATE_JOURNAL_DRAFT);
	struct journal draft = { .router = journal->router };
	int err;

	unlink(path);
	draft.file = file_open(path, O_CREAT | O_EXCL);
	if (!draft.file)
		return -errno;
	journal_everything(&draft);
	err = file_flush(draft.file);
	if (!err && (fdatasync(fileno(draft.file)) ||
		     rename(path, STATE_PATH(journal->state, STATE_JOURNAL))))
		err = -errno;
	if (err) {
		file_drop(draft.file);
		unlink(path);
		return err;
	}
	file_drop(journal->file);
	journal->file = draft.file;
	journal->records = draft.records;
	return 0;
}

static int write_failed(const struct journal *journal, int err)
{
	return fail(err, "cannot write %s/%s: %s; make room there or choose another --state",
		    journal->state, STATE_JOURNAL, strerror(-err));
}

static int journal_resume(struct journal *journal)
{
	journal->file = file_open(STATE_PATH(journal->state, STATE_JOURNAL), 0);
	journal->records = journal->found.records;
	return !journal->file || ftruncate(fileno(journal->file), journal->found.bytes) ? -errno
											: 0;
}

int journal_open(struct journal *journal, const char *state, struct router *router)
{
	int err;

	*journal = (struct journal){ .state = state, .router = router, .on_trial = true };
	err = journal_read(state, router, 0, &journal->found);
	if (err && err != -ENOENT)
		return err;
	err = err ? journal_rewrite(journal) : journal_resume(journal);
	if (err)
		return write_failed(journal, err);
	router->rib.observer = (struct rib_observer){ journal_route, journal_strategy, journal };
	return 0;
}

void journal_keep(struct journal *journal)
{
	journal->on_trial = false;
}

void journal_close(struct journal *journal)
{
	if (!journal->file)
		return;
	if (!journal->on_trial)
		journal_flush(journal);
	else if (!journal->found.bytes)
		unlink(STATE_PATH(journal->state, STATE_JOURNAL));
	else if (ftruncate(fileno(journal->file), journal->found.bytes))
		write_failed(journal, -errno);
	file_drop(journal->file);
	journal->file = NULL;
	journal->router->rib.observer = (struct rib_observer){ 0 };
}

static bool journal_overgrown(const struct journal *journal)
{
	const struct router *router = journal->router;
	uint64_t needed =
		HASH_COUNT(router->faces) + router->rib.route_count + router->rib.strategy_count;

	return journal->records > 2 * needed + SLACK_RECORDS;
}

int journal_flush(struct journal *journal)
{
	int err = file_flush(journal->file);

	if (!journal->on_trial && (err || journal_overgrown(journal))) {
		int rewrite_err = journal_rewrite(journal);

		err = err ? rewrite_err : 0;
	}
	if (err && !journal->behind)
		write_failed(journal, err);
	journal->behind = err;
	return err;
}

int journal_reserve(struct journal *journal)
{
	int err = journal_flush(journal), fd = fileno(journal->file);

	if (!err && fallocate(fd, FALLOC_FL_KEEP_SIZE, lseek(fd, 0, SEEK_END), RESERVE_BYTES) &&
	    (errno == ENOSPC || errno == EDQUOT))
		err = -errno;
	return err ? write_failed(journal, err) : 0;
}
