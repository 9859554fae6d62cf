/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Per-CPU counters. The names are public: they are the keys of "stats --json". */
#ifndef NDNXDP_COUNTERS_H
#define NDNXDP_COUNTERS_H

#include <linux/types.h>

/* Every NDN packet that arrives ends in exactly one outcome or one drop. */
#define NDN_OUTCOMES(X)                              \
	X(CS_HIT, cs_hits)                           \
	X(INTEREST_FORWARDED, interests_forwarded)   \
	X(INTEREST_AGGREGATED, interests_aggregated) \
	X(DATA_FORWARDED, data_forwarded)            \
	X(NACK_FORWARDED, nacks_forwarded)           \
	X(NACK_RECORDED, nacks_recorded)             \
	X(NACK_RESCUED, nacks_rescued)               \
	X(FRAGMENT_HELD, fragments_held)             \
	X(IDLE, idle_packets)

#define NDN_DROPS(X)                              \
	X(TRUNCATED, truncated)                   \
	X(OVERSIZED, oversized)                   \
	X(BAD_CHECKSUM, bad_checksum)             \
	X(BAD_TLV, bad_tlv)                       \
	X(BAD_LINK_HEADER, bad_link_header)       \
	X(BAD_NAME, bad_name)                     \
	X(BAD_FIELD, bad_field)                   \
	X(NAME_TOO_LONG, name_too_long)           \
	X(UNKNOWN_PACKET, unknown_packet)         \
	X(UNKNOWN_CRITICAL, unknown_critical)     \
	X(UNKNOWN_FACE, unknown_face)             \
	X(BAD_PARAMETERS, bad_parameters)         \
	X(BAD_FRAGMENT, bad_fragment)             \
	X(DUPLICATE_FRAGMENT, duplicate_fragment) \
	X(SCOPE, scope)                           \
	X(HOP_LIMIT, hop_limit)                   \
	X(DUPLICATE_NONCE, duplicate_nonce)       \
	X(DEAD_NONCE, dead_nonce)                 \
	X(NO_ROUTE, no_route)                     \
	X(DEAD_END, rescue_dead_end)              \
	X(FLOOD_LIMITED, flood_limited)           \
	X(PIT_FULL, pit_full)                     \
	X(PIT_SHARE, pit_share)                   \
	X(PIT_BUSY, pit_busy)                     \
	X(UNSOLICITED_DATA, unsolicited_data)     \
	X(NO_DOWNSTREAM, no_downstream)           \
	X(UNSOLICITED_NACK, unsolicited_nack)     \
	X(MULTI_ACCESS_NACK, multi_access_nack)   \
	X(INTERNAL, internal)

/* Each counts one copy that should have left and did not. */
#define NDN_SEND_DROPS(X)           \
	X(FACE_DOWN, face_down)     \
	X(OVER_MTU, over_mtu)       \
	X(NO_ROOM, no_room)         \
	X(SEND_FAILED, send_failed) \
	X(TOO_MANY_OUTPUTS, too_many_outputs)

#define NDN_EVENTS(X)                                   \
	X(BY_XDP, xdp_packets)                          \
	X(BY_TC, tc_packets)                            \
	X(CS_MISS, cs_misses)                           \
	X(CS_INSERT, cs_inserts)                        \
	X(CS_EVICT, cs_evictions)                       \
	X(CS_BUSY, cs_busy)                             \
	X(PIT_EXPIRED, pit_expired)                     \
	X(CENTRALITY_CLAMPED, centrality_clamped)       \
	X(STEERED, interests_steered)                   \
	X(TURNED_DIRECT, interests_turned_direct)       \
	X(REQUEST_UNREPORTED, requests_unreported)      \
	X(CHANGE_UNREPORTED, cs_changes_unreported)     \
	X(RESCUE_STARTED, rescues_started)              \
	X(RESCUE_SATISFIED, rescues_satisfied)          \
	X(TRAIL_FOLLOWED, trails_followed)              \
	X(DEAD_TRAIL, trails_dead)                      \
	X(CS_NO_ROOM, cs_no_room)                       \
	X(FRAGMENTED, packets_fragmented)               \
	X(REASSEMBLED, packets_reassembled)             \
	X(REASSEMBLY_ABANDONED, reassemblies_abandoned) \
	X(ACK_SENT, acks_sent)                          \
	X(CPU_STEERED, cpu_steered)                     \
	X(CPU_ARRIVED, cpu_arrived)                     \
	X(TRACE_LOST, trace_lost)                       \
	X(FLOODED, floods_sent)

#define NDN_COUNTERS(X) NDN_OUTCOMES(X) NDN_DROPS(X) NDN_SEND_DROPS(X) NDN_EVENTS(X)
#define NDN_COUNTER_ID(id, name) NDN_##id,

/* What a pipeline stage returns. Most reasons are also counters. */
enum ndn_reason {
	NDN_OK,	   /* Carry on. */
	NDN_PASS,  /* Not ours: the kernel gets the frame untouched. */
	NDN_DEFER, /* XDP cannot send the result. Nothing has changed, and TC starts afresh. */
	NDN_COUNTERS(NDN_COUNTER_ID) NDN_REASON_COUNT
};

#define NDN_COUNTER_SLOTS 128
_Static_assert(NDN_REASON_COUNT <= NDN_COUNTER_SLOTS, "every reason has a counter");

struct ndn_counters {
	__u64 value[NDN_COUNTER_SLOTS];
};

enum ndn_packet_kind {
	NDN_INTEREST,
	NDN_DATA,
	NDN_NACK,
	NDN_KIND_COUNT
};

struct ndn_traffic {
	__u64 packets[NDN_KIND_COUNT];
	__u64 bytes; /* Of NDN and NDNLP, without Ethernet, IP and UDP headers. */
};

struct ndn_face_counters {
	struct ndn_traffic in, out;
	__u64 greetings; /* Answers received. */
};

#endif
