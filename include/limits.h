/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sizes that the data path is built for. */
#ifndef NDNXDP_LIMITS_H
#define NDNXDP_LIMITS_H

#define NDN_PACKET_MAX 8800 /* An Interest or Data, without link headers. */
#define NDN_FRAME_MAX 9216  /* With all headers, from Ethernet on. */
#define NDN_NAME_MAX 2048   /* The value of a Name element. */
#define NDN_COMPONENTS_MAX (NDN_NAME_MAX / 2)
#define NDN_TOKEN_MAX 32
#define NDN_FRAGMENTS_MAX 64	    /* Of one packet. */
#define NDN_LIFETIME_MAX_MS 3600000 /* A longer InterestLifetime holds the PIT for this long. */

#define NDN_FACES_MAX 1024 /* Slots in the face table. Slot 0 means "none". */
#define NDN_NEXT_HOPS_MAX 24
#define NDN_PREFIX_COMPONENTS_MAX 32 /* In a route; the same limit as NFD's. */
#define NDN_REGION_PREFIXES_MAX 64
#define NDN_STEER_CPUS_MAX 64

#endif
