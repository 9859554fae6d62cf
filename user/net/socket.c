// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/net/socket.h"

#include <errno.h>
#include <stddef.h>
#include <string.h>
#include <unistd.h>

#define DATAGRAM_BUFFER_BYTES (4 << 20)

union packet_info {
	struct cmsghdr header;
	uint8_t room[CMSG_SPACE(sizeof(struct in6_pktinfo))];
};

union socket_address socket_address_of(const struct ip_address *ip, uint16_t port, uint32_t ifindex)
{
	union socket_address address = { .v6 = { .sin6_family = ip->family,
						 .sin6_port = htons(port) } };

	if (ip->family == AF_INET) {
		memcpy(&address.v4.sin_addr, ip->bytes, sizeof(address.v4.sin_addr));
	} else {
		memcpy(&address.v6.sin6_addr, ip->bytes, sizeof(address.v6.sin6_addr));
		address.v6.sin6_scope_id = ifindex;
	}
	return address;
}

void socket_address_read(const union socket_address *address, struct ip_address *ip, uint16_t *port)
{
	*ip = (struct ip_address){ .family = address->any.sa_family };
	*port = ntohs(address->v4.sin_port);
	if (ip->family == AF_INET)
		memcpy(ip->bytes, &address->v4.sin_addr, sizeof(address->v4.sin_addr));
	else
		memcpy(ip->bytes, &address->v6.sin6_addr, sizeof(address->v6.sin6_addr));
}

int socket_option(int fd, int level, int name, int value)
{
	return setsockopt(fd, level, name, &value, sizeof(value)) ? -errno : 0;
}

int socket_abandon(int fd)
{
	int err = -errno;

	close(fd);
	return err;
}

static int socket_new(int family, int type)
{
	int fd = socket(family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -errno;
	if (family == AF_INET6)
		socket_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, 1);
	return fd;
}

int socket_datagram(int family)
{
	int fd = socket_new(family, SOCK_DGRAM);

	if (fd < 0)
		return fd;
	if (family == AF_INET6) {
		socket_option(fd, IPPROTO_IPV6, IPV6_RECVPKTINFO, 1);
	} else {
		socket_option(fd, IPPROTO_IP, IP_PKTINFO, 1);
		socket_option(fd, IPPROTO_IP, IP_MTU_DISCOVER, IP_PMTUDISC_DONT);
	}
	socket_option(fd, SOL_SOCKET, SO_RCVBUFFORCE, DATAGRAM_BUFFER_BYTES);
	socket_option(fd, SOL_SOCKET, SO_SNDBUFFORCE, DATAGRAM_BUFFER_BYTES);
	return fd;
}

int socket_listen(int family, uint16_t port)
{
	union socket_address any =
		socket_address_of(&(struct ip_address){ .family = family }, port, 0);
	int fd = socket_new(family, SOCK_STREAM);

	if (fd < 0)
		return fd;
	socket_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	return bind(fd, &any.any, sizeof(any)) || listen(fd, SOMAXCONN) ? socket_abandon(fd) : fd;
}

int socket_connect(const union socket_address *to)
{
	int fd = socket_new(to->any.sa_family, SOCK_STREAM);

	if (fd < 0 || !connect(fd, &to->any, sizeof(*to)) || errno == EINPROGRESS)
		return fd;
	return socket_abandon(fd);
}

static struct ip_address local_address(const struct cmsghdr *info)
{
	struct ip_address ip = { 0 };
	struct in6_pktinfo v6;
	struct in_pktinfo v4;

	if (info && info->cmsg_level == IPPROTO_IP && info->cmsg_type == IP_PKTINFO) {
		memcpy(&v4, CMSG_DATA(info), sizeof(v4));
		memcpy(ip.bytes, &v4.ipi_spec_dst, sizeof(v4.ipi_spec_dst));
		ip.family = AF_INET;
	} else if (info && info->cmsg_level == IPPROTO_IPV6 && info->cmsg_type == IPV6_PKTINFO) {
		memcpy(&v6, CMSG_DATA(info), sizeof(v6));
		memcpy(ip.bytes, &v6.ipi6_addr, sizeof(v6.ipi6_addr));
		ip.family = IN6_IS_ADDR_MULTICAST(&v6.ipi6_addr) ? 0 : AF_INET6;
	}
	return ip;
}

int socket_receive(int fd, struct datagram *datagram)
{
	struct iovec body = { datagram->data, sizeof(datagram->data) };
	union packet_info info;
	struct msghdr message = { .msg_name = &datagram->from,
				  .msg_namelen = sizeof(datagram->from),
				  .msg_iov = &body,
				  .msg_iovlen = 1,
				  .msg_control = &info,
				  .msg_controllen = sizeof(info) };
	ssize_t len;

	memset(&datagram->from, 0, sizeof(datagram->from));
	len = recvmsg(fd, &message, 0);
	if (len < 0)
		return -errno;
	datagram->len = len;
	datagram->to = local_address(CMSG_FIRSTHDR(&message));
	return 0;
}

/* Returns the length of the control message. */
static size_t source_put(union packet_info *info, const struct ip_address *source)
{
	bool v4 = source->family == AF_INET;
	size_t size = v4 ? sizeof(struct in_pktinfo) : sizeof(struct in6_pktinfo);
	size_t at = v4 ? offsetof(struct in_pktinfo, ipi_spec_dst)
		       : offsetof(struct in6_pktinfo, ipi6_addr);

	memset(info, 0, sizeof(*info));
	info->header.cmsg_level = v4 ? IPPROTO_IP : IPPROTO_IPV6;
	info->header.cmsg_type = v4 ? IP_PKTINFO : IPV6_PKTINFO;
	info->header.cmsg_len = CMSG_LEN(size);
	memcpy(info->room + CMSG_LEN(0) + at, source->bytes, ip_address_len(source));
	return CMSG_SPACE(size);
}

void socket_send(int fd, const struct ip_address *source, const union socket_address *to,
		 const void *data, size_t len)
{
	struct iovec body = { (void *)data, len };
	struct msghdr message = { .msg_name = (void *)to,
				  .msg_namelen = sizeof(*to),
				  .msg_iov = &body,
				  .msg_iovlen = 1 };
	union packet_info info;

	if (source->family) {
		message.msg_control = &info;
		message.msg_controllen = source_put(&info, source);
	}
	sendmsg(fd, &message, 0);
}
