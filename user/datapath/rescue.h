/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Rescue modes by name, and their settings. Functions that return int report their errors. */
#ifndef NDNXDP_DATAPATH_RESCUE_H
#define NDNXDP_DATAPATH_RESCUE_H

#include "user/datapath/tables.h"
#include "user/ndn/tlv.h"

#define RESCUE_TEXT_MAX 16
#define RESCUE_NAMES "none, flood:S, flood:inf, sit:S or sit-all:S"
#define RESCUE_DEFAULT_FLOOD_RATE 10000

/* Sets the mode and the scope, and leaves the rest. */
int rescue_parse(const char *text, struct ndn_rescue *rescue);
const char *rescue_format(const struct ndn_rescue *rescue, char text[RESCUE_TEXT_MAX]);

/* Floods a second for each arrival face, a tenth of which may come at once. 0 lifts the limit. */
void rescue_set_flood_rate(struct ndn_rescue *rescue, uint32_t per_second);

/* Adds a prefix whose items get SIT entries. It is hashed with the key of these tables. */
int rescue_add_prefix(struct ndn_rescue *rescue, const struct tables *tables, struct span prefix);

#endif
