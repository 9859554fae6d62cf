/* SPDX-License-Identifier: GPL-2.0-or-later */
/* cmocka, with the headers that it needs first. */
#ifndef NDNXDP_SELFTESTS_SUPPORT_TESTING_H
#define NDNXDP_SELFTESTS_SUPPORT_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#endif
