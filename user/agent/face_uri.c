// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/face_uri.h"

#include <arpa/inet.h>
#include <errno.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/ether.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "include/wire.h"
#include "user/util/log.h"

#define AUTHORITY_MAX 320
#define GROUP_TEXT "01:00:5e:00:17:aa"

struct parser {
	struct face_uri *uri;
	const char *text;
	char *rest; /* A copy of what follows "://". */
	int family;
	bool resolve;
};

static int refuse(const struct parser *p, const char *fault)
{
	return fail(-EINVAL, "face URI \"%s\" %s", p->text, fault);
}

static int copy_dev(struct face_uri *uri, const char *dev)
{
	if (!*dev || strlen(dev) >= sizeof(uri->dev) || strpbrk(dev, "/ \t\n"))
		return fail(-EINVAL, "\"%s\" is no interface name; \"ip link\" lists them", dev);
	strncpy(uri->dev, dev, sizeof(uri->dev) - 1);
	return 0;
}

/* Cuts a string at a separator, and returns what followed it or NULL. */
static char *cut(char *string, char separator)
{
	char *at = strchr(string, separator);

	if (at)
		*at++ = '\0';
	return at;
}

static int parse_dev(struct parser *p)
{
	return copy_dev(p->uri, p->rest);
}

static int parse_fd(struct parser *p)
{
	uint64_t fd;

	if (parse_u64(p->rest, 0, INT_MAX, &fd))
		return refuse(p, "needs a number");
	p->uri->fd = (int)fd;
	return 0;
}

/* ether_aton() would also take a longer last byte, and anything after it. */
static bool mac_parse(const char *text, uint8_t mac[ETH_ALEN])
{
	const char *last = strrchr(text, ':');
	size_t colons = 0;

	for (const char *c = text; *c; c++)
		colons += *c == ':';
	return colons == ETH_ALEN - 1 && strlen(last + 1) <= 2 &&
	       ether_aton_r(text, (struct ether_addr *)mac);
}

static int parse_ether(struct parser *p)
{
	static const uint8_t group[ETH_ALEN] = NDN_ETHER_GROUP, zero[ETH_ALEN];
	const char *dev = cut(p->rest, '%'), *after = "";
	struct face_uri *uri = p->uri;

	if (*p->rest == '[')
		after = cut(++p->rest, ']');
	if (!after || *after || !mac_parse(p->rest, uri->mac))
		return refuse(p, "needs a MAC address, as in ether://[02:00:00:00:00:01]");
	if (!memcmp(uri->mac, group, ETH_ALEN))
		*uri = (struct face_uri){ .type = FACE_PORT };
	else if (uri->mac[0] & 1 || !memcmp(uri->mac, zero, ETH_ALEN))
		return refuse(p, "needs a unicast address; dev://IFACE is the multicast face");
	return dev ? copy_dev(uri, dev) : 0;
}

static int host_resolve(struct parser *p, const char *host)
{
	struct addrinfo hints = { .ai_family = p->family, .ai_socktype = SOCK_DGRAM }, *found;
	struct ip_address *ip = &p->uri->ip;
	int err = getaddrinfo(host, NULL, &hints, &found);

	if (err)
		return fail(-EINVAL, "cannot find host \"%s\": %s; give its address instead", host,
			    gai_strerror(err));
	ip->family = found->ai_family;
	if (ip->family == AF_INET)
		memcpy(ip->bytes, &((struct sockaddr_in *)found->ai_addr)->sin_addr, 4);
	else
		memcpy(ip->bytes, &((struct sockaddr_in6 *)found->ai_addr)->sin6_addr, 16);
	freeaddrinfo(found);
	return 0;
}

static int parse_host(struct parser *p, const char *host, bool bracketed)
{
	struct ip_address *ip = &p->uri->ip;

	ip->family = bracketed ? AF_INET6 : AF_INET;
	if (inet_pton(ip->family, host, ip->bytes) == 1) {
		if (p->family && p->family != ip->family)
			return refuse(
				p, "has an address of the other IP version; leave out the 4 or 6");
		return 0;
	}
	/* The resolver would read 10.1 as 10.0.0.1. */
	if (bracketed || !p->resolve || !host[strspn(host, "0123456789.")])
		return refuse(p,
			      "needs an address, as in udp4://192.0.2.1 or udp6://[2001:db8::1]");
	return host_resolve(p, host);
}

static bool is_multicast(const struct ip_address *ip)
{
	return ip->family == AF_INET ? ip->bytes[0] >> 4 == 0xe : ip->bytes[0] == 0xff;
}

static bool is_unicast(const struct ip_address *ip)
{
	struct in6_addr v6;

	if (is_multicast(ip))
		return false;
	if (ip->family == AF_INET)
		return ip->bytes[0];
	memcpy(&v6, ip->bytes, sizeof(v6));
	return !IN6_IS_ADDR_UNSPECIFIED(&v6) && !IN6_IS_ADDR_V4MAPPED(&v6);
}

static int parse_ip(struct parser *p)
{
	bool bracketed = *p->rest == '[';
	char *host = p->rest + bracketed, *after = bracketed ? cut(host, ']') : host;
	const char *zone = cut(host, '%'), *port = after ? cut(after, ':') : NULL;
	uint64_t number = 0;
	int err;

	if (!after || (bracketed && *after) || (port && strchr(port, ':')))
		return refuse(p,
			      "needs brackets round an IPv6 address, as in udp6://[2001:db8::1]");
	if (port && parse_u64(port, 1, UINT16_MAX, &number))
		return refuse(p, "needs a port from 1 to 65535");

	err = parse_host(p, host, bracketed);
	if (err)
		return err;
	if (p->uri->type == FACE_UDP && is_multicast(&p->uri->ip))
		p->uri->type = FACE_GROUP;
	else if (!is_unicast(&p->uri->ip))
		return refuse(p, "needs the unicast address of one host");
	p->uri->port = number ?: p->uri->type == FACE_GROUP ? FACE_GROUP_PORT : NDN_UDP_PORT;
	return zone ? face_uri_set_dev(p->uri, zone) : 0;
}

static const struct scheme {
	const char *start;
	enum face_type type;
	int family;
	int (*parse)(struct parser *p);
} schemes[] = {
	{ "dev://", FACE_PORT, AF_UNSPEC, parse_dev },
	{ "ether://", FACE_ETHER, AF_UNSPEC, parse_ether },
	{ "udp://", FACE_UDP, AF_UNSPEC, parse_ip },
	{ "udp4://", FACE_UDP, AF_INET, parse_ip },
	{ "udp6://", FACE_UDP, AF_INET6, parse_ip },
	{ "tcp://", FACE_TCP, AF_UNSPEC, parse_ip },
	{ "tcp4://", FACE_TCP, AF_INET, parse_ip },
	{ "tcp6://", FACE_TCP, AF_INET6, parse_ip },
	{ "fd://", FACE_APP, AF_UNSPEC, parse_fd },
};

int face_uri_parse(struct face_uri *uri, const char *text, bool resolve)
{
	char rest[AUTHORITY_MAX];
	struct parser p = { .uri = uri, .text = text, .rest = rest, .resolve = resolve };

	for (const struct scheme *s = schemes; s < schemes + ARRAY_SIZE(schemes); s++) {
		size_t len;

		if (strncasecmp(text, s->start, strlen(s->start)) != 0)
			continue;
		len = snprintf(rest, sizeof(rest), "%s", text + strlen(s->start));
		if (len >= sizeof(rest))
			return fail(-EINVAL, "face URI \"%.60s...\" is too long", text);
		if (len && rest[len - 1] == '/')
			rest[len - 1] = '\0';
		*uri = (struct face_uri){ .type = s->type };
		p.family = s->family;
		return s->parse(&p);
	}
	return refuse(
		&p,
		"must begin with udp://, udp4://, udp6://, tcp://, tcp4://, tcp6://, ether:// or dev://");
}

void face_uri_set_peer(struct face_uri *uri, const union socket_address *peer)
{
	socket_address_read(peer, &uri->ip, &uri->port);
	if (face_uri_on_link(uri))
		if_indextoname(peer->v6.sin6_scope_id, uri->dev);
}

bool face_uri_is_local(const struct face_uri *uri)
{
	return uri->type == FACE_APP || uri->type == FACE_AGENT ||
	       (uri->type == FACE_TCP && ip_is_loopback(&uri->ip));
}

bool face_uri_on_link(const struct face_uri *uri)
{
	if (uri->type == FACE_UDP || uri->type == FACE_TCP)
		return uri->ip.family == AF_INET6 && uri->ip.bytes[0] == 0xfe &&
		       (uri->ip.bytes[1] & 0xc0) == 0x80;
	return uri->type == FACE_PORT || uri->type == FACE_ETHER || uri->type == FACE_GROUP;
}

int face_uri_set_dev(struct face_uri *uri, const char *dev)
{
	if (!face_uri_on_link(uri))
		return fail(-EINVAL, "%s follows the IP routing table; leave out its interface",
			    FACE_URI(uri));
	if (uri->dev[0] && strcmp(uri->dev, dev) != 0)
		return fail(-EINVAL, "%s is not on %s; name one interface", FACE_URI(uri), dev);
	return copy_dev(uri, dev);
}

bool face_uri_matches(const struct face_uri *uri, const struct face_uri *wanted)
{
	return uri->type == wanted->type && uri->port == wanted->port && uri->fd == wanted->fd &&
	       !memcmp(uri->mac, wanted->mac, ETH_ALEN) &&
	       !memcmp(&uri->ip, &wanted->ip, sizeof(uri->ip)) &&
	       (!wanted->dev[0] || !strcmp(uri->dev, wanted->dev));
}

const char *face_uri_format(const struct face_uri *uri, char text[FACE_URI_MAX])
{
	const char *mark = uri->dev[0] ? "%" : "",
		   *protocol = uri->type == FACE_TCP ? "tcp" : "udp";
	char address[INET6_ADDRSTRLEN] = "";
	const uint8_t *m = uri->mac;

	if (uri->ip.family)
		inet_ntop(uri->ip.family, uri->ip.bytes, address, sizeof(address));
	if (uri->type == FACE_PORT && !uri->dev[0])
		snprintf(text, FACE_URI_MAX, "ether://[%s]", GROUP_TEXT);
	else if (uri->type == FACE_PORT)
		snprintf(text, FACE_URI_MAX, "dev://%s", uri->dev);
	else if (uri->type == FACE_ETHER)
		snprintf(text, FACE_URI_MAX, "ether://[%02x:%02x:%02x:%02x:%02x:%02x]%s%s", m[0],
			 m[1], m[2], m[3], m[4], m[5], mark, uri->dev);
	else if (uri->type == FACE_AGENT)
		snprintf(text, FACE_URI_MAX, "internal://");
	else if (uri->type == FACE_APP)
		snprintf(text, FACE_URI_MAX, "fd://%d", uri->fd);
	else if (uri->ip.family == AF_INET)
		snprintf(text, FACE_URI_MAX, "%s4://%s:%u%s%s", protocol, address, uri->port, mark,
			 uri->dev);
	else
		snprintf(text, FACE_URI_MAX, "%s6://[%s%s%s]:%u", protocol, address, mark, uri->dev,
			 uri->port);
	return text;
}
