#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Forwarding and caching over UDP and IPv6.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"

check_udp_chain 'udp6://[fd00:1::1]' 'udp6://[fd00:1::2]' 'udp://[fd00:2::2]' 'udp6://[fd00:2::3]'
