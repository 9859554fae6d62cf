// SPDX-License-Identifier: GPL-2.0-or-later
/* Workloads as capture files, for generators that replay them. */
#include <errno.h>
#include <pcap/pcap.h>
#include <stdlib.h>
#include <string.h>

#include "user/bench/popularity.h"
#include "user/bench/traffic.h"
#include "user/util/log.h"

#define SNAP_LEN 65535

static void frame_dump(pcap_dumper_t *dumper, double at_s, const uint8_t *frame, uint32_t len)
{
	uint64_t at_us = (uint64_t)(at_s * 1e6);
	struct pcap_pkthdr header = { { (time_t)(at_us / 1000000), (long)(at_us % 1000000) },
				      len,
				      len };

	pcap_dump((u_char *)dumper, &header, frame);
}

static void packet_dump(pcap_dumper_t *dumper, const struct pattern *pattern, bool is_data,
			double at_s, uint64_t index, uint64_t id)
{
	uint8_t interest[BENCH_INTEREST_MAX];
	struct pattern_data data;
	struct bench_shape shape;

	if (!is_data) {
		pattern_interest(pattern, id, hash_mix(index + 1), interest, &shape);
		frame_dump(dumper, at_s, interest, shape.len);
	} else if (!pattern_data(pattern, id, index + 1, &data)) {
		for (uint32_t i = 0; i < data.count; i++)
			frame_dump(dumper, at_s, data.frames + data.shapes[i].at,
				   data.shapes[i].len);
	}
}

static int ids_choose(const struct traffic *traffic, __u64 *ids)
{
	if (traffic->zipf)
		return popularity_zipf(ids, traffic->count, traffic->names, traffic->zipf, 1);
	for (uint64_t i = 0; i < traffic->count; i++)
		ids[i] = traffic->names ? i % traffic->names : i;
	return 0;
}

static int file_write(pcap_t *pcap, const struct traffic *traffic, const __u64 *ids, bool data,
		      double rate, const char *path)
{
	pcap_dumper_t *dumper = pcap_dump_open(pcap, path);
	int err = 0;

	if (!dumper)
		return fail(-EIO, "cannot write %s", pcap_geterr(pcap));
	for (uint64_t i = 0; i < traffic->count && !ferror(pcap_dump_file(dumper)); i++)
		packet_dump(dumper, &traffic->pattern, data, (double)i / rate, i, ids[i]);
	if (pcap_dump_flush(dumper) || ferror(pcap_dump_file(dumper)))
		err = fail(-EIO, "cannot write %s: %s", path, strerror(errno));
	pcap_dump_close(dumper);
	return err;
}

int traffic_write_pcap(const struct traffic *traffic, bool data, double rate, const char *path)
{
	pcap_t *pcap = pcap_open_dead(DLT_EN10MB, SNAP_LEN);
	__u64 *ids = calloc(traffic->count, sizeof(*ids));
	struct pattern_data trial;
	int err = pcap && ids ? 0 : fail(-ENOMEM, "out of memory; ask for a smaller --count");

	err = err ?: pattern_data(&traffic->pattern, 0, 0, &trial) ?: ids_choose(traffic, ids) ?:
		file_write(pcap, traffic, ids, data, rate, path);
	free(ids);
	if (pcap)
		pcap_close(pcap);
	return err;
}
