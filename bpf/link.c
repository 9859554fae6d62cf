// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/link.h"

#include "maps/face.h"

static long id_compare(__u32 slot, void *context)
{
	struct work *w = *(struct work **)context;
	const struct ndn_face *face = faces_at(slot);

	if (!face || face->id != w->link.next_hop_id || face->key.kind == NDN_FACE_FREE)
		return 0;
	w->chosen = slot;
	return 1;
}

/* Only routing daemons and the agent name a next hop, so a search is good enough. */
NDN_GLOBAL int link_next_hop(struct work *w)
{
	const struct ndn_settings *settings = settings_get();

	if (!w)
		return 0;
	w->chosen = 0;
	work_loop(w, settings->face_slots, id_compare);
	return (int)w->chosen;
}

static __always_inline void signal_set(struct work *w, __u32 face, __u32 type, __u64 value)
{
	w->packet.signal_face = face;
	w->signal.type = type;
	w->signal.value = value;
}

/* The kernel answers, so that a neighbour whose agent has died still counts as up. */
static __always_inline void greeting_receive(struct work *w)
{
	struct ndn_face_counters *traffic = traffic_at(w->packet.face);

	if (w->packet.face_flags & NDN_FACE_AGENT) {
		signal_set(w, w->packet.directed ? link_next_hop(w) : 0, LP_GREETING,
			   LP_GREETING_ASK);
		return;
	}
	if (traffic && w->packet.greeting == LP_GREETING_ANSWER)
		traffic->greetings++;
	if (w->packet.greeting == LP_GREETING_ASK)
		signal_set(w, w->packet.face, LP_GREETING, LP_GREETING_ANSWER);
}

NDN_GLOBAL int link_signal(struct work *w)
{
	if (!w || w->in_xdp)
		return NDN_DEFER;
	if (w->packet.greeting && !w->packet.body.at)
		greeting_receive(w);
	else if (w->packet.ack_due)
		signal_set(w, w->packet.face, LP_ACK, w->link.tx_sequence);
	return NDN_OK;
}
