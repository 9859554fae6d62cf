// SPDX-License-Identifier: GPL-2.0-or-later
/* Checks of a veth's other end, which may be in another network namespace. */
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <linux/ethtool.h>
#include <linux/net_namespace.h>
#include <linux/rtnetlink.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include "user/doctor/doctor.h"
#include "user/net/device.h"

#define PASS_OBJECT "pass.bpf.o"

struct peer {
	struct link_info link;
	char netns[PATH_MAX];	  /* Empty for our own, and for one that nothing leads to. */
	char enter[2 * PATH_MAX]; /* What a command needs in front to run there. */
	const char *dev;	  /* Quoted. */
};

static void nsid_read(const struct nlmsghdr *reply, void *nsid)
{
	const struct nlattr *attrs[NETNSA_NSID + 1] = { 0 };

	netlink_parse(reply, sizeof(struct rtgenmsg), attrs, NETNSA_NSID);
	netlink_copy(attrs[NETNSA_NSID], nsid, sizeof(int32_t));
}

static int32_t nsid_of(struct netlink *netlink, const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct netlink_request request;
	int32_t nsid = -1;

	if (fd < 0)
		return -1;
	netlink_start(&request, RTM_GETNSID, 0, sizeof(struct rtgenmsg));
	mnl_attr_put_u32(&request.header, NETNSA_FD, fd);
	netlink_talk(netlink, &request, nsid_read, &nsid);
	close(fd);
	return nsid;
}

static void peer_locate(struct netlink *netlink, int32_t nsid, struct peer *peer)
{
	glob_t paths = { 0 };

	if (nsid < 0)
		return;
	glob("{/run/netns/*,/proc/[0-9]*/ns/net}", GLOB_BRACE, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc && !*peer->netns; i++)
		if (nsid_of(netlink, paths.gl_pathv[i]) == nsid)
			snprintf(peer->netns, sizeof(peer->netns), "%s", paths.gl_pathv[i]);
	globfree(&paths);
	snprintf(peer->enter, sizeof(peer->enter), "nsenter --net=%s ",
		 *peer->netns ? QUOTED(peer->netns) : "PEER_NAMESPACE");
}

/* 0 if it cannot be told. */
static uint32_t peer_tx_queues(const struct peer *peer)
{
	struct ethtool_channels channels = { .cmd = ETHTOOL_GCHANNELS };
	int home = open("/proc/thread-self/ns/net", O_RDONLY | O_CLOEXEC);
	int there = open(peer->netns, O_RDONLY | O_CLOEXEC);

	if (!*peer->enter) {
		device_ethtool(&peer->link, &channels);
	} else if (home >= 0 && there >= 0 && !setns(there, CLONE_NEWNET)) {
		device_ethtool(&peer->link, &channels);
		setns(home, CLONE_NEWNET);
	}
	if (there >= 0)
		close(there);
	if (home >= 0)
		close(home);
	return channels.tx_count;
}

/* Beside the program in the build folder, or where "make install" puts it. */
static const char *pass_object(char path[PATH_MAX])
{
	static const char *const places[] = { "user/doctor", "../lib/ndnxdp" };
	char program[PATH_MAX], guess[2 * PATH_MAX];
	const char *folder = realpath("/proc/self/exe", program) ? dirname(program) : NULL;

	for (size_t i = 0; folder && i < ARRAY_SIZE(places); i++) {
		snprintf(guess, sizeof(guess), "%s/%s/" PASS_OBJECT, folder, places[i]);
		if (realpath(guess, path))
			return path;
	}
	return "/usr/lib/ndnxdp/" PASS_OBJECT;
}

static void check_pair(struct doctor *doctor, const struct link_info *veth, const struct peer *peer)
{
	struct ethtool_channels channels = { .cmd = ETHTOOL_GCHANNELS };
	uint32_t peer_queues = peer_tx_queues(peer);

	if (!peer->link.up) {
		finding_add(doctor, SEVERITY_PROBLEM, "peer-link", "its peer %s is down",
			    peer->link.name);
		finding_cure(doctor, "%sip link set dev %s up", peer->enter, peer->dev);
	}
	if (peer->link.mtu != veth->mtu) {
		finding_add(doctor, SEVERITY_PROBLEM, "peer-mtu",
			    "its peer %s has an MTU of %u, not %u, so large frames vanish",
			    peer->link.name, peer->link.mtu, veth->mtu);
		finding_cure(doctor, "%sip link set dev %s mtu %u", peer->enter, peer->dev,
			     veth->mtu);
	}
	if (!device_ethtool(veth, &channels) && peer_queues > channels.rx_count) {
		finding_add(
			doctor, SEVERITY_ADVICE, "peer-queues",
			"its peer %s sends on %u queues, more than receive here, which rules out native XDP",
			peer->link.name, peer_queues);
		finding_cure(doctor, "%sethtool --set-channels %s tx %u", peer->enter, peer->dev,
			     channels.rx_count);
	}
}

static void check_peer_program(struct doctor *doctor, const struct peer *peer)
{
	char path[PATH_MAX];

	if (peer->link.xdp_mode == XDP_MODE_NATIVE) {
		finding_add(doctor, SEVERITY_OK, "peer-xdp", "its peer %s takes frames from XDP",
			    peer->link.name);
	} else if (peer->link.xdp_mode == XDP_MODE_GENERIC) {
		finding_add(
			doctor, SEVERITY_ADVICE, "peer-xdp",
			"its peer %s runs XDP in generic mode, so it forwards in TC; attach that program in native mode",
			peer->link.name);
	} else {
		finding_add(
			doctor, SEVERITY_ADVICE, "peer-xdp",
			"its peer %s has no XDP program, so it forwards in TC; unless a router is to run there, add one",
			peer->link.name);
		finding_cure(doctor, "%sip link set dev %s xdpdrv obj %s sec xdp.frags",
			     peer->enter, peer->dev, QUOTED(pass_object(path)));
	}
}

void check_peer(struct doctor *doctor, const struct link_info *veth)
{
	char quoted[PATH_MAX];
	struct peer peer = { 0 };
	int err = link_peer(&doctor->netlink, veth, &peer.link);

	if (err) {
		finding_add(doctor, SEVERITY_ADVICE, "peer-link", "cannot see its peer: %s",
			    netlink_reason(&doctor->netlink, err));
		return;
	}
	peer.dev = shell_quote(peer.link.name, quoted);
	peer_locate(&doctor->netlink, veth->peer_nsid, &peer);
	check_pair(doctor, veth, &peer);
	check_peer_program(doctor, &peer);
}
