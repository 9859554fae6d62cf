// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/sit.h"

#include "bpf/block.h"
#include "bpf/output.h"
#include "maps/lock.h"
#include "maps/set.h"

int sit_way_of(const struct ndn_set *set, __u64 hash);
int sit_entry_place(const struct ndn_sit_entry *entry, __u32 face);
int sit_entry_remove(struct ndn_sit_entry *entry, __u32 place);
int sit_entry_promote(struct ndn_sit_entry *entry, __u32 face);
int sit_entry_note(struct work *w, struct ndn_sit_entry *entry);

struct sit_item {
	struct ndn_set *set;
	struct ndn_sit_entry *entry; /* NULL if the item has none. */
	__u64 hash;
	int way;
};

NDN_GLOBAL int sit_covers(struct work *w)
{
	const struct ndn_settings *settings = settings_get();

	if (!w)
		return false;
	for (__u32 i = 0; i < NDN_SIT_PREFIXES_MAX && i < READ_ONCE(settings->rescue.prefix_count);
	     i++) {
		const struct ndn_sit_prefix *prefix = &settings->rescue.prefixes[i];

		if (prefix->len <= range_len(w->packet.name) &&
		    prefix->hash == name_hash_prefix(w, settings, prefix->len))
			return true;
	}
	return false;
}

NDN_GLOBAL int sit_way_of(const struct ndn_set *set, __u64 hash)
{
	if (!set)
		return SET_NO_WAY;
	set_for_each_match(way, set, set_tag(hash)) {
		const struct ndn_sit_entry *entry = sit_entry_in_set(hash, way);

		if (entry && entry->hash == hash)
			return (int)way;
	}
	return SET_NO_WAY;
}

static __always_inline bool item_locate(struct sit_item *item, struct work *w, __u32 len)
{
	item->hash = sit_hash(w, len);
	item->set = sit_set_of(item->hash);
	return item->set;
}

static __always_inline bool item_find(struct sit_item *item)
{
	item->way = set_has(item->set, set_tag(item->hash)) ? sit_way_of(item->set, item->hash)
							    : SET_NO_WAY;
	item->entry = item->way == SET_NO_WAY ? NULL : sit_entry_in_set(item->hash, item->way);
	return item->entry;
}

static __always_inline bool entry_leads_to(const struct ndn_sit_entry *entry, __u32 face)
{
	return entry->faces[0].face == face && !entry->faces[0].due_ms;
}

NDN_GLOBAL int sit_leads_back(struct work *w)
{
	struct sit_item item;
	__u64 matches;

	if (!w || !item_locate(&item, w, sit_item_len(w)))
		return false;
	matches = set_matches(item.set, set_tag(item.hash));
	if (!matches)
		return false;
	item.way = (int)set_first_match(matches);
	item.entry = sit_entry_in_set(item.hash, item.way);
	return item.entry && item.entry->hash == item.hash &&
	       entry_leads_to(item.entry, w->packet.face) &&
	       set_may_stay(item.set, item.way, settings_get()->sit_sets);
}

/* Locks the set of the packet's item, if the item has an entry. */
static __always_inline bool item_take(struct sit_item *item, struct work *w)
{
	if (!item_locate(item, w, sit_item_len(w)) || !lock_take(&item->set->lock))
		return false;
	if (item_find(item))
		return true;
	lock_release(&item->set->lock);
	return false;
}

static __always_inline void item_release(struct sit_item *item)
{
	if (!item->entry->faces[0].face)
		item->set->tags[bounded(item->way, NDN_SET_WAYS)] = 0;
	lock_release(&item->set->lock);
}

/* Where a face is in the list, or NDN_SIT_FACES. */
NDN_GLOBAL int sit_entry_place(const struct ndn_sit_entry *entry, __u32 face)
{
	for (int place = 0; entry && place < NDN_SIT_FACES; place++)
		if (entry->faces[place].face == face)
			return place;
	return NDN_SIT_FACES;
}

NDN_GLOBAL int sit_entry_remove(struct ndn_sit_entry *entry, __u32 place)
{
	if (!entry || place >= NDN_SIT_FACES)
		return 0;
	for (__u32 i = 0; i < NDN_SIT_FACES - 1; i++)
		if (i >= opaque(place))
			entry->faces[i] = entry->faces[i + 1];
	entry->faces[NDN_SIT_FACES - 1] = (struct ndn_sit_face){ 0 };
	return 0;
}

NDN_GLOBAL int sit_entry_promote(struct ndn_sit_entry *entry, __u32 face)
{
	struct ndn_sit_face moving = { .face = face };

	/* The others move down as far as the face's old place, or the end of the list. */
	for (int place = 0; entry && place < NDN_SIT_FACES; place++) {
		struct ndn_sit_face displaced = entry->faces[place];

		entry->faces[place] = moving;
		if (!displaced.face || displaced.face == face)
			break;
		moving = displaced;
	}
	return 0;
}

NDN_GLOBAL int sit_entry_note(struct work *w, struct ndn_sit_entry *entry)
{
	__u32 answered;

	if (!w || !entry)
		return 0;
	answered = entry->faces[0].face ? sit_entry_place(entry, w->packet.face) : NDN_SIT_FACES;
	if (answered < NDN_SIT_FACES)
		entry->faces[bounded(answered, NDN_SIT_FACES)].due_ms = 0;
	for (__u32 i = 0; i < NDN_SIT_FACES && i < READ_ONCE(w->packet.outputs); i++)
		sit_entry_promote(entry, w->outputs[i].face);
	return 0;
}

static __always_inline bool item_create(struct sit_item *item, struct work *w,
					const struct ndn_settings *settings, __u32 len)
{
	__u32 number = hash_scale(item->hash, settings->sit_sets);

	item->way = set_way_to_fill(
		item->set, set_ways(item->set, number, settings->sit_entries, settings->sit_sets));
	item->entry = sit_entry_in_set(item->hash, item->way);
	if (!item->entry)
		return false;
	__builtin_memset(item->entry->faces, 0, sizeof(item->entry->faces));
	item->entry->hash = item->hash;
	item->entry->name_len = len;
	bytes_copy(item->entry->name, work_at(w, w->packet.name.at), len, NDN_SIT_NAME);
	item->set->tags[bounded(item->way, NDN_SET_WAYS)] = set_tag(item->hash);
	return true;
}

/* One segment after another leaves by the same face, which needs no write and so no lock. */
static __always_inline bool item_is_current(const struct sit_item *item, const struct work *w)
{
	return w->packet.outputs == 1 && !w->packet.stage &&
	       entry_leads_to(item->entry, w->outputs[0].face);
}

NDN_GLOBAL int sit_note_outputs(struct work *w, __u32 len)
{
	const struct ndn_settings *settings = settings_get();
	struct sit_item item;

	if (!w || !item_locate(&item, w, len))
		return 0;
	if (item_find(&item) && item_is_current(&item, w)) {
		if (!set_may_stay(item.set, item.way, settings->sit_sets))
			set_touch(item.set, item.way);
		return 0;
	}
	if (!lock_take(&item.set->lock))
		return 0;
	if (item_find(&item) || item_create(&item, w, settings, len)) {
		sit_entry_note(w, item.entry);
		set_touch(item.set, item.way);
	}
	lock_release(&item.set->lock);
	return 0;
}

NDN_GLOBAL int sit_read(struct work *w)
{
	struct sit_item item;

	if (!w || !item_take(&item, w))
		return false;
	for (int place = NDN_SIT_FACES - 1; place >= 0; place--) {
		__u64 due_ms = item.entry->faces[place].due_ms;

		if (due_ms && due_ms * NS_PER_MS <= w->packet.now_ns)
			sit_entry_remove(item.entry, place);
	}
	for (int place = 0; place < NDN_SIT_FACES; place++)
		w->trail[place] = item.entry->faces[place].face;
	item_release(&item);
	return true;
}

NDN_GLOBAL int sit_note_asked(struct work *w)
{
	struct sit_item item;

	if (!w || !item_take(&item, w))
		return 0;
	for (__u32 i = 0; i < NDN_SIT_FACES && i < READ_ONCE(w->packet.outputs); i++) {
		__u32 place = sit_entry_place(item.entry, w->outputs[i].face);
		struct ndn_sit_face *asked =
			&item.entry->faces[bounded(place % NDN_SIT_FACES, NDN_SIT_FACES)];

		if (place < NDN_SIT_FACES && !asked->due_ms)
			asked->due_ms = (w->packet.now_ns + w->packet.period_ns) / NS_PER_MS;
	}
	item_release(&item);
	return 0;
}

NDN_GLOBAL int sit_note_refusal(struct work *w, int dead)
{
	struct sit_item item;
	__u32 place;

	if (!w || !item_take(&item, w))
		return 0;
	place = sit_entry_place(item.entry, w->packet.face);
	if (dead)
		sit_entry_remove(item.entry, place);
	else if (place < NDN_SIT_FACES)
		item.entry->faces[bounded(place, NDN_SIT_FACES)].due_ms = 0;
	item_release(&item);
	return 0;
}
