// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/lab/network.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/if_link.h>
#include <linux/rtnetlink.h>
#include <linux/veth.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/net/link.h"
#include "user/util/log.h"

#define OWN_NETNS "/proc/thread-self/ns/net"
/* Above the devices that some kernels put into every new namespace. */
#define FIRST_IFINDEX 100
#define CARRIER_WAIT_NS 10000000000ULL
#define CARRIER_POLL_US 1000

static struct lab_interface interface_to(const char *id)
{
	struct lab_interface interface;

	snprintf(interface.name, sizeof(interface.name), "to-%s", id);
	return interface;
}

struct lab_interface lab_interface_to(const struct topology *topology, uint32_t neighbour)
{
	return interface_to(lab_node_id(topology, neighbour).text);
}

static int netns_open(const struct lab *lab, const char *id)
{
	return open(LAB_FILE(lab, LAB_NETNS, id), O_RDONLY | O_CLOEXEC);
}

int lab_network_enter(const struct lab *lab, const char *id)
{
	int fd = netns_open(lab, id), err = fd < 0 || setns(fd, CLONE_NEWNET) ? -errno : 0;

	if (fd >= 0)
		close(fd);
	if (err == -EPERM)
		return fail(err,
			    "entering a network namespace needs CAP_SYS_ADMIN; run this with sudo");
	if (err)
		return fail(err,
			    "the namespace %s is gone; run \"ndnxdp lab down\" and start again",
			    LAB_FILE(lab, LAB_NETNS, id));
	return 0;
}

/* Leaves this thread in the new namespace. */
static int netns_make(const struct lab *lab, const char *id)
{
	const char *path = LAB_FILE(lab, LAB_NETNS, id);

	if (mknod(path, S_IFREG | 0444, 0) || unshare(CLONE_NEWNET) ||
	    mount(OWN_NETNS, path, NULL, MS_BIND, NULL))
		return fail(-EIO, "cannot make the network namespace %s: %s%s", path,
			    strerror(errno),
			    errno == EPERM ? "; a container needs CAP_SYS_ADMIN for this" : "");
	return 0;
}

static int talk(struct netlink_request *request, const char *action, const char *interface)
{
	struct netlink netlink;
	int err = netlink_open(&netlink, NETLINK_ROUTE);

	if (err)
		return fail(err, "cannot open a netlink socket: %s", strerror(-err));
	err = netlink_talk(&netlink, request, NULL, NULL);
	if (err)
		log_error("cannot %s %s: %s", action, interface, netlink_reason(&netlink, err));
	netlink_close(&netlink);
	return err;
}

static int interface_set(const char *name, bool up)
{
	struct netlink_request request;
	struct ifinfomsg *header = netlink_start(&request, RTM_SETLINK, 0, sizeof(*header));

	header->ifi_change = IFF_UP;
	header->ifi_flags = up ? IFF_UP : 0;
	mnl_attr_put_strz(&request.header, IFLA_IFNAME, name);
	return talk(&request, up ? "bring up" : "take down", name);
}

int lab_interface_set(const struct lab *lab, const char *id, const char *peer, bool up)
{
	return lab_network_enter(lab, id) ?: interface_set(interface_to(peer).name, up);
}

int lab_interface_await(const struct lab *lab, const char *id, const char *peer, bool running)
{
	uint64_t deadline_ns = monotonic_ns() + CARRIER_WAIT_NS;
	struct netlink netlink;
	struct link_info link;
	int err = lab_network_enter(lab, id);

	if (err)
		return err;
	err = netlink_open(&netlink, NETLINK_ROUTE);
	while (!err && !(err = link_by_name(&netlink, interface_to(peer).name, &link)) &&
	       link.running != running)
		err = monotonic_ns() > deadline_ns ? -ETIMEDOUT : usleep(CARRIER_POLL_US);
	netlink_close(&netlink);
	return err ? fail(err, "the link from %s to %s does not follow: %s", id, peer,
			  strerror(-err))
		   : 0;
}

/*
 * Made from within the namespace of end "a". The kernel may put off for a second the news of a
 * carrier on a veth that has the same index as its peer, so each end gets an index of its own.
 */
static int veth_make(const struct topology *topology, uint32_t link, int peer_netns)
{
	struct lab_interface own = lab_interface_to(topology, topology->links[link].b);
	struct netlink_request request;
	struct nlmsghdr *message = &request.header;
	struct ifinfomsg *header =
		netlink_start(&request, RTM_NEWLINK, NLM_F_CREATE | NLM_F_EXCL, sizeof(*header));
	struct nlattr *info, *data, *peer;

	header->ifi_index = FIRST_IFINDEX + 2 * link;
	mnl_attr_put_strz(message, IFLA_IFNAME, own.name);
	info = mnl_attr_nest_start(message, IFLA_LINKINFO);
	mnl_attr_put_strz(message, IFLA_INFO_KIND, "veth");
	data = mnl_attr_nest_start(message, IFLA_INFO_DATA);
	peer = mnl_attr_nest_start(message, VETH_INFO_PEER);
	header = mnl_nlmsg_put_extra_header(message, sizeof(*header));
	header->ifi_index = FIRST_IFINDEX + 2 * link + 1;
	mnl_attr_put_strz(message, IFLA_IFNAME,
			  lab_interface_to(topology, topology->links[link].a).name);
	mnl_attr_put_u32(message, IFLA_NET_NS_FD, peer_netns);
	mnl_attr_nest_end(message, peer);
	mnl_attr_nest_end(message, data);
	mnl_attr_nest_end(message, info);
	return talk(&request, "make the veth pair", own.name);
}

static int link_make(const struct lab *lab, const struct topology *topology, uint32_t link)
{
	const struct topology_link *ends = &topology->links[link];
	int peer_netns = netns_open(lab, lab_node_id(topology, ends->b).text), err;

	if (peer_netns < 0)
		return fail(-EIO, "cannot open a namespace of the lab: %s", strerror(errno));
	err = lab_network_enter(lab, lab_node_id(topology, ends->a).text)
		      ?: veth_make(topology, link, peer_netns);
	close(peer_netns);
	return err;
}

static int node_up(const struct lab *lab, const struct topology *topology, uint32_t index)
{
	const struct topology_node *node = &topology->nodes[index];
	int err = lab_network_enter(lab, lab_node_id(topology, index).text)
			  ?: interface_set("lo", true);

	for (uint32_t i = 0; !err && i < node->degree; i++)
		err = interface_set(lab_interface_to(topology, node->neighbours[i].node).name,
				    true);
	return err;
}

int lab_network_build(const struct lab *lab, const struct topology *topology)
{
	int home = open(OWN_NETNS, O_RDONLY | O_CLOEXEC), err = 0;

	if (home < 0)
		return fail(-EIO, "cannot open " OWN_NETNS ": %s", strerror(errno));
	for (uint32_t node = 0; !err && node < topology->node_count; node++)
		err = netns_make(lab, lab_node_id(topology, node).text);
	for (uint32_t link = 0; !err && link < topology->link_count; link++)
		err = link_make(lab, topology, link);
	for (uint32_t node = 0; !err && node < topology->node_count; node++)
		err = node_up(lab, topology, node);
	if (setns(home, CLONE_NEWNET) && !err)
		err = fail(-EIO, "cannot return to the first network namespace: %s",
			   strerror(errno));
	close(home);
	return err;
}
