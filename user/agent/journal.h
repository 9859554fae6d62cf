/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The journal: a struct router as a text file of changes, a record to a line. The agent appends
 * to it and now and then rewrites it. Anyone may read it at any time.
 */
#ifndef NDNXDP_AGENT_JOURNAL_H
#define NDNXDP_AGENT_JOURNAL_H

#include <stdio.h>

#include "user/agent/router.h"

#define JOURNAL_MAGIC "ndnxdp-journal"
#define JOURNAL_VERSION 1

enum journal_flag {
	JOURNAL_NO_ROUTES = 1 << 0,
	JOURNAL_SALVAGE = 1 << 1, /* Passes over lines that make no sense. */
};

/* The part of a file that holds whole records. */
struct journal_extent {
	off_t bytes;
	uint64_t records;
};

struct journal {
	const char *state;
	struct router *router;
	FILE *file;
	struct journal_extent found; /* When it was opened. */
	uint64_t records;
	bool on_trial;
	bool behind; /* A write failed, so only a rewrite will do. */
};

/*
 * Fills a new router. The extent may be NULL. Returns -ENOENT unreported if there is no journal,
 * and reports other errors; -EEXIST means that the file is not a journal of ours.
 */
int journal_read(const char *state, struct router *router, unsigned int flags,
		 struct journal_extent *extent);

/*
 * Fills a new router, if there is a journal, and from then on records the changes to its RIB.
 * Until journal_keep(), closing puts the file back as it was.
 */
int journal_open(struct journal *journal, const char *state, struct router *router);
void journal_keep(struct journal *journal);
void journal_close(struct journal *journal);

/* Each records the present state of its subject. */
void journal_router(struct journal *journal);
void journal_face(struct journal *journal, const struct face *face);
void journal_strategy(void *journal, const struct rib_entry *entry);

/* Removes a face from the router, and records that. */
void journal_face_remove(struct journal *journal, struct face *face);

/* Writes out what has been recorded. After a failure, later calls try to catch up. */
int journal_flush(struct journal *journal);

/* Fails if a change could not be saved, so that it need not be made. */
int journal_reserve(struct journal *journal);

/* What to add to monotonic time to get Unix time, which the journal gives expiry in. */
int64_t journal_clock_offset_ms(void);

#endif
