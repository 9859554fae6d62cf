/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Leave copy down: only the router next to the answer stores. A mark of 1 says "I answered". */
#ifndef NDNXDP_BPF_POLICY_LCD_H
#define NDNXDP_BPF_POLICY_LCD_H

#include "bpf/work.h"

static __always_inline bool lcd_admit(struct packet *data)
{
	bool next_to_answer = !data->has_mark || data->mark;

	data->mark = !!(data->route_flags & NDN_ROUTE_ORIGIN);
	return next_to_answer;
}

#endif
