/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The kernel's side of the rig. */
#ifndef NDNXDP_SELFTESTS_SUPPORT_RIG_KERNEL_H
#define NDNXDP_SELFTESTS_SUPPORT_RIG_KERNEL_H

#include "selftests/support/rig.h"

void rig_kernel_open(void);
void rig_kernel_close(void);
void rig_kernel_reset(void);

/* Offers the frame to XDP and then to TC. Returns whether both passed it on. */
bool rig_kernel_inject(const struct test_frame *frame, struct rig_frames *sent);

#endif
