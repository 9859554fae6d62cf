// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/face.h"

#include "include/hash.h"

/* The index has twice as many buckets as there are faces, so chains stay far shorter. */
#define FACE_CHAIN_MAX 16

NDN_GLOBAL int face_slot_of(const struct ndn_face_key *key)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_bucket *bucket;
	__u32 slot;

	if (!key)
		return 0;
	bucket = face_index_at(
		hash_scale(hash_face_key(key, settings->seed), 2 * settings->face_slots));
	slot = bucket ? READ_ONCE(bucket->first) : 0;
	for (int i = 0; i < FACE_CHAIN_MAX && slot; i++) {
		const struct ndn_face *face = faces_at(slot);

		if (!face)
			break;
		if (face_has_key(face, key))
			return (int)slot;
		slot = READ_ONCE(face->next);
	}
	return 0;
}
