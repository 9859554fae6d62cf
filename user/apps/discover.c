// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/discover.h"

#include <errno.h>

#include "user/apps/object.h"
#include "user/util/log.h"

#define BEAT_MAX_NS (250 * NS_PER_MS)
#define BEATS_MIN 16 /* In the whole timeout. The fresh attempts take 8. */

/*
 * An attempt sends one Interest, and ends after its beats or when that is refused. A late answer
 * to an earlier attempt still counts. The last two repeat until the timeout.
 */
static const struct attempt {
	bool metadata, fresh;
	unsigned int beats;
} attempts[] = {
	{ true, true, 1 },  { true, true, 1 },	{ false, true, 2 },  { true, true, 2 },
	{ false, true, 2 }, { true, false, 2 }, { false, false, 2 },
};

struct search {
	struct uplink *uplink;
	struct span name;
	struct name_buf metadata;
	struct discovery *found;
	const char *trouble; /* The latest answer that was of no use. */
};

static bool read_metadata(const struct data *data, struct discovery *found)
{
	struct span object, unversioned;
	uint64_t version;

	if (tlv_search(data->content, TLV_NAME, &object) || name_count(object) < 0 ||
	    object.len > NDN_NAME_MAX - OBJECT_SUFFIX_MAX / 2)
		return false;
	unversioned = object;
	return name_take_last_number(&unversioned, TLV_VERSION_COMPONENT, &version) &&
	       !name_set(&found->object, object);
}

/* A cache may answer the bare name with anything under it, such as a ping or another object. */
static bool read_sample(const struct data *data, struct span suffix, struct discovery *found)
{
	struct span object = data->name;
	uint64_t number;

	name_take_number(&suffix, TLV_VERSION_COMPONENT, &number);
	if (!suffix.len) {
		found->single = true;
		found->packet = *data;
	} else if (!name_take_number(&suffix, TLV_SEGMENT_COMPONENT, &number) || suffix.len ||
		   !name_take_last_number(&object, TLV_SEGMENT_COMPONENT, &number)) {
		return false;
	}
	return !name_set(&found->object, object);
}

/* Returns 0 when found, -ENOENT for a refusal and -EAGAIN to go on waiting. */
static int examine(struct search *search, const struct message *reply, uint32_t nonce)
{
	const struct data *data = &reply->data;
	struct span suffix;

	if (reply->kind == MESSAGE_NACK) {
		uint64_t reason = reply->link.nack_reason;

		if (reply->interest.nonce != nonce || reason == NACK_CONGESTION ||
		    reason == NACK_DUPLICATE)
			return -EAGAIN;
		search->trouble = "there is no route to it, or its producer refuses it";
		return -ENOENT;
	}
	if (!object_suffix(data->name, search->name, &suffix))
		return -EAGAIN;
	if (object_data_damaged(data))
		search->trouble = "the answer has a wrong digest";
	else if (data->content_type == CONTENT_NACK)
		search->trouble = "its producer says that it does not exist";
	else if (name_starts_with(data->name, name_span(&search->metadata))
			 ? read_metadata(data, search->found)
			 : read_sample(data, suffix, search->found))
		return 0;
	else
		search->trouble = "what answers under that name is no version of it";
	return -ENOENT;
}

static int make_attempt(struct search *search, const struct attempt *attempt, uint64_t deadline_ns)
{
	const struct interest interest = {
		.name = attempt->metadata ? name_span(&search->metadata) : search->name,
		.can_be_prefix = true,
		.must_be_fresh = attempt->fresh,
	};
	uint32_t nonce = uplink_express(search->uplink, &interest);
	struct message reply;
	int err;

	search->found->stale = !attempt->fresh;
	do
		err = uplink_receive(search->uplink, deadline_ns, &reply)
			      ?: examine(search, &reply, nonce);
	while (err == -EAGAIN);
	return err;
}

static int search_run(struct search *search, uint64_t timeout_ns, bool fresh_only)
{
	uint64_t beat_ns =
		timeout_ns / BEATS_MIN < BEAT_MAX_NS ? timeout_ns / BEATS_MIN : BEAT_MAX_NS;
	uint64_t end_ns = monotonic_ns() + timeout_ns, now;
	size_t count = ARRAY_SIZE(attempts) - (fresh_only ? 2 : 0);
	unsigned int refusals = 0;

	for (size_t i = 0; (now = monotonic_ns()) < end_ns; i = i + 1 < count ? i + 1 : count - 2) {
		uint64_t deadline_ns = now + attempts[i].beats * beat_ns;
		int err = make_attempt(search, &attempts[i],
				       deadline_ns < end_ns ? deadline_ns : end_ns);

		if (err != -ENOENT && err != -ETIME)
			return err;
		refusals = err == -ENOENT ? refusals + 1 : 0;
		if (i == count - 1 && refusals >= 2)
			break;
	}
	return -ETIME;
}

int discover(struct uplink *uplink, struct span name, uint64_t timeout_ms, bool fresh_only,
	     struct discovery *found)
{
	struct search search = { uplink, name, .found = found };
	struct span unversioned = name;
	uint64_t version;
	int err;

	*found = (struct discovery){ 0 };
	if (name_take_last_number(&unversioned, TLV_VERSION_COMPONENT, &version))
		return name_set(&found->object, name);
	object_name(&search.metadata, name, TLV_KEYWORD_COMPONENT, OBJECT_METADATA);
	err = search_run(&search, timeout_ms * NS_PER_MS, fresh_only);
	if (err != -ETIME)
		return err;
	if (search.trouble)
		return fail(-ENOENT,
			    "cannot get %s: %s; check the name, and that it is being served",
			    NAME_URI(name), search.trouble);
	return fail(
		-ETIMEDOUT,
		"cannot get %s: no answer in %g s; check the name and the routes, or raise --timeout",
		NAME_URI(name), timeout_ms / 1e3);
}
