/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the fuzz targets share. selftests/fuzz/run.sh runs them. */
#ifndef NDNXDP_SELFTESTS_FUZZ_HARNESS_H
#define NDNXDP_SELFTESTS_FUZZ_HARNESS_H

#include <assert.h>

#include "user/ndn/tlv.h"
#include "user/util/util.h"

#define FUZZ_INPUT_MAX 32768

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each target has this. It runs once, and may call fuzz_seed(). */
void fuzz_prepare(void);

/* Adds a first input to the folder that --seeds=DIR names, if that was given. */
void fuzz_seed(struct span input);

#endif
