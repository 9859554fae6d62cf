// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/window.h"

#include <math.h>

#define SIZE_MIN 2
#define TIMEOUT_FIRST_NS 1e9
#define TIMEOUT_MIN_NS 2e8
#define BACKOFF_MAX_NS 2e9

void window_init(struct window *window, unsigned int max)
{
	*window = (struct window){ .size = 1, .threshold = max, .max = max };
}

void window_grow(struct window *window)
{
	double step = window->size < window->threshold ? 1 : 1 / window->size;

	window->size = fmin(window->size + step, window->max);
}

void window_shrink(struct window *window, uint64_t sent_ns, uint64_t now_ns)
{
	if (sent_ns < window->shrunk_ns)
		return;
	window->shrunk_ns = now_ns;
	window->threshold = fmax(window->size / 2, SIZE_MIN);
	window->size = fmin(window->size, window->threshold);
}

void window_measure(struct window *window, uint64_t rtt_ns)
{
	uint64_t error =
		rtt_ns > window->rtt_ns ? rtt_ns - window->rtt_ns : window->rtt_ns - rtt_ns;

	if (!window->rtt_ns) {
		window->rtt_ns = rtt_ns;
		window->rtt_variation_ns = rtt_ns / 2;
		return;
	}
	window->rtt_variation_ns = (3 * window->rtt_variation_ns + error) / 4;
	window->rtt_ns = (7 * window->rtt_ns + rtt_ns) / 8;
}

uint64_t window_timeout_ns(const struct window *window, unsigned int retries)
{
	/*
	 * With a sample for every packet the variation soon vanishes, and a queue that grows would
	 * look like loss. So the minimum bounds the margin and not the sum, as in Linux's TCP.
	 */
	double margin = fmax(4.0 * window->rtt_variation_ns, TIMEOUT_MIN_NS);
	double timeout = window->rtt_ns ? window->rtt_ns + margin : TIMEOUT_FIRST_NS;

	return fmax(timeout, fmin(ldexp(timeout, retries), BACKOFF_MAX_NS));
}
