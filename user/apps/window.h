/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Congestion control: slow start, then AIMD, with the retransmission timer of RFC 6298. */
#ifndef NDNXDP_APPS_WINDOW_H
#define NDNXDP_APPS_WINDOW_H

#include <stdint.h>

struct window {
	double size, threshold, max; /* In Interests. */
	uint64_t rtt_ns, rtt_variation_ns;
	uint64_t shrunk_ns;
};

void window_init(struct window *window, unsigned int max);
void window_grow(struct window *window);

/* Reacts to a loss or mark. Interests sent before the last reaction belong to the same event. */
void window_shrink(struct window *window, uint64_t sent_ns, uint64_t now_ns);

/* Only an Interest that was sent once tells the round-trip time. */
void window_measure(struct window *window, uint64_t rtt_ns);

/* How long to wait for an Interest that has been sent this many times before. */
uint64_t window_timeout_ns(const struct window *window, unsigned int retries);

#endif
