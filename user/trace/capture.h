/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A pcap file of Ethernet frames. Errors are reported. */
#ifndef NDNXDP_TRACE_CAPTURE_H
#define NDNXDP_TRACE_CAPTURE_H

#include <time.h>

#include "user/ndn/tlv.h"

struct capture {
	const char *path;
	struct pcap *format;
	struct pcap_dumper *file;
};

/* "-" is the standard output. Close it even if this fails. */
int capture_open(struct capture *capture, const char *path);
void capture_write(struct capture *capture, struct span frame, struct timespec time);

/* Fails if any write did. These two take one that is all zeros. */
int capture_flush(struct capture *capture);
void capture_close(struct capture *capture);

#endif
