/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The address of a face. Errors that are returned are reported. */
#ifndef NDNXDP_AGENT_FACE_URI_H
#define NDNXDP_AGENT_FACE_URI_H

#include <net/if.h>

#include "user/net/socket.h"

#define FACE_URI_MAX 96 /* With its NUL. */
#define FACE_GROUP_PORT 56363

enum face_type {
	FACE_PORT,  /* dev://IFACE */
	FACE_ETHER, /* ether://[MAC]%IFACE */
	FACE_UDP,   /* udp4://ADDRESS:PORT, udp6://[ADDRESS%IFACE]:PORT */
	FACE_GROUP, /* udp4://GROUP:PORT%IFACE, udp6://[GROUP%IFACE]:PORT */
	FACE_TCP,   /* tcp4://ADDRESS:PORT, tcp6://[ADDRESS%IFACE]:PORT */
	FACE_APP,   /* fd://NUMBER */
	FACE_AGENT, /* internal:// */
	FACE_TYPE_COUNT
};

/* What a type does not use is zero. */
struct face_uri {
	enum face_type type;
	char dev[IF_NAMESIZE];
	uint8_t mac[ETH_ALEN];
	struct ip_address ip;
	uint16_t port;
	int fd;
};

/* With "resolve", a host name is looked up, which can take long. Without, it is an error. */
int face_uri_parse(struct face_uri *uri, const char *text, bool resolve);

/* Fills in the address, port and zone of a socket's peer. */
void face_uri_set_peer(struct face_uri *uri, const union socket_address *peer);

/* NFD's scope: applications and loopback TCP are local, and UDP never is. */
bool face_uri_is_local(const struct face_uri *uri);

/* Whether the address means something only on one interface, which "dev" then names. */
bool face_uri_on_link(const struct face_uri *uri);
int face_uri_set_dev(struct face_uri *uri, const char *dev);

/* Whether a URI is the one asked for, which may leave out the interface. */
bool face_uri_matches(const struct face_uri *uri, const struct face_uri *wanted);

const char *face_uri_format(const struct face_uri *uri, char text[FACE_URI_MAX]);

/* The URI in a buffer that lasts to the end of the enclosing block. */
#define FACE_URI(uri) face_uri_format(uri, (char[FACE_URI_MAX]){ 0 })

#endif
