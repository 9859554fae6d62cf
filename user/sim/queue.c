// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/queue.h"

#include <stdlib.h>

#define SPARE_LEN 192 /* Frames up to this length reuse one another's memory. */

struct queue_entry {
	uint64_t due_ns, sequence;
	struct sim_packet *packet;
};

struct sim_packet *queue_packet_new(struct queue *queue, uint32_t len)
{
	struct sim_packet *packet = queue->spares;

	if (packet && len <= SPARE_LEN)
		queue->spares = packet->next;
	else
		packet = malloc(sizeof(*packet) + (len > SPARE_LEN ? len : SPARE_LEN));
	if (packet) {
		packet->next = NULL;
		packet->len = len;
	}
	return packet;
}

void queue_packet_free(struct queue *queue, struct sim_packet *packet)
{
	if (packet->len > SPARE_LEN) {
		free(packet);
		return;
	}
	packet->next = queue->spares;
	queue->spares = packet;
}

void queue_push_now(struct queue *queue, struct sim_packet *packet)
{
	packet->next = NULL;
	*(queue->first ? &queue->last->next : &queue->first) = packet;
	queue->last = packet;
}

static bool is_earlier(const struct queue_entry *a, const struct queue_entry *b)
{
	return a->due_ns != b->due_ns ? a->due_ns < b->due_ns : a->sequence < b->sequence;
}

bool queue_push_at(struct queue *queue, struct sim_packet *packet, uint64_t due_ns)
{
	struct queue_entry entry = { due_ns, queue->sequence++, packet }, *heap = queue->heap;
	size_t at = queue->heap_len;

	if (at == queue->heap_room) {
		heap = reallocarray(heap, 2 * at + 64, sizeof(entry));
		if (!heap) {
			free(packet);
			return false;
		}
		queue->heap = heap;
		queue->heap_room = 2 * at + 64;
	}
	for (; at && is_earlier(&entry, &heap[(at - 1) / 2]); at = (at - 1) / 2)
		heap[at] = heap[(at - 1) / 2];
	heap[at] = entry;
	queue->heap_len++;
	return true;
}

static struct sim_packet *heap_take(struct queue *queue)
{
	struct queue_entry *heap = queue->heap, last = heap[--queue->heap_len];
	struct sim_packet *packet = heap[0].packet;
	size_t at = 0;

	for (size_t child = 1; child < queue->heap_len; at = child, child = 2 * at + 1) {
		child += child + 1 < queue->heap_len && is_earlier(&heap[child + 1], &heap[child]);
		if (is_earlier(&last, &heap[child]))
			break;
		heap[at] = heap[child];
	}
	heap[at] = last;
	return packet;
}

struct sim_packet *queue_pop(struct queue *queue, uint64_t until_ns, uint64_t *now_ns)
{
	struct sim_packet *packet = queue->first;

	if (packet) {
		queue->first = packet->next;
		return packet;
	}
	if (!queue->heap_len || queue->heap[0].due_ns > until_ns)
		return NULL;
	if (queue->heap[0].due_ns > *now_ns)
		*now_ns = queue->heap[0].due_ns;
	return heap_take(queue);
}

static void list_free(struct sim_packet *packet)
{
	for (struct sim_packet *next; packet; packet = next) {
		next = packet->next;
		free(packet);
	}
}

void queue_release(struct queue *queue)
{
	for (size_t i = 0; i < queue->heap_len; i++)
		free(queue->heap[i].packet);
	free(queue->heap);
	list_free(queue->first);
	list_free(queue->spares);
	*queue = (struct queue){ 0 };
}
