/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the data path traced, as a line of text or of JSON. */
#ifndef NDNXDP_TRACE_EVENT_H
#define NDNXDP_TRACE_EVENT_H

#include <jansson.h>
#include <stdio.h>

#include "user/datapath/trace.h"

/* A frame that left needs no line: the arrival that caused it names its face. */
static inline bool event_has_line(const struct trace_event *event)
{
	return !event->record->sent || event->record->outcome != NDN_OK;
}

void event_print(FILE *out, const struct tables *tables, const struct trace_event *event,
		 struct timespec time);
json_t *event_json(const struct tables *tables, const struct trace_event *event,
		   struct timespec time);

#endif
