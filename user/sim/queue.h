/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Frames on their way to a router, in order of arrival. */
#ifndef NDNXDP_SIM_QUEUE_H
#define NDNXDP_SIM_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum sim_source {
	SIM_FROM_CACHE,
	SIM_FROM_ORIGIN,
	SIM_FROM_USER,
	SIM_SOURCE_COUNT
};

/* What the simulator knows about a frame. It is for the accounts; routers see only the bytes. */
struct sim_label {
	uint32_t item;
	uint16_t hops;	      /* Data: the links that it has crossed. */
	uint8_t source;	      /* Data: enum sim_source. */
	uint8_t kind : 7;     /* enum ndn_packet_kind */
	uint8_t measured : 1; /* Its request came after the warm-up. */
};

struct sim_packet {
	struct sim_packet *next;
	struct sim_label label;
	uint32_t node;
	uint32_t len;
	uint8_t frame[]; /* From the struct ndn_host_header on. */
};

/* Starts as zeros. */
struct queue {
	struct sim_packet *first, *last; /* Those that are due at once. */
	struct queue_entry *heap;	 /* The others. */
	size_t heap_len, heap_room;
	uint64_t sequence;
	struct sim_packet *spares;
};

/* NULL means no memory. */
struct sim_packet *queue_packet_new(struct queue *queue, uint32_t len);
void queue_packet_free(struct queue *queue, struct sim_packet *packet);

/* Each takes the packet over. Packets that are due together keep their order. */
void queue_push_now(struct queue *queue, struct sim_packet *packet);
bool queue_push_at(struct queue *queue, struct sim_packet *packet, uint64_t due_ns);

/* The next packet that is due by until_ns, or NULL. Moves *now_ns on to its time. */
struct sim_packet *queue_pop(struct queue *queue, uint64_t until_ns, uint64_t *now_ns);

void queue_release(struct queue *queue);

#endif
