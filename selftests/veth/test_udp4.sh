#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Forwarding and caching over UDP and IPv4.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"

check_udp_chain udp4://10.0.1.1 udp4://10.0.1.2 udp://10.0.2.2:6363 udp4://10.0.2.3
