// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/reports.h"

#include "bpf/block.h"

#define DISCOVERY (NDN_CAN_BE_PREFIX | NDN_MUST_BE_FRESH)

/* Takes the next place in a ring. Of two CPUs that try at once, one goes without. */
static __always_inline bool ring_claim(const struct ndn_settings *settings, enum ndn_ring_id id,
				       __u32 *place)
{
	struct ndn_ring *ring = rings_at(id);

	if (!ring)
		return false;
	*place = READ_ONCE(ring->head);
	return *place - READ_ONCE(ring->tail) < settings->coop.ring_len &&
	       platform_cas(&ring->head, *place, *place + 1);
}

NDN_GLOBAL int report_request(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_request_report *report = NULL;
	__u32 place;

	if (!w || w->packet.scope != SCOPE_GLOBAL || w->packet.selectors == DISCOVERY ||
	    range_len(w->packet.name) > NDN_REPORT_NAME)
		return 0;
	if (ring_claim(settings, NDN_RING_REQUESTS, &place))
		report = requests_at(place & (settings->coop.ring_len - 1));
	if (!report) {
		counter_add(NDN_REQUEST_UNREPORTED);
		return 0;
	}
	report->name_len = range_len(w->packet.name);
	report->steered = w->packet.steered_here;
	bytes_copy(report->name, work_at(w, w->packet.name.at), report->name_len, NDN_REPORT_NAME);
	platform_fence();
	WRITE_ONCE(report->sequence, place + 1);
	return 0;
}

NDN_GLOBAL int report_change(__u32 slot)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_change_report *report = NULL;
	__u32 place;

	if (ring_claim(settings, NDN_RING_CHANGES, &place))
		report = changes_at(place & (settings->coop.ring_len - 1));
	if (!report) {
		counter_add(NDN_CHANGE_UNREPORTED);
		return 0;
	}
	report->slot = slot;
	platform_fence();
	WRITE_ONCE(report->sequence, place + 1);
	return 0;
}
