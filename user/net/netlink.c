// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/net/netlink.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#define MORE_REPLIES 1

struct attr_table {
	const struct nlattr **attrs;
	uint16_t max;
};

int netlink_open(struct netlink *netlink, int bus)
{
	int on = 1, err;

	*netlink = (struct netlink){ .socket = mnl_socket_open2(bus, SOCK_CLOEXEC) };
	if (!netlink->socket)
		return -errno;
	if (mnl_socket_bind(netlink->socket, 0, MNL_SOCKET_AUTOPID)) {
		err = -errno;
		netlink_close(netlink);
		return err;
	}
	mnl_socket_setsockopt(netlink->socket, NETLINK_EXT_ACK, &on, sizeof(on));
	mnl_socket_setsockopt(netlink->socket, NETLINK_CAP_ACK, &on, sizeof(on));
	return 0;
}

void netlink_close(struct netlink *netlink)
{
	if (netlink->socket)
		mnl_socket_close(netlink->socket);
	netlink->socket = NULL;
}

void *netlink_start(struct netlink_request *request, uint16_t type, uint16_t flags, size_t size)
{
	memset(request, 0, sizeof(*request));
	mnl_nlmsg_put_header(request);
	request->header.nlmsg_type = type;
	request->header.nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK | flags;
	return mnl_nlmsg_put_extra_header(&request->header, size);
}

static int attr_store(const struct nlattr *attr, void *context)
{
	const struct attr_table *table = context;

	if (mnl_attr_get_type(attr) <= table->max)
		table->attrs[mnl_attr_get_type(attr)] = attr;
	return MNL_CB_OK;
}

void netlink_parse(const struct nlmsghdr *message, size_t header_size, const struct nlattr **table,
		   uint16_t max)
{
	mnl_attr_parse(message, header_size, attr_store, &(struct attr_table){ table, max });
}

void netlink_parse_nested(const struct nlattr *nest, const struct nlattr **table, uint16_t max)
{
	if (nest)
		mnl_attr_parse_nested(nest, attr_store, &(struct attr_table){ table, max });
}

uint32_t netlink_u32(const struct nlattr *attr)
{
	return attr ? mnl_attr_get_u32(attr) : 0;
}

size_t netlink_copy(const struct nlattr *attr, void *to, size_t size)
{
	if (!attr || mnl_attr_get_payload_len(attr) > size)
		return 0;
	memcpy(to, mnl_attr_get_payload(attr), mnl_attr_get_payload_len(attr));
	return mnl_attr_get_payload_len(attr);
}

/* An acknowledgement and the end of a dump both begin with the result. */
static int read_result(struct netlink *netlink, const struct nlmsghdr *reply)
{
	const struct nlattr *attrs[NLMSGERR_ATTR_MSG + 1] = { 0 };
	const int *result = mnl_nlmsg_get_payload(reply);

	if (reply->nlmsg_type == NLMSG_ERROR && (reply->nlmsg_flags & NLM_F_ACK_TLVS)) {
		netlink_parse(reply, sizeof(struct nlmsgerr), attrs, NLMSGERR_ATTR_MSG);
		netlink_copy(attrs[NLMSGERR_ATTR_MSG], netlink->reason, sizeof(netlink->reason));
	}
	return *result < 0 ? *result : 0;
}

static int read_replies(struct netlink *netlink, netlink_reader *reader, void *context)
{
	_Alignas(struct nlmsghdr) char buffer[NETLINK_RECEIVE_MAX];
	int len = mnl_socket_recvfrom(netlink->socket, buffer, sizeof(buffer));

	if (len < 0)
		return errno == EINTR ? MORE_REPLIES : -errno;
	for (const struct nlmsghdr *reply = (void *)buffer; mnl_nlmsg_ok(reply, len);
	     reply = mnl_nlmsg_next(reply, &len)) {
		if (reply->nlmsg_seq != netlink->sequence)
			continue;
		if (reply->nlmsg_type == NLMSG_ERROR || reply->nlmsg_type == NLMSG_DONE)
			return read_result(netlink, reply);
		if (reader)
			reader(reply, context);
	}
	return MORE_REPLIES;
}

int netlink_talk(struct netlink *netlink, struct netlink_request *request, netlink_reader *reader,
		 void *context)
{
	int result;

	netlink->reason[0] = '\0';
	request->header.nlmsg_seq = ++netlink->sequence;
	if (mnl_socket_sendto(netlink->socket, request, request->header.nlmsg_len) < 0)
		return -errno;
	do
		result = read_replies(netlink, reader, context);
	while (result == MORE_REPLIES);
	return result;
}

const char *netlink_reason(const struct netlink *netlink, int err)
{
	return netlink->reason[0] ? netlink->reason : strerror(-err);
}
