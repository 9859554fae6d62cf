/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The agent as an NDN application, on a face of its own. Parts use it from their "start" on.
 * Callbacks come from the event loop, never from within these calls, and their packets last until
 * they return. Errors that are returned are reported.
 */
#ifndef NDNXDP_AGENT_ENDPOINT_H
#define NDNXDP_AGENT_ENDPOINT_H

#include "user/agent/faces.h"
#include "user/ndn/message.h"

#define ENDPOINT_FACE_ID 1 /* As NFD numbers its internal face. It is not in the journal. */

extern const struct face_ops endpoint_ops;

int endpoint_open(struct agent *agent);
void endpoint_close(struct agent *agent);

/* Gets an Interest, and the face that it came by unless that has gone. */
typedef void endpoint_handler(struct agent *agent, void *context, const struct message *request,
			      struct face *from);

/* Routes a prefix to the agent. The longest that matches gets the Interest. */
int endpoint_serve(struct agent *agent, struct span prefix, endpoint_handler *handle,
		   void *context);
void endpoint_unserve(struct agent *agent, struct span prefix);

/* Answers with a Data that no router stores. With a key, it is signed by HMAC. */
int endpoint_reply(struct agent *agent, const struct message *request, const struct data *data,
		   const struct hmac_key *key);

/* Gets a Data, a Nack, or NULL once the lifetime is over. It must verify what it gets. */
typedef void endpoint_answer(struct agent *agent, void *context, const struct message *answer);

struct endpoint_request {
	struct interest interest;   /* It gets a nonce. A lifetime_ms of 0 is the default. */
	const struct face *by;	    /* NULL: as the FIB says. */
	const struct hmac_key *key; /* Signs the Interest, unless NULL. */
	endpoint_answer *answer;    /* Called once, unless NULL. */
	void *context;
};

int endpoint_express(struct agent *agent, const struct endpoint_request *request);

/* Forgets the pending Interests that have this context. */
void endpoint_cancel(struct agent *agent, const void *context);

/* Hands the data path an encoded packet, with any link headers. */
void endpoint_send(struct agent *agent, struct span packet);

#endif
