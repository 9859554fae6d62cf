/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lengths and field offsets of the headers around an NDN packet. */
#ifndef NDNXDP_INET_H
#define NDNXDP_INET_H

#define ETHER_SOURCE 6
#define ETHER_TYPE 12
#define ETHER_HEADER_LEN 14
#define ETHER_FRAME_MIN 60
#define ETHER_TYPE_IPV4 0x0800
#define ETHER_TYPE_IPV6 0x86dd

#define IPV4_PLAIN 0x45 /* The first byte of a header without options. */
#define IPV4_LENGTH 2
#define IPV4_FRAGMENT 6
#define IPV4_TTL 8
#define IPV4_PROTOCOL 9
#define IPV4_CHECKSUM 10
#define IPV4_SOURCE 12
#define IPV4_DESTINATION 16
#define IPV4_HEADER_LEN 20
#define IPV4_DONT_FRAGMENT 0x4000
#define IPV4_IS_FRAGMENT 0x3fff

#define IPV6_LENGTH 4
#define IPV6_NEXT_HEADER 6
#define IPV6_HOP_LIMIT 7
#define IPV6_SOURCE 8
#define IPV6_DESTINATION 24
#define IPV6_HEADER_LEN 40

#define IP_PROTOCOL_UDP 17

#define UDP_SOURCE 0
#define UDP_DESTINATION 2
#define UDP_LENGTH 4
#define UDP_CHECKSUM 6
#define UDP_HEADER_LEN 8

#endif
