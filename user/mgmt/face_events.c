// SPDX-License-Identifier: GPL-2.0-or-later
/* faces/events: a numbered Data for each change, which subscribers ask for in advance. */
#include <sys/param.h>
#include <utlist.h>

#include "user/agent/part.h"
#include "user/mgmt/face_status.h"

#define EVENTS_NAME SPAN_LITERAL("\010\011localhost\010\003nfd\010\005faces\010\006events")
#define HISTORY 512
#define CONTENT_BYTES 280
#define WAITERS_PER_FACE_MAX 8
#define ANY_EVENT UINT64_MAX
#define NS_PER_MS 1000000ULL

struct past_event {
	uint64_t time_ns;
	size_t len;
	uint8_t content[CONTENT_BYTES];
};

/* An Interest for an event to come. */
struct waiter {
	struct waiter *prev, *next;
	struct face *face;
	uint64_t sequence, expiry_ns;
	size_t token_len;
	uint8_t token[NDN_TOKEN_MAX];
};

struct events {
	struct waiter *waiters;
	uint64_t next_sequence;
	struct past_event history[HISTORY];
};

static const struct agent_part events_part;

static void event_send(struct agent *agent, struct face *face, struct span token,
		       const struct events *events, uint64_t sequence)
{
	const struct past_event *event = &events->history[sequence % HISTORY];
	struct name_buf name;

	name_set(&name, EVENTS_NAME);
	name_append_number(&name, TLV_SEQUENCE_COMPONENT, sequence);
	mgmt_send(agent, face, token,
		  &(struct data){ .name = name_span(&name),
				  .content = { event->content, event->len } });
}

static void waiter_drop(struct events *events, struct waiter *waiter)
{
	DL_DELETE(events->waiters, waiter);
	free(waiter);
}

static void waiter_add(struct events *events, const struct mgmt_request *request, uint64_t sequence)
{
	struct span token = request->message.link.pit_token;
	struct waiter *waiter, *oldest_own = NULL;
	unsigned int own = 0;

	DL_FOREACH(events->waiters, waiter)
		if (waiter->face == request->face && !own++)
			oldest_own = waiter;
	if (own >= WAITERS_PER_FACE_MAX)
		waiter_drop(events, oldest_own);
	waiter = malloc(sizeof(*waiter));
	if (!waiter)
		return;
	*waiter = (struct waiter){
		.face = request->face,
		.sequence = sequence,
		.expiry_ns =
			monotonic_ns() +
			MIN(request->message.interest.lifetime_ms, NDN_LIFETIME_MAX_MS) * NS_PER_MS,
		.token_len = MIN(token.len, NDN_TOKEN_MAX),
	};
	if (token.len)
		memcpy(waiter->token, token.data, waiter->token_len);
	DL_APPEND(events->waiters, waiter);
}

/* A subscriber begins with the events that are still fresh, so none is lost between Interests. */
static uint64_t first_for(const struct events *events, const struct interest *interest)
{
	uint64_t first = events->next_sequence, now_ns = monotonic_ns();

	while (first && events->next_sequence - first < HISTORY &&
	       now_ns - events->history[(first - 1) % HISTORY].time_ns <
		       MGMT_FRESHNESS_MS * NS_PER_MS)
		first--;
	if (first < events->next_sequence)
		return first;
	return first && !interest->must_be_fresh ? first - 1 : ANY_EVENT;
}

void mgmt_events_serve(const struct mgmt_request *request)
{
	struct events *events = part_state(request->agent, &events_part);
	struct span suffix = request->suffix;
	uint64_t sequence = ANY_EVENT;

	if (suffix.len)
		name_take_number(&suffix, TLV_SEQUENCE_COMPONENT, &sequence);
	else
		sequence = first_for(events, &request->message.interest);
	if (!suffix.len && sequence >= events->next_sequence)
		waiter_add(events, request, sequence);
	else if (!suffix.len && events->next_sequence - sequence <= HISTORY)
		event_send(request->agent, request->face, request->message.link.pit_token, events,
			   sequence);
	else
		mgmt_nack(request, NACK_NO_ROUTE);
}

static void events_post(struct agent *agent, void *state, struct face *face, enum face_event kind)
{
	static const unsigned int kinds[] = {
		[FACE_CREATED] = 1, [FACE_DESTROYED] = 2, [FACE_UP] = 3, [FACE_DOWN] = 4
	};
	struct events *events = state;
	struct past_event *event = &events->history[events->next_sequence % HISTORY];
	struct tlv_writer w = TLV_WRITER(event->content);
	struct waiter *waiter, *next;
	struct face_status status;

	if (kind >= ARRAY_SIZE(kinds) || !kinds[kind])
		return;
	face_status_get(agent, face, &status);
	face_status_put_event(&w, &status, kinds[kind]);
	event->len = w.len;
	event->time_ns = monotonic_ns();
	DL_FOREACH_SAFE(events->waiters, waiter, next) {
		bool lapsed = waiter->expiry_ns < event->time_ns ||
			      (waiter->face == face && kind != FACE_UP);
		bool wanted =
			waiter->sequence == ANY_EVENT || waiter->sequence == events->next_sequence;

		if (wanted && !lapsed)
			event_send(agent, waiter->face,
				   (struct span){ waiter->token, waiter->token_len }, events,
				   events->next_sequence);
		if (wanted || lapsed)
			waiter_drop(events, waiter);
	}
	events->next_sequence++;
}

static void events_close(UNUSED struct agent *agent, void *state)
{
	struct events *events = state;
	struct waiter *waiter, *next;

	DL_FOREACH_SAFE(events->waiters, waiter, next)
		waiter_drop(events, waiter);
}

static const struct agent_part events_part = {
	.state_size = sizeof(struct events),
	.close = events_close,
	.face_event = events_post,
};
AGENT_PART(events_part);
