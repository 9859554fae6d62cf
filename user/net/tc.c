// SPDX-License-Identifier: GPL-2.0-or-later
/* libbpf's TC calls can neither list filters nor give the kernel's reason for a refusal. */
#include "user/net/tc.h"

#include <arpa/inet.h>
#include <errno.h>
#include <linux/if_ether.h>
#include <linux/pkt_cls.h>
#include <linux/pkt_sched.h>
#include <linux/rtnetlink.h>
#include <string.h>

#include "include/wire.h"

#define FILTER_HANDLE NDN_ETHERTYPE
#define FILTER_NAME "ndnxdp"
#define PARENT_INGRESS TC_H_MAKE(TC_H_CLSACT, TC_H_MIN_INGRESS)
#define PARENT_EGRESS TC_H_MAKE(TC_H_CLSACT, TC_H_MIN_EGRESS)

struct qdisc_search {
	int ifindex;
	bool found;
};

struct filter_search {
	struct tc_filter *filter;
	uint8_t taken[(UINT16_MAX + 1) / 8]; /* A bit for each priority. */
};

static struct tcmsg *tc_start(struct netlink_request *request, uint16_t type, uint16_t flags,
			      uint32_t ifindex, uint32_t parent)
{
	struct tcmsg *header = netlink_start(request, type, flags, sizeof(*header));

	header->tcm_ifindex = ifindex;
	header->tcm_parent = parent;
	return header;
}

static void qdisc_read(const struct nlmsghdr *reply, void *context)
{
	const struct tcmsg *header = mnl_nlmsg_get_payload(reply);
	struct qdisc_search *search = context;

	if (header->tcm_ifindex == search->ifindex && header->tcm_parent == TC_H_CLSACT)
		search->found = true;
}

int tc_qdisc_exists(struct netlink *netlink, uint32_t ifindex)
{
	struct qdisc_search search = { .ifindex = ifindex };
	struct netlink_request request;

	tc_start(&request, RTM_GETQDISC, NLM_F_DUMP, ifindex, 0);
	return netlink_talk(netlink, &request, qdisc_read, &search) ?: search.found;
}

static int qdisc_change(struct netlink *netlink, uint16_t type, uint16_t flags, uint32_t ifindex)
{
	struct netlink_request request;
	struct tcmsg *header = tc_start(&request, type, flags, ifindex, TC_H_CLSACT);

	header->tcm_handle = TC_H_MAJ(TC_H_CLSACT);
	mnl_attr_put_strz(&request.header, TCA_KIND, "clsact");
	return netlink_talk(netlink, &request, NULL, NULL);
}

int tc_qdisc_add(struct netlink *netlink, uint32_t ifindex)
{
	return qdisc_change(netlink, RTM_NEWQDISC, NLM_F_CREATE | NLM_F_EXCL, ifindex);
}

int tc_qdisc_delete(struct netlink *netlink, uint32_t ifindex)
{
	return qdisc_change(netlink, RTM_DELQDISC, 0, ifindex);
}

/* The program of a filter that is ours, else 0. */
static uint32_t filter_program(const struct nlmsghdr *reply)
{
	const struct tcmsg *header = mnl_nlmsg_get_payload(reply);
	const struct nlattr *attrs[TCA_MAX + 1] = { 0 }, *options[TCA_BPF_MAX + 1] = { 0 };

	netlink_parse(reply, sizeof(*header), attrs, TCA_MAX);
	if (header->tcm_handle != FILTER_HANDLE || !attrs[TCA_KIND] ||
	    strcmp(mnl_attr_get_str(attrs[TCA_KIND]), "bpf") != 0)
		return 0;
	netlink_parse_nested(attrs[TCA_OPTIONS], options, TCA_BPF_MAX);
	if (!options[TCA_BPF_NAME] ||
	    strcmp(mnl_attr_get_str(options[TCA_BPF_NAME]), FILTER_NAME) != 0)
		return 0;
	return netlink_u32(options[TCA_BPF_ID]);
}

static void filter_read(const struct nlmsghdr *reply, void *context)
{
	const struct tcmsg *header = mnl_nlmsg_get_payload(reply);
	uint16_t priority = TC_H_MAJ(header->tcm_info) >> 16;
	uint32_t program = filter_program(reply);
	struct filter_search *search = context;

	search->taken[priority / 8] |= 1 << priority % 8;
	if (program) {
		search->filter->program = program;
		search->filter->priority = priority;
	} else if (header->tcm_handle) { /* A reply without a handle only announces a priority. */
		search->filter->alone = false;
	}
}

static int filters_read(struct netlink *netlink, uint32_t ifindex, uint32_t parent,
			struct filter_search *search)
{
	struct netlink_request request;

	tc_start(&request, RTM_GETTFILTER, NLM_F_DUMP, ifindex, parent);
	return netlink_talk(netlink, &request, filter_read, search);
}

int tc_filter_find(struct netlink *netlink, uint32_t ifindex, struct tc_filter *filter)
{
	struct filter_search search = { .filter = filter };
	int err;

	*filter = (struct tc_filter){ .alone = true };
	err = filters_read(netlink, ifindex, PARENT_INGRESS, &search);
	for (unsigned int priority = 1; !filter->priority && priority <= UINT16_MAX; priority++)
		if (!(search.taken[priority / 8] & 1 << priority % 8))
			filter->priority = priority;
	return err ?: filters_read(netlink, ifindex, PARENT_EGRESS, &search);
}

static void filter_start(struct netlink_request *request, uint16_t type, uint16_t flags,
			 uint32_t ifindex, uint16_t priority)
{
	struct tcmsg *header = tc_start(request, type, flags, ifindex, PARENT_INGRESS);

	header->tcm_handle = FILTER_HANDLE;
	header->tcm_info = TC_H_MAKE((uint32_t)priority << 16, htons(ETH_P_ALL));
	mnl_attr_put_strz(&request->header, TCA_KIND, "bpf");
}

int tc_filter_set(struct netlink *netlink, uint32_t ifindex, uint16_t priority, int fd)
{
	struct netlink_request request;
	struct nlattr *nest;

	filter_start(&request, RTM_NEWTFILTER, NLM_F_CREATE | NLM_F_REPLACE, ifindex, priority);
	nest = mnl_attr_nest_start(&request.header, TCA_OPTIONS);
	mnl_attr_put_u32(&request.header, TCA_BPF_FD, fd);
	mnl_attr_put_strz(&request.header, TCA_BPF_NAME, FILTER_NAME);
	mnl_attr_put_u32(&request.header, TCA_BPF_FLAGS, TCA_BPF_FLAG_ACT_DIRECT);
	mnl_attr_nest_end(&request.header, nest);
	return netlink_talk(netlink, &request, NULL, NULL);
}

int tc_filter_delete(struct netlink *netlink, uint32_t ifindex, uint16_t priority)
{
	struct netlink_request request;

	filter_start(&request, RTM_DELTFILTER, 0, ifindex, priority);
	return netlink_talk(netlink, &request, NULL, NULL);
}
