// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/advice.h"

#include "bpf/platform.h"
#include "include/hash.h"
#include "user/datapath/item_table.h"

/* The agent's writer would push another item out of a full bucket, unnoticed. */
static void item_put(struct tables *tables, uint64_t hash, union ndn_item item)
{
	const union ndn_item *way = tables->items[hash_scale(hash, tables->items_count)].ways;

	for (int i = 1; way->word && way->tag != ndn_item_tag(hash); i++, way++)
		assert_in_range(i, 1, NDN_ITEM_WAYS - 1);
	item_table_write(tables, hash, item);
}

static uint64_t uri_hash(const char *uri)
{
	struct name_buf name;

	assert_int_equal(name_from_uri(&name, uri), 0);
	return tables_hash_name(&rig.host.tables, name.data, name.len);
}

void advice_name(const char *uri, uint16_t holders, uint32_t value)
{
	union ndn_item item = { .holders = holders, .value = value };

	RIG_EACH(tables, item_put(tables, uri_hash(uri), item));
}

void advice_route(const char *uri, uint16_t holders, uint32_t value)
{
	union ndn_item item = { .holders = holders, .value = value };

	RIG_EACH(tables, item_put(tables, ~uri_hash(uri), item));
}

static struct ndn_split only(uint16_t choice)
{
	return (struct ndn_split){ { choice }, { NDN_SPLIT_WHOLE } };
}

static void tables_advise(struct tables *tables)
{
	struct ndn_coop *coop = &tables->settings->coop;

	coop->self = TARGET_SELF;
	coop->lease_ns = tables->settings->clock_ns + ADVICE_LEASE_MS * NS_PER_MS;
	coop->weights[NDN_FEATURE_BIAS] = 20;
	coop->weights[NDN_FEATURE_LOCAL] = 100;
	coop->weights[NDN_FEATURE_AGE] = -1;
	tables->targets[TARGET_JUMBO].faces = only(JUMBO);
	tables->targets[TARGET_WEST].faces = only(WEST);
	tables->targets[TARGET_SPLIT].faces =
		(struct ndn_split){ { WEST, JUMBO }, { NDN_SPLIT_WHOLE / 4, NDN_SPLIT_WHOLE } };
	for (int target = TARGET_JUMBO; target < TARGET_COUNT; target++)
		tables->holders[target] = (struct ndn_holders){ only(target), 1U << 30 };
	tables->holders[HOLDERS_NONE].value = 1U << 30;
	tables->holders[HOLDERS_HALF].value = 1U << 29;
}

void advice_start(void)
{
	RIG_EACH(tables, tables_advise(tables));
	if (rig.host.tables.settings->policy.scheme == NDN_SCHEME_NICE)
		advice_name("/east/held", TARGET_JUMBO, 1000);
	else
		advice_route("/east", TARGET_JUMBO, (union ndn_traits){ .cost = 2 }.word);
}
