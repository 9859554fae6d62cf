/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rig's host router for fuzzing: quick to reset, and checked after every frame. */
#ifndef NDNXDP_SELFTESTS_FUZZ_ROUTER_H
#define NDNXDP_SELFTESTS_FUZZ_ROUTER_H

#include "selftests/fuzz/harness.h"
#include "selftests/support/rig.h"

#define ROUTER_FACES (CROWD + 1) /* Slots from LAN up to this one are in use. */

void fuzz_router_open(void);
void fuzz_router_reset(void);

/* Like rig_inject(), with what must hold of any frame and of all that it makes the router send. */
enum ndn_reason fuzz_router_inject(const struct test_frame *frame);

/* The same for a payload, in the headers of a face. One that no frame can hold is left out. */
enum ndn_reason fuzz_router_receive(enum rig_face face, struct span payload);

/* What follows the Ethernet, IP and UDP headers. */
struct span frame_payload(const struct test_frame *frame);

#endif
