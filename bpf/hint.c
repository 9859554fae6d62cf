// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/hint.h"

#include "bpf/name.h"
#include "bpf/splice.h"
#include "bpf/tlv.h"
#include "maps/fib.h"

#define HINT_NAMES_MAX 16 /* Further names are not looked at. */
#define TLV_DELEGATION 31 /* An old wrapper, in which a preference precedes the name. */

int hint_is_own_region(struct work *w);
int hint_try_next(struct work *w);

NDN_GLOBAL int hint_is_own_region(struct work *w)
{
	const struct ndn_settings *settings = settings_get();

	for (int i = 0; w && i < NDN_REGION_PREFIXES_MAX && settings->regions[i]; i++)
		if (settings->regions[i] == w->packet.hash)
			return true;
	return false;
}

/* Makes the hint's next name the packet's for a while. The first one with a next hop wins. */
NDN_GLOBAL int hint_try_next(struct work *w)
{
	struct element name, preference;

	if (!w || element_read(w, w->hint.at, w->hint.end, &name))
		return NDN_BAD_FIELD;
	w->cursor = w->hint.at;
	w->hint.at = name.end;
	if (name.type == TLV_DELEGATION) {
		w->cursor = name.at;
		if (element_next(w, name.end, &preference))
			return NDN_BAD_FIELD;
	} else if (name.type != TLV_NAME) {
		return element_is_critical(&name) ? NDN_UNKNOWN_CRITICAL : NDN_OK;
	}
	if (name_scan(w, w->cursor, name.end))
		return NDN_BAD_FIELD;
	if (hint_is_own_region(w))
		w->packet.has_hint = false;
	else if (!w->route.count)
		fib_lookup(w);
	return NDN_OK;
}

/* As in NFD, a hint that leads nowhere does not fall back on the name. */
NDN_GLOBAL int hint_route(struct work *w)
{
	enum ndn_reason reason = NDN_OK;
	struct range name;

	if (!w)
		return NDN_INTERNAL;
	name = w->packet.name;
	w->route.count = 0;
	w->route.flags = 0;
	for (int i = 0; !reason && i < HINT_NAMES_MAX && w->hint.at < w->hint.end; i++)
		reason = hint_try_next(w);
	w->packet.name = name;
	name_index(w);
	if (reason || w->packet.has_hint)
		return reason;
	fib_lookup(w);
	return splice_remove_hint(w);
}
