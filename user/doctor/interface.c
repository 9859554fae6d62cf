// SPDX-License-Identifier: GPL-2.0-or-later
/* Checks of one interface and its driver. */
#include <linux/ethtool.h>
#include <sys/param.h>
#include <sys/sysinfo.h>

#include "user/agent/claim.h"
#include "user/doctor/doctor.h"
#include "user/net/device.h"
#include "user/util/log.h"
#include "user/util/text.h"

/* Fits one buffer in every driver with native XDP: the 3 kB of Intel's, less the headers. */
#define MTU_ONE_BUFFER 3000

/* Drivers that keep half of their queues for XDP, and refuse a program otherwise. */
#define HALVING_DRIVERS "ena|gve"

struct patient {
	struct doctor *doctor;
	const struct link_info *link;
	const char *dev; /* Quoted. */
	struct ethtool_drvinfo info;
	int features; /* Negative if the kernel does not say. */
	bool is_port;
};

static void check_link(const struct patient *p)
{
	if (!p->link->up) {
		finding_add(p->doctor, SEVERITY_PROBLEM, "link", "down");
		finding_cure(p->doctor, "ip link set dev %s up", p->dev);
	} else if (p->link->running) {
		finding_add(p->doctor, SEVERITY_OK, "link", "up");
	} else if (!p->link->veth) { /* A veth's carrier is a matter of its peer. */
		finding_add(p->doctor, SEVERITY_PROBLEM, "link",
			    "no carrier; check the cable and the far end, then negotiate again");
		finding_cure(p->doctor, "ethtool --negotiate %s", p->dev);
	}
}

static void check_program(const struct patient *p)
{
	const struct link_info *link = p->link;

	if (!link->xdp_program) {
		finding_add(p->doctor, SEVERITY_OK, "program", "no XDP program is attached");
	} else if (p->is_port) {
		finding_add(p->doctor, SEVERITY_OK, "program", "runs this router's");
	} else if (!claim_check(&p->doctor->router, link)) {
		finding_add(p->doctor, SEVERITY_OK, "program",
			    "runs ndnxdp's, which waits for a router");
	} else {
		/* The message's own advice, after the semicolon, becomes the cure. */
		finding_add(p->doctor, SEVERITY_PROBLEM, "program", "%.*s",
			    (int)(strrchr(log_last_error(), ';') - log_last_error()),
			    log_last_error());
		finding_cure(p->doctor, "ip link set dev %s %s off", p->dev,
			     link->xdp_mode == XDP_MODE_GENERIC ? "xdpgeneric" : "xdp");
	}
}

static void check_mode(const struct patient *p)
{
	bool has_native = p->link->veth || (p->features > 0 && p->features & XDP_FEATURE_BASIC);
	const char *driver = *p->info.driver ? p->info.driver : "the driver";

	if (p->link->xdp_mode == XDP_MODE_NATIVE) {
		finding_add(p->doctor, SEVERITY_OK, "mode", "native XDP in %s", driver);
	} else if (!has_native && p->features >= 0) {
		finding_add(
			p->doctor, SEVERITY_ADVICE, "mode",
			"%s offers no native XDP, so it forwards in TC; for full speed use another NIC",
			driver);
	} else if (p->is_port) {
		finding_add(
			p->doctor, SEVERITY_ADVICE, "mode",
			"generic XDP, so it forwards in TC; end the agent and start it for native mode");
		finding_cure(p->doctor,
			     "ndnxdp run --state %s --mode native %s  # and its usual options",
			     QUOTED(p->doctor->state), p->dev);
	} else {
		finding_add(
			p->doctor, SEVERITY_OK, "mode",
			has_native
				? "%s offers native XDP"
				: "Linux before 6.3 cannot tell whether %s offers native XDP; \"run\" tries it",
			driver);
	}
}

static void check_mtu(const struct patient *p)
{
	bool one_buffer = p->features > 0 && !(p->features & XDP_FEATURE_MULTI_BUFFER);
	uint32_t mtu = p->link->mtu;

	if (mtu < ETH_DATA_LEN) {
		finding_add(p->doctor, SEVERITY_ADVICE, "mtu",
			    "%u is less than packets are usually cut for", mtu);
		finding_cure(p->doctor, "ip link set dev %s mtu %d", p->dev, ETH_DATA_LEN);
	} else if (mtu > MTU_ONE_BUFFER && one_buffer && p->link->xdp_mode != XDP_MODE_NATIVE) {
		finding_add(
			p->doctor, SEVERITY_ADVICE, "mtu",
			"%u may rule out native XDP, as the driver wants each frame in one buffer",
			mtu);
		finding_cure(p->doctor, "ip link set dev %s mtu %d", p->dev, MTU_ONE_BUFFER);
	} else {
		finding_add(p->doctor, SEVERITY_OK, "mtu", "%u", mtu);
	}
}

static void check_queues(const struct patient *p)
{
	struct ethtool_channels channels = { .cmd = ETHTOOL_GCHANNELS };
	uint32_t count, max, best;
	bool halves = text_is_one_of(p->info.driver, HALVING_DRIVERS);
	const char *kind;

	if (device_ethtool(p->link, &channels)) {
		finding_add(p->doctor, SEVERITY_OK, "queues", "the driver has no setting for them");
		return;
	}
	kind = channels.combined_count ? "combined" : "rx";
	count = channels.combined_count ?: channels.rx_count;
	max = channels.combined_count ? channels.max_combined : channels.max_rx;
	max = halves ? MAX(max / 2, 1) : max;
	best = MIN(max, (uint32_t)get_nprocs());
	/* A veth receives on the sender's CPU, however few queues it has. */
	if (count <= max && (count >= best || p->link->veth)) {
		finding_add(p->doctor, SEVERITY_OK, "queues", "%u for receiving", count);
		return;
	}
	finding_add(p->doctor, SEVERITY_ADVICE, "queues",
		    count > max ? "%u leave none for native XDP; use %u"
				: "%u for receiving, where %u would let more CPUs forward",
		    count, best);
	finding_cure(p->doctor, "ethtool --set-channels %s %s %u", p->dev, kind, best);
}

static void check_offloads(const struct patient *p)
{
	struct ethtool_value flags = { .cmd = ETHTOOL_GFLAGS };
	int vlan = claim_harmful_offloads(p->link);

	if (!device_ethtool(p->link, &flags) && flags.data & ETH_FLAG_LRO) {
		finding_add(p->doctor, SEVERITY_ADVICE, "offloads",
			    "LRO is on, with which most drivers refuse native XDP");
		finding_cure(p->doctor, "ethtool --offload %s lro off", p->dev);
	} else if (vlan > 0 && p->is_port && p->link->xdp_mode == XDP_MODE_NATIVE) {
		finding_add(p->doctor, SEVERITY_ADVICE, "offloads",
			    "VLAN offload hides tags from XDP, so it forwards in TC");
		finding_cure(p->doctor, "ethtool --offload %s%s%s%s%s", p->dev,
			     vlan & VLAN_OFFLOAD_RX ? " rxvlan off" : "",
			     vlan & VLAN_OFFLOAD_TX ? " txvlan off" : "",
			     vlan & VLAN_OFFLOAD_RX_STAG ? " rx-vlan-stag-hw-parse off" : "",
			     vlan & VLAN_OFFLOAD_TX_STAG ? " tx-vlan-stag-hw-insert off" : "");
	} else {
		finding_add(p->doctor, SEVERITY_OK, "offloads",
			    vlan > 0 && !p->is_port ? "the router will turn VLAN offload off"
						    : "none is in the way");
	}
}

void check_interface(struct doctor *doctor, const struct link_info *link)
{
	struct patient patient = {
		.doctor = doctor,
		.link = link,
		.dev = QUOTED(link->name),
		.info.cmd = ETHTOOL_GDRVINFO,
		.features = device_xdp_features(link),
		.is_port = link->xdp_program && router_owns(&doctor->router, link->xdp_program),
	};

	if (!link->ethernet) {
		finding_add(doctor, SEVERITY_PROBLEM, "link",
			    "not Ethernet, so it cannot be a port; reach peers over it by UDP");
		finding_cure(doctor, "ndnxdp face add udp://ADDRESS");
		return;
	}
	device_ethtool(link, &patient.info);
	check_link(&patient);
	if (doctor->privileged)
		check_program(&patient);
	check_mode(&patient);
	check_mtu(&patient);
	check_queues(&patient);
	check_offloads(&patient);
	if (link->veth && doctor->privileged)
		check_peer(doctor, link);
}
