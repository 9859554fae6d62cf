/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Builds the frames of a face, with code that shares nothing with the data path's. */
#ifndef NDNXDP_SELFTESTS_SUPPORT_FRAMES_H
#define NDNXDP_SELFTESTS_SUPPORT_FRAMES_H

#include "user/datapath/face_table.h"
#include "user/ndn/tlv.h"

#define FRAME_ROOM 10000

struct test_frame {
	uint32_t ifindex;
	uint32_t len;
	uint8_t bytes[FRAME_ROOM];
};

enum frame_direction {
	FRAME_TO_ROUTER,
	FRAME_FROM_ROUTER,
};

void frame_build(struct test_frame *frame, const struct face_spec *face, uint16_t slot,
		 enum frame_direction direction, struct span payload);

/* Leaves the UDP checksum as a sender does that offloads it. */
void frame_offload_checksum(struct test_frame *frame);

#endif
