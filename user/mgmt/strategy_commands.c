// SPDX-License-Identifier: GPL-2.0-or-later
/* The strategy-choice module. */
#include "user/mgmt/dispatch.h"
#include "user/util/log.h"

#define STRATEGIES "\010\011localhost\010\003nfd\010\010strategy"
#define VERSION "\066\001\005" /* Of NFD's strategies, which ours follow. */

static struct span strategy_name(enum rib_strategy strategy)
{
	return strategy == RIB_STRATEGY_MULTICAST
		       ? SPAN_LITERAL(STRATEGIES "\010\011multicast" VERSION)
		       : SPAN_LITERAL(STRATEGIES "\010\012best-route" VERSION);
}

/* The version may be left out. */
static bool strategy_is(struct span asked, enum rib_strategy strategy)
{
	struct span name = strategy_name(strategy);

	return asked.len >= name.len - strlen(VERSION) && name_starts_with(name, asked);
}

static enum mgmt_status choice_set(const struct mgmt_request *request, enum rib_strategy strategy,
				   struct mgmt_response *response)
{
	struct span prefix = request->parameters.name;
	enum mgmt_status status = mgmt_prefix_check(prefix, response);

	if (status == MGMT_OK && rib_set_strategy(&request->agent->router.rib, prefix, strategy))
		return mgmt_refuse(response, MGMT_FAILED, log_last_error());
	response->body.name = prefix;
	return status;
}

enum mgmt_status mgmt_strategy_set(const struct mgmt_request *request,
				   struct mgmt_response *response)
{
	struct span asked = request->parameters.strategy;
	enum rib_strategy strategy = strategy_is(asked, RIB_STRATEGY_MULTICAST)
					     ? RIB_STRATEGY_MULTICAST
					     : RIB_STRATEGY_BEST_ROUTE;

	if (!asked.data)
		return mgmt_refuse(response, MGMT_MALFORMED, "a Strategy is needed");
	if (!strategy_is(asked, strategy))
		return mgmt_refuse(
			response, MGMT_NOT_FOUND,
			"the strategies are best-route and multicast, without parameters");
	response->body.strategy = strategy_name(strategy);
	return choice_set(request, strategy, response);
}

enum mgmt_status mgmt_strategy_unset(const struct mgmt_request *request,
				     struct mgmt_response *response)
{
	if (!request->parameters.name.len)
		return mgmt_refuse(response, MGMT_MALFORMED, "a Name other than / is needed");
	return choice_set(request, RIB_STRATEGY_INHERITED, response);
}

static void choice_write(FILE *out, struct span prefix, enum rib_strategy strategy)
{
	uint8_t buffer[NDN_NAME_MAX + 128];
	struct tlv_writer w = TLV_WRITER(buffer);
	size_t record = tlv_open(&w, MGMT_RECORD, 0), wrapper;

	tlv_put(&w, TLV_NAME, prefix);
	wrapper = tlv_open(&w, MGMT_STRATEGY, 0);
	tlv_put(&w, TLV_NAME, strategy_name(strategy));
	tlv_close(&w, wrapper);
	tlv_close(&w, record);
	mgmt_write(out, &w);
}

/* Clients count on a choice for the root. */
void mgmt_strategy_list(const struct mgmt_request *request, FILE *out)
{
	const struct rib_entry *entry = rib_first(&request->agent->router.rib);

	if (!entry || entry->node.name.len || !entry->strategy)
		choice_write(out, SPAN_LITERAL(""), RIB_STRATEGY_BEST_ROUTE);
	for (; entry; entry = rib_next(entry))
		if (entry->strategy)
			choice_write(out, entry->node.name, entry->strategy);
}
