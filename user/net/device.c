// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/net/device.h"

#include <errno.h>
#include <limits.h>
#include <linux/ethtool.h>
#include <linux/genetlink.h>
#include <linux/sockios.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "user/util/util.h"

#define FEATURE_BLOCKS 8 /* Of 32 features each. Linux has two so far. */

/* From linux/netdev.h, which came with Linux 6.3. */
#define NETDEV_CMD_DEV_GET 1
#define NETDEV_A_DEV_IFINDEX 1
#define NETDEV_A_DEV_XDP_FEATURES 3

/* In the order of enum vlan_offload. */
static const char *const offload_names[] = {
	"rx-vlan-hw-parse",
	"rx-vlan-stag-hw-parse",
	"tx-vlan-hw-insert",
	"tx-vlan-stag-hw-insert",
};

/* For kernels that cannot be asked: drivers that take redirects once they run a program. */
static const char *const redirect_drivers[] = {
	"bnxt_en", "i40e", "ice", "igb", "igc", "ixgbe", "mlx5_core", "tun", "veth", "virtio_net",
};

/* Where the kernel keeps each offload among its features. */
struct feature_layout {
	unsigned int blocks;
	unsigned int bit[ARRAY_SIZE(offload_names)];
};

static int device_ioctl(const struct link_info *link, unsigned long command, struct ifreq *request)
{
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0), err;

	if (fd < 0)
		return -errno;
	memcpy(request->ifr_name, link->name, IF_NAMESIZE);
	err = ioctl(fd, command, request) < 0 ? -errno : 0;
	close(fd);
	return err;
}

int device_ethtool(const struct link_info *link, void *command)
{
	return device_ioctl(link, SIOCETHTOOL, &(struct ifreq){ .ifr_data = command });
}

static int feature_layout_read(const struct link_info *link, struct feature_layout *layout)
{
	union {
		struct ethtool_gstrings head;
		char room[sizeof(struct ethtool_gstrings) + FEATURE_BLOCKS * 32 * ETH_GSTRING_LEN];
	} names = { .head = { .cmd = ETHTOOL_GSTRINGS, .string_set = ETH_SS_FEATURES } };
	const char *name = names.room + sizeof(names.head);
	int err = device_ethtool(link, &names);

	if (err)
		return err;
	for (unsigned int bit = 0; bit < names.head.len; bit++, name += ETH_GSTRING_LEN)
		for (unsigned int i = 0; i < ARRAY_SIZE(offload_names); i++)
			if (!strncmp(name, offload_names[i], ETH_GSTRING_LEN))
				layout->bit[i] = bit;
	layout->blocks = (names.head.len + 31) / 32;
	return 0;
}

/* The layout belongs to the kernel and not to a device, so it is read once. */
static const struct feature_layout *feature_layout(const struct link_info *link)
{
	static struct feature_layout layout;

	return layout.blocks || !feature_layout_read(link, &layout) ? &layout : NULL;
}

int device_vlan_offloads(const struct link_info *link)
{
	const struct feature_layout *layout = feature_layout(link);
	union {
		struct ethtool_gfeatures head;
		char room[sizeof(struct ethtool_gfeatures) +
			  FEATURE_BLOCKS * sizeof(struct ethtool_get_features_block)];
	} get = { .head = { .cmd = ETHTOOL_GFEATURES, .size = FEATURE_BLOCKS } };
	int err = layout ? device_ethtool(link, &get) : -EOPNOTSUPP, offloads = 0;

	for (unsigned int i = 0; !err && i < ARRAY_SIZE(offload_names); i++)
		if (get.head.features[layout->bit[i] / 32].active & 1U << layout->bit[i] % 32)
			offloads |= 1 << i;
	return err ?: offloads;
}

int device_set_vlan_offloads(const struct link_info *link, unsigned int offloads, bool on)
{
	const struct feature_layout *layout = feature_layout(link);
	union {
		char room[sizeof(struct ethtool_sfeatures) +
			  FEATURE_BLOCKS * sizeof(struct ethtool_set_features_block)];
		struct ethtool_sfeatures head;
	} set = { 0 };

	if (!layout)
		return -EOPNOTSUPP;
	set.head.cmd = ETHTOOL_SFEATURES;
	set.head.size = layout->blocks;
	for (unsigned int i = 0; i < ARRAY_SIZE(offload_names); i++) {
		struct ethtool_set_features_block *block = &set.head.features[layout->bit[i] / 32];

		if (offloads & 1 << i)
			block->valid |= 1U << layout->bit[i] % 32;
		block->requested = on ? block->valid : 0;
	}
	return device_ethtool(link, &set);
}

bool device_in_group(const struct link_info *link, const uint8_t group[ETH_ALEN])
{
	FILE *file = fopen("/proc/self/net/dev_mcast", "re");
	char wanted[2 * ETH_ALEN + 1], name[IF_NAMESIZE], global[2], address[65];
	bool found = false;

	if (!file)
		return false;
	for (size_t i = 0; i < ETH_ALEN; i++)
		snprintf(wanted + 2 * i, 3, "%02x", group[i]);
	while (!found && fscanf(file, "%*s %15s %*s %1s %64s", name, global, address) == 3)
		found = !strcmp(name, link->name) && global[0] == '1' && !strcmp(address, wanted);
	fclose(file);
	return found;
}

int device_set_group(const struct link_info *link, const uint8_t group[ETH_ALEN], bool join)
{
	struct ifreq request = { .ifr_hwaddr.sa_family = AF_UNSPEC };

	memcpy(request.ifr_hwaddr.sa_data, group, ETH_ALEN);
	return device_ioctl(link, join ? SIOCADDMULTI : SIOCDELMULTI, &request);
}

/* One attribute of a generic netlink reply. */
struct genl_answer {
	uint16_t type;
	void *value;
	size_t size;
};

static void genl_read(const struct nlmsghdr *reply, void *context)
{
	const struct genl_answer *answer = context;
	const struct nlattr *attrs[NETDEV_A_DEV_XDP_FEATURES + 1] = { 0 };

	netlink_parse(reply, GENL_HDRLEN, attrs, ARRAY_SIZE(attrs) - 1);
	netlink_copy(attrs[answer->type], answer->value, answer->size);
}

static void genl_start(struct netlink_request *request, uint16_t family, uint8_t command)
{
	struct genlmsghdr *header = netlink_start(request, family, 0, GENL_HDRLEN);

	*header = (struct genlmsghdr){ .cmd = command, .version = 1 };
}

static int xdp_features_ask(struct netlink *netlink, uint32_t ifindex, uint64_t *features)
{
	struct genl_answer answer = { NETDEV_A_DEV_XDP_FEATURES, features, sizeof(*features) };
	struct netlink_request request;
	uint16_t family = 0;
	int err;

	genl_start(&request, GENL_ID_CTRL, CTRL_CMD_GETFAMILY);
	mnl_attr_put_strz(&request.header, CTRL_ATTR_FAMILY_NAME, "netdev");
	err = netlink_talk(netlink, &request, genl_read,
			   &(struct genl_answer){ CTRL_ATTR_FAMILY_ID, &family, sizeof(family) });
	if (err)
		return err;
	genl_start(&request, family, NETDEV_CMD_DEV_GET);
	mnl_attr_put_u32(&request.header, NETDEV_A_DEV_IFINDEX, ifindex);
	return netlink_talk(netlink, &request, genl_read, &answer);
}

static bool driver_takes_redirects(const struct link_info *link)
{
	struct ethtool_drvinfo info = { .cmd = ETHTOOL_GDRVINFO };

	if (device_ethtool(link, &info))
		return false;
	for (unsigned int i = 0; i < ARRAY_SIZE(redirect_drivers); i++)
		if (!strcmp(info.driver, redirect_drivers[i]))
			return true;
	return false;
}

int device_xdp_features(const struct link_info *link)
{
	struct netlink netlink;
	uint64_t features = 0;
	int err = netlink_open(&netlink, NETLINK_GENERIC);

	if (!err)
		err = xdp_features_ask(&netlink, link->ifindex, &features);
	netlink_close(&netlink);
	return err ?: (int)(features & INT_MAX);
}

bool device_takes_redirects(const struct link_info *link)
{
	int features = device_xdp_features(link);

	return features < 0 ? driver_takes_redirects(link) : features & XDP_FEATURE_TRANSMIT;
}
