// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/cpu_steer.h"

#include "bpf/tlv.h"
#include "include/hash.h"

#define STEER_FIELDS_MAX 16

int cpu_steer_skip_link(struct work *w, __u32 end);

/* Moves the cursor to the value of the Interest or Data. A fragment may hold no name. */
NDN_GLOBAL int cpu_steer_skip_link(struct work *w, __u32 end)
{
	for (int i = 0; w && i < STEER_FIELDS_MAX; i++) {
		struct element element;

		if (element_next(w, end, &element) || element.type == LP_FRAG_COUNT)
			break;
		if (element.type == LP_PACKET || element.type == LP_FRAGMENT)
			WRITE_ONCE(w->cursor, element.at);
		if (element.type == TLV_INTEREST || element.type == TLV_DATA) {
			w->cursor = element.at;
			return true;
		}
	}
	return false;
}

int cpu_steer_hash(struct work *w, __u32 at, __u32 len);

/* Unlike the name's hash proper, this needs no look at its components. */
NDN_GLOBAL int cpu_steer_hash(struct work *w, __u32 at, __u32 len)
{
	const __u8 *name;
	__u64 sum = 0;

	if (!w)
		return 0;
	name = work_at(w, at);
	for (__u64 i = 0; i < NDN_NAME_MAX; i += 8) {
		if (i + 8 > opaque(len))
			return (int)hash_mix(sum + first_bytes(load64(name + i), len % 8));
		sum = (sum + load64(name + i)) * HASH_GOLDEN;
	}
	return (int)hash_mix(sum);
}

NDN_GLOBAL int cpu_steer_choose(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	struct element name;
	__u64 hash;
	__u32 cpu;

	if (!w)
		return STEER_HERE;
	w->cursor = w->packet.payload.at;
	if (!cpu_steer_skip_link(w, w->packet.payload.end) ||
	    element_next(w, w->packet.payload.end, &name))
		return STEER_HERE;
	hash = (__u32)cpu_steer_hash(w, name.at, element_len(&name));
	cpu = settings->steer.cpus[bounded(hash * settings->steer.count >> 32, NDN_STEER_CPUS_MAX)];
	return cpu == bpf_get_smp_processor_id() ? STEER_HERE : (int)cpu;
}
