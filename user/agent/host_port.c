// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/host_port.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

#include "user/agent/faces.h"
#include "user/ndn/split.h"
#include "user/net/tc.h"
#include "user/util/log.h"

#define TAP_NAME "ndnxdp%d"
#define TAP_QUEUE_LEN 8192
#define DRAIN_BATCH 256
#define SPLIT_FROM_BYTES 2048

struct host_port {
	struct event *tap;
	uint32_t ifindex;
	uint64_t sequence; /* Of the fragments that it makes. */
	bool complained;   /* About the latest attempt to make a new tap. */
};

static void frame_dispatch(struct agent *agent, const uint8_t *frame, size_t len)
{
	struct ndn_host_header header;
	struct span rest = { frame + sizeof(header), len - sizeof(header) };
	struct tlv_element packet;
	struct face *face;

	memcpy(&header, frame, sizeof(header));
	face = ntohs(header.face) < NDN_FACES_MAX ? agent->router.slots[ntohs(header.face)] : NULL;
	/* Taking one element drops the padding of a short frame. */
	if (!face || header.ethertype != htons(NDN_ETHERTYPE) || tlv_take(&rest, &packet))
		return;
	if (face_ops(face)->send)
		face_ops(face)->send(agent, face, packet.whole);
}

void host_port_drain(struct agent *agent)
{
	struct event *tap = agent->host->tap;
	uint8_t frame[NDN_FRAME_MAX];

	for (unsigned int i = 0; tap && i < DRAIN_BATCH; i++) {
		ssize_t len = read(event_get_fd(tap), frame, sizeof(frame));

		/* The device has gone, and its descriptor would be ready for ever. */
		if (len < 0 && errno != EAGAIN)
			event_del(tap);
		if (len < 0)
			return;
		if ((size_t)len > sizeof(struct ndn_host_header))
			frame_dispatch(agent, frame, len);
	}
}

static void on_frames(UNUSED_EVENT, void *agent)
{
	host_port_drain(agent);
}

static void frame_write(struct agent *agent, const struct face *face, uint32_t sender,
			struct span head, struct span rest)
{
	struct ndn_host_header header = { .face = htons(face->slot),
					  .ethertype = htons(NDN_ETHERTYPE) };
	struct iovec parts[] = { { &header, sizeof(header) },
				 { (void *)head.data, head.len },
				 { (void *)rest.data, rest.len } };

	memcpy(header.sender, &sender, sizeof(header.sender));
	if (agent->host->tap &&
	    writev(event_get_fd(agent->host->tap), parts, ARRAY_SIZE(parts)) < 0 && errno == EBADFD)
		event_del(agent->host->tap);
}

static bool has_udp_face(const struct agent *agent)
{
	const struct face *face = agent->router.faces;

	while (face && face->config.uri.type != FACE_UDP)
		face = face_next(face);
	return face;
}

/*
 * What the data path sends are clones of the buffer that it received, and no helper shrinks one.
 * Across a veth, a UDP peer's socket would be charged 12 KB for each fragment of a large packet,
 * and overflow at the third packet. So such a packet goes in as two fragments, the last one tiny.
 */
void host_port_inject_from(struct agent *agent, const struct face *face, uint32_t sender,
			   struct span packet)
{
	struct split_piece pieces[2];

	if (packet.len < SPLIT_FROM_BYTES || !has_udp_face(agent) ||
	    !split_packet(packet, agent->host->sequence += 2, pieces)) {
		frame_write(agent, face, sender, packet, (struct span){ 0 });
		return;
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(pieces); i++)
		frame_write(agent, face, sender,
			    (struct span){ pieces[i].head, pieces[i].head_len }, pieces[i].slice);
}

void host_port_inject(struct agent *agent, const struct face *face, struct span packet)
{
	host_port_inject_from(agent, face, 0, packet);
}

/* The device lasts as long as the descriptor. */
static int tap_create(char name[IF_NAMESIZE])
{
	struct ifreq request = { .ifr_name = TAP_NAME, .ifr_flags = IFF_TAP | IFF_NO_PI };
	int fd = open("/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC), err;

	if (fd >= 0 && !ioctl(fd, TUNSETIFF, &request)) {
		memcpy(name, request.ifr_name, IF_NAMESIZE);
		return fd;
	}
	err = -errno;
	if (fd >= 0)
		close(fd);
	return err;
}

/* Where this is not allowed, the pipeline's frames share the tap with a few of IPv6. */
static void ipv6_disable(const char *name)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "/proc/sys/net/ipv6/conf/%s/disable_ipv6", name);
	file = fopen(path, "we");
	if (!file)
		return;
	fputs("1\n", file);
	fclose(file);
}

static int tap_configure(struct agent *agent, const char *name, uint32_t ifindex)
{
	struct netlink *netlink = &agent->netlink;

	ipv6_disable(name);
	return tc_qdisc_add(netlink, ifindex) ?: tc_filter_set(netlink, ifindex, 1, agent->tc.fd)
		?: link_bring_up(netlink, ifindex, NDN_FRAME_MAX, TAP_QUEUE_LEN);
}

static int tap_open(struct agent *agent)
{
	struct host_port *host = agent->host;
	char name[IF_NAMESIZE];
	int fd = tap_create(name), err = fd;

	if (fd >= 0) {
		host->ifindex = if_nametoindex(name);
		err = tap_configure(agent, name, host->ifindex);
	}
	if (!err) {
		host->tap = agent_watch(agent, fd, on_frames, agent);
		return host->tap ? 0 : -ENOMEM;
	}
	if (fd >= 0)
		close(fd);
	host->ifindex = 0;
	if (host->complained)
		return err;
	return fail(
		err,
		"cannot make a tap device for the agent: %s; it needs /dev/net/tun and the kernel's tun, sch_ingress and cls_bpf",
		netlink_reason(&agent->netlink, err));
}

int host_port_open(struct agent *agent)
{
	agent->host = calloc(1, sizeof(*agent->host));
	if (!agent->host)
		return agent_no_memory();
	/* Peers count their own fragments from about 0, or from a random number. */
	agent->host->sequence = 1ULL << 63;
	return tap_open(agent);
}

static bool tap_works(struct agent *agent)
{
	struct tc_filter filter;
	struct link_info link;

	return !link_by_index(&agent->netlink, agent->host->ifindex, &link) && link.up &&
	       !tc_filter_find(&agent->netlink, link.ifindex, &filter) && filter.program;
}

void host_port_publish(struct agent *agent)
{
	struct host_port *host = agent->host;

	if (!tap_works(agent)) {
		if (host->tap)
			log_info("the agent's tap device was removed or changed; making a new one");
		agent_unwatch(host->tap);
		host->tap = NULL;
		host->complained = tap_open(agent);
	}
	if (agent->kernel.tables.settings->host_ifindex != host->ifindex)
		face_table_set_host(&agent->kernel.tables, host->ifindex);
}

void host_port_close(struct agent *agent)
{
	if (!agent->host)
		return;
	if (agent->publishing)
		face_table_set_host(&agent->kernel.tables, 0);
	agent_unwatch(agent->host->tap);
	free(agent->host);
	agent->host = NULL;
}
