// SPDX-License-Identifier: GPL-2.0-or-later
/* What the control socket can be asked to do. */
#include <errno.h>

#include "user/agent/control.h"
#include "user/agent/face_record.h"
#include "user/agent/faces.h"
#include "user/agent/monitor.h"
#include "user/agent/part.h"
#include "user/util/log.h"

struct call {
	struct agent *agent;
	struct record *request;
	FILE *reply;
};

static const char *field(const struct call *call, const char *key)
{
	return record_text(call->request, key);
}

static int do_face_add(const struct call *call)
{
	struct face_config config = { 0 };
	struct face *face;
	int err = face_record_get(call->request, &config) ?: face_add(call->agent, &config, &face);

	if (err)
		return err;
	record_put_number(call->reply, "id", face->id);
	record_put_text(call->reply, "name", FACE_NAME(face));
	record_put_text(call->reply, "uri", FACE_URI(&face->config.uri));
	return 0;
}

static int do_face_del(const struct call *call)
{
	struct face *face = router_face_find(&call->agent->router, field(call, "face"));

	if (!face)
		return -ENOENT;
	if (face->id < FACE_ID_FIRST)
		return fail(
			-EPERM,
			"that is the agent's own face; see \"ndnxdp face list\" for the others");
	face_destroy(call->agent, face);
	return 0;
}

static int do_route_add(const struct call *call)
{
	struct rib_hop hop = { .cost = record_number(call->request, "cost", UINT64_MAX),
			       .origin = RIB_ORIGIN_STATIC };
	struct router *router = &call->agent->router;
	const struct face *face;
	struct name_buf prefix;

	if (call->request->bad_key)
		return fail(-EINVAL, "the cost must be a whole number");
	if (rib_prefix_parse(&prefix, field(call, "prefix")))
		return -EINVAL;
	face = router_face_find(router, field(call, "face"));
	if (!face)
		return -ENOENT;
	hop.face = face->slot;
	return rib_add(&router->rib, name_span(&prefix), &hop);
}

static int route_del_failed(const struct call *call, const struct rib_route *other)
{
	const char *face = field(call, "face"), *prefix = field(call, "prefix");

	if (!other)
		return fail(-ENOENT, "there is no route for %s%s%s; see \"ndnxdp route list\"",
			    prefix, *face ? " by " : "", face);
	if (other->hop.origin == RIB_ORIGIN_CONFIG)
		return fail(
			-EPERM,
			"the route for %s comes from the configuration file; change that, and run \"ndnxdp reload\"",
			prefix);
	if (other->hop.origin == RIB_ORIGIN_TOPOLOGY)
		return fail(
			-EPERM,
			"the route for %s comes from the topology; change that, or add a cheaper route",
			prefix);
	return fail(-EPERM,
		    "the route for %s is an application's; it goes with \"ndnxdp face del %lu\"",
		    prefix, (unsigned long)call->agent->router.slots[other->hop.face]->id);
}

static int do_route_del(const struct call *call)
{
	struct router *router = &call->agent->router;
	const struct rib_route *other = NULL;
	const struct face *face = NULL;
	struct rib_entry *entry;
	struct name_buf prefix;
	bool removed = false;

	if (rib_prefix_parse(&prefix, field(call, "prefix")))
		return -EINVAL;
	if (*field(call, "face") && !(face = router_face_find(router, field(call, "face"))))
		return -ENOENT;
	entry = rib_find(&router->rib, name_span(&prefix));
	for (struct rib_route *route = entry ? entry->routes : NULL, *next; route; route = next) {
		next = route->next;
		if (face && route->hop.face != face->slot)
			continue;
		if (route->hop.origin != RIB_ORIGIN_STATIC) {
			other = route;
			continue;
		}
		rib_remove(&router->rib, route);
		removed = true;
	}
	return removed ? 0 : route_del_failed(call, other);
}

/* With no choice, the prefix inherits again. */
static int do_strategy(const struct call *call)
{
	enum rib_strategy strategy = RIB_STRATEGY_INHERITED;
	const char *choice = field(call, "choice");
	struct name_buf prefix;

	if (rib_prefix_parse(&prefix, field(call, "prefix")) ||
	    (*choice && rib_strategy_parse(choice, &strategy)))
		return -EINVAL;
	return rib_set_strategy(&call->agent->router.rib, name_span(&prefix), strategy);
}

static int do_reload(const struct call *call)
{
	return agent_reload(call->agent);
}

static int do_resync(const struct call *call)
{
	monitor_resync(call->agent);
	return 0;
}

static int do_counters(const struct call *call)
{
	json_t *counters = parts_counters_json(call->agent);
	char *text = json_dumps(counters, JSON_COMPACT);

	json_decref(counters);
	if (!text)
		return agent_no_memory();
	record_put_text(call->reply, "json", text);
	free(text);
	return 0;
}

static const struct command {
	const char *verb;
	int (*run)(const struct call *call);
} commands[] = {
	{ "face-add", do_face_add },   { "face-del", do_face_del }, { "route-add", do_route_add },
	{ "route-del", do_route_del }, { "strategy", do_strategy }, { "resync", do_resync },
	{ "reload", do_reload },
};

int control_execute(struct agent *agent, struct record *request, FILE *reply)
{
	const struct call call = { agent, request, reply };
	void *state;
	const struct part_verb *verb = parts_verb(agent, request->verb, &state);

	if (!strcmp(request->verb, "counters"))
		return do_counters(&call);
	if (verb)
		return journal_reserve(&agent->journal) ?: verb->run(agent, state, request, reply) ?: agent_commit(agent);
	for (const struct command *c = commands; c < commands + ARRAY_SIZE(commands); c++)
		if (!strcmp(request->verb, c->verb))
			return journal_reserve(&agent->journal) ?: c->run(&call) ?: agent_commit(agent);
	return fail(-EOPNOTSUPP,
		    "the agent has no command \"%s\"; restart it with this version of ndnxdp",
		    request->verb);
}
