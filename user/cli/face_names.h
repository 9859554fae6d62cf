/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shows lists of face slots by the faces' names. */
#ifndef NDNXDP_CLI_FACE_NAMES_H
#define NDNXDP_CLI_FACE_NAMES_H

#include <jansson.h>

#include "user/datapath/tables.h"

json_t *face_names_json(const struct tables *tables, const uint16_t *slots, unsigned int count);

/* Prints nothing, not even the title, for an empty list. */
void face_names_print(const struct tables *tables, const char *title, const uint16_t *slots,
		      unsigned int count);

#endif
