/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The control socket, by which root's commands change a running router. A request is one record,
 * and so is its reply: "ok", perhaps with fields, or "error text=...".
 */
#ifndef NDNXDP_AGENT_CONTROL_H
#define NDNXDP_AGENT_CONTROL_H

#include <jansson.h>

#include "user/agent/record.h"

struct agent;

int control_open(struct agent *agent);
void control_close(struct agent *agent);

/* Carries out a request, and may add fields to the reply. An error has been reported. */
int control_execute(struct agent *agent, struct record *request, FILE *reply);

struct control_field {
	const char *key, *value; /* A NULL value is left out. */
};

struct control_reply {
	struct record record;
	char line[RECORD_LINE_MAX];
};

/* The client. Fields end with an empty one, and the reply may be NULL. Errors are reported. */
int control_call(const char *state, const char *verb, const struct control_field *fields,
		 struct control_reply *reply);

/* The agent's own counters by name, or NULL if no agent runs. */
json_t *control_counters(const char *state);

#endif
