/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What an interface's driver does: VLAN offloads, multicast filters and XDP abilities. */
#ifndef NDNXDP_NET_DEVICE_H
#define NDNXDP_NET_DEVICE_H

#include <stdbool.h>

#include "user/net/link.h"

enum vlan_offload {
	VLAN_OFFLOAD_RX = 1 << 0,
	VLAN_OFFLOAD_RX_STAG = 1 << 1,
	VLAN_OFFLOAD_TX = 1 << 2,
	VLAN_OFFLOAD_TX_STAG = 1 << 3,
};

/* From linux/netdev.h, which came with Linux 6.3. */
enum xdp_feature {
	XDP_FEATURE_BASIC = 1 << 0,
	XDP_FEATURE_TRANSMIT = 1 << 2,
	XDP_FEATURE_MULTI_BUFFER = 1 << 5,
};

/* One SIOCETHTOOL command. */
int device_ethtool(const struct link_info *link, void *command);

/* What the driver can do in native XDP, or an error where the kernel cannot be asked. */
int device_xdp_features(const struct link_info *link);

/* Returns the offloads that are on, or an error. */
int device_vlan_offloads(const struct link_info *link);

/* A driver may keep an offload as it is without any error, so read them again afterwards. */
int device_set_vlan_offloads(const struct link_info *link, unsigned int offloads, bool on);

/* A membership like that of "ip maddress add": it belongs to no socket, and is not counted. */
bool device_in_group(const struct link_info *link, const uint8_t group[ETH_ALEN]);
int device_set_group(const struct link_info *link, const uint8_t group[ETH_ALEN], bool join);

/* Whether the driver sends the frames that XDP_REDIRECT hands it. */
bool device_takes_redirects(const struct link_info *link);

#endif
