// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/trace/capture.h"

#include <errno.h>
#include <pcap/pcap.h>
#include <string.h>

#include "include/limits.h"
#include "user/util/log.h"

int capture_open(struct capture *capture, const char *path)
{
	capture->path = path;
	capture->format = pcap_open_dead_with_tstamp_precision(DLT_EN10MB, NDN_FRAME_MAX,
							       PCAP_TSTAMP_PRECISION_NANO);
	if (!capture->format)
		return fail(-ENOMEM, "out of memory for a capture");
	capture->file = pcap_dump_open(capture->format, path);
	if (!capture->file)
		return fail(-EIO, "cannot write %s", pcap_geterr(capture->format));
	return capture_flush(capture);
}

void capture_write(struct capture *capture, struct span frame, struct timespec time)
{
	struct pcap_pkthdr header = { { time.tv_sec, time.tv_nsec }, frame.len, frame.len };

	pcap_dump((u_char *)capture->file, &header, frame.data);
}

int capture_flush(struct capture *capture)
{
	if (!capture->file ||
	    (!pcap_dump_flush(capture->file) && !ferror(pcap_dump_file(capture->file))))
		return 0;
	return fail(-EIO, "cannot write %s: %s", capture->path, strerror(errno));
}

void capture_close(struct capture *capture)
{
	/* libpcap would close the standard output, which main() has yet to check. */
	if (capture->file && pcap_dump_file(capture->file) != stdout)
		pcap_dump_close(capture->file);
	if (capture->format)
		pcap_close(capture->format);
}
