// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/claim.h"

#include <bpf/bpf.h>
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "include/wire.h"
#include "user/agent/state.h"
#include "user/datapath/kernel.h"
#include "user/net/device.h"
#include "user/net/tc.h"
#include "user/util/log.h"

static const uint8_t ndn_group[ETH_ALEN] = NDN_ETHER_GROUP;

static const char *const pins[] = { KERNEL_PIN_FOLDER "/" KERNEL_TC_PIN,
				    KERNEL_PIN_FOLDER "/" KERNEL_XDP_PIN };
static char pinned_state[PATH_MAX];

static void fd_close(int fd)
{
	if (fd >= 0)
		close(fd);
}

uint32_t program_id(int fd)
{
	struct bpf_prog_info info = { 0 };

	return bpf_obj_get_info_by_fd(fd, &info, &(uint32_t){ sizeof(info) }) ? 0 : info.id;
}

/* Without CAP_SYS_ADMIN no program opens by its id, but our own still do by their pins. */
static int program_open(uint32_t id)
{
	int fd = id ? bpf_prog_get_fd_by_id(id) : -1;

	for (unsigned int i = 0; id && fd < 0 && *pinned_state && i < ARRAY_SIZE(pins); i++) {
		int pin = bpf_obj_get(STATE_PATH(pinned_state, pins[i]));

		if (program_id(pin) == id)
			return pin;
		fd_close(pin);
	}
	return fd < 0 ? -1 : fd;
}

void programs_own_pinned(struct router *router, const char *state)
{
	snprintf(pinned_state, sizeof(pinned_state), "%s", state);

	for (unsigned int i = 0; i < ARRAY_SIZE(pins); i++) {
		int fd = bpf_obj_get(STATE_PATH(state, pins[i]));

		router_own(router, program_id(fd));
		fd_close(fd);
	}
}

/* Leaves the description as it is for a program that has gone. */
static void program_describe(uint32_t id, struct bpf_prog_info *info)
{
	int fd = program_open(id);

	bpf_obj_get_info_by_fd(fd, info, &(uint32_t){ sizeof(*info) });
	fd_close(fd);
}

static bool map_is_blank_settings(uint32_t id)
{
	int fd = bpf_map_get_fd_by_id(id);
	struct bpf_map_info info = { 0 };
	uint32_t *layout_version = NULL;
	bool blank;

	if (!bpf_obj_get_info_by_fd(fd, &info, &(uint32_t){ sizeof(info) }) &&
	    info.type == BPF_MAP_TYPE_ARRAY && !strcmp(info.name, KERNEL_SETTINGS_NAME))
		layout_version = calloc(1, info.value_size + sizeof(*layout_version));
	blank = layout_version && !bpf_map_lookup_elem(fd, &(uint32_t){ 0 }, layout_version) &&
		!*layout_version;
	free(layout_version);
	fd_close(fd);
	return blank;
}

bool program_is_blank(uint32_t id)
{
	uint32_t maps[KERNEL_MAPS_MAX] = { 0 };
	struct bpf_prog_info info = { .nr_map_ids = ARRAY_SIZE(maps), .map_ids = (uintptr_t)maps };

	program_describe(id, &info);
	if (strcmp(info.name, KERNEL_XDP_NAME) != 0)
		return false;
	for (unsigned int i = 0; i < ARRAY_SIZE(maps) && maps[i]; i++)
		if (map_is_blank_settings(maps[i]))
			return true;
	return false;
}

int claim_check(const struct router *router, const struct link_info *link)
{
	const char *off = link->xdp_mode == XDP_MODE_GENERIC ? "xdpgeneric" : "xdp";
	struct bpf_prog_info info = { 0 };
	uint32_t id = link->xdp_program;

	if (!link->ethernet)
		return fail(
			-EINVAL,
			"%s is not an Ethernet interface; reach peers over it with \"ndnxdp face add udp://ADDRESS\"",
			link->name);
	if (!id || router_owns(router, id) || program_is_blank(id))
		return 0;
	program_describe(id, &info);
	if (!strcmp(info.name, KERNEL_XDP_NAME))
		return fail(
			-EBUSY,
			"%s is a port of another ndnxdp router; stop that one, or take the port from it with \"ip link set dev %s %s off\"",
			link->name, link->name, off);
	return fail(
		-EBUSY,
		"%s already has the XDP program \"%s\" (id %u); if it can go, remove it with \"ip link set dev %s %s off\"",
		link->name, info.name, id, link->name, off);
}

/* Atomic within one mode. Between modes the kernel wants the old program gone first. */
static int xdp_change(struct netlink *netlink, const struct link_info *link, enum xdp_mode mode,
		      int fd)
{
	int old_fd = program_open(link->xdp_program), err = 0;
	bool switches = link->xdp_program && link->xdp_mode != mode;
	struct netlink failure;

	if (link->xdp_program && old_fd < 0)
		old_fd = LINK_XDP_ANY;
	if (switches)
		err = link_set_xdp(netlink, link->ifindex, link->xdp_mode, -1, old_fd);
	if (!err && mode)
		err = link_set_xdp(netlink, link->ifindex, mode, fd, switches ? -1 : old_fd);
	if (err && switches) {
		failure = *netlink;
		link_set_xdp(netlink, link->ifindex, link->xdp_mode, old_fd, -1);
		memcpy(netlink->reason, failure.reason, sizeof(failure.reason));
	}
	fd_close(old_fd);
	return err;
}

int claim_xdp(struct netlink *netlink, const struct link_info *link, struct program xdp,
	      enum xdp_mode wanted, struct claim *claim)
{
	enum xdp_mode mode = wanted ?: link->xdp_mode ?: XDP_MODE_NATIVE;
	int err = 0;

	if (link->xdp_program != xdp.id || link->xdp_mode != mode)
		err = xdp_change(netlink, link, mode, xdp.fd);
	if (err && !wanted && mode == XDP_MODE_NATIVE && err != -EEXIST && err != -EBUSY) {
		log_info("%s: no native XDP (%s); falling back to generic", link->name,
			 netlink_reason(netlink, err));
		mode = XDP_MODE_GENERIC;
		err = xdp_change(netlink, link, mode, xdp.fd);
	}
	if (err)
		return fail(err, "cannot attach to %s in %s XDP mode: %s%s", link->name,
			    xdp_mode_names[mode], netlink_reason(netlink, err),
			    wanted == XDP_MODE_NATIVE ? "; try --mode auto" : "");
	claim->ifindex = link->ifindex;
	claim->mode = mode;
	return 0;
}

int claim_harmful_offloads(const struct link_info *link)
{
	/* A veth passes a tag on as the sender left it, so this is a service to the peer. */
	int harmful = link->veth ? ~0 : VLAN_OFFLOAD_RX | VLAN_OFFLOAD_RX_STAG;
	int offloads = device_vlan_offloads(link);

	return offloads < 0 ? offloads : offloads & harmful;
}

static int tc_failed(const struct netlink *netlink, const struct link_info *link, int err)
{
	return fail(
		err,
		"cannot add a TC ingress filter to %s: %s; it needs the kernel's sch_ingress and cls_bpf, and a qdisc without shared blocks",
		link->name, netlink_reason(netlink, err));
}

int claim_prepare(struct netlink *netlink, const struct link_info *link, struct claim *claim)
{
	int offloads = claim->mode == XDP_MODE_NATIVE ? claim_harmful_offloads(link) : 0;
	int has_qdisc = tc_qdisc_exists(netlink, link->ifindex);

	if (has_qdisc < 0)
		return tc_failed(netlink, link, has_qdisc);
	claim->qdisc |= !has_qdisc;
	claim->group |= !device_in_group(link, ndn_group);
	if (offloads > 0)
		claim->offloads |= offloads;
	return 0;
}

int claim_complete(struct netlink *netlink, const struct link_info *link, struct program tc,
		   const struct claim *claim)
{
	int err = claim->qdisc ? tc_qdisc_add(netlink, link->ifindex) : 0;
	struct tc_filter filter;

	if (!err || err == -EEXIST)
		err = tc_filter_find(netlink, link->ifindex, &filter);
	if (!err && filter.program != tc.id)
		err = tc_filter_set(netlink, link->ifindex, filter.priority, tc.fd);
	if (err)
		return tc_failed(netlink, link, err);
	err = device_set_group(link, ndn_group, true);
	if (err)
		return fail(err, "cannot join the NDN multicast group on %s: %s", link->name,
			    strerror(-err));
	/* If they stay on, the port works through TC. */
	if (claim->offloads)
		device_set_vlan_offloads(link, claim->offloads, false);
	return 0;
}

void claim_snapshot_take(struct netlink *netlink, const struct link_info *link,
			 const struct claim *claim, struct claim_snapshot *snapshot)
{
	struct tc_filter filter;

	tc_filter_find(netlink, link->ifindex, &filter);
	*snapshot = (struct claim_snapshot){
		.claim = *claim,
		.mode = link->xdp_mode,
		.xdp_fd = program_open(link->xdp_program),
		.tc_fd = program_open(filter.program),
	};
}

void claim_snapshot_free(struct claim_snapshot *snapshot)
{
	fd_close(snapshot->xdp_fd);
	fd_close(snapshot->tc_fd);
}

static int xdp_revert(struct netlink *netlink, const struct router *router,
		      const struct link_info *link, const struct claim_snapshot *to)
{
	if (!router_owns(router, link->xdp_program) ||
	    (link->xdp_program == program_id(to->xdp_fd) && link->xdp_mode == to->mode))
		return 0;
	return xdp_change(netlink, link, to->mode, to->xdp_fd);
}

static int tc_revert(struct netlink *netlink, const struct router *router,
		     const struct claim *claim, const struct claim_snapshot *to)
{
	struct tc_filter filter;
	int err = tc_filter_find(netlink, claim->ifindex, &filter);

	if (err || (filter.program && !router_owns(router, filter.program)))
		return err;
	if (filter.program && to->tc_fd >= 0)
		return tc_filter_set(netlink, claim->ifindex, filter.priority, to->tc_fd);
	if (filter.program)
		err = tc_filter_delete(netlink, claim->ifindex, filter.priority);
	/* This fails if somebody has removed or replaced the qdisc, which is just as well. */
	if (!err && claim->qdisc && !to->claim.qdisc && filter.alone)
		tc_qdisc_delete(netlink, claim->ifindex);
	return err;
}

static int link_revert(struct netlink *netlink, const struct router *router,
		       const struct link_info *link, const struct claim *claim,
		       const struct claim_snapshot *to)
{
	unsigned int offloads = claim->offloads & ~to->claim.offloads;
	int err = xdp_revert(netlink, router, link, to) ?: tc_revert(netlink, router, claim, to);

	if (claim->group && !to->claim.group)
		device_set_group(link, ndn_group, false);
	if (offloads)
		device_set_vlan_offloads(link, offloads, true);
	if (err && err != -ENODEV)
		return fail(err, "cannot detach from %s: %s", link->name,
			    netlink_reason(netlink, err));
	return 0;
}

int claim_revert(struct netlink *netlink, const struct router *router, struct claim *claim,
		 const struct claim_snapshot *snapshot)
{
	static const struct claim_snapshot untouched = { .xdp_fd = -1, .tc_fd = -1 };
	struct link_info link;
	int err = 0;

	snapshot = snapshot ?: &untouched;
	if (!link_by_index(netlink, claim->ifindex, &link))
		err = link_revert(netlink, router, &link, claim, snapshot);
	*claim = snapshot->claim;
	return err;
}
