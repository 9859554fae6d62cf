/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An application's connection to its forwarder: a Unix stream socket that speaks as NFD's does. */
#ifndef NDNXDP_APPS_UPLINK_H
#define NDNXDP_APPS_UPLINK_H

#include <linux/limits.h>

#include "user/ndn/message.h"
#include "user/util/clock.h"

#define UPLINK_NFD_SOCKET "/run/nfd/nfd.sock"
#define UPLINK_FOREVER UINT64_MAX
#define NS_PER_MS 1000000ULL

/* The --socket row of a command's options. */
#define UPLINK_SOCKET_OPTION(to)                                                           \
	{                                                                                  \
		"socket", "PATH",                                                          \
			"the forwarder's socket (default: that of the router in --state)", \
			.text = &(to)                                                      \
	}

/* The sockets to try, in order. */
struct uplink_paths {
	unsigned int count;
	char path[2][PATH_MAX];
};

struct uplink;

/* Sees each Interest that arrives. An error, once reported, ends uplink_receive(). */
typedef int uplink_handler(struct uplink *uplink, const struct message *interest, void *context);

/* Errors have been reported, except where noted. "socket" may be NULL. */
int uplink_locate(struct uplink_paths *paths, const char *socket, const char *state,
		  bool state_given);
int uplink_open(struct uplink **uplink, const char *socket, const char *state, bool state_given);

/* Takes over a connected socket. */
int uplink_adopt(struct uplink **uplink, int fd);
void uplink_close(struct uplink *uplink);

void uplink_set_handler(struct uplink *uplink, uplink_handler *handler, void *context);

/* From now on SIGINT, SIGTERM and SIGHUP end uplink_receive() instead of the process. */
int uplink_catch_signals(struct uplink *uplink);

/* These queue a packet. Like any link, a forwarder that falls far behind loses some. */
void uplink_send(struct uplink *uplink, const struct message *message);
void uplink_send_packet(struct uplink *uplink, const struct link_headers *link, struct span packet);

/* Sends an Interest with a new nonce, which it returns. */
uint32_t uplink_express(struct uplink *uplink, const struct interest *interest);

/*
 * Waits for a Data or Nack, which is valid until the next call. Returns -ETIME at the deadline,
 * on monotonic_ns(), and -EINTR after a caught signal. Those two are not reported.
 */
int uplink_receive(struct uplink *uplink, uint64_t deadline_ns, struct message *message);

/* Asks for Interests under a prefix, for as long as the connection lasts. */
int uplink_register(struct uplink *uplink, struct span prefix);

#endif
