/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Parts: features of the agent that live in files of their own and are collected by the linker.
 * Every hook is optional and gets the part's state. A hook that returns an error has reported it.
 */
#ifndef NDNXDP_AGENT_PART_H
#define NDNXDP_AGENT_PART_H

#include <jansson.h>

#include "user/agent/agent.h"
#include "user/agent/control.h"

enum face_event {
	FACE_CREATED,
	FACE_CHANGED, /* Whether it leads to a neighbour, or to which. */
	FACE_UP,
	FACE_DOWN,
	FACE_DESTROYED, /* The face lasts until the hook returns. */
};

/* A verb of the control socket. The journal has room before it runs, and a commit follows. */
struct part_verb {
	const char *name;
	int (*run)(struct agent *agent, void *state, struct record *request, FILE *reply);
};

/* A uint64_t in the part's state. Its name is public: a key of "stats" and a metric. */
struct part_counter {
	const char *name;
	const char *help;
	size_t offset;
	bool gauge; /* It may fall. */
};

struct agent_part {
	size_t state_size; /* The state starts as zeros. */

	/* Takes what may be refused, like a socket. There are no tables yet, and no packets. */
	int (*open)(struct agent *agent, void *state);
	/* The router forwards. The faces that exist by now cause no FACE_CREATED. */
	void (*start)(struct agent *agent, void *state);
	/* Follows every "open", even one that failed. */
	void (*close)(struct agent *agent, void *state);

	/* Does all of a reload that can fail, and changes nothing: another part may yet refuse. */
	int (*prepare)(struct agent *agent, void *state, const struct agent_config *config,
		       const struct placement *placement);
	/* The agent has the new config and placement. Pointers into the old ones are void. */
	void (*reload)(struct agent *agent, void *state);

	/* May change what the face table is about to be told. */
	void (*face_adjust)(struct agent *agent, void *state, const struct face *face,
			    struct face_spec *spec);
	/* Must not create or destroy a face. */
	void (*face_event)(struct agent *agent, void *state, struct face *face,
			   enum face_event event);

	/* Both end with an empty row. */
	const struct part_verb *verbs;
	const struct part_counter *counters;
};

#define AGENT_PART(part)                                   \
	static const struct agent_part *const part##_entry \
		__attribute__((used, section("agent_parts"))) = &(part)

/* For a part's functions that others call. NULL before its "open" and after its "close". */
void *part_state(const struct agent *agent, const struct agent_part *part);

/* Each calls one hook of every part. */
int parts_open(struct agent *agent);
void parts_start(struct agent *agent);
void parts_close(struct agent *agent);
int parts_prepare(struct agent *agent, const struct agent_config *config,
		  const struct placement *placement);
void parts_reload(struct agent *agent);
void parts_face_event(struct agent *agent, struct face *face, enum face_event event);

/* Writes a face's entry in the face table as the parts want it, and tells them what changed. */
void parts_face_publish(struct agent *agent, struct face *face, struct face_spec *spec);

/* NULL if no part has the verb. */
const struct part_verb *parts_verb(const struct agent *agent, const char *name, void **state);

typedef void part_counter_visit(void *context, const struct part_counter *counter, uint64_t value);
void parts_counters_each(const struct agent *agent, part_counter_visit *visit, void *context);

/* All counters as one object, by name. */
json_t *parts_counters_json(const struct agent *agent);

#endif
