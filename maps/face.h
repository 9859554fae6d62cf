/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the face table. */
#ifndef NDNXDP_MAPS_FACE_H
#define NDNXDP_MAPS_FACE_H

#include "bpf/platform.h"
#include "include/bytes.h"

/* The slot of the face with this key, or 0. */
int face_slot_of(const struct ndn_face_key *key);

static __always_inline bool face_has_key(const struct ndn_face *face,
					 const struct ndn_face_key *key)
{
	return load64(&face->key.ifindex) == load64(&key->ifindex) &&
	       load64(face->key.address) == load64(key->address) &&
	       load64(face->key.address + 8) == load64(key->address + 8);
}

/* Frames come in batches from one sender, so "slot" is tried first. It is left as the result's. */
static __always_inline const struct ndn_face *face_find(const struct ndn_face_key *key, __u32 *slot)
{
	const struct ndn_face *face = faces_at(*slot);

	if (face && face_has_key(face, key))
		return face;
	*slot = face_slot_of(key);
	return *slot ? faces_at(*slot) : NULL;
}

/* The same for a port, which has no address to compare. */
static __always_inline const struct ndn_face *face_find_port(__u32 ifindex, __u32 *slot)
{
	const struct ndn_face *face = faces_at(*slot);

	if (face && face->key.ifindex == ifindex && face->key.kind == NDN_FACE_PORT)
		return face;
	*slot = face_slot_of(&(struct ndn_face_key){ .kind = NDN_FACE_PORT, .ifindex = ifindex });
	return *slot ? faces_at(*slot) : NULL;
}

static __always_inline const struct ndn_link *face_link(const struct ndn_face *face)
{
	return &face->links[bounded(READ_ONCE(face->current), 2)];
}

/* A link's headers, if they are len bytes long. */
static __always_inline const __u8 *link_header(const struct ndn_link *link, const __u32 len)
{
	return link->header + NDN_LINK_HEADER_MAX - len;
}

/* The flags of a face; none for a free slot. */
static __always_inline __u32 face_flags_of(__u32 slot)
{
	const struct ndn_face *face = faces_at(slot);

	return face ? face->flags : 0;
}

/* One store, since the comparison's load would have to wait for several smaller ones. */
static __always_inline void face_key_finish(struct ndn_face_key *key, __u32 ifindex, __be16 port,
					    enum ndn_face_kind kind)
{
	store64(&key->ifindex, ifindex | (__u64)port << 32 | (__u64)kind << 48);
}

#endif
