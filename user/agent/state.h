/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The state folder: its files, and the lock that admits one agent. */
#ifndef NDNXDP_AGENT_STATE_H
#define NDNXDP_AGENT_STATE_H

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

#define STATE_JOURNAL "journal"
#define STATE_JOURNAL_DRAFT "journal.rewrite"
#define STATE_LOCK "agent.lock"
#define STATE_CONTROL "control.sock"
#define STATE_APP_SOCKET "ndn.sock"

const char *state_path(const char *state, const char *file, char path[PATH_MAX]);

/* The path in a buffer that lasts to the end of the enclosing block. */
#define STATE_PATH(state, file) state_path(state, file, (char[PATH_MAX]){ 0 })

/* Makes a folder and its parents. Returns how many that took, or an error that it has reported. */
int folders_make(const char *path);

/* Removes up to that many again, as far as they are empty. */
void folders_remove(const char *path, unsigned int count);

/* Returns a descriptor or an unreported error: -EAGAIN if another process has the lock. */
int state_lock(const char *state);
void state_unlock(const char *state, int lock);

/* Whether the lock is held. The pid is 0 for a holder that this process cannot see. */
bool state_locked(const char *state, pid_t *holder);

#endif
