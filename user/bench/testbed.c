// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/testbed.h"

#include <bpf/bpf.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/ethtool.h>
#include <linux/rtnetlink.h>
#include <linux/sockios.h>
#include <linux/veth.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/util/log.h"

#define OWN_NETNS "/proc/thread-self/ns/net"

enum end {
	INNER,
	OUTER,
};

const char *const testbed_port_names[TESTBED_PORTS_MAX] = { "up", "down", "down2" };

static char root[] = "/tmp/ndnxdp-bench.XXXXXX";
static int home = -1;
static uint32_t next_ifindex = 100;

int testbeds_begin(void)
{
	if (unshare(CLONE_NEWNET | CLONE_NEWNS))
		return fail(-EPERM, "cannot make namespaces: %s; run this with sudo",
			    strerror(errno));
	/* This fails in a chroot, where our mounts may then be seen until we remove them. */
	mount(NULL, "/", NULL, MS_REC | MS_SLAVE, NULL);
	home = open(OWN_NETNS, O_RDONLY | O_CLOEXEC);
	if (home < 0 || !mkdtemp(root))
		return fail(-EIO, "cannot prepare a folder in /tmp: %s", strerror(errno));
	return 0;
}

void testbeds_end(void)
{
	rmdir(root);
	close(home);
}

/* Ends with different indexes get their carrier at once. */
static uint32_t end_ifindex(const struct testbed *bed, enum testbed_port port, enum end end)
{
	return bed->first_ifindex + 2 * port + end;
}

uint32_t testbed_outer_ifindex(const struct testbed *bed, enum testbed_port port)
{
	return end_ifindex(bed, port, OUTER);
}

/* No other interface of the machine has this name, so it also tells which thread is the end's. */
static const char *outer_name(const struct testbed *bed, enum testbed_port port,
			      char name[IF_NAMESIZE])
{
	snprintf(name, IF_NAMESIZE, "ndn%x.%hx", getpid() & 0xffffff,
		 (uint16_t)end_ifindex(bed, port, OUTER));
	return name;
}

/* From the ranges that are set aside for benchmarks: 198.18.0.0/15 and 2001:2::/48. */
static struct ip_address end_address(int family, enum testbed_port port, enum end end)
{
	if (family == AF_INET6)
		return (struct ip_address){ { 0x20, 1, 0, 2, [7] = port, [15] = 1 + end }, family };
	return (struct ip_address){ { 198, 18, port, 1 + end }, family };
}

struct pattern_link testbed_link(const struct testbed *bed, enum testbed_port port)
{
	return (struct pattern_link){
		.local_mac = { 2, 0, 0, 0, port, 1 + OUTER },
		.remote_mac = { 2, 0, 0, 0, port, 1 + INNER },
		.local_ip = end_address(bed->setup.family, port, OUTER),
		.remote_ip = end_address(bed->setup.family, port, INNER),
		.mtu = bed->setup.mtu,
	};
}

static int request_send(struct netlink_request *request, const char *action)
{
	struct netlink netlink;
	int err = netlink_open(&netlink, NETLINK_ROUTE)
			  ?: netlink_talk(&netlink, request, NULL, NULL);

	if (err)
		log_error("cannot %s: %s", action, netlink_reason(&netlink, err));
	netlink_close(&netlink);
	return err;
}

static struct ifinfomsg *link_request(struct netlink_request *request, uint16_t type,
				      uint16_t flags, uint32_t ifindex)
{
	struct ifinfomsg *header = netlink_start(request, type, flags, sizeof(*header));

	header->ifi_index = (int)ifindex;
	return header;
}

static int end_set_up(uint32_t ifindex, bool up)
{
	struct netlink_request request;
	struct ifinfomsg *header = link_request(&request, RTM_SETLINK, 0, ifindex);

	header->ifi_change = IFF_UP;
	header->ifi_flags = up ? IFF_UP : 0;
	return request_send(&request, "change a veth's state");
}

static void end_describe(struct nlmsghdr *message, const uint8_t *mac, uint32_t mtu)
{
	mnl_attr_put(message, IFLA_ADDRESS, ETH_ALEN, mac);
	mnl_attr_put_u32(message, IFLA_MTU, mtu);
	mnl_attr_put_u32(message, IFLA_NUM_RX_QUEUES, 1);
	mnl_attr_put_u32(message, IFLA_NUM_TX_QUEUES, 1);
}

static int pair_add(const struct testbed *bed, enum testbed_port port,
		    const struct pattern_link *link)
{
	struct netlink_request request;
	struct nlmsghdr *message = &request.header;
	struct nlattr *nests[3];
	struct ifinfomsg *peer;

	link_request(&request, RTM_NEWLINK, NLM_F_CREATE | NLM_F_EXCL,
		     end_ifindex(bed, port, INNER));
	mnl_attr_put_strz(message, IFLA_IFNAME, testbed_port_names[port]);
	end_describe(message, link->remote_mac, link->mtu);
	nests[0] = mnl_attr_nest_start(message, IFLA_LINKINFO);
	mnl_attr_put_strz(message, IFLA_INFO_KIND, "veth");
	nests[1] = mnl_attr_nest_start(message, IFLA_INFO_DATA);
	nests[2] = mnl_attr_nest_start(message, VETH_INFO_PEER);
	peer = mnl_nlmsg_put_extra_header(message, sizeof(*peer));
	peer->ifi_index = (int)end_ifindex(bed, port, OUTER);
	mnl_attr_put_strz(message, IFLA_IFNAME, outer_name(bed, port, (char[IF_NAMESIZE]){ 0 }));
	mnl_attr_put_u32(message, IFLA_NET_NS_FD, home);
	end_describe(message, link->local_mac, link->mtu);
	for (unsigned int i = ARRAY_SIZE(nests); i--;)
		mnl_attr_nest_end(message, nests[i]);
	return request_send(&request, "make a veth pair");
}

static int address_add(uint32_t ifindex, const struct ip_address *address)
{
	struct netlink_request request;
	struct ifaddrmsg *header =
		netlink_start(&request, RTM_NEWADDR, NLM_F_CREATE, sizeof(*header));

	*header = (struct ifaddrmsg){ .ifa_family = address->family,
				      .ifa_prefixlen = address->family == AF_INET ? 24 : 64,
				      .ifa_flags = IFA_F_NODAD,
				      .ifa_index = ifindex };
	mnl_attr_put(&request.header, IFA_LOCAL, ip_address_len(address), address->bytes);
	return request_send(&request, "add an address");
}

/* The generator answers no ARP. */
static int neighbour_add(uint32_t ifindex, const struct ip_address *address, const uint8_t *mac)
{
	struct netlink_request request;
	struct ndmsg *header = netlink_start(&request, RTM_NEWNEIGH, NLM_F_CREATE, sizeof(*header));

	*header = (struct ndmsg){ .ndm_family = address->family,
				  .ndm_ifindex = (int)ifindex,
				  .ndm_state = NUD_PERMANENT };
	mnl_attr_put(&request.header, NDA_DST, ip_address_len(address), address->bytes);
	mnl_attr_put(&request.header, NDA_LLADDR, ETH_ALEN, mac);
	return request_send(&request, "add a neighbour");
}

static int gro_enable(const char *name)
{
	struct ethtool_value on = { ETHTOOL_SGRO, 1 };
	struct ifreq request = { .ifr_data = (void *)&on };
	int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0), err = 0;

	snprintf(request.ifr_name, sizeof(request.ifr_name), "%s", name);
	if (ioctl(fd, SIOCETHTOOL, &request))
		err = fail(-EIO, "cannot turn GRO on for a veth: %s", strerror(errno));
	close(fd);
	return err;
}

static int netns_switch(int netns)
{
	if (setns(netns, CLONE_NEWNET))
		return fail(-EIO, "cannot change network namespace: %s", strerror(errno));
	return 0;
}

/* Starts and ends in the forwarder's namespace. */
static int port_add(const struct testbed *bed, enum testbed_port port)
{
	struct pattern_link link = testbed_link(bed, port);
	uint32_t ifindex = end_ifindex(bed, port, INNER);
	int err = pair_add(bed, port, &link) ?: netns_switch(home) ?:
		end_set_up(end_ifindex(bed, port, OUTER), true) ?: netns_switch(bed->netns) ?:
		end_set_up(ifindex, true);

	if (!err && bed->setup.gro)
		err = gro_enable(testbed_port_names[port]);
	if (err || !bed->setup.family)
		return err;
	return address_add(ifindex, &link.remote_ip)
		       ?: neighbour_add(ifindex, &link.local_ip, link.local_mac);
}

int testbed_open(struct testbed *bed, const struct testbed_setup *setup)
{
	int err;

	*bed = (struct testbed){ .netns = -1, .first_ifindex = next_ifindex, .setup = *setup };
	next_ifindex += 2 * TESTBED_PORTS_MAX;
	snprintf(bed->folder, sizeof(bed->folder), "%s/%u", root, bed->first_ifindex);
	if (mkdir(bed->folder, 0700) || mount("tmpfs", bed->folder, "tmpfs", 0, "mode=0700") ||
	    unshare(CLONE_NEWNET))
		return fail(-EIO, "cannot make a namespace and folder: %s", strerror(errno));
	bed->netns = open(OWN_NETNS, O_RDONLY | O_CLOEXEC);
	err = end_set_up(if_nametoindex("lo"), true);
	for (unsigned int port = 0; !err && port < setup->ports; port++)
		err = port_add(bed, port);
	return netns_switch(home) ?: err;
}

void testbed_close(struct testbed *bed)
{
	if (!bed->first_ifindex)
		return;
	umount2(bed->folder, MNT_DETACH);
	rmdir(bed->folder);
	if (bed->netns >= 0)
		close(bed->netns);
	bed->first_ifindex = 0;
}

int testbed_attach(const struct testbed *bed, enum testbed_port port, int program)
{
	int link = netns_switch(bed->netns);

	if (link)
		return link;
	link = bpf_link_create(program, (int)end_ifindex(bed, port, INNER), BPF_XDP, NULL);
	if (link < 0)
		log_error("cannot attach a program to a veth: %s", strerror(-link));
	return netns_switch(home) ?: link;
}

int testbed_set_carrier(const struct testbed *bed, enum testbed_port port, bool on)
{
	return end_set_up(end_ifindex(bed, port, OUTER), on);
}

/* A container does not show the kernel's threads. The scheduler must then keep them apart. */
static void thread_pin(const char *interface, int cpu)
{
	char wanted[2 * IF_NAMESIZE];
	int len = snprintf(wanted, sizeof(wanted), "napi/%s-", interface);
	glob_t paths;
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(cpu, &cpus);
	if (glob("/proc/[0-9]*/comm", GLOB_NOSORT, NULL, &paths))
		return;
	for (size_t i = 0; i < paths.gl_pathc; i++) {
		FILE *file = fopen(paths.gl_pathv[i], "re");
		char name[sizeof(wanted)];

		if (file && fgets(name, sizeof(name), file) && !strncmp(name, wanted, len))
			sched_setaffinity(
				(pid_t)strtol(paths.gl_pathv[i] + strlen("/proc/"), NULL, 10),
				sizeof(cpus), &cpus);
		if (file)
			fclose(file);
	}
	globfree(&paths);
}

/* Only sysfs has this setting, and it shows the namespace of whoever mounted it. */
int testbed_set_thread(const struct testbed *bed, enum testbed_port port, int cpu)
{
	char path[2 * TESTBED_PATH_MAX], name[IF_NAMESIZE];
	int len = snprintf(path, sizeof(path), "%s/sys", bed->folder), fd, err = 0;

	if (!mkdir(path, 0700))
		mount("sysfs", path, "sysfs", 0, NULL);
	snprintf(path + len, sizeof(path) - len, "/class/net/%s/threaded",
		 outer_name(bed, port, name));
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0 || write(fd, "1", 1) != 1)
		err = fail(-EIO, "cannot give a veth a thread: %s", strerror(errno));
	if (fd >= 0)
		close(fd);
	thread_pin(name, cpu);
	return err;
}
