// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/part.h"

extern const struct agent_part *const __start_agent_parts[] __attribute__((weak));
extern const struct agent_part *const __stop_agent_parts[] __attribute__((weak));

struct open_part {
	const struct agent_part *part;
	void *state;
};

/* What the parts were last told of a slot. */
struct face_seen {
	uint64_t id;
	bool up;
};

struct parts {
	bool started;
	struct face_seen faces[NDN_FACES_MAX];
	size_t count;
	struct open_part open[];
};

static const struct open_part *part_next(const struct agent *agent, const struct open_part *p)
{
	if (!agent->parts)
		return NULL;
	p = p ? p + 1 : agent->parts->open;
	return p < agent->parts->open + agent->parts->count ? p : NULL;
}

void *part_state(const struct agent *agent, const struct agent_part *part)
{
	for (const struct open_part *p = NULL; (p = part_next(agent, p));)
		if (p->part == part)
			return p->state;
	return NULL;
}

int parts_open(struct agent *agent)
{
	size_t count = __stop_agent_parts - __start_agent_parts;
	struct parts *parts = calloc(1, sizeof(*parts) + count * sizeof(*parts->open));
	int err = 0;

	if (!parts)
		return agent_no_memory();
	agent->parts = parts;
	while (!err && parts->count < count) {
		const struct agent_part *part = __start_agent_parts[parts->count];
		void *state = calloc(1, part->state_size ?: 1);

		if (!state)
			return agent_no_memory();
		parts->open[parts->count++] = (struct open_part){ part, state };
		err = part->open ? part->open(agent, state) : 0;
	}
	return err;
}

void parts_start(struct agent *agent)
{
	agent->parts->started = true;
	for (const struct open_part *p = NULL; (p = part_next(agent, p));)
		if (p->part->start)
			p->part->start(agent, p->state);
}

void parts_close(struct agent *agent)
{
	struct parts *parts = agent->parts;

	if (!parts)
		return;
	parts->started = false;
	for (; parts->count; parts->count--) {
		const struct open_part *p = &parts->open[parts->count - 1];

		if (p->part->close)
			p->part->close(agent, p->state);
		free(p->state);
	}
	free(parts);
	agent->parts = NULL;
}

int parts_prepare(struct agent *agent, const struct agent_config *config,
		  const struct placement *placement)
{
	int err = 0;

	for (const struct open_part *p = NULL; (p = part_next(agent, p));)
		if (!err && p->part->prepare)
			err = p->part->prepare(agent, p->state, config, placement);
	return err;
}

void parts_reload(struct agent *agent)
{
	for (const struct open_part *p = NULL; (p = part_next(agent, p));)
		if (p->part->reload)
			p->part->reload(agent, p->state);
}

void parts_face_event(struct agent *agent, struct face *face, enum face_event event)
{
	/* A face that could not be opened was never announced. */
	if (!agent->parts || !agent->parts->started ||
	    agent->parts->faces[face->slot].id != face->id)
		return;
	for (const struct open_part *p = NULL; (p = part_next(agent, p));)
		if (p->part->face_event)
			p->part->face_event(agent, p->state, face, event);
}

void parts_face_publish(struct agent *agent, struct face *face, struct face_spec *spec)
{
	struct face_seen *seen, before;

	for (const struct open_part *p = NULL; (p = part_next(agent, p));)
		if (p->part->face_adjust)
			p->part->face_adjust(agent, p->state, face, spec);
	face_table_set(&agent->kernel.tables, face->slot, spec);
	if (!agent->parts)
		return;
	seen = &agent->parts->faces[face->slot];
	before = *seen;
	*seen = (struct face_seen){ face->id, spec->flags & NDN_FACE_UP };
	if (before.id != seen->id)
		parts_face_event(agent, face, FACE_CREATED);
	else if (before.up != seen->up)
		parts_face_event(agent, face, seen->up ? FACE_UP : FACE_DOWN);
}

const struct part_verb *parts_verb(const struct agent *agent, const char *name, void **state)
{
	for (const struct open_part *p = NULL; (p = part_next(agent, p));) {
		*state = p->state;
		for (const struct part_verb *verb = p->part->verbs; verb && verb->name; verb++)
			if (!strcmp(verb->name, name))
				return verb;
	}
	return NULL;
}

void parts_counters_each(const struct agent *agent, part_counter_visit *visit, void *context)
{
	for (const struct open_part *p = NULL; (p = part_next(agent, p));)
		for (const struct part_counter *c = p->part->counters; c && c->name; c++)
			visit(context, c, *(const uint64_t *)((const char *)p->state + c->offset));
}

static void counter_put(void *object, const struct part_counter *counter, uint64_t value)
{
	json_object_set_new(object, counter->name, json_integer((json_int_t)value));
}

json_t *parts_counters_json(const struct agent *agent)
{
	json_t *object = json_object();

	parts_counters_each(agent, counter_put, object);
	return object;
}
